package process

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

// A ranking is one of the bar charts of MONITOR PROCESSES.
type ranking struct {
	qualifier, title, help string
	count                  func(*executive.Summary) float64
}

var rankings = [...]ranking{
	{"TOPCPU", "TOP CPU TIME PROCESSES", "Charts CPU time, where 100 is one whole processor.",
		func(s *executive.Summary) float64 { return float64(s.CPUTime) / float64(executive.CPUTick) }},
	{"TOPBIO", "TOP BUFFERED I/O RATE PROCESSES", "Charts buffered I/O operations a second.",
		func(s *executive.Summary) float64 { return float64(s.BufferedIO) }},
	{"TOPDIO", "TOP DIRECT I/O RATE PROCESSES", "Charts direct I/O operations a second.",
		func(s *executive.Summary) float64 { return float64(s.DirectIO) }},
	{"TOPFAULT", "TOP PAGE FAULT RATE PROCESSES", "Charts page faults a second.",
		func(s *executive.Summary) float64 { return float64(s.PageFaults) }},
}

func monitorVerb() interp.Verb {
	qualifiers := slices.Concat([]cld.Qualifier{
		{
			Name: "DISPLAY", Kind: cld.File, Optional: true, Positive: true,
			Help: "Writes the displays to a file in place of SYS$OUTPUT.",
		},
		{Name: "ENDING", Kind: cld.Time, Positive: true, Help: "Stops at this time."},
		intervalQualifier("3"),
		{Name: "NODE", Kind: cld.Text, Positive: true, Help: "Watches another node of the cluster."},
	},
		cld.Refuse("MONITOR keeps no recordings.", "BEGINNING", "COMMENT",
			"FLUSH_INTERVAL", "INPUT", "RECORD", "SUMMARY", "VIEWING_TIME"))
	var charts []string
	for _, r := range rankings {
		qualifiers = append(qualifiers, cld.Qualifier{Name: r.qualifier, Help: r.help, Positive: true})
		charts = append(charts, r.qualifier)
	}
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "MONITOR PROCESSES",
			Help: "Keeps a list of the processes on the screen, the busiest first, or a bar chart of them.\n\n" +
				"Q, E or Ctrl-Z ends it. Away from a terminal there is one display, " +
				"or one at each interval until /ENDING.",
			Example: `$ MONITOR PROCESSES/TOPCPU
...TOP CPU TIME PROCESSES
...`,
			Qualifiers: qualifiers, Conflicts: [][]string{charts},
		},
		Image: "MONITOR",
		Run:   monitor,
	}
}

func monitor(c *interp.Call) (err error) {
	output := c.Output()
	if spec := c.Text("DISPLAY"); spec != "" {
		output, err = c.OpenOutput(rms.Name{Spec: spec, Default: "MONITOR.LIS"})
		if err != nil {
			return err
		}
		defer func() { err = cmp.Or(err, output.Close(c.Context())) }()
	}
	d, err := newDisplay(c, output, 3)
	if err != nil {
		return err
	}
	chart := slices.IndexFunc(rankings[:], func(r ranking) bool { return c.Has(r.qualifier) })
	s := sampler{c: c, ranking: rankings[max(chart, 0)]}
	if _, err := s.next(); err != nil {
		return err
	}
	return d.run(output, func(area canvas) ([]string, error) {
		latest, err := s.next()
		if chart < 0 {
			return latest.table(area), err
		}
		return latest.chart(s.title, area), err
	})
}

// A sampler turns the counts of processes into rates.
type sampler struct {
	ranking
	c      *interp.Call
	taken  time.Time
	counts map[executive.PID]float64
}

// A sample is the processes of a node, the highest rate first.
type sample struct {
	node  string
	taken time.Time
	rates []rate
}

type rate struct {
	*executive.Summary
	perSecond float64
}

func (s *sampler) next() (sample, error) {
	listings, err := census(s.c, false)
	if len(listings) == 0 {
		return sample{}, cmp.Or[error](err, status.NOSUCHNODE)
	}
	result := sample{node: listings[0].Node, taken: s.c.Process().Now()}
	counts, seconds := map[executive.PID]float64{}, result.taken.Sub(s.taken).Seconds()
	for i := range listings[0].Processes {
		process := &listings[0].Processes[i]
		counts[process.PID] = s.count(process)
		result.rates = append(result.rates, rate{process, (counts[process.PID] - s.counts[process.PID]) / seconds})
	}
	slices.SortStableFunc(result.rates, func(a, b rate) int { return cmp.Compare(b.perSecond, a.perSecond) })
	s.taken, s.counts = result.taken, counts
	return result, nil
}

func centred(text string, width int) string {
	return strings.Repeat(" ", max(width-len(text), 0)/2) + text
}

func (s sample) heading(title string, width int) []string {
	return []string{
		centred(title, width), centred("on node "+s.node, width), centred(vmstime.Format(s.taken), width), "",
	}
}

func (s sample) table(area canvas) []string {
	lines := append(s.heading(fmt.Sprintf("PROCESSES (%d)", len(s.rates)), area.width),
		"   PID    STATE PRI NAME              PAGES   DIOCNT   FAULTS     CPU TIME  %CPU")
	for _, r := range s.rates {
		line := fmt.Sprintf(" %s %-5s %3d %-15s %7d %8d %8d %12s %5.1f",
			r.PID, r.State, r.Priority, r.Name, pages(r.Memory),
			r.DirectIO, r.PageFaults, shortDelta(r.CPUTime), r.perSecond)
		lines = append(lines, line[:min(len(line), area.width)])
	}
	return lines
}

// chart draws a bar for each process that did anything.
func (s sample) chart(title string, area canvas) []string {
	const labelWidth, quarters = 33, 4
	step := max((area.width-labelWidth-4)/quarters, 2)
	full := 100.0
	for len(s.rates) > 0 && s.rates[0].perSecond > full*1.05 {
		full *= 2
	}
	scale, rule := "", strings.Repeat("+"+strings.Repeat("-", step-1), quarters)+"+"
	for i := range quarters + 1 {
		scale = fmt.Sprintf("%-*s%.0f", i*step, scale, full*float64(i)/quarters)
	}
	margin := strings.Repeat(" ", labelWidth)
	lines := append(s.heading(title, area.width), margin+scale, margin+rule)
	for _, r := range s.rates {
		if r.perSecond < 0.5 || len(lines) >= area.height-1 {
			break
		}
		share := min(r.perSecond/full, 1)
		lines = append(lines,
			fmt.Sprintf("%s %-15s %7.0f |%s", r.PID, r.Name, r.perSecond, bar(share, quarters*step, area.color)))
	}
	return append(lines, margin+rule)
}

// bar is drawn with stars, which colour turns into a solid block.
func bar(share float64, width int, color bool) string {
	stars := strings.Repeat("*", max(int(share*float64(width)+0.5), 1))
	switch {
	case !color:
		return stars
	case share > 0.75:
		return "\x1b[31;41m" + stars + "\x1b[0m"
	case share > 0.4:
		return "\x1b[33;43m" + stars + "\x1b[0m"
	}
	return "\x1b[32;42m" + stars + "\x1b[0m"
}

// watchProcess is SHOW PROCESS/CONTINUOUS.
func watchProcess(c *interp.Call, first *executive.Info) error {
	d, err := newDisplay(c, c.Output(), 1)
	if err != nil {
		return err
	}
	return d.run(c.Output(), func(canvas) ([]string, error) {
		info, err := c.Process().GetInfo(executive.Target{PID: first.PID})
		if err != nil {
			return nil, err
		}
		const row = "    %-19s%-20v%-20s%v"
		return []string{
			fmt.Sprintf("%27s %-30s%s", "Process", info.Name, c.Process().Now().Format(time.TimeOnly)), "",
			fmt.Sprintf(row, "State", info.State, "Pages in use", pages(info.Memory)), "",
			fmt.Sprintf(row, "Base priority", info.Priority, "Peak pages", pages(info.PeakMemory)), "",
			fmt.Sprintf(row, "PID", info.PID, "CPU time", shortDelta(info.CPUTime)), "",
			fmt.Sprintf(row, "UIC", c.Site().Accounts.FormatUIC(info.UIC), "Direct I/O", info.DirectIO), "",
			fmt.Sprintf(row, "Subprocesses", info.Subprocesses, "Buffered I/O", info.BufferedIO), "",
			fmt.Sprintf(row, "Images activated", info.Images, "Page faults", info.PageFaults), "",
			"    " + cmp.Or(imageName(&info.Summary), "(DCL)"),
		}, nil
	})
}
