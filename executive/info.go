package executive

import (
	"time"

	"dclsh/executive/internal/sched"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
)

// A Summary is what any user may know of a process, as SHOW SYSTEM shows it.
type Summary struct {
	// Owner is the parent of a subprocess, and Master the top of the job.
	PID, Owner, Master PID
	Node               string
	Name, Username     string
	UIC                security.UIC
	JobType            JobType
	// Terminal is the name of the job's terminal, if it has one.
	Terminal string
	State    State
	// Priority is the base priority, which is also the current one.
	Priority int
	CPUTime  time.Duration
	// PageFaults counts first touches of the pages that $EXPREG made.
	BufferedIO, DirectIO, PageFaults int64
	// Memory is the bytes that the process has charged to PGFLQUOTA.
	Memory int64
	// Image is the file name of the running image, or empty in an interpreter.
	Image string
}

// Mode returns the process's mode.
func (s *Summary) Mode() Mode { return s.JobType.Mode() }

// LoginTerminal returns the terminal of an interactive login. It is empty for
// any other process, even a subprocess of one.
func (s *Summary) LoginTerminal() string {
	if s.Owner != 0 || s.Mode() != InteractiveMode {
		return ""
	}
	return s.Terminal
}

// NodeRight returns the identifier that every process of the node holds.
func (s *Summary) NodeRight() string { return "SYS$NODE_" + s.Node }

// Info is all that $GETJPI tells of a process, at one moment.
type Info struct {
	Summary
	Account            string
	Privileges         Masks
	Rights             []uaf.ID
	AuthorizedPriority int
	// Limits holds the quotas, and Remaining what is left of each.
	Limits, Remaining Quotas
	JobLimits         JobLimits
	WorkingSet        WorkingSet
	// Subprocesses counts the process's own, and JobSubprocesses the job's.
	Subprocesses, JobSubprocesses int
	Images                        int64
	PeakMemory                    int64
	Created                       time.Time
	Login                         LoginFacts
	// CLI is the name of the command interpreter, if there is one.
	CLI string
	// Flags and Mailbox are those given to $CREPRC.
	Flags    Flags
	Mailbox  int
	Bits     StatusBits
	Settings Settings
	// LocalFlags holds event flags 0 to 63. FlagWaitMask is the complement of the
	// mask of the latest wait for flags, and zero before the first.
	LocalFlags   uint64
	FlagWaitMask uint32
	// Ended and FinalStatus are set only for a process that has ended.
	Ended       time.Time
	FinalStatus status.Status
}

// StatusBits is the STS item of $GETJPI.
type StatusBits uint32

// The status bits that occur here, with the values that $PCBDEF gives them.
const (
	BitResident       StatusBits = 1 << 0
	BitDeletePending  StatusBits = 1 << 1
	BitForcePending   StatusBits = 1 << 2
	BitNoSwapping     StatusBits = 1 << 4
	BitResumePending  StatusBits = 1 << 5
	BitNoResourceWait StatusBits = 1 << 10
	BitSuspended      StatusBits = 1 << 11
	BitWakePending    StatusBits = 1 << 12
	BitBatch          StatusBits = 1 << 14
	BitNoAccounting   StatusBits = 1 << 15
	BitHeaderResident StatusBits = 1 << 18
	BitHibernating    StatusBits = 1 << 19
	BitNetwork        StatusBits = 1 << 21
	BitInteractive    StatusBits = 1 << 25
)

// GetInfo is $GETJPI for one process. [Process.Scan] walks through many.
func (p *Process) GetInfo(target Target) (*Info, error) {
	result, err := p.dispatch(control{Operation: opInfo, Target: target})
	return result.Info, err
}

// Summary returns the public facts about the process.
func (p *Process) Summary() Summary { return p.summary(p.schedulerReport()) }

func (p *Process) summary(report sched.Report) Summary {
	who := p.persona.Load()
	s := Summary{
		PID: p.pid, Master: p.job.master.pid, Node: p.system.config.Node,
		Name: p.Name(), Username: who.username, UIC: who.uic, JobType: p.job.kind,
		State: p.state(report.Activity), Priority: report.Priority, CPUTime: report.Used,
		BufferedIO: p.usage.bufferedIO.Load(), DirectIO: p.usage.directIO.Load(),
		PageFaults: p.usage.pageFaults.Load(), Memory: p.usage.held[PGFLQUOTA].Load(),
	}
	if p.system.clock.Fixed != nil {
		s.CPUTime, s.BufferedIO, s.DirectIO, s.Memory = 0, 0, 0, 0
	}
	if p.parent != nil {
		s.Owner = p.parent.pid
	}
	if p.job.terminal != nil {
		s.Terminal = p.job.terminal.Name()
	}
	p.image.mu.Lock()
	defer p.image.mu.Unlock()
	s.Image = p.image.file
	return s
}

// Info returns all the facts about the process.
func (p *Process) Info() Info {
	report, who := p.schedulerReport(), p.persona.Load()
	info := Info{
		Summary: p.summary(report), Account: who.account, Privileges: who.masks, Rights: p.Rights(),
		AuthorizedPriority: who.priority, JobLimits: who.limits, Login: who.login,
		Images: p.usage.images.Load(), PeakMemory: p.usage.peakMemory.Load(), Created: p.created,
		Flags: p.flags, Mailbox: p.mailbox, Settings: p.Settings(),
	}
	info.LocalFlags, info.FlagWaitMask = p.reportFlags()
	if p.system.clock.Fixed != nil {
		info.PeakMemory = 0
	}
	p.system.mu.Lock()
	info.Limits, info.WorkingSet = p.family.limits, p.family.workingSet
	info.Subprocesses, info.JobSubprocesses = len(p.family.children), p.job.subprocesses
	p.system.mu.Unlock()
	for q := range EachQuota {
		used := p.pool(q).inUse()
		if q == CPULM {
			used = int64(report.Used / CPUTick)
		}
		info.Remaining[q] = max(info.Limits[q]-used, 0)
	}
	p.image.mu.Lock()
	defer p.image.mu.Unlock()
	info.CLI, info.Bits = p.image.cli, p.statusBits(&info)
	return info
}

// statusBits is called with p.image.mu held.
func (p *Process) statusBits(info *Info) StatusBits {
	deleted, forced := p.stoppedFor(Deleted), p.stoppedFor(ForcedExit)
	p.wakeups.mu.Lock()
	defer p.wakeups.mu.Unlock()
	bits := BitResident | BitHeaderResident
	for _, fact := range [...]struct {
		bit StatusBits
		set bool
	}{
		{BitDeletePending, deleted},
		{BitForcePending, forced || p.image.forcePending != nil},
		{BitNoSwapping, info.Settings.noSwapping},
		{BitResumePending, p.wakeups.resumePending},
		{BitNoResourceWait, info.Settings.NoResourceWait},
		{BitSuspended, info.State == SUSP},
		{BitWakePending, p.wakeups.wakePending},
		{BitBatch, info.Mode() == BatchMode},
		{BitNoAccounting, p.flags.Has(NoAccounting)},
		{BitHibernating, p.wakeups.hibernating},
		{BitNetwork, info.Mode() == NetworkMode},
		{BitInteractive, info.Mode() == InteractiveMode},
	} {
		if fact.set {
			bits |= fact.bit
		}
	}
	return bits
}
