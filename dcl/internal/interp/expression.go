package interp

import (
	"strings"

	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

// Expression is a compiled expression.
type Expression func() (lexicals.Value, error)

// A compiledExpr is an expression in its general form, and as arithmetic if it may be only that.
type compiledExpr struct {
	general  Expression
	integer  *integerCode    // It may be nil.
	template syntax.Template // Set if it is just a string with holes.
}

// expression returns the two forms as one.
func (e compiledExpr) expression() Expression {
	if e.integer == nil || len(e.integer.steps) == 0 {
		return e.general
	}
	return e.integer.orElse(e.general)
}

// Expressions compiles a list of expressions with commas between them.
func (c *Compiler) Expressions(text string) ([]Expression, error) {
	items, stray, err := c.expressions(text)
	if err == nil && stray {
		err = status.SYMDEL
	}
	compiled := make([]Expression, len(items))
	for i, item := range items {
		compiled[i] = item.expression()
	}
	return compiled, err
}

// expression compiles text that must be a single expression.
func (c *Compiler) expression(text string) (Expression, error) {
	compiled, err := c.single(text)
	return compiled.expression(), err
}

func (c *Compiler) single(text string) (compiledExpr, error) {
	items, stray, err := c.expressions(text)
	switch {
	case err != nil:
		return compiledExpr{}, err
	case stray:
		return compiledExpr{}, status.SYMDEL
	case len(items) > 1:
		return compiledExpr{}, status.EXPSYN
	}
	return items[0], nil
}

func (c *Compiler) expressions(text string) (compiled []compiledExpr, stray bool, err error) {
	parsed, err := c.cli.parseExpressions(text)
	if err != nil {
		return nil, false, err
	}
	compiled = make([]compiledExpr, len(parsed.Items))
	for i, item := range parsed.Items {
		compiled[i], err = c.bothForms(item)
		if err != nil {
			return nil, false, err
		}
	}
	return compiled, parsed.Stray, nil
}

func (c *Compiler) bothForms(e *syntax.Expr) (compiled compiledExpr, err error) {
	if e.Op == syntax.String && c.holes && syntax.HasHole(e.Text) {
		compiled.template = syntax.CutAtHoles(e.Text)
	}
	compiled.integer = c.integerCode(e)
	if compiled.integer != nil {
		compiled.general, err = c.generalTree(e)
	} else {
		compiled.general, err = c.generalNode(e, c.node)
	}
	return compiled, err
}

// node compiles an operand.
func (c *Compiler) node(e *syntax.Expr) (Expression, error) {
	if len(e.Operands) == 0 {
		return c.generalTree(e)
	}
	compiled, err := c.bothForms(e)
	return compiled.expression(), err
}

func (c *Compiler) generalTree(e *syntax.Expr) (Expression, error) {
	return c.generalNode(e, c.generalTree)
}

// generalNode compiles a node for values of any type, and has operand compile those below it.
func (c *Compiler) generalNode(e *syntax.Expr, operand func(*syntax.Expr) (Expression, error)) (Expression, error) {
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
	left, err := operand(e.Operands[0])
	if err != nil {
		return nil, err
	}
	if len(e.Operands) == 1 {
		return unary(e.Op, left), nil
	}
	right, err := operand(e.Operands[1])
	return c.binary(e.Op, left, right), err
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
		return lexicals.Int(arithmetic(op, value.Int(), 0)), err
	}
}

// binary always evaluates both sides, since procedures rely on the side
// effects of lexical functions.
func (in *Interp) binary(op syntax.Op, left, right Expression) Expression {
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
			return lexicals.Int(compareStrings(op, a.String(), b.String())), nil
		case a.IsInt() || b.IsInt():
		case op == syntax.Add:
			return in.concatenate(a.String(), b.String())
		case op == syntax.Subtract:
			return lexicals.Str(strings.Replace(a.String(), b.String(), "", 1)), nil
		}
		return lexicals.Int(arithmetic(op, a.Int(), b.Int())), nil
	}
}

func compareStrings(op syntax.Op, a, b string) int32 {
	switch numeric := op - syntax.StringEqual + syntax.Equal; numeric {
	case syntax.Equal:
		return truth(a == b)
	case syntax.NotEqual:
		return truth(a != b)
	default:
		return arithmetic(numeric, int32(strings.Compare(a, b)), 0)
	}
}
