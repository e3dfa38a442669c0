package interp

import (
	"strings"

	"dclsh/dcl/internal/symbols"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

func (c *Compiler) assignment(a *syntax.AssignStmt) (Op, error) {
	if a.Err != nil {
		return nil, a.Err
	}
	kind, table := symbols.Local, c.symbols
	if a.Global {
		kind = symbols.Global
	}
	if a.Shortest > 0 && syntax.HasHole(a.Name) {
		return nil, errShape
	}
	target, err := c.Target(a.Name)
	if err != nil {
		return nil, err
	}
	right, outcome, err := c.assignedValue(a)
	if err != nil {
		return nil, err
	}
	isPlain := !a.Overlay && a.Shortest == 0 && !syntax.HasHole(a.Name) && outcome == nil
	switch {
	case isPlain && right.integer != nil:
		return right.integer.assigning(target(), kind, assigning(table, target(), kind, right.general)), nil
	case isPlain:
		return assigning(table, target(), kind, right.general), nil
	}
	value := right.expression()
	if a.Overlay {
		value, err = c.overlay(a, value, func() lexicals.Value { return overlaid(table, target(), kind) })
	}
	return func() error {
		result, err := value()
		switch {
		case err != nil:
		case a.Shortest > 0:
			err = table.Define(target(), kind, result, a.Shortest)
		default:
			err = table.Set(target(), kind, result)
		}
		if err != nil {
			return err
		}
		table.Status = status.CLINormal
		return outcome
	}, err
}

// assigning is the op of NAME = expression.
func assigning(table *symbols.Table, slot *symbols.Slot, kind symbols.Kind, value Expression) Op {
	return func() error {
		result, err := value()
		if err == nil {
			err = table.Set(slot, kind, result)
		}
		if err == nil {
			table.Status = status.CLINormal
		}
		return err
	}
}

// assigning is the op of NAME = arithmetic. It leaves to the general one all but
// the change of one integer into another.
func (code *integerCode) assigning(slot *symbols.Slot, kind symbols.Kind, general Op) Op {
	table := code.table
	return func() error {
		if value, ok := code.run(); ok && table.ChangeInteger(slot, kind, value) {
			table.Status = status.CLINormal
			return nil
		}
		return general()
	}
}

// Target compiles the name, in capitals, of a symbol that is to be assigned.
func (c *Compiler) Target(name string) (func() *symbols.Slot, error) {
	table := c.symbols
	if !syntax.HasHole(name) {
		slot := table.Slot(name)
		return func() *symbols.Slot { return slot }, nil
	}
	computed, err := c.computedName(name, false)
	return func() *symbols.Slot { return table.SlotOf(computed.text) }, err
}

// assignedValue compiles the right side. Outcome is an error that DCL reports
// only after it has assigned the value.
func (c *Compiler) assignedValue(a *syntax.AssignStmt) (value compiledExpr, outcome, err error) {
	if a.Literal {
		value.general, err = c.literal(a.Value.Raw)
		return value, nil, err
	}
	values, stray, err := c.expressions(a.Value.Raw)
	if err != nil {
		return value, nil, err
	}
	if stray || len(values) > 1 {
		outcome = status.SYMDEL
	}
	return values[0], outcome, nil
}

// literal compiles the right side of :=.
func (c *Compiler) literal(text string) (Expression, error) {
	if !c.holes || !syntax.HasHole(text) {
		return constant(lexicals.Str(syntax.Literal(text))), nil
	}
	if strings.HasPrefix(text, string(syntax.BareHole)) {
		return nil, errShape
	}
	in, template := c.Interp, syntax.CutAtHoles(text)
	return func() (lexicals.Value, error) { return lexicals.Str(syntax.Literal(in.fillString(template))), nil }, nil
}

// overlaid returns the value that an overlay starts from.
func overlaid(table *symbols.Table, slot *symbols.Slot, kind symbols.Kind) lexicals.Value {
	if own := table.Own(slot, kind); own.Present() {
		return own
	}
	return table.Get(slot)
}

// overlay compiles NAME[offset,size] := text and NAME[bit,size] = number.
func (c *Compiler) overlay(a *syntax.AssignStmt, value Expression, base func() lexicals.Value) (Expression, error) {
	field, err := c.Expressions(a.Field.Raw)
	if err == nil && len(field) != 2 {
		err = status.EXPSYN
	}
	return func() (lexicals.Value, error) {
		var operands [3]lexicals.Value
		for i, operand := range [...]Expression{field[0], field[1], value} {
			var err error
			operands[i], err = operand()
			if err != nil {
				return lexicals.Value{}, err
			}
		}
		offset, size := int(operands[0].Int()), int(operands[1].Int())
		if a.Literal {
			return overlayText(base().String(), offset, size, operands[2].String())
		}
		return overlayBits(base(), offset, size, uint32(operands[2].Int()))
	}, err
}

func overlayText(base string, offset, size int, text string) (lexicals.Value, error) {
	if offset < 0 || size < 0 || offset+size > lexicals.MaxString {
		return lexicals.Value{}, status.INVRANGE
	}
	fit := func(s string, width int) string {
		return s[:min(width, len(s))] + strings.Repeat(" ", max(width-len(s), 0))
	}
	return lexicals.Str(fit(base, offset) + fit(text, size) + base[min(offset+size, len(base)):]), nil
}

// overlayBits leaves an integer an integer, if the field lies within its 32 bits.
func overlayBits(value lexicals.Value, offset, size int, bits uint32) (lexicals.Value, error) {
	length := (offset + size + 7) / 8
	if offset < 0 || size < 0 || size > 32 || length > lexicals.MaxString {
		return lexicals.Value{}, status.INVRANGE
	}
	if value.IsInt() && offset+size <= 32 {
		mask := uint32((uint64(1)<<size - 1) << offset)
		return lexicals.Int(int32(uint32(value.Int())&^mask | bits<<offset&mask)), nil
	}
	base := value.String()
	result := make([]byte, max(length, len(base)))
	copy(result, base)
	for i := range size {
		at, shift := (offset+i)/8, (offset+i)%8
		result[at] = result[at]&^(1<<shift) | byte(bits>>i&1)<<shift
	}
	return lexicals.Str(string(result)), nil
}
