package process

import (
	"cmp"
	"slices"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

// monitorQualifiers declares the qualifiers that every class has.
func monitorQualifiers() []cld.Qualifier {
	return slices.Concat([]cld.Qualifier{
		{Name: "BEGINNING", Kind: cld.Time, Help: "Waits until this time before it starts."},
		{Name: "COMMENT", Kind: cld.Text, Help: "Puts this text at the top of the summary."},
		{
			Name: "DISPLAY", Kind: cld.File, Optional: true,
			Help: "Writes the displays to a file in place of SYS$OUTPUT. /NODISPLAY leaves them out.",
		},
		{Name: "ENDING", Kind: cld.Time, Positive: true, Help: "Stops at this time."},
		intervalQualifier("3"),
		{
			Name: "SUMMARY", Kind: cld.File, Optional: true,
			Help: "Writes the figures of the whole run to a file at the end. The default is MONITOR.SUM.",
		},
	},
		cld.Ignore("Every class is shown at each interval.", "VIEWING_TIME"),
		cld.Refuse("MONITOR keeps no recordings.", "FLUSH_INTERVAL", "INPUT", "RECORD"))
}

const monitorEnds = "Q, E or Ctrl-Z ends it. Away from a terminal there is one display, " +
	"or one at each interval until /ENDING."

func chartQualifiers() (qualifiers []cld.Qualifier, names []string) {
	for _, r := range rankings {
		qualifiers = append(qualifiers, cld.Qualifier{Name: r.qualifier, Help: r.help, Positive: true})
		names = append(names, r.qualifier)
	}
	return qualifiers, names
}

func monitorProcessesVerb() interp.Verb {
	charts, chartNames := chartQualifiers()
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "MONITOR PROCESSES",
			Help: "Keeps a list of the processes on the screen, the busiest first, or a bar chart of them.\n\n" +
				monitorEnds,
			Example: `$ MONITOR PROCESSES/TOPCPU
...TOP CPU TIME PROCESSES
...`,
			Qualifiers: slices.Concat(monitorQualifiers(), charts, []cld.Qualifier{
				{Name: "NODE", Kind: cld.Text, Positive: true, Help: "Watches another node of the cluster."},
			}),
			Conflicts: [][]string{chartNames},
		},
		Image: "MONITOR",
		Run:   func(c *interp.Call) error { return monitor(c, []view{newSampler(c)}) },
	}
}

func monitorVerb() interp.Verb {
	qualifiers, chartNames := chartQualifiers()
	qualifiers = append(qualifiers, cld.Qualifier{
		Name: "ALL", Positive: true, Help: "Shows all four columns. This is the default.",
	}, cld.Qualifier{
		Name: "ITEM", Kind: cld.OneOf, List: true, Positive: true, Help: "Chooses the figure of DISK.",
		Keywords: []cld.Keyword{
			{Name: "ALL", Help: "All that is counted, which is the operation rate."},
			{Name: "OPERATION_RATE", Help: "Reads and writes a second. This is the default."},
			{Name: "QUEUE_LENGTH", Support: cld.Refused, Help: "Requests queue in the host, and are not counted."},
		},
	})
	for _, s := range statistics() {
		help := "Shows the column " + s.heading + ", and only the others that are named."
		qualifiers = append(qualifiers, cld.Qualifier{Name: s.qualifier, Positive: true, Help: help})
	}
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "MONITOR",
			Help: "Keeps the system's statistics on the screen, with their average, least and greatest values.\n\n" +
				"CPU time and I/O are those of this system's processes, and a CPU Busy of 100 is one whole processor. " +
				"The list sizes are the host's, in pages. " + monitorEnds,
			Params: []cld.Param{{
				Name: "class", Kind: cld.OneOf, List: true, Keywords: classKeywords(), Help: "What to show.",
			}},
			Qualifiers: slices.Concat(monitorQualifiers(), qualifiers,
				cld.Refuse("Use SYSMAN's DO to run MONITOR on another node.", "BY_NODE", "NODE"),
				cld.Refuse("Figures are shown for the whole system, and as they are.", "CPU", "PERCENT")),
			Conflicts: [][]string{chartNames},
			Example: `$ MONITOR SYSTEM,DISK/NODISPLAY/SUMMARY=SYS$OUTPUT
...SYSTEM STATISTICS
...DISK I/O STATISTICS
...`,
		},
		Image: "MONITOR",
		Run:   func(c *interp.Call) error { return monitor(c, chosenViews(c)) },
	}
}

// A view is one class of MONITOR.
type view interface {
	// sample takes the next figures. The first call only sets the starting point.
	sample() error
	draw(canvas) []string
	summarize(canvas) []string
}

func chosenViews(c *interp.Call) (views []view) {
	chosen := func(keyword string) bool { return c.Params(0).Has(keyword) || c.Params(0).Has("ALL_CLASSES") }
	for _, class := range statisticsClasses() {
		if chosen(class.keyword) {
			views = append(views, &classView{statisticsClass: class, c: c})
		}
	}
	if chosen("PROCESSES") {
		views = append(views, newSampler(c))
	}
	return views
}

func monitor(c *interp.Call, views []view) (err error) {
	// Both files are opened first, so that a bad name does not cost a night's figures.
	output, summary := c.Output(), device.Stream(device.Null{})
	if c.Negated("DISPLAY") {
		output = device.Null{}
	} else if spec := c.Text("DISPLAY"); spec != "" {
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
	beginning, err := absolute(c, "BEGINNING")
	if err != nil {
		return err
	}
	if !d.ending.IsZero() && d.ending.Before(beginning) {
		return badValue(c, status.FacilitySHOW, "ENDING")
	}
	if c.Has("SUMMARY") {
		summary, err = c.OpenOutput(rms.Name{Spec: c.Text("SUMMARY"), Default: "MONITOR.SUM"})
		if err != nil {
			return err
		}
		defer func() { err = cmp.Or(err, summary.Close(c.Context())) }()
	}
	if wait := time.Until(beginning); wait > 0 {
		if err := c.Process().Sleep(wait); err != nil {
			return err
		}
	}
	return watchViews(d, views, output, summary)
}

func watchViews(d *display, views []view, output, summary device.Stream) error {
	frame := func(area canvas) (lines []string, err error) {
		for _, v := range views {
			if err := v.sample(); err != nil {
				return nil, err
			}
			lines = append(append(lines, v.draw(area)...), "")
		}
		return lines[:len(lines)-1], nil
	}
	c, page := d.c, canvas{width: 80, height: 1 << 30}
	from := c.Process().Now()
	if _, err := frame(page); err != nil {
		return err
	}
	if err := d.run(output, frame); err != nil {
		return err
	}
	period := "From: " + vmstime.FormatSeconds(from) + "   To: " + vmstime.FormatSeconds(c.Process().Now())
	lines := []string{centred("SUMMARY", page.width), centred(period, page.width)}
	if comment := c.Text("COMMENT"); comment != "" {
		lines = append(lines, centred(comment, page.width))
	}
	for _, v := range views {
		lines = append(append(lines, ""), v.summarize(page)...)
	}
	for _, line := range lines {
		if err := summary.Put(c.Context(), line); err != nil {
			return err
		}
	}
	return nil
}
