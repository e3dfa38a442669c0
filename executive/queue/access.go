package queue

import (
	"slices"

	"dclsh/executive"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// A caller is the process on whose behalf the manager acts.
type caller struct {
	security.Subject
	username string
	// trusted is set for one who could run anything as another user anyway.
	trusted    bool
	hostAccess bool
}

func identify(p *executive.Process) caller {
	who := p.Subject()
	return caller{
		Subject: who, username: p.Username(), hostAccess: p.HostAccess(),
		trusted: p.HostAccess() || who.Privileges.Has(security.CMKRNL),
	}
}

func (c caller) isOperator() bool { return c.Privileges.Has(security.OPER) }

func (c caller) manages(q *queue) bool {
	return c.isOperator() || q.Profile().Allows(c.Subject, manageAccess)
}

// Profile returns the queue's owner, protection and ACL.
func (s *Settings) Profile() security.Profile {
	return security.Profile{Owner: s.Owner, Protection: s.Protection, ACL: s.ACL}
}

// SetProfile changes a queue's owner, protection and ACL, which needs control access or OPER.
func (m *Manager) SetProfile(p *executive.Process, name string, to security.Profile) error {
	return m.change(p, func(who caller) error {
		q := m.queues[name]
		if q == nil {
			return status.NOSUCHQUE
		}
		mayOwn := to.Owner == q.Owner || who.MayGiveTo(to.Owner)
		controls := mayOwn && q.Profile().Allows(who.Subject, security.Control)
		if !controls && !who.isOperator() {
			return status.NOPRIV
		}
		settings := q.Settings
		settings.Owner, settings.Protection, settings.ACL = to.Owner, to.Protection, to.ACL
		return m.update(q, settings, q.Mode)
	})
}

// mayReown checks a change of settings that would give a queue with an ACL another
// owner or protection. One who only manages it could otherwise come to control it.
func (c caller) mayReown(q *queue, to *Settings) error {
	unchanged := q.Owner == to.Owner && q.Protection == to.Protection
	if unchanged || q.ACL.Size() == 0 || c.isOperator() || q.Profile().Allows(c.Subject, security.Control) {
		return nil
	}
	return status.JBCNOPRIV
}

// mayDirect checks that the caller can give a queue its destination. The system
// writes or prints there on its own authority, so OPER alone must not choose it.
func (c caller) mayDirect(former, to Destination) error {
	if to != former && !c.hostAccess {
		return status.JBCNOPRIV.Because(status.NEEDHOSTON)
	}
	return nil
}

// mayEnter checks that the caller can put a job into the queue.
func (c caller) mayEnter(q *queue) error {
	switch {
	case !c.manages(q) && !q.Profile().Allows(c.Subject, submitAccess):
		return status.JBCNOPRIV
	case q.Closed:
		return status.QUECLOSED
	}
	return nil
}

// may reports whether the caller has some access to a job. The queue's
// protection and ACL decide, with the job's owner in the place of the queue's.
func (c caller) may(access security.Access, e *Entry, q *queue) bool {
	job := q.Profile()
	job.Owner = e.UIC
	return e.Username == c.username || c.manages(q) || job.Allows(c.Subject, access)
}

func (c caller) mayRead(e *Entry, q *queue) bool {
	return c.may(security.Read, e, q) || c.may(security.Delete, e, q)
}

// mayChangeInputs reports whether a change is allowed. A job's parameters and log decide
// what is done in its owner's name, so the right to manage it does not cover them.
func (c caller) mayChangeInputs(e *Entry, to *Request) bool {
	unchanged := e.Log == to.Log && slices.Equal(e.Parameters, to.Parameters)
	return e.Username == c.username || c.trusted || unchanged
}

// priority lowers a priority that the caller may not ask for.
func (c caller) priority(asked uint8) uint8 {
	if c.Privileges.HasAny(security.OPER, security.ALTPRI) {
		return asked
	}
	return min(asked, DefaultPriority)
}
