package executive

import (
	"slices"
	"time"

	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
)

// An Identity is what a login takes from the user authorization file.
type Identity struct {
	Username, Account string
	UIC               security.UIC
	// Authorized are the privileges that may be enabled, and Default those
	// that are at first.
	Authorized, Default security.Privileges
	// Rights lists the identifiers held. Without [uaf.HostAccess] the process
	// is confined.
	Rights []uaf.ID
	// Home is the host path of the login folder, which a confined process owns.
	Home     string
	Priority int
	// Quotas takes the place of the system's defaults; its minimums still hold.
	Quotas []QuotaValue
	Limits JobLimits
	Login  LoginFacts
}

// JobLimits bound the jobs of a user, the jobs of all users of one account, and
// a user's detached processes. Zero is no limit.
type JobLimits struct{ MaxJobs, MaxAccountJobs, MaxDetached int }

// LoginFacts are what LOGINOUT found on record, kept for $GETJPI.
type LoginFacts struct {
	Flags                               uaf.Flags
	LastInteractive, LastNonInteractive time.Time
	Failures                            int
}

// IdentityOf returns the identity that an account gives, but for Home and what
// is on record of earlier logins.
func IdentityOf(account uaf.Account) Identity {
	identity := Identity{
		Username: account.Name, Account: string(account.Account), UIC: account.UIC,
		Authorized: account.AuthorizedPrivileges, Default: account.DefaultPrivileges,
		Rights: slices.Clone(account.Rights), Priority: account.Priority,
		Limits: JobLimits{account.MaxJobs, account.MaxAccountJobs, account.MaxDetached},
		Login:  LoginFacts{Flags: account.Flags},
	}
	for q := range EachQuota {
		if value, given := account.Quotas[q.String()]; given {
			identity.Quotas = append(identity.Quotas, QuotaValue{q, value})
		}
	}
	return identity
}

// Masks are the four privilege masks of a process.
type Masks struct {
	// Authorized may be enabled without SETPRV.
	Authorized security.Privileges
	// Permanent is what Current goes back to when an image exits.
	Permanent security.Privileges
	// Image is what the running image was registered with.
	Image security.Privileges
	// Current decides what the process may do.
	Current security.Privileges
}

// A persona is who a process is. It is never changed in place, so that a
// privilege check takes no lock and a subprocess can share its parent's.
type persona struct {
	username, account string
	home              string
	uic               security.UIC
	masks             Masks
	rights            []uaf.ID
	held              security.Rights // The rights again, in the form that an ACL is matched against.
	priority          int             // The highest that needs no ALTPRI.
	limits            JobLimits
	login             LoginFacts
}

func (i *Identity) persona() *persona {
	return &persona{
		username: i.Username, account: i.Account, home: i.Home, uic: i.UIC, rights: slices.Clone(i.Rights),
		held:     security.NewRights(i.Rights...),
		masks:    Masks{Authorized: i.Authorized, Permanent: i.Default, Current: i.Default},
		priority: min(max(i.Priority, 0), MaxPriority), limits: i.Limits, login: i.Login,
	}
}

func (p *Process) changePersona(change func(*persona)) {
	changed := *p.persona.Load()
	change(&changed)
	p.persona.Store(&changed)
}

// Assume makes a detached process a user's, as LOGINOUT does once it knows who
// the user is. The caller vouches for the identity. The error is USEREXC,
// ACNTEXC or EXPRCLM if the user already has all the jobs that are allowed. A
// process whose name is taken in its new UIC group loses the name.
func (p *Process) Assume(identity Identity) error {
	s := p.system
	limits, err := s.parameters.Load().resolve(identity.Quotas)
	if err != nil {
		return err
	}
	if p.parent != nil || p == s.swapper {
		return status.NOPRIV
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.countJob(p.job, p.persona.Load(), -1)
	defer func() { s.countJob(p.job, p.persona.Load(), +1) }()
	who := identity.persona()
	if err := s.checkJobLimits(p.job, who); err != nil {
		return err
	}
	if err := p.rename(who.uic.Group(), p.family.name); err != nil {
		_ = p.rename(0, "") // Having no name cannot fail.
	}
	p.persona.Store(who)
	p.setLimits(limits)
	p.task.SetPriority(who.priority)
	return nil
}

// checkJobLimits says whether the persona may have one more job. The caller
// holds s.mu.
func (s *System) checkJobLimits(j *job, who *persona) error {
	switch {
	case s.full(jobClass{username: who.username}, who.limits.MaxJobs):
		return status.USEREXC
	case who.account != "" && s.full(jobClass{account: who.account}, who.limits.MaxAccountJobs):
		return status.ACNTEXC
	case j.userMade && s.full(jobClass{username: who.username, userMade: true}, who.limits.MaxDetached):
		return status.EXPRCLM
	}
	return nil
}

// Username returns the name of the process's user.
func (p *Process) Username() string { return p.persona.Load().username }

// UIC returns the process's user identification code.
func (p *Process) UIC() security.UIC { return p.persona.Load().uic }

// Masks returns the process's privilege masks.
func (p *Process) Masks() Masks { return p.persona.Load().masks }

// Privileges returns the privileges that are enabled now.
func (p *Process) Privileges() security.Privileges { return p.persona.Load().masks.Current }

// Has reports whether at least one of the privileges is enabled now.
func (p *Process) Has(privileges ...security.Privilege) bool {
	return p.Privileges().HasAny(privileges...)
}

// Subject returns what protection codes and ACLs judge the process by.
func (p *Process) Subject() security.Subject {
	who := p.persona.Load()
	return security.Subject{UIC: who.uic, Privileges: who.masks.Current, Rights: who.held}
}

// Rights returns the identifiers that the process holds.
func (p *Process) Rights() []uaf.ID { return slices.Clone(p.persona.Load().rights) }

// HostAccess reports whether the process may use the host's files, programs
// and variables.
func (p *Process) HostAccess() bool { return slices.Contains(p.persona.Load().rights, uaf.HostAccess) }

// Login returns what LOGINOUT found on record for the job.
func (p *Process) Login() LoginFacts { return p.persona.Load().login }

// SetRight is $GRANTID, or with hold false $REVOKID, for the calling process.
// It needs CMKRNL.
func (p *Process) SetRight(id uaf.ID, hold bool) error {
	if !p.Has(security.CMKRNL) {
		return status.NOCMKRNL
	}
	rights := slices.DeleteFunc(p.Rights(), func(held uaf.ID) bool { return held == id })
	if hold {
		rights = append(rights, id)
	}
	p.changePersona(func(who *persona) { who.rights, who.held = rights, security.NewRights(rights...) })
	return nil
}

// SetUIC changes the process's UIC. It needs CMKRNL, and gives DUPLNAM if the
// process's name is taken in the new group.
func (p *Process) SetUIC(uic security.UIC) error {
	switch {
	case !p.Has(security.CMKRNL):
		return status.NOCMKRNL
	case uic.Group() == 0:
		return status.BADPARAM
	}
	p.system.mu.Lock()
	defer p.system.mu.Unlock()
	if err := p.rename(uic.Group(), p.family.name); err != nil {
		return err
	}
	p.changePersona(func(who *persona) { who.uic = uic })
	return nil
}

// A Lifetime says how long a change of privileges lasts.
type Lifetime uint8

// The lifetimes, with the values of the prmflg argument.
const (
	// Temporary lasts until the image exits.
	Temporary Lifetime = iota
	// Permanent lasts until it is changed again.
	Permanent
)

// SetPrivileges is $SETPRV. It returns the mask as it was: the permanent one
// for a permanent change, and otherwise the current one.
//
// Disabling always works. A privilege may be enabled if it is authorized, if
// SETPRV is, or from executive or kernel mode; those of the running image may
// be enabled until it exits. When only some may be, those are, and the error is
// NOTALLPRIV, whose severity is success.
func (p *Process) SetPrivileges(
	enable bool, set security.Privileges, lifetime Lifetime,
) (previous security.Privileges, err error) {
	masks := p.Masks()
	switch lifetime {
	case Temporary:
		previous = masks.Current
	case Permanent:
		previous = masks.Permanent
	default:
		return 0, status.IVSTSFLG
	}
	set &= security.AllPrivileges
	lasting := masks.Authorized
	if lasting.Has(security.SETPRV) || p.AccessMode() <= security.Executive {
		lasting = security.AllPrivileges
	}
	if enable {
		masks.Current |= set & (lasting | masks.Image)
		if set&^(lasting|masks.Image) != 0 {
			err = status.NOTALLPRIV
		}
	} else {
		masks.Current &^= set
	}
	if lifetime == Permanent && enable {
		masks.Permanent |= set & lasting
	} else if lifetime == Permanent {
		masks.Permanent &^= set
	}
	p.changePersona(func(who *persona) { who.masks = masks })
	return previous, err
}

// AccessMode returns the mode that the process runs in: user within an image,
// supervisor in a command interpreter, or that of [Process.ChangeMode].
func (p *Process) AccessMode() security.AccessMode {
	p.image.mu.Lock()
	defer p.image.mu.Unlock()
	switch {
	case p.image.innerMode != nil:
		return *p.image.innerMode
	case p.image.file == "":
		return security.Supervisor
	}
	return security.User
}

// ChangeMode is $CMKRNL and $CMEXEC: it calls routine in kernel mode, which
// needs CMKRNL, or in executive mode, which needs that or CMEXEC.
func (p *Process) ChangeMode(mode security.AccessMode, routine func() error) error {
	switch {
	case mode > security.Executive:
		return status.BADPARAM
	case p.Has(security.CMKRNL):
	case mode == security.Kernel, !p.Has(security.CMEXEC):
		return status.NOPRIV
	}
	enter := func(inner *security.AccessMode) (outer *security.AccessMode) {
		p.image.mu.Lock()
		defer p.image.mu.Unlock()
		outer, p.image.innerMode = p.image.innerMode, inner
		return outer
	}
	outer := enter(new(min(mode, p.AccessMode())))
	defer enter(outer)
	return routine()
}
