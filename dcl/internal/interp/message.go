package interp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// streamMode says whether user-mode logical names redirect the standard streams.
type streamMode uint8

const (
	builtInStreams streamMode = iota
	imageStreams
)

func (in *Interp) stream(which rms.Standard, mode streamMode) device.Stream {
	if mode == builtInStreams {
		return in.files.Standard(which)
	}
	stream, err := in.files.ImageStream(in.Context(), which)
	if err != nil {
		return unopened{err: err}
	}
	return stream
}

// unopened stands for a stream that could not be opened.
type unopened struct {
	device.Null
	err error
}

func (u unopened) Get(context.Context) (string, error)            { return "", u.err }
func (u unopened) Put(context.Context, string) error              { return u.err }
func (u unopened) ReadBytes(context.Context, []byte) (int, error) { return 0, u.err }
func (u unopened) WriteBytes(context.Context, []byte) error       { return u.err }

// show writes a message to SYS$ERROR, and to SYS$OUTPUT too if that is another
// file. A success goes to a redirected SYS$OUTPUT alone. It returns a failure to
// write, if that is worse news than the message.
func (in *Interp) show(err error, mode streamMode) (failure error) {
	lines := in.Settings.MessageFile.Lines(err, in.process.Settings().Messages)
	if len(lines) == 0 {
		return nil
	}
	messages, output := in.stream(rms.Error, mode), in.stream(rms.Output, mode)
	severity := status.Of(err).Severity()
	if first, detailed := errors.AsType[*status.Error](err); detailed {
		severity = first.Status().Severity()
	}
	if severity == status.SeveritySuccess && in.isRedirected(output) {
		messages = output
	}
	_, onDisk := device.Base(output).(*rms.File)
	if onDisk && device.Base(output) != device.Base(messages) {
		failure = in.putMessage(output, lines, severity)
	}
	if !status.Of(err).OK() {
		lines = append(lines, in.notes(err, onScreen(messages))...)
	}
	failure = cmp.Or(failure, in.putMessage(messages, lines, severity))
	if isError(status.Of(err)) || isStop(failure) || errors.Is(failure, status.NOREADER) {
		return nil
	}
	return failure
}

// isRedirected reports whether DEFINE or the /OUTPUT of a procedure chose an
// output stream. What the host or a PIPE chose is for data, so it does not count.
func (in *Interp) isRedirected(output device.Stream) bool {
	return output == in.listing || output != in.files.Bound(rms.Output)
}

func (in *Interp) putMessage(stream device.Stream, lines []string, severity status.Severity) (err error) {
	terminal, coloured := device.Base(stream).(device.TerminalStream)
	for line := range strings.SplitSeq(strings.Join(lines, "\n"), "\n") {
		if coloured {
			err = terminal.PutMessage(in.Context(), line, severity)
		} else {
			err = stream.Put(in.Context(), line)
		}
		if err != nil {
			return err
		}
	}
	return nil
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
// misspelt one, where in a procedure the message arose, and what led there.
func (in *Interp) notes(err error, screen bool) []string {
	var notes []string
	if screen {
		if name := cmp.Or(in.hint(), in.suggest(err)); name != "" {
			notes = append(notes, didYouMean(name))
		}
	}
	if l := in.level; l.name != nil && (screen || in.Settings.Traceback) {
		notes = append(notes, fmt.Sprintf("  at line %d of %s", l.lineNumber(), l.name()))
	}
	if l := in.level; l.name != nil && in.Settings.Traceback {
		for i, frame := range callsTo(l, l.lineNumber()) {
			if i > 0 && frame.File != "" {
				notes = append(notes, "  called from "+frame.String())
			}
		}
	}
	return notes
}
