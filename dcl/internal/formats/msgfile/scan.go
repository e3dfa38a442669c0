package msgfile

import (
	"errors"
	"strconv"
	"strings"
)

const (
	blanks = " \t\f\r"
	// maxName is more than OpenVMS allows. It keeps a prefix from multiplying the size of a source.
	maxName = 63
	// maxNesting bounds the parentheses and signs of an expression.
	maxNesting = 32
)

// A scanner reads one statement. After its first error it is at the end.
type scanner struct {
	rest    string
	symbols map[string]int
	nesting int
	err     error
}

func (s *scanner) fail(why string) {
	if s.err == nil {
		s.err = errors.New(why)
	}
	s.rest = ""
}

func (s *scanner) atEnd() bool {
	s.rest = strings.TrimLeft(s.rest, blanks)
	return s.rest == ""
}

func (s *scanner) take(b byte) bool {
	if s.atEnd() || s.rest[0] != b {
		return false
	}
	s.rest = s.rest[1:]
	return true
}

func (s *scanner) expect(b byte) {
	if !s.take(b) {
		s.fail(string(b) + " is missing")
	}
}

// name returns the next word in capitals.
func (s *scanner) name() string {
	s.atEnd()
	rest := strings.TrimLeft(s.rest, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789$_")
	name := s.rest[:len(s.rest)-len(rest)]
	s.rest = rest
	switch {
	case name == "":
		s.fail("a name or a number is missing")
	case len(name) > maxName:
		s.fail("a name is too long")
		return ""
	}
	return strings.ToUpper(name)
}

// keyword returns the one of the choices that the next word abbreviates, or "".
func (s *scanner) keyword(what string, choices ...string) (chosen string) {
	word, count := s.name(), 0
	for _, choice := range choices {
		if strings.HasPrefix(choice, word) {
			chosen = choice
			count++
		}
	}
	if count != 1 {
		s.fail("unknown or ambiguous " + what + " " + word)
		return ""
	}
	return chosen
}

// closerOf returns the byte that ends a text which starts with opener, or 0.
func closerOf(opener byte) byte {
	switch opener {
	case '<':
		return '>'
	case '"':
		return '"'
	}
	return 0
}

func (s *scanner) text() string {
	if s.atEnd() || closerOf(s.rest[0]) == 0 {
		s.fail("the text of the message is missing")
		return ""
	}
	text, rest, closed := strings.Cut(s.rest[1:], string(closerOf(s.rest[0])))
	s.rest = rest
	if !closed {
		s.fail("the text of the message has no end")
	}
	return text
}

// expression reads a sum of products, which wraps at 32 bits.
func (s *scanner) expression() int {
	value := s.product()
	for {
		switch {
		case s.take('+'):
			value += s.product()
		case s.take('-'):
			value -= s.product()
		default:
			return int(int32(value))
		}
	}
}

func (s *scanner) product() int {
	value := s.operand()
	for {
		switch {
		case s.take('*'):
			value *= s.operand()
		case s.take('@'):
			if shift := s.operand(); shift >= 0 {
				value <<= uint64(shift)
			} else {
				value >>= uint64(-shift)
			}
		case s.takeDivision():
			divisor := s.operand()
			if divisor == 0 {
				s.fail("division by zero")
				return 0
			}
			value /= divisor
		default:
			return value
		}
	}
}

// takeDivision takes a slash that no letter follows, since that would start a qualifier.
func (s *scanner) takeDivision() bool {
	after, found := strings.CutPrefix(strings.TrimLeft(s.rest, blanks), "/")
	after = strings.TrimLeft(after, blanks)
	if !found || after == "" || strings.IndexByte("0123456789(^", after[0]) < 0 {
		return false
	}
	s.rest = after
	return true
}

func (s *scanner) operand() int {
	s.nesting++
	defer func() { s.nesting-- }()
	switch {
	case s.nesting > maxNesting:
		s.fail("the expression is too deep")
		return 0
	case s.take('-'):
		return -s.operand()
	case s.take('('):
		value := s.expression()
		s.expect(')')
		return value
	}
	hasRadix := s.take('^')
	word, radix := s.name(), 10
	if value, defined := s.symbols[word]; defined && !hasRadix {
		return value
	}
	digits := word
	if hasRadix && word != "" {
		digits, radix = word[1:], map[byte]int{'D': 10, 'O': 8, 'X': 16}[word[0]]
	}
	value, err := strconv.ParseUint(digits, radix, 32)
	if err != nil || radix == 0 {
		s.fail(word + " is not a number")
	}
	return int(int32(value))
}
