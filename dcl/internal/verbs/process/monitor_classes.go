package process

import (
	"fmt"
	"slices"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/host"
)

// A reading is the value of one item of a class at one moment.
type reading struct {
	name  string
	value float64
	// isCount marks a count that only grows, whose rate per second is shown.
	isCount bool
}

// A statisticsClass is a group of statistics that MONITOR shows together.
type statisticsClass struct {
	keyword, title, help string
	read                 func(*interp.Call) []reading
}

func statisticsClasses() []statisticsClass {
	return []statisticsClass{
		{"SYSTEM", "SYSTEM STATISTICS", "CPU time, processes, I/O rates and the host's memory.", readSystem},
		{"DISK", "DISK I/O STATISTICS", "Reads and writes a second on each disk.", readDisks},
		{"STATES", "PROCESS STATES", "How many processes are in each state.", readStates},
	}
}

func classKeywords() []cld.Keyword {
	keywords := []cld.Keyword{
		{Name: "ALL_CLASSES", Help: "Every class that is counted."},
		{Name: "PROCESSES", Help: "The list of MONITOR PROCESSES. It may not be the first of several."},
	}
	for _, c := range statisticsClasses() {
		keywords = append(keywords, cld.Keyword{Name: c.keyword, Help: c.help})
	}
	for _, name := range []string{
		"CLUSTER", "DECNET", "DLOCK", "FCP", "FILE_SYSTEM_CACHE", "IO", "LOCK", "MODES", "MSCP_SERVER", "PAGE",
		"RLOCK", "RMS", "SCS", "TIMER", "TRANSACTION", "VECTOR",
	} {
		keywords = append(keywords, cld.Keyword{Name: name, Support: cld.Refused, Help: "This class is not counted."})
	}
	return keywords
}

func readSystem(c *interp.Call) []reading {
	system, memory := c.Process().System(), host.ReadMemory()
	totals := system.Totals()
	return []reading{
		{"CPU Busy", float64(totals.CPUTime) / float64(executive.CPUTick), true},
		{"Process Count", float64(system.Count()), false},
		{"Page Fault Rate", float64(totals.PageFaults), true},
		{"Free List Size", float64(pages(memory.Free)), false},
		{"Modified List Size", float64(pages(memory.Modified)), false},
		{"Direct I/O Rate", float64(totals.DirectIO), true},
		{"Buffered I/O Rate", float64(totals.BufferedIO), true},
	}
}

func readDisks(c *interp.Call) (readings []reading) {
	for _, d := range c.Process().Devices() {
		if d.Class == executive.DiskClass {
			operations := c.Files().System().Operations(d.Name)
			readings = append(readings, reading{fmt.Sprintf("%-14s %s", d.Name, d.Label), float64(operations), true})
		}
	}
	return readings
}

func readStates(c *interp.Call) (readings []reading) {
	counts := map[executive.State]float64{}
	for _, p := range c.Process().System().Summaries() {
		counts[p.State]++
	}
	for _, state := range []executive.State{
		executive.CUR, executive.COM, executive.LEF, executive.CEF, executive.HIB, executive.SUSP, executive.MWAIT,
	} {
		readings = append(readings, reading{name: state.String(), value: counts[state]})
	}
	return readings
}

// An item gathers the samples of one reading.
type item struct {
	name                      string
	current, minimum, maximum float64
	// The average is weighted by time, since the first interval is shorter than the others.
	weighted, seconds float64
}

func (i *item) add(value, seconds float64) {
	if i.seconds == 0 {
		i.minimum, i.maximum = value, value
	}
	i.current, i.minimum, i.maximum = value, min(i.minimum, value), max(i.maximum, value)
	i.weighted += value * seconds
	i.seconds += seconds
}

// A statistic is a column of the table of a class.
type statistic struct {
	qualifier, heading string
	of                 func(*item) float64
}

func statistics() []statistic {
	return []statistic{
		{"CURRENT", "CUR", func(i *item) float64 { return i.current }},
		{"AVERAGE", "AVE", func(i *item) float64 { return i.weighted / i.seconds }},
		{"MINIMUM", "MIN", func(i *item) float64 { return i.minimum }},
		{"MAXIMUM", "MAX", func(i *item) float64 { return i.maximum }},
	}
}

// A classView samples a class and draws it.
type classView struct {
	statisticsClass
	c      *interp.Call
	taken  time.Time
	counts map[string]float64
	items  []*item
}

func (v *classView) sample() error {
	now, counts := v.c.Process().Now(), map[string]float64{}
	seconds := now.Sub(v.taken).Seconds()
	for _, r := range v.read(v.c) {
		counts[r.name] = r.value
		before, seen := v.counts[r.name]
		if !seen {
			continue
		}
		if r.isCount {
			r.value = max(r.value-before, 0) / seconds
		}
		v.item(r.name).add(r.value, seconds)
	}
	v.taken, v.counts = now, counts
	return nil
}

func (v *classView) item(name string) *item {
	if at := slices.IndexFunc(v.items, func(i *item) bool { return i.name == name }); at >= 0 {
		return v.items[at]
	}
	v.items = append(v.items, &item{name: name})
	return v.items[len(v.items)-1]
}

func (v *classView) draw(area canvas) []string {
	lines := heading(v.title, v.c.Process().System().Node(), v.taken, area.width)
	columns := slices.DeleteFunc(statistics(), func(s statistic) bool { return !v.c.Has(s.qualifier) })
	if len(columns) == 0 || v.c.Has("ALL") {
		columns = statistics()
	}
	const labelWidth = 32
	header := fmt.Sprintf("%*s", labelWidth, "")
	if v.keyword == "DISK" {
		header = fmt.Sprintf("%-*s", labelWidth, "I/O Operation Rate")
	}
	for _, column := range columns {
		header += fmt.Sprintf(" %11s", column.heading)
	}
	lines = append(lines, header, "")
	for _, i := range v.items {
		line := fmt.Sprintf("    %-*s", labelWidth-4, i.name)
		for _, column := range columns {
			line += fmt.Sprintf(" %11.2f", column.of(i))
		}
		lines = append(lines, line)
	}
	return lines
}

func (v *classView) summarize(area canvas) []string { return v.draw(area) }
