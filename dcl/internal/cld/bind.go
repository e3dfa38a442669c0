package cld

import (
	"errors"
	"slices"

	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

// Options is what the reading of a command depends on, apart from its text.
type Options struct {
	// KeepCase leaves file specifications in the case that they were typed in.
	KeepCase bool
	// Symbol gives the value of a name that follows an ampersand. If it is
	// nil, an ampersand is ordinary text.
	Symbol func(name syntax.Text) string
	// Shapes, which may be nil, saves parsing the same shape of command again.
	Shapes *syntax.Shapes
}

// binder fills in a Command from the tree of its text.
type binder struct {
	Options
	*Command
	qualifiers []Qualifier
}

// Parse matches the text after a verb against the verb's declarations. An error
// that lies in one of the words is a [*syntax.Error].
func (v *Verb) Parse(text syntax.Text, options Options) (*Command, error) {
	var words syntax.Words
	if !v.TakesWholeLine() {
		words = syntax.ScanWords(text)
	}
	form, negated, err := v.form(words)
	if err != nil {
		return nil, err
	}
	if form.Absent {
		return nil, refusal(status.NOVERB, form.Yields).With(form.Name)
	}
	command := &Command{Syntax: form, KeywordNegated: negated, Line: text.Raw}
	b := binder{Options: options, Command: command, qualifiers: form.AllQualifiers()}
	words, rest := b.cutRest(words, text)
	arguments, err := words.Parse(options.Shapes)
	if err != nil {
		return nil, err
	}
	if err := b.bindParts(arguments.Parts); err != nil {
		return nil, err
	}
	if typed := syntax.SkipBlanks(rest.Raw); typed != "" {
		b.params = append(b.params, List{{Text: typed, Typed: typed, Span: rest.Span()}})
	}
	if err := b.complete(); err != nil {
		return nil, err
	}
	return b.Command, nil
}

// TakesWholeLine reports whether all the text after the verb is one parameter, as with IF.
func (v *Verb) TakesWholeLine() bool {
	form := v.Forms[0]
	onlyForm := len(v.Forms) == 1 && form.Name == v.Name
	return onlyForm && len(form.Qualifiers) == 0 && len(form.Params) == 1 && form.Params[0].Kind >= Rest
}

// AllQualifiers returns the declared qualifiers and the selecting ones.
func (s *Syntax) AllQualifiers() []Qualifier {
	all := s.Qualifiers
	_, _, selectors := s.Parts()
	for _, name := range selectors {
		if s.Qualifier(name) == nil {
			all = append(slices.Clip(all), Qualifier{Name: name, Positive: true})
		}
	}
	return all
}

// cutRest sets aside the text of a last parameter that takes the rest of the line.
func (b *binder) cutRest(words syntax.Words, text syntax.Text) (syntax.Words, syntax.Text) {
	last := len(b.Syntax.Params) - 1
	if last < 0 || b.Syntax.Params[last].Kind < Rest {
		return words, syntax.Text{}
	}
	if _, keyword, _ := b.Syntax.Parts(); keyword != "" {
		last++
	}
	if last == 0 && len(b.qualifiers) > 0 {
		if before, path, found := words.CutAtPath(b.isQualifier); found {
			return before, path
		}
	}
	switch {
	case len(b.qualifiers) > 0:
		return words.Cut(last)
	case last == 0:
		return syntax.Words{}, text
	}
	return words.CutAfter(last - 1)
}

func (b *binder) isQualifier(word string) bool {
	_, _, err := MatchQualifier(word, b.qualifiers)
	return !errors.Is(err, status.IVQUAL)
}

func (b *binder) bindParts(parts []syntax.Part) error {
	_, keyword, _ := b.Syntax.Parts()
	var separator syntax.Part
	for _, part := range parts {
		var err error
		switch {
		case part.Qualifier != nil:
			err = b.bindQualifier(part.Qualifier)
		case part.Value == nil && (separator.Separator != "" || len(b.params) == 0):
			err = status.PARMDEL.At(part.Separator)
		case part.Value == nil:
			separator = part
		case keyword != "":
			keyword, err = "", b.bindKeywordValue(part.Value)
		default:
			err = b.bindParameter(part.Value, separator)
			separator = syntax.Part{}
		}
		if err != nil {
			return part.Span().Blame(err)
		}
	}
	if separator.Separator != "" {
		return missing(&b.Syntax.Params[len(b.params)-1])
	}
	return nil
}

func (b *binder) bindKeywordValue(keyword *syntax.Value) (err error) {
	declared := Keyword{}
	if b.Syntax.Value != nil {
		declared = b.Syntax.Value.asKeyword()
	}
	b.Keyword = syntax.Unquote(keyword.Word)
	b.KeywordValues, err = b.bindValues(b.Keyword, keyword.Value, declared)
	return err
}

func (b *binder) bindQualifier(given *syntax.Qualifier) error {
	word := syntax.QualifierName(given.Name)
	if len(b.qualifiers) == 0 && word != "" {
		return status.NOQUAL.At(word)
	}
	declared, negated, err := MatchQualifier(word, b.qualifiers)
	if err != nil {
		return err
	}
	if given.Assigned && given.Value == nil && !declared.Optional {
		return status.VALREQ.At(word)
	}
	bound, err := b.bindNamed(word, "/", declared.asKeyword(), negated, given.Value)
	if err != nil {
		return err
	}
	bound.Span = given.Span()
	if declared.Positional && len(b.params) > 0 {
		values := b.params[len(b.params)-1]
		values[len(values)-1].Qualifiers = append(values[len(values)-1].Qualifiers, bound)
		return nil
	}
	b.List = append(b.List, bound)
	return nil
}

func (b *binder) bindParameter(given *syntax.Value, before syntax.Part) error {
	word, separator := syntax.UpcaseUnquoted(given.Word), before.Separator
	if separator == "" {
		if len(b.params) == len(b.Syntax.Params) {
			return status.MAXPARM.At(firstWord(word))
		}
		b.params = append(b.params, nil)
	}
	last := len(b.params) - 1
	declared := b.Syntax.Params[last].asKeyword()
	switch {
	case separator != "" && !declared.List:
		condition := status.NOLIST
		if separator == "+" {
			condition = status.NOCCAT
		}
		list := syntax.UpcaseUnquoted(b.params[last].First().Typed) + separator + firstWord(word)
		return before.Span().Blame(condition.At(list))
	case given.List != nil && declared.Kind != Any && declared.Kind != OneOf:
		return status.PARMDEL.At("(")
	case given.Assigned && declared.Kind != Any && declared.Kind != OneOf:
		return given.SignSpan().Blame(status.PARMDEL.At("="))
	}
	values, err := b.bindValues(word, given, declared)
	if err != nil {
		return err
	}
	values[0].Joined = separator == "+"
	b.params[last] = append(b.params[last], values...)
	return nil
}

// firstWord cuts a parameter where DCL's own scanner would end its first token.
func firstWord(word string) string {
	if length := syntax.NameLength(word); length > 0 {
		return word[:length]
	}
	return word
}

// complete supplies defaults, and checks what only the whole command can show.
func (b *binder) complete() error {
	for i := len(b.params); i < len(b.Syntax.Params); i++ {
		param := &b.Syntax.Params[i]
		if !param.Optional && param.Default == "" {
			return missing(param)
		}
		values, err := b.bindDefault(param.asKeyword())
		if err != nil {
			return err
		}
		b.params = append(b.params, values)
	}
	for _, set := range b.Syntax.Conflicts {
		given := slices.DeleteFunc(slices.Clone(set), func(name string) bool { return !b.Has(name) })
		if len(given) > 1 {
			return b.find(given[0]).Span.Blame(status.CONFLICT.At(given[0]))
		}
	}
	return nil
}
