package rms

import (
	"context"
	"time"

	"dclsh/executive/device"
	"dclsh/executive/records"
	"dclsh/executive/status"
)

// logDelay is how long a line of a log may stay out of a host program's sight.
const logDelay = 20 * time.Millisecond

func (f *File) checkWritable() error {
	switch {
	case f.released:
		return status.IVCHAN
	case f.options.Access == Read:
		return status.FAC
	}
	return nil
}

func writeError(err error) error { return hostError(err, status.WER) }

// Put adds a record at the end of the file, in the form that its text has. In
// an indexed file it goes where its keys say, and in a relative one in the next cell.
func (f *File) Put(_ context.Context, record string) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if err := f.checkWritable(); err != nil {
		return err
	}
	if len(record) > device.MaxRecord {
		return status.RSZ
	}
	if err := f.records.Put(record); err != nil {
		return writeError(err)
	}
	f.arrangeFlush()
	return nil
}

// WriteBytes adds data at the end of the file, as it is.
func (f *File) WriteBytes(_ context.Context, data []byte) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if err := f.checkWritable(); err != nil {
		return err
	}
	if !f.isSequential() {
		return status.IOP
	}
	if err := f.bytes.Write(data); err != nil {
		return writeError(err)
	}
	f.arrangeFlush()
	return nil
}

// EndLine finishes the last line of a file that is open for writing, as Put
// would, and returns the form that what is added must have.
func (f *File) EndLine() records.Form {
	f.mu.Lock()
	defer f.mu.Unlock()
	if !f.isSequential() {
		return records.Form{}
	}
	return f.bytes.EndLine()
}

// Update replaces the record that was read last. In a sequential file it must keep its length.
func (f *File) Update(_ context.Context, record string) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.checkWritable() != nil {
		return status.FAC
	}
	if err := f.records.Update(record); err != nil {
		return writeError(err)
	}
	f.arrangeFlush()
	return nil
}

// arrangeFlush sees that what has just been buffered is written soon: a log's
// after a moment, and another's when the process next waits.
func (f *File) arrangeFlush() {
	switch {
	case f.flushDue, f.options.Whole, !f.records.Buffered():
		return
	case !f.options.Log:
		f.process.buffering.Store(true)
	case f.timer == nil:
		f.timer = time.AfterFunc(logDelay, f.flushQuietly)
	default:
		f.timer.Reset(logDelay)
	}
	f.flushDue = true
}

// Flush writes what is buffered. What the host refuses stays in the buffer, so a
// record that Put has accepted reaches the file in its turn, or else Close fails.
func (f *File) Flush(context.Context) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.flush()
}

func (f *File) flush() error {
	if f.released || f.records == nil {
		return nil
	}
	return writeError(f.records.Flush())
}

// flushQuietly is Flush on behalf of another, which leaves it to the writer to
// meet any error. A file that has gone quiet gives its buffer back.
func (f *File) flushQuietly() {
	if f.options.Access == Read {
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.flushDue = false
	if f.flush() == nil && f.bytes != nil {
		f.bytes.Shrink()
	}
}

// flushBeforeWait is flushQuietly for the file's own process, which may be in
// the middle of using it.
func (f *File) flushBeforeWait() {
	if f.options.Access == Read || f.options.Log || f.options.Whole {
		return
	}
	if !f.mu.TryLock() {
		f.process.buffering.Store(true)
		return
	}
	defer f.mu.Unlock()
	f.flushDue = false
	_ = f.flush()
}

// Erase writes zeros over a file that is open for update, and waits for the disk.
func (f *File) Erase(ctx context.Context) error {
	const chunk = 32 << 10
	if !f.isSequential() {
		return status.IOP // It needs Options.BlockIO.
	}
	zeros := make([]byte, min(f.size, chunk))
	for at := int64(0); at < f.size; at += chunk {
		_, err := f.handle.WriteAt(zeros[:min(f.size-at, chunk)], at)
		if err := firstError(writeError(err), device.Checkpoint(ctx)); err != nil {
			return err
		}
	}
	return writeError(f.handle.Sync())
}
