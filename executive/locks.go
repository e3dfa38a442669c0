package executive

import (
	"time"

	"dclsh/executive/internal/lock"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// A LockID identifies a lock. It is never zero.
type LockID uint32

// A LockMode says which other locks a resource may have at the same time.
type LockMode uint8

// The modes, with the values of OpenVMS.
const (
	LockNL LockMode = iota // Null: it keeps out nothing.
	LockCR                 // Concurrent read: it keeps out EX.
	LockCW                 // Concurrent write: it admits CR and CW.
	LockPR                 // Protected read: it admits CR and PR.
	LockPW                 // Protected write: it admits CR.
	LockEX                 // Exclusive: it admits only NL.
)

// LockFlags are the options of [Process.Enqueue].
type LockFlags uint32

// The options, with the values of OpenVMS.
const (
	LockNoQueue         LockFlags = 0x4    // Fail with NOTQUEUED instead of waiting.
	LockSyncStatus      LockFlags = 0x8    // Call no AST if the request is granted at once.
	LockSystem          LockFlags = 0x10   // The name is system-wide, not the UIC group's. It needs SYSLCK.
	LockNoDeadlockWait  LockFlags = 0x200  // The process is not held up by this request.
	LockNoDeadlockBlock LockFlags = 0x400  // The process gives this lock up when it is in the way.
	LockExpedite        LockFlags = 0x800  // A new NL lock passes the queue.
	LockQueueConversion LockFlags = 0x1000 // A conversion upward waits behind those that are queued.
)

// A LockValue is a value block: data that a resource keeps while it has any lock.
type LockValue [64]byte

// A LockRequest asks for a new lock, or for another mode of one that is granted.
type LockRequest struct {
	// Name has 1 to 31 bytes, and its case counts.
	Name string
	// Parent makes the lock a sublock, whose name is within the parent's resource.
	Parent LockID
	// Convert is the lock to convert. Name and Parent are then ignored.
	Convert LockID
	Mode    LockMode
	Flags   LockFlags
	// Value is stored if a PW or EX lock is converted to the same mode or a lower one.
	Value *LockValue
	// Timeout, unless it is zero, fails a request that has waited so long with TIMEOUT.
	Timeout time.Duration
	// AST is called with the outcome, which is that of [LockStatus.Wait].
	AST func(error)
	// Blocking is called once if the lock, as this request grants it, is in the way of another.
	Blocking func()
}

// A LockStatus is the status block of one request.
type LockStatus struct {
	p      *Process
	result *lock.Result
}

// Enqueue is $ENQ, and with [LockStatus.Wait] it is $ENQW. A lock takes one of
// ENQLM, and each AST one of ASTLM. An image's locks end when it exits, and the
// rest with the process. A lock binds only this node, even in a cluster.
func (p *Process) Enqueue(r LockRequest) (*LockStatus, error) {
	if r.Convert != 0 {
		p.files.Flush() // As in Dequeue.
	}
	result, err := p.system.locks.Enqueue(lockCaller{p}, lock.Request{
		Name: r.Name, Parent: lock.ID(r.Parent), Convert: lock.ID(r.Convert),
		Mode: lock.Mode(r.Mode), Flags: lock.Flags(r.Flags), Value: (*lock.Value)(r.Value),
		Timeout: r.Timeout, AST: r.AST, Blocking: r.Blocking,
	})
	if err != nil {
		return nil, err
	}
	return &LockStatus{p, result}, nil
}

// ID returns the lock that the request is for.
func (s *LockStatus) ID() LockID { return LockID(s.result.ID) }

// Queued reports whether the request could not be granted at once.
func (s *LockStatus) Queued() bool { return s.result.Done != nil }

// Wait is called by the lock's process, and returns nil once the request is
// granted. A request fails with DEADLOCK or TIMEOUT, or with ABORT or CANCEL
// after [Process.Dequeue]. ASTs are delivered meanwhile. If the error is a
// *[Stop], the request stands.
func (s *LockStatus) Wait() error {
	if !s.complete() {
		if err := waitFor(s.p, s.result.Done); err != nil {
			return err
		}
	}
	if s.p.task.Raised(astFlag) {
		s.p.deliverASTs()
	}
	return s.result.Err
}

func (s *LockStatus) complete() bool {
	select {
	case <-s.result.Done:
		return true
	default:
		return !s.Queued()
	}
}

// Value returns the value block as it was at the grant. The error is
// VALNOTVALID if a writer had ended without releasing its lock, or if the
// request has not been granted.
func (s *LockStatus) Value() (LockValue, error) {
	switch {
	case !s.complete() || s.result.Err != nil:
		return LockValue{}, status.VALNOTVALID
	case s.result.Invalid:
		return LockValue(s.result.Value), status.VALNOTVALID
	}
	return LockValue(s.result.Value), nil
}

// DequeueFlags are the options of [Process.Dequeue].
type DequeueFlags uint8

// The options, with the values of OpenVMS.
const (
	// DequeueAll frees a lock's sublocks and not itself. With the ID 0 it frees
	// all the locks of the caller's access mode and the outer ones.
	DequeueAll DequeueFlags = 1 << iota
	// DequeueCancel only withdraws a request. If that has been granted, the error is CANCELGRANT.
	DequeueCancel
	// DequeueInvalidate marks the value block of a PW or EX lock as not valid.
	DequeueInvalidate
)

// Dequeue is $DEQ. A PW or EX lock stores the value, which may be nil and must be with any flag.
// The buffers of the process's files are written first, for the next holder to read.
func (p *Process) Dequeue(id LockID, value *LockValue, flags DequeueFlags) error {
	p.files.Flush()
	return p.system.locks.Dequeue(lockCaller{p}, lock.ID(id), (*lock.Value)(value), lock.DequeueFlags(flags))
}

// A LockState says whether a lock holds a mode, wants one, or both.
type LockState int8

// The states, with the values of OpenVMS.
const (
	LockWaiting LockState = iota - 1
	LockConverting
	LockGranted
)

// LockInfo describes a lock and its resource.
type LockInfo struct {
	ID, Parent LockID
	PID        PID
	// The resource is the system's or a group's. Its AccessMode is user, which
	// supervisor mode shares, or executive or kernel.
	Name       string
	System     bool
	Group      uint16
	AccessMode security.AccessMode

	State LockState
	// Granted is NL for a lock that waits.
	Granted, Requested LockMode
	Value              LockValue
	ValueInvalid       bool
	// These count the resource's locks in each state.
	GrantCount, ConvertCount, WaitCount int
	// WaitsFor lists the holders in the lock's way, or else the request ahead of
	// it. Blocks lists the requests that its granted mode keeps out.
	WaitsFor, Blocks []LockID
}

// GetLockInfo is $GETLKI. Another group's locks need WORLD, another process's
// system-wide ones SYSLCK, and those of inner modes CMEXEC or CMKRNL.
func (p *Process) GetLockInfo(id LockID) (*LockInfo, error) {
	i, err := p.system.locks.Info(lockCaller{p}, lock.ID(id))
	if err != nil {
		return nil, err
	}
	return &LockInfo{
		ID: id, Parent: LockID(i.Parent), PID: PID(i.PID),
		Name: i.Name, System: i.Domain.System, Group: i.Domain.Group, AccessMode: i.Domain.Access,
		State: LockState(i.State), Granted: LockMode(i.Granted), Requested: LockMode(i.Requested),
		Value: LockValue(i.Value), ValueInvalid: i.Invalid,
		GrantCount: i.GrantCount, ConvertCount: i.ConvertCount, WaitCount: i.WaitCount,
		WaitsFor: lockIDs(i.WaitsFor), Blocks: lockIDs(i.Blocks),
	}, nil
}

// ListLocks returns the locks that the process may read: those on the same
// resource as one lock, or with the ID 0 all of them. They are in order of name,
// and within a resource the holders come first and the requests in their turn.
func (p *Process) ListLocks(id LockID) ([]LockID, error) {
	ids, err := p.system.locks.List(lockCaller{p}, lock.ID(id))
	return lockIDs(ids), err
}

// FindLock returns a lock with no parent that the process holds on a name, of
// the system or of its group, and took in its present access mode. It returns 0 if there is none.
func (p *Process) FindLock(name string, system bool) LockID {
	return LockID(p.system.locks.Find(lockCaller{p}, name, system))
}

func lockIDs(ids []lock.ID) (public []LockID) {
	for _, id := range ids {
		public = append(public, LockID(id))
	}
	return public
}

// releaseLocks frees the locks of an access mode and the outer ones.
func (p *Process) releaseLocks(mode security.AccessMode) { p.system.locks.Rundown(&p.locks, mode) }

func (p *Process) releaseImageLocks() {
	if p.locks.Used() {
		p.files.Flush()
		p.releaseLocks(security.User)
		p.takeASTs() // Those of the requests that were aborted.
	}
}

func (s *System) startLockManager() {
	s.locks = lock.New(func() time.Duration { return time.Duration(s.parameters.Load().deadlockWait) * time.Second })
}

// A lockCaller is a process as the lock manager sees it.
type lockCaller struct{ *Process }

func (c lockCaller) Owner() *lock.Owner      { return &c.locks }
func (c lockCaller) ID() uint32              { return uint32(c.pid) }
func (c lockCaller) ChargeAST() error        { return c.charge(ASTLM, 1) }
func (c lockCaller) RefundAST()              { c.refund(ASTLM, 1) }
func (c lockCaller) QueueAST(routine func()) { c.queueAST(routine) }

func (c lockCaller) ChargeLock() error {
	if err := c.charge(ENQLM, 1); err != nil {
		return err
	}
	err := c.ChargeMemory(lock.Footprint)
	if err != nil {
		c.refund(ENQLM, 1)
	}
	return err
}

func (c lockCaller) RefundLock() {
	c.refund(ENQLM, 1)
	c.RefundMemory(lock.Footprint)
}
