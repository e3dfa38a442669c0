package library

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	format "dclsh/dcl/internal/formats/library"
	"dclsh/dcl/internal/printable"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// insert adds the modules of the input files. A file that cannot be used is
// reported, and the others are still added.
func (l *librarian) insert() error {
	related := ""
	for _, value := range l.Params(1) {
		name := rms.Name{Spec: value.Text, Default: l.kind.sourceType, Related: related}
		if parsed, err := l.Files().Parse(name, rms.ParseOptions{}); err == nil && parsed.OnDisk {
			related = parsed.Device + parsed.Directory
		}
		for entry, err := range l.Files().Matches(l.Context(), name) {
			switch {
			case err != nil:
				err = status.OPENIN.In(status.FacilityLIBRAR).With(l.Files().Expand(name)).Because(err)
			case l.Kind == format.Help:
				err = l.insertHelp(entry)
			default:
				err = l.insertText(entry, cmp.Or(value.Qualifiers.Text("MODULE"), l.Text("MODULE"), entry.Spec().Name))
			}
			if errors.Is(err, status.EXPGFLQUOTA) || l.Context().Err() != nil {
				return cmp.Or(context.Cause(l.Context()), err)
			}
			if err != nil {
				l.Report(err)
			}
		}
	}
	return nil
}

// A draft is a module that is being read from its source.
type draft struct {
	name  string
	lines []string
}

func (l *librarian) addLine(d *draft, line string) error {
	err := format.CheckLine(line)
	if err == nil {
		err = l.memory.Take(format.LineCost(line))
	}
	if err != nil {
		return status.LBRINSERTERR.With(printable.Line(d.name), l.name).Because(err)
	}
	d.lines = append(d.lines, line)
	return nil
}

func (l *librarian) insertText(source *rms.Entry, name string) error {
	d := &draft{name: format.Key(name)}
	for line, err := range l.files.Lines(source) {
		if err == nil {
			err = l.addLine(d, line)
		}
		if err != nil {
			return err
		}
	}
	return l.add(d, source)
}

// insertHelp makes a module of each key of level 1. A key out of order ends the
// file, and its own module is left out.
func (l *librarian) insertHelp(source *rms.Entry) error {
	var d *draft
	current := 0
	for line, err := range l.files.Lines(source) {
		if err != nil {
			return err
		}
		level, key := format.KeyLine(line)
		if level > min(current+1, format.MaxLevel) {
			return status.LBRILLKEYLVL.With(level, printable.Line(key), source, max(current, 1))
		}
		if level == 1 {
			if err := l.add(d, source); err != nil {
				return err
			}
			d = &draft{name: key}
		}
		current = cmp.Or(level, current)
		if d == nil || strings.HasPrefix(line, "!") {
			continue
		}
		if err := l.addLine(d, strings.TrimRight(line, " \t")); err != nil {
			return err
		}
	}
	if d == nil {
		return status.LBRNOHLPTXT.With(source)
	}
	return l.add(d, source)
}

// add puts a draft, if there is one, in its place among the modules.
func (l *librarian) add(d *draft, source *rms.Entry) error {
	if d == nil {
		return nil
	}
	if err := l.memory.Take(format.ModuleCost + len(d.name)); err != nil {
		return status.LBRINSERTERR.With(printable.Line(d.name), l.name).Because(err)
	}
	module := format.Module{Name: d.name, Inserted: l.now(), Lines: func(yield func([]byte, error) bool) {
		var buffer []byte
		for _, line := range d.lines {
			buffer = append(buffer[:0], line...)
			if !yield(buffer, nil) {
				return
			}
		}
	}}
	switch i, found := format.Find(l.Modules, d.name); {
	case d.name == "" || len(d.name) > l.KeySize:
		l.Report(status.LBRKEYNAMLNG.With(printable.Line(d.name), source))
	case !found:
		l.Modules = slices.Insert(l.Modules, i, module)
		l.note(format.Inserted, d.name)
	case l.Has("INSERT") || l.Negated("REPLACE"):
		l.Report(status.LBRDUPMODULE.With(printable.Line(d.name), source, l.name))
	default:
		l.Modules[i] = module
		l.note(format.Replaced, d.name)
	}
	return nil
}
