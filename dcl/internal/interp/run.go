package interp

import (
	"cmp"
	"strings"

	"dclsh/dcl/internal/syntax"
)

// runLevel runs a level until it ends. It returns nil at the end of the text,
// and otherwise the signal that ended it.
func (in *Interp) runLevel(l *level) error {
	in.level = l
	err := in.runCommands(l)
	in.level = l.outer
	if l.actionMemory > 0 {
		l.on.command, l.onControlY = "", ""
		l.actionMemory.release(in.process)
	}
	return err
}

// runCommands is the run loop. A command that is compiled and succeeds costs the
// tests here and nothing more; all else is in runNext, attend and handle.
func (in *Interp) runCommands(l *level) error {
	p := l.program
	for {
		var err error
		switch {
		case in.process.Attention():
			err = in.attend()
		case l.next < len(p.steps) && p.steps[l.next].run != nil && in.mayRunCompiled():
			next := p.steps[l.next]
			l.current, l.next = l.next, next.next
			err = next.run()
		case l.more():
			err = in.runNext(l)
		case !in.process.Attention():
			return nil
		}
		if err == nil {
			continue
		}
		if signal := in.handle(l, err); signal != nil {
			return signal
		}
	}
}

func (in *Interp) mayRunCompiled() bool { return len(in.tracers) == 0 && !in.symbols.NeedsSweep() }

// runNext runs the next command from its text, and keeps the compiled form if it can.
func (in *Interp) runNext(l *level) error {
	if in.symbols.NeedsSweep() {
		in.sweep()
	}
	if l.dropLateData() {
		return nil
	}
	p := l.program
	l.current = l.next
	line, err := syntax.JoinLine(p.records[l.current], syntax.Continuations(l.current, p.record))
	l.next += line.Records()
	err = cmp.Or(p.err, err)
	if err != nil {
		l.dropUnread(p.records[l.current], l.next, err)
		return err
	}
	// Only a label can bring a level back to a command that was typed or piped in.
	runsOnce := l.kind != procedureLevel && len(p.outline.Top().Labels) == 0
	if runsOnce || len(in.tracers) > 0 || line.Verify != "" || in.cli.Uncached {
		end := l.next
		err := in.interpret(l, &line)
		l.dropUnread(line.Text, end, err)
		return err
	}
	op := in.guardData(l, line.Text, in.compileLine(syntax.StripDollar(line.Text), &p.codeSize))
	p.steps[l.current] = step{op, l.next}
	return op()
}

func (in *Interp) compileLine(text string, size *codeSize) Op {
	if !strings.Contains(text, "'") {
		return Compiler{Interp: in, size: size}.statement(text)
	}
	if op := in.withHoles(text, size); op != nil {
		return op
	}
	return func() error { return in.runPasted(text, nil) }
}

// interpret makes a line's substitutions as text, and runs the result.
func (in *Interp) interpret(l *level, line *syntax.Line) error {
	// The dollar sign is taken off first, or a pasted one would be lost.
	command, pastes, err := syntax.Substitute(syntax.StripDollar(line.Text), in.paste)
	verified := ""
	if err == nil && line.Verify != "" {
		verified, err = in.paste(line.Verify, false)
	}
	// Tracers are looked for after substitution, which is how 'F$VERIFY(0)' hides its own line.
	if len(in.tracers) == 0 || in.inTracer {
		if err != nil {
			return err
		}
		return in.compiled(command)()
	}
	// Tracers need the step on the heap, so one is used again and again.
	step := in.spareStep
	in.spareStep = nil
	if step == nil {
		step = &Step{in: in}
	}
	step.level, step.lineNumber, step.line = l, l.lineNumber(), *line
	step.Written, step.Substituted = line.Text, command
	step.pastes, step.verified, step.err = pastes, verified, err
	err = in.runTraced(step)
	in.spareStep = step
	return err
}
