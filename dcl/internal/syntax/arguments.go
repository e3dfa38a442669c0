package syntax

import (
	"errors"
	"slices"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"dclsh/executive/status"
)

// Arguments is what follows a verb.
type Arguments struct {
	Parts []Part `parser:"@@*"`
}

// Part is a qualifier, a value, or the comma or plus sign between two values.
type Part struct {
	Qualifier *Qualifier `parser:"  @@"`
	Separator string     `parser:"| @(Comma | Plus)"`
	Value     *Value     `parser:"| @@"`

	span Span
}

// Qualifier is a name after a slash, and its value.
type Qualifier struct {
	Name     string `parser:"@Qualifier"`
	Assigned bool   `parser:"( @Assign"`
	Value    *Value `parser:"  @@? )?"`

	span Span
}

// Value is a list in parentheses, or a word that may have a value of its own.
// Words are as they were typed.
type Value struct {
	List     []Value `parser:"  Open @@ (Comma @@)* Close"`
	Word     string  `parser:"| @Word"`
	Assigned bool    `parser:"  ( @Assign"`
	Value    *Value  `parser:"    @@? )?"`

	span, sign Span
}

// Span returns the place of the part.
func (p *Part) Span() Span { return p.span }

// Span returns the place of the qualifier, from its slash to the end of its value.
func (q *Qualifier) Span() Span { return q.span }

// Span returns the place of the value, with any value of its own.
func (v *Value) Span() Span { return v.span }

// SignSpan returns the place of the equals sign or colon, if the value is Assigned.
func (v *Value) SignSpan() Span { return v.sign }

var parseArguments = grammar[Arguments]()

// Parse builds the tree of the words.
func (w Words) Parse(shapes *Shapes) (*Arguments, error) {
	if w.overflow > 0 {
		return nil, spanOf(&w.tokens[w.overflow]).Blame(status.COMPLX)
	}
	if plain, ok := w.plain(); ok {
		return plain, nil
	}
	shape, err := shapes.command(w.tokens)
	if err != nil {
		return nil, w.explain(err)
	}
	return shape.filled(w.tokens), nil
}

// plain builds the tree of a command that is nothing but words. Those are the
// ones that loops build anew on each pass, as in GOTO STEP_'N'.
func (w Words) plain() (*Arguments, bool) {
	if slices.ContainsFunc(w.tokens, func(token lexer.Token) bool { return token.Type != wordToken }) {
		return nil, false
	}
	parts := make([]Part, len(w.tokens))
	for i := range w.tokens {
		span := spanOf(&w.tokens[i])
		parts[i] = Part{Value: &Value{Word: w.tokens[i].Value, span: span}, span: span}
	}
	return &Arguments{Parts: parts}, true
}

// explain turns an error of participle into one of DCL.
func (w Words) explain(err error) error {
	unexpected, ok := errors.AsType[*participle.UnexpectedTokenError](err)
	if !ok || unexpected.Unexpected.EOF() {
		return w.openList(w.text.Span().End).Blame(status.NOPAREN)
	}
	token := &unexpected.Unexpected
	if token.Type == wordToken || token.Type == qualifierToken {
		return w.openList(spanOf(token).End).Blame(status.NOPAREN.At(UpcaseUnquoted(token.Value)))
	}
	return spanOf(token).Blame(status.PARMDEL.At(token.Value))
}

// openList returns the span from the innermost parenthesis that is open at end, up to there.
func (w Words) openList(end Pos) Span {
	closed := 0
	for _, token := range slices.Backward(w.tokens) {
		switch start := Pos(token.Pos.Offset); {
		case start >= end:
		case token.Type == closeToken:
			closed++
		case token.Type == openToken && closed == 0:
			return Span{start, end}
		case token.Type == openToken:
			closed--
		}
	}
	return w.text.Span()
}

// filled returns a copy of a tree with the words and positions of the tokens, which have its shape.
func (a *Arguments) filled(tokens tokenList) *Arguments {
	parts := make([]Part, len(a.Parts))
	for i, shape := range a.Parts {
		switch {
		case shape.Qualifier != nil:
			name := tokens.take(qualifierToken)
			q := &Qualifier{Name: name.Value, Assigned: shape.Qualifier.Assigned, span: spanOf(name)}
			if q.Assigned {
				q.Value, q.span.End = shape.Qualifier.Value.assigned(&tokens)
			}
			parts[i] = Part{Qualifier: q, span: q.span}
		case shape.Value != nil:
			value := shape.Value.filled(&tokens)
			parts[i] = Part{Value: &value, span: value.span}
		default:
			separator := tokens.take(commaToken, plusToken)
			parts[i] = Part{Separator: separator.Value, span: spanOf(separator)}
		}
	}
	return &Arguments{Parts: parts}
}

func (v *Value) filled(tokens *tokenList) Value {
	if v.List == nil {
		word := tokens.take(wordToken)
		value := Value{Word: word.Value, Assigned: v.Assigned, span: spanOf(word)}
		if v.Assigned {
			value.sign = spanOf(&(*tokens)[0])
			value.Value, value.span.End = v.Value.assigned(tokens)
		}
		return value
	}
	open := tokens.take(openToken)
	list := make([]Value, len(v.List))
	for i := range list {
		list[i] = v.List[i].filled(tokens)
	}
	return Value{List: list, span: Span{spanOf(open).Start, spanOf(tokens.take(closeToken)).End}}
}

// assigned fills the value after an equals sign, which may be nil, and returns where the two end.
func (v *Value) assigned(tokens *tokenList) (*Value, Pos) {
	sign := tokens.take(assignToken)
	if v == nil {
		return nil, spanOf(sign).End
	}
	value := v.filled(tokens)
	return &value, value.span.End
}
