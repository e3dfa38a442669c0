package interp

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"dclsh/dcl/internal/syntax"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// Procedure runs a procedure as @ does, and shows any message.
func (in *Interp) Procedure(spec string, parameters []string) {
	in.settleOutermost(in.runProcedure(spec, parameters, ""))
}

// Command runs command lines that were given as text. The dollar sign is optional.
func (in *Interp) Command(text string) {
	l := in.textLevel(text)
	in.settleOutermost(in.levelOutcome(l, in.runProgram(l)))
}

func (in *Interp) textLevel(text string) *level {
	p := in.newProgram(strings.Split(text, "\n"))
	p.outline.DollarOptional = true
	l := newLevel(in, p, nil)
	l.kind, l.on.off = commandLevel, true
	return l
}

// ReadCommands runs the commands in SYS$INPUT to its end. A file is read as a
// procedure is. From a terminal or a pipe, errors do not end the run.
func (in *Interp) ReadCommands() {
	l := in.readingLevel(in.files.Bound(rms.Input))
	switch {
	case !l.prompts():
		outside := in.files.Enter(&l.data, nil)
		err := in.settle(in.levelOutcome(l, in.runProgram(l)), builtInStreams)
		in.settleOutermost(in.withFailure(err, in.files.Leave(in.Context(), outside), builtInStreams))
	case in.Settings.Restriction == Captive:
		in.settleOutermost(status.CAPTINT)
	default:
		in.settleOutermost(in.levelOutcome(l, in.runProgram(l)))
		in.ending = cmp.Or(in.ending, Brief)
	}
}

// readingLevel returns a level whose program arrives from a stream.
func (in *Interp) readingLevel(input device.Stream) *level {
	l := newLevel(in, in.newProgram(nil), nil)
	l.data.source = input
	switch stream := device.Base(input).(type) {
	case device.TerminalStream:
		l.kind = commandLevel
		if stream.Terminal().Facts().InputTTY {
			l.kind = promptLevel
		}
	case *rms.File:
		l.name = stream.Name
	default:
		l.kind = commandLevel
	}
	l.on.off = l.kind != procedureLevel
	l.program.outline.DollarOptional = l.kind != procedureLevel
	l.program.source = func() (string, bool) { return l.receive(input) }
	return l
}

// typedLevel returns a level that runs each line as it is typed, or nil if
// spec does not name the keyboard.
func (in *Interp) typedLevel(spec string) *level {
	if !in.Interactive() {
		return nil
	}
	input := in.files.Stream(strings.TrimSuffix(spec, ":"))
	if terminal, ok := device.Base(input).(device.TerminalStream); !ok || terminal.Number() != 0 {
		return nil
	}
	l := in.readingLevel(input)
	l.kind, l.fromKeyboard, l.on = commandLevel, true, defaultAction()
	return l
}

// receive reads the next record of a program that is still arriving.
func (l *level) receive(input device.Stream) (record string, ok bool) {
	var err error
	switch in := l.in; {
	case l.program.size > MaxProcedure:
		err = status.LIMIT.With("a procedure's size", MaxProcedure)
	case l.prompts() || l.fromKeyboard:
		record, err = l.nextTyped()
	default:
		record, err = input.Get(in.Context())
	}
	if err != nil && !isStop(err) {
		l.program.source = nil
		if !errors.Is(err, status.EOF) {
			_ = l.in.settle(err, builtInStreams) // The level ends here in any case.
		}
	}
	if l.program.dropped+len(l.program.records) == 0 && strings.HasPrefix(record, "#!") {
		record = "$" + record[1:]
	}
	return record, err == nil
}

// more reports whether the level has another record to run, and waits for one
// if need be. What has been run is dropped unless a label or a block needs it.
func (l *level) more() bool {
	p := l.program
	if p.source != nil && l.next > 0 && l.next == len(p.records) {
		p.entry(l.next - 1)
		betweenCommands := l.prompts() && !p.outline.InBlock()
		if p.outline.Settled() || betweenCommands {
			p.forget()
			l.current, l.next, l.labels, l.seen = 0, 0, nil, nil
		}
	}
	_, ok := p.record(l.next)
	return ok && p.err == nil
}

// nextTyped returns the next line from the terminal.
func (l *level) nextTyped() (line string, err error) {
	for len(l.typed) == 0 {
		l.typed, err = l.in.prompt()
		if err != nil {
			return "", err
		}
	}
	line, l.typed = l.typed[0], l.typed[1:]
	return line, nil
}

// prompt reads a command with all its continuation lines, so that a key which
// drops one of them drops the whole command.
func (in *Interp) prompt() (lines []string, err error) {
	in.Listen()
	options := device.ReadOptions{
		Prompt: in.Settings.Prompt, Command: true, Recall: in.process.Username(), Keypad: &in.Settings.Keypad,
	}
	if in.level.fromKeyboard {
		options.Prompt = "_" + in.Settings.Prompt
	}
	for size := 0; ; {
		line, err := in.Terminal().Read(in.Context(), options)
		switch {
		case err == status.CANCEL, err == status.EOF && len(lines) > 0:
			return nil, nil
		case err != nil:
			return nil, err
		}
		lines = append(lines, line)
		size += len(line) + recordCost
		code, _ := syntax.CutComment(line)
		continued := strings.HasSuffix(syntax.TrimBlanks(code), "-")
		// Beyond that size the program takes the lines, and is charged for them.
		if !continued || size > syntax.MaxCommand {
			return lines, nil
		}
		options.Prompt = "_" + in.Settings.Prompt
	}
}

// askParameter prompts until it has an answer. The end of the input cancels the command.
func (in *Interp) askParameter(prompt string) (string, error) {
	for {
		answer, err := in.Terminal().Read(in.Context(), device.ReadOptions{Prompt: "_" + prompt + ": "})
		if errors.Is(err, status.EOF) {
			return "", status.CLINormal
		}
		if err != nil {
			return "", err
		}
		answer, _ = syntax.CutComment(answer)
		if syntax.TrimBlanks(answer) != "" {
			return in.Substitute(answer)
		}
	}
}

// Read returns the next record of a stream, as the READ command does. The
// options matter where a person types it, and the time limit for a mailbox too.
func (in *Interp) Read(stream device.Stream, options device.ReadOptions) (string, error) {
	if lines := asDataLines(stream); lines != nil {
		return lines.take(in.Context())
	}
	switch base := device.Base(stream).(type) {
	case device.TerminalStream:
		for l := in.level; l != nil; l = l.outer {
			// A search for a label in piped commands has read ahead.
			if l.kind == commandLevel && l.next < len(l.program.records) && device.Base(l.data.source) == base {
				return l.data.take(in.Context())
			}
		}
		return base.Terminal().Read(in.Context(), options)
	case jobCommands:
		if options.NoEcho {
			return asDataLines(base.Stream).getUnechoed(in.Context())
		}
	}
	if _, isMailbox := device.Base(stream).(device.Mailbox); isMailbox && options.Timed {
		ctx, cancel := context.WithTimeoutCause(in.Context(), options.Timeout, status.TMO)
		defer cancel()
		return stream.Get(ctx)
	}
	return stream.Get(in.Context())
}

// Unanswered counts a question that met the end of the input, and returns how many have.
func (in *Interp) Unanswered() int {
	in.unanswered++
	return in.unanswered
}

// Interactive reports whether a person is there to answer: SYS$COMMAND is a tty.
func (in *Interp) Interactive() bool {
	terminal, ok := device.Base(in.files.Standard(rms.Command)).(device.TerminalStream)
	return ok && terminal.Terminal().Facts().InputTTY
}
