package logical

import (
	"slices"
	"sync"
	"sync/atomic"

	"dclsh/executive/internal/ascii"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// A View is the logical names as one process sees them.
type View struct {
	job   *Job
	owner Owner
	table Table

	group    atomic.Pointer[Table]
	rerouted atomic.Bool // The process has changed its directory.
	fleeting atomic.Bool // userNames is not empty.

	mu        sync.Mutex
	directory *Table
	userNames map[userName]struct{}
}

// userName is a user-mode name that the end of the next image deletes.
type userName struct {
	table *Table
	name  string
}

// NewView returns the view of a new process in the job. The quota pays for the
// process's private tables.
func (j *Job) NewView(owner Owner, quota Quota) *View {
	v := &View{job: j, owner: owner}
	v.table = Table{name: "LNM$PROCESS_TABLE", system: j.system, quota: quota}
	return v
}

// Close deletes the process's private tables and refunds their quota.
func (v *View) Close() {
	v.Rundown()
	if v.rerouted.Load() {
		directory := v.processDirectory()
		for _, n := range directory.Names() {
			if n.table != nil && n.origin != builtIn {
				n.table.destroy()
			}
		}
		directory.destroy()
	}
	v.table.destroy()
}

// A Query asks for one translation of a name.
type Query struct {
	Name  string
	Table string // A table or a list of them; the default is [FileDev].
	// Inner is how many of the outer access modes to ignore: with 0 every name
	// is seen, with 1 no user-mode name is. See [Within].
	Inner     uint8
	CaseBlind bool
}

// Within returns the value of [Query.Inner] that ignores the modes outside mode.
func Within(mode security.AccessMode) uint8 { return uint8(security.User - min(mode, security.User)) }

// Translate returns the first definition that answers q, and its table. The
// error is NOLOGNAM if there is none.
func (v *View) Translate(q Query) (*Name, *Table, error) {
	var standard [4]*Table
	if q.Table == "" {
		q.Table = FileDev
	}
	mode := security.User - min(security.AccessMode(q.Inner), security.User)
	tables, err := v.resolve(standard[:0], q.Table)
	if err != nil {
		return nil, nil, err
	}
	var upper string
	if q.CaseBlind {
		upper = ascii.Upper(q.Name)
	}
	for _, t := range tables {
		var n *Name
		if q.CaseBlind {
			n = t.findBlind(q.Name, upper, mode)
		} else {
			n = t.Find(q.Name, mode)
		}
		if n != nil {
			return n, t, nil
		}
	}
	return nil, nil, status.NOLOGNAM
}

// Lookup returns the definition of name, in exactly that case, that the tables
// of LNM$FILE_DEV give. It is nil if there is none.
func (v *View) Lookup(name string) *Name {
	if v.standard() {
		if n := v.table.Find(name, security.User); n != nil {
			return n
		}
	}
	n, _, _ := v.Translate(Query{Name: name})
	return n
}

// Changes returns a count that grows whenever [View.Lookup] may give the same
// owner another answer. There is none once a directory has been changed.
func (v *View) Changes() (count uint64, ok bool) {
	return v.table.changes.Load() + v.job.table.changes.Load() + v.groupTable().changes.Load() + v.job.system.table.changes.Load(), v.standard()
}

// Value returns the first value that [View.Lookup] finds, or "".
func (v *View) Value(name string) string { return v.Lookup(name).Text() }

// Define puts n in the first of the tables that table stands for, and reports
// whether it took the place of another definition. The caller vouches for the
// access mode; the privileges that the table needs are checked here.
func (v *View) Define(table string, n Name) (superseded bool, err error) {
	t, err := v.writable(table)
	if err != nil {
		return false, err
	}
	if err := n.validate(t); err != nil {
		return false, err
	}
	n.Mode = max(n.Mode, t.mode)
	n.origin, n.table = v.job.system.originIn(t), nil
	if t.shareable {
		n.Channel = 0 // A channel means nothing to another process.
	}
	displaced, err := v.enter(t, &n)
	return displaced[n.Mode] != nil, err
}

// PresetJob adds a name to the job's table, and charges it to no quota. It is
// for a name that the host supplies, whose size the user has not chosen.
func (v *View) PresetJob(n Name) error {
	t := &v.job.table
	if err := n.validate(t); err != nil {
		return err
	}
	n.origin, n.table, n.Channel = builtIn, nil, 0
	_, err := v.enter(t, &n)
	return err
}

func (v *View) enter(t *Table, n *Name) (displaced aliases, err error) {
	v.noteChange(t)
	if displaced, err = t.insert(n); err != nil {
		return displaced, err
	}
	t.dropTables(displaced)
	if n.Mode == security.User && !t.shareable {
		v.mu.Lock()
		defer v.mu.Unlock()
		if v.userNames == nil {
			v.userNames = map[userName]struct{}{}
		}
		v.userNames[userName{t, n.Name}] = struct{}{}
		v.fleeting.Store(true)
	}
	return displaced, nil
}

// Deassign deletes name, at mode and the modes outside it, from the first of
// the tables that has it. Deleting a table's name deletes the table.
func (v *View) Deassign(table, name string, mode security.AccessMode) error {
	tables, err := v.Tables(table)
	if err != nil && err != status.NOLOGTAB && err != status.NOPRIV {
		return err
	}
	for _, t := range tables {
		n := t.Find(name, security.User)
		switch {
		case n == nil || n.Mode < mode:
		case v.allows(t, security.Write):
			return v.delete(t, n, mode)
		case v.allows(t, security.Read):
			// Only one who may read a table learns that a name is in it.
			return status.NOPRIV
		}
	}
	return status.NOLOGNAM
}

// DeassignAll deletes the names at mode and outside it from a table, except
// those of open files.
func (v *View) DeassignAll(table string, mode security.AccessMode) error {
	t, err := v.writable(table)
	if err != nil {
		return err
	}
	for _, n := range t.Names() {
		if n.Mode >= mode && n.Channel == 0 {
			if err := v.delete(t, n, n.Mode); err != nil {
				return err
			}
		}
	}
	return nil
}

func (v *View) delete(t *Table, n *Name, mode security.AccessMode) error {
	if n.table != nil && (n.origin == builtIn || !v.allows(n.table, security.Delete)) {
		return status.NOPRIV
	}
	v.noteChange(t)
	t.dropTables(t.remove(n.Name, mode))
	return nil
}

// Rundown deletes the process's user-mode names, as the end of an image does,
// and reports whether there were any.
func (v *View) Rundown() bool {
	if !v.fleeting.Load() {
		return false
	}
	v.mu.Lock()
	names := v.userNames
	v.userNames = nil
	v.fleeting.Store(false)
	v.mu.Unlock()
	for n := range names {
		n.table.dropTables(n.table.remove(n.name, security.User))
	}
	return true
}

// CopyTo gives a subprocess the private names and tables that SPAWN passes on:
// those of user and supervisor mode that are not confined and name no open file.
func (v *View) CopyTo(child *View) error {
	if err := child.copyNames(&v.table, &child.table); err != nil || !v.rerouted.Load() {
		return err
	}
	directory := v.processDirectory()
	copies := map[*Table]*Table{directory: child.processDirectory(), &v.table: &child.table}
	tables := slices.DeleteFunc(directory.Names(), func(n *Name) bool { return n.table == nil || !n.inherited() })
	slices.SortStableFunc(tables, func(a, b *Name) int { return a.table.depth() - b.table.depth() })
	for _, n := range tables {
		if parent := copies[n.table.parent]; parent != nil {
			config := TableConfig{Name: n.Name, Mode: n.Mode, Attributes: n.Attributes, Quota: n.table.Info().Quota}
			t, err := child.addTable(parent, config)
			if err != nil {
				return err
			}
			copies[n.table] = t
		}
	}
	delete(copies, &v.table)
	for from, to := range copies {
		if err := child.copyNames(from, to); err != nil {
			return err
		}
	}
	return nil
}

func (n *Name) inherited() bool {
	return n.Mode >= security.Supervisor && !n.Attributes.Has(Confine) && n.Channel == 0
}

// copyNames shares the names themselves, which never change.
func (v *View) copyNames(from, to *Table) error {
	var few [16]*Name
	inherited := few[:0]
	from.mu.RLock()
	for _, definitions := range from.names {
		for _, n := range definitions[security.Supervisor:] {
			if n != nil && n.table == nil && n.inherited() {
				inherited = append(inherited, n)
			}
		}
	}
	from.mu.RUnlock()
	for _, n := range inherited {
		if _, err := v.enter(to, n); err != nil {
			return err
		}
	}
	return nil
}
