// Package lock is the lock manager of one node: $ENQ, $DEQ and $GETLKI.
//
// A lock is a process's claim on a named resource. A new request is granted if
// its mode fits those of the holders and nothing waits; a conversion only has
// to fit. After each change the conversions are served in order and then the
// new requests, up to the first that does not fit.
//
// No call waits. A [Request] is plain data but for its two ASTs, a lock is known
// by its [ID], and each outcome arrives through a [Result], which may complete at
// any later time. That leaves room for a cluster, whose agreement would be one
// more condition for a grant. As it is, a lock binds only this node.
package lock

import (
	"sync"
	"sync/atomic"
	"time"

	"dclsh/executive/security"
)

// The limits of OpenVMS.
const (
	MaxName  = 31
	MaxDepth = 127
)

// Footprint is the most bytes that a lock holds, with its resource and its request.
const Footprint = 1024

// An ID identifies a lock. It is never zero.
type ID uint32

// A Value is a value block.
type Value [64]byte

// A State says which of its resource's queues a lock is in.
type State int8

// The states, with the values of OpenVMS.
const (
	Waiting State = iota - 1
	Converting
	Granted
)

// A Process is the caller of a service. The methods that charge, refund and
// queue are called with the manager's mutex held, and on any goroutine.
type Process interface {
	Owner() *Owner
	ID() uint32
	Subject() security.Subject
	AccessMode() security.AccessMode

	ChargeLock() error
	RefundLock()
	ChargeAST() error
	RefundAST()
	// QueueAST takes over a unit that ChargeAST took.
	QueueAST(func())
}

// An Owner holds the locks of one process. The zero value has none.
type Owner struct {
	used     atomic.Bool
	locks    set
	requests set // Those that wait or convert.
}

// Used reports whether the process may have a lock. It takes no mutex.
func (o *Owner) Used() bool { return o.used.Load() }

type set map[*lock]struct{}

func (s *set) add(l *lock) {
	if *s == nil {
		*s = set{}
	}
	(*s)[l] = struct{}{}
}

type lock struct {
	id       ID
	process  Process
	access   security.AccessMode
	resource *resource
	parent   *lock
	sublocks set

	state               State
	previous, following *lock
	request             *Result // Nil while it is granted.

	// These come from the request that was last granted.
	mode     Mode
	flags    Flags
	blocking func() // Nil once it has been queued.
	grants   uint64
}

// A Manager holds the locks of a system. It is safe for concurrent use.
type Manager struct {
	deadlockWait func() time.Duration

	mu        sync.Mutex
	resources map[key]*resource
	locks     map[ID]*lock
	lastID    ID
}

// New returns a manager with no locks. The function says how long a request
// waits before each search for a deadlock; zero means that there is no search.
func New(deadlockWait func() time.Duration) *Manager {
	return &Manager{deadlockWait: deadlockWait, resources: map[key]*resource{}, locks: map[ID]*lock{}}
}

// A caller is a process as it was at the start of a service. It is read before
// the manager's mutex is taken, because that takes the process's own.
type caller struct {
	Process
	subject security.Subject
	access  security.AccessMode
}

func callerOf(p Process) caller { return caller{p, p.Subject(), p.AccessMode()} }

func (c caller) inInnerMode() bool { return c.access <= security.Executive }

func (c caller) mayUseSystemNames() bool {
	return c.inInnerMode() || c.subject.Privileges.Has(security.SYSLCK)
}

func (c caller) domain(system bool) Domain {
	d := Domain{System: system, Access: security.User}
	if !system {
		d.Group = c.subject.UIC.Group()
	}
	if c.inInnerMode() {
		d.Access = c.access
	}
	return d
}

func (c caller) owns(l *lock) bool { return l.process.Owner() == c.Owner() }

// own returns a lock that the caller may change, or nil.
func (m *Manager) own(c caller, id ID) *lock {
	l := m.locks[id]
	if l == nil || !c.owns(l) || l.access < c.access {
		return nil
	}
	return l
}

func (m *Manager) nextID() ID {
	for {
		m.lastID++
		if m.lastID != 0 && m.locks[m.lastID] == nil {
			return m.lastID
		}
	}
}
