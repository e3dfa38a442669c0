package interp

import (
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

// ResolveCall finds the function of a lexical call, and checks its arguments
// against the declaration.
func ResolveCall(call *syntax.Expr, functions lexicals.Table) (*lexicals.Function, error) {
	function, err := functions.Find(call.Text)
	if err != nil {
		return nil, err
	}
	for i, declared := range function.Args {
		switch {
		case i >= len(call.Operands) || call.Operands[i] == nil:
			if !declared.Optional {
				return nil, status.ARGREQ
			}
		case declared.Symbol && call.Operands[i].Op == syntax.Integer:
			return nil, status.IVSYMB.At(lexicals.Int(call.Operands[i].Number).String())
		case declared.Symbol && call.Operands[i].Op != syntax.Symbol && call.Operands[i].Op != syntax.Indirect:
			return nil, status.ARGREQ
		}
	}
	if len(call.Operands) > len(function.Args) {
		return nil, status.SYMDEL
	}
	return function, nil
}

func (c *Compiler) call(e *syntax.Expr) (Expression, error) {
	function, err := ResolveCall(e, c.cli.Functions())
	if err != nil {
		return nil, err
	}
	operands := make([]Expression, len(e.Operands))
	for i, operand := range e.Operands {
		switch {
		case operand == nil:
			operands[i] = constant(lexicals.Value{})
		case function.Args[i].Symbol:
			operands[i], err = c.symbolName(operand)
		default:
			operands[i], err = c.node(operand)
		}
		if err != nil {
			return nil, err
		}
	}
	// No lexical function runs DCL, so each call can keep one list of arguments.
	args := make([]lexicals.Value, len(function.Args))
	env, call := lexicals.Env(lexicalEnv{c.Interp}), function.Call
	return func() (result lexicals.Value, err error) {
		for i, operand := range operands {
			args[i], err = operand()
			if err != nil {
				break
			}
		}
		if err == nil {
			result, err = call(env, args)
		}
		for i := range operands {
			args[i] = lexicals.Value{}
		}
		return result, err
	}, nil
}

// symbolName compiles an argument that names a symbol, as that of F$TYPE does.
func (c *Compiler) symbolName(e *syntax.Expr) (Expression, error) {
	table := c.symbols
	switch {
	case e.Op == syntax.Indirect:
		return func() (lexicals.Value, error) { return lexicals.Str(table.Lookup(e.Text).String()), nil }, nil
	case !syntax.HasHole(e.Text):
		return constant(lexicals.Str(e.Text)), nil
	}
	name, err := c.computedName(e.Text, false)
	return func() (lexicals.Value, error) { return lexicals.Str(string(name.text)), nil }, err
}
