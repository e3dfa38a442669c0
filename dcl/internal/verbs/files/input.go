package files

import (
	"context"
	"errors"
	"io"
	"iter"

	"dclsh/executive/device"
	"dclsh/executive/records"
	"dclsh/executive/rms"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// An input is a file or device that a command reads from start to end.
type input struct {
	utility
	entry    *rms.Entry
	stream   device.Stream
	severity status.Severity // Of a failure to read it.
	held     int             // The bytes taken from the budget for its longest record.
}

// open opens an input, even one that another process is writing.
func (u utility) open(entry *rms.Entry, severity status.Severity) (*input, error) {
	options := rms.Options{Share: rms.ShareWrite, Bounded: !u.Has("CONTINUOUS")}
	stream, err := u.Files().OpenEntry(u.Context(), entry, options)
	if err != nil {
		return nil, u.failure(status.OPENIN, severity, entry, err)
	}
	return &input{utility: u, entry: entry, stream: stream, severity: severity}, nil
}

// openName opens the first file that matches a name.
func (u utility) openName(name rms.Name, severity status.Severity) (*input, error) {
	entry, err := u.Files().Find(u.Context(), name)
	if err != nil {
		return nil, u.failure(status.OPENIN, severity, u.Files().Expand(name), err)
	}
	return u.open(entry, severity)
}

// close releases the input. Nothing was written to it, so nothing can be lost.
func (in *input) close() {
	_ = in.stream.Close(in.Context())
	in.memory.Give(in.held)
	in.held = 0
}

// chargeRecord pays for the copies of a record that are made on its way through a pipe or a command.
func (in *input) chargeRecord(length int) error {
	const copies = 4
	return in.memory.Grow(&in.held, copies*length)
}

func (in *input) readFailure(cause error) error {
	return in.failure(status.READERR, in.severity, in.entry, cause)
}

// form returns how a disk file holds its text. A device gives plain records.
func (in *input) form() records.Form {
	if file := in.file(); file != nil {
		// An error comes again, and is reported, when the file is read.
		form, _ := file.Form(in.Context())
		return form
	}
	return records.Form{}
}

// bytes returns the input as it is stored, or nil if it has only records, as
// an indexed file, the data lines of a procedure and a mailbox do.
func (in *input) bytes() io.Reader {
	raw, ok := device.Base(in.stream).(device.Raw)
	if !ok || isKeyboard(in.stream) || isKeyed(in.stream) {
		return nil
	}
	return rawReader{in.Context(), raw}
}

// file returns the disk file behind the input, or nil.
func (in *input) file() *rms.File {
	file, _ := in.stream.(*rms.File)
	return file
}

// organizationOf returns the organization of the file behind a stream. A device's is sequential.
func organizationOf(stream device.Stream) keyed.Organization {
	if file, ok := device.Base(stream).(*rms.File); ok {
		return file.Organization()
	}
	return keyed.Sequential
}

// isKeyed reports whether a stream is an indexed or relative file.
func isKeyed(stream device.Stream) bool { return organizationOf(stream) != keyed.Sequential }

// content is bytes, but gives records as lines where there are no bytes.
func (in *input) content() io.Reader {
	if reader := in.bytes(); reader != nil {
		return reader
	}
	return &lineReader{ctx: in.Context(), stream: in.stream}
}

// records yields the records of the input, each valid until the next. A line
// that is too long gives an error and is passed over; any other error is the end.
func (in *input) records() iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) {
		for next := in.recordSource(); ; {
			record, err := next()
			if err == io.EOF {
				return
			}
			wantsMore := yield(record, in.readFailure(err))
			canGoOn := err == nil || errors.Is(err, status.RTB)
			if !wantsMore || !canGoOn {
				return
			}
		}
	}
}

// recordSource returns a function that reads a record, or gives [io.EOF]. A
// disk file is read with no allocation for each record.
func (in *input) recordSource() func() ([]byte, error) {
	if file := in.file(); file != nil {
		return file.Records(in.Context())
	}
	var buffer []byte
	return func() ([]byte, error) {
		record, err := get(in.Context(), in.stream)
		if err := in.chargeRecord(len(record)); err != nil {
			return nil, err
		}
		buffer = append(buffer[:0], record...)
		return buffer, err
	}
}

// get reads a record from a stream, or gives [io.EOF].
func get(ctx context.Context, stream device.Stream) (string, error) {
	if err := device.Checkpoint(ctx); err != nil {
		return "", err
	}
	record, err := stream.Get(ctx)
	return record, hostEOF(err)
}

func hostEOF(err error) error {
	if errors.Is(err, status.EOF) {
		return io.EOF
	}
	return err
}

// rawReader reads the bytes of a stream, and can be stopped between reads.
type rawReader struct {
	ctx context.Context
	raw device.Raw
}

func (r rawReader) Read(buffer []byte) (int, error) {
	if err := device.Checkpoint(r.ctx); err != nil {
		return 0, err
	}
	n, err := r.raw.ReadBytes(r.ctx, buffer)
	return n, hostEOF(err)
}

// lineReader reads the records of a stream as lines.
type lineReader struct {
	ctx    context.Context
	stream device.Stream
	rest   string
}

func (r *lineReader) Read(buffer []byte) (int, error) {
	if r.rest == "" {
		record, err := get(r.ctx, r.stream)
		if err != nil {
			return 0, err
		}
		r.rest = record + "\n"
	}
	n := copy(buffer, r.rest)
	r.rest = r.rest[n:]
	return n, nil
}

// isKeyboard reports whether reading a stream reads what someone types.
func isKeyboard(stream device.Stream) bool {
	terminal, ok := device.Base(stream).(device.TerminalStream)
	return ok && terminal.Terminal().Facts().InputTTY
}

// screen returns the terminal whose screen shows what is written to a stream, or nil.
func screen(stream device.Stream) device.Terminal {
	if terminal, ok := device.Base(stream).(device.TerminalStream); ok && terminal.Terminal().Facts().OutputTTY {
		return terminal.Terminal()
	}
	return nil
}
