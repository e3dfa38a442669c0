package sequential

import (
	"bytes"
	"io"
	"slices"

	"dclsh/executive/records"
	"dclsh/executive/status"
)

// How much is gathered before a write. The buffer grows only as it is used, since
// thousands of processes may each have a log.
const (
	freeBuffer = 4 << 10  // Without a charge.
	fullBuffer = 32 << 10 // With one.
	// bufferCharge allows for a slice's spare capacity.
	bufferCharge = 2 * fullBuffer
)

// Put adds a record at the end of the file, in the form that its text has.
func (f *File) Put(record string) error {
	if f.form == nil {
		if f.End != nil && !f.readToEnd() {
			return status.NEF
		}
		f.prepareEnd()
	}
	if f.StoreCounted != nil {
		if err := f.prepareFor(record); err != nil {
			return err
		}
	}
	held := len(f.buffer)
	if *f.form == (records.Form{}) {
		f.buffer = append(append(f.buffer, record...), '\n')
		return f.afterAdding(held)
	}
	longer, err := f.form.AppendRecord(f.buffer, record)
	if err != nil {
		return err
	}
	f.buffer = longer
	return f.afterAdding(held)
}

// prepareFor makes lines that stand for variable-length records able to take one more.
func (f *File) prepareFor(record string) error {
	switch {
	case f.Longest > 0 && len(record) > f.Longest:
		return status.RSZ
	case !f.form.Plain() || records.FitsLine(record):
		return nil
	case len(record) > records.MaxStoredLength:
		return status.RSZ
	}
	return f.recount()
}

// readToEnd reports whether Next has given all that the file held when it was opened.
func (f *File) readToEnd() bool {
	offset, err := f.Handle.Seek(0, io.SeekCurrent)
	readAhead := f.reader != nil && f.reader.Buffered() > 0
	return err != nil || (offset >= f.Size && !readAhead)
}

// EndLine finishes the last line of the file, as Put would, and returns the form
// that what is added must have.
func (f *File) EndLine() records.Form {
	if f.form == nil {
		f.prepareEnd()
	}
	return *f.form
}

// prepareEnd finds the form of what the file already holds, and finishes its
// last line if that has no end.
func (f *File) prepareEnd() {
	form := f.Stored
	f.form = &form
	if f.Size == 0 && form.Format < records.Variable {
		return
	}
	info, err := f.Handle.Stat()
	if err != nil {
		return
	}
	if !form.Stored {
		found, err := records.NewReader(io.NewSectionReader(f.Handle, 0, f.Size)).Form()
		if err == nil && !found.Binary {
			form = found
		}
	}
	if form.Format >= records.Variable {
		gap := form.Gap(info.Size() + int64(len(f.buffer)))
		f.buffer = append(f.buffer, make([]byte, gap)...)
		return
	}
	if len(f.buffer) > 0 {
		return
	}
	lineEnd, _ := f.form.AppendRecord(nil, "")
	last := make([]byte, 1)
	if f.form.Encoding != records.Bytes {
		last = make([]byte, 2)
	}
	if _, err := f.Handle.ReadAt(last, info.Size()-int64(len(last))); err == nil && !bytes.HasSuffix(lineEnd, last) {
		f.buffer = lineEnd
	}
}

// Write adds data at the end of the file, as it is.
func (f *File) Write(data []byte) error {
	if len(data) >= fullBuffer {
		if err := f.Flush(); err != nil {
			return err
		}
		return f.writeWhole(data)
	}
	held := len(f.buffer)
	f.buffer = append(f.buffer, data...)
	return f.afterAdding(held)
}

// afterAdding writes the buffer if it is time to. If that fails, it takes back
// what has just been added after the bytes that were held before.
func (f *File) afterAdding(held int) error {
	if !f.Unbuffered && !f.refused && f.hasRoom() {
		return nil
	}
	err := f.Flush()
	if err != nil {
		f.buffer = f.buffer[:held]
	}
	// A long record leaves no large buffer behind.
	if cap(f.buffer) > f.bufferAllowance() {
		f.buffer = slices.Clone(f.buffer)
	}
	return err
}

// hasRoom reports whether the buffer may grow further. A process that has no
// quota for a large one writes more often.
func (f *File) hasRoom() bool {
	if len(f.buffer) < freeBuffer {
		return true
	}
	if len(f.buffer) >= fullBuffer {
		return false
	}
	if !f.writeCharged {
		f.writeCharged = f.Meter.ChargeMemory(bufferCharge) == nil
	}
	return f.writeCharged
}

func (f *File) bufferAllowance() int {
	if f.writeCharged {
		return bufferCharge
	}
	return 2 * freeBuffer
}

// Buffered reports whether there are records that the host has not seen.
func (f *File) Buffered() bool { return len(f.buffer) > 0 }

// Flush keeps what it cannot write. So a record that Put has accepted reaches
// the file in its turn, or else every Flush fails.
func (f *File) Flush() error {
	if f.failure != nil || len(f.buffer) == 0 {
		return f.failure
	}
	err := f.writeWhole(f.buffer)
	f.refused = err != nil
	if !f.refused {
		f.buffer = f.buffer[:0]
	}
	return err
}

// Shrink gives back the buffer of a file that has gone quiet, if it is empty.
func (f *File) Shrink() {
	if len(f.buffer) == 0 {
		f.dropBuffer()
	}
}

func (f *File) dropBuffer() {
	if f.writeCharged {
		f.Meter.RefundMemory(bufferCharge)
	}
	f.buffer, f.writeCharged = nil, false
}

// writeWhole adds all of data or none, so that a full disk leaves no half a record.
func (f *File) writeWhole(data []byte) error {
	if f.End != nil {
		position, _ := f.Handle.Seek(0, io.SeekCurrent)
		defer f.Handle.Seek(position, io.SeekStart)
		f.End.Lock()
		defer f.End.Unlock()
		if _, err := f.Handle.Seek(0, io.SeekEnd); err != nil {
			return err
		}
	}
	f.Meter.CountDiskIO()
	n, err := f.Handle.Write(data)
	if err == nil {
		return nil
	}
	if end, seekErr := f.Handle.Seek(0, io.SeekCurrent); seekErr == nil && n > 0 {
		_ = f.Handle.Truncate(end - int64(n))
	}
	if f.AllOrNothing {
		f.failure = err
	}
	return err
}

// Update replaces the record that was read last with one of the same length.
func (f *File) Update(record string) error {
	switch {
	case f.current < 0:
		return status.CUR
	case f.current != len(record):
		return status.RSZ
	}
	offset, ok := f.reader.Offset()
	if !ok {
		return status.IOP
	}
	f.Meter.CountDiskIO()
	_, err := f.Handle.WriteAt([]byte(record), f.origin+offset)
	return err
}
