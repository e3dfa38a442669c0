package rms

import (
	"bytes"
	"context"
	"io"
	"time"

	"dclsh/executive/device"
	"dclsh/executive/records"
	"dclsh/executive/status"
)

const (
	// writeBuffer is how much is gathered before a write. The buffer grows to
	// that only as it is used, since thousands of processes may each have a log.
	writeBuffer = 32 << 10
	// logDelay is how long a line of a log may stay out of a host program's sight.
	logDelay = 20 * time.Millisecond
)

func (f *File) checkWritable() error {
	switch {
	case f.released:
		return status.IVCHAN
	case f.options.Access == Read:
		return status.FAC
	}
	return nil
}

// Put adds a record at the end of the file, in the form that its text has.
func (f *File) Put(_ context.Context, record string) (err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if err := f.checkWritable(); err != nil {
		return err
	}
	if len(record) > device.MaxRecord {
		return status.RSZ
	}
	if f.options.Access == Update && f.form == nil && !f.readToEnd() {
		return status.NEF
	}
	if f.form == nil {
		f.prepareEnd()
	}
	held := len(f.buffer)
	if *f.form == (records.Form{}) {
		f.buffer = append(append(f.buffer, record...), '\n')
	} else if longer, err := f.form.AppendRecord(f.buffer, record); err != nil {
		return err
	} else {
		f.buffer = longer
	}
	return f.buffered(held)
}

// readToEnd reports whether Get has given all that the file held when it was opened.
func (f *File) readToEnd() bool {
	offset, err := f.handle.Seek(0, io.SeekCurrent)
	return err != nil || offset >= f.start && (f.reader == nil || f.reader.Buffered() == 0)
}

// prepareEnd finds the form of what the file already holds, and finishes its
// last line if that has no end.
func (f *File) prepareEnd() {
	f.form = &records.Form{}
	if f.start == 0 {
		return
	}
	if form, err := records.NewReader(io.NewSectionReader(f.handle, 0, f.start)).Form(); err == nil && !form.Binary {
		*f.form = form
	}
	if f.form.Format >= records.Variable {
		return
	}
	lineEnd, _ := f.form.AppendRecord(nil, "")
	last := make([]byte, 1)
	if f.form.Encoding != records.Bytes {
		last = make([]byte, 2)
	}
	info, err := f.handle.Stat()
	if err != nil || len(f.buffer) > 0 {
		return
	}
	if _, err := f.handle.ReadAt(last, info.Size()-int64(len(last))); err == nil && !bytes.HasSuffix(lineEnd, last) {
		f.buffer = lineEnd
	}
}

// WriteBytes adds data at the end of the file, as it is.
func (f *File) WriteBytes(_ context.Context, data []byte) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if err := f.checkWritable(); err != nil {
		return err
	}
	if len(data) >= writeBuffer {
		if err := f.flush(); err != nil {
			return err
		}
		return f.write(data)
	}
	held := len(f.buffer)
	f.buffer = append(f.buffer, data...)
	return f.buffered(held)
}

// buffered decides when what has just been added, after the bytes that were
// held before, is written. Those who share a file see each record at once.
func (f *File) buffered(held int) error {
	o := &f.options
	switch {
	case len(f.buffer) >= writeBuffer, f.stalled, o.Access == Update, o.Share != ShareDefault && !o.Log:
		err := f.flush()
		if err != nil {
			f.buffer = f.buffer[:held]
		}
		return err
	case !o.Log:
		if held == 0 {
			f.process.buffering.Store(true)
		}
	case f.flushDue:
	case f.timer == nil:
		f.timer, f.flushDue = time.AfterFunc(logDelay, f.flushQuietly), true
	default:
		f.timer.Reset(logDelay)
		f.flushDue = true
	}
	return nil
}

// Flush writes what is buffered.
func (f *File) Flush(context.Context) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.flush()
}

// flushQuietly is Flush on behalf of another, which leaves it to the writer to
// meet any error. A log that has gone quiet gives its buffer back.
func (f *File) flushQuietly() {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.flushDue = false; f.flush() == nil {
		f.buffer = nil
	}
}

// flush keeps what it cannot write. So a record that Put has accepted reaches
// the file in its turn, or else Close fails.
func (f *File) flush() error {
	if f.ruined != nil || len(f.buffer) == 0 {
		return f.ruined
	}
	err := f.write(f.buffer)
	if f.stalled = err != nil; !f.stalled {
		f.buffer = f.buffer[:0]
	}
	return err
}

// write adds all of data or none, so that a full disk leaves no half a record.
func (f *File) write(data []byte) error {
	if f.options.Access == Update {
		position, _ := f.handle.Seek(0, io.SeekCurrent)
		defer f.handle.Seek(position, io.SeekStart)
		f.process.system.locks.ends.Lock()
		defer f.process.system.locks.ends.Unlock()
		if _, err := f.handle.Seek(0, io.SeekEnd); err != nil {
			return hostError(err, status.WER)
		}
	}
	f.process.owner.CountIO(true)
	n, err := f.handle.Write(data)
	if err == nil {
		return nil
	}
	if end, seekErr := f.handle.Seek(0, io.SeekCurrent); seekErr == nil && n > 0 {
		_ = f.handle.Truncate(end - int64(n))
	}
	if err = hostError(err, status.WER); f.pending != nil {
		f.ruined = err // It has a hole now, and must never appear.
	}
	return err
}

// Update replaces the record that was read last with one of the same length.
func (f *File) Update(_ context.Context, record string) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	switch {
	case f.released || f.options.Access == Read:
		return status.FAC
	case f.current < 0:
		return status.CUR
	case f.current != len(record):
		return status.RSZ
	}
	offset, ok := f.reader.Offset()
	if !ok {
		return status.IOP
	}
	f.process.owner.CountIO(true)
	_, err := f.handle.WriteAt([]byte(record), f.origin+offset)
	return hostError(err, status.WER)
}
