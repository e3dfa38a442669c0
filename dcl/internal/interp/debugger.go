package interp

import (
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

// A Debugger is a tracer that also answers a person's Ctrl-Y, where the procedure does not.
type Debugger interface {
	Tracer
	// Interrupted is given the latest command to have started. If it returns nil, that goes on.
	Interrupted(*Step) error
}

// offerInterrupt gives Ctrl-Y to the debugger, if there is one.
func (in *Interp) offerInterrupt() (taken bool, outcome error) {
	for _, tracer := range in.tracers {
		debugger, ok := tracer.(Debugger)
		switch {
		case !ok || !in.Terminal().Facts().InputTTY:
		case in.inTracer:
			return true, signalExit
		case in.level.name != nil:
			return true, debugger.Interrupted(in.interruptedStep(in.level))
		}
	}
	return false, nil
}

// SuspendedStep returns the command of a procedure that waits under the prompt of Ctrl-Y, or nil.
func (in *Interp) SuspendedStep() *Step {
	if l := in.level; l.suspended() && l.outer.name != nil {
		return in.interruptedStep(l.outer)
	}
	return nil
}

func (in *Interp) interruptedStep(l *level) *Step {
	step := &Step{Status: in.Status(), in: in, level: l, lineNumber: l.lineNumber(), interrupted: true}
	if p := l.program; l.current < len(p.records) {
		step.line, _ = syntax.JoinLine(p.records[l.current], syntax.Continuations(l.current, p.record))
		step.Written = step.line.Text
	}
	return step
}

// Continue resumes a suspended step, as the command CONTINUE does. The verb returns what it gives.
func (s *Step) Continue() error { return signalContinue }

// WithinImage reports whether the step is an image that Ctrl-Y has interrupted. No other can start then.
func (s *Step) WithinImage() bool { return s.interrupted && s.in.process.Info().Image != "" }

// AtPrompt reports whether the step was typed at a prompt with no procedure under it.
func (s *Step) AtPrompt() bool {
	for l := s.level; l != nil; l = l.outer {
		if l.name != nil {
			return false
		}
	}
	return s.level.prompts()
}

// IsComment reports whether the line holds no command.
func (s *Step) IsComment() bool { return syntax.TrimBlanks(syntax.StripDollar(s.Written)) == "" }

// LastLine returns the number of the last line that continues the step.
func (s *Step) LastLine() int { return s.lineNumber + s.line.Records() - 1 }

// Source returns a line of the step's procedure, counting from 1.
func (s *Step) Source(line int) (text string, found bool) {
	p := s.level.program
	n := line - 1 - p.dropped
	if n < 0 || n >= len(p.records) {
		return "", false
	}
	return p.records[n], true
}

// Nesting grows by one with each @, CALL and GOSUB that is under way.
func (s *Step) Nesting() (nesting int) {
	for l := s.level; l != nil; l = l.outer {
		nesting += 1 + len(l.gosubs)
	}
	return nesting
}

// Show writes a message on the job's terminal, and leaves $STATUS alone.
func (s *Step) Show(err error) {
	in := s.in
	lines := in.Settings.MessageFile.Lines(err, status.AllParts)
	// Nothing else could show a failure to write.
	_ = in.putMessage(in.Terminal().ErrorOutput(), lines, status.Of(err).Severity())
}

// Fail shows a failure that no command gave, and makes it $STATUS.
func (in *Interp) Fail(err error) { in.settleOutermost(err) }
