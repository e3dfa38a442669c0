package sched

import (
	"sync/atomic"
	"time"
)

// Flags are the reasons why a task should come to a checkpoint.
type Flags uint32

// Yield is the scheduler's own flag. The bits above it are for the task's owner.
const Yield Flags = 1

// An Activity is what a task is doing, as others see it.
type Activity uint8

// The activities.
const (
	Blocked Activity = iota
	Ready
	Running
	Suspended
)

type phase uint8

const (
	waiting phase = iota // It does not want a slot.
	ready                // It is in a queue.
	held                 // It wants a slot, but is suspended.
	running              // It computes, with a slot unless that has been taken away.
)

// A Task is one process, as the scheduler sees it. Block, Unblock and Yield are
// for the task's own goroutine; the other methods are for any.
type Task struct {
	flags atomic.Uint32
	s     *Scheduler

	// The rest is guarded by s.mu.
	phase             phase
	blocks            int // Waits nest.
	begun             bool
	suspended, exempt bool
	favoured          bool
	priority, level   int
	previous, next    *Task
	parked            bool
	wakeup            chan struct{}

	since, asked time.Duration // When the phase began, and when Yield was raised.
	used, slice  time.Duration // Processor time in all, and in this quantum.
	credit       time.Duration

	limit    time.Duration
	overrun  func()
	watchdog *time.Timer
	watching bool
}

// Init prepares a task, which is blocked until its first Unblock.
func (t *Task) Init(s *Scheduler, priority int) { t.s, t.priority, t.blocks = s, priority, 1 }

// Favour is for a new task that a person waits for. It goes ahead of its equals
// while it has credit, which computing spends and waiting earns at half the rate.
func (t *Task) Favour() { t.favoured, t.credit = true, fullCredit }

// Attention reports whether any flag is raised.
func (t *Task) Attention() bool { return t.flags.Load() != 0 }

// Raised reports whether one of the flags is raised.
func (t *Task) Raised(flags Flags) bool { return Flags(t.flags.Load())&flags != 0 }

// Raise raises flags.
func (t *Task) Raise(flags Flags) { t.flags.Or(uint32(flags)) }

// Lower lowers flags.
func (t *Task) Lower(flags Flags) { t.flags.And(^uint32(flags)) }

// Block gives up the slot for the length of a wait.
func (t *Task) Block() {
	t.s.mu.Lock()
	defer t.s.mu.Unlock()
	t.blocks++
	if t.phase == running {
		now := t.s.now()
		t.s.stop(t, now)
		t.s.dispatch(now)
	}
}

// Unblock ends a wait, and returns when the task may compute again.
func (t *Task) Unblock() {
	t.s.mu.Lock()
	t.begun = true
	t.blocks--
	if t.blocks > 0 || t.phase != waiting || t.exempt {
		t.s.mu.Unlock()
		return
	}
	now := t.s.now()
	if t.favoured {
		t.credit = min(t.credit+(now-t.since)/2, fullCredit)
	}
	t.rankAfterWait()
	if t.suspended {
		t.phase = held
	} else {
		t.s.admit(t, now)
	}
	t.park()
}

// Yield answers the Yield flag, and returns when the task may compute again.
func (t *Task) Yield() {
	t.s.mu.Lock()
	if t.phase != running {
		t.s.mu.Unlock()
		return
	}
	now := t.s.now()
	t.s.stop(t, now)
	t.rankAs(busy)
	switch {
	case t.exempt:
	case t.suspended:
		t.phase = held
	default:
		t.s.enqueue(t, now)
	}
	t.s.dispatch(now)
	t.s.preempt(now)
	t.park()
}

func (t *Task) rankAfterWait() {
	if t.slice >= quantum {
		t.rankAs(busy)
	} else {
		t.rankAs(woken)
	}
}

// rankAs sets the task's level. A busy task starts a new quantum.
func (t *Task) rankAs(rank int) {
	if rank == busy {
		t.slice = 0
	}
	if t.credit > 0 {
		rank = favoured
	}
	t.level = ranks*t.priority + rank
}

// park releases the lock, and waits if the task has not got a slot.
func (t *Task) park() {
	if t.phase != ready && t.phase != held {
		t.s.mu.Unlock()
		return
	}
	if t.wakeup == nil {
		t.wakeup = make(chan struct{}, 1)
	}
	t.parked = true
	t.s.mu.Unlock()
	<-t.wakeup
}

func (t *Task) unpark() {
	if t.parked {
		t.parked = false
		t.wakeup <- struct{}{}
	}
}

func (t *Task) askToYield(now time.Duration) {
	t.asked = now
	t.Raise(Yield)
}

// Suspend keeps the task from computing until Resume.
func (t *Task) Suspend() {
	t.s.mu.Lock()
	defer t.s.mu.Unlock()
	t.suspended = !t.exempt
	switch t.phase {
	case ready:
		t.s.dequeue(t)
		t.phase = held
	case running:
		t.askToYield(t.s.now())
	}
}

// Resume undoes Suspend, and reports whether the task was suspended.
func (t *Task) Resume() (was bool) {
	t.s.mu.Lock()
	defer t.s.mu.Unlock()
	was, t.suspended = t.suspended, false
	if t.phase == held {
		t.rankAfterWait()
		t.s.admit(t, t.s.now())
	}
	return was
}

// Exempt lets the task run without a slot from now on, so that neither its
// priority nor a suspension holds up its end.
func (t *Task) Exempt() {
	t.s.mu.Lock()
	defer t.s.mu.Unlock()
	t.exempt, t.suspended, t.limit = true, false, 0
	if t.watchdog != nil {
		t.watchdog.Stop()
	}
	if t.phase == ready {
		t.s.dequeue(t)
	}
	if t.phase != running {
		t.phase = waiting
		t.unpark()
	}
}

// SetPriority changes the task's priority with immediate effect.
func (t *Task) SetPriority(priority int) {
	t.s.mu.Lock()
	defer t.s.mu.Unlock()
	now := t.s.now()
	if t.phase == ready {
		t.s.dequeue(t)
	}
	t.priority = priority
	t.rankAs(busy)
	if t.phase == ready {
		t.s.enqueue(t, now)
	}
	t.s.preempt(now)
}

// A Report is the state of a task at one moment.
type Report struct {
	Activity    Activity
	Priority    int
	Used, Limit time.Duration
}

// Report returns the task's state.
func (t *Task) Report() Report {
	t.s.mu.Lock()
	defer t.s.mu.Unlock()
	r := Report{Priority: t.priority, Used: t.used, Limit: t.limit}
	if t.phase == running {
		r.Used += t.s.now() - t.since
	}
	switch {
	case t.suspended:
		r.Activity = Suspended
	case t.phase == ready, !t.begun:
		r.Activity = Ready
	case t.blocks == 0:
		r.Activity = Running
	}
	return r
}

// Limit has overrun called, on some other goroutine, once the task has used
// that much processor time. Zero is no limit.
func (t *Task) Limit(limit time.Duration, overrun func()) {
	t.s.mu.Lock()
	defer t.s.mu.Unlock()
	if !t.exempt {
		t.limit, t.overrun, t.watching = limit, overrun, false
		t.watchLimit(t.s.now())
	}
}

// Charge adds time that was used on the task's behalf.
func (t *Task) Charge(used time.Duration) {
	t.s.mu.Lock()
	defer t.s.mu.Unlock()
	t.used += used
	t.watching = false
	t.watchLimit(t.s.now())
}

// remaining returns the processor time that the limit still allows.
func (t *Task) remaining(now time.Duration) time.Duration {
	if t.phase == running {
		return t.limit - t.used - (now - t.since)
	}
	return t.limit - t.used
}

// watchLimit sets the watchdog for the first moment at which the limit could
// be reached. A task that is not computing needs none.
func (t *Task) watchLimit(now time.Duration) {
	if t.limit == 0 || t.watching {
		return
	}
	left := t.remaining(now)
	if left > 0 && t.phase != running {
		return
	}
	t.watching = true
	if t.watchdog == nil {
		t.watchdog = time.AfterFunc(left, t.checkLimit)
	} else {
		t.watchdog.Reset(left)
	}
}

func (t *Task) checkLimit() {
	t.s.mu.Lock()
	now, overrun := t.s.now(), t.overrun
	exceeded := t.limit > 0 && t.remaining(now) <= 0
	t.watching = exceeded
	if !exceeded {
		t.watchLimit(now)
	}
	t.s.mu.Unlock()
	if exceeded {
		overrun()
	}
}
