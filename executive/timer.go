package executive

import (
	"sync"
	"time"

	"dclsh/executive/internal/wallclock"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// minInterval is the shortest time between repeated wake-ups.
const minInterval = 10 * time.Millisecond

// A timerSet holds a process's timers and scheduled wake-ups.
type timerSet struct {
	mu     sync.Mutex
	set    map[*Timer]struct{}
	closed bool // The process is ending.
}

func (s *timerSet) refuseMore() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closed = true
}

// A Timer is a request made by [Process.SetTimer]. A scheduled wake-up is kept
// as one too. Both are due at a time of day, whatever the host's clock does meanwhile.
type Timer struct {
	owner *Process // In whose list it is.
	payer *Process // Whose quota it takes.
	id    uint64
	mode  security.AccessMode
	ast   func()
	over  chan struct{} // Nil for a wake-up.

	// These are guarded by owner.timers.mu.
	alarm     *wallclock.Alarm
	due       time.Time
	interval  time.Duration
	cancelled bool
}

// SetTimer is $SETIMR. The timer takes one unit of TQELM until it is due. If
// ast is not nil it takes one of ASTLM too, and the process calls ast at its
// first checkpoint or wait after that time. The id is for
// [Process.CancelTimer]. An image's timers are cancelled when it exits.
func (p *Process) SetTimer(due time.Time, id uint64, ast func()) (*Timer, error) {
	t := &Timer{owner: p, payer: p, id: id, mode: p.AccessMode(), ast: ast, due: due, over: make(chan struct{})}
	if err := p.charge(TQELM, 1); err != nil {
		return nil, err
	}
	if ast != nil {
		if err := p.charge(ASTLM, 1); err != nil {
			p.refund(TQELM, 1)
			return nil, err
		}
	}
	return t, t.start()
}

// CancelTimer is $CANTIM. It cancels the timers with the id, or all if it is 0.
func (p *Process) CancelTimer(id uint64) {
	mode := p.AccessMode()
	p.cancelTimers(func(t *Timer) bool {
		named := id == 0 || t.id == id
		return named && !t.isWake() && t.mode >= mode
	})
}

// Wait is called by the timer's process, and returns when the timer is due. The
// error is CANCEL if it was cancelled.
func (t *Timer) Wait() error {
	if err := waitFor(t.owner, t.over); err != nil {
		return err
	}
	if t.cancelled {
		return status.CANCEL
	}
	return t.owner.Checkpoint()
}

func (t *Timer) isWake() bool { return t.over == nil }

// scheduleWake has p woken at a time and then at an interval, at the cost of
// one unit of the payer's ASTLM.
func (p *Process) scheduleWake(payer *Process, due time.Time, interval time.Duration) error {
	if interval < 0 {
		return status.IVTIME
	}
	if interval > 0 {
		interval = max(interval, minInterval)
	}
	if due.IsZero() {
		due = p.system.clock.Now()
	}
	if err := payer.charge(ASTLM, 1); err != nil {
		return err
	}
	return (&Timer{owner: p, payer: payer, due: due, interval: interval}).start()
}

func (t *Timer) start() error {
	p := t.owner
	p.timers.mu.Lock()
	defer p.timers.mu.Unlock()
	if p.timers.closed {
		t.refund()
		return status.NONEXPR
	}
	if p.timers.set == nil {
		p.timers.set = map[*Timer]struct{}{}
	}
	p.timers.set[t] = struct{}{}
	t.alarm = p.system.clock.At(t.due, t.fire)
	return nil
}

func (t *Timer) fire() {
	p := t.owner
	p.timers.mu.Lock()
	defer p.timers.mu.Unlock()
	if t.cancelled {
		return
	}
	defer p.wakeups.notify()
	if t.isWake() {
		p.wakeups.wake()
	}
	if t.interval > 0 {
		// Wake-ups that were missed, as while the host slept, count as one.
		now := p.system.clock.Now()
		late := max(now.Sub(t.due), 0)
		t.due = t.due.Add(late - late%t.interval).Add(t.interval)
		if !t.due.After(now) {
			t.due = now.Add(t.interval) // The first time is more than 292 years ago.
		}
		t.alarm = p.system.clock.At(t.due, t.fire)
		return
	}
	delete(p.timers.set, t)
	if t.ast != nil {
		p.queueAST(t.ast)
		t.ast = nil // Its unit of ASTLM is held until delivery.
	}
	t.refund()
}

// refund gives back what the timer holds, and ends any wait for it.
func (t *Timer) refund() {
	if t.isWake() || t.ast != nil {
		t.payer.refund(ASTLM, 1)
	}
	if !t.isWake() {
		t.payer.refund(TQELM, 1)
		close(t.over)
	}
}

func (p *Process) cancelTimers(chosen func(*Timer) bool) {
	p.timers.mu.Lock()
	defer p.timers.mu.Unlock()
	for t := range p.timers.set {
		if chosen(t) {
			delete(p.timers.set, t)
			t.cancelled = true
			t.alarm.Stop()
			t.refund()
		}
	}
}

// wakesAgain reports whether a repeating wake-up is scheduled.
func (p *Process) wakesAgain() bool {
	p.timers.mu.Lock()
	defer p.timers.mu.Unlock()
	for t := range p.timers.set {
		if t.interval > 0 {
			return true
		}
	}
	return false
}
