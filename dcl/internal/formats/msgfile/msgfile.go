// Package msgfile compiles the source of a message file, which has the type .MSG:
//
//	.FACILITY APP,1002 /PREFIX=APP_
//	.SEVERITY ERROR
//	FAILED <could not pay !AS> /FAO_COUNT=1
//	.END
package msgfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"dclsh/executive/status"
)

const (
	maxFacility = 2047
	maxNumber   = 4095
	// customerBit marks a facility that is not the vendor's, and specificBit a message that is not shared.
	customerBit status.Status = 0x08000000
	specificBit status.Status = 0x00008000
)

// A Compiler takes the lines of a source in turn. The zero value is ready for use.
type Compiler struct {
	// Messages holds those that have been defined so far.
	Messages []status.Message

	// facility is the name of the current one, if there is one. Its messages
	// have the bits of base, and symbols that start with prefix.
	facility, prefix string
	base             status.Status
	severity         status.Severity
	hasSeverity      bool
	next             int
	symbols          map[string]int
	// continued is the start of a statement whose last line ended with a hyphen.
	continued strings.Builder
}

// Line compiles a line. After an error the following lines can still be given.
func (c *Compiler) Line(line string) error {
	line = strings.Trim(withoutComment(line), blanks)
	start, continues := strings.CutSuffix(line, "-")
	if continues && !isTitle(line) {
		c.continued.WriteString(start + " ")
		return nil
	}
	s := &scanner{rest: c.continued.String() + line, symbols: c.symbols}
	c.continued.Reset()
	switch {
	case s.atEnd():
		return nil
	case s.take('.'):
		c.directive(s)
	default:
		c.message(s)
	}
	if !s.atEnd() {
		s.fail("unexpected text")
	}
	return s.err
}

// End ends a source file.
func (c *Compiler) End() error {
	err := c.Line("")
	c.facility = ""
	return err
}

func isTitle(line string) bool { return strings.HasPrefix(strings.ToUpper(line), ".TITLE") }

// withoutComment cuts a line at the first exclamation mark outside the text of a message.
func withoutComment(line string) string {
	for i := 0; i < len(line); i++ {
		if line[i] == '!' {
			return line[:i]
		}
		if closer := closerOf(line[i]); closer != 0 {
			i += strings.IndexByte(line[i+1:], closer) + 1
		}
	}
	return line
}

func (c *Compiler) directive(s *scanner) {
	switch s.keyword("directive", "BASE", "END", "FACILITY", "IDENT", "LITERAL", "PAGE", "SEVERITY", "TITLE") {
	case "BASE":
		c.next = s.expression()
	case "END":
		c.facility, s.rest = "", ""
	case "FACILITY":
		c.startFacility(s)
	case "LITERAL":
		c.literals(s)
	case "SEVERITY":
		c.severity, c.hasSeverity = severityNamed(s.keyword("severity", severityNames()...))
	default:
		// The rest only head the listing or the object module.
		s.rest = ""
	}
}

// severityNames is in order of value.
func severityNames() []string {
	return []string{"WARNING", "SUCCESS", "ERROR", "INFORMATIONAL", "SEVERE", "FATAL"}
}

func severityNamed(name string) (severity status.Severity, ok bool) {
	index := slices.Index(severityNames(), name)
	return min(status.Severity(index), status.SeverityFatal), index >= 0
}

func (c *Compiler) startFacility(s *scanner) {
	bits, prefix := customerBit|specificBit, ""
	qualifiers := func() {
		for s.take('/') {
			switch s.keyword("qualifier", "PREFIX", "SHARED", "SYSTEM") {
			case "PREFIX":
				s.expect('=')
				prefix = s.name()
			case "SHARED":
				bits &^= specificBit
			case "SYSTEM":
				bits &^= customerBit
			}
		}
	}
	qualifiers()
	name := s.name()
	qualifiers()
	s.take(',')
	number := s.expression()
	qualifiers()
	if number < 0 || number > maxFacility {
		s.fail(fmt.Sprintf("the facility number is not from 0 to %d", maxFacility))
	}
	switch {
	case prefix != "":
	case bits&customerBit == 0:
		prefix = name + "$_"
	default:
		prefix = name + "_"
	}
	c.facility, c.prefix, c.base = name, prefix, bits|status.Status(number&maxFacility)<<16
	c.next, c.hasSeverity = 1, false
}

func (c *Compiler) define(name string, value int) {
	if c.symbols == nil {
		c.symbols = map[string]int{}
	}
	c.symbols[name] = value
}

// literals defines symbols. One with no value is one more than the last, and the first is 1.
func (c *Compiler) literals(s *scanner) {
	for value, more := 1, true; more; more = s.take(',') {
		name := s.name()
		if s.take('=') {
			value = s.expression()
		}
		c.define(name, value)
		s.symbols = c.symbols
		value++
	}
}

func (c *Compiler) message(s *scanner) {
	name := s.name()
	m := status.Message{Facility: c.facility, Ident: name}
	severity, hasSeverity := c.severity, c.hasSeverity
	qualifiers := func() {
		for s.take('/') {
			word := s.keyword("qualifier", append(severityNames(), "FAO_COUNT", "IDENTIFICATION", "USER_VALUE")...)
			switch word {
			case "FAO_COUNT", "USER_VALUE":
				s.expect('=')
				s.expression()
			case "IDENTIFICATION":
				s.expect('=')
				m.Ident = s.name()
			default:
				severity, hasSeverity = severityNamed(word)
			}
		}
	}
	qualifiers()
	m.Text = s.text()
	qualifiers()
	number := c.next
	c.next++
	switch {
	case s.err != nil:
	case c.facility == "":
		s.err = errors.New("no .FACILITY comes before the message")
	case !hasSeverity:
		s.err = errors.New("the message has no severity")
	case number < 0 || number > maxNumber:
		s.err = fmt.Errorf("the message number is not from 0 to %d", maxNumber)
	default:
		m.Status = (c.base | status.Status(number)<<3).WithSeverity(severity)
		c.Messages = append(c.Messages, m)
		c.define(c.prefix+name, int(m.Status))
	}
}
