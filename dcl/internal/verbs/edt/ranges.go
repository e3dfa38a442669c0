package edt

import (
	"slices"
	"strings"

	"dclsh/dcl/internal/syntax"
)

// A span is the lines from one position to before an index. One that runs past
// the last line includes the end of the buffer.
type span struct {
	from position
	to   int
}

// A selection is the lines that a range names.
type selection struct {
	buffer *buffer
	spans  []span
	// holding, if it is not empty, narrows the spans to the lines that hold it.
	holding string
}

// start is where the range begins.
func (r selection) start() position { return r.spans[0].from }

// An extent is what a command takes when its range is left out.
type extent uint8

const (
	currentLine extent = iota
	wholeBuffer
)

func notFound() error { return &complaint{text: "String was not found"} }

// selection reads a range.
func (e *editor) selection(s *scanner, absent extent) selection {
	r := selection{buffer: e.buffer}
	if s.take('=') || s.keyword("BUffer") != "" {
		r.buffer, absent = e.bufferNamed(s, s.name()), wholeBuffer
	} else if s.keyword("LAst") != "" {
		r.buffer = e.previous
	}
	for more := true; more; more = s.take(',') || s.keyword("ANd") != "" {
		next, given := e.span(s, r.buffer)
		if !given {
			break
		}
		r.spans = append(r.spans, next)
	}
	if s.keyword("ALl") != "" {
		r.holding, absent = e.searchString(s, s.quoted()), wholeBuffer
	}
	switch here := r.buffer.current; {
	case r.spans != nil:
	case absent == wholeBuffer:
		r.spans = []span{{to: len(r.buffer.lines) + 1}}
	default:
		r.spans = []span{{here, here.line + 1}}
	}
	return r
}

func (e *editor) span(s *scanner, b *buffer) (_ span, given bool) {
	switch s.keyword("Whole", "Rest", "BEFore") {
	case "WHOLE":
		return span{to: len(b.lines) + 1}, true
	case "REST":
		return span{b.current, len(b.lines) + 1}, true
	case "BEFORE":
		return span{to: b.current.line}, true
	}
	from, given := e.position(s, b, b.current, false)
	switch {
	case s.take(':') || s.keyword("THru") != "":
		last, given := e.position(s, b, from, true)
		if !given {
			s.fail("Error in range specification")
		}
		return span{from, last.line + 1}, true
	case s.take('#') || s.keyword("FOR") != "":
		return span{from, from.line + s.count(1)}, true
	}
	return span{from, from.line + 1}, given
}

// position reads a single line. Searches go on from origin. A number that no line
// has means the next line, but the one before if it is the last of a range.
func (e *editor) position(s *scanner, b *buffer, origin position, isLast bool) (p position, given bool) {
	start := s.at
	p = origin
	switch next := s.peek(); {
	case isDigit(next) || (next == '.' && s.at+1 < len(s.line) && isDigit(s.line[s.at+1])):
		n := s.number()
		p = position{line: b.atOrAfter(n)}
		if isLast && p.line < len(b.lines) && b.lines[p.line].number != n {
			p.line--
		}
	case s.take('.'):
		p = b.current
	case s.atQuote():
		p = e.search(s, b, p, 1)
	default:
		switch s.keyword("Begin", "End") {
		case "BEGIN":
			p = position{}
		case "END":
			p = position{line: len(b.lines)}
		default:
			start = s.at
		}
	}
	for s.peek() == '+' || s.peek() == '-' {
		direction := 1
		if s.line[s.at] == '-' {
			direction = -1
		}
		s.at++
		if s.atQuote() {
			p = e.search(s, b, p, direction)
			continue
		}
		p = position{line: min(max(p.line+direction*s.count(1), 0), len(b.lines))}
	}
	return p, s.at != start
}

// searchString returns text, or if that is empty the last that was searched for.
func (e *editor) searchString(s *scanner, text string) string {
	if text != "" {
		e.searched = text
	}
	if e.searched == "" {
		s.fail("Search string cannot be null")
	}
	return e.searched
}

// folded returns text in the form in which searches compare it, which has the same length.
func (e *editor) folded(text string) string {
	if e.exact {
		return text
	}
	return syntax.Upcase(text)
}

// search reads a quoted string, and finds it after a position or in a line before it.
func (e *editor) search(s *scanner, b *buffer, from position, direction int) position {
	wanted := e.folded(e.searchString(s, s.quoted()))
	if direction < 0 {
		from = position{line: from.line - 1}
	}
	from.line = max(from.line, min(direction, 0))
	for p := from; s.err == nil && 0 <= p.line && p.line < len(b.lines); p = (position{line: p.line + direction}) {
		text := b.lines[p.line].text
		if column := strings.Index(e.folded(text[min(p.searched, len(text)):]), wanted); column >= 0 {
			return position{p.line, p.searched + column + 1}
		}
		s.err = e.host.checkpoint()
	}
	if s.err == nil {
		s.err = notFound()
	}
	s.at = len(s.line)
	return b.current
}

// each calls visit with the index of each line of a selection, and with the end of the buffer if it includes that.
func (e *editor) each(r selection, visit func(index int) error) error {
	wanted, lines := e.folded(r.holding), r.buffer.lines
	for _, span := range r.spans {
		for i := span.from.line; i < min(span.to, len(lines)+1); i++ {
			if err := e.host.checkpoint(); err != nil {
				return err
			}
			if wanted != "" && (i == len(lines) || !strings.Contains(e.folded(lines[i].text), wanted)) {
				continue
			}
			if err := visit(i); err != nil {
				return err
			}
		}
	}
	return nil
}

// indexes returns the lines of a selection in the order of the buffer, each once.
func (e *editor) indexes(r selection) (indexes []int, _ error) {
	if len(r.spans) > 1 {
		// Spans that overlap are trimmed, so that the list is no longer than the buffer.
		r.spans = slices.Clone(r.spans)
		slices.SortFunc(r.spans, func(a, b span) int { return a.from.line - b.from.line })
		reached := 0
		for i := range r.spans {
			r.spans[i].from.line = max(r.spans[i].from.line, reached)
			reached = max(reached, r.spans[i].to)
		}
	}
	err := e.each(r, func(index int) error {
		if index < len(r.buffer.lines) {
			indexes = append(indexes, index)
		}
		return nil
	})
	return indexes, err
}
