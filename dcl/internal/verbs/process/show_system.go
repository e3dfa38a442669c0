package process

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
	"dclsh/executive/wildcard"
	"dclsh/lexicals"
)

// A filter says whether a listing includes a process.
type filter func(*executive.Summary) bool

// A class is a kind of process, named as the qualifier that selects it.
type class string

const (
	interactive class = "INTERACTIVE"
	subprocess  class = "SUBPROCESS"
	batch       class = "BATCH"
	network     class = "NETWORK"
	other       class = "OTHER"
)

func classOf(s *executive.Summary) class {
	if s.Owner != 0 {
		return subprocess
	}
	return class(s.Mode().String())
}

func classQualifiers(classes ...class) (qualifiers []cld.Qualifier) {
	for _, kind := range classes {
		noun := strings.ToLower(string(kind)) + " processes"
		switch kind {
		case subprocess:
			noun = "subprocesses"
		case other:
			noun = "detached processes, and logins without a terminal"
		}
		qualifiers = append(qualifiers, cld.Qualifier{
			Name: string(kind), Help: "Shows only " + noun + ", or with NO leaves them out.",
		})
	}
	return qualifiers
}

// classesChosen returns the test that the qualifiers for classes ask for.
func classesChosen(c *interp.Call) func(class) bool {
	classes := []class{interactive, subprocess, batch, network, other}
	chosen := slices.ContainsFunc(classes, func(kind class) bool { return c.Has(string(kind)) })
	return func(kind class) bool { return c.Flag(string(kind), !chosen) }
}

func showSystemVerb() interp.Verb {
	var states []cld.Keyword
	for state := executive.State(1); state <= executive.CUR; state++ {
		states = append(states, cld.Keyword{Name: state.String(), Help: "Processes in that state."})
	}
	return showVerb(cld.Syntax{
		Name: "SHOW SYSTEM", Synonyms: []string{"SYS"},
		Help: "Lists the processes of the system.\n\n" +
			"The last column is S for a subprocess, B for a batch job and N for a network job. " +
			"Pages is the memory charged to PGFLQUOTA, in units of 8 KB.",
		Example: `$ SHOW SYSTEM/PROCESS=SWAP*
OpenVMS V8.4  on node ...
  Pid    Process Name    State  Pri      I/O       CPU       Page flts  Pages
... SWAPPER         HIB     16 ...`,
		Qualifiers: slices.Concat([]cld.Qualifier{
			{Name: "FULL", Help: "Adds the UIC and the memory in kilobytes."},
			{Name: "HEADING", Help: "/NOHEADING leaves out the lines above the list."},
			{Name: "GRAND_TOTAL", Help: "Adds the number of processes listed."},
			{Name: "IDENTIFICATION", Kind: cld.Text, Positive: true, Help: "Shows only the process with this PID."},
			{
				Name: "IMAGE", Kind: cld.Text, Default: "*",
				Help: "Adds the name of each image, and with a value shows only the processes whose image matches it.",
			},
			{
				Name: "OWNER_UIC", Kind: cld.Text, Optional: true,
				Help: "Shows only the processes with this UIC, or with yours.",
			},
			{
				Name: "PROCESS", Kind: cld.ProcessName, Default: "*",
				Help: "Shows only the processes whose names match. /NOPROCESS shows just the first line.",
			},
			{
				Name: "STATE", Kind: cld.OneOf, List: true, Keywords: states, Positive: true,
				Help: "Shows only the processes in these states.",
			},
		},
			classQualifiers(interactive, subprocess, batch, network, other), nodeQualifiers(),
			cld.Refuse("A process has one thread.", "MULTITHREAD"),
		),
	}, showSystem)
}

func showSystem(c *interp.Call) error {
	filters, err := systemFilters(c)
	if err != nil {
		return err
	}
	listings, err := census(c, false)
	if err != nil {
		return err
	}
	var lines []string
	total := 0
	for n, listing := range listings {
		lines = append(lines, systemHeading(c, listing, n > 0)...)
		for i := range listing.Processes {
			s := &listing.Processes[i]
			if !slices.ContainsFunc(filters, func(passes filter) bool { return !passes(s) }) {
				lines = appendSystemRows(lines, c, s)
				total++
			}
		}
	}
	if c.Has("GRAND_TOTAL") {
		lines = append(lines, "", fmt.Sprintf("Total of %d %s", total, plural(total, "process", "processes")))
	}
	return c.Print(lines...)
}

func plural(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return many
}

func systemFilters(c *interp.Call) ([]filter, error) {
	wanted, states := classesChosen(c), c.Values("STATE").Texts()
	name, image := syntax.Upcase(cmp.Or(c.Text("PROCESS"), "*")), syntax.Upcase(cmp.Or(c.Text("IMAGE"), "*"))
	filters := []filter{
		func(s *executive.Summary) bool { return !c.Negated("PROCESS") && wanted(classOf(s)) },
		func(s *executive.Summary) bool { return wildcard.Match(name, syntax.Upcase(s.Name)) },
		func(s *executive.Summary) bool {
			return image == "*" || wildcard.Match(image, syntax.Upcase(imageName(s)))
		},
		func(s *executive.Summary) bool { return len(states) == 0 || slices.Contains(states, s.State.String()) },
	}
	if c.Has("IDENTIFICATION") {
		target, err := targetOf(c, status.FacilitySHOW)
		if err != nil {
			return nil, err
		}
		pid := cmp.Or(target.PID, c.Process().PID())
		filters = append(filters, func(s *executive.Summary) bool { return s.PID == pid })
	}
	if c.Has("OWNER_UIC") {
		uic, err := parseUIC(c, cmp.Or(c.Text("OWNER_UIC"), c.Process().UIC().String()))
		if err != nil {
			return nil, err
		}
		filters = append(filters, func(s *executive.Summary) bool { return s.UIC == uic })
	}
	return filters, nil
}

func systemHeading(c *interp.Call, listing executive.Listing, follows bool) (lines []string) {
	if c.Negated("HEADING") {
		return nil
	}
	if follows {
		lines = append(lines, "")
	}
	uptime, _, _ := strings.Cut(vmstime.FormatDelta(c.Process().Now().Sub(listing.Booted)), ".")
	lines = append(lines, fmt.Sprintf("OpenVMS %s  on node %s  %s  Uptime %11s",
		lexicals.SystemVersion, listing.Node, vmstime.Format(c.Process().Now()), strings.TrimSpace(uptime)))
	if c.Negated("PROCESS") {
		return lines
	}
	return append(lines, "  Pid    Process Name    State  Pri      I/O       CPU       Page flts  Pages")
}

func appendSystemRows(lines []string, c *interp.Call, s *executive.Summary) []string {
	mark := ""
	if kind := classOf(s); kind != interactive && kind != other {
		mark = string(kind[:1])
	}
	lines = append(lines, fmt.Sprintf("%s %-15s %-5s%5d%9d%s%10d%7d%3s", s.PID, s.Name, s.State, s.Priority,
		s.BufferedIO+s.DirectIO, vmstime.FormatDelta(s.CPUTime), s.PageFaults, pages(s.Memory), mark))
	if c.Has("FULL") {
		lines = append(lines,
			fmt.Sprintf("%9s%-56s%10dKb", "", c.Site().Accounts.FormatUIC(s.UIC), (s.Memory+1023)/1024))
	}
	if c.Has("IMAGE") && s.Image != "" {
		lines = append(lines, fmt.Sprintf("%9s%s", "", imageName(s)))
	}
	return lines
}
