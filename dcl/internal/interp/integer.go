package interp

import (
	"math"

	"dclsh/dcl/internal/symbols"
	"dclsh/dcl/internal/syntax"
	"dclsh/lexicals"
)

// Most expressions in a loop hold only numbers, symbols and arithmetic. Such a
// one is compiled a second time, into steps on plain integers. Those have no side
// effect, so if a symbol turns out to be a string, or undefined, the general form
// is run in their place and nothing shows.

// maxCells bounds the values of an integerCode, and so the work of compiling one.
const maxCells = 16

// An integerCode computes an expression if all its symbols are integers.
type integerCode struct {
	table *symbols.Table
	loads []integerLoad
	steps []integerStep
	// cells holds the constants, and the results of the loads and steps.
	cells  [maxCells]int32
	used   uint8
	result cell
}

// A cell is an index of integerCode.cells.
type cell uint8

type integerLoad struct {
	from *symbols.Slot
	to   cell
}

type integerStep struct {
	op              syntax.Op
	left, right, to cell
}

// integerCode returns nil if the expression has more in it than arithmetic.
func (c *Compiler) integerCode(e *syntax.Expr) *integerCode {
	if c.cli.Uncached || !fitsCells(e, new(int)) {
		return nil
	}
	code := &integerCode{table: c.symbols}
	code.result = code.add(e)
	return code
}

// fitsCells reports whether an expression is arithmetic, and has few enough nodes.
func fitsCells(e *syntax.Expr, count *int) bool {
	*count++
	switch {
	case *count > maxCells, e.Op >= syntax.StringEqual:
		return false
	case e.Op == syntax.String, e.Op == syntax.Indirect, e.Op == syntax.Call:
		return false
	case e.Op == syntax.Symbol:
		return !syntax.HasHole(e.Text)
	}
	for _, operand := range e.Operands {
		if !fitsCells(operand, count) {
			return false
		}
	}
	return true
}

func (code *integerCode) newCell() cell {
	code.used++
	return cell(code.used - 1)
}

// add compiles a node, and returns the cell that gets its value.
func (code *integerCode) add(e *syntax.Expr) cell {
	switch e.Op {
	case syntax.Integer:
		to := code.newCell()
		code.cells[to] = e.Number
		return to
	case syntax.Symbol:
		return code.addLoad(code.table.Slot(e.Text))
	}
	step := integerStep{op: e.Op, left: code.add(e.Operands[0])}
	if len(e.Operands) > 1 {
		step.right = code.add(e.Operands[1])
	}
	step.to = code.newCell()
	code.steps = append(code.steps, step)
	return step.to
}

func (code *integerCode) addLoad(slot *symbols.Slot) cell {
	for _, load := range code.loads {
		if load.from == slot {
			return load.to
		}
	}
	to := code.newCell()
	code.loads = append(code.loads, integerLoad{slot, to})
	return to
}

// run returns the value, unless a symbol is not an integer.
func (code *integerCode) run() (value int32, ok bool) {
	// Taking each index modulo the size spares the check of its bounds.
	cells := &code.cells
	for _, load := range code.loads {
		value, ok := code.table.LocalInteger(load.from)
		if !ok {
			other := code.table.Get(load.from)
			if !other.IsInt() {
				return 0, false
			}
			value = other.Int()
		}
		cells[load.to%maxCells] = value
	}
	for _, step := range code.steps {
		a, b := cells[step.left%maxCells], cells[step.right%maxCells]
		// The commonest operators are spared a call.
		switch step.op {
		case syntax.Add:
			a += b
		case syntax.Subtract:
			a -= b
		case syntax.Multiply:
			a *= b
		case syntax.Less:
			a = truth(a < b)
		default:
			a = arithmetic(step.op, a, b)
		}
		cells[step.to%maxCells] = a
	}
	return cells[code.result%maxCells], true
}

// orElse returns an expression that runs the code, or failing that its general form.
func (code *integerCode) orElse(general Expression) Expression {
	return func() (lexicals.Value, error) {
		if value, ok := code.run(); ok {
			return lexicals.Int(value), nil
		}
		return general()
	}
}

// arithmetic applies an operator on integers. One that takes a single operand ignores b.
func arithmetic(op syntax.Op, a, b int32) int32 {
	switch op {
	case syntax.Add:
		return a + b
	case syntax.Subtract:
		return a - b
	case syntax.Multiply:
		return a * b
	case syntax.Divide:
		return divide(a, b)
	case syntax.And:
		return a & b
	case syntax.Or:
		return a | b
	case syntax.Negate:
		return -a
	case syntax.Not:
		return ^a
	case syntax.Equal:
		return truth(a == b)
	case syntax.NotEqual:
		return truth(a != b)
	case syntax.Less:
		return truth(a < b)
	case syntax.LessOrEqual:
		return truth(a <= b)
	case syntax.Greater:
		return truth(a > b)
	case syntax.GreaterOrEqual:
		return truth(a >= b)
	}
	return a // A plus sign.
}

// divide gives the furthest value for a division by zero, and no message.
func divide(a, b int32) int32 {
	switch {
	case b != 0:
		return a / b
	case a < 0:
		return math.MinInt32
	}
	return math.MaxInt32
}

func truth(holds bool) int32 {
	if holds {
		return 1
	}
	return 0
}
