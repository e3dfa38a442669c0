package interp

import (
	"errors"
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// Utility is an image with commands and a prompt of its own, such as AUTHORIZE.
type Utility struct {
	Prompt string
	// Verbs are its commands, beside EXIT.
	Verbs []Verb
	// Farewell, if it is not nil, is called at the end of a dialogue.
	Farewell func(*Call)
	// Quit, unless it is empty, is the help of a command QUIT, which ends the dialogue with no Farewell.
	Quit string
	// First is a command to run before those of a dialogue.
	First string
	// Rewrite, if it is not nil, turns each line of a dialogue into the command that it stands for.
	Rewrite func(line string) string
}

func (u Utility) commands() []Verb {
	verbs := append(slices.Clip(u.Verbs), Verb{
		Syntax: cld.Syntax{Name: "EXIT", Help: "Returns to DCL."},
		Run:    func(*Call) error { return signalExit },
	})
	if u.Quit != "" {
		verbs = append(verbs, Verb{
			Syntax: cld.Syntax{Name: "QUIT", Help: u.Quit},
			Run:    func(*Call) error { return signalStop },
		})
	}
	return verbs
}

// Table returns the declarations of the commands.
func (u Utility) Table() *cld.Table { return NewCLI(Site{}, Hooks{}, u.commands).Table() }

// Run runs the lines of command, or if that is empty, those in SYS$INPUT up to EXIT.
// It returns the status of the last, whose message has been shown.
func (u Utility) Run(p *executive.Process, site Site, command string) error {
	cli := NewCLI(site, Hooks{}, u.commands)
	in := New(cli, p, Settings{})
	if syntax.TrimBlanks(command) != "" {
		for line := range strings.SplitSeq(command, "\n") {
			if in.utilityCommand(line) != nil {
				break
			}
		}
		return in.Status().Inhibit()
	}
	input := in.programCall().stream(rms.Input)
	ending := in.utilityCommand(u.First)
	for ending == nil {
		line, err := in.utilityLine(input, u.Prompt)
		if errors.Is(err, status.EOF) {
			break
		} else if err != nil {
			return err
		}
		if u.Rewrite != nil {
			line = u.Rewrite(line)
		}
		ending = in.utilityCommand(line)
	}
	if u.Farewell != nil && ending != signalStop && p.Stopped() == nil {
		call := in.programCall()
		u.Farewell(call)
		_ = call.finish(&Verb{}, Done) // There is no further command to skip.
	}
	return in.Status().Inhibit()
}

// utilityLine reads a command and its continuation lines.
func (in *Interp) utilityLine(input device.Stream, prompt string) (string, error) {
	read := func(prompt string) (string, error) {
		if onScreen(input) {
			return in.Read(input, device.ReadOptions{Prompt: prompt})
		}
		return input.Get(in.Context())
	}
	first, err := read(prompt)
	if err != nil {
		return "", err
	}
	size := len(first)
	line, err := syntax.JoinLine(first, func(int, bool) (string, bool) {
		record, err := read("_" + prompt)
		size += len(record) + recordCost
		return record, err == nil && size <= syntax.MaxCommand
	})
	if size > syntax.MaxCommand {
		return "", syntax.Overflow()
	}
	if stopped := in.process.Stopped(); stopped != nil {
		return "", stopped
	}
	return line.Text, err
}

// utilityCommand runs a command, and returns a signal if it is to be the last.
func (in *Interp) utilityCommand(line string) error {
	if syntax.TrimBlanks(line) == "" {
		return nil
	}
	call := in.programCall()
	verb := &Verb{}
	command, err := in.Table().Parse(line, cld.Options{KeepCase: in.files.Extended()})
	if missing, ok := errors.AsType[*cld.Missing](err); ok && onScreen(call.Input()) {
		if answer, err := in.askParameter(missing.Prompt); err == nil {
			return in.utilityCommand(line + " " + answer)
		}
		return nil
	}
	if err == nil {
		call.Command, verb = command, in.cli.verbs().declared[command.Syntax]
		err = call.perform(verb)
	} else if detailed, ok := errors.AsType[*status.Error](err); ok {
		err = detailed.InUtility()
	} else {
		err = status.Of(err).With().InUtility()
	}
	err = call.finish(verb, err)
	if err == signalFailed {
		return nil
	}
	return err
}
