package cld

import (
	"iter"

	"dclsh/dcl/internal/syntax"
)

// Command is a command line that has been matched against its declaration. It
// is kept and run many times, so nothing may change it.
type Command struct {
	Syntax *Syntax
	// List holds the qualifiers, so that Has, Text and the rest ask about them.
	List
	// Keyword is the keyword after the verb as it was typed, in capitals.
	Keyword string
	// KeywordNegated is set for the likes of SET NOVERIFY.
	KeywordNegated bool
	// KeywordValues is what followed the keyword's equals sign.
	KeywordValues List
	// Late is set if the command took the value of a symbol after an
	// ampersand, and so must be matched afresh each time.
	Late bool
	// Line is all that followed the verb, as it was typed.
	Line string

	params []List
}

// Params returns the values of parameter n, counting from 0.
func (c *Command) Params(n int) List {
	if n >= len(c.params) {
		return nil
	}
	return c.params[n]
}

// Param returns the text of parameter n, or "" if it was left out.
func (c *Command) Param(n int) string { return c.Params(n).First().Text }

// WithRest returns a copy of a command whose last parameter takes the rest of
// the line, with another text there.
func (c *Command) WithRest(text string) *Command {
	changed, last := *c, len(c.params)-1
	changed.params = append(c.params[:last:last], List{{Text: text, Typed: text}})
	return &changed
}

// Value is one value of a parameter or qualifier. A qualifier is held as a
// Value too, since it has the same shape as a keyword.
type Value struct {
	// Text is the value as its [Kind] reads it. For a qualifier or a keyword it
	// is the declared name in full.
	Text string
	// Typed is the word as it was typed.
	Typed string
	// Span is its place in the line. That of a default has no meaning.
	Span syntax.Span
	// Number is the value of a [Number].
	Number int32
	// Negated is set if NO stood before a qualifier or a keyword.
	Negated bool
	// Joined is set if a plus sign, and not a comma, came before the value.
	Joined bool
	// Values are those of a qualifier or a keyword.
	Values List
	// Qualifiers are the positional ones that followed the value.
	Qualifiers List
}

// List is a list of values, keywords or qualifiers, in the order given. Its
// methods look up a keyword or qualifier by its full name. Where one is given
// twice the later counts.
type List []Value

func (l List) find(name string) *Value {
	for i := len(l) - 1; i >= 0; i-- {
		if l[i].Text == name {
			return &l[i]
		}
	}
	return nil
}

// Given reports whether name was given at all, negated or not.
func (l List) Given(name string) bool { return l.find(name) != nil }

// Has reports whether name was given and not negated.
func (l List) Has(name string) bool { return l.Flag(name, false) }

// Negated reports whether name was given with NO.
func (l List) Negated(name string) bool { return !l.Flag(name, true) }

// Flag reports whether name is on, and returns absent if it was not given.
func (l List) Flag(name string, absent bool) bool {
	if found := l.find(name); found != nil {
		return !found.Negated
	}
	return absent
}

// Values returns the values of name.
func (l List) Values(name string) List {
	if found := l.find(name); found != nil {
		return found.Values
	}
	return nil
}

// Text returns the first value of name, or "".
func (l List) Text(name string) string { return l.Values(name).First().Text }

// Int returns the number that name was given, or else absent.
func (l List) Int(name string, absent int) int {
	if values := l.Values(name); len(values) > 0 {
		return int(values[0].Number)
	}
	return absent
}

// Each yields every use of a qualifier that may be repeated, such as /KEY.
func (l List) Each(name string) iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for _, value := range l {
			if value.Text == name && !yield(value) {
				return
			}
		}
	}
}

// First returns the first value, or the zero Value.
func (l List) First() Value {
	if len(l) == 0 {
		return Value{}
	}
	return l[0]
}

// Texts returns the text of each value.
func (l List) Texts() []string {
	texts := make([]string, len(l))
	for i := range l {
		texts[i] = l[i].Text
	}
	return texts
}
