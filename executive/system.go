package executive

import (
	"cmp"
	"log/slog"
	"os"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"dclsh/executive/host"
	"dclsh/executive/internal/eventflag"
	"dclsh/executive/internal/lock"
	"dclsh/executive/internal/mailbox"
	"dclsh/executive/internal/pagefile"
	"dclsh/executive/internal/proctable"
	"dclsh/executive/internal/remote"
	"dclsh/executive/internal/sched"
	"dclsh/executive/internal/wallclock"
	"dclsh/executive/logical"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
)

// Config describes a system. The zero value is a working one.
type Config struct {
	// Files says where the system's own files are; its Names and Node are ignored. With
	// no SysRoot the system has a temporary one until [System.Shutdown].
	Files rms.Config
	// Node is the system's name. The default is LOCAL.
	Node string
	// Slots is how many processes may compute at once. The default is one for
	// each core. Once they are all in demand, GOMAXPROCS is raised above this.
	Slots int
	// MaxPrograms is how many host programs the jobs without a terminal may run
	// at once. The default suits the host's limit on open files.
	MaxPrograms int
	// Launcher starts the host programs of a job that has no terminal and was
	// given no launcher of its own. The default is [host.Local].
	Launcher host.Launcher
	// Parameters holds system parameters by name. A missing one has its default.
	Parameters map[string]int64
	// Environment is that of a job which is given none.
	Environment host.Environment
	// Accounting is told of each process that ends, unless it has the flag
	// [NoAccounting]. It is called on that process's goroutine.
	Accounting func(*Info)
	// Cluster makes the system a member of a cluster, under the member's name.
	Cluster Cluster
	// Accounts returns the record of a user who calls from another node, and
	// whether that user may work here. If it is nil, none may.
	Accounts func(username string) (Identity, bool)
	// FixedTime, unless it is zero, makes the system tell the same times on every run. Its
	// clock starts there, and moves only when a wait or a timer ends. What a process has used of
	// CPU, I/O and memory is reported as zero.
	FixedTime time.Time
	// Log receives what no user can be told. The default discards it.
	Log *slog.Logger
}

// A System is a set of processes and what they share. Its methods are safe for
// concurrent use, and act on the system's own authority.
type System struct {
	config     Config
	booted     time.Time
	scheduler  *sched.Scheduler
	clock      wallclock.Clock
	pageFile   *pagefile.File
	names      *logical.System
	files      *rms.System
	scratch    string // A temporary SYS$SYSROOT.
	mailboxes  mailbox.Table
	eventFlags eventflag.Table
	parameters atomic.Pointer[parameters]
	images     sync.Map     // From a name to an Image.
	programs   atomic.Int64 // See Config.MaxPrograms.
	endpoint   *remote.Endpoint
	watches    watches
	runs       servedRuns
	known      KnownFiles
	locks      *lock.Manager
	outbox     *remote.Outbox[terminationNotice]
	swapper    *Process
	naming     sync.Mutex // Makes finding or else creating a named mailbox one step.

	// processes is changed only under mu, and may be read without it.
	processes proctable.Table[PID, *Process]

	// mu guards the fields below, and those of processes and jobs that say so.
	mu        sync.Mutex
	lastPID   PID
	jobCounts map[jobClass]int
	closed    bool
	ended     Totals // Of the processes that have ended.
}

// NewSystem boots a system. Its only process is SWAPPER, which stands for the
// system itself and is the creator of those that [System.CreateProcess] makes.
func NewSystem(config Config) (*System, error) {
	firstPID := firstSerial
	if config.Cluster != nil {
		config.Node, firstPID = config.Cluster.Self().Name, config.Cluster.Self().firstPID()
	}
	config.Node = cmp.Or(nodeName(config.Node), "LOCAL")
	if config.Slots <= 0 {
		config.Slots = min(runtime.NumCPU(), runtime.GOMAXPROCS(0))
	}
	config.MaxPrograms = cmp.Or(config.MaxPrograms, defaultMaxPrograms())
	if config.Log == nil {
		config.Log = slog.New(slog.DiscardHandler)
	}
	s := &System{
		config: config, scheduler: sched.New(config.Slots), names: logical.NewSystem(),
		pageFile: pagefile.New(), jobCounts: map[jobClass]int{}, lastPID: firstPID - 1,
	}
	s.clock.Fixed = wallclock.FixedAt(config.FixedTime)
	s.booted = s.Now()
	s.startLockManager()
	s.openEndpoint()
	s.parameters.Store(newParameters(config.Parameters))
	if err := s.mountFiles(); err != nil {
		return nil, err
	}
	s.startSwapper()
	return s, nil
}

func (s *System) mountFiles() (err error) {
	files := &s.config.Files
	// Runaway jobs must leave descriptors for the login that comes to stop them.
	files.MaxOpen = cmp.Or(files.MaxOpen, host.DescriptorLimit()/4*3)
	files.Names, files.Node, files.FixedTime = s.names, s.config.Node, s.config.FixedTime
	if files.SysRoot == "" {
		s.scratch, err = os.MkdirTemp("", "dclsh-")
		if err != nil {
			return err
		}
		files.SysRoot = s.scratch
	}
	s.files, err = rms.NewSystem(*files)
	return err
}

func (s *System) startSwapper() {
	const swapperPriority = 16
	all := security.AllPrivileges
	p := s.newProcess(swapperPriority)
	p.persona.Store(&persona{
		username: uaf.SystemName, account: uaf.SystemName, uic: security.SystemUIC, rights: []uaf.ID{uaf.HostAccess},
		masks: Masks{Authorized: all, Permanent: all, Current: all}, priority: swapperPriority,
	})
	p.settings.Store(&Settings{Messages: status.AllParts})
	p.job = newJob(p, newJobEnvironment(s.config.Environment))
	p.pid = s.nextPID()
	p.setLimits(s.parameters.Load().defaults)
	p.openNames()
	p.openFiles(nil, &Origin{})
	p.waitState.Store(uint32(HIB))
	p.task.Exempt()
	p.task.Unblock()
	p.task.Block()
	s.swapper = p
	s.processes.Add(p.pid, p, false)
	_ = p.rename(p.UIC().Group(), "SWAPPER") // The table is empty.
}

// Node returns the system's name.
func (s *System) Node() string { return s.config.Node }

// Now returns the time by the system's clock.
func (s *System) Now() time.Time {
	if s.clock.Fixed != nil {
		return s.clock.Now()
	}
	return time.Now()
}

// FixedClock is for the queue manager, whose timers share the clock of [Config.FixedTime]. It is nil without one.
func (s *System) FixedClock() *wallclock.Fixed { return s.clock.Fixed }

// Booted returns when the system started.
func (s *System) Booted() time.Time { return s.booted }

// Names returns the logical names that all processes share.
func (s *System) Names() *logical.System { return s.names }

// Files returns the files that all processes share.
func (s *System) Files() *rms.System { return s.files }

// Swapper returns the process that stands for the system. It has every
// privilege and no goroutine, so any goroutine may call its services.
func (s *System) Swapper() *Process { return s.swapper }

// Count returns the number of processes, SWAPPER included.
func (s *System) Count() int { return s.processes.Len() }

// Idle reports whether the system holds nothing: no process but SWAPPER, no
// permanent mailbox or event flag cluster, no shared logical name made since
// start-up, and no disk that is dismounted or write-locked.
func (s *System) Idle() bool {
	hasPermanent := s.mailboxes.HasPermanent() || s.eventFlags.HasPermanent()
	return s.Count() == 1 && !s.names.Holding() && !hasPermanent && !s.files.HoldsVolumes()
}

// Process returns the process of this system that has the PID, or nil.
func (s *System) Process(pid PID) *Process { return s.processes.ByPID(pid) }

// Shutdown deletes every process, refuses new ones with SHUT, and returns those
// that it ended. It waits for them, but not for ever: an image may be stuck.
func (s *System) Shutdown() []Summary {
	const shutdownTimeout = 10 * time.Second
	if s.scratch != "" {
		defer os.RemoveAll(s.scratch)
	}
	s.mu.Lock()
	again := s.closed
	s.closed = true
	s.mu.Unlock()
	if again {
		return nil
	}
	running := slices.Collect(s.processes.After(0).Each)
	running = slices.DeleteFunc(running, func(p *Process) bool { return p == s.swapper })
	ended := make([]Summary, len(running))
	for i, p := range running {
		ended[i] = p.Summary()
	}
	for _, p := range running {
		p.Delete(status.EXITFORCED)
	}
	deadline := time.NewTimer(shutdownTimeout)
	defer deadline.Stop()
	defer s.outbox.Close()
	for _, p := range running {
		select {
		case <-p.done:
		case <-deadline.C:
			s.config.Log.Warn("a process did not end at shutdown", "pid", p.pid)
			return ended
		}
	}
	return ended
}
