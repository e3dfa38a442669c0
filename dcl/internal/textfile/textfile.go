// Package textfile reads and writes whole files of lines for a verb, and words
// the failures as that verb's own.
package textfile

import (
	"cmp"
	"errors"
	"iter"

	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/printable"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// Files is the files as one run of a verb sees them.
type Files struct {
	Call     *interp.Call
	Facility status.Facility
	// Severity is that of a failure to open, read or write a file.
	Severity status.Severity
}

// Failure returns nil for a nil cause, and otherwise a shared message about a file.
func (f Files) Failure(message status.Status, file any, cause error) error {
	if cause == nil || f.Call.Process().Stopped() != nil {
		return cause
	}
	return message.In(f.Facility).WithSeverity(f.Severity).With(file).Because(cause)
}

// Find returns the one file that a name stands for.
func (f Files) Find(name rms.Name) (*rms.Entry, error) {
	entry, err := f.Call.Files().FindOne(name)
	if err != nil {
		return nil, f.Failure(status.OPENIN, f.Call.Files().Expand(name), err)
	}
	return entry, nil
}

// Lines yields the lines of a file or a device. An error is the last thing that it yields.
func (f Files) Lines(entry *rms.Entry) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		ctx := f.Call.Context()
		stream, err := f.Call.Files().OpenEntry(ctx, entry, rms.Options{Share: rms.ShareWrite, Bounded: true})
		if err != nil {
			yield("", f.Failure(status.OPENIN, entry, err))
			return
		}
		defer stream.Close(ctx)
		for {
			line, err := stream.Get(ctx)
			if errors.Is(err, status.EOF) {
				return
			}
			err = f.Failure(status.READERR, entry, cmp.Or(err, device.Checkpoint(ctx)))
			if !yield(line, err) || err != nil {
				return
			}
		}
	}
}

// Write makes a file of the lines that fill puts, and returns its name. Unless
// all goes well there is no new version. A terminal gets no control codes.
func (f Files) Write(name rms.Name, fill func(put func(line string) error) error) (spec string, err error) {
	ctx := f.Call.Context()
	stream, err := f.Call.Files().Open(ctx, name, rms.Options{Access: rms.Write, Whole: true})
	if err != nil {
		return "", f.Failure(status.OPENOUT, f.Call.Files().Expand(name), err)
	}
	onScreen := Screen(stream) != nil
	err = fill(func(line string) error {
		if onScreen {
			line = printable.Line(line)
		}
		if err := cmp.Or(stream.Put(ctx, line), device.Checkpoint(ctx)); err != nil {
			return f.Failure(status.WRITEERR, stream.Name(), err)
		}
		return nil
	})
	if file, onDisk := stream.(*rms.File); onDisk && err != nil {
		file.Discard()
		return "", err
	}
	closeErr := stream.Close(ctx)
	return stream.Name(), cmp.Or(err, f.Failure(status.CLOSEOUT, stream.Name(), closeErr))
}

// Screen returns the terminal that shows what is written to a stream, or nil.
func Screen(stream device.Stream) device.Terminal {
	terminal, ok := device.Base(stream).(device.TerminalStream)
	if !ok || !terminal.Terminal().Facts().OutputTTY {
		return nil
	}
	return terminal.Terminal()
}
