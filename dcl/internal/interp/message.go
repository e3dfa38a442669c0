package interp

import (
	"errors"
	"fmt"
	"strings"

	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// signal is what an op returns in place of an error that is still to be shown.
type signal uint8

const (
	// failed says that $STATUS holds a failure, which ON has yet to see.
	failed signal = iota + 1
	quit
	done
	// resume ends the prompt that Ctrl-Y gave, and goes on with the procedure.
	resume
	// exit ends the current level.
	exit
	// returned ends a GOSUB that is part of another command.
	returned
	// controlY takes the current level's action for Ctrl-Y.
	controlY
	// stop ends every level but the outermost.
	stop
	// logout ends the process.
	logout
)

func (s signal) Error() string { return fmt.Sprintf("interpreter signal %d", uint8(s)) }

func isStop(err error) bool {
	var stopped *executive.Stop
	return errors.As(err, &stopped)
}

// settle shows how a command ended and sets $STATUS. It returns nil or a signal.
func (in *Interp) settle(err error) error { return in.settleAs(err, false) }

func (in *Interp) settleAs(err error, image bool) error {
	switch outcome := err.(type) {
	case nil, signal:
		return err
	case status.Status:
		if !outcome.OK() && !outcome.Inhibited() && !outcome.Matches(status.NOREADER) {
			in.show(err, image)
		}
	default:
		if isStop(err) {
			// The command was cut short, and the next step finds out why.
			return nil
		}
		if !errors.Is(err, status.NOREADER) {
			in.show(err, image)
		}
	}
	in.endCaught = false
	switch in.SetStatus(status.Of(err)); {
	case in.Status().OK():
		return nil
	case errors.Is(err, status.NOREADER):
		// Nobody reads the output any more. A Unix program would end quietly.
		in.SetStatus(status.NOREADER.Inhibit())
		return in.Logout(Aborted)
	}
	return failed
}

// Show prints the message of an error, and leaves $STATUS alone.
func (in *Interp) Show(err error) { in.show(err, false) }

// show writes a message to SYS$ERROR, and to SYS$OUTPUT too if that is another file.
func (in *Interp) show(err error, image bool) {
	lines := status.Lines(err, in.process.Settings().Messages)
	if len(lines) == 0 {
		return
	}
	call := Call{in: in, image: image}
	messages, output := call.stream(rms.Error), call.stream(rms.Output)
	severity := status.Of(err).Severity()
	if first := (*status.Error)(nil); errors.As(err, &first) {
		severity = first.Status().Severity()
	}
	if _, onDisk := device.Base(output).(*rms.File); onDisk && device.Base(output) != device.Base(messages) {
		in.putMessage(output, lines, severity)
	}
	if !status.Of(err).OK() {
		lines = append(lines, in.notes(err, onScreen(messages))...)
	}
	in.putMessage(messages, lines, severity)
}

// putMessage ignores errors, since there is nowhere left to report them.
func (in *Interp) putMessage(stream device.Stream, lines []string, severity status.Severity) {
	terminal, coloured := device.Base(stream).(device.TerminalStream)
	for _, line := range lines {
		for line := range strings.SplitSeq(line, "\n") {
			if coloured {
				_ = terminal.PutMessage(in.Context(), line, severity)
			} else {
				_ = stream.Put(in.Context(), line)
			}
		}
	}
}

func onScreen(stream device.Stream) bool {
	terminal, ok := device.Base(stream).(device.TerminalStream)
	if !ok {
		return false
	}
	facts := terminal.Terminal().Facts()
	return [...]bool{facts.InputTTY, facts.OutputTTY, facts.ErrorTTY}[terminal.Number()]
}

// notes returns the lines that OpenVMS would not print: the nearest name to a
// misspelt one, and where in a procedure the message arose.
func (in *Interp) notes(err error, screen bool) []string {
	var notes []string
	if screen {
		if name := in.suggest(err); name != "" {
			notes = append(notes, "  Did you mean "+name+"?")
		}
	}
	if l := in.level; l.name != nil && (screen || in.Settings.Traceback) {
		notes = append(notes, fmt.Sprintf("  at line %d of %s", l.program.dropped+l.current+1, l.name()))
	}
	return notes
}
