package library

import (
	"fmt"
	"math"

	format "dclsh/dcl/internal/formats/library"
	"dclsh/dcl/internal/printable"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

func (l *librarian) list() error {
	since, err := l.timeOf("SINCE", math.MinInt64)
	if err != nil {
		return err
	}
	before, err := l.timeOf("BEFORE", math.MaxInt64)
	if err != nil {
		return err
	}
	modules := l.Modules
	if l.Has("ONLY") {
		modules = l.selected(l.Values("ONLY"))
	}
	fill := func(put func(string) error) error {
		// The first failure to write is kept, and ends the listing.
		var failure error
		show := func(layout string, args ...any) {
			if failure == nil {
				failure = put(printable.Line(fmt.Sprintf(layout, args...)))
			}
		}
		l.listHeader(show)
		l.listModules(show, modules, since, before)
		if l.Has("HISTORY") {
			l.listHistory(show)
		}
		return failure
	}
	if l.Text("LIST") == "" {
		return fill(func(line string) error { return l.Print(line) })
	}
	_, err = l.files.Write(rms.Name{Spec: l.Text("LIST"), Default: l.entry.Spec().Name + ".LIS"}, fill)
	return err
}

// A printer shows one line of a listing.
type printer func(layout string, args ...any)

func (l *librarian) timeOf(qualifier string, absent vmstime.System) (vmstime.System, error) {
	if !l.Has(qualifier) {
		return absent, nil
	}
	marks := l.Process().Landmarks()
	moment, ok := marks.Parse(l.Text(qualifier))
	if !ok {
		return 0, status.IVATIME.At(l.Text(qualifier))
	}
	return vmstime.ToSystem(moment.In(l.Process().Location())), nil
}

func (l *librarian) date(t vmstime.System) string {
	return vmstime.FormatSeconds(t.In(l.Process().Location()))
}

func (l *librarian) listHeader(show printer) {
	show("Directory of %s library %s on %s", l.Kind, l.name, l.date(l.now()))
	show("Creation date:  %s      Creator:  %s", l.date(l.Created), l.Creator)
	show("Revision date:  %s      Library format:   3.0", l.date(l.Revised))
	show("Number of modules:  %5d                 Max. key length:  %d", len(l.Modules), l.KeySize)
	show("Other entries:      %5d                 Preallocated index blocks:  %5d", 0, l.Preallocated)
	show("Recoverable deleted blocks:  %5d        Total index blocks used:    %5d", l.FreeBlocks, l.IndexBlocks)
	show("Max. Number history records:   %5d      Library history records:    %5d", l.MaxHistory, l.HistoryCount)
	if l.Compressed {
		show("Library is in DCX data reduced format")
	}
	show("")
}

func (l *librarian) listModules(show printer, modules []format.Module, since, before vmstime.System) {
	dated := l.Has("FULL") || l.Has("SINCE") || l.Has("BEFORE")
	for _, m := range modules {
		var err error
		if dated {
			m, err = l.Stamped(m)
		}
		switch {
		case err != nil:
			l.Report(l.unreadable(m, err))
		case m.Inserted < since || m.Inserted >= before:
		case l.Has("FULL"):
			show("%-16s inserted %s", m.Name, l.date(m.Inserted))
		default:
			show("%s", m.Name)
		}
	}
}

func (l *librarian) listHistory(show printer) {
	history, err := l.History()
	show("")
	show("Library Update History")
	show("")
	for _, update := range history {
		noun := "modules"
		if len(update.Modules) == 1 {
			noun = "module"
		}
		show("%-12s %-8s %3d %s on %s", update.User, update.Action, len(update.Modules), noun, l.date(update.Time))
		if !l.Has("FULL") {
			continue
		}
		for _, module := range update.Modules {
			show("%s", module)
		}
		show("")
	}
	if err != nil {
		l.Report(l.files.Failure(status.READERR, l.name, err))
	}
}
