package symbols

import (
	"strconv"

	"dclsh/lexicals"
)

// Parameters is how many parameters a level has.
const Parameters = 8

// parameterCost is that of one with no value.
const parameterCost = overhead + len("P1")

// SetParameters defines P1 to P8 in a level that has just been pushed. Every
// CALL does so, and does it for all eight in one go.
func (t *Table) SetParameters(values []string) error {
	if t.parameters[0] == nil {
		for i := range t.parameters {
			t.parameters[i] = t.Slot("P" + strconv.Itoa(i+1))
		}
	}
	growth := Parameters * parameterCost
	for _, value := range values {
		growth += len(value)
	}
	if err := t.memory.adjust(growth); err != nil {
		return err
	}
	current := &t.levels[t.level-1]
	if current.hidden == nil {
		current.hidden = new([Parameters]binding)
	}
	for i, slot := range &t.parameters {
		local := &slot.local
		if local.level > 0 {
			current.hidden[i] = *local
			local.outer = &current.hidden[i]
		}
		local.value, local.level, local.shortest = lexicals.Str(""), t.level, 0
		if i < len(values) {
			local.value = lexicals.Str(values[i])
		}
	}
	current.hasParameters = true
	t.defined += Parameters
	t.emptySlots -= 2 * Parameters
	return nil
}

// dropParameters deletes those of P1 to P8 that the current level still has.
func (t *Table) dropParameters() {
	dropped, bytes := 0, 0
	for _, slot := range &t.parameters {
		local := &slot.local
		switch {
		case local.level != t.level:
		case local.shortest > 0:
			t.unbind(slot, local)
		default:
			dropped++
			bytes += parameterCost + local.value.Size()
			local.uncover()
		}
	}
	t.defined -= dropped
	t.emptySlots += 2 * dropped
	t.memory.release(bytes)
}
