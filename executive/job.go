package executive

import (
	"sync"
	"time"

	"dclsh/executive/device"
	"dclsh/executive/host"
	"dclsh/executive/logical"
	"dclsh/executive/vmstime"
)

// A JobType says how a job began.
type JobType uint8

// The job types, with the values that $GETJPI gives them.
const (
	DetachedJob JobType = iota
	NetworkJob
	BatchJob
	LocalJob
	DialupJob
	RemoteJob
)

// String returns the type's keyword, such as BATCH.
func (t JobType) String() string {
	return [...]string{"DETACHED", "NETWORK", "BATCH", "LOCAL", "DIALUP", "REMOTE"}[min(t, RemoteJob)]
}

// Mode returns the mode of the processes of such a job.
func (t JobType) Mode() Mode { return min(Mode(t), InteractiveMode) }

// A Mode says whom a process works for.
type Mode uint8

// The modes, with the values that $GETJPI gives them.
const (
	OtherMode Mode = iota
	NetworkMode
	BatchMode
	InteractiveMode
)

// String returns the mode as F$MODE does.
func (m Mode) String() string {
	return [...]string{"OTHER", "NETWORK", "BATCH", "INTERACTIVE"}[min(m, InteractiveMode)]
}

// A job is a detached process and its tree of subprocesses.
type job struct {
	master          *Process
	kind            JobType
	terminal        device.Terminal
	launcher        host.Launcher
	environment     jobEnvironment
	names           *logical.Job
	pools           [quotaSlots]pool
	createdRemotely bool // Its creator, and its termination mailbox, are on another node.
	userMade        bool // A process asked for it, so it counts against MAXDETACH.

	// These are guarded by system.mu.
	subprocesses int
	foreground   *Process // Who has the terminal.
}

// A jobEnvironment is a job's host environment and the time zone that it implies.
type jobEnvironment struct {
	host.Environment
	location func() *time.Location
}

func newJobEnvironment(environment host.Environment) jobEnvironment {
	return jobEnvironment{environment, sync.OnceValue(environment.Location)}
}

func newJob(master *Process, environment jobEnvironment) *job {
	j := &job{master: master, foreground: master, environment: environment, launcher: host.Local{}}
	for q := range j.pools {
		j.pools[q].quota = Quota(q)
	}
	j.pools[PGFLQUOTA].pageFile = master.system.pageFile
	return j
}

// A jobClass is a set of jobs that an account's limits count.
type jobClass struct {
	username, account string
	userMade          bool
}

// countJob adds a job of the persona to the counts, or with -1 takes it away.
// The caller holds s.mu.
func (s *System) countJob(j *job, who *persona, change int) {
	classes := []jobClass{{username: who.username}, {account: who.account}, {username: who.username, userMade: true}}
	if !j.userMade {
		classes = classes[:2]
	}
	for _, class := range classes {
		s.jobCounts[class] += change
		if s.jobCounts[class] == 0 {
			delete(s.jobCounts, class)
		}
	}
}

// full reports whether a class has reached a limit, where zero is no limit.
// The caller holds s.mu.
func (s *System) full(class jobClass, limit int) bool {
	return limit > 0 && s.jobCounts[class] >= limit
}

// Master returns the detached process at the top of the process's job.
func (p *Process) Master() *Process { return p.job.master }

// JobType returns how the process's job began.
func (p *Process) JobType() JobType { return p.job.kind }

// Mode returns the process's mode, which is that of its job.
func (p *Process) Mode() Mode { return p.job.kind.Mode() }

// Terminal returns the far end of the job's login, or nil if it has none.
func (p *Process) Terminal() device.Terminal { return p.job.terminal }

// Environment returns what the job's login handed over, with the variables as
// the job has since changed them.
func (p *Process) Environment() host.Environment {
	environment := p.job.environment.Environment
	environment.Variables = p.names.Environ()
	return environment
}

// Location returns the job's time zone.
func (p *Process) Location() *time.Location { return p.job.environment.location() }

// Now returns the time in the job's zone.
func (p *Process) Now() time.Time { return p.system.Now().In(p.Location()) }

// Landmarks returns the moments that a time may name: now, BOOT, LOGIN and JOB_LOGIN.
func (p *Process) Landmarks() vmstime.Landmarks {
	return vmstime.Landmarks{Now: p.Now(), Boot: p.system.booted, Login: p.created, JobLogin: p.Master().created}
}
