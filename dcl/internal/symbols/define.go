package symbols

import (
	"slices"

	"dclsh/executive/status"
	"dclsh/lexicals"
)

// Kind tells the two kinds of symbol apart.
type Kind uint8

// The kinds of symbol. A Local one belongs to the current level.
const (
	Local Kind = iota
	Global
)

// own returns the slot's definition of a kind, or nil.
func (t *Table) own(slot *Slot, kind Kind) *binding {
	switch {
	case kind == Local && slot.local.level == t.level:
		return &slot.local
	case kind == Global && slot.global.value.Present():
		return &slot.global
	}
	return nil
}

// Set defines a symbol, or changes its value.
func (t *Table) Set(slot *Slot, kind Kind, value lexicals.Value) error {
	target := t.changeable(slot, kind)
	if target == nil || slot.longer != nil {
		return t.Define(slot, kind, value, 0)
	}
	if growth := value.Size() - target.value.Size(); growth != 0 {
		if err := t.memory.adjust(growth); err != nil {
			return err
		}
	}
	target.value = value
	return nil
}

// changeable returns the slot's definition of a kind, if all that an assignment does is change its value.
func (t *Table) changeable(slot *Slot, kind Kind) *binding {
	target := &slot.local
	if kind == Global {
		target = &slot.global
		if t.scope[General].noGlobals || !target.value.Present() {
			return nil
		}
	} else if target.level != t.level {
		return nil
	}
	if target.shortest != 0 {
		return nil
	}
	return target
}

// ChangeInteger is a shortcut for Set, and reports false unless the symbol is an integer already.
func (t *Table) ChangeInteger(slot *Slot, kind Kind, value int32) bool {
	target := t.changeable(slot, kind)
	if target == nil || !target.value.IsInt() {
		return false
	}
	target.value = lexicals.Int(value)
	return true
}

// Define is [Table.Set] for a name that may be abbreviated to shortest letters.
func (t *Table) Define(slot *Slot, kind Kind, value lexicals.Value, shortest int) error {
	if slot.listed == swept {
		slot = t.Slot(slot.name)
	}
	switch {
	case kind == Global && isPermanent(slot.name):
		return nil
	case kind == Global && t.scope[General].noGlobals:
		return status.GBLNDF
	case shortest > 0 || slot.longer != nil:
		if err := t.claim(slot, kind, shortest); err != nil {
			return err
		}
	}
	target, growth := t.own(slot, kind), slot.cost(value)+slot.abbreviationsCost(shortest)
	if target != nil {
		growth -= slot.cost(target.value) + slot.abbreviationsCost(int(target.shortest))
	}
	if err := t.memory.adjust(growth); err != nil {
		return err
	}
	if target == nil {
		target = t.bind(slot, kind)
	}
	target.value, target.shortest = value, uint8(shortest)
	return nil
}

// claim makes room for a name and its abbreviations. A symbol that is spelled
// as one of them gives way, and any other overlap is an error.
func (t *Table) claim(slot *Slot, kind Kind, shortest int) error {
	if shortest == 0 {
		shortest = len(slot.name)
	}
	for length := shortest; length <= len(slot.name); length++ {
		short := t.Slot(slot.name[:length])
		for _, other := range short.longer {
			replaced := len(other.name) <= len(slot.name) && other.name == slot.name[:len(other.name)]
			if rival := t.own(other, kind); rival != nil && rival.abbreviatedBy(short) && !replaced {
				return status.ABSYMD
			}
		}
	}
	for length := shortest; length < len(slot.name); length++ {
		short := t.Slot(slot.name[:length])
		if old := t.own(short, kind); old != nil {
			t.unbind(short, old)
		}
		if !slices.Contains(short.longer, slot) {
			short.longer = append(short.longer, slot)
		}
	}
	return nil
}

func (t *Table) bind(slot *Slot, kind Kind) *binding {
	t.defined++
	t.emptySlots -= 2
	if kind == Global {
		return &slot.global
	}
	var outer *binding
	if slot.local.level > 0 {
		// A subroutine hides the same names at each call, so the saved copies are used again.
		outer = t.spare
		if outer == nil {
			outer = &binding{}
		} else {
			t.spares--
		}
		t.spare, *outer = outer.outer, slot.local
	}
	slot.local = binding{outer: outer, level: t.level}
	if bit := uint64(1) << t.level; slot.listed&bit == 0 {
		slot.listed |= bit
		t.levels[t.level-1].made = append(t.levels[t.level-1].made, slot)
	}
	return &slot.local
}

func (t *Table) unbind(slot *Slot, target *binding) {
	t.defined--
	t.emptySlots += 2
	t.memory.release(slot.cost(target.value) + slot.abbreviationsCost(int(target.shortest)))
	outer := target.outer
	target.uncover()
	// Spare copies are not charged, so there are few. A level keeps its parameters' copies.
	if outer != nil && t.spares < maxSpares && !slices.Contains(t.parameters[:], slot) {
		outer.outer, t.spare = t.spare, outer
		t.spares++
	}
}

// uncover replaces a definition with the one that it hides, if any.
func (b *binding) uncover() {
	if outer := b.outer; outer != nil {
		*b = *outer
		*outer = binding{}
	} else {
		*b = binding{}
	}
}

const maxSpares = 1 << 10

// Own returns the value of a local of the current level, or of a global.
func (t *Table) Own(slot *Slot, kind Kind) lexicals.Value {
	if target := t.own(slot, kind); target != nil {
		return target.value
	}
	return lexicals.Value{}
}

// Delete deletes a symbol, which the name may abbreviate.
func (t *Table) Delete(name string, kind Kind) error {
	if kind == Global && isPermanent(name) {
		return status.PERMSYM
	}
	symbol, found := t.Describe(name, kind)
	if !found {
		return status.UNDSYM
	}
	slot := t.Slot(symbol.Name)
	t.unbind(slot, t.own(slot, kind))
	return nil
}

// Update changes the symbol that a name leads to, wherever that is, or else
// makes a local one.
func (t *Table) Update(name string, value lexicals.Value) error {
	slot := t.Slot(name)
	found, holder := t.find(slot, t.scope[General])
	if found == nil {
		return t.Set(slot, Local, value)
	}
	if err := t.memory.adjust(holder.cost(value) - holder.cost(found.value)); err != nil {
		return err
	}
	found.value = value
	return nil
}

func isClash(err error) bool { return status.Of(err) == status.ABSYMD }
