package records

import (
	"bytes"
	"encoding/binary"
	"io"

	"golang.org/x/text/encoding/unicode"

	"dclsh/executive/status"
)

const (
	// The buffer starts small, since thousands of processes may each hold a
	// file open, and grows while the source keeps filling it.
	firstBufferSize = 4 << 10
	fullBufferSize  = 64 << 10
)

// A Reader yields the records of a file or pipe. It reads nothing until it is
// first asked, and does not wait for more of a pipe once it holds a whole line.
type Reader struct {
	source     io.Reader
	buffer     []byte
	start, end int   // The unread part of buffer.
	base       int64 // The position in the source of buffer[0].
	reserve    func(size int) error
	filled     bool // The last read used all the room that it was given.

	form     Form
	decoding bool // The encoding is known, and source yields bytes.
	detected bool
	offset   int64

	discarding bool   // The rest of an over-long line is still to be dropped.
	afterCR    bool   // An LF that comes next belongs to the previous line end.
	empties    int    // Empty RMS records that were read ahead.
	damaged    bool   // A stored length was wrong.
	control    []byte // Of the last VFC record.
}

// NewReader returns a Reader of the records in source.
func NewReader(source io.Reader) *Reader {
	return &Reader{source: source}
}

// Reserve makes the Reader ask before its buffer grows past 4 KiB, to size bytes.
// If that is refused it goes on with the buffer that it has. A record that does
// not fit then gives the refusal as its error, and is tried again by the next call.
func (r *Reader) Reserve(ask func(size int) error) { r.reserve = ask }

// Form returns the form of the source, reading its start if need be.
func (r *Reader) Form() (Form, error) {
	if r.detected {
		return r.form, nil
	}
	if err := r.detect(); err != io.EOF {
		return r.form, err
	}
	return r.form, nil
}

// Next returns the next record, without its line end or length. The bytes are
// valid until the next call.
//
// After the last record the error is [io.EOF]; a later call looks again, so a
// file that grows can be followed. A record longer than [MaxLength] gives
// RMS-W-RTB and is skipped. Any other error is the source's own.
func (r *Reader) Next() ([]byte, error) {
	if !r.detected {
		if err := r.detect(); err != nil {
			return nil, err
		}
	}
	switch {
	case r.form.Format < Variable:
		return r.nextLine()
	case r.form.Stored:
		return r.nextStored()
	}
	return r.nextCounted()
}

// Offset returns where in the source the data of the last record starts, so
// that a record of the same length can be written over it. That cannot be done
// in UTF-16, for which Offset reports false.
func (r *Reader) Offset() (int64, bool) {
	return r.offset, r.form.Encoding == Bytes
}

// Buffered returns how many bytes have been read from the source and not yet
// returned in a record.
func (r *Reader) Buffered() int { return r.end - r.start }

func (r *Reader) unread() []byte { return r.buffer[r.start:r.end] }

func (r *Reader) position() int64 { return r.base + int64(r.start) }

// fill reads from the source once, keeping the unread bytes.
func (r *Reader) fill() error {
	unread := r.unread()
	switch {
	case r.buffer == nil:
		r.buffer = make([]byte, firstBufferSize)
	case len(unread) == len(r.buffer):
		if err := r.grow(); err != nil {
			return err
		}
	case r.filled && len(r.buffer) < fullBufferSize:
		_ = r.grow() // It would only be quicker.
	}
	r.base += int64(r.start)
	r.start, r.end = 0, copy(r.buffer, unread)
	for range 100 {
		n, err := r.source.Read(r.buffer[r.end:])
		r.end += n
		r.filled = r.end == len(r.buffer)
		if n > 0 {
			return nil
		}
		if err != nil {
			return err
		}
	}
	return io.ErrNoProgress
}

func (r *Reader) grow() error {
	size := 2 * len(r.buffer)
	if r.reserve != nil {
		if err := r.reserve(size); err != nil {
			return err
		}
	}
	r.buffer = make([]byte, size)
	return nil
}

// sample reads until the buffer holds enough to tell the form by.
func (r *Reader) sample() error {
	for !r.sampled() {
		err := r.fill()
		if err == io.EOF && r.Buffered() > 0 {
			return nil
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *Reader) sampled() bool {
	sample := r.unread()
	if len(sample) >= fullBufferSize {
		return true
	}
	if r.filled && bytes.IndexByte(sample, 0) >= 0 {
		return false
	}
	if bytes.IndexByte(sample, '\n') >= 0 {
		return true
	}
	_, counted := detectRMS(sample)
	return counted
}

func (r *Reader) detect() error {
	if err := r.sample(); err != nil {
		return err
	}
	if !r.decoding {
		r.decoding = true
		if format, ok := detectRMS(r.unread()); ok {
			r.form.Format, r.detected = format, true
			return nil
		}
		encoding, mark := detectEncoding(r.unread())
		r.form.Encoding, r.form.BOM = encoding, mark > 0
		r.start += mark
		if encoding != Bytes {
			r.decodeUTF16()
			return r.detect()
		}
	}
	r.form.Binary, r.detected = isBinary(r.unread()), true
	r.form.Format = detectLineEnd(r.unread())
	return nil
}

// decodeUTF16 puts a decoder between the buffer and the source.
func (r *Reader) decodeUTF16() {
	order := unicode.LittleEndian
	if r.form.Encoding == UTF16BE {
		order = unicode.BigEndian
	}
	undecoded := io.MultiReader(bytes.NewReader(r.unread()), r.source)
	r.source = unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder().Reader(undecoded)
	r.buffer, r.start, r.end, r.filled = nil, 0, 0, false
}

func (r *Reader) nextLine() ([]byte, error) {
	for scanned := 0; ; {
		if r.afterCR && r.start < r.end {
			r.afterCR = false
			if r.buffer[r.start] == '\n' {
				r.start++
			}
		}
		unread := r.unread()
		if i := r.indexLineEnd(unread[scanned:]); i >= 0 {
			line := unread[:scanned+i]
			r.afterCR = unread[len(line)] == '\r' && !r.form.Stored
			r.offset = r.position()
			r.start += len(line) + 1
			if r.discarding {
				r.discarding, scanned = false, 0
				continue
			}
			if n := len(line); n > 0 && line[n-1] == '\r' && r.dropsCR() {
				line = line[:n-1]
			}
			return checkLength(line)
		}
		scanned = len(unread)
		if r.discarding {
			r.start, scanned = r.end, 0
		} else if scanned > MaxLength+len("\r") {
			r.start, r.discarding = r.end, true
			return checkLength(unread)
		}
		if err := r.fill(); err == io.EOF {
			return r.lastLine()
		} else if err != nil {
			return nil, err
		}
	}
}

// dropsCR reports whether a CR before an LF is part of the line end.
func (r *Reader) dropsCR() bool { return !r.form.Stored || r.form.Format == StreamCRLF }

func (r *Reader) indexLineEnd(data []byte) int {
	if r.form.Format != StreamCR || r.form.Binary {
		return bytes.IndexByte(data, '\n')
	}
	if r.form.Stored {
		return bytes.IndexByte(data, '\r')
	}
	return bytes.IndexAny(data, "\r\n")
}

// lastLine returns what follows the last line end, unless it is only padding.
func (r *Reader) lastLine() ([]byte, error) {
	line := r.unread()
	if !r.form.Stored {
		line = bytes.TrimRight(line, padding)
	}
	if len(line) == 0 {
		r.start = r.end
		return nil, io.EOF
	}
	r.offset = r.position()
	r.start = r.end
	return checkLength(line)
}

func checkLength(record []byte) ([]byte, error) {
	if len(record) > MaxLength {
		return nil, status.RTB.With(len(record))
	}
	return record, nil
}

// need reads until n unread bytes are in the buffer.
func (r *Reader) need(n int) error {
	for r.Buffered() < n {
		if err := r.fill(); err != nil {
			return err
		}
	}
	return nil
}

// nextCounted returns the next record of a raw RMS file.
func (r *Reader) nextCounted() ([]byte, error) {
	if r.empties > 0 {
		r.empties--
		r.control = nil
		return nil, nil
	}
	length, err := r.nextLength()
	if r.empties > 0 && (err == nil || err == io.EOF) {
		return r.nextCounted()
	}
	if err != nil {
		return nil, err
	}
	// A file that was cut short ends in as much of its last record as there is.
	if err := r.need(2 + length + length%2); err != nil && err != io.EOF {
		return nil, err
	}
	record := r.unread()[2:min(2+length, r.Buffered())]
	r.offset = r.position() + 2
	r.start += min(2+length+length%2, r.Buffered())
	if len(record) < length && len(bytes.Trim(record, padding)) == 0 {
		return nil, io.EOF
	}
	if r.form.Format == VFC {
		control := min(vfcControlLength, len(record))
		r.control, record = record[:control], record[control:]
		r.offset += int64(control)
	}
	return record, nil
}

// nextLength moves to the length of the next record that has data, and counts
// the empty ones on the way. NULs that pad a file look like empty records, so
// those at its end are dropped if they fill a block or are many.
func (r *Reader) nextLength() (int, error) {
	const manyEmpties = 4
	for {
		if err := r.need(2); err != nil {
			fillsBlock := r.position()%blockSize == 0
			isPadding := fillsBlock || r.empties >= manyEmpties || r.Buffered() > 0 || r.form.Format == VFC
			if err == io.EOF && isPadding {
				r.empties = 0
			}
			return 0, err
		}
		switch length := int(binary.LittleEndian.Uint16(r.unread())); length {
		case 0:
			r.empties++
			r.start += 2
		case endOfBlock:
			rest := blockSize - int(r.position()%blockSize)
			if err := r.need(rest); err != nil {
				return 0, err
			}
			r.start += rest
		default:
			return length, nil
		}
	}
}
