package executive

import (
	"context"
	"time"

	"dclsh/executive/internal/sched"
	"dclsh/executive/internal/wallclock"
	"dclsh/executive/status"
)

// A State is what a process is doing.
type State uint8

// The states that occur here, with the values that $GETJPI gives them.
const (
	MWAIT State = 2  // Waiting for room in a mailbox.
	CEF   State = 3  // Waiting for a common event flag.
	LEF   State = 5  // Waiting for a local event flag, a device, a timer or a host program.
	HIB   State = 7  // Hibernating, or waiting for a subprocess.
	SUSP  State = 9  // Suspended.
	COM   State = 12 // Able to compute, and waiting for a slot.
	CUR   State = 14 // Computing.
)

// String returns the state's name. It knows those that never occur here too.
func (s State) String() string {
	names := [...]string{
		"", "COLPG", "MWAIT", "CEF", "PFW", "LEF", "LEFO", "HIB", "HIBO", "SUSP", "SUSPO", "FPG", "COM", "COMO", "CUR",
	}
	return names[min(s, CUR)]
}

func (p *Process) state(activity sched.Activity) State {
	switch activity {
	case sched.Running:
		return CUR
	case sched.Ready:
		return COM
	case sched.Suspended:
		return SUSP
	}
	return State(p.waitState.Load())
}

// suspended reports whether the process is suspended.
func (p *Process) suspended() bool { return p.task.Report().Activity == sched.Suspended }

// Waiting writes out the buffers of the process's files, and gives up its slot
// until the returned function is called. An image brackets with it any wait of
// its own, as for a Go channel.
func (p *Process) Waiting() (resume func()) { return p.waitIn(LEF) }

// WaitingForRoom is [Process.Waiting] in the state MWAIT.
func (p *Process) WaitingForRoom() (resume func()) { return p.waitIn(MWAIT) }

func (p *Process) waitIn(state State) (resume func()) {
	p.files.Flush()
	return p.block(state)
}

func (p *Process) block(state State) (resume func()) {
	if p == p.system.swapper {
		return func() {}
	}
	p.waitState.Store(uint32(state))
	p.task.Block()
	return p.endWait
}

// await waits in a state for a value on one of two channels, and reports
// whether it came on the first.
func await[T any](p *Process, state State, first <-chan T, second <-chan struct{}) (bool, error) {
	ctx := p.Context()
	defer p.waitIn(state)()
	select {
	case <-first:
		return true, nil
	case <-second:
		return false, nil
	case <-ctx.Done():
		return false, context.Cause(ctx)
	}
}

// Sleep waits for a time, as WAIT does. It takes one unit of TQELM meanwhile.
// Time that the host spends asleep counts, and setting the clock back adds none.
func (p *Process) Sleep(d time.Duration) error {
	if err := p.charge(TQELM, 1); err != nil {
		return err
	}
	defer p.refund(TQELM, 1)
	timer := time.NewTimer(d)
	defer timer.Stop()
	if clock := &p.system.clock; d > wallclock.PollInterval || clock.Fixed != nil {
		if clock.Fixed != nil {
			timer.Stop() // Only the alarm moves a fixed clock on.
		}
		alarm := clock.At(clock.Now().Add(d), func() { timer.Reset(0) })
		defer alarm.Stop()
	}
	return waitFor(p, timer.C)
}

// waitFor waits for a value on the channel, and delivers ASTs meanwhile.
func waitFor[T any](p *Process, event <-chan T) error {
	changes := p.changes()
	for {
		if err := p.Checkpoint(); err != nil {
			return err
		}
		happened, err := await(p, LEF, event, changes)
		if happened || err != nil {
			return err
		}
	}
}

// hibernateUntil waits in the state HIB for a channel to be closed, and delivers ASTs meanwhile.
func (p *Process) hibernateUntil(closed <-chan struct{}) error {
	ctx := p.Context()
	defer p.waitIn(HIB)()
	for {
		select {
		case <-closed:
			return nil
		case deliver := <-p.astsInWait():
			deliver()
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}

// Await hibernates until another process of this node has ended, and returns
// its final status. ASTs are delivered meanwhile.
func (p *Process) Await(other *Process) (status.Status, error) {
	if err := p.hibernateUntil(other.done); err != nil {
		return 0, err
	}
	return other.finalStatus, nil
}
