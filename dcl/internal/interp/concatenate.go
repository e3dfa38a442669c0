package interp

import (
	"unsafe"
	"weak"

	"dclsh/dcl/internal/syntax"
	"dclsh/lexicals"
)

// A procedure builds a long string a piece at a time, and copying it for each
// piece would take the square of its length. So a long sum is made with spare room
// after it, and a piece that is added to that very string goes into the room. The
// bytes of a string that exists never change.

// longString is the length from which a sum gets spare room.
const longString = 512

// A growingString is the latest value that was made in one buffer.
type growingString struct {
	// The buffer lives only as long as a string in it, since only strings are charged.
	start            weak.Pointer[byte]
	length, capacity int
}

// growingStrings holds a few, for a loop that builds several strings at once.
type growingStrings struct {
	all    [4]growingString
	oldest int
}

func (in *Interp) concatenate(a, b string) (lexicals.Value, error) {
	length := len(a) + len(b)
	switch {
	case length > lexicals.MaxString:
		return lexicals.Value{}, syntax.Overflow()
	case len(a) < longString || in.cli.Uncached:
		return lexicals.Str(a + b), nil
	case in.growing == nil:
		in.growing = &growingStrings{}
	}
	g, found := in.growing.find(a)
	var buffer []byte
	switch {
	case found && length <= g.capacity:
		buffer = unsafe.Slice(unsafe.StringData(a), g.capacity)[:len(a)]
	default:
		buffer = append(make([]byte, 0, length+length/4), a...)
		g.start, g.capacity = weak.Make(unsafe.SliceData(buffer)), cap(buffer)
	}
	buffer = append(buffer, b...)
	g.length = length
	return lexicals.Str(unsafe.String(unsafe.SliceData(buffer), length)), nil
}

// find returns the record of a string, or else one to use for it.
func (s *growingStrings) find(text string) (g *growingString, found bool) {
	for i := range s.all {
		if g := &s.all[i]; g.length == len(text) && g.start.Value() == unsafe.StringData(text) {
			return g, true
		}
	}
	s.oldest = (s.oldest + 1) % len(s.all)
	return &s.all[s.oldest], false
}
