package files

import (
	"bytes"
	"io"

	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// An output is a file or device that a command fills. A disk file that is not
// filled to its end is left as it was before.
type output struct {
	utility
	stream   device.Stream
	severity status.Severity // Of a failure to write it.
}

// A tally is how much one input added to an output.
type tally struct{ bytes, records int64 }

// create opens an output. A new version stays out of sight until it is closed.
func (u utility) create(name rms.Name, options rms.Options, severity status.Severity) (*output, error) {
	options.Whole = options.Access == rms.Write
	stream, err := u.Files().Open(u.Context(), name, options)
	if err != nil {
		return nil, u.failure(status.OPENOUT, severity, u.Files().Expand(name), err)
	}
	return &output{u, stream, severity}, nil
}

// String returns the output's name, which is final once it is closed.
func (out *output) String() string { return out.stream.Name() }

// entry returns the output's entry, or nil if it is not a disk file.
func (out *output) entry() *rms.Entry {
	if file, ok := out.stream.(*rms.File); ok {
		return file.Entry()
	}
	return nil
}

// finish closes the output, or if failure is set undoes it and returns failure.
func (out *output) finish(failure error) error {
	if file, ok := out.stream.(*rms.File); ok && failure != nil {
		file.Discard()
		return failure
	}
	if err := out.stream.Close(out.Context()); failure == nil {
		return out.failure(status.CLOSEOUT, out.severity, out, err)
	}
	return failure
}

func (out *output) put(record string) error {
	return out.failure(status.WRITEERR, out.severity, out, out.stream.Put(out.Context(), record))
}

// raw returns the output as a place for bytes, or nil if it takes only records.
func (out *output) raw() device.Raw {
	if screen(out.stream) != nil || isKeyed(out.stream) {
		return nil
	}
	raw, _ := device.Base(out.stream).(device.Raw)
	return raw
}

// copyExactly copies the bytes of an input, or its records where either side has no
// bytes or their stored formats differ.
func (out *output) copyExactly(in *input) (tally, error) {
	if from, to := in.bytes(), out.raw(); from != nil && to != nil && out.takesBytesOf(in) {
		return out.copyBytes(in, from)
	}
	return out.copyRecords(in)
}

func (out *output) copyRecords(in *input) (copied tally, _ error) {
	for record, err := range in.records() {
		if err == nil {
			err = out.put(string(record))
		}
		if err != nil {
			return copied, err
		}
		copied.bytes += int64(len(record) + 1)
		copied.records++
	}
	return copied, nil
}

func (out *output) copyBytes(in *input, from io.Reader) (copied tally, _ error) {
	// Most files are small, so the buffer grows only while reads fill it.
	const firstSize, fullSize = 8 << 10, 256 << 10
	to, buffer, unended := out.raw(), make([]byte, firstSize), int64(0)
	held := 0
	defer func() { out.memory.Give(held) }()
	for {
		n, err := from.Read(buffer)
		if n > 0 {
			if err := to.WriteBytes(out.Context(), buffer[:n]); err != nil {
				return copied, out.failure(status.WRITEERR, out.severity, out, err)
			}
			copied.bytes += int64(n)
			copied.records += int64(bytes.Count(buffer[:n], []byte{'\n'}))
			unended = 0
			if buffer[n-1] != '\n' {
				unended = 1
			}
		}
		if err == io.EOF {
			copied.records += unended
			return copied, nil
		}
		if err != nil {
			return copied, in.readFailure(err)
		}
		if n == len(buffer) && n < fullSize {
			// A job with no quota to spare copies in small steps.
			if err := out.memory.Grow(&held, fullSize); err == nil {
				buffer = make([]byte, fullSize)
			}
		}
	}
}
