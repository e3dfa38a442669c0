package debug

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

// A place is where a breakpoint was asked for.
type place struct {
	// procedure is the name of a file without its type. Empty means any.
	procedure string
	// Either label or line is set.
	label string
	line  int
}

func (p place) String() string {
	text := p.label
	if text == "" {
		text = fmt.Sprintf("%%LINE %d", p.line)
	}
	if p.procedure != "" {
		return p.procedure + `\` + text
	}
	return text
}

type breakpoint struct {
	place
	// condition is an expression, or empty.
	condition string
	// targets holds what the place comes to in each file that has run.
	targets map[string][]target
}

// A target is the first line of a command.
type target struct {
	line int
	// subroutine is set for a SUBROUTINE line, which counts only when CALL enters it.
	subroutine string
}

// procedureName returns the name in a file specification, in capitals and without its type.
func procedureName(spec string) string {
	name := spec[syntax.LastDelimiter(spec, ":]>/")+1:]
	if end := syntax.LastDelimiter(name, "."); end >= 0 {
		name = name[:end]
	}
	return syntax.Upcase(name)
}

// parsePlace reads a place from the start of text, and returns what follows it.
func parsePlace(text string) (p place, rest string, err error) {
	text = syntax.SkipBlanks(text)
	if slash := strings.IndexAny(text, "\\ \t("); slash > 0 && text[slash] == '\\' {
		p.procedure, text = procedureName(text[:slash]), text[slash+1:]
	}
	const lineWord = "%LINE"
	isLine := strings.HasPrefix(syntax.Upcase(text), lineWord)
	if isLine {
		text = syntax.SkipBlanks(text[len(lineWord):])
	}
	length := syntax.NameLength(text)
	if isLine {
		p.line, _ = strconv.Atoi(text[:length])
	} else {
		p.label = syntax.Upcase(text[:length])
	}
	if p.line < 1 && p.label == "" {
		return p, "", status.DBGSYNTAX.With("a place is a label, or %LINE and a number")
	}
	return p, syntax.TrimBlanks(strings.TrimPrefix(text[length:], ":")), nil
}

// parseCondition returns the expression of WHEN (expression), or "" for empty text.
func parseCondition(text string) (string, error) {
	if text == "" {
		return "", nil
	}
	const word = "WHEN"
	if !strings.HasPrefix(syntax.Upcase(text), word) || len(text) == len(word) {
		return "", status.DBGSYNTAX.With("only WHEN (expression) may follow the place")
	}
	condition := syntax.SkipBlanks(text[len(word):])
	if strings.Contains(condition, "'") {
		return condition, nil // Its shape is known only after substitution.
	}
	_, err := syntax.ParseExpressions(syntax.Text{Raw: condition}, nil)
	return condition, err
}

// locate finds the place in the procedure of a step.
func (p place) locate(s *interp.Step) []target {
	if p.procedure != "" && p.procedure != procedureName(s.File()) {
		return nil
	}
	record := func(n int) (string, bool) { return s.Source(n + 1) }
	var outline syntax.Outline
	for more := true; more; {
		more = outline.Add(record)
	}
	if p.label != "" {
		return labelTargets(outline.Top(), p.label)
	}
	// A line that is no command stands for the command that it continues, or else the next.
	for n, entry := range outline.Entries {
		if entry.Role == syntax.Data {
			continue
		}
		first, _ := record(n)
		line, _ := syntax.JoinLine(first, syntax.Continuations(n, record))
		if n+line.Records() >= p.line && syntax.TrimBlanks(syntax.StripDollar(line.Text)) != "" {
			return []target{{line: n + 1}}
		}
	}
	return nil
}

func labelTargets(scope *syntax.Scope, name string) (targets []target) {
	if subroutine := scope.Subroutines[name]; subroutine != nil {
		targets = append(targets, target{subroutine.Start + 1, name})
	} else {
		for _, label := range scope.Labels {
			if label.Name == name {
				targets = append(targets, target{line: label.Record + 1})
			}
		}
	}
	for _, inner := range scope.Subroutines {
		targets = append(targets, labelTargets(inner, name)...)
	}
	return targets
}

func (b *breakpoint) isAt(s *interp.Step) bool {
	targets, located := b.targets[s.File()]
	if !located {
		targets = b.locate(s)
		b.targets[s.File()] = targets
	}
	return slices.ContainsFunc(targets, func(t target) bool {
		return t.line == s.Line() && (t.subroutine == "" || t.subroutine == s.Calls()[0].Subroutine)
	})
}

// breaksAt reports whether a breakpoint stops the step. One whose condition fails to evaluate does.
func (d *debugger) breaksAt(s *interp.Step) bool {
	d.at = s
	return slices.ContainsFunc(d.breakpoints, func(b *breakpoint) bool {
		if !b.isAt(s) {
			return false
		}
		if b.condition == "" {
			return true
		}
		value, err := d.valueOf(b.condition)
		d.report(err)
		return err != nil || value.Int()&1 == 1
	})
}

// placeHere reads a place, and takes it to be in the current procedure if it can be.
func (d *debugger) placeHere(text string) (p place, rest string, err error) {
	p, rest, err = parsePlace(text)
	if err == nil && p.procedure == "" && (p.label == "" || len(p.locate(d.at)) > 0) {
		p.procedure = procedureName(d.at.File())
	}
	return p, rest, err
}

func (d *debugger) setBreak(c *cld.Command) error {
	p, rest, err := d.placeHere(c.Param(0))
	if err != nil {
		return err
	}
	condition, err := parseCondition(rest)
	switch {
	case err != nil:
		return err
	case p.procedure == "":
		d.printf("This procedure has no label %s. The breakpoint waits for one that has.", p.label)
	case p.procedure == procedureName(d.at.File()) && len(p.locate(d.at)) == 0:
		return status.NOSUCHPLACE.With("command at " + p.String())
	}
	d.breakpoints = slices.DeleteFunc(d.breakpoints, func(b *breakpoint) bool { return b.place == p })
	d.breakpoints = append(d.breakpoints, &breakpoint{p, condition, map[string][]target{}})
	return nil
}

func (d *debugger) cancelBreak(c *cld.Command) error {
	p, _, err := d.placeHere(c.Param(0))
	if err != nil {
		return err
	}
	anywhere := place{label: p.label}
	at := slices.IndexFunc(d.breakpoints, func(b *breakpoint) bool { return b.place == p || b.place == anywhere })
	if at < 0 {
		return status.DBGNOTSET.With(p.String())
	}
	d.breakpoints = slices.Delete(d.breakpoints, at, at+1)
	return nil
}

func (d *debugger) cancelAllBreaks(*cld.Command) error {
	d.breakpoints, d.onFailure = nil, false
	return nil
}

func breakOnFailure(on bool) action {
	return func(d *debugger, _ *cld.Command) error {
		d.onFailure = on
		return nil
	}
}

func (d *debugger) showBreaks(*cld.Command) error {
	for _, b := range d.breakpoints {
		if b.condition == "" {
			d.printf("  %s", b.place)
		} else {
			d.printf("  %s WHEN %s", b.place, b.condition)
		}
	}
	if d.onFailure {
		d.printf("  any failure")
	} else if len(d.breakpoints) == 0 {
		d.printf("No breakpoint is set.")
	}
	return nil
}
