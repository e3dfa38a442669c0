package match

import (
	"bytes"
	"strings"
)

// A literal is a string that is looked for without regard to case. Folding each
// record would cost more than the search, so the library's vector routine skips to
// the string's rarest byte, and only the bytes around that are folded.
type literal struct {
	text []byte // In capitals.
	rare int    // The offset of its rarest byte.
}

// commonBytes lists the bytes of text and logs, the commonest first.
const commonBytes = " E0TA1O2INSR-:./,LCDU3456789HMP"

func newLiteral(text []byte) literal {
	rarity := func(c byte) int {
		rank := strings.IndexByte(commonBytes, c)
		if rank < 0 {
			rank = len(commonBytes)
		}
		if isCapital(c) {
			return rank // It takes two searches.
		}
		return 2 * rank
	}
	l := literal{text: text}
	for i, c := range text {
		if rarity(c) > rarity(text[l.rare]) {
			l.rare = i
		}
	}
	return l
}

func isCapital(c byte) bool { return 'A' <= c && c <= 'Z' }

// maxTries bounds the places that are tried, as a long record may be full of the rarest byte.
const maxTries = 16

// in reports whether a record holds the string, unless it cannot tell cheaply.
func (l *literal) in(record []byte) (found, known bool) {
	if len(l.text) == 0 || len(record) < len(l.text) {
		return len(l.text) == 0, true
	}
	c := l.text[l.rare]
	found, known = l.around(c, record)
	if known && !found && isCapital(c) {
		return l.around(c+'a'-'A', record)
	}
	return found, known
}

// around tries each place where the rarest byte is c.
func (l *literal) around(c byte, record []byte) (found, known bool) {
	places := record[l.rare : len(record)-len(l.text)+l.rare+1]
	for start, tries := 0, 0; tries < maxTries; start, tries = start+1, tries+1 {
		skipped := bytes.IndexByte(places[start:], c)
		if skipped < 0 {
			return false, true
		}
		start += skipped
		if l.starts(record[start:]) {
			return true, true
		}
	}
	return false, false
}

func (l *literal) starts(text []byte) bool {
	for i, c := range l.text {
		if text[i] != c && (!isCapital(c) || text[i] != c+'a'-'A') {
			return false
		}
	}
	return true
}
