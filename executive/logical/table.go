package logical

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"

	"dclsh/executive/internal/ascii"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// A Table holds logical names.
type Table struct {
	name       string
	kind       tableKind
	mode       security.AccessMode
	shareable  bool
	owner      security.UIC
	protection security.Protection
	parent     *Table
	job        *Job // The job whose end deletes the table.
	system     *System
	quota      Quota
	ownsQuota  bool // The quota pays for nothing but the table and those below it.

	// changedProfile, once it is set, takes the place of owner and protection.
	changedProfile atomic.Pointer[security.Profile]

	changes   atomic.Uint64
	mu        sync.RWMutex
	names     map[string]aliases
	spellings map[string][]string // The names that have small letters, by their capitals.
	deleted   bool
}

type tableKind uint8

const (
	ordinaryTable tableKind = iota
	directoryTable
	systemTable
	groupTable
	environmentTable
)

// aliases holds the definitions of one name, by access mode.
type aliases [security.User + 1]*Name

// visible returns the outermost definition that is not outside mode.
func (a *aliases) visible(mode security.AccessMode) *Name {
	for m := int(min(mode, security.User)); m >= 0; m-- {
		if a[m] != nil {
			return a[m].current()
		}
	}
	return nil
}

// TableInfo describes a table, as SHOW LOGICAL/FULL does.
type TableInfo struct {
	Mode          security.AccessMode
	Parent        *Table // Nil for a directory.
	Shareable     bool
	System, Group bool // Whether it is the system table, or a group's.
	// Owner and Protection apply only to a shareable table.
	Owner      security.UIC
	Protection security.Protection
	// Quota is the table's own limit in bytes, or zero if it has none.
	Quota, Remaining int
}

// Name returns the table's name.
func (t *Table) Name() string { return t.name }

// Info describes the table.
func (t *Table) Info() TableInfo {
	profile := t.profile()
	info := TableInfo{
		Mode: t.mode, Parent: t.parent, Shareable: t.shareable, Owner: profile.Owner, Protection: profile.Protection,
		System: t.kind == systemTable, Group: t.kind == groupTable,
	}
	if g, ok := t.quota.(Gauge); ok && t.ownsQuota {
		info.Remaining, info.Quota = g.Level()
	}
	return info
}

// Names returns every name in the table, in order, and the outermost access
// mode of each name first.
func (t *Table) Names() []*Name {
	t.mu.RLock()
	all := make([]*Name, 0, len(t.names))
	for _, definitions := range t.names {
		for _, n := range definitions {
			if n != nil {
				all = append(all, n.current())
			}
		}
	}
	t.mu.RUnlock()
	slices.SortFunc(all, func(a, b *Name) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(b.Mode, a.Mode))
	})
	return all
}

// Find returns the outermost definition of name that is not outside mode, or nil.
func (t *Table) Find(name string, mode security.AccessMode) *Name {
	t.mu.RLock()
	definitions := t.names[name]
	t.mu.RUnlock()
	return definitions.visible(mode)
}

// findBlind is Find with no regard to case. An exact match wins, and then the
// name in capitals.
func (t *Table) findBlind(name, upper string, mode security.AccessMode) *Name {
	t.mu.RLock()
	defer t.mu.RUnlock()
	definitions := t.names[name]
	found := definitions.visible(mode)
	if found != nil || t.kind == environmentTable {
		return found
	}
	if upper != name {
		definitions = t.names[upper]
		found = definitions.visible(mode)
	}
	for _, spelling := range t.spellings[upper] {
		if definitions = t.names[spelling]; found == nil {
			found = definitions.visible(mode)
		}
	}
	return found
}

func (t *Table) ownerUIC() security.UIC {
	if t.job != nil && t == &t.job.table && t.job.config.Owner != nil {
		return t.job.config.Owner.Subject().UIC
	}
	return t.owner
}

// insert adds n, and returns the definitions that it displaces.
func (t *Table) insert(n *Name) (displaced aliases, err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.deleted {
		return displaced, status.NOLOGTAB
	}
	definitions, cost := t.names[n.Name], t.cost(n)
	for mode, old := range definitions {
		switch {
		case old == nil:
		case old.Mode < n.Mode && old.Attributes.Has(NoAlias):
			return aliases{}, status.DUPLNAM
		case old.Mode == n.Mode, old.Mode > n.Mode && n.Attributes.Has(NoAlias):
			displaced[mode], definitions[mode] = old, nil
			cost -= t.cost(old)
		}
	}
	if err := adjust(t.quota, cost); err != nil {
		return aliases{}, err
	}
	definitions[n.Mode] = n
	t.store(n.Name, definitions)
	t.system.count(n, +1)
	for _, old := range displaced {
		t.system.count(old, -1)
	}
	return displaced, nil
}

// remove deletes name at mode and at every outer mode, and returns what went.
func (t *Table) remove(name string, mode security.AccessMode) (removed aliases) {
	t.mu.Lock()
	defer t.mu.Unlock()
	definitions := t.names[name]
	for m := mode; m <= security.User; m++ {
		removed[m], definitions[m] = definitions[m], nil
	}
	t.release(removed)
	t.store(name, definitions)
	return removed
}

// destroy deletes every name for good.
func (t *Table) destroy() {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, definitions := range t.names {
		t.release(definitions)
	}
	if changed := t.changedProfile.Load(); changed != nil && !t.deleted {
		_ = adjust(t.quota, -changed.ACL.Size()) // A refund cannot fail.
	}
	t.names, t.spellings, t.deleted = nil, nil, true
}

func (t *Table) release(gone aliases) {
	for _, n := range gone {
		if n != nil {
			_ = adjust(t.quota, -t.cost(n)) // A refund cannot fail.
			t.system.count(n, -1)
		}
	}
}

func (t *Table) store(name string, definitions aliases) {
	t.changes.Add(1)
	if definitions == (aliases{}) {
		delete(t.names, name)
	} else if t.names == nil {
		t.names = map[string]aliases{name: definitions}
	} else {
		t.names[name] = definitions
	}
	if upper := ascii.Upper(name); upper != name && t.kind != environmentTable {
		t.noteSpelling(upper, name, definitions != aliases{})
	}
}

func (t *Table) noteSpelling(upper, name string, present bool) {
	spellings := t.spellings[upper]
	at, known := slices.BinarySearch(spellings, name)
	switch {
	case present == known:
	case present && t.spellings == nil:
		t.spellings = map[string][]string{upper: {name}}
	case present:
		t.spellings[upper] = slices.Insert(spellings, at, name)
	case len(spellings) == 1:
		delete(t.spellings, upper)
	default:
		t.spellings[upper] = slices.Delete(spellings, at, at+1)
	}
}

// preset adds a name that belongs to the table's standard contents.
func (t *Table) preset(n Name) {
	n.origin = builtIn
	_, _ = t.insert(&n) // It costs nothing, and what it would clash with wins.
}

// list enters another table in the directory t.
func (t *Table) list(member *Table, attributes Attributes) {
	t.preset(Name{Name: member.name, Mode: member.mode, Attributes: attributes, table: member})
}
