package executive

import (
	"errors"
	"fmt"
	"runtime/debug"

	"dclsh/executive/status"
)

// run is the life of a process.
func (p *Process) run(spec *Spec) {
	final := status.ABORT // This stands if the image calls runtime.Goexit.
	defer func() { p.rundown(final) }()
	p.task.Unblock()
	final = status.Of(p.recovering(func() error { return p.runUntilDone(spec) }))
}

// runUntilDone runs the process's image: once, or each time that a repeating wake-up
// finds that it has returned.
func (p *Process) runUntilDone(spec *Spec) error {
	if err := p.openStreams(spec); err != nil {
		return err
	}
	if !spec.Flags.Has(Hibernate) && !spec.scheduled() {
		return p.runMain(spec)
	}
	for {
		if err := p.Hibernate(); err != nil {
			return err
		}
		memory := p.usage.held[PGFLQUOTA].Load()
		err := p.runMain(spec)
		if p.Stopped() != nil || errors.As(err, new(exited)) || !p.wakesAgain() {
			return err
		}
		p.report(err)
		p.leaveCLI(memory)
		if err := p.openInput(spec); err != nil {
			return err
		}
	}
}

// recovering calls f and shows its error. A panic becomes an error, so that it
// ends this process alone.
func (p *Process) recovering(f func() error) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case exited:
			err = cause
		default:
			trace := string(debug.Stack())
			p.system.config.Log.Error("a process panicked", "pid", p.pid, "cause", cause, "stack", trace)
			text := fmt.Sprint("panic: ", cause)
			if p.Settings().Dump {
				text += "\n" + trace
			}
			err = status.BUGCHECK.Because(errors.New(text))
		}
		p.report(err)
	}()
	return f()
}

// report shows the error with which an image ended, unless that is no more
// than a status, has been shown already, or was imposed from outside.
func (p *Process) report(err error) {
	switch err.(type) {
	case nil, status.Status, exited:
		return
	}
	if !status.Of(err).Inhibited() && p.Stopped() == nil {
		p.show(err)
	}
}
