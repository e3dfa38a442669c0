// Package terminal is the caller's side of a login. It shows what the job
// writes, edits the lines that the job asks for, reports the control keys, and
// starts the job's host programs.
package terminal

import (
	"context"
	"errors"
	"os"
	"sync"
	"syscall"

	"dclsh/executive/host"
	"dclsh/executive/status"
	"dclsh/loginout/internal/descriptor"
	"dclsh/loginout/internal/link"
)

// Config describes a login.
type Config struct {
	Job                   link.Job
	Environment           host.Environment
	Stdin, Stdout, Stderr *os.File
	// Standalone is set when the login is all that this program does. It then
	// handles the program's signals, and offers its other descriptors.
	Standalone bool
	// Accepted is set if the login has been sent already, and the job has begun.
	Accepted bool
}

// ErrTurnedAway reports a system that ended before it accepted the login.
// Nothing has run, so the login can be tried again.
var ErrTurnedAway = errors.New("the system did not accept the login")

// A Report is a message from the system that is ready to be shown.
type Report struct {
	Text   string
	Status status.Status
}

func (r *Report) Error() string { return r.Text }

// Unwrap returns the condition.
func (r *Report) Unwrap() error { return r.Status }

// Killed is the error of a login that a signal ended, or would have ended if
// it had not been caught: SIGPIPE stands for output that nobody reads.
type Killed struct{ Signal syscall.Signal }

func (k Killed) Error() string { return k.Signal.String() }

// A session is one login.
type session struct {
	Config
	conn   *link.Conn
	ctx    context.Context
	hangUp context.CancelCauseFunc

	console *console

	mu       sync.Mutex
	programs map[link.Call]*program
}

// Run logs in over a link, which it closes, and returns the job's final
// status. The job is deleted if ctx ends first.
func Run(ctx context.Context, conn *link.Conn, config Config) (status.Status, error) {
	defer conn.Close()
	s := &session{Config: config, conn: conn, programs: map[link.Call]*program{}}
	s.ctx, s.hangUp = context.WithCancelCause(ctx)
	defer s.hangUp(nil)
	context.AfterFunc(s.ctx, func() { conn.Close() })
	s.console = newConsole(s)

	if !s.Accepted {
		s.sendLogin()
	}
	if s.Standalone {
		defer s.handleSignals()()
	}
	if !s.Accepted {
		if err := s.awaitAcceptance(); err != nil {
			return 0, err
		}
	}
	s.console.open()
	defer s.console.close()
	defer s.endPrograms()
	defer conn.Discard()
	return s.serve()
}

func (s *session) sendLogin() {
	request := &link.Login{Job: s.Job, Environment: s.Environment, Facts: s.console.facts}
	if !request.Facts.InputTTY {
		request.Input = s.Stdin
	}
	// A system that refuses may do so before it has read all of this.
	s.conn.Send(&link.Hello{Protocol: link.Protocol}, request)
}

func (s *session) awaitAcceptance() error {
	switch answer, _ := s.conn.Receive(); answer := answer.(type) {
	case *link.Accepted:
		return nil
	case *link.Refused:
		return &Report{Text: answer.Text, Status: status.ABORT}
	}
	return s.failure(ErrTurnedAway)
}

// failure returns why this side ended the login if it did, and otherwise err.
func (s *session) failure(err error) error {
	if cause := context.Cause(s.ctx); cause != nil {
		return cause
	}
	return err
}

// serve does what the system asks, in order, until the job ends.
func (s *session) serve() (status.Status, error) {
	for s.ctx.Err() == nil {
		message, err := s.conn.Receive()
		if err != nil {
			break
		}
		exit, ended := message.(*link.Exit)
		switch {
		case !ended:
			s.handle(message)
		case exit.Text != "":
			return exit.Status, &Report{Text: exit.Text, Status: exit.Status}
		default:
			return exit.Status, nil
		}
	}
	return 0, s.failure(status.SYSGONE)
}

func (s *session) handle(message link.Message) {
	switch m := message.(type) {
	case *link.Output:
		if err := s.console.write(m); err == syscall.EPIPE {
			s.hangUp(Killed{syscall.SIGPIPE})
		} else if err != nil {
			s.hangUp(status.WER.Because(err))
		}
	case *link.Notice:
		s.console.notify(m.Text)
	case *link.Modes:
		s.console.setDisplay(*m)
	case *link.Flush:
		s.conn.Send(&link.Flushed{Call: m.Call})
	case *link.Describe:
		s.describe(m)
	case *link.Read:
		s.console.startRead(m)
	case *link.Cancel:
		s.console.stopRead()
	case *link.Completed:
		s.console.completed(m)
	case *link.Start:
		s.start(m)
	case *link.Control:
		s.control(m)
	}
}

// describe passes on one of the caller's descriptors, but never one that this
// program has opened for itself.
func (s *session) describe(request *link.Describe) {
	reply := &link.Described{Call: request.Call}
	standard := [...]*os.File{s.Stdin, s.Stdout, s.Stderr}
	if n := request.Descriptor; n >= 0 && n < len(standard) {
		reply.File = standard[n]
	} else if s.Standalone && descriptor.Inherited(n) {
		reply.File, _ = descriptor.Copy(n)
		defer reply.File.Close()
	}
	s.conn.Send(reply)
}
