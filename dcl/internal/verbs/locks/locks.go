// Package locks holds SET LOCK, SET NOLOCK and SHOW LOCKS, which give
// procedures the lock manager. OpenVMS has no such commands.
package locks

import (
	"errors"
	"slices"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

const oneNode = "A lock binds only this node, even in a cluster."

// modes has the keywords of /MODE, each at the index of its executive.LockMode.
func modes() []cld.Keyword {
	return []cld.Keyword{
		executive.LockNL: {Name: "NULL", Help: "Keeps out nothing."},
		executive.LockCR: {Name: "CONCURRENT_READ", Help: "Keeps out only EXCLUSIVE."},
		executive.LockCW: {Name: "CONCURRENT_WRITE", Help: "Admits the two concurrent modes."},
		executive.LockPR: {Name: "PROTECTED_READ", Help: "Admits other readers, and no writer."},
		executive.LockPW: {Name: "PROTECTED_WRITE", Help: "Admits only CONCURRENT_READ."},
		executive.LockEX: {Name: "EXCLUSIVE", Help: "Admits only NULL."},
	}
}

// abbreviations are the names of the modes in the manuals of OpenVMS, in the same order.
func abbreviations() []string { return []string{"NL", "CR", "CW", "PR", "PW", "EX"} }

// modeKeywords has each mode in full, and then each abbreviated.
func modeKeywords() []cld.Keyword {
	keywords := modes()
	for mode, short := range abbreviations() {
		keywords = append(keywords, cld.Keyword{Name: short, Help: "Stands for " + keywords[mode].Name + "."})
	}
	return keywords
}

// Verbs returns the lock commands.
func Verbs() []interp.Verb {
	name := []cld.Param{{
		Name: "lock-name", Prompt: "Lock", Kind: cld.Text,
		Help: "Up to 31 bytes. The processes of a UIC group share their names.",
	}}
	system := cld.Qualifier{Name: "SYSTEM", Help: "Uses a name that all groups share. Taking such a lock needs SYSLCK."}
	return []interp.Verb{{
		Syntax: cld.Syntax{
			Name: "SET LOCK", Yields: true, Negatable: true, Params: name,
			Help: "Takes a lock, or changes the mode of one that the process holds. SET NOLOCK releases it.\n\n" +
				"It waits until no other process holds the name in a conflicting mode. " +
				"The lock also ends with the process. Of the qualifiers, SET NOLOCK takes only /SYSTEM. " + oneNode,
			Qualifiers: []cld.Qualifier{
				{
					Name: "MODE", Kind: cld.OneOf, Keywords: modeKeywords(), Positive: true,
					Help: "Says what other processes may hold meanwhile. The default is EXCLUSIVE.",
				},
				system,
				{Name: "TIME_OUT", Kind: cld.Number, Help: "Gives up with the warning TIMEOUT after this many seconds."},
				{Name: "WAIT", Help: "Waits for the lock, which is the default. /NOWAIT gives the warning NOTQUEUED instead."},
			},
			Example: "$ SET LOCK PAYROLL /NOWAIT\n$ IF .NOT. $STATUS THEN EXIT\n$ SET NOLOCK PAYROLL",
		},
		Run: set,
	}, {
		Syntax: cld.Syntax{
			Name: "SHOW LOCKS", Yields: true, Data: cld.IgnoresData,
			Help: "Lists locks, and shows who waits for whom.\n\n" +
				"Those of other UIC groups need WORLD, and system-wide ones need SYSLCK. " + oneNode,
			Params: []cld.Param{{
				Name: "lock-name", Kind: cld.Text, Optional: true, Help: "The names to show, with * and % as wildcards.",
			}},
			Qualifiers: []cld.Qualifier{interp.OutputQualifier()},
			Example:    "$ SET LOCK PAYROLL\n$ SHOW LOCKS PAY*\nLocks on node ...\n...\n$ SET NOLOCK PAYROLL",
		},
		Run: show, Listing: "SHOW.LIS",
	}}
}

func set(c *interp.Call) error {
	if c.KeywordNegated {
		return inSupervisorMode(c.Process(), func() error { return release(c) })
	}
	p, name := c.Process(), c.Param(0)
	request := executive.LockRequest{Name: name, Mode: executive.LockEX}
	if c.Has("MODE") {
		chosen := slices.IndexFunc(modeKeywords(), func(k cld.Keyword) bool { return k.Name == c.Text("MODE") })
		request.Mode = executive.LockMode(chosen % len(modes()))
	}
	if c.Has("SYSTEM") {
		request.Flags |= executive.LockSystem
	}
	if c.Negated("WAIT") {
		request.Flags |= executive.LockNoQueue
	}
	seconds := c.Int("TIME_OUT", 0)
	switch {
	case seconds < 0:
		return status.IVTIME
	case c.Has("TIME_OUT") && c.Negated("WAIT"):
		return status.CONFLICT.At("TIME_OUT")
	}
	deadline := time.Now().Add(time.Duration(seconds) * time.Second)
	attempt := func() error {
		// Commands that are typed after Ctrl-Y may take or release the same lock.
		request.Convert = p.FindLock(name, c.Has("SYSTEM"))
		if c.Has("TIME_OUT") {
			request.Timeout = max(time.Until(deadline), time.Nanosecond)
		}
		return take(p, request)
	}
	err := c.Resumable(func() error { return inSupervisorMode(p, attempt) })
	if errors.Is(err, status.TIMEOUT) {
		return status.TIMEOUT.WithSeverity(status.SeverityWarning)
	}
	if err == nil && inCluster(p) {
		c.Report(status.NODELOCK.With(device.Printable(name), p.System().Node()))
	}
	return err
}

// inSupervisorMode acts as the interpreter even at the prompt over an interrupted
// image. A lock that was taken in user mode would end with that image.
func inSupervisorMode(p *executive.Process, act func() error) error {
	if p.AccessMode() == security.User {
		defer p.BeginImage("").End(status.NORMAL)
	}
	return act()
}

// take waits for a lock. An interrupted request is withdrawn, so that a process
// at the prompt neither holds up the queue nor gets a lock that it does not know of.
func take(p *executive.Process, request executive.LockRequest) error {
	pending, err := p.Enqueue(request)
	if err != nil {
		return err
	}
	err = pending.Wait()
	if _, stopped := errors.AsType[*executive.Stop](err); !stopped {
		return err
	}
	withdrawal := p.Dequeue(pending.ID(), nil, executive.DequeueCancel)
	if errors.Is(withdrawal, status.CANCELGRANT) {
		return pending.Wait() // It was complete before the interruption, which the next command sees.
	}
	return err
}

func release(c *interp.Call) error {
	for _, qualifier := range []string{"MODE", "TIME_OUT", "WAIT"} {
		if c.Given(qualifier) {
			return status.CONFLICT.At(qualifier)
		}
	}
	id := c.Process().FindLock(c.Param(0), c.Has("SYSTEM"))
	if id != 0 {
		return c.Process().Dequeue(id, nil, 0)
	}
	scope := "group"
	if c.Has("SYSTEM") {
		scope = "system"
	}
	return status.LOCKNOTHELD.With(scope, device.Printable(c.Param(0)))
}

func inCluster(p *executive.Process) bool { return p.System().Members() != nil }
