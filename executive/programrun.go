package executive

import (
	"context"
	"runtime"
	"sync"
	"syscall"
	"time"

	"dclsh/executive/host"
	"dclsh/executive/internal/sched"
)

// A programRun follows one host program, and does to its process group
// whatever is done to the process.
type programRun struct {
	p           *Process
	child       host.Child
	interrupted func() bool
	outcomes    chan host.Outcome
	nice        int
	suspended   bool
	cutShort    bool // The program did not end by itself.

	mu        sync.Mutex
	charged   time.Duration
	sampled   time.Time
	computing bool // What the last sample found.
}

// follow returns when the program has ended, with its status or the reason why
// it was made to.
func (r *programRun) follow() error {
	p := r.p
	defer p.program.Store(p.program.Swap(r))
	r.outcomes = make(chan host.Outcome, 1)
	go r.watch()
	for {
		outcome, err := r.wait()
		stop := p.Stopped()
		byControlY := stop != nil && stop.Reason == Interrupted && r.interrupted != nil
		switch {
		case err == nil && !outcome.Stopped:
			return r.ended(outcome)
		case err == nil && r.interrupted == nil:
			r.child.Resume()
		case err == nil, byControlY:
			if !r.pause(outcome.Stopped) {
				return nil
			}
		default:
			r.end(signalFor(stop))
			return err
		}
	}
}

// pause holds the program while the user decides, and reports whether it goes on.
func (r *programRun) pause(stoppedItself bool) (resumed bool) {
	signal := syscall.SIGHUP
	if !stoppedItself {
		signal = syscall.SIGINT
		r.child.Suspend()
	}
	restore := r.p.setImageAside()
	resumed = r.interrupted()
	restore()
	if resumed {
		r.child.Resume()
	} else {
		r.end(signal)
	}
	return resumed
}

// setImageAside leaves the process without an image until restore is called, so
// that each image which runs meanwhile is run down when it ends.
func (p *Process) setImageAside() (restore func()) {
	p.image.mu.Lock()
	defer p.image.mu.Unlock()
	image, commandLine := p.image.file, p.image.commandLine
	p.image.file, p.image.commandLine = "", ""
	return func() {
		p.image.mu.Lock()
		defer p.image.mu.Unlock()
		p.image.file, p.image.commandLine = image, commandLine
	}
}

func (r *programRun) watch() {
	for {
		outcome := r.child.Wait()
		r.outcomes <- outcome
		if !outcome.Stopped {
			return
		}
	}
}

// wait returns the next thing that the program does, or why it must stop.
func (r *programRun) wait() (host.Outcome, error) {
	ctx, changes := r.p.Context(), r.p.changes()
	defer r.p.Waiting()()
	for {
		r.applyChanges()
		select {
		case outcome := <-r.outcomes:
			return outcome, nil
		case <-changes:
		case deliver := <-r.asts():
			deliver()
		case <-r.nextSample():
			r.sample()
		case <-ctx.Done():
			// A suspended process learns of a forced exit when it is resumed.
			if stop := r.p.Stopped(); !r.suspended || stop == nil || stop.Reason != ForcedExit {
				return host.Outcome{}, context.Cause(ctx)
			}
			<-changes
		}
	}
}

// asts holds back the ASTs of a suspended process, which must go on watching its program.
func (r *programRun) asts() <-chan func() {
	if r.suspended {
		return nil
	}
	return r.p.astsInWait()
}

// applyChanges passes on a change of the process's priority or suspension.
func (r *programRun) applyChanges() {
	if nice := niceness(r.p.Priority()); nice != r.nice {
		r.nice = nice
		r.child.Renice(nice)
	}
	switch suspended := r.p.suspended(); {
	case suspended == r.suspended:
	case suspended:
		r.suspended = true
		r.child.Suspend()
	default:
		r.suspended = false
		r.child.Resume()
	}
}

// niceness spreads the priorities below the usual one over the host's range.
// Only root could give a program more than the usual share.
func niceness(priority int) int {
	const usual, step, nicest = 4, 5, 19
	return min(max(usual-priority, 0)*step, nicest)
}

// nextSample fires at the first moment at which the program could have reached
// the CPU limit. Without a limit nothing is polled.
func (r *programRun) nextSample() <-chan time.Time {
	const longest = time.Second // The limit may shrink meanwhile.
	report := r.p.task.Report()
	if report.Limit == 0 || r.suspended {
		return nil
	}
	soonest := (report.Limit - report.Used) / time.Duration(runtime.NumCPU())
	return time.After(min(max(soonest, CPUTick), longest))
}

// schedulerReport returns the process's state and CPU time, with those of its
// host program taken in.
func (p *Process) schedulerReport() sched.Report {
	r := p.program.Load()
	computing := r != nil && r.sample()
	report := p.task.Report()
	if computing && report.Activity == sched.Blocked {
		report.Activity = sched.Running
	}
	return report
}

// sample asks the host about the program, unless that has only just been done.
func (r *programRun) sample() (computing bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if time.Since(r.sampled) >= CPUTick {
		usage := r.child.Group().Usage()
		r.sampled, r.computing = time.Now(), usage.Computing
		r.chargeUpTo(usage.CPUTime)
	}
	return r.computing
}

// chargeFinal charges what the host counted when the program ended.
func (r *programRun) chargeFinal(outcome host.Outcome) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.chargeUpTo(outcome.CPUTime)
}

func (r *programRun) chargeUpTo(used time.Duration) {
	if used > r.charged {
		r.p.task.Charge(used - r.charged)
		r.charged = used
	}
}

func (r *programRun) ended(outcome host.Outcome) error {
	r.chargeFinal(outcome)
	if outcome.Keyboard && outcome.Signal == syscall.SIGINT && r.interrupted != nil {
		// The program had the terminal, so it alone saw the key. The procedure
		// that ran it must stop too, as a shell script would.
		r.p.interruptForeground()
	}
	if outcome.ExitCode == 0 {
		return nil
	}
	return host.StatusOf(outcome.ExitCode)
}

// interruptForeground is Ctrl-Y for the process that has the job's terminal.
func (p *Process) interruptForeground() {
	p.system.mu.Lock()
	foreground := p.job.foreground
	p.system.mu.Unlock()
	foreground.Interrupt()
}

// signalFor returns the signal that tells a program of a stop. An exit that is
// forced lets the program clean up, as it runs exit handlers; deletion does not.
func signalFor(stop *Stop) syscall.Signal {
	switch {
	case stop == nil, stop.Reason == Deleted:
		return syscall.SIGKILL
	case stop.Reason == Interrupted:
		return syscall.SIGINT
	}
	return syscall.SIGTERM
}

// end sends a signal, and leaves nothing of the process group once the program
// has had a moment to heed it.
func (r *programRun) end(signal syscall.Signal) {
	const grace = 2 * time.Second
	r.cutShort = true
	defer r.p.Waiting()()
	r.sample()
	r.child.Signal(signal)
	r.child.Signal(syscall.SIGCONT)
	defer time.AfterFunc(grace, func() { r.child.Signal(syscall.SIGKILL) }).Stop()
	outcome := <-r.outcomes
	for outcome.Stopped {
		outcome = <-r.outcomes
	}
	r.chargeFinal(outcome)
	r.child.Group().Kill()
}
