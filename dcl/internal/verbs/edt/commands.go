package edt

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"dclsh/executive/status"
)

type command struct {
	// name is as [abbreviates] takes it.
	name string
	run  func(*editor, *scanner) error
}

func commands() []command {
	refuse := func(what string) func(*editor, *scanner) error {
		return func(*editor, *scanner) error { return unsupported(what) }
	}
	return []command{
		{"Change", (*editor).change},
		{"CLear", (*editor).clear},
		{"COpy", (*editor).copy},
		{"DEFine", (*editor).define},
		{"Delete", (*editor).delete},
		{"EXit", (*editor).exit},
		{"FILl", refuse("FILL")},
		{"Find", (*editor).find},
		{"Help", (*editor).help},
		{"INClude", (*editor).include},
		{"Insert", (*editor).insert},
		{"Move", (*editor).move},
		{"Next", (*editor).next},
		{"Print", (*editor).print},
		{"QUIt", (*editor).quit},
		{"RESequence", (*editor).resequence},
		{"Replace", (*editor).replace},
		{"SEt", (*editor).set},
		{"SHow", (*editor).show},
		{"Substitute", (*editor).substituteAll},
		{"TAb", refuse("TAB ADJUST")},
		{"Type", (*editor).typeLines},
		{"WRite", (*editor).write},
	}
}

func (e *editor) help(s *scanner) error {
	s.at = len(s.line)
	var names []string
	for _, c := range commands() {
		names = append(names, strings.ToUpper(c.name))
	}
	slices.Sort(names)
	for row := range slices.Chunk(names, 8) {
		if err := e.say(strings.Join(row, "  ")); err != nil {
			return err
		}
	}
	return nil
}

// options reads the qualifiers that end a command.
func options(s *scanner, allowed ...string) (map[string][]number, error) {
	given := s.qualifiers(allowed...)
	if err := s.finish(); err != nil {
		return nil, err
	}
	if given["QUERY"] != nil {
		return nil, unsupported("/QUERY")
	}
	return given, nil
}

// wholeValue returns the first number that a qualifier was given.
func wholeValue(values []number, absent int) int {
	if len(values) == 0 {
		return absent
	}
	return int(values[0] / one)
}

// briefWidth returns how much of each line /BRIEF lets be shown.
func briefWidth(given map[string][]number) int {
	if given["BRIEF"] == nil {
		return maxLine
	}
	return wholeValue(given["BRIEF"], 10)
}

func (e *editor) moveTo(r selection) {
	e.enter(r.buffer)
	r.buffer.current = r.start()
}

func (e *editor) find(s *scanner) error {
	r := e.selection(s, currentLine)
	if err := s.finish(); err != nil {
		return err
	}
	e.moveTo(r)
	return nil
}

func (e *editor) typeLines(s *scanner) error {
	r := e.selection(s, currentLine)
	given, err := options(s, "Brief", "Stay")
	if c, ok := errors.AsType[*complaint](err); ok && c.column == 0 {
		return cmp.Or(e.say(c.text), e.typeCurrent())
	}
	if err != nil {
		return err
	}
	if given["STAY"] == nil {
		e.moveTo(r)
	}
	return e.each(r, func(index int) error { return e.typeLine(r.buffer, index, briefWidth(given)) })
}

func (e *editor) delete(s *scanner) error {
	r := e.selection(s, currentLine)
	if _, err := options(s, "Query"); err != nil {
		return err
	}
	if err := e.deleteLines(r); err != nil {
		return err
	}
	return e.typeCurrent()
}

func (e *editor) deleteLines(r selection) error {
	indexes, err := e.indexes(r)
	if err != nil {
		return err
	}
	e.enter(r.buffer)
	if r.holding == "" {
		e.moveTo(r)
	}
	e.remove(r.buffer, indexes)
	return e.say(counted(len(indexes), "line") + " deleted")
}

func (e *editor) remove(b *buffer, indexes []int) {
	e.memory.Give(b.remove(indexes))
	e.changed = e.changed || len(indexes) > 0
}

// add puts lines that have been charged before a line of a buffer.
func (e *editor) add(b *buffer, index int, lines []line) {
	e.enter(b)
	b.insert(index, lines)
	e.changed = e.changed || len(lines) > 0
}

func (e *editor) insert(s *scanner) error {
	r := e.selection(s, currentLine)
	if err := s.finish(); err != nil {
		return err
	}
	e.moveTo(r)
	return e.insertText(s)
}

func (e *editor) replace(s *scanner) error {
	r := e.selection(s, currentLine)
	if err := s.finish(); err != nil {
		return err
	}
	if err := e.deleteLines(r); err != nil {
		return err
	}
	return e.insertText(s)
}

// insertText inserts what follows a semicolon, or else the next lines of input up to a Ctrl-Z.
func (e *editor) insertText(s *scanner) (err error) {
	var lines []line
	if s.take(';') {
		lines, err = e.keep(nil, strings.Clone(s.line[s.at:]))
	} else {
		lines, err = e.collect(e.textLines)
	}
	if err != nil {
		return err
	}
	s.at = len(s.line)
	e.add(e.buffer, e.buffer.current.line, lines)
	return e.typeCurrent()
}

func (e *editor) textLines(yield func(string, error) bool) {
	for {
		text, err := e.input(insertPrompt)
		isEnd := errors.Is(err, status.EOF) || strings.EqualFold(text, "^Z") || text == "\x1a"
		if isEnd || !yield(text, err) {
			return
		}
	}
}

// fromAndTo reads the two ranges of COPY or MOVE.
func (e *editor) fromAndTo(s *scanner) (from, to selection) {
	from = e.selection(s, currentLine)
	if s.keyword("TO") == "" {
		s.fail(`"TO" required`)
	}
	return from, e.selection(s, currentLine)
}

// copies returns so many copies of the lines of a selection, and charges them.
func (e *editor) copies(r selection, times int) (lines []line, err error) {
	for range times {
		err = e.each(r, func(index int) (err error) {
			if index < len(r.buffer.lines) {
				lines, err = e.keep(lines, r.buffer.lines[index].text)
			}
			return err
		})
		if err != nil || len(lines) == 0 {
			break
		}
	}
	return lines, err
}

func (e *editor) copy(s *scanner) error {
	from, to := e.fromAndTo(s)
	given, err := options(s, "Query", "Duplicate")
	if err != nil {
		return err
	}
	times := wholeValue(given["DUPLICATE"], 1)
	lines, err := e.copies(from, times)
	if err != nil {
		return err
	}
	e.add(to.buffer, to.start().line, lines)
	if times > 1 {
		return e.say(counted(len(lines)/times, "line") + " copied " + counted(times, "time"))
	}
	return e.say(counted(len(lines), "line") + " copied")
}

func (e *editor) move(s *scanner) error {
	from, to := e.fromAndTo(s)
	if _, err := options(s, "Query"); err != nil {
		return err
	}
	indexes, err := e.indexes(from)
	if err != nil {
		return err
	}
	var lines []line
	for _, index := range indexes {
		lines, err = e.keep(lines, from.buffer.lines[index].text)
		if err != nil {
			return err
		}
	}
	target := to.start().line
	if from.buffer == to.buffer {
		removedAbove, _ := slices.BinarySearch(indexes, target)
		target -= removedAbove
	}
	e.remove(from.buffer, indexes)
	e.add(to.buffer, target, lines)
	return e.say(counted(len(lines), "line") + " moved")
}

func (e *editor) resequence(s *scanner) error {
	r := e.selection(s, wholeBuffer)
	given, err := options(s, "Sequence")
	if err != nil {
		return err
	}
	b, from := r.buffer, r.start().line
	to := max(from, min(r.spans[0].to, len(b.lines)))
	previous := number(0)
	if from > 0 {
		previous = b.lines[from-1].number
	}
	first, step := (previous/one+1)*one, one
	if values := given["SEQUENCE"]; len(values) > 0 {
		first = values[0]
		if len(values) > 1 {
			step = values[1]
		}
	}
	const highest = 1 << 31 * one
	if first <= previous || step <= 0 || (highest-first)/step < number(len(b.lines)) {
		return &complaint{text: "Range specified by /SEQUENCE would cause duplicate or non-sequential numbers"}
	}
	b.renumber(from, to, first, step)
	e.moveTo(r)
	return e.say(counted(to-from, "line") + " resequenced")
}

func (e *editor) clear(s *scanner) error {
	b := e.bufferNamed(s, s.name())
	if err := s.finish(); err != nil {
		return err
	}
	indexes, err := e.indexes(selection{buffer: b, spans: []span{{to: len(b.lines)}}})
	if err != nil {
		return err
	}
	e.remove(b, indexes)
	b.isMacro = false
	if b == e.buffer {
		e.enter(e.buffers[0])
	}
	return nil
}

func (e *editor) define(s *scanner) error {
	switch s.keyword("Key", "Macro") {
	case "KEY":
		// Keys act only in screen mode.
		s.at = len(s.line)
	case "MACRO":
		b := e.bufferNamed(s, s.name())
		b.isMacro = b.isMacro || s.finish() == nil
	default:
		s.fail(`"KEY" or "MACRO" required`)
	}
	return s.err
}

func (e *editor) change(s *scanner) error {
	e.selection(s, currentLine)
	if s.take(';') {
		return unsupported("nokeypad mode")
	}
	return cmp.Or(s.finish(), errScreenMode)
}
