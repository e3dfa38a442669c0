package records

import (
	"encoding/binary"
	"unicode/utf16"

	"dclsh/executive/status"
)

// newLineControl is the pair of control bytes with which DCL starts a VFC record.
const newLineControl = "\x01\x8D"

// AppendRecord appends record to buffer as a file of this form holds it, so
// that what is added to such a file reads back. A record of a length that the
// form does not allow gives RMS-F-RSZ.
func (f Form) AppendRecord(buffer []byte, record string) ([]byte, error) {
	tooLong := f.Size > 0 && len(record) > f.Size
	if tooLong || (f.Format == Fixed && len(record) != f.Size) {
		return buffer, status.RSZ
	}
	switch f.Format {
	case Undefined:
		return append(buffer, record...), nil
	case Fixed:
		return append(append(buffer, record...), "\x00"[:len(record)%2]...), nil
	case VFC:
		control := newLineControl
		if f.ControlBytes() != len(control) {
			control = string(make([]byte, f.ControlBytes()))
		}
		return appendCounted(buffer, control+record)
	case Variable:
		return appendCounted(buffer, record)
	}
	end := [...]string{StreamLF: "\n", StreamCRLF: "\r\n", StreamCR: "\r"}[f.Format]
	if f.Encoding == Bytes {
		return append(append(buffer, record...), end...), nil
	}
	var order binary.AppendByteOrder = binary.LittleEndian
	if f.Encoding == UTF16BE {
		order = binary.BigEndian
	}
	for _, unit := range utf16.Encode([]rune(record + end)) {
		buffer = order.AppendUint16(buffer, unit)
	}
	return buffer, nil
}

// Gap returns how many NULs must follow a file of this form and size before another
// record can. It is zero for a stream form.
func (f Form) Gap(size int64) int {
	unit := int64(1)
	switch f.Format {
	case Variable, VFC:
		unit = 2
	case Fixed:
		unit = int64(max(f.Size+f.Size%2, 1))
	}
	return int((unit - size%unit) % unit)
}

func appendCounted(buffer []byte, data string) ([]byte, error) {
	if len(data) > maxRMSLength {
		return buffer, status.RSZ
	}
	buffer = append(binary.LittleEndian.AppendUint16(buffer, uint16(len(data))), data...)
	return append(buffer, "\x00"[:len(data)%2]...), nil
}
