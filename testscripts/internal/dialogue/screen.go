package dialogue

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// A screen follows the few controls that a line editor uses. It has no bottom,
// so nothing scrolls out of sight.
type screen struct {
	width       int
	rows        [][]rune
	row, column int // The column equals the width just before a wrap.
	pending     []byte
	transcript  []byte // The text, without escape sequences and carriage returns.
}

func newScreen(width int) *screen { return &screen{width: width, rows: [][]rune{nil}} }

func (s *screen) write(data []byte) {
	for _, b := range data {
		s.pending = append(s.pending, b)
		switch sequence := string(s.pending); {
		case sequence == "\x1b" || sequence == "\x1b[" || !utf8.FullRune(s.pending):
			continue
		case strings.HasPrefix(sequence, "\x1b["):
			if b < '@' {
				continue
			}
			s.control(sequence[2:len(sequence)-1], b)
		case sequence[0] != '\x1b':
			s.put([]rune(sequence)[0])
		}
		s.pending = s.pending[:0]
	}
}

func (s *screen) put(r rune) {
	if r != '\r' && r != '\a' {
		s.transcript = utf8.AppendRune(s.transcript, r)
	}
	switch {
	case r == '\r':
		s.column = 0
	case r == '\n':
		s.moveDown()
	case r == '\b' && s.column == 0 && s.row > 0:
		// Some terminals stay put. Going up, as tmux does, shows who counts on that.
		s.row, s.column = s.row-1, s.width-1
	case r == '\b':
		s.column = max(0, min(s.column, s.width-1)-1)
	case r == '\t':
		s.column = min(s.column/8*8+8, s.width-1)
	case r >= ' ':
		if s.column >= s.width {
			s.column = 0
			s.moveDown()
		}
		for len(s.rows[s.row]) <= s.column {
			s.rows[s.row] = append(s.rows[s.row], ' ')
		}
		s.rows[s.row][s.column] = r
		s.column++
	}
}

func (s *screen) moveDown() {
	if s.row++; s.row == len(s.rows) {
		s.rows = append(s.rows, nil)
	}
}

func (s *screen) control(parameter string, final byte) {
	n, _ := strconv.Atoi(parameter)
	switch final {
	case 'A':
		s.row = max(0, s.row-max(n, 1))
	case 'B':
		s.row = min(s.row+max(n, 1), len(s.rows)-1)
	case 'C':
		s.column = min(s.column+max(n, 1), s.width-1)
	case 'D':
		s.column = max(0, min(s.column, s.width-1)-max(n, 1))
	case 'H':
		s.row, s.column = 0, 0
	case 'J':
		s.rows = s.rows[:s.row+1]
		fallthrough
	case 'K':
		if n == 2 {
			s.rows[s.row] = nil
		}
		s.rows[s.row] = s.rows[s.row][:min(s.column, len(s.rows[s.row]))]
	}
}
