package lock

import (
	"cmp"
	"time"

	"dclsh/executive/status"
)

// A request waits for the one ahead of it in the queue, and for each holder of a
// conflicting mode. A holder is taken to wait for all of its process's requests.
// A request is deadlocked if those steps lead to a lock of its own process. It
// is then the one that fails, so a process that merely queued behind a deadlock
// never does.

// recheckInterval is how often a request looks whether searches have been turned on.
const recheckInterval = 10 * time.Second

func (m *Manager) scheduleSearch(l *lock, request *Result) {
	request.deadlock = time.AfterFunc(cmp.Or(m.deadlockWait(), recheckInterval), func() {
		m.mu.Lock()
		defer m.mu.Unlock()
		switch {
		case l.request != request:
		case m.deadlockWait() > 0 && l.deadlocked():
			m.withdraw(l, status.DEADLOCK)
		default:
			m.scheduleSearch(l, request)
		}
	})
}

func (l *lock) deadlocked() bool {
	owner := l.process.Owner()
	if l.request.flags&NoDeadlockWait != 0 || !owner.holdsContended() {
		return false
	}
	s := search{
		start: owner, pending: []*lock{l},
		seen: set{l: {}}, owners: map[*Owner]bool{}, scanned: map[demand]bool{},
	}
	for len(s.pending) > 0 {
		waiter := s.pending[len(s.pending)-1]
		s.pending = s.pending[:len(s.pending)-1]
		s.visit(waiter.ahead())
		found := s.visitHolders(waiter)
		if found {
			return true
		}
	}
	return false
}

// holdsContended spares the search for a process that nobody can be waiting for.
func (o *Owner) holdsContended() bool {
	for l := range o.locks {
		if l.state != Waiting && l.resource.wanted.conflictWith(l.mode) {
			return true
		}
	}
	return false
}

// A demand is a mode that new requests want of a resource. The same holders are in the way of them all.
type demand struct {
	resource *resource
	mode     Mode
}

type search struct {
	start   *Owner
	pending []*lock
	seen    set
	owners  map[*Owner]bool
	scanned map[demand]bool
}

func (s *search) visit(waiter *lock) {
	if _, seen := s.seen[waiter]; waiter != nil && !seen {
		s.seen.add(waiter)
		s.pending = append(s.pending, waiter)
	}
}

// visitHolders goes on to the requests of the holders in a waiter's way, and
// reports whether one of them is the process where the search began.
func (s *search) visitHolders(waiter *lock) (found bool) {
	if waiter.state == Waiting {
		d := demand{waiter.resource, waiter.request.mode}
		if s.scanned[d] {
			return false
		}
		s.scanned[d] = true
	}
	for holder := range waiter.resource.holders() {
		owner := holder.process.Owner()
		if !holder.excludes(waiter) || holder.flags&NoDeadlockBlock != 0 || s.owners[owner] {
			continue
		}
		if owner == s.start {
			return true
		}
		s.owners[owner] = true
		for next := range owner.requests {
			if next.request.flags&NoDeadlockWait == 0 {
				s.visit(next)
			}
		}
	}
	return false
}
