package analysis

import (
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
)

// declared matches the rest of a command against the declaration of its verb.
func (a *analyzer) declared(s Statement, verb *cld.Verb, rest syntax.Text) {
	usesSymbol := false
	symbol := func(name syntax.Text) string {
		usesSymbol = true
		a.useSymbol(s.Origin, name.Raw, name.Span(), Read)
		return syntax.Hole(0, false)
	}
	bound, err := verb.Parse(rest, cld.Options{Shapes: &a.shapes, Symbol: symbol})
	s.Meaning, s.Verb, s.Err = Declared, verb, err
	if err == nil {
		s.Form, s.Command = bound.Syntax, bound
		a.flowEnded = s.endsFlow()
		a.values(s.Origin, bound)
	} else {
		s.Form, _ = verb.Form(rest.Raw)
		s.InDoubt = !verb.Absent() && (usesSymbol || syntax.HasHole(rest.Raw) || mayChangeShape(rest))
		if s.InDoubt && s.Form != nil && takesLabel(s.Form) {
			a.labels.computedJumps.add(syntax.Hole(0, false))
		}
	}
	a.next = a.after(verb, s.Form, rest.Raw)
	s.add()
}

func takesLabel(form *cld.Syntax) bool {
	return len(form.Params) > 0 && form.Params[0].Kind == cld.Label
}

// endsFlow reports whether the line of a well-formed command surely never goes on to the next.
func (s Statement) endsFlow() bool {
	if !s.Form.EndsFlow || s.Conditional || s.InPipe || s.line.MayBeProse {
		return false
	}
	if takesLabel(s.Form) {
		// If the label turns out to be empty, the command only warns.
		return !strings.HasPrefix(s.Command.Param(0), string(syntax.BareHole))
	}
	// STOP with a name or a qualifier ends another process.
	takesStatus := len(s.Form.Params) > 0 && s.Form.Params[0].Kind == cld.Expressions
	return takesStatus || (s.Command.Param(0) == "" && len(s.Command.List) == 0)
}

// after says what a record without a dollar sign is below a command. Form is nil if it selects none.
func (a *analyzer) after(verb *cld.Verb, form *cld.Syntax, rest string) nextRecord {
	switch {
	case verb.Absent():
		return imageData
	case form == nil || form.Data == cld.MayReadData:
		return dataOrCommand
	case form.Data == cld.IgnoresData && !mayAskForInput(rest):
		return unreadData
	case form.Data == cld.ReadsData, form.Absent, a.IsImage(form):
		return imageData
	case form.EndsFlow:
		return unreached
	}
	return a.next
}

// mayAskForInput reports whether a command may name SYS$INPUT, or ask questions.
func mayAskForInput(rest string) bool {
	rest = syntax.Upcase(rest)
	return strings.Contains(rest, "SYS$") || strings.Contains(rest, "/CONF") || syntax.HasHole(rest)
}

// values finds the labels, symbols and expressions in a command.
func (a *analyzer) values(at Origin, bound *cld.Command) {
	for i, param := range bound.Syntax.Params {
		// A substitution in the first parameter may bring the start of the next.
		placeIsKnown := i == 0 || !syntax.HasHole(bound.Param(0))
		switch value := bound.Params(i).First(); {
		case value.Text == "":
		case param.Kind == cld.Label:
			a.jump(at, value, param.Role == cld.CalledSubroutine)
		case param.Role == cld.AssignedSymbol:
			if syntax.HasBareHole(value.Text) {
				a.assigned.computed.add(value.Text)
			}
			a.useSymbol(at, value.Text, value.Span, Set)
		case param.Kind == cld.SymbolName:
			a.useSymbol(at, value.Text, value.Span, Read)
		case param.Kind == cld.Expressions && placeIsKnown:
			a.expressions(at, syntax.Text{Raw: value.Text, Start: value.Span.Start}, anyValues)
		}
	}
	at.Conditional = true // The label of a qualifier is for a failure.
	for i := range bound.Syntax.Qualifiers {
		if q := &bound.Syntax.Qualifiers[i]; q.Kind == cld.Label {
			a.jump(at, bound.Values(q.Name).First(), false)
		}
	}
}
