package syntax

import (
	"errors"
	"strings"
)

// Pos is an offset in bytes from the start of a joined line.
type Pos int32

// Span is the part of a line from Start up to, but not including, End.
type Span struct{ Start, End Pos }

// Text is a piece of a line, and where it starts.
type Text struct {
	Raw   string
	Start Pos
}

// Span returns the place of the text, less the blanks around it.
func (t Text) Span() Span {
	t.Raw = trimEnd(t.Raw)
	t = t.skipBlanks()
	return Span{t.Start, t.end()}
}

// IsBlank reports whether the text holds nothing but blanks.
func (t Text) IsBlank() bool { return SkipBlanks(t.Raw) == "" }

// StripDollar returns a command without the blanks and the dollar sign that may start it.
func (t Text) StripDollar() Text { return t.suffix(StripDollar(t.Raw)) }

// Before returns the text that comes before a position within it.
func (t Text) Before(at Pos) Text { return t.upTo(int(at - t.Start)) }

// From returns the text from a position within it to its end.
func (t Text) From(at Pos) Text { return t.skip(int(at - t.Start)) }

func (t Text) end() Pos                { return t.Start + Pos(len(t.Raw)) }
func (t Text) upTo(n int) Text         { return Text{t.Raw[:n], t.Start} }
func (t Text) skip(n int) Text         { return Text{t.Raw[n:], t.Start + Pos(n)} }
func (t Text) cut(n int) (Text, Text)  { return t.upTo(n), t.skip(n) }
func (t Text) suffix(rest string) Text { return t.skip(len(t.Raw) - len(rest)) }
func (t Text) skipBlanks() Text        { return t.skip(leading(t.Raw, IsBlank)) }

// firstWord is [FirstWord] with positions. Blank text has an empty word at its start.
func (t Text) firstWord() (word, rest Text) {
	if t.IsBlank() {
		return t.cut(0)
	}
	first, _ := FirstWord(t.Raw)
	return t.skipBlanks().cut(len(first))
}

func (t Text) cutPrefix(prefix string) (Text, bool) {
	rest, found := strings.CutPrefix(t.Raw, prefix)
	return t.suffix(rest), found
}

// Error is a mistake in a line. It prints as its condition does.
type Error struct {
	Span Span
	// Condition is a status of DCL, with any arguments of its message.
	Condition error
}

func (e *Error) Error() string { return e.Condition.Error() }

// Unwrap returns the condition.
func (e *Error) Unwrap() error { return e.Condition }

// Blame returns err as an [Error] in the span, unless it is nil or has a span already.
func (s Span) Blame(err error) error {
	if _, placed := errors.AsType[*Error](err); err == nil || placed {
		return err
	}
	return &Error{s, err}
}
