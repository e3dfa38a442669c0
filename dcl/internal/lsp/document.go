package lsp

import (
	"slices"
	"strings"
	"unicode/utf16"

	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/check"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

const byteOrderMark = "\uFEFF"

// A document is the text of a procedure as the editor has it.
type document struct {
	uri uri
	// lines has at least one line, and no line ends.
	lines []string
	// marked is set if a byte order mark comes before the first line. The editor counts it, and DCL does not.
	marked bool

	// records is lines, or nothing if they are no procedure at all. Facts is its analysis.
	records []string
	facts   *analysis.Procedure
}

func newDocument(name uri, text string) *document {
	d := &document{uri: name, facts: new(analysis.Procedure)}
	d.apply(change{Text: text})
	return d
}

func splitLines(text string) []string {
	return strings.Split(strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"), "\n")
}

func (d *document) apply(c change) {
	if c.Range == nil {
		text, marked := strings.CutPrefix(c.Text, byteOrderMark)
		d.lines, d.marked = splitLines(text), marked
		return
	}
	start, end := d.place(c.Range.Start), d.place(c.Range.End)
	if before(end, start) {
		start, end = end, start
	}
	text := d.lines[start.Record][:start.Column] + c.Text + d.lines[end.Record][end.Column:]
	if c.Range.Start == (position{}) && c.Range.End != (position{}) {
		text, d.marked = strings.CutPrefix(text, byteOrderMark)
	}
	d.lines = slices.Replace(d.lines, int(start.Record), int(end.Record)+1, splitLines(text)...)
}

func before(a, b syntax.Position) bool {
	return a.Record < b.Record || (a.Record == b.Record && a.Column < b.Column)
}

// holds counts the end of a range as in it, since a cursor rests there after a word.
func holds(r syntax.Range, at syntax.Position) bool {
	return !before(at, r.Start) && !before(r.End, at)
}

func within(record, start, end int) syntax.Range {
	return syntax.Range{
		Start: syntax.Position{Record: int32(record), Column: int32(start)},
		End:   syntax.Position{Record: int32(record), Column: int32(end)},
	}
}

// units returns the length of text in UTF-16.
func units(text string) (n uint32) {
	for _, r := range text {
		n += uint32(utf16.RuneLen(r))
	}
	return n
}

// margin returns the units that come before the text of a line.
func (d *document) margin(record int) uint32 {
	if record == 0 && d.marked {
		return units(byteOrderMark)
	}
	return 0
}

// place turns the editor's position into a record and a byte. One beyond the text stands for its end.
func (d *document) place(p position) syntax.Position {
	record := int(p.Line)
	if last := len(d.lines) - 1; record > last {
		return within(last, 0, len(d.lines[last])).End
	}
	count := d.margin(record)
	for column, r := range d.lines[record] {
		if count >= p.Character {
			return within(record, 0, column).End
		}
		count += uint32(utf16.RuneLen(r))
	}
	return within(record, 0, len(d.lines[record])).End
}

func (d *document) position(at syntax.Position) position {
	record := min(int(at.Record), len(d.lines)-1)
	line := d.lines[record]
	column := min(max(0, int(at.Column)), len(line))
	return position{uint32(record), d.margin(record) + units(line[:column])}
}

func (d *document) span(r syntax.Range) textRange {
	return textRange{d.position(r.Start), d.position(r.End)}
}

// maxDiagnostics keeps a file of prose from flooding the editor.
const maxDiagnostics = 1000

// diagnose analyses a document afresh, and returns its findings.
func (s *server) diagnose(d *document) []diagnostic {
	size, binary := 0, false
	for _, line := range d.lines {
		size += len(line) + len("\n")
		binary = binary || strings.IndexByte(line, 0) >= 0
	}
	var findings []check.Finding
	if binary || size > s.MaxProcedure {
		d.records, d.facts = nil, new(analysis.Procedure)
		findings = s.Procedure([]byte(strings.Join(d.lines, "\n")))
	} else {
		d.records = d.lines
		findings, d.facts = s.Records(d.lines)
	}
	found := []diagnostic{}
	for _, finding := range findings[:min(len(findings), maxDiagnostics)] {
		severity := severityWarning
		if finding.Severity == status.SeverityError {
			severity = severityError
		}
		found = append(found, diagnostic{d.span(finding.Range), severity, string(finding.Rule), "dclsh", finding.Text})
	}
	return found
}
