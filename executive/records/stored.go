package records

import (
	"encoding/binary"
	"io"
	"strings"

	"dclsh/executive/status"
)

// NewStoredReader returns a Reader of a source whose form is known, because it was
// stored with the file. Nothing is recognised from the bytes, and none is dropped
// as padding.
func NewStoredReader(source io.Reader, form Form) *Reader {
	form.Stored = true
	return &Reader{source: source, form: form, detected: true}
}

// Control returns the control bytes of the last VFC record, which are valid as long as it is.
func (r *Reader) Control() []byte { return r.control }

// nextStored is Next for a stored form that has no line ends.
func (r *Reader) nextStored() ([]byte, error) {
	switch r.form.Format {
	case Fixed:
		return r.nextPiece(r.form.Size, r.form.Size%2)
	case Undefined:
		return r.nextPiece(blockSize, 0)
	}
	return r.nextExactlyCounted()
}

// nextPiece returns so many bytes, or as many as are left, and skips the pad after them.
func (r *Reader) nextPiece(size, pad int) ([]byte, error) {
	err := r.need(size + pad)
	endsHere := err == io.EOF && r.Buffered() > 0
	if err != nil && !endsHere {
		return nil, err
	}
	record := r.unread()[:min(size, r.Buffered())]
	r.offset = r.position()
	r.start += min(size+pad, r.Buffered())
	return record, nil
}

func (r *Reader) nextExactlyCounted() ([]byte, error) {
	length, err := r.nextExactLength()
	if err != nil {
		return nil, err
	}
	if err := r.need(lengthBytes + length + length%2); err != nil && err != io.EOF {
		return nil, err
	}
	if length > maxRMSLength || r.Buffered() < lengthBytes+length {
		return nil, r.illegalRecord()
	}
	record := r.unread()[lengthBytes : lengthBytes+length]
	control := min(r.form.ControlBytes(), length)
	r.offset = r.position() + int64(lengthBytes+control)
	r.start += min(lengthBytes+length+length%2, r.Buffered())
	r.control = record[:control]
	return record[control:], nil
}

// nextExactLength moves to the length of the next record, and returns it.
func (r *Reader) nextExactLength() (int, error) {
	for !r.damaged {
		if err := r.need(lengthBytes); err == io.EOF && r.Buffered() > 0 {
			return 0, r.illegalRecord()
		} else if err != nil {
			return 0, err
		}
		length := int(binary.LittleEndian.Uint16(r.unread()))
		if length != endOfBlock {
			return length, nil
		}
		rest := blockSize - int(r.position()%blockSize)
		if err := r.need(rest); err != nil && err != io.EOF {
			return 0, err
		}
		r.start += min(rest, r.Buffered())
	}
	return 0, io.EOF
}

// illegalRecord reports a length that cannot be right, by its block. No later record
// can be found, so the file ends there.
func (r *Reader) illegalRecord() error {
	r.damaged = true
	return status.IRC.With(r.position()/blockSize + 1)
}

// FitsLine reports whether a record would read back the same from a line of text.
func FitsLine(record string) bool { return !strings.ContainsAny(record, "\n\r\x00") }

// IsLines reports whether a file is lines of text, and so cannot be meant to be read
// as records that follow their lengths.
func IsLines(file io.ReaderAt, size int64) bool {
	form, err := NewReader(io.NewSectionReader(file, 0, size)).Form()
	if err != nil || form.Binary || form.Format >= Variable {
		return false
	}
	// Long records have lengths that pass for text. Those lead just to the end, as text seldom does.
	var length [lengthBytes]byte
	at := int64(0)
	for at < size {
		if _, err := file.ReadAt(length[:], at); err != nil {
			return true
		}
		n := int64(binary.LittleEndian.Uint16(length[:]))
		at += lengthBytes + n + n%2
	}
	return at != size
}
