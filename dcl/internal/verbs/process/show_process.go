package process

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

// A processReport is one process as SHOW PROCESS describes it.
type processReport struct {
	*executive.Info
	c *interp.Call
}

// A reportPart is a part of the report, and the qualifier that asks for it.
type reportPart struct {
	qualifier, help string
	lines           func(processReport) []string
}

// reportParts is in the order of /ALL.
var reportParts = [...]reportPart{
	{
		"QUOTAS",
		"Shows the quotas. The figures for bytes, timers, files, paging, subprocesses, " +
			"ASTs and locks are what remains.", processReport.quotas,
	},
	{"ACCOUNTING", "Shows what the process has used.", processReport.accounting},
	{"PRIVILEGES", "Shows the authorized and enabled privileges, and the rights.", processReport.privileges},
	{"RIGHTS", "Shows the identifiers that the process holds.", processReport.rights},
	{"MEMORY", "Shows how much of PGFLQUOTA is in use.", processReport.memory},
	{"SUBPROCESSES", "Shows the processes of the job as a tree.", processReport.jobTree},
}

func showProcessVerb() interp.Verb {
	qualifiers := []cld.Qualifier{
		pidQualifier(),
		{Name: "ALL", Help: "Shows every part of the report."},
		{Name: "CONTINUOUS", Help: "Keeps a summary on the screen and up to date, until E, Q or Ctrl-Z."},
		intervalQualifier("1"),
	}
	for _, part := range reportParts {
		qualifiers = append(qualifiers, cld.Qualifier{Name: part.qualifier, Help: part.help})
	}
	conflicts := [][]string{{"CONTINUOUS", "ALL"}}
	for _, part := range reportParts {
		conflicts = append(conflicts, []string{"CONTINUOUS", part.qualifier})
	}
	return showVerb(cld.Syntax{
		Name: "SHOW PROCESS",
		Help: "Describes a process.\n\nOne of another UIC needs GROUP or WORLD.",
		Example: `$ SET PROCESS/NAME=TOP
$ SPAWN/NOLOG/NOWAIT/PROCESS=HELPER WAIT 01:00
$ SHOW PROCESS/SUBPROCESSES
...
  TOP (*)
    HELPER`,
		Params: processParam("The process, which is otherwise your own."), Qualifiers: qualifiers, Conflicts: conflicts,
	}, showProcess)
}

func showProcess(c *interp.Call) error {
	target, err := targetOf(c, status.FacilitySHOW)
	if err != nil {
		return err
	}
	info, err := c.Process().GetInfo(target)
	if err != nil {
		return err
	}
	if c.Has("CONTINUOUS") {
		return watchProcess(c, info)
	}
	r := processReport{info, c}
	var parts []string
	for _, part := range reportParts {
		implied := part.qualifier == "RIGHTS" && c.Has("PRIVILEGES")
		if c.Flag(part.qualifier, c.Has("ALL") || implied) {
			parts = append(parts, part.lines(r)...)
		}
		if part.qualifier == "RIGHTS" && c.Has("ALL") {
			parts = append(parts, r.settings()...)
		}
	}
	if len(parts) == 0 || c.Has("ALL") {
		parts = append(r.basics(), parts...)
	}
	return c.Print(append(r.heading(), parts...)...)
}

func (r processReport) heading() []string {
	return []string{
		"",
		fmt.Sprintf("%s   User: %-17sProcess ID:   %s", vmstime.Format(r.c.Process().Now()), r.Username, r.PID),
		fmt.Sprintf(`%26sNode: %-17sProcess name: "%s"`, "", r.Node, r.Name),
	}
}

func labelled(label, value string) string { return fmt.Sprintf("%-20s%s", label, value) }

func (r processReport) basics() []string {
	directory := "Not available"
	if r.PID == r.c.Process().PID() {
		directory = r.c.Files().Default()
	}
	lines := []string{
		"",
		labelled("Terminal:", r.LoginTerminal()),
		labelled("User Identifier:", r.c.Site().Accounts.FormatUIC(r.UIC)),
		labelled("Base priority:", strconv.Itoa(r.Priority)),
		labelled("Default file spec:", directory),
		labelled("Number of Kthreads:", "1"),
	}
	if r.LoginTerminal() != "" {
		lines = append(lines, "", labelled("Devices allocated:", r.Node+"$"+r.LoginTerminal()))
	}
	return lines
}

func (r processReport) quotas() []string {
	row := func(left string, value any, right string, rightValue int64) string {
		return fmt.Sprintf(" %s%*v  %s%*d", left, 40-len(left), value, right, 27-len(right), rightValue)
	}
	cpu, left := "Infinite", &r.Remaining
	if limit := r.Limits[executive.CPULM]; limit != 0 {
		cpu = vmstime.FormatDelta(time.Duration(limit) * executive.CPUTick)
	}
	return []string{
		"", "Process Quotas:",
		fmt.Sprintf(" Account name: %-8s", r.Account),
		row("CPU limit:", cpu, "Direct I/O limit:", r.Limits[executive.DIOLM]),
		row("Buffered I/O byte count quota:", left[executive.BYTLM], "Buffered I/O limit:", r.Limits[executive.BIOLM]),
		row("Timer queue entry quota:", left[executive.TQELM], "Open file quota:", left[executive.FILLM]),
		row("Paging file quota:", left[executive.PGFLQUOTA], "Subprocess quota:", left[executive.PRCLM]),
		row("Default page fault cluster:", 0, "AST quota:", left[executive.ASTLM]),
		row("Enqueue quota:", left[executive.ENQLM], "Shared file limit:", 0),
		row("Max detached processes:", r.JobLimits.MaxDetached, "Max active jobs:", int64(r.JobLimits.MaxJobs)),
	}
}

func (r processReport) accounting() []string {
	const counts, times = " %-19s%10d  %-22s%11d", " %-24s%s"
	peak := executive.Pagelets(r.PeakMemory)
	return []string{
		"", "Accounting information:",
		fmt.Sprintf(counts, "Buffered I/O count:", r.BufferedIO, "Peak working set size:", peak),
		fmt.Sprintf(counts, "Direct I/O count:", r.DirectIO, "Peak virtual size:", peak),
		fmt.Sprintf(counts, "Page faults:", r.PageFaults, "Mounted volumes:", 0),
		fmt.Sprintf(" %-19s%10d", "Images activated:", r.Images),
		fmt.Sprintf(times, "Elapsed CPU time:", vmstime.FormatDelta(r.CPUTime)),
		fmt.Sprintf(times, "Connect time:", vmstime.FormatDelta(r.c.Process().Now().Sub(r.Created))),
	}
}

func (r processReport) privileges() []string {
	const perRow = 6
	lines := []string{" ", "Authorized privileges:"}
	for row := range slices.Chunk(r.Privileges.Authorized.Sorted(), perRow) {
		line := " "
		for _, privilege := range row {
			line += fmt.Sprintf("%-13s", privilege)
		}
		lines = append(lines, strings.TrimRight(line, " "))
	}
	lines = append(lines, " ", "Process privileges:")
	for _, privilege := range r.Privileges.Current.Sorted() {
		lines = append(lines, fmt.Sprintf(" %-20s %s", privilege, privilege.Description()))
	}
	return lines
}

func (r processReport) rights() []string {
	const row = " %-32s  "
	lines := []string{" ", "Process rights:"}
	for _, id := range r.Rights {
		lines = append(lines, fmt.Sprintf(row, r.c.Site().Accounts.Format(id)))
	}
	return append(lines, " ", "System rights:", fmt.Sprintf(row, r.NodeRight()))
}

func (r processReport) settings() []string {
	setting := func(label string, on bool, yes, no string) []string {
		if on {
			return []string{" ", label + yes}
		}
		return []string{" ", label + no}
	}
	return slices.Concat(
		setting("Image Dump: ", r.Settings.Dump, "on", "off"),
		setting("Parse Style: ", r.Settings.ExtendedParse, "Extended", "Traditional"),
		[]string{" ", "Case Lookup: Blind"},
		setting("Units: ", r.Settings.ByteUnits, "Bytes", "Blocks"),
		setting("Token Size: ", r.Settings.ExtendedTokens, "Extended", "Traditional"),
	)
}

func (r processReport) memory() []string {
	const row, kilobyte = "  %-24s%12.2f   %-24s%10s", 1024.0
	size, free := r.Limits[executive.PGFLQUOTA], r.Remaining[executive.PGFLQUOTA]
	return []string{
		"", "Process Dynamic Memory Area",
		fmt.Sprintf(row, "Current Size (Kbytes)", float64(size*executive.Pagelet)/kilobyte,
			"Current Size (Pagelets)", strconv.FormatInt(size, 10)),
		fmt.Sprintf(row, "Free Space (Kbytes)", float64(free*executive.Pagelet)/kilobyte,
			"Space in Use (Kbytes)", fmt.Sprintf("%.2f", float64(r.Memory)/kilobyte)),
	}
}

func (r processReport) jobTree() []string {
	listings, err := r.c.Process().Census(r.Node)
	if err != nil {
		r.c.Report(err)
		return nil
	}
	children := map[executive.PID][]executive.Summary{}
	for _, s := range listings[0].Processes {
		if s.Master == r.Master {
			children[s.Owner] = append(children[s.Owner], s)
		}
	}
	var tree []string
	var descend func(owner executive.PID, indent string)
	descend = func(owner executive.PID, indent string) {
		for _, s := range children[owner] {
			if s.PID == r.PID {
				s.Name += " (*)"
			}
			tree = append(tree, indent+s.Name)
			descend(s.PID, indent+"  ")
		}
	}
	descend(0, "  ")
	heading := fmt.Sprintf("There are %d processes in this job: ", len(tree))
	if len(tree) == 1 {
		heading = "There is 1 process in this job: "
	}
	return append([]string{"", heading, ""}, tree...)
}
