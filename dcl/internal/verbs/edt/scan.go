package edt

import (
	"strconv"
	"strings"

	"dclsh/dcl/internal/syntax"
)

// A complaint is EDT's answer to a command that it cannot carry out. The next command still runs.
type complaint struct {
	text string
	// column is one more than the place in the command to point at, or 0.
	column int
}

func (c *complaint) Error() string { return c.text }

// A scanner reads a command line. After its first complaint it is at the end.
type scanner struct {
	line string
	at   int
	err  error
}

func (s *scanner) fail(text string) {
	if s.err == nil {
		s.err = &complaint{text, s.at + 1}
	}
	s.at = len(s.line)
}

// peek skips blanks and returns the next byte, or 0 at the end of the line.
func (s *scanner) peek() byte {
	for ; s.at < len(s.line); s.at++ {
		if b := s.line[s.at]; b != ' ' && b != '\t' {
			return b
		}
	}
	return 0
}

func (s *scanner) take(b byte) bool {
	if s.peek() != b {
		return false
	}
	s.at++
	return true
}

// atEnd reports whether the command is over. A comment or another command may follow.
func (s *scanner) atEnd() bool { return strings.IndexByte("\x00!;", s.peek()) >= 0 }

// finish returns the first complaint about a command that should be over.
func (s *scanner) finish() error {
	if !s.atEnd() {
		s.fail("Unexpected characters after end of command")
	}
	return s.err
}

func isLetter(b byte) bool { return ('A' <= b && b <= 'Z') || ('a' <= b && b <= 'z') }
func isDigit(b byte) bool  { return '0' <= b && b <= '9' }

// run returns the bytes from here on that pass a test.
func (s *scanner) run(test func(byte) bool) string {
	start := s.at
	for s.at < len(s.line) && test(s.line[s.at]) {
		s.at++
	}
	return s.line[start:s.at]
}

// abbreviates reports whether a word in capitals is a keyword, in which
// the part that may be left out is in small letters.
func abbreviates(word, keyword string) bool {
	least := len(strings.TrimRight(keyword, "abcdefghijklmnopqrstuvwxyz"))
	return len(word) >= least && strings.HasPrefix(syntax.Upcase(keyword), word)
}

// keyword takes the next word if it is one of the keywords, and returns that in capitals. It may have a percent sign.
func (s *scanner) keyword(keywords ...string) string {
	s.peek()
	start := s.at
	s.take('%')
	word := syntax.Upcase(s.run(isLetter))
	for _, keyword := range keywords {
		if abbreviates(word, keyword) {
			return syntax.Upcase(keyword)
		}
	}
	s.at = start
	return ""
}

// name returns the name of a buffer.
func (s *scanner) name() string {
	s.peek()
	name := s.run(func(b byte) bool { return isLetter(b) || isDigit(b) || b == '_' || b == '$' })
	if name == "" {
		s.fail("Invalid buffer name")
	}
	return syntax.Upcase(name)
}

// file returns a file specification, which may be empty.
func (s *scanner) file() string {
	if s.peek() == '"' {
		return `"` + s.quoted() + `"`
	}
	if s.atEnd() {
		return ""
	}
	return s.run(func(b byte) bool { return strings.IndexByte(" \t/=!", b) < 0 })
}

// count returns a whole number, or absent if none is next.
func (s *scanner) count(absent int) int {
	if !isDigit(s.peek()) {
		return absent
	}
	n, err := strconv.ParseInt(s.run(isDigit), 10, 32)
	if err != nil {
		s.fail("Numeric value illegal")
		return absent
	}
	return int(n)
}

// number returns a line number, such as 12 or 0.5.
func (s *scanner) number() number {
	n := number(s.count(0)) * one
	if !strings.HasPrefix(s.line[s.at:], ".") {
		return n
	}
	s.at++
	step := one
	for _, digit := range s.run(isDigit) {
		step /= 10
		n += number(digit-'0') * step
	}
	return n
}

func (s *scanner) atQuote() bool { return s.peek() == '"' || s.peek() == '\'' }

func (s *scanner) quoted() string {
	if !s.atQuote() {
		s.fail("Quoted string required")
		return ""
	}
	s.at++
	return s.until(s.line[s.at-1])
}

// until returns the text before a delimiter or the end of the line, and steps over it.
func (s *scanner) until(delimiter byte) string {
	text := s.run(func(b byte) bool { return b != delimiter })
	s.at = min(s.at+1, len(s.line))
	return text
}

// qualifiers reads any of the given ones, with the numbers that follow each after colons.
func (s *scanner) qualifiers(allowed ...string) map[string][]number {
	given := map[string][]number{}
	for s.take('/') {
		name := s.keyword(allowed...)
		if name == "" {
			s.fail("Unrecognized command option")
		}
		given[name] = []number{}
		for s.take(':') {
			given[name] = append(given[name], s.number())
		}
	}
	return given
}
