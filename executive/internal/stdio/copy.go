package stdio

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"os"

	"dclsh/executive/device"
	"dclsh/executive/status"
)

// chunk is the most that is copied at once, and what a host pipe holds.
const chunk = 64 << 10

// A feeder copies a stream to a program's standard input. It keeps the
// program's end of the pipe open too, to recover what the program leaves there.
type feeder struct {
	copier
	source             device.Stream
	programEnd, ownEnd *os.File
	unsent             []byte
}

func (f *feeder) start(ctx context.Context) { f.run(ctx, f.feed) }

func (f *feeder) feed(ctx context.Context) error {
	defer f.ownEnd.Close()
	var buffer []byte
	for {
		var err error
		buffer, err = f.next(ctx, buffer[:0])
		if errors.Is(err, status.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if n, err := f.ownEnd.Write(buffer); err != nil {
			f.unsent = buffer[n:]
			return err
		}
	}
}

// next reads a record, or any bytes at all from a pipe.
func (f *feeder) next(ctx context.Context, buffer []byte) ([]byte, error) {
	if raw, ok := device.Base(f.source).(device.Raw); ok && device.IsPipe(f.source) {
		if cap(buffer) == 0 {
			buffer = make([]byte, chunk)
		}
		n, err := raw.ReadBytes(ctx, buffer[:cap(buffer)])
		return buffer[:n], err
	}
	record, err := f.source.Get(ctx)
	return append(append(buffer, record...), '\n'), err
}

// close gives the stream back what the program did not read, for the next
// command of the same pipeline segment.
func (f *feeder) close() error {
	defer f.programEnd.Close()
	err := f.stop(f.ownEnd)
	if pipe, ok := device.Base(f.source).(device.Unreader); ok {
		unread, _ := io.ReadAll(f.programEnd)
		pipe.Unread(append(unread, f.unsent...))
	}
	return err
}

// A drain copies a program's output to a stream.
type drain struct {
	copier
	target device.Stream
	ownEnd *os.File
}

func (d *drain) start(ctx context.Context) { d.run(ctx, d.copy) }
func (d *drain) close() error              { return d.stop(d.ownEnd) }

// copy closes the pipe when the stream takes no more, so that the program
// learns of it in the usual way, by SIGPIPE.
func (d *drain) copy(ctx context.Context) (err error) {
	defer d.ownEnd.Close()
	if raw, ok := device.Base(d.target).(device.Raw); ok {
		err = d.copyBytes(ctx, raw)
	} else {
		err = d.copyRecords(ctx)
	}
	if errors.Is(err, status.NOREADER) {
		return nil
	}
	return err
}

func (d *drain) copyBytes(ctx context.Context, target device.Raw) error {
	buffer := make([]byte, chunk)
	for {
		n, err := d.ownEnd.Read(buffer)
		if err == io.EOF {
			return nil
		}
		if err == nil {
			err = target.WriteBytes(ctx, buffer[:n])
		}
		if err == nil {
			err = d.target.Flush(ctx)
		}
		if err != nil {
			return err
		}
	}
}

// copyRecords makes a record of each line, and several of one that is too long.
func (d *drain) copyRecords(ctx context.Context) error {
	lines := bufio.NewScanner(d.ownEnd)
	lines.Buffer(nil, device.MaxRecord)
	lines.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		if len(data) == device.MaxRecord && bytes.IndexByte(data, '\n') < 0 {
			return len(data), data, nil
		}
		return bufio.ScanLines(data, atEOF)
	})
	for lines.Scan() {
		if err := d.target.Put(ctx, lines.Text()); err != nil {
			return err
		}
		if err := d.target.Flush(ctx); err != nil {
			return err
		}
	}
	return lines.Err()
}
