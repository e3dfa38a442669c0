package interp

import (
	"cmp"
	"fmt"
	"slices"

	"dclsh/dcl/internal/syntax"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

// A Tracer sees each command line that a process runs, comments included, but
// not the actions of ON. Its methods are called on the process's goroutine, and
// may block with the process's context. An error from either becomes the outcome
// of the command.
//
// While a process has a tracer it runs each line from its text. Compiled code
// holds no hook, so tracing costs nothing while it is off.
type Tracer interface {
	// Before is called once the substitutions have been made. After an error the
	// command does not run.
	Before(*Step) error
	// After is called once any message has been shown, and before ON acts. For @
	// and CALL that is after the steps of the level that they ran.
	After(*Step) error
}

// AddTracer starts a tracer at the next command, unless it is already running.
func (in *Interp) AddTracer(t Tracer) {
	if !slices.Contains(in.tracers, t) {
		in.tracers = append(slices.Clip(in.tracers), t)
	}
}

// RemoveTracer stops a tracer once the commands that are under way have ended.
func (in *Interp) RemoveTracer(t Tracer) {
	if at := slices.Index(in.tracers, t); at >= 0 {
		// The commands that are under way still hold the old list.
		in.tracers = slices.Concat(in.tracers[:at], in.tracers[at+1:])
	}
}

// A Step is one run of a command line. It is valid only during a tracer's call.
type Step struct {
	// Written is the line with its continuations joined and its comments removed.
	Written string
	// Substituted is the command that runs, without its dollar sign. It is empty
	// for a comment, and if a substitution has failed.
	Substituted string
	// Status is $STATUS. In [Tracer.After], Failed is set if the command itself
	// failed, since many leave $STATUS as it was.
	Status status.Status
	Failed bool
	// ExitsWithFailure is set there if it ends its level with a fresh failure, as a GOTO to no label does.
	ExitsWithFailure bool

	in    *Interp
	level *level
	line  syntax.Line
	// pastes, verified and err are what substitution gave.
	pastes   []syntax.Paste
	verified string
	err      error
	// lineNumber is kept because a GOSUB within PIPE moves the level on.
	lineNumber int
	// interrupted is set if the step stands for a command that Ctrl-Y has come upon.
	interrupted bool
}

func (in *Interp) runTraced(step *Step) error {
	step.Status, step.Failed, step.ExitsWithFailure = in.Status(), false, false
	if step.err != nil {
		step.Substituted = ""
	}
	tracers := in.tracers
	for _, tracer := range tracers {
		if err := tracer.Before(step); err != nil {
			return err
		}
	}
	err := step.err
	if err == nil {
		err = in.compiled(step.Substituted)()
	}
	if step.level.program.err != nil {
		return err
	}
	err = in.settle(err, builtInStreams)
	step.ExitsWithFailure = err == signalExit && !in.Status().OK() && !in.Status().Matches(step.Status)
	step.Status, step.Failed = in.Status(), err == signalFailed
	for _, tracer := range tracers {
		err = cmp.Or(tracer.After(step), err)
	}
	return err
}

// A Frame is a command that is under way.
type Frame struct {
	// File is the full specification of the procedure. It is empty for a command
	// that was typed, piped in or given as text.
	File string
	// Line counts from 1.
	Line int
	// Subroutine is the name of the subroutine that CALL has entered, if it has.
	Subroutine string
	// Depth is the procedure level, as F$ENVIRONMENT gives it.
	Depth int
}

// String returns the frame as a traceback shows it.
func (f Frame) String() string {
	if f.Subroutine != "" {
		return fmt.Sprintf("line %d of %s, in %s", f.Line, f.File, f.Subroutine)
	}
	return fmt.Sprintf("line %d of %s", f.Line, f.File)
}

// File returns [Frame.File] for the step.
func (s *Step) File() string { return s.level.name.String() }

// Line returns the number of the step's first line.
func (s *Step) Line() int { return s.lineNumber }

// Calls returns the step, and then each GOSUB, CALL and @ that led to it, the latest first.
func (s *Step) Calls() []Frame { return callsTo(s.level, s.lineNumber) }

func callsTo(innermost *level, line int) []Frame {
	var frames []Frame
	for l := innermost; l != nil; l = l.outer {
		frame := Frame{File: l.name.String(), Line: l.lineNumber(), Subroutine: l.subroutineName(), Depth: l.depth}
		if l == innermost {
			frame.Line = line
		}
		if len(l.program.records) > 0 {
			frames = append(frames, frame)
		}
		for _, gosub := range slices.Backward(l.gosubs) {
			frame.Line = l.program.dropped + gosub.from + 1
			frames = append(frames, frame)
		}
	}
	return frames
}

func (l *level) subroutineName() string {
	if outer := l.scope.Outer; outer != nil {
		for name, scope := range outer.Subroutines {
			if scope == l.scope {
				return name
			}
		}
	}
	return ""
}

// Process returns the process that is being traced.
func (s *Step) Process() *executive.Process { return s.in.process }

// Evaluate returns the value that an expression has at the step.
func (s *Step) Evaluate(text string) (lexicals.Value, error) {
	expression, err := (&Compiler{Interp: s.in}).expression(text)
	if err != nil {
		return lexicals.Value{}, err
	}
	return expression()
}

// Run runs a command, untraced, with the symbols of the step, and returns its
// status. The procedure keeps its $STATUS, its place and its data lines. An
// error means that the command has ended the procedure, as STOP does, and the
// tracer must return it.
func (s *Step) Run(command string) (result status.Status, err error) {
	in := s.in
	before, endCaught := in.Status(), in.endCaught
	input := device.Stream(device.Null{})
	if in.Interactive() {
		input = in.files.Standard(rms.Command)
	}
	l := in.textLevel(command)
	var output device.Stream
	if terminal := in.Terminal(); terminal != nil {
		output = terminal.Output() // The procedure may have sent its own to a file.
	}
	outside := in.files.Enter(input, output)
	in.inTracer = true
	err = in.runProgram(l)
	in.inTracer = false
	err = in.withFailure(in.levelOutcome(l, err), in.files.Leave(in.Context(), outside), builtInStreams)
	if in.settle(err, builtInStreams) == signalStop {
		return in.Status(), signalStop
	}
	result = in.Status()
	in.symbols.Status, in.endCaught = before, endCaught
	return result, nil
}

// Stop ends every procedure level, as the command STOP does. The tracer returns what it gives.
func (s *Step) Stop() error { return s.in.Stop() }
