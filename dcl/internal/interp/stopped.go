package interp

import (
	"slices"
	"strings"

	"dclsh/executive/status"
)

// A stoppedProgram is a host program that Ctrl-Z has stopped. It waits under a
// prompt of its own, at which any other command may run.
type stoppedProgram struct {
	name string
	// released is set once the user has chosen to end it.
	released bool
}

// PromptOver takes commands while a host program that Ctrl-Z has stopped waits,
// and reports whether the program is to go on. It goes on at once where a
// procedure or an account keeps its user from the prompt. Otherwise the command
// ends the program and returns.
func (c *Call) PromptOver(name string) (continued bool) {
	in := c.in
	if !c.HasPrompt() || in.level.trapsControlY() {
		return true
	}
	// User-mode names were meant for the program, which holds its files open itself.
	if err := in.files.Rundown(c.Context()); err != nil {
		c.Report(err)
	}
	c.Report(status.PROGRAMSTOPPED.With(name))
	switch err := in.promptOver(&stoppedProgram{name: name}); err {
	case signalContinue:
		return true
	case nil:
		in.pending = in.Logout(Brief)
	default:
		in.pending = signalStop
	}
	return false
}

// promptOver returns the signal that ends the prompt. An attempt to leave counts
// only when it is repeated straight after a warning, as in a Unix shell.
func (in *Interp) promptOver(program *stoppedProgram) error {
	for warned := false; ; warned = true {
		l := in.readingLevel(in.Terminal().Input())
		l.kind, l.stopped = stoppedLevel, program
		err := in.runAtTerminal(l)
		loggingOut := err == nil || (in.ending != NotEnded && in.ending < Aborted)
		if program.released || (!loggingOut && err != signalExit) {
			return err
		}
		waiting := []*stoppedProgram{program}
		if loggingOut {
			waiting = l.stoppedPrograms()
		}
		repeated := warned && l.program.dropped+l.current == 0
		var names []string
		for _, each := range waiting {
			each.released = repeated
			names = append(names, each.name)
		}
		if repeated {
			return err
		}
		in.ending = NotEnded
		_ = in.show(status.PROGRAMSWAIT.With(strings.Join(names, ", ")), builtInStreams) // The prompt comes next.
	}
}

// runAtTerminal runs a prompt on top of a command, whatever that command has
// made of SYS$INPUT and SYS$OUTPUT.
func (in *Interp) runAtTerminal(l *level) error {
	outside := in.files.Enter(in.Terminal().Input(), in.Terminal().Output())
	err := in.runProgram(l)
	if !IsSignal(err) {
		_ = in.settle(err, builtInStreams) // The prompt has ended in any case.
		err = nil
	}
	// A DEFINE SYS$OUTPUT that was typed there ends with the prompt.
	_ = in.settle(in.files.Leave(in.Context(), outside), builtInStreams)
	return err
}

// stoppedPrograms returns those that wait under the level, the latest first.
func (l *level) stoppedPrograms() (programs []*stoppedProgram) {
	for ; l != nil; l = l.outer {
		if l.stopped != nil {
			programs = append(programs, l.stopped)
		}
	}
	return programs
}

// trapsControlY reports whether a procedure between the level and the nearest
// prompt has an ON CONTROL_Y.
func (l *level) trapsControlY() bool {
	for ; l != nil && !l.prompts(); l = l.outer {
		if l.onControlY != "" {
			return true
		}
	}
	return false
}

// outlasts reports whether the level is a prompt that carries on when the signal
// has ended all that ran above it.
func (l *level) outlasts(err error) bool {
	if l.in.ending != NotEnded {
		return false
	}
	switch l.kind {
	case promptLevel:
		return err == signalStop || err == signalExit || err == signalControlY
	case stoppedLevel:
		return !l.stopped.released && (err == signalStop || err == signalControlY)
	}
	return false
}

// Typed returns the lines of the command as a person typed them, before any
// substitution. It returns nil for a command from anywhere else.
func (c *Call) Typed() []string { return c.in.typedLines() }

func (in *Interp) typedLines() []string {
	switch l := in.level; {
	case l.prompts() || l.fromKeyboard:
		records := l.program.records
		end := min(l.next, len(records))
		return slices.Clone(records[min(l.current, end):end])
	case l.kind == commandLevel && l.program.source == nil:
		return in.typedForParent
	}
	return nil
}
