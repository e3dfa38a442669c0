package files

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/verbs/files/match"
	"dclsh/executive/rms"
)

// hitQualifiers declares how SEARCH shows what it finds.
func hitQualifiers() []cld.Qualifier {
	return []cld.Qualifier{
		{Name: "FORMAT", Kind: cld.OneOf, Help: "Which control characters are shown by name, as <ESC>.",
			Keywords: []cld.Keyword{
				{Name: "DUMP", Help: "All."},
				{Name: "NOFF", Help: "As TEXT, and form feed too."},
				{Name: "NONULLS", Help: "As DUMP, but NULs are left out."},
				{Name: "PASSALL", Help: "None."},
				{Name: "TEXT", Help: "All but those that lay text out, which is the default."},
			}},
		{Name: "HEADING",
			Help: "Puts the file's name above its matches, and a rule between windows. " +
				"It is the default for a list or a wildcard."},
		{Name: "HIGHLIGHT", Kind: cld.OneOf, Keywords: keywords("BLINK", "BOLD", "REVERSE", "UNDERLINE"),
			Default: "BOLD",
			Help:    "Makes the strings stand out. It is the default on a screen."},
		{Name: "NUMBERS", Help: "Puts its number before each line."},
		{Name: "REMAINING", Help: "Shows all from the first match to the end of the file."},
		{Name: "WINDOW", Kind: cld.Number, List: true, Default: "5",
			Help: "Shows so many lines around each match, or (above,below). " +
				"With 0 only the names of the files are shown."},
	}
}

// hits shows the lines that SEARCH matches, and those around them.
type hits struct {
	*printer
	matcher      *match.Matcher
	format       match.Format
	highlight    string // The sequence that turns it on, if it is wanted.
	headings     bool
	numbers      bool
	namesOnly    bool
	above, below int

	file      *rms.Entry
	lastShown int64    // The number of that line of the file; zero before the first.
	owed      int      // How many lines below a match are still to be shown.
	recent    [][]byte // The lines that may come to be shown above one, by number modulo above.
	line      []byte
	lineHeld  int // The bytes taken from the budget for line.
}

func newHits(u utility, matcher *match.Matcher, headings bool) (*hits, error) {
	h := &hits{printer: u.newPrinter(), matcher: matcher, headings: headings, numbers: u.Has("NUMBERS")}
	h.format = map[string]match.Format{
		"DUMP": match.Dump, "NOFF": match.NoFormFeeds, "NONULLS": match.NoNulls, "PASSALL": match.PassAll,
	}[u.Text("FORMAT")]
	if terminal := screen(h.stream); u.Flag("HIGHLIGHT", terminal != nil && terminal.Facts().Color) {
		h.highlight = map[string]string{
			"": "\x1B[1m", "BOLD": "\x1B[1m", "UNDERLINE": "\x1B[4m", "BLINK": "\x1B[5m", "REVERSE": "\x1B[7m",
		}[u.Text("HIGHLIGHT")]
	}
	window := u.Values("WINDOW")
	for _, lines := range window {
		if lines.Number < 0 || lines.Number > math.MaxUint16 || len(window) > 2 {
			return nil, u.badValue("WINDOW", lines.Text)
		}
	}
	switch size := int(window.First().Number); len(window) {
	case 1:
		h.namesOnly, h.above, h.below = size == 0, max(size-1, 0)/2, size/2
	case 2:
		h.above, h.below = size, int(window[1].Number)
	}
	if u.Has("REMAINING") {
		h.below = math.MaxInt
	}
	const sliceBytes = 24
	if err := u.memory.Take(h.above * sliceBytes); err != nil {
		return nil, err
	}
	h.recent = make([][]byte, h.above)
	return h, nil
}

func (h *hits) start(file *rms.Entry) { h.file, h.lastShown, h.owed = file, 0, 0 }

// offer takes the next line of the file.
func (h *hits) offer(record []byte, number int64, hit bool) {
	switch {
	case hit && h.namesOnly:
		if h.lastShown == 0 {
			h.print(h.file.String())
		}
		h.lastShown = number
	case hit:
		first := max(number-int64(h.above), h.lastShown+1)
		h.separate(first)
		for n := first; n < number; n++ {
			h.show(h.recent[n%int64(h.above)], n)
		}
		h.show(record, number)
		h.owed = h.below
	case h.owed > 0:
		h.show(record, number)
		h.owed--
	case h.above > 0:
		h.remember(&h.recent[number%int64(h.above)], record)
	}
}

// remember copies a line into a slot, and charges for the slot's growth.
func (h *hits) remember(slot *[]byte, record []byte) {
	before := cap(*slot)
	*slot = append((*slot)[:0], record...)
	h.err = cmp.Or(h.err, h.memory.Take(cap(*slot)-before))
}

// separate shows what stands before a window that starts at the given line.
func (h *hits) separate(first int64) {
	switch {
	case h.lastShown == 0 && h.headings:
		h.printAll("", strings.Repeat("*", 30), h.file.String(), "")
	case h.lastShown > 0 && first > h.lastShown+1 && (h.above > 0 || h.below > 0) && !h.Negated("HEADING"):
		h.print(strings.Repeat("*", 15))
	}
}

func (h *hits) show(record []byte, number int64) {
	line := h.line[:0]
	if h.numbers {
		line = fmt.Appendf(line, "%6d\t", number)
	}
	if h.highlight == "" {
		line = h.format.Append(line, record)
	} else {
		line = h.appendHighlighted(line, record)
	}
	// Control characters by name can make a line several times as long as its record.
	h.err = cmp.Or(h.err, h.memory.Grow(&h.lineHeld, cap(line)+len(line)))
	h.print(string(line))
	h.line, h.lastShown = line, number
}

func (h *hits) appendHighlighted(line, record []byte) []byte {
	marks := h.matcher.Marks(record)
	for start, end := 0, 0; start < len(record); start = end {
		for end < len(record) && marks[end] == marks[start] {
			end++
		}
		if marks[start] {
			line = append(h.format.Append(append(line, h.highlight...), record[start:end]), "\x1B[0m"...)
		} else {
			line = h.format.Append(line, record[start:end])
		}
	}
	return line
}
