package language

import (
	"cmp"
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

func pipeVerbs() []interp.Verb {
	return []interp.Verb{{
		Syntax: cld.Syntax{
			Name: "PIPE",
			Help: `Runs several commands from one line, joined as in a Unix shell.

    a ; b       runs b after a; the semicolon needs a blank before it
    a && b      runs b if a succeeded
    a || b      runs b if a failed
    a | b       runs both at once, and b reads a's output as SYS$PIPE or SYS$INPUT
    a &         runs a without waiting for it
    ( a ; b )   runs the commands in a subprocess
    < f   > f   points SYS$INPUT or SYS$OUTPUT at a file; >> appends
    2> f        points SYS$ERROR at a file; 2>&1 points it at SYS$OUTPUT

Each command of a pipeline runs in a subprocess, so the symbols that it sets are lost. DCL commands and host programs
mix freely. $STATUS is that of the last command. GOTO and EXIT drop the rest of the line.`,
			Params:     []cld.Param{{Name: "commands", Prompt: "Command", Kind: cld.Rest}},
			Qualifiers: inheritanceQualifiers(),
			Example: `$ PIPE WRITE SYS$OUTPUT "through" | (READ SYS$PIPE LINE ; WRITE SYS$OUTPUT LINE, " a pipe")
through a pipe`,
		},
		Control: func(c *interp.Call, in *interp.Interp) error {
			sequence, err := syntax.ParsePipe(syntax.Text{Raw: c.Param(0)})
			if err != nil {
				return err
			}
			if err := (pipeRunner{in, c.List, maySpawn(c)}).sequence(sequence.Steps); err != nil {
				return err
			}
			return in.Outcome()
		},
		Inner: func(command *cld.Command) []syntax.Stmt {
			text := syntax.Text{Raw: command.Param(0)}
			sequence, err := syntax.ParsePipe(text)
			if err != nil {
				return []syntax.Stmt{syntax.Parse(text)}
			}
			return inputReaders(sequence.Steps)
		},
	}}
}

// inputReaders returns the commands that start a pipeline and are waited for.
func inputReaders(steps []syntax.Step) (commands []syntax.Stmt) {
	for len(steps) > 0 {
		var list []syntax.Step
		list, steps = cut(steps, "|", "&&", "||")
		for len(list) > 0 && list[len(list)-1].Separator != "&" {
			first := list[0]
			if first.Subshell != nil {
				commands = append(commands, inputReaders(first.Subshell.Steps)...)
			} else {
				commands = append(commands, first.Stmt)
			}
			_, list = cut(list, "|")
		}
	}
	return commands
}

// pipeRunner runs the parts of a PIPE command in one process. Its methods leave a
// command's result in $STATUS, and return an error only to end the whole line.
type pipeRunner struct {
	*interp.Interp
	qualifiers cld.List
	// refusal is why the process may not make subprocesses, if it may not.
	refusal error
}

// cut returns the steps up to the first whose separator is not one of within.
func cut(steps []syntax.Step, within ...string) (first, rest []syntax.Step) {
	for i, step := range steps {
		if !slices.Contains(within, step.Separator) {
			return steps[:i+1], steps[i+1:]
		}
	}
	return steps, nil
}

func (p pipeRunner) sequence(steps []syntax.Step) (err error) {
	for len(steps) > 0 && err == nil {
		var list []syntax.Step
		list, steps = cut(steps, "|", "&&", "||")
		if list[len(list)-1].Separator == "&" {
			err = p.background(list)
		} else {
			err = p.conditional(list)
		}
	}
	return err
}

// conditional runs pipelines that are joined by && and ||.
func (p pipeRunner) conditional(steps []syntax.Step) (err error) {
	for wanted := true; len(steps) > 0 && err == nil; {
		var pipeline []syntax.Step
		pipeline, steps = cut(steps, "|")
		switch {
		case !wanted:
		case len(pipeline) == 1 && pipeline[0].Subshell == nil:
			err = p.step(&pipeline[0])
		default:
			err = p.pipeline(pipeline)
		}
		wanted = p.Status().OK() == (pipeline[len(pipeline)-1].Separator == "&&")
	}
	return err
}

// start runs work in a subprocess.
func (p pipeRunner) start(streams func(*executive.Streams), work func(pipeRunner) error) (*executive.Process, error) {
	if p.refusal != nil {
		return nil, p.refusal
	}
	spec, child := inheritance(p.Interp, p.qualifiers)
	streams(&spec.Streams)
	child.AllLevels = true
	child.Run = func(sub *interp.Interp) {
		sub.Perform(func() error { return work(pipeRunner{sub, p.qualifiers, nil}) })
	}
	return p.Spawn(spec, child)
}

func (p pipeRunner) background(steps []syntax.Step) error {
	_, err := p.start(
		func(streams *executive.Streams) { streams.Input, streams.Command = device.Null{}, device.Null{} },
		func(sub pipeRunner) error { return sub.conditional(steps) })
	p.SetStatus(status.CLINormal)
	return err
}

// pipeline runs each step in a subprocess, and waits for them all.
func (p pipeRunner) pipeline(steps []syntax.Step) (err error) {
	var children []*executive.Process
	var next device.Stream
	for i := range steps {
		input, output := next, device.Stream(nil)
		next = nil
		if i < len(steps)-1 {
			next, output = device.NewPipe("_MPA0:")
		}
		var child *executive.Process
		child, err = p.segment(&steps[i], input, output)
		if err != nil {
			for _, end := range []device.Stream{input, output, next} {
				if end != nil {
					_ = end.Close(p.Context()) // Closing the end of a pipe cannot fail.
				}
			}
			break
		}
		children = append(children, child)
	}
	if err == nil {
		err = p.Resumable(func() error { return p.await(children) })
	}
	if err != nil {
		for _, child := range children {
			child.Delete(status.EXITFORCED)
		}
		// They must be gone before this process reads its own input again.
		resume := p.Process().Waiting()
		defer resume()
		for _, child := range children {
			<-child.Done()
		}
	}
	return err
}

func (p pipeRunner) await(children []*executive.Process) error {
	for _, child := range children {
		final, err := p.Process().Await(child)
		if err != nil {
			return err
		}
		p.SetStatus(final)
	}
	return nil
}

// segment starts one step of a pipeline. The subprocess takes over the ends of
// the pipes, which are nil for the first input and the last output.
func (p pipeRunner) segment(step *syntax.Step, input, output device.Stream) (*executive.Process, error) {
	pipe := cmp.Or(input, p.Files().Bound(rms.Pipe))
	return p.start(func(streams *executive.Streams) {
		streams.Input, streams.Output = cmp.Or(input, streams.Input), cmp.Or(output, streams.Output)
	}, func(sub pipeRunner) error {
		if _, none := pipe.(device.Null); !none {
			sub.Files().Bind(rms.Pipe, pipe)
		}
		return sub.step(step)
	})
}

// step runs a command or a subshell here, with its redirections.
func (p pipeRunner) step(step *syntax.Step) error {
	restore, err := p.redirect(step.Redirections())
	switch {
	case err != nil:
	case step.Subshell != nil:
		err = p.sequence(step.Subshell.Steps)
	default:
		err = p.Execute(step.Command)
	}
	return p.Conclude(err, restore())
}
