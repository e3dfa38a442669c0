package records

import (
	"bytes"
	"encoding/binary"
)

// Detection rests on one fact: plain text has no NUL before its end, while
// UTF-16 has one in nearly every character and an RMS file has one in nearly
// every record length. A sample without such a NUL is therefore never taken
// for either.

const (
	ctrlZ   = 0x1A
	padding = "\x00\x1A"

	utf8Mark    = "\xEF\xBB\xBF"
	utf16LEMark = "\xFF\xFE"
	utf16BEMark = "\xFE\xFF"

	blockSize        = 512
	endOfBlock       = 0xFFFF // In place of a length: the next record starts a block.
	maxRMSLength     = 32767
	lengthBytes      = 2
	vfcControlLength = 2
)

// detectEncoding returns the encoding of a file that starts with sample, and
// the length of its byte-order mark.
func detectEncoding(sample []byte) (Encoding, int) {
	if bytes.HasPrefix(sample, []byte(utf8Mark)) {
		return Bytes, len(utf8Mark)
	}
	// Latin-1 text can start with the two bytes of a mark, but its line ends have no NUL.
	if hasInnerNUL(sample) || !bytes.ContainsAny(sample, "\r\n") || bytes.HasSuffix(sample, []byte("\n\x00")) {
		switch {
		case bytes.HasPrefix(sample, []byte(utf16LEMark)):
			return UTF16LE, len(utf16LEMark)
		case bytes.HasPrefix(sample, []byte(utf16BEMark)):
			return UTF16BE, len(utf16BEMark)
		}
	}
	switch {
	case !hasInnerNUL(sample):
		return Bytes, 0
	case isUTF16(sample, binary.LittleEndian):
		return UTF16LE, 0
	case isUTF16(sample, binary.BigEndian):
		return UTF16BE, 0
	}
	return Bytes, 0
}

func hasInnerNUL(sample []byte) bool {
	return bytes.IndexByte(bytes.TrimRight(sample, padding), 0) >= 0
}

// isUTF16 reports whether sample reads as text in 16-bit units, most of them Latin.
func isUTF16(sample []byte, order binary.ByteOrder) bool {
	units := min(len(bytes.TrimRight(sample, padding))+1, len(sample)) / 2
	latin := 0
	for i := range units {
		unit := order.Uint16(sample[2*i:])
		switch {
		case unit > 0xFF:
		case isTextByte(byte(unit)):
			latin++
		default:
			return false
		}
	}
	return units >= 2 && 2*latin > units
}

// isTextByte reports whether b is printable or is a control character that
// procedures write to terminals.
func isTextByte(b byte) bool {
	return b >= ' ' || (b >= '\a' && b <= 0x0F) || b == ctrlZ || b == 0x1B
}

func countNonText(data []byte) (n int) {
	for _, b := range data {
		if !isTextByte(b) {
			n++
		}
	}
	return n
}

// rmsEvidence is what a walk along a sample's record lengths found.
type rmsEvidence struct {
	records   int // Complete records that are not empty.
	short     int // Those whose length has a high byte that text does not contain.
	vfc       int // Those that start with printer control bytes.
	data      int // Bytes in them.
	nonText   int
	truncated bool // The sample ends inside a record.
}

func (e *rmsEvidence) add(record []byte) {
	e.records++
	if len(record)>>8 < '\a' {
		e.short++
	}
	if len(record) >= vfcControlLength && isPrinterControl(record[0]) && isPrinterControl(record[1]) {
		e.vfc++
		record = record[vfcControlLength:]
	}
	e.data += len(record)
	e.nonText += countNonText(record)
}

// isPrinterControl reports whether b is a small count of new lines or a
// control character, as a VFC record's control bytes encode them.
func isPrinterControl(b byte) bool {
	return b < '\a' || b&0xE0 == 0x80
}

// detectRMS reports whether sample is the start of a raw RMS file of text, and
// in which format.
func detectRMS(sample []byte) (Format, bool) {
	if !hasInnerNUL(sample) {
		return 0, false
	}
	var e rmsEvidence
	for at := 0; at+2 <= len(sample) && !e.truncated; {
		length := int(binary.LittleEndian.Uint16(sample[at:]))
		switch {
		case length == endOfBlock:
			at += blockSize - at%blockSize
			continue
		case length > maxRMSLength:
			return 0, false
		case at+2+length > len(sample):
			e.truncated = len(bytes.Trim(sample[at:], padding)) > 0
		case length > 0:
			e.add(sample[at+2 : at+2+length])
		}
		at += 2 + length + length%2
	}
	// A few lengths can fit by chance, unless they end just where the sample does.
	const convincing = 4
	if e.short == 0 || 2*e.short < e.records || 8*e.nonText > e.data || (e.truncated && e.records < convincing) {
		return 0, false
	}
	if 2*e.vfc > e.records {
		return VFC, true
	}
	return Variable, true
}

// detectLineEnd returns the format of a stream file. A CR ends lines only
// where nothing else does, since Unix text uses it to overprint.
func detectLineEnd(sample []byte) Format {
	switch lf := bytes.IndexByte(sample, '\n'); {
	case lf > 0 && sample[lf-1] == '\r':
		return StreamCRLF
	case lf < 0 && bytes.IndexByte(sample, '\r') >= 0:
		return StreamCR
	}
	return StreamLF
}

// isBinary reports whether sample is something other than text.
func isBinary(sample []byte) bool {
	for _, magic := range [...]string{"\x7FELF", "\x1F\x8B", "PK\x03\x04", "\x89PNG", "\xFF\xD8\xFF", "%PDF-"} {
		if bytes.HasPrefix(sample, []byte(magic)) {
			return true
		}
	}
	text := bytes.TrimRight(sample, "\x00")
	if len(text) == 0 {
		return len(sample) > 0
	}
	// Random bytes are one in twelve outside text. What starts like a
	// procedure may have more, in its strings.
	tolerated := len(text) / 32
	if startsLikeProcedure(text) {
		tolerated = len(text) / 4
	}
	return countNonText(text) > max(tolerated, 1)
}

func startsLikeProcedure(text []byte) bool {
	start := bytes.TrimLeft(text, " \t\r\n\f")
	if len(start) < 2 || (start[0] != '$' && start[0] != '!') {
		return false
	}
	return start[1] < 0x7F && isTextByte(start[1])
}
