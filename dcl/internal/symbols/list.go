package symbols

import (
	"slices"
	"strings"

	"dclsh/lexicals"
)

// Symbol describes one definition.
type Symbol struct {
	Name string
	// Shortest is the length of the shortest abbreviation, or 0.
	Shortest int
	Kind     Kind
	Value    lexicals.Value
}

// Spelling returns the name with the asterisk that marks its abbreviation.
func (s Symbol) Spelling() string {
	if s.Shortest == 0 || s.Shortest == len(s.Name) {
		return s.Name
	}
	return s.Name[:s.Shortest] + "*" + s.Name[s.Shortest:]
}

func describe(slot *Slot, found *binding) Symbol {
	symbol := Symbol{Name: slot.name, Shortest: int(found.shortest), Value: found.value}
	if found.level == 0 {
		symbol.Kind = Global
	}
	return symbol
}

// Visible returns the symbol that an expression would find under a name.
func (t *Table) Visible(name string) (Symbol, bool) { return t.describeIn(name, t.scope[General]) }

// Describe returns the local of the current level, or the global, that a name leads to.
func (t *Table) Describe(name string, kind Kind) (Symbol, bool) {
	if kind == Local {
		symbol, found := t.describeIn(name, visibility{floor: t.level, noGlobals: true})
		return symbol, found && symbol.Kind == Local
	}
	return t.describeIn(name, visibility{floor: t.level + 1, noGlobals: t.scope[General].noGlobals})
}

func (t *Table) describeIn(name string, view visibility) (Symbol, bool) {
	if slot := t.slots[name]; slot != nil {
		if found, holder := t.find(slot, view); found != nil {
			return describe(holder, found), true
		}
	}
	return Symbol{Name: name, Kind: Global, Value: t.permanent(name)}, isPermanent(name)
}

// All returns the locals of the current level, or the globals, in order of name.
func (t *Table) All(kind Kind) []Symbol {
	var all []Symbol
	for _, slot := range t.slots {
		if found := t.own(slot, kind); found != nil {
			all = append(all, describe(slot, found))
		}
	}
	if kind == Global {
		for _, name := range []string{restartName, severityName, statusName} {
			all = append(all, Symbol{Name: name, Kind: Global, Value: t.permanent(name)})
		}
	}
	slices.SortFunc(all, func(a, b Symbol) int { return strings.Compare(a.Name, b.Name) })
	return all
}

// Snapshot returns, in no order, the globals and the locals that are in view.
// Those of outer levels are left out unless outer is set.
func (t *Table) Snapshot(outer bool) []Symbol {
	floor := t.level
	if outer {
		floor = t.scope[General].floor
	}
	all := make([]Symbol, 0, t.defined)
	for _, slot := range t.slots {
		if slot.local.level >= floor {
			all = append(all, describe(slot, &slot.local))
		}
		if slot.global.value.Present() {
			all = append(all, describe(slot, &slot.global))
		}
	}
	return all
}

// Restore defines the symbols of a snapshot in a new table.
func (t *Table) Restore(snapshot []Symbol) error {
	t.slots = make(map[string]*Slot, len(snapshot)+8)
	slots := make([]Slot, len(snapshot))
	t.levels[0].made = make([]*Slot, 0, len(snapshot)+8)
	for i, symbol := range snapshot {
		slot := t.slots[symbol.Name]
		if slot == nil {
			slot = &slots[i]
			slot.name, t.slots[symbol.Name] = symbol.Name, slot
			t.emptySlots++
		}
		// Locals of several levels become one level, where two may clash.
		if err := t.Define(slot, symbol.Kind, symbol.Value, symbol.Shortest); err != nil && !isClash(err) {
			return err
		}
	}
	return nil
}
