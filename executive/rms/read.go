package rms

import (
	"context"
	"io"
	"os"

	"dclsh/executive/device"
	"dclsh/executive/records"
	"dclsh/executive/status"
)

func (f *File) checkReadable() error {
	switch {
	case f.released:
		return status.IVCHAN
	case f.options.Access != Read && f.options.Access != Update:
		return status.FAC
	}
	return nil
}

func readError(err error) error {
	if err == io.EOF {
		return status.EOF
	}
	return hostError(err, status.RER)
}

// Get returns the next record, in whatever form the file holds its text.
func (f *File) Get(context.Context) (string, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	switch err := f.checkReadable(); err {
	case nil:
	case status.FAC:
		// A file that is being written is always at its end.
		return "", status.EOF
	default:
		return "", err
	}
	record, err := f.records.Next()
	if err != nil {
		return "", readError(err)
	}
	return string(record), nil
}

// Records returns a function that gives what Get would, with no allocation, and
// [io.EOF] at the end. Each record is valid until the next. It is for a caller who
// reads the file through, and lets nobody else read or close it meanwhile.
func (f *File) Records(ctx context.Context) (next func() ([]byte, error)) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if err := f.checkReadable(); err != nil {
		return func() ([]byte, error) { return nil, err }
	}
	read := f.records.Records(func() error { return device.Checkpoint(ctx) })
	return func() ([]byte, error) {
		record, err := read()
		if err != nil && err != io.EOF {
			err = hostError(err, status.RER)
		}
		return record, err
	}
}

// SkipToLast moves to the last count records of a sequential file. Plain text is
// searched from its end. Any other organization gives IOP, and stays where it is.
func (f *File) SkipToLast(ctx context.Context, count int) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if err := f.checkReadable(); err != nil {
		return err
	}
	if !f.isSequential() {
		return status.IOP
	}
	return readError(f.bytes.SkipToLast(count, func() error { return device.Checkpoint(ctx) }))
}

// Form returns the form of the text in a file that is open for reading.
func (f *File) Form(context.Context) (records.Form, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if err := f.checkReadable(); err != nil {
		return records.Form{}, err
	}
	if !f.isSequential() {
		return records.Form{}, nil
	}
	form, err := f.bytes.Form()
	return form, readError(err)
}

// ReadBytes reads the file's own bytes. Those of an indexed or relative file are
// a sound file, as it was when they were first asked for.
func (f *File) ReadBytes(_ context.Context, buffer []byte) (int, error) {
	snapshot, err := f.snapshot()
	if err != nil {
		return 0, err
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if err := f.checkReadable(); err != nil {
		return 0, err
	}
	var from io.Reader = f.bytes
	if snapshot != nil {
		from = snapshot
	}
	n, err := from.Read(buffer)
	return n, readError(err)
}

// ReadAt reads the file's own bytes as [io.ReaderAt] says, and leaves the place of Get alone.
func (f *File) ReadAt(buffer []byte, offset int64) (int, error) {
	switch snapshot, err := f.snapshot(); {
	case err != nil:
		return 0, err
	case snapshot != nil:
		return snapshot.ReadAt(buffer, offset)
	}
	return f.bytes.ReadAt(buffer, offset)
}

// HostFile returns the descriptor, or nil for a preloaded file and for records
// that a host program could not read as they are stored.
func (f *File) HostFile(context.Context) (*os.File, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.released {
		return nil, status.IVCHAN
	}
	if !f.isSequential() {
		return nil, nil
	}
	form := f.bytes.Stored
	if f.checkReadable() == nil {
		form, _ = f.bytes.Form()
	}
	if !form.Binary && !form.Plain() && !f.isRaw() {
		return nil, nil
	}
	return f.handle, firstError(f.flush(), readError(f.bytes.Unread()))
}
