package keyed

import (
	"slices"
	"strings"

	"dclsh/executive/status"
)

// Type says how the bytes of a key are ordered.
type Type uint8

// The types of key. Integers are 2, 4 or 8 bytes long, with the low byte first.
const (
	String   Type = iota
	Unsigned      // FDL's BIN2, BIN4 and BIN8.
	Signed        // FDL's INT2, INT4 and INT8.
	Decimal       // Packed decimal: two digits a byte, and the sign last.
)

// maxDecimalSize holds 31 digits.
const maxDecimalSize = 16

// A Segment is a part of a record, counted from byte 0.
type Segment struct {
	Position int `json:"position"`
	Length   int `json:"length"`
}

// A Key is one order of the records of an indexed file.
type Key struct {
	Name string `json:"name,omitzero"`
	// Segments are joined to make the key's value. Only a string has more than one.
	Segments   []Segment `json:"segments"`
	Type       Type      `json:"type,omitzero"`
	Descending bool      `json:"descending,omitzero"`
	// Duplicates lets records share a value. They are kept in the order in which they got it.
	Duplicates bool `json:"duplicates,omitzero"`
	// Changes lets an update change the value. The primary key cannot have it.
	Changes bool `json:"changes,omitzero"`
	// Null leaves out of the key's order a record whose value is a string of
	// NullValue bytes, or the number zero. The primary key cannot have it.
	Null      bool `json:"null,omitzero"`
	NullValue byte `json:"nullValue,omitzero"`
}

// refusal returns the condition for a key that RMS would not make, or zero.
func (k *Key) refusal(primary bool, recordSize int) status.Status {
	if len(k.Segments) == 0 || len(k.Segments) > MaxSegments {
		return status.SIZ
	}
	for _, s := range k.Segments {
		if s.Length <= 0 || s.Length > MaxKeySize {
			return status.SIZ
		}
		if s.Position < 0 || s.Position > recordSize-s.Length {
			return status.POS
		}
	}
	switch {
	case k.Type > Decimal:
		return status.DTP
	case k.Type != String && len(k.Segments) > 1:
		return status.SEG
	case !k.Type.allows(k.Size()):
		return status.SIZ
	case primary && (k.Changes || k.Null):
		return status.FLG
	}
	return 0
}

func (t Type) allows(size int) bool {
	switch t {
	case String:
		return size <= MaxKeySize
	case Decimal:
		return size <= maxDecimalSize
	}
	return size == 2 || size == 4 || size == 8
}

// Size returns the length of the key's value.
func (k *Key) Size() (size int) {
	for _, s := range k.Segments {
		size += s.Length
	}
	return size
}

// End returns the length of the shortest record that holds the key.
func (k *Key) End() (end int) {
	for _, s := range k.Segments {
		end = max(end, s.Position+s.Length)
	}
	return end
}

// Value returns the key's value in a record. It reports false if the record has
// no place in the key's order, because it is too short or the value is null.
func (k *Key) Value(record string) (value string, ok bool) {
	if len(record) < k.End() {
		return "", false
	}
	for _, s := range k.Segments {
		value += record[s.Position:][:s.Length]
	}
	return value, !k.Null || !k.isNull(value)
}

func (k *Key) isNull(value string) bool {
	switch k.Type {
	case String:
		return strings.Count(value, string([]byte{k.NullValue})) == len(value)
	case Decimal:
		return isZeroDecimal(value)
	}
	return strings.Trim(value, "\x00") == ""
}

func isZeroDecimal(value string) bool {
	last := len(value) - 1
	return strings.Trim(value[:last], "\x00") == "" && value[last]>>4 == 0
}

// Sortable returns as many bytes as a value has, which compare as the key orders
// values. The value of a string key may be cut short, but not to nothing.
func (k *Key) Sortable(value string) string {
	if k.Type == String && !k.Descending {
		return value
	}
	sortable := []byte(value)
	switch k.Type {
	case Unsigned:
		slices.Reverse(sortable)
	case Signed:
		slices.Reverse(sortable)
		sortable[0] ^= 0x80
	case Decimal:
		moveSignFirst(sortable, value)
	}
	if k.Descending {
		invert(sortable)
	}
	return string(sortable)
}

// moveSignFirst fills sortable with a packed decimal number whose sign comes
// first. The several codes for each sign become one, as do the two zeros.
func moveSignFirst(sortable []byte, value string) {
	const positive = 0x8
	carried := byte(positive)
	for i := range sortable {
		sortable[i], carried = carried<<4|value[i]>>4, value[i]&0xF
	}
	if negative := carried == 0xB || carried == 0xD; negative && !isZeroDecimal(value) {
		invert(sortable)
	}
}

func invert(data []byte) {
	for i := range data {
		data[i] = ^data[i]
	}
}
