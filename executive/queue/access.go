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
	return c.isOperator() || q.Protection.Allows(c.Subject, q.Owner, manageAccess)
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
	case !c.manages(q) && !q.Protection.Allows(c.Subject, q.Owner, submitAccess):
		return status.JBCNOPRIV
	case q.Closed:
		return status.QUECLOSED
	}
	return nil
}

// may reports whether the caller has some access to a job. The queue's
// protection decides, with the job's owner in the place of the queue's.
func (c caller) may(access security.Access, e *Entry, q *queue) bool {
	return e.Username == c.username || c.manages(q) || q.Protection.Allows(c.Subject, e.UIC, access)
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
