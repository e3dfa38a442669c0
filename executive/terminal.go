package executive

import (
	"cmp"
	"strings"

	"dclsh/executive/device"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// HasTerminal reports whether this is the process of its job that the terminal
// is attached to.
func (p *Process) HasTerminal() bool {
	p.system.mu.Lock()
	defer p.system.mu.Unlock()
	return p.job.foreground == p
}

// HandOver attaches the terminal to a new subprocess and hibernates, as SPAWN
// does. It returns when the terminal comes back: the subprocess has ended, or
// some process has attached to this one. In a process that does not have the
// terminal it is [Process.Await].
func (p *Process) HandOver(child *Process) error {
	s := p.system
	s.mu.Lock()
	if p.job.foreground != p || s.Process(child.pid) != child || child.job != p.job {
		s.mu.Unlock()
		_, err := p.Await(child)
		return err
	}
	back := p.giveTerminal(child)
	s.mu.Unlock()
	return p.awaitTerminal(back)
}

// Attach is ATTACH: it gives the terminal to a process of the same job that is
// waiting for it, and hibernates until it comes back. Any other target gives
// REFUSED.
func (p *Process) Attach(target Target) error {
	if target == (Target{}) {
		target.PID = p.pid
	}
	other, err := p.system.find(p.Subject(), target)
	if err != nil {
		return err
	}
	p.system.mu.Lock()
	if other.job != p.job || other.family.attachable == nil || p.job.foreground != p {
		p.system.mu.Unlock()
		return status.REFUSED
	}
	back := p.giveTerminal(other)
	p.system.mu.Unlock()
	return p.awaitTerminal(back)
}

// giveTerminal returns a channel that is closed when the terminal comes back.
// The caller holds system.mu.
func (p *Process) giveTerminal(to *Process) <-chan struct{} {
	to.takeTerminal(p)
	p.family.attachable = make(chan struct{})
	return p.family.attachable
}

func (p *Process) takeTerminal(from *Process) {
	p.job.foreground, p.family.attachedBy = p, from
	if p.family.attachable != nil {
		close(p.family.attachable)
		p.family.attachable = nil
	}
}

// returnTerminal passes on the terminal of a process that has ended, to the
// nearest ancestor that waits for it. The caller holds system.mu.
func (p *Process) returnTerminal() {
	next := p.parent
	for next.family.attachable == nil && next.parent != nil {
		next = next.parent
	}
	next.takeTerminal(p)
}

func (p *Process) awaitTerminal(back <-chan struct{}) error {
	err := p.hibernateUntil(back)
	p.system.mu.Lock()
	from := p.family.attachedBy
	ended := from != nil && p.system.Process(from.pid) != from
	p.family.attachedBy = nil
	if err != nil {
		p.takeTerminal(nil)
	}
	p.system.mu.Unlock()
	if err == nil && ended {
		_, err = p.Await(from) // So that the caller finds that it has Ended.
	}
	return err
}

// An Audience chooses terminals: those of a user, the one with a name, or with
// neither all of them.
type Audience struct{ Username, Terminal string }

func (a Audience) includes(p *Process) bool {
	bare := func(name string) string { return strings.Trim(name, "_:") }
	return cmp.Or(a.Username, p.Username()) == p.Username() &&
		(a.Terminal == "" || bare(a.Terminal) == bare(p.job.terminal.Name()))
}

// isLogin reports whether this is the top process of a job that has a terminal.
func (p *Process) isLogin() bool { return p.parent == nil && p.job.terminal != nil }

// Broadcast shows a message at the audience's terminals, and returns the top
// process of each job that took it.
func (s *System) Broadcast(to Audience, message device.Broadcast) []*Process {
	var reached []*Process
	for p := range s.processes.Logins().Each {
		if !to.includes(p) {
			continue
		}
		shown := p.job.terminal.Broadcast(message)
		if shown {
			reached = append(reached, p)
		}
	}
	return reached
}

// Broadcast is $BRKTHRU: [System.Broadcast] for a process. An audience other
// than the caller's own user or terminal needs OPER.
func (p *Process) Broadcast(to Audience, message device.Broadcast) ([]*Process, error) {
	ownTerminal := to.Terminal != "" && p.job.terminal != nil && to.includes(p)
	own := ownTerminal || to.Username == p.Username()
	if !own && !p.Has(security.OPER) {
		return nil, status.NOOPER
	}
	return p.system.Broadcast(to, message), nil
}
