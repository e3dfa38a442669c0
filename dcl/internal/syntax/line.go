package syntax

import (
	"slices"
	"sort"
	"strings"
)

// Line is a command line, joined from its records and without its comments.
type Line struct {
	// Text still has its leading dollar sign and its apostrophes.
	Text string
	// Verify is a call of F$VERIFY that stands between apostrophes in a
	// comment. It is the one thing in a comment that is evaluated.
	Verify string

	records []record
	// shortened holds the offsets in Text of the blanks that were no-break
	// spaces, each of which took two bytes.
	shortened []int
	// scopes holds, for each string or lexical call that is open at the end of
	// Text, 0 for a string or else the depth of the call's parentheses.
	scopes []int
}

// record remembers what Text leaves out of a record, for the echo.
type record struct {
	end  int
	tail string
}

// StartsWithDollar reports whether a record is a command and cannot be data.
// Only a form feed may come before the dollar sign.
func StartsWithDollar(record string) bool {
	return strings.HasPrefix(strings.TrimLeft(record, "\f"), "$")
}

// StripDollar returns a command without the blanks and the dollar sign that may start it.
func StripDollar(text string) string {
	return SkipBlanks(strings.TrimPrefix(SkipBlanks(text), "$"))
}

// JoinLine makes a line of a record and those that continue it. It asks for
// them one at a time, counting from 1, and uses each that it is given.
func JoinLine(first string, continuation func(n int, inString bool) (string, bool)) (Line, error) {
	var line Line
	var joined []byte
	for text := first; ; {
		if strings.Contains(text, noBreakSpace) {
			text = line.replaceNoBreakSpaces(text, len(joined))
		}
		code := text[:line.scan(text)]
		inString := line.inString()
		next, continued := "", false
		if beforeHyphen, hyphen := strings.CutSuffix(trimEnd(code), "-"); hyphen {
			next, continued = continuation(len(line.records)+1, inString)
			if continued || !inString {
				code = beforeHyphen
			}
		}
		// Those in a comment are no part of Text.
		inCode, _ := slices.BinarySearch(line.shortened, len(joined)+len(code))
		line.shortened = line.shortened[:inCode]
		line.records = append(line.records, record{len(joined) + len(code), text[len(code):]})
		switch {
		case len(joined)+len(code) > MaxCommand && !continued:
			return line, Overflow()
		case !continued && joined == nil:
			line.Text = code
			return line, nil
		case len(joined) <= MaxCommand:
			joined = append(joined, code...)
		}
		if !continued {
			line.Text = string(joined)
			return line, nil
		}
		text = next
	}
}

func (l *Line) inString() bool { return len(l.scopes) > 0 && l.scopes[len(l.scopes)-1] == 0 }

// noBreakSpace is what a command copied from a web page has for a blank.
const noBreakSpace = "\u00a0"

// replaceNoBreakSpaces makes blanks of those outside quotes, in a record that starts at an offset in Text.
func (l *Line) replaceNoBreakSpaces(text string, offset int) string {
	out := make([]byte, 0, len(text))
	quoted := l.inString()
	for text != "" {
		if rest, found := strings.CutPrefix(text, noBreakSpace); found && !quoted {
			l.shortened = append(l.shortened, offset+len(out))
			out, text = append(out, ' '), rest
			continue
		}
		quoted = quoted != (text[0] == '"')
		out, text = append(out, text[0]), text[1:]
	}
	return string(out)
}

// Records returns the number of records that make up the line.
func (l *Line) Records() int { return len(l.records) }

// scan returns where the comment in a record starts. Quotes nest: a lexical
// call that is substituted inside a string may have strings of its own.
func (l *Line) scan(text string) int {
	for at := 0; at < len(text); at++ {
		top := len(l.scopes) - 1
		switch c, inString := text[at], top >= 0 && l.scopes[top] == 0; {
		case c == '"' && inString, c == ')' && top >= 0 && l.scopes[top] == 1:
			l.scopes = l.scopes[:top]
		case c == '"':
			l.scopes = append(l.scopes, 0)
		case c == '\'' && inString && strings.HasPrefix(text[at:], "''"):
			if length := callOpening(text[at+2:]); length > 0 {
				l.scopes = append(l.scopes, 1)
				at += 1 + length
			}
		case inString:
		case c == '!':
			if _, call := verifyInComment(text[at:]); call != "" {
				l.Verify = call
			}
			return at
		case c == '(' && top >= 0:
			l.scopes[top]++
		case c == ')' && top >= 0:
			l.scopes[top]--
		}
	}
	return len(text)
}

// callOpening returns the length of the name and opening parenthesis of a
// lexical call at the start of text, or 0.
func callOpening(text string) int {
	if !isLexicalName(text) {
		return 0
	}
	length := NameLength(text)
	length += leading(text[length:], IsBlank)
	if strings.HasPrefix(text[length:], "(") {
		return length + 1
	}
	return 0
}

// callLength returns the length of the lexical call that starts text, which is
// all of text if its parenthesis is never closed.
func callLength(text string) int {
	depth := 0
	for at := 0; at < len(text); at++ {
		switch text[at] {
		case '"':
			at += stringLength(text[at:]) - 1
		case '(':
			depth++
		case ')':
			depth--
			if depth == 0 {
				return at + 1
			}
		}
	}
	return len(text)
}

// verifyInComment finds 'F$VERIFY(...) in a comment, and the offset of its apostrophe.
func verifyInComment(comment string) (at int, call string) {
	for ; ; at++ {
		next := strings.IndexByte(comment[at:], '\'')
		if next < 0 {
			return 0, ""
		}
		at += next
		rest := comment[at+1:]
		name := Upcase(rest[:NameLength(rest)])
		isVerify := len(name) > 2 && strings.HasPrefix("F$VERI", name[:min(len(name), len("F$VERI"))])
		if isVerify && callOpening(rest) > 0 {
			return at, rest[:callLength(rest)]
		}
	}
}

// Echo returns the records of the line as verification shows them, with the
// substitutions made. Verified is the value of the call in Verify.
func (l *Line) Echo(pastes []Paste, verified string) []string {
	echo := make([]string, len(l.records))
	at := 0
	for i, record := range l.records {
		var text strings.Builder
		end := min(record.end, len(l.Text))
		for ; len(pastes) > 0 && pastes[0].Start < end; pastes = pastes[1:] {
			text.WriteString(l.Text[at:pastes[0].Start] + pastes[0].Text)
			at = pastes[0].End
		}
		if at < end {
			text.WriteString(l.Text[at:end])
			at = end
		}
		tail := record.tail
		if start, call := verifyInComment(tail); call != "" {
			tail = tail[:start] + verified + strings.TrimPrefix(tail[start+1+len(call):], "'")
		}
		echo[i] = text.String() + tail
	}
	return echo
}

// CutComment returns text up to an exclamation mark outside quotes, and
// whether there was one.
func CutComment(text string) (string, bool) {
	var line Line
	end := line.scan(text)
	return text[:end], end < len(text)
}

// Position is a record and an offset in its bytes, both counting from 0.
type Position struct{ Record, Column int32 }

// Range is the part of some records from Start up to, but not including, End.
type Range struct{ Start, End Position }

// Locate returns the place of a span in the records as they were read, of which
// the line's first has the number first.
func (l *Line) Locate(span Span, first int) Range {
	start := l.position(int(span.Start), int(span.Start), first)
	if span.End <= span.Start {
		return Range{start, start}
	}
	// A span that ends with a record does not reach into the next.
	return Range{start, l.position(int(span.End), int(span.End)-1, first)}
}

// position locates an offset in Text, in the record that holds the byte at within.
func (l *Line) position(offset, within, first int) Position {
	n := sort.Search(len(l.records)-1, func(i int) bool { return l.records[i].end > within })
	start := 0
	if n > 0 {
		start = l.records[n-1].end
	}
	shortened := sort.SearchInts(l.shortened, offset) - sort.SearchInts(l.shortened, start)
	return Position{int32(first + n), int32(offset - start + shortened)}
}
