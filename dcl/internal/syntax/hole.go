package syntax

import "strings"

// A hole is two bytes that stand where a substitution will paste its text, so
// that a line can be parsed once for all the values that keep its shape. The
// first byte tells whether it stands in quotes, and the second is a capital
// letter that numbers it. The lexers take a bare hole as part of a name.
const (
	BareHole   = '\x01'
	QuotedHole = '\x02'
	// MaxHoles is the most holes that one line can have.
	MaxHoles = 26
)

// Hole returns the hole for substitution n, counting from 0.
func Hole(n int, quoted bool) string {
	if quoted {
		return string([]byte{QuotedHole, byte('A' + n)})
	}
	return string([]byte{BareHole, byte('A' + n)})
}

// HasHole reports whether text holds a byte that starts a hole.
func HasHole(text string) bool {
	return strings.IndexByte(text, BareHole) >= 0 || strings.IndexByte(text, QuotedHole) >= 0
}

// HasBareHole reports whether a substitution may change the shape of text.
func HasBareHole(text string) bool { return strings.IndexByte(text, BareHole) >= 0 }

// Template is text that has been cut at its holes.
type Template []TemplatePart

// TemplatePart is fixed text, and the number of the hole after it or else -1.
type TemplatePart struct {
	Text string
	Hole int
}

// CutAtHoles returns text as a template.
func CutAtHoles(text string) Template {
	var template Template
	for {
		at := leading(text, func(c byte) bool { return c != BareHole && c != QuotedHole })
		if at == len(text) {
			return append(template, TemplatePart{text, -1})
		}
		template = append(template, TemplatePart{text[:at], int(text[at+1] - 'A')})
		text = text[at+2:]
	}
}

func isWordChar(c byte) bool { return IsNameChar(c) || c == BareHole }

// IsWord reports whether text is nothing but name characters and bare holes.
func IsWord(text string) bool { return leading(text, isWordChar) == len(text) }
