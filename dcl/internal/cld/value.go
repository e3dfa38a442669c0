package cld

import (
	"strings"

	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

// bindNamed binds a qualifier or a keyword, and its values.
func (b *binder) bindNamed(word, prefix string, declared Keyword, negated bool, given *syntax.Value) (Value, error) {
	bound := Value{Text: declared.Name, Typed: word, Negated: negated}
	var err error
	switch {
	case declared.Support == Refused && !negated:
		err = refusal(status.NOTSUPP, declared.Warns).With(prefix+declared.Name, clause(declared.Help))
	case declared.Support != Works:
	case negated && given != nil && declared.Kind != OneOf:
		err = status.NOVALU.At(word)
	case !negated || given != nil:
		bound.Values, err = b.bindValues(word, given, declared)
	}
	return bound, err
}

func refusal(condition status.Status, warns bool) status.Status {
	if warns {
		return condition.WithSeverity(status.SeverityWarning)
	}
	return condition
}

// clause turns the first sentence of a help text into the end of a message.
func clause(help string) string {
	help, _, _ = strings.Cut(strings.Join(strings.Fields(help), " "), ". ")
	if len(help) > 1 && !strings.HasPrefix(help, "OpenVMS") && help[1:2] == strings.ToLower(help[1:2]) {
		help = strings.ToLower(help[:1]) + help[1:]
	}
	return strings.TrimSuffix(help, ".")
}

// bindValues binds what was given for owner: nothing, one value, or a list.
func (b *binder) bindValues(owner string, given *syntax.Value, declared Keyword) (List, error) {
	switch {
	case given == nil && (declared.Kind == Flag || declared.Optional || declared.Default != ""):
		return b.bindDefault(declared)
	case given == nil:
		return nil, status.VALREQ.At(owner)
	case declared.Kind == Flag:
		return nil, status.NOVALU.At(owner + "=")
	case len(given.List) > 1 && !declared.List && declared.Kind != Any:
		return nil, status.ONEVAL.At(owner)
	}
	items := given.List
	if items == nil {
		items = []syntax.Value{*given}
	}
	values := make(List, len(items))
	for i := range items {
		value, err := b.bindValue(&items[i], declared)
		if err != nil {
			return nil, items[i].Span().Blame(err)
		}
		value.Span = items[i].Span()
		values[i] = value
	}
	return values, nil
}

func (b *binder) bindDefault(declared Keyword) (List, error) {
	if declared.Default == "" {
		return nil, nil
	}
	parsed, err := syntax.ScanWords(syntax.Text{Raw: "/X=" + declared.Default}).Parse(b.Shapes)
	if err != nil {
		return nil, err
	}
	return b.bindValues(declared.Name, parsed.Parts[0].Qualifier.Value, declared)
}

func (b *binder) bindValue(given *syntax.Value, declared Keyword) (Value, error) {
	word := b.substitute(given, declared.Kind)
	value := Value{Text: syntax.Unquote(word), Typed: word}
	switch {
	case declared.Kind == Any:
		return b.bindAny(value, given)
	case given.List != nil:
		return value, status.IVVALU.At("(")
	case declared.Kind == OneOf:
		return b.bindKeyword(word, given, declared.Keywords)
	case given.Assigned:
		return value, status.NOVALU.At(value.Text + "=")
	case declared.Kind == File && b.KeepCase:
		value.Text = word
	case declared.Kind == File:
		value.Text = syntax.UpcaseUnquoted(word)
	case declared.Kind == Number:
		return bindNumber(value)
	}
	return value, nil
}

func bindNumber(value Value) (Value, error) {
	number, ok := lexicals.ParseInt(value.Text)
	switch {
	case ok:
		value.Number = number
		return value, nil
	case strings.LastIndexByte(value.Typed, '+') > 0 && !strings.Contains(value.Typed, `"`):
		return value, status.NOCCAT.At(value.Text)
	}
	return value, status.NUMBER.At(value.Text)
}

func (b *binder) bindAny(value Value, given *syntax.Value) (_ Value, err error) {
	inner := given.Value
	if given.List != nil {
		inner = given
	}
	value.Values, err = b.bindValues(value.Text, inner, Keyword{Kind: Any, Optional: true})
	return value, err
}

func (b *binder) bindKeyword(word string, keyword *syntax.Value, keywords []Keyword) (Value, error) {
	given := keyword.Value
	if name, text, found := strings.Cut(word, ":"); found && given == nil && word[0] != '"' {
		word = name
		if text != "" {
			// The copy keeps the place of the word that the value is a part of.
			given = new(*keyword)
			given.Word, given.Assigned = text, false
		}
	}
	word = syntax.Upcase(syntax.Unquote(word))
	declared, negated, err := MatchKeyword(word, keywords)
	if err != nil {
		return Value{}, err
	}
	return b.bindNamed(word, "", *declared, negated, given)
}

// substitute replaces &NAME with the symbol's value, as one word that keeps
// its case. A file specification needs no quotes for that, unless it is a host path.
func (b *binder) substitute(given *syntax.Value, kind Kind) string {
	text, found := strings.CutPrefix(given.Word, "&")
	name := text[:syntax.NameLength(text)]
	if !found || b.Symbol == nil || !syntax.IsName(name) {
		return given.Word
	}
	b.Late = true
	value := b.Symbol(syntax.Text{Raw: syntax.Upcase(name), Start: given.Span().Start + 1})
	value += syntax.Unquote(text[len(name):])
	isBareHostPath := strings.Contains(value, "/") && !strings.HasPrefix(value, `"`)
	if kind == File && !isBareHostPath {
		return value
	}
	return syntax.Quote(value)
}
