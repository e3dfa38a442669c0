package lexicals

import "strconv"

// Value is the value of a symbol or an expression: a 32-bit integer or a
// string of bytes. The zero Value is no value at all: an undefined symbol, or
// an argument that was left out. It reads as "" and as 0.
type Value struct {
	text   string
	number int32
	kind   valueKind
}

type valueKind uint8

const (
	noValue valueKind = iota
	integerValue
	stringValue
)

// MaxString is the length of the longest string, in bytes.
const MaxString = 1 << 20

// Int returns n as a Value.
func Int(n int32) Value { return Value{number: n, kind: integerValue} }

// Str returns s as a Value.
func Str(s string) Value { return Value{text: s, kind: stringValue} }

// Bool returns the string TRUE or FALSE, as lexical functions do.
func Bool(b bool) Value {
	if b {
		return Str("TRUE")
	}
	return Str("FALSE")
}

// Present reports whether v is a value at all.
func (v Value) Present() bool { return v.kind != noValue }

// IsInt reports whether v is an integer.
func (v Value) IsInt() bool { return v.kind == integerValue }

// AsInt returns v if it is an integer. Unlike [Value.Int] it converts no string.
func (v Value) AsInt() (n int32, ok bool) { return v.number, v.kind == integerValue }

// String returns v as text; an integer is given in decimal.
func (v Value) String() string {
	if v.kind == integerValue {
		return strconv.Itoa(int(v.number))
	}
	return v.text
}

// Append appends v as text to buffer.
func (v Value) Append(buffer []byte) []byte {
	if v.kind == integerValue {
		return strconv.AppendInt(buffer, int64(v.number), 10)
	}
	return append(buffer, v.text...)
}

// Size is the number of bytes in a string, and 0 for an integer.
func (v Value) Size() int { return len(v.text) }

// Int returns v as an integer. A string that is not a number is 1 if it starts
// with T or Y, and otherwise 0.
func (v Value) Int() int32 {
	if v.kind == integerValue {
		return v.number
	}
	return stringToInt(v.text)
}

func stringToInt(s string) int32 {
	if n, ok := ParseInt(s); ok {
		return n
	}
	if s != "" && (s[0]|0x20 == 't' || s[0]|0x20 == 'y') {
		return 1
	}
	return 0
}

// ParseInt reads a whole string as DCL reads a number: blanks around it, a
// sign, and %X, %O or %D are allowed, and too many digits wrap around.
func ParseInt(s string) (n int32, ok bool) {
	s = trimBlanks(s)
	negative := s != "" && s[0] == '-'
	if negative || (s != "" && s[0] == '+') {
		s = s[1:]
	}
	radix := int32(10)
	if len(s) > 2 && s[0] == '%' {
		switch s[1] | 0x20 {
		case 'x':
			radix = 16
		case 'o':
			radix = 8
		case 'd':
		default:
			return 0, false
		}
		s = s[2:]
	}
	for i := range len(s) {
		digit := digitValue(s[i])
		if digit >= radix {
			return 0, false
		}
		n = n*radix + digit
	}
	if negative {
		n = -n
	}
	return n, s != ""
}

func digitValue(c byte) int32 {
	switch {
	case '0' <= c && c <= '9':
		return int32(c - '0')
	case 'a' <= c|0x20 && c|0x20 <= 'f':
		return int32(c|0x20-'a') + 10
	}
	return 16
}
