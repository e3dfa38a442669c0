// Package symbols is the symbol table of one process.
//
// Each name has one [Slot], which holds its global value and its innermost
// local one. A procedure level hides an outer local by saving it, and puts it
// back on the way out. So compiled code keeps a pointer to the slot, and never
// looks a name up or walks through levels.
package symbols

import (
	"slices"
	"strconv"
	"strings"

	"dclsh/executive/status"
	"dclsh/lexicals"
)

// Slot holds all that is defined under one name.
type Slot struct {
	local  binding
	global binding
	name   string
	// longer holds the slots whose names this one has abbreviated.
	longer []*Slot
	// listed has a bit for each level whose list holds the slot, or is swept.
	listed uint64
}

// swept marks a slot that the table no longer holds. No level has this bit.
const swept = 1

// binding is one definition of a symbol.
type binding struct {
	value lexicals.Value
	// outer is the local definition that this one hides.
	outer *binding
	// level counts from 1 for a local, and is 0 for a global or for none.
	level uint8
	// shortest is the length of the shortest abbreviation, or 0 if there is none.
	shortest uint8
}

// Name returns the name of the slot.
func (s *Slot) Name() string { return s.name }

// Table holds the symbols of a process.
type Table struct {
	// Status is the value of $STATUS. It changes with nearly every command, so
	// it becomes a string only when it is read.
	Status status.Status
	// Restarted is the value of $RESTART.
	Restarted bool

	slots map[string]*Slot
	// parameters holds the slots of P1 to P8, once a level has needed them.
	parameters [Parameters]*Slot
	// level is the current level, and levels has an entry for each.
	level  uint8
	levels []level
	scope  [2]visibility
	// spare is a list of bindings to use again, and spares its length.
	spare  *binding
	spares int
	memory memory
	// defined counts the definitions.
	defined int
	// emptySlots is about how many more slots hold nothing than the definitions
	// have been charged for.
	emptySlots int

	statusText  lexicals.Value
	statusShown status.Status
}

type level struct {
	made       []*Slot
	outerScope [2]visibility
	// hasParameters is set if the level has made P1 to P8, which its list leaves out.
	hasParameters bool
	// hidden is room for the parameters of the level outside.
	hidden *[Parameters]binding
}

// New returns an empty table at its outermost level.
func New(quota Quota) *Table {
	t := &Table{Status: status.NORMAL, slots: map[string]*Slot{}, memory: memory{quota: quota}}
	t.scope = [2]visibility{{floor: 1}, {floor: 1}}
	t.Push()
	return t
}

// Slot returns the slot for a name in capitals, and makes it if need be. It
// stays good until [Table.Sweep].
func (t *Table) Slot(name string) *Slot {
	if slot := t.slots[name]; slot != nil {
		return slot
	}
	return t.newSlot(strings.Clone(name))
}

// SlotOf is [Table.Slot] for a name that was built in a buffer.
func (t *Table) SlotOf(name []byte) *Slot {
	if slot := t.slots[string(name)]; slot != nil {
		return slot
	}
	return t.newSlot(string(name))
}

// newSlot is given a copy of the name, which would otherwise keep a whole command in memory.
func (t *Table) newSlot(name string) *Slot {
	slot := &Slot{name: name}
	t.slots[slot.name] = slot
	// The first word of a command may be far longer than any symbol's name.
	t.emptySlots += 1 + len(name)/overhead
	return slot
}

// Get returns the value that an expression sees, or the zero Value.
func (t *Table) Get(slot *Slot) lexicals.Value {
	if slot.local.level >= t.scope[General].floor && slot.longer == nil {
		return slot.local.value
	}
	return t.get(slot, General)
}

// LocalInteger is a shortcut for Get, and succeeds if that would give a local integer.
func (t *Table) LocalInteger(slot *Slot) (value int32, ok bool) {
	if slot.local.level >= t.scope[General].floor && slot.longer == nil {
		return slot.local.value.AsInt()
	}
	return 0, false
}

// Unused reports whether Alias is sure to find nothing under the slot's name.
func (s *Slot) Unused() bool { return s.empty() && s.longer == nil && s.name[0] != '$' }

// Alias returns the value that the first word of a command sees.
func (t *Table) Alias(slot *Slot) lexicals.Value {
	if slot.Unused() {
		return lexicals.Value{}
	}
	return t.get(slot, Verb)
}

// Lookup is [Table.Get] by name. It makes no slot.
func (t *Table) Lookup(name string) lexicals.Value {
	if slot := t.slots[name]; slot != nil {
		return t.Get(slot)
	}
	return t.permanent(name)
}

func (t *Table) get(slot *Slot, use Use) lexicals.Value {
	onlyGlobal := slot.local.level == 0 && slot.longer == nil && slot.global.value.Present()
	if onlyGlobal && !t.scope[use].noGlobals {
		return slot.global.value
	}
	if found, _ := t.find(slot, t.scope[use]); found != nil {
		return found.value
	}
	return t.permanent(slot.name)
}

// find returns the definition that a name leads to, and the slot that holds it.
func (t *Table) find(slot *Slot, view visibility) (found *binding, holder *Slot) {
	if slot.local.level >= view.floor {
		found, holder = &slot.local, slot
	}
	for _, longer := range slot.longer {
		for local := &longer.local; local != nil && local.level >= view.floor; local = local.outer {
			if local.abbreviatedBy(slot) && (found == nil || local.level > found.level) {
				found, holder = local, longer
			}
		}
	}
	if found != nil || view.noGlobals {
		return found, holder
	}
	if slot.global.value.Present() {
		return &slot.global, slot
	}
	for _, longer := range slot.longer {
		if longer.global.abbreviatedBy(slot) {
			return &longer.global, longer
		}
	}
	return nil, nil
}

func (b *binding) abbreviatedBy(slot *Slot) bool {
	return b.shortest > 0 && int(b.shortest) <= len(slot.name)
}

// The symbols that the interpreter keeps, which no scope hides.
const (
	statusName   = "$STATUS"
	severityName = "$SEVERITY"
	restartName  = "$RESTART"
)

func (t *Table) permanent(name string) lexicals.Value {
	switch name {
	case statusName:
		if t.statusShown != t.Status || !t.statusText.Present() {
			t.statusText, t.statusShown = lexicals.Str(t.Status.Hex()), t.Status
		}
		return t.statusText
	case severityName:
		return lexicals.Str(strconv.Itoa(int(t.Status.Severity())))
	case restartName:
		return lexicals.Bool(t.Restarted)
	}
	return lexicals.Value{}
}

func isPermanent(name string) bool {
	return name == statusName || name == severityName || name == restartName
}

// Push starts a procedure level.
func (t *Table) Push() {
	t.level++
	if int(t.level) > len(t.levels) {
		t.levels = append(t.levels, level{})
	}
	t.levels[t.level-1].outerScope = t.scope
}

// Pop ends a procedure level, and deletes its locals.
func (t *Table) Pop() {
	ending := &t.levels[t.level-1]
	if ending.hasParameters {
		t.dropParameters()
		ending.hasParameters = false
	}
	for _, slot := range ending.made {
		slot.listed &^= 1 << t.level
		if slot.local.level == t.level {
			t.unbind(slot, &slot.local)
		}
	}
	clear(ending.made)
	ending.made, t.scope = ending.made[:0], ending.outerScope
	t.level--
}

// NeedsSweep reports whether so many slots are empty that a sweep is due.
func (t *Table) NeedsSweep() bool { return t.emptySlots > sweepMargin }

const sweepMargin = 1 << 14

// Sweep frees the slots that hold nothing. The caller must first drop all code
// that points to any slot. A command that is under way may still assign to one.
func (t *Table) Sweep() {
	for i := range t.levels {
		var made []*Slot
		for _, slot := range t.levels[i].made {
			if slot.empty() {
				slot.listed = 0
			} else {
				made = append(made, slot)
			}
		}
		t.levels[i].made = made
	}
	kept := map[string]*Slot{}
	for name, slot := range t.slots {
		slot.longer = slices.DeleteFunc(slot.longer, (*Slot).empty)
		if len(slot.longer) == 0 {
			slot.longer = nil
		}
		if slot.empty() && slot.longer == nil && !slices.Contains(t.parameters[:], slot) {
			slot.listed = swept
		} else {
			kept[name] = slot
		}
	}
	t.slots, t.emptySlots = kept, -t.defined
}

func (s *Slot) empty() bool { return s.local.level == 0 && !s.global.value.Present() }
