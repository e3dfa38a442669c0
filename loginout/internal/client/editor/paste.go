package editor

import (
	"bytes"
	"slices"
	"strings"
	"unicode"

	"dclsh/loginout/internal/link"
)

// The sequences of xterm's bracketed paste mode.
const (
	markPastes   = "\x1b[?2004h"
	unmarkPastes = "\x1b[?2004l"
	pasteStart   = "[200~" // After the escape code.
	pasteEnd     = "\x1b[201~"
)

// lineBreak shows where a pasted line ends. Return makes it a real end.
const lineBreak = "␤"

// decodePaste reads up to the end of a paste, or until the terminal falls silent.
func decodePaste(rest Bytes) Key {
	var text []byte
	for !bytes.HasSuffix(text, []byte(pasteEnd)) {
		b, ok := rest.Pasting()
		if !ok {
			break
		}
		text = append(text, b)
	}
	return Key{Name: keyPaste, Pasted: strings.TrimSuffix(string(text), pasteEnd)}
}

// paste types text without acting on anything in it, so nothing runs before Return.
func (e *Editor) paste(pasted string) {
	l := e.line
	pasted = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(pasted)
	pasted = strings.TrimSuffix(pasted, "\n")
	l.multiline = l.multiline || strings.Contains(pasted, "\n")
	if l.request.Uppercase {
		pasted = strings.ToUpper(pasted)
	}
	isCode := func(r rune) bool { return r != '\t' && unicode.IsControl(r) }
	e.insert(slices.DeleteFunc([]rune(strings.ReplaceAll(pasted, "\n", lineBreak)), isCode))
}

// keepFirstLine leaves the other lines of a paste for the reads that follow.
func (e *Editor) keepFirstLine() {
	l := e.line
	lines := strings.Split(string(l.runes), lineBreak)
	e.pasted = lines[1:]
	first := []rune(lines[0])
	if l.plain || l.columns >= e.width*e.height {
		// The start may have left the screen, where it cannot be redrawn.
		e.moveToEnd()
		l.text, l.plain = text{first, len(first)}, true
		return
	}
	e.replace(text{first, len(first)})
}

// enterPasted answers a read with the next line of a paste.
func (e *Editor) enterPasted() *link.Line {
	e.insert([]rune(e.pasted[0]))
	e.pasted = e.pasted[1:]
	return e.end(link.Entered, "")
}

// DropPasted forgets the lines of a paste that have not been read.
func (e *Editor) DropPasted() { e.pasted = nil }
