package lexicals

import (
	"encoding/binary"
	"strings"
	"time"

	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

// On OpenVMS, F$FAO("!AD",8,s) copies the descriptor of s and not its text.
// Procedures take the address out of that, to hand a binary time to !%D. Here an
// address is a place among copies of the latest such strings.

const (
	quadwordSize = 8
	// firstAddress lies where DCL's symbols do, far from any small number.
	firstAddress = 0x7FF00000
)

// quadwords is a ring of the strings that have been given an address.
type quadwords struct {
	values [256][quadwordSize]byte
	made   int
}

// isQuadword tells a binary value from eight characters of text. Every time that
// can be shown has a top byte below that of a tab, or of 0xFF if it is a delta.
func isQuadword(text string) bool {
	return len(text) == quadwordSize && (text[quadwordSize-1] < '\t' || text[quadwordSize-1] == 0xFF)
}

// describe returns a descriptor for a quadword: its length, type and class, then its address.
func (s *State) describe(text string) string {
	if s.quadwords == nil {
		s.quadwords = new(quadwords)
	}
	ring := s.quadwords
	at := ring.made % len(ring.values)
	ring.made++
	copy(ring.values[at][:], text)
	const textType, fixedClass = 14, 1
	header := []byte{quadwordSize, 0, textType, fixedClass}
	return string(binary.LittleEndian.AppendUint32(header, uint32(firstAddress+at*quadwordSize)))
}

// dereference returns the string at an address that describe gave, and any other value as it is.
func (f *formatter) dereference(value Value) Value {
	if !value.IsInt() || value.Int() < firstAddress {
		return value
	}
	ring, offset := f.env.State().quadwords, int(value.Int())-firstAddress
	at := offset / quadwordSize
	if ring == nil || offset%quadwordSize != 0 || at >= min(ring.made, len(ring.values)) {
		return value
	}
	return Str(string(ring.values[at][:]))
}

// deltaText shows a negative system time, which is a delta in units of 100 nanoseconds.
func deltaText(ticks int64, withDays bool) (string, error) {
	const tick = 100 * time.Nanosecond
	if ticks < -int64(vmstime.MaxDelta/tick) {
		return "", status.IVTIME
	}
	text := vmstime.FormatDelta(time.Duration(-ticks) * tick)
	if withDays {
		return text, nil
	}
	return text[strings.LastIndexByte(text, ' ')+1:], nil
}
