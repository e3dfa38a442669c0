// Package debug is the debugger of command procedures.
//
// It is an [interp.Tracer], so it costs nothing until it is started. It talks to
// the job's terminal directly, whatever the procedure has made of SYS$INPUT and
// SYS$OUTPUT. Its commands are declared in commands.go.
package debug

import (
	"errors"
	"fmt"
	"math"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/printable"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/status"
)

const prompt = "DBG> "

// A debugger is the state of one debugging session.
type debugger struct {
	in       *interp.Interp
	terminal device.Terminal
	table    *cld.Table
	actions  map[*cld.Syntax]action

	breakpoints []*breakpoint
	watches     []*watch
	onFailure   bool

	// steps is how many more lines are to start before the next stop, or 0 after GO.
	// A line counts only if its nesting is at most deepest.
	steps, deepest int
	// intoCalls keeps deepest from following the lines that are counted.
	intoCalls bool
	// reason words the stop that steps leads to.
	reason string

	// at is the line that the prompt is open at, and resumed is set by a command that closes it.
	at      *interp.Step
	resumed bool
	// writeFailure is the first failure to write to the terminal.
	writeFailure error
}

// Procedure runs a procedure under the debugger, which stops before its first command.
func Procedure(in *interp.Interp, spec string, parameters []string) {
	d, err := start(in)
	if err != nil {
		in.Fail(err)
		return
	}
	defer in.RemoveTracer(d)
	d.stopAtNextLine("Stopped at")
	in.Procedure(spec, parameters)
	if in.Ending() == interp.NotEnded {
		d.printf("The procedure has ended with $STATUS %%X%08X.", uint32(in.Status()))
	}
}

// Verb declares the DCL command DEBUG.
func Verb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "DEBUG", Yields: true, WasAbsent: true,
			Help: `Starts the debugger in the procedure that Ctrl-Y has interrupted.

HELP DEBUGGER lists its commands. To debug a procedure from its first line, run dclsh --debug FILE. Captive and
restricted accounts have no debugger.`,
			Example: `$ DEBUG
%DCLSH-W-NOTHINGTODEBUG, no procedure has been interrupted ...`,
		},
		Control: func(_ *interp.Call, in *interp.Interp) error {
			if err := checkAccount(in); err != nil {
				return err
			}
			step := in.SuspendedStep()
			if step == nil {
				return status.NOTHINGTODEBUG.With()
			}
			d, err := start(in)
			if err != nil {
				return err
			}
			if err := d.Interrupted(step); err != nil {
				return err
			}
			return step.Continue()
		},
	}
}

func checkAccount(in *interp.Interp) error {
	switch in.Settings.Restriction {
	case interp.Captive:
		return status.CAPTINT.With()
	case interp.Restricted:
		return status.NOPRIV.With()
	}
	return nil
}

func start(in *interp.Interp) (*debugger, error) {
	if err := checkAccount(in); err != nil {
		return nil, err
	}
	if in.Terminal() == nil {
		return nil, status.NODBGINPUT.With()
	}
	d := &debugger{in: in, terminal: in.Terminal()}
	d.table, d.actions = declare()
	in.AddTracer(d)
	return d, nil
}

func (d *debugger) stopAtNextLine(reason string) {
	d.steps, d.deepest, d.intoCalls, d.reason = 1, math.MaxInt, true, reason
}

// Before stops at a line if a breakpoint, a watch or STEP says so.
func (d *debugger) Before(s *interp.Step) error {
	if s.AtPrompt() {
		d.in.RemoveTracer(d) // The procedure has ended.
		return nil
	}
	if s.File() == "" || s.IsComment() {
		return nil
	}
	d.checkWatches(s, "before")
	switch {
	case d.breaksAt(s):
		return d.stop(s, "Break at")
	case d.steps == 0 || s.Nesting() > d.deepest:
		return nil
	case d.steps == 1:
		return d.stop(s, d.reason)
	}
	d.steps--
	if !d.intoCalls {
		d.deepest = s.Nesting()
	}
	return nil
}

// After reports what a line has changed, and stops if it has failed.
func (d *debugger) After(s *interp.Step) error {
	if s.File() == "" || d.in.Ending() != interp.NotEnded {
		return nil
	}
	d.checkWatches(s, "at")
	if d.onFailure && (s.Failed || s.ExitsWithFailure) {
		return d.stop(s, fmt.Sprintf("Failed with %%X%08X at", uint32(s.Status)))
	}
	return nil
}

// Interrupted answers Ctrl-Y with the prompt.
func (d *debugger) Interrupted(s *interp.Step) error { return d.stop(s, "Interrupted at") }

// stop shows a line, and takes commands until one of them lets the procedure go on.
func (d *debugger) stop(s *interp.Step, reason string) error {
	d.at, d.resumed = s, false
	d.printf("%s line %d of %s", reason, s.Line(), s.File())
	d.showStep()
	for !d.resumed {
		line, err := d.read()
		switch {
		case err == nil:
			err = d.run(line)
		case !interp.IsSignal(err):
			// With no more commands, the rest of the procedure must not run unwatched.
			d.report(err)
			return d.exit(nil)
		}
		if _, stopped := errors.AsType[*executive.Stop](err); stopped && d.dropInterrupt() {
			continue
		}
		if interp.IsSignal(err) {
			return err
		}
		d.report(err)
	}
	return nil
}

// dropInterrupt reports whether a person's Ctrl-Y is all that has cut a command short, and if so forgets it.
func (d *debugger) dropInterrupt() bool {
	stopped := d.in.Process().Stopped()
	if stopped == nil || stopped.Reason != executive.Interrupted || !d.terminal.Facts().InputTTY {
		return false
	}
	d.in.Process().Acknowledge()
	d.writeFailure = nil
	return true
}

// read returns the next command. A piped one is echoed, so that the output reads as a dialogue.
func (d *debugger) read() (string, error) {
	if d.writeFailure != nil {
		return "", d.writeFailure
	}
	if d.terminal.Facts().InputTTY {
		return d.terminal.Read(d.in.Context(), device.ReadOptions{Prompt: prompt, Recall: d.in.Process().Username()})
	}
	line, err := d.terminal.Input().Get(d.in.Context())
	if err == nil {
		d.printf("%s%s", prompt, line)
	}
	return line, err
}

func (d *debugger) run(line string) error {
	line, _ = syntax.CutComment(line)
	if syntax.TrimBlanks(line) == "" {
		return nil
	}
	command, err := d.table.Parse(line, cld.Options{})
	if err != nil {
		return err
	}
	return d.actions[command.Syntax](d, command)
}

// report shows a mistake in a command. It leaves the procedure's $STATUS alone.
func (d *debugger) report(err error) {
	if err != nil && !errors.Is(err, status.EOF) {
		d.at.Show(err)
	}
}

// printf writes a line. The text of procedures and symbols may hold control codes, which are left out.
func (d *debugger) printf(format string, args ...any) {
	if d.writeFailure == nil {
		d.writeFailure = d.terminal.Output().Put(d.in.Context(), printable.Line(fmt.Sprintf(format, args...)))
	}
}

// showStep shows the current command as it is written, and as it runs if that differs.
func (d *debugger) showStep() {
	d.showLines(d.at.Line(), d.at.LastLine())
	command := syntax.TrimBlanks(d.at.Substituted)
	if command != "" && command != syntax.TrimBlanks(syntax.StripDollar(d.at.Written)) {
		d.printf("     => $ %s", command)
	}
}

func (d *debugger) showLines(first, last int) {
	for n := first; n <= last && d.writeFailure == nil; n++ {
		text, found := d.at.Source(n)
		if !found {
			return
		}
		d.printf("%6d: %s", n, text)
	}
}
