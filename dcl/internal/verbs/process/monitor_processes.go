package process

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"dclsh/dcl/internal/interp"
	"dclsh/executive"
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

// A sampler is the view of PROCESSES. It turns their counts into rates.
type sampler struct {
	ranking
	c             *interp.Call
	charted       bool
	first, latest sample
	// previous is the sample before the latest.
	previous sample
}

func newSampler(c *interp.Call) *sampler {
	chart := slices.IndexFunc(rankings[:], func(r ranking) bool { return c.Has(r.qualifier) })
	return &sampler{c: c, ranking: rankings[max(chart, 0)], charted: chart >= 0}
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

func (s *sampler) sample() error {
	listings, err := census(s.c, false)
	if len(listings) == 0 {
		return cmp.Or[error](err, status.NOSUCHNODE)
	}
	s.previous, s.latest = s.latest, sample{node: listings[0].Node, taken: s.c.Process().Now()}
	for i := range listings[0].Processes {
		s.latest.rates = append(s.latest.rates, rate{Summary: &listings[0].Processes[i]})
	}
	if s.first.taken.IsZero() {
		s.first = s.latest
	}
	return nil
}

func (s *sampler) draw(area canvas) []string      { return s.drawSince(s.previous, area) }
func (s *sampler) summarize(area canvas) []string { return s.drawSince(s.first, area) }

func (s *sampler) drawSince(earlier sample, area canvas) []string {
	counts, seconds := map[executive.PID]float64{}, s.latest.taken.Sub(earlier.taken).Seconds()
	for _, r := range earlier.rates {
		counts[r.PID] = s.count(r.Summary)
	}
	shown := s.latest
	shown.rates = nil
	for _, r := range s.latest.rates {
		shown.rates = append(shown.rates, rate{r.Summary, (s.count(r.Summary) - counts[r.PID]) / max(seconds, 1e-9)})
	}
	slices.SortStableFunc(shown.rates, func(a, b rate) int { return cmp.Compare(b.perSecond, a.perSecond) })
	if s.charted {
		return shown.chart(s.title, area)
	}
	return shown.table(area)
}

func centred(text string, width int) string {
	return strings.Repeat(" ", max(width-len(text), 0)/2) + text
}

func heading(title, node string, taken time.Time, width int) []string {
	return []string{centred(title, width), centred("on node "+node, width), centred(vmstime.Format(taken), width), ""}
}

func (s sample) table(area canvas) []string {
	lines := append(heading(fmt.Sprintf("PROCESSES (%d)", len(s.rates)), s.node, s.taken, area.width),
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
	lines := append(heading(title, s.node, s.taken, area.width), margin+scale, margin+rule)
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
