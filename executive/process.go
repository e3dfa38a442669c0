package executive

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"dclsh/executive/device"
	"dclsh/executive/internal/eventflag"
	"dclsh/executive/internal/lock"
	"dclsh/executive/internal/sched"
	"dclsh/executive/logical"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// A Process is one process of a [System], and the caller of every service.
type Process struct {
	task sched.Task

	// These do not change once the process has been created.
	system  *System
	job     *job
	parent  *Process // Nil for a detached process.
	pid     PID
	flags   Flags
	mailbox int // The unit that gets the termination message.
	created time.Time
	payload any
	names   *logical.View
	files   *rms.Process
	endWait func()
	onEnd   func(*Info)
	done    chan struct{}

	// Only its own goroutine uses these. Others read finalStatus once done is closed.
	streams     []device.Stream // To be closed at the end.
	finalStatus status.Status

	// These are atomic.
	persona   atomic.Pointer[persona]
	settings  atomic.Pointer[Settings]
	program   atomic.Pointer[programRun] // The host program that it runs, if any.
	waitState atomic.Uint32
	usage     usage

	eventFlags atomic.Pointer[eventflag.Flags] // Nil until it uses one.

	family family // It is guarded by system.mu.

	locks lock.Owner // It is guarded by the lock manager.

	// Each of these has its own lock. The package's comment gives their order.
	image        imageState
	stop         stopState
	timers       timerSet
	asts         astQueue
	wakeups      wakeState
	exitHandlers handlerStack
	channels     channelSet
	pages        addressSpace
	lateFlush    flushTimer
}

// family is the part of a process that changes together with other processes.
type family struct {
	name        string
	children    map[*Process]struct{}
	departing   sync.WaitGroup // Former children that have yet to report their end.
	deleted     bool           // It may create no more processes.
	limits      Quotas
	cpuDeducted bool // Its CPU limit was taken from its parent's.
	workingSet  WorkingSet
	attachable  chan struct{} // Closed to give it the terminal that it waits for.
	attachedBy  *Process
}

func (s *System) newProcess(priority int) *Process {
	p := &Process{system: s, created: s.Now(), done: make(chan struct{})}
	p.task.Init(s.scheduler, priority)
	p.endWait = p.task.Unblock
	p.stop.base = device.WithScheduler(context.Background(), deviceUser{p})
	p.stop.renewContext()
	return p
}

// openNames gives the process its logical names, and a new job its tables.
func (p *Process) openNames() {
	memory := meter{p, PGFLQUOTA}
	if p.parent == nil {
		p.job.names = p.system.names.NewJob(logical.JobConfig{
			ID: uint32(p.pid), Owner: p, Environment: p.job.environment.Variables,
			TableQuota: &p.job.pools[JTQUOTA], MemoryQuota: &p.job.pools[PGFLQUOTA],
		})
	}
	p.names = p.job.names.NewView(p, memory)
}

// System returns the system that the process runs on.
func (p *Process) System() *System { return p.system }

// PID returns the process's identification.
func (p *Process) PID() PID { return p.pid }

// Parent returns the owner of a subprocess, and nil for a detached process.
func (p *Process) Parent() *Process { return p.parent }

// Name returns the process's name, which may be empty.
func (p *Process) Name() string {
	p.system.mu.Lock()
	defer p.system.mu.Unlock()
	return p.family.name
}

// Flags returns the flags that the process was created with.
func (p *Process) Flags() Flags { return p.flags }

// Payload returns the value that the creator put in [Spec.Payload].
func (p *Process) Payload() any { return p.payload }

// Names returns the logical names as the process sees them.
func (p *Process) Names() *logical.View { return p.names }

// Priority returns the process's base priority.
func (p *Process) Priority() int { return p.task.Report().Priority }

// CPUTime returns the processor time that the process has used.
func (p *Process) CPUTime() time.Duration { return p.task.Report().Used }

// Done returns a channel that is closed when the process has ended and has
// given back everything that it held.
func (p *Process) Done() <-chan struct{} { return p.done }

// Ended reports whether [Process.Done] is closed.
func (p *Process) Ended() bool {
	select {
	case <-p.done:
		return true
	default:
		return false
	}
}

// FinalStatus waits for the process to end and returns its final status. It is
// for goroutines that are not processes; a process uses [Process.Await].
func (p *Process) FinalStatus() status.Status {
	<-p.done
	return p.finalStatus
}

// Settings are the choices that a process makes for itself. A subprocess
// starts with its parent's, except where a flag of $CREPRC decides.
type Settings struct {
	// Messages selects the parts of a message that are shown.
	Messages status.Parts
	// ExtendedParse keeps the case of file names.
	ExtendedParse bool
	// ExtendedTokens and ByteUnits are SET PROCESS /TOKEN and /UNITS.
	ExtendedTokens, ByteUnits bool
	// Dump adds a Go traceback to the message of an image that panics.
	Dump bool
	// NoAdjustment is SET WORKING_SET/NOADJUST. It is only kept and reported.
	NoAdjustment bool
	// NoResourceWait makes a write to a full mailbox fail instead of wait.
	NoResourceWait bool
	// OutputRate is SET OUTPUT_RATE, or zero before that. It is only kept and reported.
	OutputRate time.Duration

	noSwapping bool
}

// Settings returns the process's settings.
func (p *Process) Settings() Settings { return *p.settings.Load() }

// Configure changes the process's settings.
func (p *Process) Configure(change func(*Settings)) {
	settings := p.Settings()
	change(&settings)
	p.settings.Store(&settings)
	p.files.SetExtended(settings.ExtendedParse)
}

// SetResourceWait is $SETRWM, and reports whether the mode was on before.
func (p *Process) SetResourceWait(wait bool) (was bool) {
	was = !p.Settings().NoResourceWait
	p.Configure(func(s *Settings) { s.NoResourceWait = !wait })
	return was
}

// SetSwapping is $SETSWM, and reports whether swapping was allowed before. It
// needs PSWAPM. The mode is kept and reported; the host does its own paging.
func (p *Process) SetSwapping(allow bool) (was bool, err error) {
	was = !p.Settings().noSwapping
	if !p.Has(security.PSWAPM) {
		return was, status.NOPRIV
	}
	p.Configure(func(s *Settings) { s.noSwapping = !allow })
	return was, nil
}
