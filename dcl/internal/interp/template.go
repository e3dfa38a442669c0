package interp

import (
	"errors"
	"strings"

	"dclsh/dcl/internal/syntax"
	"dclsh/lexicals"
)

// Substitution is textual, so in general a line with apostrophes must be
// pasted together and compiled afresh. But nearly all of them paste into a
// string or a symbol name, where the value cannot change the shape of the line.
// Such a line is compiled once, with holes. Each run fills the holes, checks
// that the values do keep the shape, and otherwise takes the long way.

// errShape says that a hole stands where its value decides the syntax.
var errShape = errors.New("a substitution makes syntax")

type hole struct {
	value  Expression
	quoted bool
}

// withHoles compiles a line that has apostrophes, or returns nil if its
// substitutions depend on each other.
func (in *Interp) withHoles(text string, size *codeSize) Op {
	if syntax.HasHole(text) {
		return nil
	}
	var holes []hole
	template, _, err := syntax.Substitute(text, func(item string, quoted bool) (string, error) {
		if len(holes) == syntax.MaxHoles || syntax.HasHole(item) {
			return "", errShape
		}
		in.growCache(size, costOf(item))
		value, err := in.item(item)
		holes = append(holes, hole{value, quoted})
		return syntax.Hole(len(holes)-1, quoted), err
	})
	if err != nil {
		return nil
	}
	if len(in.holes) < len(holes) {
		in.holes = append(in.holes, make([]lexicals.Value, len(holes)-len(in.holes))...)
	}
	run := Compiler{Interp: in, holes: true, size: size}.statement(template)
	return func() (err error) {
		for i, hole := range holes {
			in.holes[i], err = hole.value()
			if err != nil {
				return err
			}
			if !hole.keepsShape(in.holes[i]) {
				return in.runPasted(text, in.holes[:i+1])
			}
		}
		return run()
	}
}

// keepsShape reports whether the scan for substitutions would pass over a value
// without taking any notice of it.
func (h hole) keepsShape(value lexicals.Value) bool {
	switch {
	case value.IsInt():
		return true
	case value.Size() > syntax.MaxCommand/(2*syntax.MaxHoles):
		return false
	case h.quoted:
		return strings.IndexByte(value.String(), '"') < 0
	}
	return !strings.ContainsAny(value.String(), `"'!`)
}

// runPasted substitutes and runs a line. Its first items have been evaluated
// already, and must not be again, since F$SEARCH and others have side effects.
func (in *Interp) runPasted(text string, known []lexicals.Value) error {
	pasted, _, err := syntax.Substitute(text, func(item string, quoted bool) (string, error) {
		if len(known) == 0 {
			return in.paste(item, quoted)
		}
		value := known[0]
		// It may be long, and nothing is charged for it.
		known[0] = lexicals.Value{}
		known = known[1:]
		return value.String(), nil
	})
	if err != nil {
		return err
	}
	return in.compiled(pasted)()
}

// item compiles what stands between apostrophes. An undefined symbol is no error there.
func (in *Interp) item(text string) (Expression, error) {
	if syntax.NameLength(text) < len(text) {
		return (&Compiler{Interp: in}).expression(text)
	}
	slot := in.symbols.Slot(syntax.Upcase(text))
	return func() (lexicals.Value, error) { return in.symbols.Get(slot), nil }, nil
}

// paste is a [syntax.Evaluator].
func (in *Interp) paste(text string, _ bool) (string, error) {
	if syntax.NameLength(text) == len(text) {
		return in.symbols.Lookup(syntax.Upcase(text)).String(), nil
	}
	expression, err := in.item(text)
	if err != nil {
		return "", err
	}
	value, err := expression()
	return value.String(), err
}

// Substitute makes the substitutions in a line that was not read as a command.
func (in *Interp) Substitute(text string) (string, error) {
	text, _, err := syntax.Substitute(text, in.paste)
	return text, err
}

// fill appends a template with the values of the current line in its holes.
func (in *Interp) fill(buffer []byte, template syntax.Template) []byte {
	for _, part := range template {
		buffer = append(buffer, part.Text...)
		if part.Hole >= 0 {
			buffer = in.holes[part.Hole].Append(buffer)
		}
	}
	return buffer
}

// fillString is fill for a result that is kept.
func (in *Interp) fillString(template syntax.Template) string {
	var room [256]byte
	return string(in.fill(room[:0], template))
}

// A guard is a piece of a template that is filled before the line runs.
type guard interface {
	// build fills the piece, and reports whether it has the shape that was compiled.
	build(in *Interp) bool
}

// guarded returns an op that runs op when every guard keeps its shape, and
// otherwise compiles the filled text. Op is nil if there is no other way.
func (c *Compiler) guarded(text string, op Op) Op {
	in, guards, template, noAlias := c.Interp, c.guards, syntax.CutAtHoles(text), c.noAlias
	filled := func() error {
		if noAlias {
			return Compiler{Interp: in, noAlias: true}.statement(in.fillString(template))()
		}
		return in.compiled(in.fillString(template))()
	}
	switch {
	case op == nil:
		return filled
	case len(guards) == 0:
		return op
	}
	return func() error {
		for _, guard := range guards {
			if !guard.build(in) {
				return filled()
			}
		}
		return op()
	}
}

func (c *Compiler) stringLiteral(text string) (Expression, error) {
	if !c.holes || !syntax.HasHole(text) {
		return constant(lexicals.Str(text)), nil
	}
	if strings.IndexByte(text, syntax.BareHole) >= 0 {
		return nil, errShape
	}
	in, template := c.Interp, syntax.CutAtHoles(text)
	return func() (lexicals.Value, error) { return lexicals.Str(in.fillString(template)), nil }, nil
}
