package compare

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"dclsh/dcl/internal/verbs/files/dump"
)

const (
	sectionRule = "************"
	sideRule    = "******"
)

// A Style says how records are listed, and where. Its methods return the listings.
type Style struct {
	Names   [2]string  // Of the files.
	Numbers bool       // Each record follows its number.
	Width   int        // The columns at which a line is cut.
	Radix   dump.Radix // Records are shown as numbers, unless this is zero.
	Pretty  bool       // Control characters are made visible.
	Print   func(line string)
}

func (s *Style) heading(rule string, side int) {
	s.Print(rule)
	s.Print(cutAt("File "+s.Names[side], s.Width))
}

func (s *Style) records(records []Record) {
	for _, record := range records {
		s.record(record, "")
	}
}

// record lists a record. The mark is empty in a listing that has no column for one.
func (s *Style) record(record Record, mark string) {
	if s.Radix != 0 {
		s.dumpRecord(record, strings.TrimSpace(mark) != "")
		return
	}
	text := cutAt(record.Text, s.Width)
	if s.Pretty {
		text = pretty(text)
	}
	switch {
	case s.Numbers:
		text = fmt.Sprintf("%5d %1s %s", record.Number, mark, text)
	case mark != "":
		text = mark + " " + text
	}
	s.Print(cutAt(text, s.Width))
}

func (s *Style) dumpRecord(record Record, changed bool) {
	layout := dump.Layout{Radix: dump.Hexadecimal, Unit: dump.Longword, Width: s.Width}
	format := "RECORD NUMBER %d (%08[1]X) LENGTH %d (%08[2]X) "
	if s.Radix == dump.Octal {
		// Three octal longwords take the room of four hexadecimal ones.
		layout.PerLine = max(layout.BytesPerLine()*3/16, 1) * int(dump.Longword)
		layout.Radix = dump.Octal
		format = "RECORD NUMBER %d (%08[1]o) LENGTH %d (%08[2]o) "
	}
	if changed {
		format += " ***CHANGE***"
	}
	s.Print("")
	s.Print(fmt.Sprintf(format, record.Number, len(record.Text)))
	s.Print("")
	layout.Lines([]byte(record.Text), 0, s.Print)
}

// cutAt returns the first characters of a text. A byte that is not UTF-8 is one.
func cutAt(text string, width int) string {
	if len(text) <= width {
		return text
	}
	for at := range text {
		if width == 0 {
			return text[:at]
		}
		width--
	}
	return text
}

// pretty turns tabs into blanks, names the characters that end a line, and shows other control characters as dots.
func pretty(text string) string {
	const tabStop, del = 8, 0x7F
	var line []byte
	for _, c := range []byte(text) {
		switch {
		case c == '\t':
			line = append(line, strings.Repeat(" ", tabStop-utf8.RuneCount(line)%tabStop)...)
		case '\n' <= c && c <= '\r':
			line = append(line, [...]string{"<LF>", "<VT>", "<FF>", "<CR>"}[c-'\n']...)
		case c < ' ' || c == del:
			line = append(line, '.')
		default:
			line = append(line, c)
		}
	}
	return string(line)
}

// differencesOnly is part of each listing that shows nothing between sections.
type differencesOnly struct{}

func (differencesOnly) Agree(_, _ Record) {}

// Merged lists each section from one text and then from the other, with so many matching records after it.
func (s Style) Merged(matched int) Listing { return &merged{Style: s, matched: matched} }

type merged struct {
	Style
	differencesOnly
	matched int
}

func (m *merged) Differ(section *Section) {
	for side, rule := range [2]string{sectionRule, sideRule} {
		m.heading(rule, side)
		m.records(section.Unmatched[side])
		following := section.Following[side]
		m.records(following[:min(m.matched, len(following))])
	}
	m.Print(sectionRule)
}

func (*merged) End() {}

// A oneSided listing shows one text between two rules, which it leaves out if it shows nothing.
type oneSided struct {
	Style
	side  int
	begun bool
}

func (o *oneSided) begin() {
	if !o.begun {
		o.heading(sectionRule, o.side)
		o.begun = true
	}
}

func (o *oneSided) End() {
	if o.begun {
		o.Print(sectionRule)
	}
}

// Separated lists the unmatched records of one text alone.
func (s Style) Separated(side int) Listing {
	return &separated{oneSided: oneSided{Style: s, side: side}}
}

type separated struct {
	oneSided
	differencesOnly
}

func (s *separated) Differ(section *Section) {
	s.begin()
	s.records(section.Unmatched[s.side])
}

// ChangeBar lists the whole of one text, with a mark on its unmatched records,
// and on each that follows a place where only the other text has any.
func (s Style) ChangeBar(side int, mark string) Listing {
	return &changeBar{oneSided: oneSided{Style: s, side: side}, mark: mark}
}

type changeBar struct {
	oneSided
	mark     string
	markNext bool
}

func (c *changeBar) Agree(master, revision Record) {
	mark := " "
	if c.markNext {
		mark, c.markNext = c.mark, false
	}
	c.begin()
	c.record([2]Record{master, revision}[c.side], mark)
}

func (c *changeBar) Differ(section *Section) {
	c.begin()
	for _, record := range section.Unmatched[c.side] {
		c.record(record, c.mark)
	}
	c.markNext = len(section.Unmatched[c.side]) == 0
}

// SLP writes the commands with which the SLP editor turns the master into the revision.
func (s Style) SLP() Listing { return &slp{print: s.Print} }

type slp struct {
	differencesOnly
	print func(line string)
}

func (s *slp) Differ(section *Section) {
	start := section.Start[Master]
	switch old := section.Unmatched[Master]; {
	case len(old) > 0:
		s.print(fmt.Sprintf("-%5d,%5d", start, old[len(old)-1].Number))
	case start == 1:
		s.print("-")
	default:
		s.print(fmt.Sprintf("-%5d", start-1))
	}
	for _, record := range section.Unmatched[Revision] {
		text := record.Text
		if text != "" && strings.IndexByte(`-/\%@<`, text[0]) >= 0 {
			text = "<" + text
		}
		s.print(text)
	}
}

func (s *slp) End() { s.print("/") }
