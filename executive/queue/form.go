package queue

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"dclsh/executive"
	"dclsh/executive/status"
	"dclsh/executive/store"
)

// DefaultFormName names form 0, which always exists.
const DefaultFormName = "DEFAULT"

// The bounds of forms and characteristics.
const (
	MaxFormNumber           = 9999
	MaxFormLength           = 255
	MaxFormWidth            = 65535
	MaxCharacteristicNumber = 127
)

// An Overflow says what becomes of a line that is too long for a form. With the
// zero value it is printed whole.
type Overflow string

// The ways to fit a line.
const (
	Truncate Overflow = "truncate"
	Wrap     Overflow = "wrap"
)

// Margins are in lines and columns.
type Margins struct {
	Top    int `json:"top,omitzero"`
	Bottom int `json:"bottom,omitzero"`
	Left   int `json:"left,omitzero"`
	Right  int `json:"right,omitzero"`
}

// A Form is a kind of paper, and the area on it that is printed.
type Form struct {
	Name        string     `json:"name"`
	Number      int        `json:"number"`
	Description store.Text `json:"description,omitzero"`
	// Stock names the paper. A job prints only where a form of its stock is mounted.
	Stock    string   `json:"stock"`
	Length   int      `json:"length"`
	Width    int      `json:"width"`
	Margins  Margins  `json:"margins,omitzero"`
	Overflow Overflow `json:"overflow,omitzero"`

	// These are only shown, since the host's print system drives the printer.
	Setup     store.Text `json:"setup,omitzero"`
	PageSetup store.Text `json:"pageSetup,omitzero"`
}

// NewForm returns a form with the settings that DEFINE/FORM starts from.
func NewForm(name string, number int) Form {
	return Form{
		Name: name, Number: number, Description: store.Text(name), Stock: name,
		Length: 66, Width: 132, Margins: Margins{Bottom: 6}, Overflow: Truncate,
	}
}

// defaultForm cuts no line, since a site that has chosen no form may print for its files alone.
func defaultForm() Form {
	form := NewForm(DefaultFormName, 0)
	form.Description, form.Overflow = "System-defined default", ""
	return form
}

// Lines returns how many lines lie between the margins.
func (f *Form) Lines() int { return f.Length - f.Margins.Top - f.Margins.Bottom }

// Columns returns how many columns lie between the margins.
func (f *Form) Columns() int { return f.Width - f.Margins.Left - f.Margins.Right }

func (f *Form) validate() error {
	sized := f.Length <= MaxFormLength && f.Width <= MaxFormWidth && f.Lines() > 0 && f.Columns() > 0
	negative := min(f.Number, f.Margins.Top, f.Margins.Bottom, f.Margins.Left, f.Margins.Right) < 0
	switch {
	case !isLabel(f.Name) || checkName(f.Stock) != nil:
		return status.INVFORNAM
	case !sized || negative || f.Number > MaxFormNumber:
		return status.INVPARVAL
	case max(len(f.Description), len(f.Setup), len(f.PageSetup)) > MaxText:
		return status.INVPARLEN
	}
	return nil
}

// isLabel reports whether a name can stand for a number: it is made as a queue's is, and is no number itself.
func isLabel(name string) bool {
	return checkName(name) == nil && strings.Trim(name, "0123456789") != ""
}

// A Characteristic gives a number to one of the words of [Characteristics].
type Characteristic struct {
	Name   string `json:"name"`
	Number int    `json:"number"`
}

func (m *Manager) hasForm(name string) bool {
	_, found := m.forms[name]
	return found
}

// asOperator is [Manager.change] for what needs OPER.
func (m *Manager) asOperator(p *executive.Process, modify func() error) error {
	return m.change(p, func(who caller) error {
		if !who.isOperator() {
			return status.JBCNOOPER
		}
		return modify()
	})
}

// Forms returns every form, in order of name.
func (m *Manager) Forms(p *executive.Process) (forms []Form) {
	m.withLock(p, func(caller) { forms = slices.Collect(maps.Values(m.forms)) })
	slices.SortFunc(forms, func(a, b Form) int { return cmp.Compare(a.Name, b.Name) })
	return forms
}

// Form returns the form with a name, or with a number in decimal.
func (m *Manager) Form(p *executive.Process, nameOrNumber string) (form Form, err error) {
	found := false
	m.withLock(p, func(caller) {
		form, found = m.forms[nameOrNumber]
		if number, err := strconv.Atoi(nameOrNumber); err == nil {
			form, found = m.formNumbered(number)
		}
	})
	if !found {
		return form, status.NOSUCHFORM
	}
	return form, nil
}

func (m *Manager) formNumbered(number int) (Form, bool) {
	for _, form := range m.forms {
		if form.Number == number {
			return form, true
		}
	}
	return Form{}, false
}

// DefineForm adds a form, or replaces the one of its name. It needs OPER.
func (m *Manager) DefineForm(p *executive.Process, form Form) error {
	return m.asOperator(p, func() error {
		if err := form.validate(); err != nil {
			return err
		}
		holder, taken := m.formNumbered(form.Number)
		switch {
		case taken && holder.Name != form.Name:
			return status.DUPFORM
		case form.Name == DefaultFormName && form.Number != 0:
			return status.INVPARVAL
		case holder == form:
			return nil
		}
		err := m.save(func(tx *store.Tx) error { return formTable.Put(tx, store.Key(form.Name), form) })
		if err == nil {
			m.forms[form.Name] = form
		}
		return err
	})
}

// DeleteForm removes a form that no queue or job uses. It needs OPER.
func (m *Manager) DeleteForm(p *executive.Process, name string) error {
	return m.asOperator(p, func() error {
		usedByQueue := func(q *queue) bool { return q.Output.DefaultForm == name || q.Output.MountedForm == name }
		usedByJob := func(e *Entry) bool { return e.Form == name }
		switch {
		case !m.hasForm(name):
			return status.NOSUCHFORM
		case name == DefaultFormName || slices.ContainsFunc(m.ordered, usedByQueue) || m.anyEntry(usedByJob):
			return status.JBCREFERENCED
		}
		err := m.save(func(tx *store.Tx) error { return formTable.Delete(tx, store.Key(name)) })
		if err == nil {
			delete(m.forms, name)
		}
		return err
	})
}

// anyEntry reports whether an entry matches, as it is or as it is about to be requeued.
func (m *Manager) anyEntry(matches func(*Entry) bool) bool {
	for _, e := range m.entries {
		changing := e.job != nil && e.job.outcome != nil && e.job.outcome.next != nil
		if matches(&e.Entry) || (changing && matches(e.job.outcome.next)) {
			return true
		}
	}
	return false
}

// DefinedCharacteristics returns the characteristics that have numbers, in order of name.
func (m *Manager) DefinedCharacteristics(p *executive.Process) (defined []Characteristic) {
	m.withLock(p, func(caller) { defined = slices.Collect(maps.Values(m.characteristics)) })
	slices.SortFunc(defined, func(a, b Characteristic) int { return cmp.Compare(a.Name, b.Name) })
	return defined
}

// DefineCharacteristic gives a characteristic a number that no other has. It needs OPER.
func (m *Manager) DefineCharacteristic(p *executive.Process, defined Characteristic) error {
	return m.asOperator(p, func() error {
		switch {
		case !isLabel(defined.Name):
			return status.INVCHANAM
		case defined.Number < 0 || defined.Number > MaxCharacteristicNumber:
			return status.INVPARVAL
		case m.characteristics[defined.Name] == defined:
			return nil
		}
		for _, other := range m.characteristics {
			if other.Number == defined.Number {
				return status.DUPCHAR
			}
		}
		err := m.save(func(tx *store.Tx) error { return characteristicTable.Put(tx, store.Key(defined.Name), defined) })
		if err == nil {
			m.characteristics[defined.Name] = defined
		}
		return err
	})
}

// DeleteCharacteristic forgets the number of a characteristic that no queue or job has. It needs OPER.
func (m *Manager) DeleteCharacteristic(p *executive.Process, name string) error {
	return m.asOperator(p, func() error {
		usedByQueue := func(q *queue) bool { return q.Characteristics.includes(Characteristics(name)) }
		usedByJob := func(e *Entry) bool { return e.Characteristics.includes(Characteristics(name)) }
		switch _, found := m.characteristics[name]; {
		case !found:
			return status.NOSUCHCHAR
		case slices.ContainsFunc(m.ordered, usedByQueue) || m.anyEntry(usedByJob):
			return status.JBCREFERENCED
		}
		err := m.save(func(tx *store.Tx) error { return characteristicTable.Delete(tx, store.Key(name)) })
		if err == nil {
			delete(m.characteristics, name)
		}
		return err
	})
}
