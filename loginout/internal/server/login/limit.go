package login

import (
	"dclsh/executive"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
)

// assumeWithinLimit gives the process its identity, unless that would make more
// logins than SET LOGINS allows. An operator may always log in, to lift the limit.
func (j *job) assumeWithinLimit(identity executive.Identity) error {
	class := j.class()
	isLogin := class == uaf.LocalLogin || class == uaf.RemoteLogin
	if !isLogin || identity.Authorized.Has(security.OPER) {
		return j.p.Assume(identity)
	}
	j.admitting.Lock()
	defer j.admitting.Unlock()
	system := j.p.System()
	limit := system.Parameters()["IJOBLIM"]
	switch {
	case limit == 0:
		return status.LOGDISABL
	case int64(system.Count()) > limit && j.otherLogins() >= limit:
		return status.MAXUSERS
	}
	return j.p.Assume(identity)
}

func (j *job) otherLogins() (count int64) {
	for _, other := range j.p.System().Summaries() {
		if other.LoginTerminal() != "" && other.Username != anonymous && other.PID != j.p.PID() {
			count++
		}
	}
	return count
}
