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
	users    *int // The count of the tty's users that it is among, if any.
	counted  bool // It is in that count, which it is not while stopped.
	finished bool // It will never be counted again.
	ended    chan struct{}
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
	launcher := s.console.launcher()
	s.count(p, true)
	var err error
	p.Child, err = launcher.Start(spec)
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
		if p.users == nil || p.counted == running || (running && p.finished) {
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
		if !outcome.Stopped {
			s.forget(call)
		}
		s.release(p, outcome.Stopped)
		s.conn.Send(&link.Ended{Call: call, Outcome: outcome})
		if !outcome.Stopped {
			return
		}
	}
}

// forget drops a program that has ended. What the last one has done to the
// tty's settings lasts, or stty could not work.
func (s *session) forget(call link.Call) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.console.changeUse(func() { s.programs[call].finished = true })
	delete(s.programs, call)
	if r := s.console.relay.Load(); r != nil && r.Usable() && len(s.programs) == 0 {
		s.console.changeUse(r.KeepSettings)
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
	if request.Action == link.Resume {
		s.count(p, true)
	}
	request.Apply(p)
	if request.Action == link.Suspend {
		s.release(p, false)
	}
}

// release takes the tty back from a program that has stopped or ended.
func (s *session) release(p *program, stoppedByKey bool) {
	if r := s.console.relay.Load(); r != nil {
		r.Drain()
	}
	s.count(p, false)
	s.console.loseCursor(stoppedByKey)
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
