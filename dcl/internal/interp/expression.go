package interp

import (
	"cmp"
	"math"
	"strings"

	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

// Expression is a compiled expression.
type Expression func() (lexicals.Value, error)

// Expressions compiles a list of expressions with commas between them.
func (c *Compiler) Expressions(text string) ([]Expression, error) {
	compiled, stray, err := c.expressions(text)
	if err == nil && stray {
		err = status.SYMDEL
	}
	return compiled, err
}

// expression compiles text that must be a single expression.
func (c *Compiler) expression(text string) (Expression, error) {
	compiled, err := c.Expressions(text)
	switch {
	case err != nil:
		return nil, err
	case len(compiled) > 1:
		return nil, status.EXPSYN
	}
	return compiled[0], nil
}

func (c *Compiler) expressions(text string) (compiled []Expression, stray bool, err error) {
	parsed, err := c.cli.parseExpressions(text)
	if err != nil {
		return nil, false, err
	}
	compiled = make([]Expression, len(parsed.Items))
	for i, item := range parsed.Items {
		compiled[i], err = c.node(item)
		if err != nil {
			return nil, false, err
		}
	}
	return compiled, parsed.Stray, nil
}

func (c *Compiler) node(e *syntax.Expr) (Expression, error) {
	switch e.Op {
	case syntax.Integer:
		return constant(lexicals.Int(e.Number)), nil
	case syntax.String:
		return c.stringLiteral(e.Text)
	case syntax.Symbol:
		return c.symbol(e.Text)
	case syntax.Indirect:
		return c.indirect(e.Text), nil
	case syntax.Call:
		return c.call(e)
	}
	left, err := c.node(e.Operands[0])
	if err != nil {
		return nil, err
	}
	if len(e.Operands) == 1 {
		return unary(e.Op, left), nil
	}
	right, err := c.node(e.Operands[1])
	return binary(e.Op, left, right), err
}

func constant(value lexicals.Value) Expression {
	return func() (lexicals.Value, error) { return value, nil }
}

func (c *Compiler) symbol(name string) (Expression, error) {
	if syntax.HasHole(name) {
		return c.computedOperand(name)
	}
	table, slot := c.symbols, c.symbols.Slot(name)
	return func() (lexicals.Value, error) {
		if value := table.Get(slot); value.Present() {
			return value, nil
		}
		return lexicals.Value{}, status.UNDSYM.At(name)
	}, nil
}

func (c *Compiler) indirect(pointer string) Expression {
	table := c.symbols
	return func() (lexicals.Value, error) {
		name := table.Lookup(pointer).String()
		if number, ok := lexicals.ParseInt(name); ok {
			return lexicals.Int(number), nil
		}
		if value := table.Lookup(name); value.Present() {
			return value, nil
		}
		return lexicals.Value{}, status.UNDSYM.At(name)
	}
}

func unary(op syntax.Op, operand Expression) Expression {
	return func() (lexicals.Value, error) {
		value, err := operand()
		switch op {
		case syntax.Negate:
			return lexicals.Int(-value.Int()), err
		case syntax.Not:
			return lexicals.Int(^value.Int()), err
		}
		return lexicals.Int(value.Int()), err
	}
}

// binary always evaluates both sides, since procedures rely on the side
// effects of lexical functions.
func binary(op syntax.Op, left, right Expression) Expression {
	return func() (lexicals.Value, error) {
		a, err := left()
		if err != nil {
			return a, err
		}
		b, err := right()
		switch {
		case err != nil:
			return b, err
		case op >= syntax.StringEqual:
			return holds(op-syntax.StringEqual+syntax.Equal, strings.Compare(a.String(), b.String())), nil
		case op >= syntax.Equal:
			return holds(op, cmp.Compare(a.Int(), b.Int())), nil
		case a.IsInt() || b.IsInt():
		case op == syntax.Add:
			return concatenate(a.String(), b.String())
		case op == syntax.Subtract:
			return lexicals.Str(strings.Replace(a.String(), b.String(), "", 1)), nil
		}
		return lexicals.Int(arithmetic(op, a.Int(), b.Int())), nil
	}
}

func concatenate(a, b string) (lexicals.Value, error) {
	if len(a)+len(b) > lexicals.MaxString {
		return lexicals.Value{}, syntax.Overflow()
	}
	return lexicals.Str(a + b), nil
}

func arithmetic(op syntax.Op, a, b int32) int32 {
	switch op {
	case syntax.Add:
		return a + b
	case syntax.Subtract:
		return a - b
	case syntax.Multiply:
		return a * b
	case syntax.And:
		return a & b
	case syntax.Or:
		return a | b
	}
	// Division by zero gives the furthest value, and no message.
	switch {
	case b != 0:
		return a / b
	case a < 0:
		return math.MinInt32
	}
	return math.MaxInt32
}

// holds returns 1 if a comparison is true of two values in the given order.
func holds(op syntax.Op, order int) lexicals.Value {
	var truth bool
	switch op {
	case syntax.Equal:
		truth = order == 0
	case syntax.NotEqual:
		truth = order != 0
	case syntax.Less:
		truth = order < 0
	case syntax.LessOrEqual:
		truth = order <= 0
	case syntax.Greater:
		truth = order > 0
	default:
		truth = order >= 0
	}
	if truth {
		return lexicals.Int(1)
	}
	return lexicals.Int(0)
}
