// Package edt is the line mode of the editor EDT, which procedures use to change
// files. It has no screen mode: that is left to the user's own editor.
package edt

import (
	"errors"
	"iter"
	"slices"
	"strconv"
	"strings"

	"dclsh/dcl/internal/budget"
	"dclsh/executive/status"
)

// A host is all that the editor uses of the world.
type host interface {
	print(line string) error
	read(spec string) iter.Seq2[string, error]
	// write makes a file, and returns its full name. An empty name is that of the output of EXIT.
	write(spec string, fill func(put func(string) error) error) (string, error)
	// report shows a failure with a file, and returns an error only if the editor must stop.
	report(failure error) error
	checkpoint() error
}

// An input gives commands and the text to insert, and EOF at its end.
type input func(prompt string) (string, error)

// These end a series of commands.
var (
	errFinished   = errors.New("EXIT or QUIT")
	errScreenMode = errors.New("CHANGE")
)

const (
	commandPrompt = "*"
	insertPrompt  = "            "
	maxMacroDepth = 16
	maxLine       = 1 << 20
)

type editor struct {
	host   host
	memory *budget.Budget
	input  input
	// typed is set while a person gives the commands, and sees them.
	typed bool

	// buffers starts with MAIN. Buffer is the current one, and previous the one before.
	buffers          []*buffer
	buffer, previous *buffer
	// changed is set once any buffer has been changed, and cleared when a file is written.
	changed    bool
	macroDepth int

	searched, substitute string
	settings
}

func newEditor(h host, memory *budget.Budget) *editor {
	main := &buffer{name: "MAIN"}
	return &editor{host: h, memory: memory, buffers: []*buffer{main, {name: "PASTE"}}, buffer: main, previous: main}
}

// bufferNamed returns a buffer, which it makes if there is none.
func (e *editor) bufferNamed(s *scanner, name string) *buffer {
	if index := slices.IndexFunc(e.buffers, func(b *buffer) bool { return b.name == name }); index >= 0 {
		return e.buffers[index]
	}
	if s.err == nil {
		s.err = e.memory.Take(2*lineCost + len(name))
	}
	if s.err != nil {
		return e.buffer
	}
	e.buffers = append(e.buffers, &buffer{name: strings.Clone(name)})
	return e.buffers[len(e.buffers)-1]
}

// enter makes a buffer the current one.
func (e *editor) enter(b *buffer) {
	if b != e.buffer {
		e.buffer, e.previous = b, e.buffer
	}
}

// keep charges a line and adds it to lines.
func (e *editor) keep(lines []line, text string) ([]line, error) {
	if err := e.memory.Take(lineCost + len(text)); err != nil {
		return nil, err
	}
	return append(lines, line{text: text}), nil
}

// collect charges and returns all the lines of a file.
func (e *editor) collect(file iter.Seq2[string, error]) (lines []line, _ error) {
	for text, err := range file {
		if err == nil {
			lines, err = e.keep(lines, text)
		}
		if err != nil {
			return nil, err
		}
	}
	return lines, nil
}

// obey runs the commands of an input. It returns nil at the end of that.
func (e *editor) obey(from input) error {
	outer := e.input
	e.input = from
	defer func() { e.input = outer }()
	for {
		text, err := from(commandPrompt)
		if errors.Is(err, status.EOF) {
			return nil
		}
		if err == nil {
			err = e.host.checkpoint()
		}
		if err == nil && e.verify && !e.typed {
			err = e.host.print(text)
		}
		if err == nil {
			err = e.answer(text, e.commandLine(text))
		}
		if err != nil {
			return err
		}
	}
}

// answer shows a complaint about a command line. Any other error it returns.
func (e *editor) answer(text string, err error) error {
	c, isComplaint := errors.AsType[*complaint](err)
	if !isComplaint {
		return err
	}
	var lines []string
	if c.column > 0 && !e.typed {
		lines = append(lines, " "+text)
	}
	if c.column > 0 {
		lines = append(lines, strings.Repeat(" ", c.column)+"^")
	}
	return e.say(append(lines, c.text)...)
}

func (e *editor) say(lines ...string) error {
	for _, line := range lines {
		if err := e.host.print(line); err != nil {
			return err
		}
	}
	return nil
}

func (e *editor) commandLine(text string) error {
	s := &scanner{line: text}
	switch s.peek() {
	case '!':
		return nil
	case 0:
		e.buffer.current = position{line: min(e.buffer.current.line+1, len(e.buffer.lines))}
		return e.typeCurrent()
	}
	for {
		if err := e.command(s); err != nil || !s.take(';') || s.atEnd() {
			return err
		}
	}
}

func (e *editor) command(s *scanner) error {
	s.peek()
	start := s.at
	if isLetter(s.peek()) {
		name := s.name()
		index := slices.IndexFunc(e.buffers, func(b *buffer) bool { return b.isMacro && b.name == name })
		if index >= 0 {
			return e.macro(s, e.buffers[index])
		}
		s.at = start
		word := strings.ToUpper(s.run(isLetter))
		for _, c := range commands() {
			if abbreviates(word, c.name) {
				return c.run(e, s)
			}
		}
		s.at = start
		if s.keyword("BEGin", "END", "WHole", "REST", "BEFore", "ALL", "BUFfer", "LAST") == "" {
			s.fail("Unrecognized command")
			return s.err
		}
		s.at = start
	}
	return e.typeLines(s)
}

// macro runs the lines of a buffer as commands.
func (e *editor) macro(s *scanner, b *buffer) error {
	if err := s.finish(); err != nil {
		return err
	}
	if e.macroDepth == maxMacroDepth {
		return status.LIMIT.With("the nesting of EDT macros", maxMacroDepth)
	}
	e.macroDepth++
	defer func() { e.macroDepth-- }()
	// Lines that the macro adds to itself are not run.
	next, count := 0, len(b.lines)
	return e.obey(func(string) (string, error) {
		if next >= min(count, len(b.lines)) {
			return "", status.EOF
		}
		next++
		return b.lines[next-1].text, nil
	})
}

// typeLine shows a line of a buffer, with at most width bytes of its text.
func (e *editor) typeLine(b *buffer, index, width int) error {
	if index >= len(b.lines) {
		return e.say("[EOB]")
	}
	l := b.lines[index]
	text := l.text[:min(len(l.text), width)]
	if e.noNumbers {
		return e.say(text)
	}
	return e.say(l.number.String() + text)
}

func (e *editor) typeCurrent() error { return e.typeLine(e.buffer, e.buffer.current.line, maxLine) }

// counted words a count as EDT does: No lines, 1 line, 2 lines.
func counted(n int, noun string) string {
	switch n {
	case 0:
		return "No " + noun + "s"
	case 1:
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// unsupported ends the edit, since going on without a command that EDT has would save the wrong text.
func unsupported(what string) error {
	return status.NOTSUPP.With("EDT's "+what, "only line mode is provided, and it asks no questions")
}
