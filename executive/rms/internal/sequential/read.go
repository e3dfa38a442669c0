package sequential

import (
	"bytes"
	"errors"
	"io"
	"math"

	"dclsh/executive/records"
	"dclsh/executive/status"
)

// source reads the descriptor, and counts each read against the process.
type source struct{ *File }

func (s source) Read(buffer []byte) (int, error) {
	if s.checkpoint != nil {
		if err := s.checkpoint(); err != nil {
			return 0, err
		}
	}
	if s.Bounded && s.Size > 0 {
		if s.position >= s.Size {
			return 0, io.EOF
		}
		buffer = buffer[:min(int64(len(buffer)), s.Size-s.position)]
	}
	s.Meter.CountDiskIO()
	n, err := s.contents().Read(buffer)
	s.position += int64(n)
	return n, err
}

func (f *File) records() *records.Reader {
	if f.reader == nil {
		// A host program that shares the descriptor may have moved it.
		f.position, _ = f.contents().Seek(0, io.SeekCurrent)
		f.reader, f.origin, f.begun = records.NewReader(source{f}), f.position, false
		if f.Stored.Stored {
			f.reader = records.NewStoredReader(source{f}, f.Stored)
		}
		f.reader.Reserve(f.reserve)
	}
	return f.reader
}

// reserve charges for the reader's buffer.
func (f *File) reserve(size int) error {
	if size <= f.readCharge {
		return nil
	}
	if err := f.Meter.ChargeMemory(size - f.readCharge); err != nil {
		return err
	}
	f.readCharge = size
	return nil
}

func (f *File) dropReader() {
	if f.readCharge > 0 {
		f.Meter.RefundMemory(f.readCharge)
	}
	f.reader, f.readCharge, f.current = nil, 0, -1
}

// Next returns the next record, which is valid until the next call.
func (f *File) Next() ([]byte, error) {
	reader := f.records()
	f.begun, f.current = true, -1
	record, err := reader.Next()
	if err == nil {
		f.current = len(record)
	}
	return record, err
}

// Records returns a function that does what Next does, for a caller that reads
// the file through. It calls checkpoint now and then, and gives up at its error.
func (f *File) Records(checkpoint func() error) (next func() ([]byte, error)) {
	reader := f.records()
	f.checkpoint, f.begun, f.current = checkpoint, true, -1
	return reader.Next
}

// Form returns how the file holds its text.
func (f *File) Form() (records.Form, error) { return f.records().Form() }

// Control returns the control bytes of the last record.
func (f *File) Control() []byte {
	if f.reader == nil {
		return nil
	}
	return f.reader.Control()
}

// Unread moves the descriptor back to the first byte that Next has not given.
func (f *File) Unread() (err error) {
	switch {
	case f.reader == nil:
	case f.begun:
		f.position, err = f.contents().Seek(-int64(f.reader.Buffered()), io.SeekCurrent)
	default:
		f.position, err = f.contents().Seek(f.origin, io.SeekStart)
	}
	f.dropReader()
	return err
}

// Read reads the file's own bytes, from where Next has got to.
func (f *File) Read(buffer []byte) (int, error) {
	if err := f.Unread(); err != nil {
		return 0, err
	}
	return source{f}.Read(buffer)
}

// ReadAt reads the file's own bytes, and leaves the place of Next alone.
func (f *File) ReadAt(buffer []byte, offset int64) (int, error) {
	f.Meter.CountDiskIO()
	return f.contents().ReadAt(buffer, offset)
}

// SkipToLast moves to the last count records. It reads the end of the file twice,
// first to count the records there, so that none is held.
func (f *File) SkipToLast(count int, checkpoint func() error) error {
	start, err := f.startBeforeLast(count, checkpoint)
	if err != nil {
		return err
	}
	total, err := f.skipFrom(start, math.MaxInt, checkpoint)
	if err == nil {
		_, err = f.skipFrom(start, total-count, checkpoint)
	}
	return err
}

// skipFrom reads at most so many records from an offset on, and returns how many there were.
func (f *File) skipFrom(offset int64, most int, checkpoint func() error) (skipped int, err error) {
	f.dropReader()
	if _, err := f.contents().Seek(offset, io.SeekStart); err != nil {
		return 0, err
	}
	for next := f.Records(checkpoint); skipped < most; skipped++ {
		_, err := next()
		if err == io.EOF {
			break
		}
		if err != nil && !errors.Is(err, status.RTB) {
			return skipped, err
		}
	}
	return skipped, nil
}

// startBeforeLast returns where a record starts at or before the last count of
// them. Only plain text can be searched from its end.
func (f *File) startBeforeLast(count int, checkpoint func() error) (int64, error) {
	form, err := f.Form()
	if err != nil || !form.Plain() {
		return 0, err
	}
	// One more line end closes the line before, and one more may be followed only by padding.
	wanted, chunk := count+2, make([]byte, 32<<10)
	for at := f.Size - int64(len(chunk)); at > 0; at -= int64(len(chunk)) {
		if err := checkpoint(); err != nil {
			return 0, err
		}
		if _, err := f.ReadAt(chunk, at); err != nil {
			break // The file has shrunk, and is read through.
		}
		wanted -= bytes.Count(chunk, []byte{'\n'})
		if wanted <= 0 {
			return at + int64(bytes.IndexByte(chunk, '\n')) + 1, nil
		}
	}
	return 0, nil
}
