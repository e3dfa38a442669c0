package compare

import (
	"bytes"
	"io"
	"slices"
	"strings"
)

// Ignore says which differences between records do not count.
type Ignore struct {
	BlankLines     bool // Records that are empty, once the rest has been ignored, are passed over.
	Case           bool
	FormFeeds      bool
	Spacing        bool // A run of blanks and tabs is one blank.
	TrailingSpaces bool
	WhiteSpace     bool // Blanks and tabs are not there at all.
	Header         int  // The records of a page header, from its form feed on.
	Comments       Comments

	// ListExact lists records as they are, and not without what is ignored.
	ListExact bool
}

// Comments holds the characters that start a comment.
type Comments struct{ Anywhere, FirstColumn string }

// Record is a record that counts.
type Record struct {
	Number int    // Its place in the file, from one.
	Text   string // What is listed for it.
	key    string // What is compared.
	hash   uint64 // Of the key, or zero until that is needed.
}

// cost is about what it takes to hold and index a record.
func (r *Record) cost() int {
	const overhead = 160
	if r.key == r.Text {
		return overhead + len(r.Text)
	}
	return overhead + len(r.Text) + len(r.key)
}

// Text is a file that is being compared.
type Text struct {
	next       func() ([]byte, error)
	ignore     Ignore
	count      int // The records read so far.
	headerLeft int
	ended      bool

	records []Record // Those from head on have been read and not yet listed.
	head    int
	bytes   int
}

// NewText returns the text whose records next gives. It ends with [io.EOF].
func NewText(next func() ([]byte, error), ignore Ignore) *Text {
	return &Text{next: next, ignore: ignore}
}

func (t *Text) ahead() []Record { return t.records[t.head:] }

// nextNumber returns the number of the first record ahead, which may be one past the last.
func (t *Text) nextNumber() int {
	if ahead := t.ahead(); len(ahead) > 0 {
		return ahead[0].Number
	}
	return t.count + 1
}

// drop forgets the first records ahead.
func (t *Text) drop(count int) {
	const smallBuffer = 256
	for i := t.head; i < t.head+count; i++ {
		t.bytes -= t.records[i].cost()
		t.records[i] = Record{}
	}
	t.head += count
	switch {
	case t.head < len(t.ahead()):
	case cap(t.records) > smallBuffer:
		t.records, t.head = slices.Clone(t.ahead()), 0
	default:
		t.records, t.head = slices.Delete(t.records, 0, t.head), 0
	}
}

// read takes the next record of the file, which may be one that does not count.
func (t *Text) read() error {
	line, err := t.next()
	if err == io.EOF {
		t.ended = true
		return nil
	}
	if err != nil {
		return err
	}
	t.count++
	if t.inHeader(line) {
		return nil
	}
	edited := string(t.ignore.edit(line))
	if edited == "" && t.ignore.BlankLines {
		return nil
	}
	record := Record{Number: t.count, Text: edited, key: edited}
	if t.ignore.Case {
		record.key = upperASCII(edited)
	}
	if t.ignore.ListExact && string(line) != edited {
		record.Text = string(line)
	}
	t.records = append(t.records, record)
	t.bytes += record.cost()
	return nil
}

func (t *Text) inHeader(line []byte) bool {
	if t.ignore.Header > 0 && bytes.HasPrefix(line, []byte("\f")) {
		t.headerLeft = t.ignore.Header
		if len(line) == 1 {
			t.headerLeft++
		}
	}
	if t.headerLeft == 0 {
		return false
	}
	t.headerLeft--
	return true
}

func upperASCII(text string) string {
	upper := []byte(text)
	for i, c := range upper {
		if 'a' <= c && c <= 'z' {
			upper[i] = c - 'a' + 'A'
		}
	}
	return string(upper)
}

// edit returns a record without the characters that are ignored.
func (ig *Ignore) edit(line []byte) []byte {
	line = ig.Comments.cut(line)
	if ig.FormFeeds || ig.Spacing || ig.WhiteSpace {
		line = ig.editBlanks(line)
	}
	if ig.TrailingSpaces {
		line = bytes.TrimRight(line, " \t")
	}
	return line
}

func (c Comments) cut(line []byte) []byte {
	if len(line) > 0 && strings.IndexByte(c.FirstColumn, line[0]) >= 0 {
		return nil
	}
	for _, delimiter := range []byte(c.Anywhere) {
		if at := bytes.IndexByte(line, delimiter); at >= 0 {
			line = line[:at]
		}
	}
	return line
}

func (ig *Ignore) editBlanks(line []byte) []byte {
	edited := make([]byte, 0, len(line))
	for _, c := range line {
		blank := c == ' ' || c == '\t'
		switch {
		case c == '\f' && ig.FormFeeds, blank && ig.WhiteSpace:
		case !blank || !ig.Spacing:
			edited = append(edited, c)
		case !bytes.HasSuffix(edited, []byte(" ")):
			edited = append(edited, ' ')
		}
	}
	return edited
}
