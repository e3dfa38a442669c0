package terminal

import (
	"cmp"
	"errors"
	"maps"
	"os"
	"slices"
	"syscall"
	"time"

	"dclsh/executive/host"
	"dclsh/loginout/internal/client/tty"
	"dclsh/loginout/internal/link"
)

// A program is a host program that this side has started.
type program struct {
	host.Child
	users   *int // The count of the tty's users that it is among, if any.
	counted bool // It is in that count, which it is not while stopped.
	ended   chan struct{}

	// These are guarded by the session's lock, as is counted once it has started.
	interrupted bool // Ctrl-Y was typed while it ran.
	finished    bool
}

func (s *session) start(request *link.Start) {
	spec := request.Program
	for _, passed := range [...]*os.File{spec.Stdin, spec.Stdout, spec.Stderr} {
		defer passed.Close()
	}
	spec.Stdin = cmp.Or(spec.Stdin, s.Stdin)
	spec.Stdout = cmp.Or(spec.Stdout, s.Stdout)
	spec.Stderr = cmp.Or(spec.Stderr, s.Stderr)
	spec.Foreground = spec.Foreground && s.Standalone

	p := &program{ended: make(chan struct{})}
	if spec.Foreground {
		p.users = &s.console.sharers
		if tty.Open(spec.Stdin) != nil && tty.Open(spec.Stdout) != nil {
			p.users = &s.console.owners
		}
	}
	s.count(p, true)
	var err error
	p.Child, err = host.Local{}.Start(spec)
	if err != nil {
		s.count(p, false)
		reply := &link.Started{Call: request.Call, Errno: syscall.EINVAL}
		errors.As(err, &reply.Errno)
		s.conn.Send(reply)
		return
	}
	s.mu.Lock()
	s.programs[request.Call] = p
	s.mu.Unlock()
	s.conn.Send(&link.Started{Call: request.Call, Group: p.Group()})
	go s.follow(request.Call, p)
}

// count notes that a program now uses the tty, or no longer does.
func (s *session) count(p *program, running bool) {
	s.console.changeUse(func() {
		if p.users == nil || p.counted == running {
			return
		}
		p.counted = running
		if running {
			*p.users++
		} else {
			*p.users--
		}
	})
}

// follow reports each stop of a program, and its end.
func (s *session) follow(call link.Call, p *program) {
	defer close(p.ended)
	for {
		outcome := p.Wait()
		s.mu.Lock()
		p.finished = !outcome.Stopped
		if p.finished {
			delete(s.programs, call)
		}
		s.count(p, false)
		s.mu.Unlock()
		s.console.loseCursor(outcome.Stopped)
		s.conn.Send(&link.Ended{Call: call, Outcome: outcome})
		if !outcome.Stopped {
			return
		}
	}
}

// loseCursor notes that a program has had the screen. After a stop the cursor
// stands behind the echo of Ctrl-Z.
func (c *console) loseCursor(stopped bool) {
	c.screenLock.Lock()
	defer c.screenLock.Unlock()
	if c.editor.Active() {
		return
	}
	c.cursor = anywhere
	if stopped && c.window != nil {
		c.toMargin()
	}
}

func (s *session) control(request *link.Control) {
	s.mu.Lock()
	defer s.mu.Unlock()
	p := s.programs[request.Call]
	if p == nil {
		return
	}
	switch request.Action {
	case link.Signal:
		p.Signal(syscall.Signal(request.Value))
	case link.Suspend:
		s.suspend(p)
	case link.Renice:
		p.Renice(request.Value)
	case link.Resume:
		s.resume(p)
	}
}

func (s *session) suspend(p *program) {
	p.Suspend()
	s.count(p, false)
	s.console.loseCursor(false)
}

func (s *session) resume(p *program) {
	s.count(p, true)
	p.Resume()
}

// noteInterrupt marks the programs that are running when Ctrl-Y is typed.
func (s *session) noteInterrupt() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, p := range s.programs {
		p.interrupted = true
	}
}

// holdInterrupted stops the programs of an interrupted pipeline, which run on
// and would keep the tty from the prompt, until release is called.
func (s *session) holdInterrupted() (release func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	var held []*program
	for _, p := range s.programs {
		if p.interrupted && p.counted {
			s.suspend(p)
			held = append(held, p)
		}
	}
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		for _, p := range held {
			if !p.finished {
				s.resume(p)
			}
		}
	}
}

// endPrograms ends those that the job has left behind, as it does when the
// system dies. A hang-up comes first, so that an editor can save its work.
func (s *session) endPrograms() {
	const grace = 500 * time.Millisecond
	s.mu.Lock()
	left := slices.Collect(maps.Values(s.programs))
	s.mu.Unlock()
	for _, signal := range [...]syscall.Signal{syscall.SIGHUP, syscall.SIGKILL} {
		for _, p := range left {
			p.Signal(signal)
		}
		deadline := time.Now().Add(grace)
		for _, p := range left {
			select {
			case <-p.ended:
			case <-time.After(time.Until(deadline)):
			}
		}
	}
}
