// Package sorting orders records by keys, for SORT and MERGE. What does not
// fit in memory is sorted in runs, which go to a work file and are then merged.
package sorting

import (
	"cmp"
	"strings"
)

// Type says how the bytes of a key are read.
type Type uint8

// The types of key.
const (
	Character Type = iota
	Signed         // A little-endian binary integer.
	Unsigned       // The same, with no sign.
	Decimal        // Digits, with a sign before or after them, or overpunched on one.
)

// Key is a field of a record. What lies past the end of a record counts as NULs.
type Key struct {
	Offset     int
	Size       int
	Type       Type
	Descending bool
}

// Order is a list of keys, most significant first. With none, whole records are compared.
type Order struct {
	Keys []Key
	// Collation gives the rank of each byte in character keys. Nil is the order of their values.
	Collation *[256]byte
}

// Compare returns a negative number if a comes before b, and zero if their keys are equal.
func (o Order) Compare(a, b string) int {
	if len(o.Keys) == 0 {
		return o.compareText(a, b)
	}
	for _, key := range o.Keys {
		var order int
		switch x, y := key.field(a), key.field(b); key.Type {
		case Character:
			order = o.compareText(x, y)
		case Decimal:
			order = compareDecimal(x, y)
		default:
			order = key.compareBinary(x, y)
		}
		if key.Descending {
			order = -order
		}
		if order != 0 {
			return order
		}
	}
	return 0
}

func (k Key) field(record string) string {
	return record[min(k.Offset, len(record)):min(k.Offset+k.Size, len(record))]
}

func (o Order) compareText(a, b string) int {
	if o.Collation == nil {
		return strings.Compare(a, b)
	}
	for i := range min(len(a), len(b)) {
		if order := cmp.Compare(o.Collation[a[i]], o.Collation[b[i]]); order != 0 {
			return order
		}
	}
	return cmp.Compare(len(a), len(b))
}

func (k Key) compareBinary(a, b string) int {
	digit := func(field string, i int) (value byte) {
		if i < len(field) {
			value = field[i]
		}
		if k.Type == Signed && i == k.Size-1 {
			value ^= 0x80
		}
		return value
	}
	for i := k.Size - 1; i >= 0; i-- {
		if order := cmp.Compare(digit(a, i), digit(b, i)); order != 0 {
			return order
		}
	}
	return 0
}

func compareDecimal(a, b string) int {
	var bufferA, bufferB [32]byte
	x, signX := decimal(bufferA[:0], a)
	y, signY := decimal(bufferB[:0], b)
	return cmp.Or(cmp.Compare(signX, signY),
		signX*cmp.Or(cmp.Compare(len(x), len(y)), strings.Compare(string(x), string(y))))
}

// decimal appends the significant digits of a field to digits, and returns its
// sign. A blank, or any other stray byte, counts as a zero.
func decimal(digits []byte, field string) ([]byte, int) {
	const overpunched = "{ABCDEFGHI}JKLMNOPQR"
	sign := 1
	for _, c := range []byte(field) {
		switch punch := strings.IndexByte(overpunched, c); {
		case c == '+':
			continue
		case c == '-':
			sign = -1
			continue
		case punch >= 0:
			c, sign = '0'+byte(punch%10), 1-2*(punch/10)
		case c < '0' || c > '9':
			c = '0'
		}
		if c != '0' || len(digits) > 0 {
			digits = append(digits, c)
		}
	}
	if len(digits) == 0 {
		sign = 0
	}
	return digits, sign
}
