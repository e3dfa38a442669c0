package debug

import (
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

// A watch is a symbol and its latest value, as [describe] words it.
type watch struct{ name, value string }

func (d *debugger) watchOf(name string) int {
	return slices.IndexFunc(d.watches, func(w *watch) bool { return w.name == name })
}

func (d *debugger) setWatch(c *cld.Command) error {
	for _, name := range c.Params(0).Texts() {
		if !syntax.IsName(name) {
			return status.IVVALU.At(name)
		}
		if d.watchOf(name) < 0 {
			d.watches = append(d.watches, &watch{name, describe(d.in.Symbol(name))})
		}
	}
	return nil
}

func (d *debugger) cancelWatch(c *cld.Command) error {
	for _, name := range c.Params(0).Texts() {
		at := d.watchOf(name)
		if at < 0 {
			return status.DBGNOTSET.With(name)
		}
		d.watches = slices.Delete(d.watches, at, at+1)
	}
	return nil
}

func (d *debugger) showWatches(*cld.Command) error {
	for _, w := range d.watches {
		d.printf("  %s = %s", w.name, w.value)
	}
	if len(d.watches) == 0 {
		d.printf("No symbol is watched.")
	}
	return nil
}

// checkWatches reports each change, and asks for a stop before the next command.
// When says how the change relates to the step: at it, or before it.
func (d *debugger) checkWatches(s *interp.Step, when string) {
	for _, w := range d.watches {
		if value := describe(d.in.Symbol(w.name)); value != w.value {
			d.printf("%s changed from %s to %s %s line %d", w.name, w.value, value, when, s.Line())
			w.value = value
			d.stopAtNextLine("Stopped at")
		}
	}
}
