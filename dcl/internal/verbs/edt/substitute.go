package edt

import (
	"cmp"
	"strings"

	"dclsh/executive/status"
)

// readStrings reads /old/new/, with any delimiter, and remembers both.
func (e *editor) readStrings(s *scanner) {
	delimiter := s.peek()
	if delimiter == 0 || isLetter(delimiter) || isDigit(delimiter) {
		s.fail("String delimiter must be non-alphanumeric")
		return
	}
	s.at++
	old := s.until(delimiter)
	e.substitute = s.until(delimiter)
	e.searchString(s, old)
}

func (e *editor) substituteAll(s *scanner) error {
	if s.keyword("Next") != "" {
		return e.next(s)
	}
	e.readStrings(s)
	// The range may search for another string.
	old := e.searched
	r := e.selection(s, currentLine)
	given, err := options(s, "Brief", "Query", "Notype")
	if err != nil {
		return err
	}
	e.searched = old
	total := 0
	err = e.each(r, func(index int) error {
		if index == len(r.buffer.lines) {
			return nil
		}
		count, err := e.replaceIn(&r.buffer.lines[index], 0, maxLine)
		total += count
		if err != nil || count == 0 || given["NOTYPE"] != nil {
			return err
		}
		return e.typeLine(r.buffer, index, briefWidth(given))
	})
	if err != nil {
		return err
	}
	e.enter(r.buffer)
	r.buffer.current = position{line: r.start().line}
	return e.say(counted(total, "substitution"))
}

// next replaces the next match, in whichever line it is.
func (e *editor) next(s *scanner) error {
	if !s.atEnd() {
		e.readStrings(s)
	}
	e.searchString(s, "")
	if err := s.finish(); err != nil {
		return err
	}
	b := e.buffer
	// A match that a search has stopped at is the next one.
	column := max(b.current.searched-1, 0)
	for index := b.current.line; index < len(b.lines); index, column = index+1, 0 {
		l := &b.lines[index]
		column = min(column, len(l.text))
		found := strings.Index(e.folded(l.text[column:]), e.folded(e.searched))
		if found < 0 {
			continue
		}
		_, err := e.replaceIn(l, column, 1)
		b.current = position{index, column + found + len(e.substitute) + 1}
		return cmp.Or(err, e.typeCurrent())
	}
	return notFound()
}

// replaceIn replaces up to most matches in a line from a column on, and returns how many.
func (e *editor) replaceIn(l *line, column, most int) (int, error) {
	wanted, folded := e.folded(e.searched), e.folded(l.text)
	count := min(strings.Count(folded[column:], wanted), most)
	if count == 0 {
		return 0, nil
	}
	size := len(l.text) + count*(len(e.substitute)-len(wanted))
	if size > maxLine {
		return 0, status.RTB.With(size)
	}
	if err := e.memory.Take(size); err != nil {
		return 0, err
	}
	var out strings.Builder
	out.Grow(size)
	done := 0
	for range count {
		at := column + strings.Index(folded[column:], wanted)
		out.WriteString(l.text[done:at])
		out.WriteString(e.substitute)
		done, column = at+len(wanted), at+len(wanted)
	}
	out.WriteString(l.text[done:])
	e.memory.Give(len(l.text))
	l.text, e.changed = out.String(), true
	return count, nil
}
