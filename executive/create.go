package executive

import (
	"cmp"

	"dclsh/executive/internal/pagefile"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// loginReserve is how many processes beyond MAXPROCESSCNT the system keeps for
// logins, so that the owner can still get in and stop whatever filled it.
const loginReserve = 64

// CreateProcess is $CREPRC. It creates a subprocess, or a detached process if
// the spec has a UIC or the flag [Detached], and returns its PID. A creation
// that is refused leaves no process, name or charge behind.
//
//	BADRAD    the home RAD does not exist
//	DUPLNAM   the name is in use in the UIC group
//	EXPRCLM   the user has MAXDETACH detached processes, or MAXJOBS jobs
//	EXASTLM   the creator has no ASTLM left for the wake-up
//	EXQUOTA   PRCLM is used up, or the creator would have no CPU time left
//	INSFMEM   the system has no memory left
//	IVLOGNAM  a name is too long, or there is no image
//	IVQUOTAL  the quota list has an unknown quota or a value out of range
//	IVSTSFLG  a reserved flag is set
//	NOPRIV    the UIC or a flag needs a privilege that is not enabled
//	NOSLOT    the system has MAXPROCESSCNT processes
//
// The conditions of the item list are under [CreationItem].
//
// On another node the process must be a detached one, and the spec can hold no
// function, payload, stream or EarlyOutput (BADPARAM). The node must be a member
// (NOSUCHNODE) that answers (UNREACHABLE) and knows the user (NOSUCHUSER).
func (p *Process) CreateProcess(spec Spec) (PID, error) {
	if p.system.elsewhere(spec.Node) {
		return p.createRemote(&spec)
	}
	child, err := p.create(&spec, nil)
	if err != nil {
		return 0, err
	}
	return child.pid, nil
}

// Spawn is [Process.CreateProcess] on this node, for a creator that wants the
// process itself, to wait for it.
func (p *Process) Spawn(spec Spec) (*Process, error) {
	if p.system.elsewhere(spec.Node) {
		return nil, status.REMOTE_PROC
	}
	return p.create(&spec, nil)
}

// CreateProcess is $CREPRC on the system's own authority. The process is a
// detached one. Where the spec is silent, its UIC, privileges, priority and
// quotas are those of the origin's identity.
func (s *System) CreateProcess(spec Spec, origin Origin) (*Process, error) {
	spec.Flags |= Detached
	return s.swapper.create(&spec, &origin)
}

func (p *Process) mayImpersonate() bool { return mayImpersonate(p.Privileges()) }

func (p *Process) create(spec *Spec, origin *Origin) (*Process, error) {
	if err := spec.check(p.Subject()); err != nil {
		return nil, err
	}
	if p == p.system.swapper && origin == nil {
		return p.system.CreateProcess(*spec, Origin{})
	}
	child := p.newChild(spec, origin)
	if err := p.system.register(child, p, spec); err != nil {
		return nil, err
	}
	if err := child.inherit(p, spec, origin); err != nil {
		child.undoCreation()
		return nil, err
	}
	spec.Streams.holdBorrowed()
	go child.run(spec)
	return child, nil
}

// newChild builds a process that nobody else knows of yet.
func (p *Process) newChild(spec *Spec, origin *Origin) *Process {
	var who *persona
	if origin != nil {
		who = p.system.personaFor(spec, origin)
	} else {
		who = p.personaFor(spec)
	}
	child := p.system.newProcess(who.priority)
	if !spec.detached() && spec.Priority == nil {
		child.task.Init(p.system.scheduler, p.Priority())
	}
	child.persona.Store(who)
	child.flags, child.mailbox, child.payload, child.onEnd = spec.Flags, spec.Mailbox, spec.Payload, spec.Ended
	inherited := p.settings.Load()
	if spec.detached() {
		inherited = p.system.swapper.settings.Load()
		child.job = p.jobFor(child, origin)
		if child.job.terminal != nil {
			child.task.Favour()
		}
	} else {
		child.parent, child.job = p, p.job
	}
	child.settings.Store(spec.Flags.settings(inherited))
	return child
}

// personaFor returns who a process that p creates will be.
func (p *Process) personaFor(spec *Spec) *persona {
	own := p.persona.Load()
	mask := own.masks.Current
	if spec.Flags.Has(NoImagePrivs) {
		mask &= own.masks.Permanent
	}
	mask = spec.grant(mask)
	masks := Masks{Authorized: mask, Permanent: mask, Current: mask}
	if spec.InheritAuthorized {
		masks.Authorized |= own.masks.Authorized
	}
	priority := own.priority
	if spec.Priority != nil || spec.detached() {
		priority = spec.priority(p.Priority(), own.masks.Current)
	}
	uic := cmp.Or(spec.UIC, own.uic)
	if masks == own.masks && priority == own.priority && uic == own.uic {
		return own
	}
	who := *own
	who.masks, who.priority, who.uic = masks, priority, uic
	return &who
}

// personaFor returns who a process that the system creates will be, and puts
// the identity's quotas at the head of the spec's.
func (s *System) personaFor(spec *Spec, origin *Origin) *persona {
	var who *persona
	if identity := origin.Identity; identity != nil {
		who = identity.persona()
		spec.Quotas = append(identity.Quotas[:len(identity.Quotas):len(identity.Quotas)], spec.Quotas...)
	} else {
		who = new(*s.swapper.persona.Load())
		who.priority = int(s.parameters.Load().priority)
	}
	who.uic = cmp.Or(spec.UIC, who.uic)
	if spec.Priority != nil {
		who.priority = *spec.Priority
	}
	if spec.Privileges != nil {
		mask := *spec.Privileges & security.AllPrivileges
		who.masks = Masks{Authorized: mask, Permanent: mask, Current: mask}
	}
	return who
}

// jobFor returns the job of a detached process that p creates.
func (p *Process) jobFor(child *Process, origin *Origin) *job {
	j := newJob(child, p.job.environment)
	j.kind = child.flags.jobType()
	if origin == nil {
		j.userMade, j.environment.Variables = true, p.names.Environ()
		return j
	}
	if origin.Environment != nil {
		j.environment = newJobEnvironment(*origin.Environment)
	}
	if origin.Launcher != nil {
		j.launcher = origin.Launcher
	}
	if origin.Remote && j.kind == LocalJob {
		j.kind = RemoteJob
	}
	j.terminal, j.createdRemotely = origin.Terminal, origin.remoteCreator != nil
	j.userMade = j.createdRemotely
	return j
}

// register makes every test that depends on other processes, and only then enters
// the child in the system's tables.
func (s *System) register(child, creator *Process, spec *Spec) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	limits, err := creator.quotasFor(spec.Quotas, child.parent == nil)
	if err != nil {
		return err
	}
	who := child.persona.Load()
	group, name := who.uic.Group(), spec.Name
	if err := s.checkRoom(child, creator); err != nil {
		return err
	}
	if s.named(group, name) != nil {
		return status.DUPLNAM
	}
	cost := child.baseCost()
	if err := s.pageFile.Charge(cost, cost); err != nil && cost > 0 {
		return err
	}
	if child.parent == nil {
		s.countJob(child.job, who, +1)
	} else if err := creator.addSubprocess(child, limits[CPULM]); err != nil {
		s.pageFile.Refund(cost)
		return err
	}
	if name == "" && spec.NumberedName {
		name = s.numberedName(group, who.username, max(child.job.subprocesses, 1))
	}
	child.pid = s.nextPID()
	child.setLimits(limits)
	s.processes.Add(child.pid, child, child.isLogin())
	return child.rename(group, name)
}

// baseCost is what the process is charged to the page file for existing. A login
// is free, so that the owner can always get in.
func (p *Process) baseCost() int64 {
	if p.isLogin() {
		return 0
	}
	return pagefile.ProcessCost
}

// checkRoom says whether there may be one more process. The caller holds s.mu.
func (s *System) checkRoom(child, creator *Process) error {
	room := int(s.parameters.Load().maxProcesses)
	if child.isLogin() {
		room += loginReserve
	}
	switch {
	case s.closed:
		return status.SHUT
	case creator.family.deleted:
		return status.EXITFORCED
	case s.Count() >= room:
		return status.NOSLOT
	case child.parent != nil, creator != s.swapper && creator.mayImpersonate():
		return nil
	}
	err := s.checkJobLimits(child.job, child.persona.Load())
	if err != nil && child.job.userMade {
		return status.EXPRCLM
	}
	return err
}

// addSubprocess charges p for a subprocess with the given CPU limit. The caller holds
// system.mu.
func (p *Process) addSubprocess(child *Process, cpuLimit int64) error {
	if err := p.job.pools[PRCLM].Charge(1); err != nil {
		return err
	}
	if p.family.children == nil {
		p.family.children = map[*Process]struct{}{}
	}
	p.family.children[child] = struct{}{}
	p.job.subprocesses++
	child.family.cpuDeducted = p.family.limits[CPULM] != 0
	if child.family.cpuDeducted {
		p.setCPULimit(p.family.limits[CPULM] - cpuLimit)
	}
	return nil
}

// inherit gives a registered process what it takes from its creator.
func (p *Process) inherit(creator *Process, spec *Spec, origin *Origin) error {
	p.openNames()
	p.openFiles(creator, origin)
	if origin != nil && origin.remoteCreator != nil {
		origin.remoteCreator.enter(p)
	}
	if spec.CopyNames {
		if err := creator.names.CopyTo(p.names); err != nil {
			return err
		}
	}
	if spec.scheduled() {
		payer := creator
		if origin != nil {
			payer = p
		}
		if err := p.scheduleWake(payer, spec.WakeAt, spec.Interval); err != nil {
			return err
		}
	}
	if spec.EarlyOutput {
		return p.createOutput(creator.Context(), spec)
	}
	return nil
}
