package executive

import (
	"time"

	"dclsh/executive/security"
	"dclsh/executive/status"
)

// deletionWait is how long $DELPRC waits for its target to go. Deletion is
// asynchronous on OpenVMS; the wait is so that the next command nearly always
// finds the process and its name gone.
const deletionWait = 3 * time.Second

// An operation is a service that acts on a target.
type operation uint8

const (
	opInfo operation = iota
	opDelete
	opForceExit
	opWake
	opScheduleWake
	opCancelWake
	opSuspend
	opResume
	opSetPriority
)

// A control is a call of such a service. It is plain data, so that it can be
// carried out on another node, where the target travels beside it.
type control struct {
	Operation operation
	Target    Target              `json:"-"`
	Status    status.Status       `json:",omitzero"`
	Handlers  security.AccessMode `json:",omitzero"`
	Priority  int                 `json:",omitzero"`
	Due       time.Time           `json:",omitzero"`
	Interval  time.Duration       `json:",omitzero"`
}

// A controlResult is what a control gives back.
type controlResult struct {
	Info     *Info
	Priority int
}

// dispatch has a control carried out, wherever its target is.
func (p *Process) dispatch(c control) (controlResult, error) {
	if c.Target == (Target{}) {
		return p.apply(c, p, p.Subject())
	}
	target, err := p.system.find(p.Subject(), c.Target)
	if err != nil {
		return p.dispatchRemote(c, err)
	}
	return target.apply(c, p, p.Subject())
}

// apply carries out a control from who. Any waiting or charging falls to caller.
func (p *Process) apply(c control, caller *Process, who security.Subject) (controlResult, error) {
	if c.Operation == opInfo {
		return controlResult{Info: new(p.Info())}, nil
	}
	if p == p.system.swapper {
		return controlResult{}, status.NOPRIV
	}
	switch c.Operation {
	case opDelete:
		p.delete(c.Status, c.Handlers)
		return controlResult{}, caller.awaitDeletion(p)
	case opForceExit:
		p.forceExit(c.Status)
	case opWake:
		p.wakeups.wake()
	case opScheduleWake:
		return controlResult{}, p.scheduleWake(caller, c.Due, c.Interval)
	case opCancelWake:
		p.cancelTimers((*Timer).isWake)
	case opSuspend:
		p.suspend()
	case opResume:
		p.resume()
	case opSetPriority:
		return p.setPriority(c.Priority, who)
	default:
		return controlResult{}, status.BADPARAM
	}
	if p == caller && c.Operation == opSuspend {
		return controlResult{}, p.Checkpoint()
	}
	return controlResult{}, nil
}

func (p *Process) perform(c control) error {
	_, err := p.dispatch(c)
	return err
}

// DeleteProcess is $DELPRC. The target's subprocesses go first, and its final
// status is EXITFORCED. Only exit handlers of executive and kernel mode run.
//
// This and every other service with a [Target] gives NONEXPR if there is no
// such process, IVLOGNAM if the name is too long, and NOPRIV unless the caller
// has the target's UIC, or GROUP and its group, or WORLD.
func (p *Process) DeleteProcess(target Target) error {
	return p.DeleteProcessAt(target, security.Executive)
}

// DeleteProcessAt is [Process.DeleteProcess] that runs the exit handlers of the
// given mode and of those inside it.
func (p *Process) DeleteProcessAt(target Target, handlers security.AccessMode) error {
	return p.perform(control{Operation: opDelete, Target: target, Status: status.EXITFORCED, Handlers: handlers})
}

func (p *Process) awaitDeletion(target *Process) error {
	if stop := p.Stopped(); stop != nil {
		return stop // It has deleted itself, or an ancestor.
	}
	timer := time.NewTimer(deletionWait)
	defer timer.Stop()
	_, err := await(p, LEF, timer.C, target.done)
	return err
}

// ForceExit is $FORCEX. The target's image exits with the status, and its exit
// handlers run. A process without a command interpreter then ends. A suspended
// one does so when it is resumed, and an interpreter that has no image when it
// next runs one.
func (p *Process) ForceExit(target Target, code status.Status) error {
	return p.perform(control{Operation: opForceExit, Target: target, Status: code})
}

func (p *Process) forceExit(code status.Status) {
	stop := &Stop{Reason: ForcedExit, Status: code}
	p.image.mu.Lock()
	defer p.image.mu.Unlock()
	if p.image.cli != "" && p.image.file == "" {
		p.image.forcePending = stop
	} else {
		p.raise(stop)
	}
}

// Wake is $WAKE. Wake-ups are not counted: several are the same as one.
func (p *Process) Wake(target Target) error {
	return p.perform(control{Operation: opWake, Target: target})
}

// ScheduleWake is $SCHDWK. It wakes the target at a time, at once if that has
// passed, and then repeatedly if the interval is not zero. The request takes
// one unit of the caller's ASTLM. A negative interval gives IVTIME.
func (p *Process) ScheduleWake(target Target, due time.Time, interval time.Duration) error {
	return p.perform(control{Operation: opScheduleWake, Target: target, Due: due, Interval: interval})
}

// CancelWake is $CANWAK. It cancels the target's scheduled wake-ups, but not
// one that has already come.
func (p *Process) CancelWake(target Target) error {
	return p.perform(control{Operation: opCancelWake, Target: target})
}

// Suspend is $SUSPND. The target computes no more until it is resumed, unless a
// [Process.Resume] came first, which cancels this one suspension.
func (p *Process) Suspend(target Target) error {
	return p.perform(control{Operation: opSuspend, Target: target})
}

// Resume is $RESUME. One call undoes any number of suspensions.
func (p *Process) Resume(target Target) error {
	return p.perform(control{Operation: opResume, Target: target})
}

// SetPriority is $SETPRI, and returns the base priority that the target had.
// Without ALTPRI the new one is silently cut to the target's authorized
// priority. One outside 0 to [MaxPriority] gives BADPARAM.
func (p *Process) SetPriority(target Target, priority int) (previous int, err error) {
	result, err := p.dispatch(control{Operation: opSetPriority, Target: target, Priority: priority})
	return result.Priority, err
}

func (p *Process) setPriority(priority int, who security.Subject) (controlResult, error) {
	if priority < 0 || priority > MaxPriority {
		return controlResult{}, status.BADPARAM
	}
	if !who.Privileges.Has(security.ALTPRI) {
		priority = min(priority, p.persona.Load().priority)
	}
	var previous int
	p.wakeups.update(func() {
		previous = p.Priority()
		p.task.SetPriority(priority)
	})
	return controlResult{Priority: previous}, nil
}

// SuspendJob suspends or resumes the process and all of its subprocesses on the
// system's own authority, as pausing a batch queue does. Any goroutine may call it.
func (p *Process) SuspendJob(suspended bool) {
	p.system.mu.Lock()
	defer p.system.mu.Unlock()
	p.suspendTree(suspended)
}

func (p *Process) suspendTree(suspended bool) {
	if suspended {
		p.task.Suspend()
	} else {
		p.task.Resume()
	}
	p.wakeups.notify()
	for child := range p.family.children {
		child.suspendTree(suspended)
	}
}
