package logical

import (
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// profile returns what decides access to a shareable table.
func (t *Table) profile() security.Profile {
	if changed := t.changedProfile.Load(); changed != nil {
		return *changed
	}
	return security.Profile{Owner: t.ownerUIC(), Protection: t.protection}
}

// Profile returns the first shareable table that a name stands for, and its owner,
// protection and ACL. That needs read or control access.
func (v *View) Profile(name string) (*Table, security.Profile, error) {
	r := resolver{view: v, directory: v.processDirectory(), orAccess: security.Control}
	switch err := r.follow(name, 0); {
	case err != nil:
		return nil, security.Profile{}, err
	case len(r.tables) == 0 && r.refused:
		return nil, security.Profile{}, status.NOPRIV
	case len(r.tables) == 0:
		return nil, security.Profile{}, status.NOLOGTAB
	case !r.tables[0].shareable:
		return nil, security.Profile{}, status.NOTSHARED.With(r.tables[0].name)
	}
	return r.tables[0], r.tables[0].profile(), nil
}

// SetProfile changes a table that [View.Profile] gave, which needs control access.
// The ACL is charged to the table's quota.
func (v *View) SetProfile(t *Table, to security.Profile) error {
	who := v.owner.Subject()
	t.mu.Lock()
	defer t.mu.Unlock()
	former := t.profile()
	switch {
	case t.deleted:
		return status.NOLOGTAB
	case !t.shareable, !former.Allows(who, security.Control), to.Owner != former.Owner && !who.MayGiveTo(to.Owner):
		return status.NOPRIV
	}
	if err := adjust(t.quota, to.ACL.Size()-former.ACL.Size()); err != nil {
		return err
	}
	if t.withholdsRead(to) {
		t.system.rerouted.Store(true)
	}
	t.changedProfile.Store(&to)
	t.changes.Add(1)
	return nil
}

// withholdsRead reports whether a profile may close a standard table to someone who
// searches it. The short way of looking names up checks no access, and so must end.
func (t *Table) withholdsRead(to security.Profile) bool {
	if t.kind != systemTable && t.kind != groupTable {
		return false
	}
	for e := range to.ACL.All() {
		if e.Access&security.Read == 0 {
			return true
		}
	}
	readers := to.Protection.Of(security.World)
	if t.kind == groupTable && to.Owner.Group() == t.owner.Group() {
		readers |= to.Protection.Of(security.Group)
	}
	return readers&security.Read == 0
}
