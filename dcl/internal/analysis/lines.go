package analysis

import "dclsh/dcl/internal/syntax"

// Line is a command line, with the records that continue it.
type Line struct {
	// Err is set if the line is too long to be read.
	Err error
	// MayBeProse is set for a line with no dollar sign, which DCL runs all the same.
	MayBeProse bool
	// Statements holds each statement before those inside it, and no label or [BlockWord].
	Statements []Statement
	// Expressions holds those of the statements, and the lexical calls between apostrophes.
	Expressions []Expressions
	// Masked is the joined text, with a hole in place of each substitution.
	Masked string
	// Unreachable is set for the first command after one that never goes on to the next.
	Unreachable bool

	joined syntax.Line
	first  int
}

// Origin turns the spans of a tree into places in the procedure.
type Origin struct {
	// Conditional is set for what may be passed over when its line runs, such as the command of an IF or ON.
	Conditional bool
	// InPipe is set within a PIPE.
	InPipe bool

	line *Line
	// alias is the first word of a command, if the tree has the value of that symbol in its place.
	alias syntax.Span
}

// Origin returns the origin of the line as it was written.
func (l *Line) Origin() Origin { return Origin{line: l} }

// Records returns the number of the line's first record, and of the one after its last.
func (l *Line) Records() (first, end int) { return l.first, l.first + l.joined.Records() }

// Written returns the text of a span as it was written, with its apostrophes.
func (o Origin) Written(span syntax.Span) string {
	span = o.written(span)
	return o.line.joined.Text[span.Start:span.End]
}

// Range locates a span. What comes from the value of an alias is located at its name.
func (o Origin) Range(span syntax.Span) syntax.Range {
	return o.line.joined.Locate(o.written(span), o.line.first)
}

func (o Origin) written(span syntax.Span) syntax.Span {
	if span.Start < o.alias.End {
		return syntax.Span{Start: o.alias.Start, End: max(span.End, o.alias.End)}
	}
	return span
}

// Stray is a record that has no dollar sign, where a command was most likely meant.
type Stray struct {
	Range syntax.Range
	// Runs is set if DCL runs it all the same. Otherwise it is skipped as data.
	Runs bool
}

// nextRecord says what a record is when it has no dollar sign in column 1. That
// depends on the command before it.
type nextRecord uint8

const (
	command       nextRecord = iota // DCL runs it.
	imageData                       // An image reads it, or drops it.
	unreadData                      // An image that reads nothing drops it, with a warning.
	unreached                       // Control has left, so it is most likely prose.
	dataOrCommand                   // A symbol decides.
)

func (a *analyzer) record(n int) (string, bool) {
	if n >= len(a.records) {
		return "", false
	}
	return a.records[n], true
}

func (a *analyzer) join(n int) (syntax.Line, error) {
	return syntax.JoinLine(a.records[n], syntax.Continuations(n, a.record))
}

// readRecords tells commands from data, and adds each record to the outline.
func (a *analyzer) readRecords(visit func(*Line)) {
	for n := 0; n < len(a.records); n = len(a.outline.Entries) {
		record := a.records[n]
		switch deck, opensDeck := syntax.ParseDeck(record); {
		case opensDeck:
			a.readDeck(deck, n)
		case syntax.StartsWithDollar(record):
			a.next = command
			visit(a.readLine(&Line{first: n}))
		case a.runsWithoutDollar(n):
			visit(a.readLine(&Line{first: n, MayBeProse: syntax.SkipBlanks(record)[0] != '$'}))
		default:
			a.outline.AddData()
		}
	}
}

func (a *analyzer) readDeck(deck *syntax.Deck, n int) {
	a.next = dataOrCommand
	a.outline.AddData()
	for _, record := range a.records[n+1:] {
		a.outline.AddData()
		if deck.Ends(record) {
			return
		}
	}
	a.UnclosedDeck = &syntax.Range{
		Start: syntax.Position{Record: int32(n)},
		End:   syntax.Position{Record: int32(n), Column: int32(len(a.records[n]))},
	}
}

// runsWithoutDollar takes note of a record that has no dollar sign in column 1,
// and reports whether it is a command.
func (a *analyzer) runsWithoutDollar(n int) bool {
	record := a.records[n]
	text := syntax.SkipBlanks(record)
	from := func(column int) syntax.Range {
		return syntax.Range{
			Start: syntax.Position{Record: int32(n), Column: int32(column)},
			End:   syntax.Position{Record: int32(n), Column: int32(len(record))},
		}
	}
	switch {
	case text == "" || text[0] == '!' || a.next == imageData:
	case a.next == unreadData:
		a.Strays = append(a.Strays, Stray{Range: from(0)})
		a.next = imageData
	case text[0] == '$' && a.next != dataOrCommand:
		return true
	case a.next == command:
		a.Strays = append(a.Strays, Stray{Range: from(len(record) - len(text)), Runs: true})
		return true
	default:
		a.allowFor(syntax.Text{Raw: text}.StripDollar())
	}
	return false
}

// readLine fills in a line, of which only the first record is known.
func (a *analyzer) readLine(line *Line) *Line {
	line.joined, line.Err = a.join(line.first)
	masked, items := syntax.Mask(line.joined.Text)
	line.Masked = masked.Raw
	statement := syntax.Parse(masked.StripDollar())

	// The interpreter finds its blocks in the text as it was written.
	written := statement
	if masked.Raw != line.joined.Text {
		written = syntax.Parse(syntax.Text{Raw: line.joined.Text}.StripDollar())
	}
	a.outline.AddCommand(written, line.joined.Records())

	a.expansions = 0
	for _, item := range items {
		a.substitution(line.Origin(), item)
	}
	a.statement(line.Origin(), statement, 0)
	return line
}

// entry returns the place of a line in the outline.
func (a *analyzer) entry(at Origin) syntax.Entry { return a.outline.Entries[at.line.first] }
