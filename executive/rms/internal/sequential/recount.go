package sequential

import (
	"io"

	"golang.org/x/sys/unix"

	"dclsh/executive/records"
)

// A file of variable-length records is kept as lines, which host programs can read,
// until it is given a record that no line can hold. Its lines are then rewritten
// with their lengths. The new form is first added after the old, so a full disk
// leaves the file as it was, and no record is ever missing from it.

// recountChunk is how many bytes are moved at a time.
const recountChunk = 32 << 10

// recount turns the file's lines into counted records.
func (f *File) recount() error {
	if err := f.Flush(); err != nil {
		return err
	}
	info, err := f.Handle.Stat()
	if err != nil {
		return err
	}
	fd, end := f.Handle.Fd(), info.Size()
	// A descriptor that appends would ignore the place of each write.
	flags, err := unix.FcntlInt(fd, unix.F_GETFL, 0)
	if err != nil {
		return err
	}
	if _, err := unix.FcntlInt(fd, unix.F_SETFL, flags&^unix.O_APPEND); err != nil {
		return err
	}
	defer unix.FcntlInt(fd, unix.F_SETFL, flags)
	counted := records.Form{Format: records.Variable, Stored: true, Size: f.Longest}
	opened, total, err := f.addCounted(end)
	if err == nil {
		err = f.StoreCounted()
	}
	if err != nil {
		_ = f.Handle.Truncate(end) // What was added is only a copy.
		return err
	}
	if err := f.moveToStart(end, total); err != nil {
		f.failure = err
		return err
	}
	f.dropReader()
	f.Size, f.Stored, f.form, f.StoreCounted = opened, counted, &counted, nil
	f.position, err = f.Handle.Seek(0, io.SeekEnd)
	return err
}

// addCounted writes the lines before end again after it, as counted records. It
// returns how many bytes those take that the file had when it was opened, and all of them.
func (f *File) addCounted(end int64) (opened, total int64, err error) {
	lines, counted := records.NewReader(io.NewSectionReader(f.Handle, 0, end)), records.Form{Format: records.Variable}
	var chunk []byte
	for {
		line, err := lines.Next()
		if err != nil && err != io.EOF {
			return 0, 0, err
		}
		if err == io.EOF || len(chunk) >= recountChunk {
			if err := f.writeAt(chunk, end+total); err != nil {
				return 0, 0, err
			}
			total, chunk = total+int64(len(chunk)), chunk[:0]
		}
		if err == io.EOF {
			return opened, total, nil
		}
		if chunk, err = counted.AppendRecord(chunk, string(line)); err != nil {
			return 0, 0, err
		}
		if offset, _ := lines.Offset(); offset < f.Size {
			opened = total + int64(len(chunk))
		}
	}
}

// moveToStart makes the size bytes at an offset the whole of the file.
func (f *File) moveToStart(offset, size int64) error {
	chunk := make([]byte, min(size, recountChunk))
	for at := int64(0); at < size; at += recountChunk {
		piece := chunk[:min(size-at, recountChunk)]
		if _, err := f.Handle.ReadAt(piece, offset+at); err != nil {
			return err
		}
		if err := f.writeAt(piece, at); err != nil {
			return err
		}
	}
	return f.Handle.Truncate(size)
}

// writeAt is WriteAt, which package os refuses for a file that was opened to append.
func (f *File) writeAt(data []byte, offset int64) error {
	f.Meter.CountDiskIO()
	for len(data) > 0 {
		n, err := unix.Pwrite(int(f.Handle.Fd()), data, offset)
		if err != nil {
			return err
		}
		data, offset = data[n:], offset+int64(n)
	}
	return nil
}
