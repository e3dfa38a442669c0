package logical

import (
	"slices"

	"dclsh/executive/security"
	"dclsh/executive/status"
)

// maxSteps bounds the work of resolving one list of tables, whose names may
// each be lists in turn.
const maxSteps = 1024

// Tables returns the tables that a name stands for, in search order, without
// those that the process may not read.
func (v *View) Tables(name string) ([]*Table, error) { return v.resolve(nil, name) }

// AllTables returns every table that the process may read, its own first.
func (v *View) AllTables() (tables []*Table) {
	for _, n := range slices.Concat(v.processDirectory().Names(), v.job.system.directory.Names()) {
		if n.table != nil && v.allows(n.table, security.Read) {
			tables = append(tables, n.table)
		}
	}
	return tables
}

// standard reports whether the standard table names still have their usual
// meanings, so that the directories need not be consulted.
func (v *View) standard() bool { return !v.rerouted.Load() && !v.job.system.rerouted.Load() }

func (v *View) noteChange(t *Table) {
	switch {
	case t.kind != directoryTable:
	case t.shareable:
		v.job.system.rerouted.Store(true)
	default:
		v.rerouted.Store(true)
	}
}

func (v *View) resolve(tables []*Table, name string) ([]*Table, error) {
	if v.standard() {
		switch name {
		case FileDev, DCLLogical:
			return append(tables, &v.table, &v.job.table, v.groupTable(), &v.job.system.table), nil
		case ProcessTable:
			return append(tables, &v.table), nil
		case JobTable:
			return append(tables, &v.job.table), nil
		}
	}
	if name == "" || len(name) > MaxName {
		return nil, status.IVLOGTAB
	}
	r := resolver{view: v, directory: v.processDirectory()}
	switch err := r.follow(name, 0); {
	case err != nil:
		return nil, err
	case len(r.tables) > 0:
		return append(tables, r.tables...), nil
	case r.refused:
		return nil, status.NOPRIV
	}
	return nil, status.NOLOGTAB
}

// resolver translates a table name through the two directories.
type resolver struct {
	view      *View
	directory *Table
	tables    []*Table
	steps     int
	refused   bool
	orAccess  security.Access // Serves in the place of read access, if it is not zero.
}

func (r *resolver) follow(name string, depth int) error {
	if r.steps++; depth > MaxDepth || r.steps > maxSteps {
		return status.TOOMANYLNAM
	}
	n := r.directory.Find(name, security.User)
	if n == nil {
		n = r.view.job.system.directory.Find(name, security.User)
	}
	switch {
	case n == nil && name == Environment:
		r.add(r.view.job.environmentTable())
	case n == nil:
	case n.table != nil:
		r.add(n.table)
	default:
		for _, value := range n.Values {
			if err := r.follow(value.Text, depth+1); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *resolver) add(t *Table) {
	otherwise := r.orAccess != 0 && r.view.allows(t, r.orAccess)
	if !otherwise && !r.view.allows(t, security.Read) {
		r.refused = true
	} else if !slices.Contains(r.tables, t) {
		r.tables = append(r.tables, t)
	}
}

// writable returns the first table that name stands for, if it may be changed.
func (v *View) writable(name string) (*Table, error) {
	var standard [4]*Table
	tables, err := v.resolve(standard[:0], name)
	if err != nil {
		return nil, err
	}
	if !v.allows(tables[0], security.Write) {
		return nil, status.NOPRIV
	}
	return tables[0], nil
}

func (v *View) allows(t *Table, access security.Access) bool {
	switch {
	case t.kind == environmentTable:
		return v.owner.HostAccess()
	case !t.shareable, t == &v.job.table:
		return true
	}
	who := v.owner.Subject()
	if t.kind == systemTable && who.Privileges.Has(security.SYSNAM) ||
		t.kind == groupTable && who.Privileges.Has(security.GRPNAM) && who.UIC.Group() == t.owner.Group() {
		return true
	}
	return t.profile().Allows(who, access)
}

// groupTable returns the table of the process's present group, which logging
// in and SET UIC change.
func (v *View) groupTable() *Table {
	group := v.owner.Subject().UIC.Group()
	t := v.group.Load()
	if t == nil || t.owner.Group() != group {
		t = v.job.system.group(group)
		v.group.Store(t)
	}
	return t
}

// processDirectory returns LNM$PROCESS_DIRECTORY, which is made on first use.
func (v *View) processDirectory() *Table {
	group := v.groupTable()
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.directory == nil {
		d := &Table{name: ProcessDirectory, kind: directoryTable, system: v.job.system, quota: v.table.quota}
		v.directory, v.table.parent = d, d
		d.list(d, NoAlias)
		d.list(&v.table, NoAlias)
		d.preset(NewName(ProcessTable, security.Kernel, v.table.name))
		d.preset(NewName(JobTable, security.Kernel, v.job.table.name))
	}
	if v.directory.Find(GroupTable, security.Kernel).Text() != group.name {
		v.directory.preset(NewName(GroupTable, security.Kernel, group.name))
	}
	return v.directory
}
