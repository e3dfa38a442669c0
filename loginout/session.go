package loginout

import (
	"cmp"
	"context"

	"dclsh/dcl"
	"dclsh/executive"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

// A Session is a login that lasts across commands, with its symbols, logical
// names, default directory and open files. Its methods are safe for concurrent
// use, and take turns. After the login has ended they return the reason, which
// is NONEXPR if it logged out or was stopped.
type Session struct {
	calls   chan call
	cancel  context.CancelCauseFunc
	streams *streams

	ended chan struct{} // Closed once final and err are set.
	final status.Status
	err   error // Why the login was cut short, if it was.
}

// A call runs on the goroutine of the session's process. Nil logs out.
type call func(*executive.Process, *dcl.Session)

// LogIn starts a session, and returns when its login procedures have run. The
// job can have no Procedure, Parameters or Command (BADPARAM). The context
// bounds only the login. The caller ends the session with [Session.Close].
func (s *System) LogIn(ctx context.Context, job Job) (*Session, error) {
	if job.Procedure != "" || job.Command != "" {
		return nil, status.BADPARAM
	}
	config, streams, err := job.prepare()
	if err != nil {
		return nil, err
	}
	lifetime, cancel := context.WithCancelCause(context.Background())
	session := &Session{calls: make(chan call), cancel: cancel, streams: streams, ended: make(chan struct{})}
	go func() {
		defer close(session.ended)
		defer streams.close()
		defer cancel(nil)
		session.final, session.err = s.logIn(lifetime, config, session.serve)
	}()
	defer session.bindTo(ctx)()
	if !session.do(flush) {
		return nil, session.endError()
	}
	streams.flush()
	return session, nil
}

// serve is the work of the session's job.
func (s *Session) serve(p *executive.Process, cli *dcl.Session) {
	for !cli.Ended() {
		var next call
		resume := p.Waiting()
		select {
		case next = <-s.calls:
		case <-p.Context().Done():
		}
		resume()
		if next == nil {
			return
		}
		next(p, cli)
	}
}

// Run runs command lines, whose dollar signs are optional, and returns $STATUS
// when the job's writers have had the output. A command that fails is no error,
// nor is one that logs out. If ctx ends first the session is deleted.
func (s *Session) Run(ctx context.Context, command string) (status.Status, error) {
	defer s.bindTo(ctx)()
	var result status.Status
	last := true // It stays so if the command panics.
	done := s.do(func(p *executive.Process, cli *dcl.Session) {
		cli.Command(command)
		flush(p, cli)
		result, last = cli.Status(), cli.Ended() || p.Context().Err() != nil
	})
	switch {
	case !done:
		return 0, s.endError()
	case last:
		<-s.ended
		return s.final, s.err
	}
	s.streams.flush()
	return result, nil
}

// Symbol returns the value that a name has in an expression, or UNDSYM.
func (s *Session) Symbol(name string) (lexicals.Value, error) {
	var value lexicals.Value
	var err error
	if !s.do(func(_ *executive.Process, cli *dcl.Session) { value, err = cli.Symbol(name) }) {
		return lexicals.Value{}, s.endError()
	}
	return value, err
}

// SetSymbol defines a global symbol, with a value from [lexicals.Str] or
// [lexicals.Int]. The value is taken as it is, and needs no quoting.
func (s *Session) SetSymbol(name string, value lexicals.Value) error {
	var err error
	if !s.do(func(_ *executive.Process, cli *dcl.Session) { err = cli.SetSymbol(name, value) }) {
		return s.endError()
	}
	return err
}

// Close logs out, and returns the job's final $STATUS as [System.Run] does. That
// includes any failure to close the session's files. It may be called again.
func (s *Session) Close() (status.Status, error) {
	select {
	case s.calls <- nil:
	case <-s.ended:
	}
	<-s.ended
	return s.final, s.err
}

// do makes a call, and reports whether the session was there to take it.
func (s *Session) do(work call) bool {
	returned := make(chan struct{})
	select {
	case s.calls <- func(p *executive.Process, cli *dcl.Session) {
		defer close(returned)
		work(p, cli)
	}:
		<-returned
		return true
	case <-s.ended:
		return false
	}
}

// bindTo deletes the session if ctx ends before unbind is called.
func (s *Session) bindTo(ctx context.Context) (unbind func() bool) {
	if ctx.Err() != nil {
		s.cancel(context.Cause(ctx))
		<-s.ended
	}
	return context.AfterFunc(ctx, func() { s.cancel(context.Cause(ctx)) })
}

func (s *Session) endError() error { return cmp.Or(s.err, error(status.NONEXPR)) }

// flush waits for the terminal side to write the job's output. That fails only
// if the job is being deleted.
func flush(p *executive.Process, _ *dcl.Session) { _ = p.Terminal().Flush(p.Context()) }
