package editor

import (
	"fmt"
	"slices"
)

// A window that is narrowed wraps the line again, and may push its first rows
// off the top of the screen. Those cannot be erased, so drawing the whole line
// would leave them behind as a stale copy. The editor therefore draws only what
// has changed, for as long as the cursor stays below them.

// noteReflow prepares for a screen whose width has changed from the given one.
func (e *Editor) noteReflow(formerWidth int) {
	l := e.line
	l.hiddenRows = max(0, l.hiddenRows+l.columns/e.width-l.columns/formerWidth)
	if l.cursor == len(l.runes) && l.columns%e.width == 0 && l.cursor > 0 && !e.searching() {
		e.screen.WriteString(" \b") // The cursor belongs on the row after a full one.
	}
}

// drawChange calls draw, which draws the whole line, and where rows may be
// hidden sends the difference in its place.
func (e *Editor) drawChange(draw func()) {
	l := e.line
	before, start, searched := l.text, e.screen.Len(), e.searching()
	draw()
	if l.hiddenRows == 0 {
		return
	}
	same := 0
	for same < min(len(before.runes), len(l.runes)) && before.runes[same] == l.runes[same] {
		same++
	}
	prompt, _ := promptWidth(l.prompt)
	from := prompt + widthOf(before.runes[:before.cursor])
	changed, to := prompt+widthOf(l.runes[:same]), prompt+widthOf(l.runes[:l.cursor])
	if searched || e.searching() || min(from, changed, to) < l.hiddenRows*e.width {
		l.hiddenRows = 0
		return
	}
	e.screen.Truncate(start)
	if !slices.Equal(before.runes, l.runes) {
		e.moveCursor(from, changed)
		e.echo(string(l.runes[same:]))
		e.screen.WriteString(" ") // The blank wraps a full row.
		e.moveCursor(l.columns, l.columns)
		e.screen.WriteString("\x1b[J")
		from = l.columns
	}
	e.moveCursor(from, to)
}

// moveCursor goes from one column of the line to another.
func (e *Editor) moveCursor(from, to int) {
	if rows := to/e.width - from/e.width; rows < 0 {
		fmt.Fprintf(&e.screen, "\x1b[%dA", -rows)
	} else if rows > 0 {
		fmt.Fprintf(&e.screen, "\x1b[%dB", rows)
	}
	e.screen.WriteString("\r")
	if column := to % e.width; column > 0 {
		fmt.Fprintf(&e.screen, "\x1b[%dC", column)
	}
}
