package host

import (
	"slices"
	"syscall"
	"time"
)

// A Group identifies a process group well enough to be stored, and to be killed
// after a crash or a reboot without hitting another that has its number.
type Group struct {
	ID      int    // The process group's number, which is its leader's PID.
	Session int    // The session that it is in.
	Started int64  // When its leader started, in the host's own units.
	Boot    string // Which boot of the host it belongs to.
}

// A member is one host process of a group.
type member struct {
	session int
	started int64
	zombie  bool
}

// groupLedBy describes the group of a child that has not been reaped yet.
func groupLedBy(pid int) Group {
	leader, _ := describe(pid)
	return Group{ID: pid, Session: leader.session, Started: leader.started, Boot: bootID()}
}

// Kill ends whatever is left of the group, and reports whether all of it has
// gone. It waits a few seconds at most, as a process can be stuck in the kernel
// or belong to another user.
func (g Group) Kill() (gone bool) {
	const timeout, pause = 5 * time.Second, 5 * time.Millisecond
	for deadline := time.Now().Add(timeout); g.alive(); time.Sleep(pause) {
		if time.Now().After(deadline) {
			return false
		}
		syscall.Kill(-g.ID, syscall.SIGKILL)
	}
	return true
}

// alive reports whether this very group still has a running member.
func (g Group) alive() bool {
	if g.ID <= 1 || g.Boot != bootID() {
		return false
	}
	// The host gives the number to a new process only once the group is empty.
	if leader, found := describe(g.ID); found && leader.started != g.Started {
		return false
	}
	return slices.ContainsFunc(pidsIn(g.ID), func(pid int) bool {
		m, found := describe(pid)
		return found && !m.zombie && m.session == g.Session && m.started >= g.Started
	})
}
