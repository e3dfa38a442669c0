package executive

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"runtime/debug"
	"slices"
	"time"

	"dclsh/executive/security"
	"dclsh/executive/status"
)

// rundownTimeout is how long a deleted process may wait for a device while it runs
// its exit handlers and closes its files.
const rundownTimeout = 2 * time.Second

// run is the life of a process.
func (p *Process) run(spec *Spec) {
	final := status.ABORT // This stands if the image calls runtime.Goexit.
	defer func() { p.rundown(final) }()
	p.task.Unblock()
	final = status.Of(p.recovering(func() error { return p.runUntilDone(spec) }))
}

// runUntilDone runs the process's image: once, or each time that a repeating wake-up
// finds that it has returned.
func (p *Process) runUntilDone(spec *Spec) error {
	if err := p.openStreams(spec); err != nil {
		return err
	}
	if !spec.Flags.Has(Hibernate) && !spec.scheduled() {
		return p.runMain(spec)
	}
	for {
		if err := p.Hibernate(); err != nil {
			return err
		}
		memory := p.usage.held[PGFLQUOTA].Load()
		err := p.runMain(spec)
		if p.Stopped() != nil || errors.As(err, new(exited)) || !p.wakesAgain() {
			return err
		}
		p.report(err)
		p.leaveCLI(memory)
		if err := p.openInput(spec); err != nil {
			return err
		}
	}
}

// recovering calls f and shows its error. A panic becomes an error, so that it
// ends this process alone.
func (p *Process) recovering(f func() error) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case exited:
			err = cause
		default:
			trace := string(debug.Stack())
			p.system.config.Log.Error("a process panicked", "pid", p.pid, "cause", cause, "stack", trace)
			text := fmt.Sprint("panic: ", cause)
			if p.Settings().Dump {
				text += "\n" + trace
			}
			err = status.BUGCHECK.Because(errors.New(text))
		}
		p.report(err)
	}()
	return f()
}

// report shows the error with which an image ended, unless that is no more
// than a status, has been shown already, or was imposed from outside.
func (p *Process) report(err error) {
	switch err.(type) {
	case nil, status.Status, exited:
		return
	}
	if !status.Of(err).Inhibited() && p.Stopped() == nil {
		p.putMessage(status.Lines(err, p.Settings().Messages))
	}
}

// rundown ends the process: its subprocesses first, then whatever it holds.
func (p *Process) rundown(final status.Status) {
	final, handlers, release := p.beginEnding(final)
	defer release()
	p.deleteChildren()
	_ = p.recovering(func() error { // The final status is settled, whatever a handler does.
		p.exitHandlers.run(handlers, security.Kernel, final)
		return nil
	})
	_ = p.recovering(func() error { return p.closeFiles() })
	p.finalStatus = final
	p.release()
	p.task.Block()
	p.task.Exempt()

	var info *Info
	accounting := p.system.config.Accounting
	if p.flags.Has(NoAccounting) {
		accounting = nil
	}
	if accounting != nil || p.onEnd != nil || p.mailbox != 0 {
		info = new(p.Info())
		info.Ended, info.FinalStatus = time.Now(), final
	}
	if accounting != nil {
		accounting(info) // While the process still keeps the system from being idle.
	}
	p.system.remove(p)
	mailboxIsHere := p.parent != nil || !p.job.createdRemotely
	if p.mailbox != 0 && mailboxIsHere {
		p.system.sendTermination(p.mailbox, p.Subject(), info.termination(p.Location()))
	}
	if p.onEnd != nil {
		p.onEnd(info)
	}
	p.announceEnd()
}

// announceEnd tells those who wait that a process that was removed has nothing
// more to report.
func (p *Process) announceEnd() {
	close(p.done)
	if p.parent != nil {
		p.parent.family.departing.Done()
	}
}

// beginEnding settles the final status and the outermost mode whose exit
// handlers run, and gives the process a context in which it can clean up.
func (p *Process) beginEnding(own status.Status) (final status.Status, handlers security.AccessMode, release func()) {
	p.timers.refuseMore()
	p.stop.mu.Lock()
	defer p.stop.mu.Unlock()
	p.stop.ending = true
	stop := p.stop.current
	if stop == nil {
		return own, security.User, func() {}
	}
	p.clearStop()
	switch stop.Reason {
	case Interrupted:
		return own, security.User, func() {}
	case ForcedExit:
		return stop.Status, security.User, func() {}
	}
	ctx, release := context.WithTimeout(p.Context(), rundownTimeout)
	p.stop.context.Store(&ctx)
	return stop.Status, stop.handlers, release
}

func (p *Process) deleteChildren() {
	p.system.mu.Lock()
	p.family.deleted = true
	var children []*Process
	if len(p.family.children) > 0 {
		children = slices.Collect(maps.Keys(p.family.children))
	}
	for _, child := range children {
		child.markDeleted(&Stop{Reason: Deleted, Status: status.EXITFORCED, handlers: security.Executive})
	}
	p.system.mu.Unlock()
	if len(children) > 0 {
		defer p.waitIn(LEF)()
		for _, child := range children {
			<-child.done
		}
	}
	p.family.departing.Wait()
}

// release gives back everything that is charged to the process.
func (p *Process) release() {
	p.cancelTimers(func(*Timer) bool { return true })
	p.closeChannels(security.Kernel)
	p.names.Close()
	if p.parent == nil {
		p.job.names.Close()
	}
	for q := range EachQuota {
		p.refund(q, math.MaxInt)
	}
}

// undoCreation undoes the creation of a process that never ran.
func (p *Process) undoCreation() {
	p.timers.refuseMore()
	p.task.Exempt()
	_ = p.closeFiles() // None is open.
	p.release()
	p.system.remove(p)
	p.announceEnd()
}

// remove takes a process out of the system's tables and repays its creator.
func (s *System) remove(p *Process) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.processes.Remove(p.pid)
	parent := p.parent
	if parent == nil {
		s.countJob(p.job, p.persona.Load(), -1)
		return
	}
	delete(parent.family.children, p)
	parent.family.departing.Add(1)
	p.job.subprocesses--
	p.job.pools[PRCLM].Refund(1)
	if p.family.cpuDeducted {
		unused := max(p.family.limits[CPULM]-int64(p.CPUTime()/CPUTick), 0)
		parent.setCPULimit(parent.family.limits[CPULM] + unused)
	}
	if p.job.foreground == p {
		p.returnTerminal()
	}
}
