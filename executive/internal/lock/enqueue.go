package lock

import (
	"strings"
	"time"

	"dclsh/executive/status"
)

// Flags are the options of $ENQ, with the values of OpenVMS.
type Flags uint32

// The options. Package executive describes each.
const (
	NoQueue         Flags = 0x4
	SyncStatus      Flags = 0x8
	System          Flags = 0x10
	NoDeadlockWait  Flags = 0x200
	NoDeadlockBlock Flags = 0x400
	Expedite        Flags = 0x800
	QueueConversion Flags = 0x1000

	allFlags = NoQueue | SyncStatus | System | NoDeadlockWait | NoDeadlockBlock | Expedite | QueueConversion
)

// A Request asks for a new lock, or for another mode of the lock Convert.
type Request struct {
	Name            string
	Parent, Convert ID
	Mode            Mode
	Flags           Flags
	Value           *Value
	Timeout         time.Duration
	AST             func(error)
	Blocking        func()
}

func (r *Request) check() error {
	isNew := r.Convert == 0
	switch {
	case r.Mode >= modeCount, r.Flags&^allFlags != 0, r.Timeout < 0:
		return status.BADPARAM
	case r.Flags&Expedite != 0 && (!isNew || r.Mode != Null):
		return status.BADPARAM
	case isNew && (r.Flags&QueueConversion != 0 || r.Value != nil):
		return status.BADPARAM
	case isNew && (r.Name == "" || len(r.Name) > MaxName):
		return status.IVBUFLEN
	}
	return nil
}

// A Result is the status block of a request.
type Result struct {
	ID ID
	// Done is nil if the request was granted at once. Otherwise the fields
	// below may be read only once it is closed.
	Done    chan struct{}
	Err     error
	Value   Value
	Invalid bool

	mode              Mode
	flags             Flags
	ast               func(error)
	blocking          func()
	timeout, deadlock *time.Timer
}

// Enqueue is $ENQ. If it returns an error, nothing has changed.
func (m *Manager) Enqueue(p Process, r Request) (*Result, error) {
	if err := r.check(); err != nil {
		return nil, err
	}
	c := callerOf(p)
	result := &Result{mode: r.Mode, flags: r.Flags, ast: r.AST, blocking: r.Blocking}
	if err := result.chargeASTs(p); err != nil {
		return nil, err
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	var err error
	if r.Convert != 0 {
		err = m.convert(c, &r, result)
	} else {
		err = m.create(c, &r, result)
	}
	if err != nil {
		refundIfSet(p, r.AST != nil)
		refundIfSet(p, r.Blocking != nil)
		return nil, err
	}
	return result, nil
}

// chargeASTs charges in advance, so that no AST is lost for want of quota.
func (r *Result) chargeASTs(p Process) error {
	if r.ast != nil {
		if err := p.ChargeAST(); err != nil {
			return err
		}
	}
	if r.blocking != nil {
		if err := p.ChargeAST(); err != nil {
			refundIfSet(p, r.ast != nil)
			return err
		}
	}
	return nil
}

func refundIfSet(p Process, hasAST bool) {
	if hasAST {
		p.RefundAST()
	}
}

// locate returns the resource that a new request names, and its parent lock.
// A resource that has no locks is not in the manager's table yet.
func (m *Manager) locate(c caller, r *Request) (_ *resource, parent *lock, _ error) {
	k, depth := key{domain: c.domain(r.Flags&System != 0), name: r.Name}, 0
	if r.Parent != 0 {
		parent = m.own(c, r.Parent)
		switch {
		case parent == nil:
			return nil, nil, status.IVLOCKID
		case parent.state == Waiting:
			return nil, nil, status.PARNOTGRANT
		case parent.resource.depth == MaxDepth:
			return nil, nil, status.EXDEPTH
		}
		k.domain, k.parent, depth = parent.resource.domain, parent.resource, parent.resource.depth+1
	} else if k.domain.System && !c.mayUseSystemNames() {
		return nil, nil, status.NOSYSLCK
	}
	if found := m.resources[k]; found != nil {
		return found, parent, nil
	}
	k.name = strings.Clone(k.name) // It may be part of a long command.
	return &resource{key: k, depth: depth}, parent, nil
}

func (m *Manager) create(c caller, r *Request, result *Result) error {
	res, parent, err := m.locate(c, r)
	if err != nil {
		return err
	}
	l := &lock{process: c.Process, access: c.access, resource: res, parent: parent, state: Waiting, request: result}
	itsTurn := !res.contended() || r.Flags&Expedite != 0
	atOnce := itsTurn && res.fits(l, r.Mode)
	if !atOnce && r.Flags&NoQueue != 0 {
		return status.NOTQUEUED
	}
	if err := c.ChargeLock(); err != nil {
		return err
	}
	l.id = m.nextID()
	m.locks[l.id], m.resources[res.key] = l, res
	c.Owner().used.Store(true)
	c.Owner().locks.add(l)
	if parent != nil {
		parent.sublocks.add(l)
	}
	m.submit(l, atOnce, r.Timeout)
	return nil
}

func (m *Manager) convert(c caller, r *Request, result *Result) error {
	l := m.own(c, r.Convert)
	switch {
	case l == nil:
		return status.IVLOCKID
	case l.state != Granted:
		return status.CVTUNGRANT
	}
	res, weakens := l.resource, l.mode.covers(r.Mode)
	defers := r.Flags&QueueConversion != 0 && res.converting.length > 0 && !weakens
	atOnce := !defers && res.fits(l, r.Mode)
	if !atOnce && r.Flags&NoQueue != 0 {
		return status.NOTQUEUED
	}
	if weakens {
		l.store(r.Value)
	}
	res.unlink(l)
	l.state, l.request = Converting, result
	m.submit(l, atOnce, r.Timeout)
	return nil
}

// store sets the value block, if there is a value and the lock may write it.
func (l *lock) store(value *Value) {
	if value != nil && l.state != Waiting && l.mode.writes() {
		l.resource.value, l.resource.invalid = *value, false
	}
}

// submit grants or queues the request of a lock that is in no queue.
func (m *Manager) submit(l *lock, atOnce bool, timeout time.Duration) {
	request := l.request
	request.ID = l.id
	l.resource.link(l)
	if atOnce {
		if request.flags&SyncStatus != 0 {
			refundIfSet(l.process, request.ast != nil)
			request.ast = nil
		}
		l.grant()
	} else {
		request.Done = make(chan struct{})
		l.process.Owner().requests.add(l)
		m.scheduleSearch(l, request)
		if timeout > 0 {
			request.timeout = time.AfterFunc(timeout, func() { m.expire(l, request) })
		}
	}
	m.serve(l.resource)
}

func (m *Manager) expire(l *lock, request *Result) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if l.request == request {
		m.withdraw(l, status.TIMEOUT)
	}
}
