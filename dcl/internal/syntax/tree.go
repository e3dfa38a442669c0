package syntax

import (
	"iter"
	"strings"

	"dclsh/executive/status"
)

// Expr is a node of an expression. Trees are shared, so nothing may change one.
type Expr struct {
	Op Op
	// Number is the value of an Integer.
	Number int32
	// Text is the value of a String, or the name of a symbol or function in capitals.
	Text string
	// Operands are those of an operator, or the arguments of a Call, in which
	// nil stands for one that was left out.
	Operands []*Expr

	span Span
}

// Span returns the place of the expression, without any parentheses around it.
func (e *Expr) Span() Span { return e.span }

// NameSpan returns the place of the name of a Symbol, an Indirect or a Call.
func (e *Expr) NameSpan() Span {
	if e.Op == Indirect {
		return Span{e.span.Start + 1, e.span.End}
	}
	return Span{e.span.Start, e.span.Start + Pos(len(e.Text))}
}

// Nodes yields each node before its operands, and those from right to left. It
// keeps its own stack, since a long sum is a deep tree.
func (e *Expr) Nodes() iter.Seq[*Expr] {
	return func(yield func(*Expr) bool) {
		pending := append(make([]*Expr, 0, 16), e)
		for len(pending) > 0 {
			node := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			if node == nil {
				continue
			}
			if !yield(node) {
				return
			}
			pending = append(pending, node.Operands...)
		}
	}
}

// Op is the kind of an [Expr].
type Op uint8

// The kinds of node.
const (
	Integer Op = iota + 1
	String
	Symbol
	// Indirect is &NAME: the symbol whose name is the value of NAME.
	Indirect
	Call

	Negate
	Affirm
	Not

	Multiply
	Divide
	Add
	Subtract
	And
	Or

	Equal
	NotEqual
	Less
	LessOrEqual
	Greater
	GreaterOrEqual

	StringEqual
	StringNotEqual
	StringLess
	StringLessOrEqual
	StringGreater
	StringGreaterOrEqual
)

// operatorNamed returns the operator that a token spells, or 0.
func operatorNamed(token string) Op {
	name := Upcase(strings.Trim(token, "."))
	if len(token) == 1 && name != "" {
		return [...]Op{Multiply, Divide, Add, Subtract}[strings.Index("*/+-", name)]
	}
	switch name {
	case "NOT":
		return Not
	case "AND":
		return And
	case "OR":
		return Or
	}
	for i, comparison := range [...]string{"EQ", "NE", "LT", "LE", "GT", "GE"} {
		switch suffix, found := strings.CutPrefix(name, comparison); {
		case found && suffix == "":
			return Equal + Op(i)
		case found && suffix == "S":
			return StringEqual + Op(i)
		}
	}
	return 0
}

// precedence is higher for an operator that binds tighter.
func (op Op) precedence() int {
	switch op {
	case Or:
		return 1
	case And:
		return 2
	case Not:
		return 3
	case Add, Subtract:
		return 5
	case Multiply, Divide:
		return 6
	case Negate, Affirm:
		return 7
	}
	return 4
}

// operand is an expression, and its span with the parentheses around it.
type operand struct {
	expr  *Expr
	outer Span
}

func newOperand(e *Expr) operand { return operand{e, e.span} }

// precedenceParser applies precedence to a flat sequence.
type precedenceParser struct {
	// tokens holds those that have not been read.
	tokens  *tokenList
	current *term
	// prefixes counts the operators before the current term that are still to be read.
	prefixes int
	rest     []operation
}

func (s *sequence) tree(tokens *tokenList) (operand, error) {
	p := precedenceParser{tokens: tokens, current: &s.First, prefixes: len(s.First.Prefixes), rest: s.Rest}
	return p.binary(0)
}

// binary reads an operand, and the operators after it whose precedence is above lowest.
func (p *precedenceParser) binary(lowest int) (operand, error) {
	left, err := p.unary(lowest)
	for err == nil && len(p.rest) > 0 {
		after := *p.tokens
		op := operatorNamed(after.take(operatorToken).Value)
		if op == Not {
			return operand{}, status.EXPSYN
		}
		if op.precedence() <= lowest {
			break
		}
		*p.tokens = after
		p.current, p.rest = &p.rest[0].Term, p.rest[1:]
		p.prefixes = len(p.current.Prefixes)
		var right operand
		right, err = p.binary(op.precedence())
		span := Span{left.outer.Start, right.outer.End}
		left = newOperand(&Expr{Op: op, Operands: []*Expr{left.expr, right.expr}, span: span})
	}
	return left, err
}

func (p *precedenceParser) unary(lowest int) (operand, error) {
	if p.prefixes == 0 {
		return p.current.tree(p.tokens)
	}
	prefix := p.tokens.take(operatorToken)
	op := operatorNamed(prefix.Value)
	switch op {
	case Subtract:
		op = Negate
	case Add:
		op = Affirm
	case Not:
	default:
		return operand{}, status.EXPSYN
	}
	p.prefixes--
	inner, err := p.binary(max(lowest, op.precedence()))
	span := Span{spanOf(prefix).Start, inner.outer.End}
	return newOperand(&Expr{Op: op, Operands: []*Expr{inner.expr}, span: span}), err
}

func (t *term) tree(tokens *tokenList) (operand, error) {
	switch {
	case t.Group != nil:
		return t.group(tokens)
	case t.Function:
		return t.call(tokens)
	}
	token := tokens.take(nameToken, numberToken, stringToken)
	leaf := &Expr{span: spanOf(token)}
	switch text := token.Value; {
	case token.Type == stringToken:
		leaf.Op, leaf.Text = String, Unquote(text)
	case token.Type == numberToken:
		leaf.Op = Integer
		leaf.Number, _ = numberValue(text)
	case len(text) > MaxName:
		return operand{}, leaf.span.Blame(status.SYMLNG)
	case text[0] == '&':
		leaf.Op, leaf.Text = Indirect, Upcase(text[1:])
	default:
		leaf.Op, leaf.Text = Symbol, Upcase(text)
	}
	return newOperand(leaf), nil
}

func (t *term) group(tokens *tokenList) (operand, error) {
	open := tokens.take(openToken)
	inner, err := t.Group.tree(tokens)
	if err != nil {
		return operand{}, err
	}
	inner.outer = Span{spanOf(open).Start, spanOf(tokens.take(closeToken)).End}
	return inner, nil
}

func (t *term) call(tokens *tokenList) (operand, error) {
	function := tokens.take(functionToken)
	call := &Expr{Op: Call, Text: Upcase(function.Value[:leading(function.Value, isWordChar)])}
	if len(t.Arguments) > 0 {
		call.Operands = []*Expr{nil}
	}
	for _, argument := range t.Arguments {
		last := len(call.Operands) - 1
		if argument.Comma {
			call.Operands = append(call.Operands, nil)
			continue
		}
		if call.Operands[last] != nil {
			return operand{}, status.EXPSYN
		}
		value, err := argument.Value.tree(tokens)
		if err != nil {
			return operand{}, err
		}
		call.Operands[last] = value.expr
	}
	call.span = Span{spanOf(function).Start, spanOf(tokens.take(closeToken)).End}
	return newOperand(call), nil
}
