package login

import (
	"time"

	"dclsh/executive"
	"dclsh/executive/host"
	"dclsh/executive/uaf"
)

// RemoteUser returns the record of a user who calls from another node of the
// cluster, and whether the account may be used now. Such a call counts as
// network access.
func (l *Loginout) RemoteUser(username string) (executive.Identity, bool) {
	a, found := l.Accounts.Lookup(username)
	if !found || a.Usable(uaf.NetworkLogin, time.Now()) != nil {
		return executive.Identity{}, false
	}
	home, err := l.Places.prepare(a, host.Environment{})
	identity := executive.IdentityOf(a)
	identity.Home = home
	return identity, err == nil
}
