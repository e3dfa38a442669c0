package executive

import (
	"context"
	"maps"
	"math"
	"slices"
	"time"

	"dclsh/executive/security"
	"dclsh/executive/status"
)

// rundownTimeout is how long a deleted process may wait for a device while it runs
// its exit handlers and closes its files.
const rundownTimeout = 2 * time.Second

// rundown ends the process: its subprocesses first, then whatever it holds.
func (p *Process) rundown(final status.Status) {
	final, handlers, release := p.beginEnding(final)
	defer release()
	hadChildren := p.deleteChildren()
	_ = p.recovering(func() error { // No handler can change the final status.
		p.exitHandlers.run(handlers, security.Kernel, final)
		return nil
	})
	written := status.Of(p.recovering(func() error { return p.closeFiles() }))
	isBatchJob := p.parent == nil && p.job.kind == BatchJob
	if written.OK() && isBatchJob && hadChildren {
		// The job could not sync what its subprocesses have only now closed.
		written = status.Of(p.recovering(p.syncFiles))
	}
	if !written.OK() && !isError(final) {
		final = written
	}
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
		info.Ended, info.FinalStatus = p.system.Now(), final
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

// isError reports whether a status is worse than a warning. A failure to write
// takes the place of any that is not.
func isError(s status.Status) bool { return !s.OK() && s.Severity() != status.SeverityWarning }

func (p *Process) syncFiles() error {
	defer p.Waiting()()
	return p.files.Sync()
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

// deleteChildren waits until the subprocesses are gone, and reports whether there were any.
func (p *Process) deleteChildren() bool {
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
	return len(children) > 0
}

// release gives back everything that is charged to the process.
func (p *Process) release() {
	p.cancelTimers(func(*Timer) bool { return true })
	p.closeChannels(security.Kernel)
	p.lateFlush.cancel()
	p.leaveCommonFlags()
	p.releaseLocks(security.Kernel)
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
	p.closeFiles() // None is open.
	p.release()
	p.system.remove(p)
	p.announceEnd()
}

// remove takes a process out of the system's tables and repays its creator.
func (s *System) remove(p *Process) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.processes.Remove(p.pid)
	s.ended.add(p)
	s.pageFile.Refund(p.baseCost())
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
