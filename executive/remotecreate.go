package executive

import (
	"cmp"
	"slices"
	"time"

	"dclsh/executive/internal/remote"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/store"
)

// A creation is the part of a [Spec] that can cross to another node.
type creation struct {
	Caller remote.Credentials

	Image, CommandLine   store.Text
	Input, Output, Error store.Text
	Name, Directory      store.Text
	UIC                  security.UIC
	Privileges           *security.Privileges
	Priority             *int
	Quotas               []QuotaValue
	Flags                Flags
	Mailbox              int
	WakeAt               time.Time
	Interval             time.Duration
	// Watch identifies the creator's wait for the termination message.
	Watch uint64
}

func createCall() remote.Call[creation, PID] {
	return remote.Call[creation, PID]{Name: "process.create", Once: true}
}

func (p *Process) createRemote(spec *Spec) (PID, error) {
	s := p.system
	if err := spec.check(p.Subject()); err != nil {
		return 0, err
	}
	member, err := s.Member(spec.Node)
	if err != nil {
		return 0, err
	}
	tiedToThisNode := spec.Main != nil || spec.Payload != nil || spec.Ended != nil || spec.Streams != (Streams{})
	if !spec.detached() || tiedToThisNode || spec.EarlyOutput {
		return 0, status.BADPARAM
	}
	c, err := p.creation(spec)
	if err != nil {
		return 0, err
	}
	if spec.Mailbox != 0 {
		c.Watch = s.watches.add(p, member, spec.Mailbox)
	}
	pid, err := createCall().Send(p.Context(), s.endpoint, member.node(), *c)
	s.settleWatch(c.Watch, pid)
	return pid, err
}

// creation makes the creator's half of the quota algorithm: without a privilege
// to do otherwise, no entry of the list exceeds the creator's own quota.
func (p *Process) creation(spec *Spec) (*creation, error) {
	quotas := slices.Clone(spec.Quotas)
	if slices.ContainsFunc(quotas, func(entry QuotaValue) bool { return !entry.valid() }) {
		return nil, status.IVQUOTAL
	}
	if !p.mayImpersonate() {
		p.system.mu.Lock()
		own := p.family.limits
		p.system.mu.Unlock()
		own.cap(quotas)
	}
	return &creation{
		Caller: p.credentials(),
		Image:  store.Text(spec.Image), CommandLine: store.Text(spec.CommandLine),
		Input: store.Text(spec.Input), Output: store.Text(spec.Output), Error: store.Text(spec.Error),
		Name: store.Text(spec.Name), Directory: store.Text(p.system.files.Lasting(p.files.Default())),
		UIC: spec.UIC, Privileges: spec.Privileges, Priority: spec.Priority, Quotas: quotas, Flags: spec.Flags,
		Mailbox: spec.Mailbox, WakeAt: spec.WakeAt, Interval: spec.Interval,
	}, nil
}

// cap lowers each entry of a valid list to the limit for its quota.
func (limits *Quotas) cap(list []QuotaValue) {
	for i, entry := range list {
		list[i].Value = entry.Quota.lesser(entry.Value, limits[entry.Quota])
	}
}

func (s *System) serveCreation(from remote.Node, c creation) (PID, error) {
	p, err := s.createFor(from, &c, Streams{})
	if err != nil {
		return 0, err
	}
	return p.pid, nil
}

// createFor creates the process that another node has asked for.
func (s *System) createFor(from remote.Node, c *creation, streams Streams) (*Process, error) {
	caller := c.Caller
	identity, err := s.admit(caller)
	if err != nil {
		return nil, err
	}
	spec := c.spec()
	spec.Streams = streams
	if spec.UIC == caller.UIC {
		spec.UIC = 0 // The caller's own, which may be another here.
	}
	if err := cmp.Or(spec.check(identity.subject()), s.confine(&spec, &identity, caller)); err != nil {
		return nil, err
	}
	if c.Watch != 0 {
		spec.Ended = func(info *Info) { s.outbox.Post(from, newTerminationNotice(c.Watch, info)) }
	}
	return s.CreateProcess(spec, Origin{Identity: &identity, remoteCreator: &remoteCreator{string(c.Directory)}})
}

func (c *creation) spec() Spec {
	return Spec{
		Image: string(c.Image), CommandLine: string(c.CommandLine), Name: string(c.Name),
		Input: string(c.Input), Output: string(c.Output), Error: string(c.Error),
		UIC: c.UIC, Privileges: c.Privileges, Priority: c.Priority, Quotas: c.Quotas, Flags: c.Flags,
		Mailbox: c.Mailbox, WakeAt: c.WakeAt, Interval: c.Interval,
	}
}

// confine cuts a spec to what the admitted caller may grant. It then takes the
// record's quotas out of the identity, since the list applies to this node's
// defaults.
func (s *System) confine(spec *Spec, identity *Identity, caller remote.Credentials) error {
	spec.Privileges = new(spec.grant(identity.Default) & identity.Authorized)
	spec.Priority = new(spec.priority(identity.Priority, identity.Default))
	values := s.parameters.Load()
	if _, err := values.resolve(spec.Quotas); err != nil {
		return err
	}
	// The creator's node let the list pass uncapped on the strength of a
	// privilege, which this node may not grant.
	if mayImpersonate(caller.Privileges) && !mayImpersonate(identity.Default) {
		own, err := values.resolve(identity.Quotas)
		if err != nil {
			return err
		}
		own.cap(spec.Quotas)
	}
	if mayImpersonate(identity.Default) {
		identity.Limits = JobLimits{}
	}
	identity.Quotas = nil
	return nil
}

// A remoteCreator marks the origin of a process that another node asked for.
type remoteCreator struct{ directory string }

// enter moves the process to its creator's default directory, if this node has
// one of that name. Otherwise it stays in the login directory.
func (v *remoteCreator) enter(p *Process) {
	if _, err := p.files.Parse(rms.Name{Spec: v.directory}, rms.ParseOptions{MustExist: true}); err == nil {
		_ = p.files.SetDefault(p.system.files.Shown(v.directory)) // If it fails, the default stays.
	}
}
