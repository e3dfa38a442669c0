// Package dump lays bytes out as OpenVMS does: numbers from right to left, so
// that a little-endian value of any size reads as one number, then the same
// bytes as text, then their offset.
package dump

import (
	"fmt"
	"strconv"
	"strings"
)

// Radix is the base in which numbers are shown.
type Radix int

// The radixes.
const (
	Octal       Radix = 8
	Decimal     Radix = 10
	Hexadecimal Radix = 16
)

// Unit is the size in bytes of each number.
type Unit int

// The units.
const (
	Byte     Unit = 1
	Word     Unit = 2
	Longword Unit = 4
)

const offsetDigits = 6

// Layout is the shape of a dump's lines.
type Layout struct {
	Radix Radix
	Unit  Unit
	Width int // The columns that a line may take.
	// PerLine is how many bytes a line shows. Zero is as many as fit in Width.
	PerLine int
}

// BytesPerLine returns PerLine, or else the greatest power of two that fits.
func (l Layout) BytesPerLine() int {
	if l.PerLine > 0 {
		return l.PerLine
	}
	unit, digits := int(l.Unit), l.digits(int(l.Unit))
	columns := func(bytes int) int { return bytes/unit*(1+digits) + 1 + bytes + 1 + offsetDigits }
	perLine := unit
	for columns(2*perLine) <= l.Width {
		perLine *= 2
	}
	return perLine
}

// Lines passes the dump of data to print. The offsets count from start.
func (l Layout) Lines(data []byte, start int64, print func(line string)) {
	unit, digits, perLine := int(l.Unit), l.digits(int(l.Unit)), l.BytesPerLine()
	for at := 0; at < len(data); at += perLine {
		row := data[at:min(at+perLine, len(data))]
		var line []byte
		for i := perLine - unit; i >= 0; i -= unit {
			line = fmt.Appendf(line, " %*s", digits, l.number(row[min(i, len(row)):min(i+unit, len(row))]))
		}
		line = append(line, ' ')
		for i := range perLine {
			if i < len(row) && ' ' <= row[i] && row[i] <= '~' {
				line = append(line, row[i])
			} else {
				line = append(line, '.')
			}
		}
		print(string(line) + " " + l.pad(start+int64(at), offsetDigits))
	}
}

// digits returns the columns that the widest number of size bytes takes.
func (l Layout) digits(size int) int {
	if l.Radix == Decimal {
		return len(strconv.FormatInt(-1<<(8*size-1), 10))
	}
	return len(strconv.FormatInt(1<<(8*size)-1, int(l.Radix)))
}

// number returns the value of up to one unit of bytes. A whole unit is signed in decimal.
func (l Layout) number(data []byte) string {
	if len(data) == 0 {
		return ""
	}
	var value int64
	for i, b := range data {
		value |= int64(b) << (8 * i)
	}
	if unused := 64 - 8*int(l.Unit); l.Radix == Decimal {
		value = value << unused >> unused
	}
	return l.pad(value, l.digits(len(data)))
}

func (l Layout) pad(value int64, digits int) string {
	text, fill := strings.ToUpper(strconv.FormatInt(value, int(l.Radix))), "0"
	if l.Radix == Decimal {
		fill = " "
	}
	return strings.Repeat(fill, max(digits-len(text), 0)) + text
}
