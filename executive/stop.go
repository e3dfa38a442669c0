package executive

import (
	"context"
	"sync"
	"sync/atomic"

	"dclsh/executive/internal/sched"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// The reasons, beside the scheduler's own, for a process's attention.
const (
	stopFlag = sched.Yield << (iota + 1)
	astFlag
)

// A Reason says why a process must stop what it is doing. A later one in this
// list overrides an earlier.
type Reason uint8

// The reasons.
const (
	// Interrupted is Ctrl-Y or Ctrl-C.
	Interrupted Reason = iota + 1
	// ForcedExit is $FORCEX: the image must exit, and an interpreter lives on.
	ForcedExit
	// Deleted is $DELPRC or the CPU limit: the process must end.
	Deleted
)

// A Stop is the error that ends a process's context and that
// [Process.Checkpoint] returns.
type Stop struct {
	Reason Reason
	// Status is CONTROLY, or the status to exit or end with.
	Status status.Status

	handlers security.AccessMode // The outermost mode whose exit handlers run.
}

func (s *Stop) Error() string { return s.Status.Error() }

// Unwrap returns the status.
func (s *Stop) Unwrap() error { return s.Status }

// stopState is whether a process must stop, and the context that says so.
type stopState struct {
	base    context.Context // Carries the scheduler and never ends.
	context atomic.Pointer[context.Context]

	mu      sync.Mutex
	cancel  context.CancelCauseFunc
	current *Stop
	ending  bool // Rundown has begun, so only a deletion counts.
}

// Context returns the context to pass to whatever blocks. It ends, with a
// *[Stop] as its cause, when the process is interrupted, forced to exit or
// deleted. It carries the process as its [device.Scheduler].
func (p *Process) Context() context.Context { return *p.stop.context.Load() }

// renewContext is called with s.mu held.
func (s *stopState) renewContext() {
	ctx, cancel := context.WithCancelCause(s.base)
	s.cancel = cancel
	s.context.Store(&ctx)
}

// clearStop is called with p.stop.mu held.
func (p *Process) clearStop() {
	p.stop.current = nil
	p.task.Lower(stopFlag)
	p.stop.renewContext()
}

// Attention reports whether [Process.Checkpoint] has anything to do. It costs
// one atomic load.
func (p *Process) Attention() bool { return p.task.Attention() }

// Checkpoint lets a more deserving process run, waits out a suspension and
// delivers ASTs. It returns a *[Stop] until that is acknowledged.
func (p *Process) Checkpoint() error {
	if !p.task.Attention() {
		return nil
	}
	if p.task.Raised(sched.Yield) {
		if p.suspended() {
			p.flushSoon()
		}
		p.task.Yield()
	}
	if p.task.Raised(astFlag) {
		p.deliverASTs()
	}
	if stop := p.Stopped(); stop != nil {
		return stop
	}
	return nil
}

// Stopped returns why the process must stop, or nil if it need not.
func (p *Process) Stopped() *Stop {
	if !p.task.Raised(stopFlag) {
		return nil
	}
	p.stop.mu.Lock()
	defer p.stop.mu.Unlock()
	return p.stop.current
}

// Acknowledge returns what [Process.Stopped] would. An interruption or a forced
// exit is then over, and the process has a fresh context. A deletion stays.
func (p *Process) Acknowledge() *Stop {
	p.stop.mu.Lock()
	defer p.stop.mu.Unlock()
	stop := p.stop.current
	if stop != nil && stop.Reason != Deleted {
		p.clearStop()
	}
	return stop
}

// Interrupt does to the process what Ctrl-Y does. Any goroutine may call it.
func (p *Process) Interrupt() { p.raise(&Stop{Reason: Interrupted, Status: status.CONTROLY}) }

func (p *Process) raise(stop *Stop) {
	s := &p.stop
	s.mu.Lock()
	defer s.mu.Unlock()
	tooLate := s.ending && stop.Reason != Deleted
	outranked := s.current != nil && s.current.Reason >= stop.Reason
	if tooLate || outranked {
		return
	}
	s.current = stop
	p.task.Raise(stopFlag)
	s.cancel(stop)
	p.wakeups.notify()
}

// stoppedFor reports whether the process must stop for that very reason.
func (p *Process) stoppedFor(reason Reason) bool {
	stop := p.Stopped()
	return stop != nil && stop.Reason == reason
}

// Delete deletes the process and its subprocesses on the system's own
// authority, giving it a final status. It does not wait. Any goroutine may call it.
func (p *Process) Delete(final status.Status) { p.delete(final, security.Executive) }

func (p *Process) delete(final status.Status, handlers security.AccessMode) {
	p.system.mu.Lock()
	defer p.system.mu.Unlock()
	if p != p.system.swapper {
		p.markDeleted(&Stop{Reason: Deleted, Status: final, handlers: handlers})
	}
}

// markDeleted marks a tree of processes for deletion. The caller holds system.mu.
func (p *Process) markDeleted(stop *Stop) {
	if p.stoppedFor(Deleted) {
		return
	}
	p.family.deleted = true
	p.raise(stop)
	p.task.Exempt()
	for child := range p.family.children {
		child.markDeleted(&Stop{Reason: Deleted, Status: status.EXITFORCED, handlers: stop.handlers})
	}
}
