// Package editor edits one line at a time on a screen. It is the only package
// that uses readline.
//
// It reads no device and keeps no time: its caller passes keys in, and is told
// when the line has ended. Typing and rubbing out at the end of a line are
// echoed directly, which costs one byte each on a slow connection and leaves
// the rest of the screen alone. Everything else is readline's work.
package editor

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/chzyer/readline"

	"dclsh/loginout/internal/link"
)

// An Editor edits lines. It is not safe for concurrent use.
type Editor struct {
	out     io.Writer
	screen  bytes.Buffer // What is to be shown, written out once for each key.
	capable bool
	width   int
	height  int
	// Suggests turns on suggestions, which need a screen that can show them faintly.
	Suggests bool
	engine   *engine // Made on first use.
	line     *line   // Nil between lines.
	// endOfFileDue is set when Ctrl-Z has ended a line that was not empty.
	endOfFileDue bool
	// pasted holds the lines of a paste that have been entered and not yet read.
	pasted []string
}

// A line is the state of one read.
type line struct {
	text
	request    *link.Read
	prompt     string // The last row of the request's prompt.
	plain      bool   // The line cannot be redrawn, so only its end can be edited.
	columns    int    // The width of the prompt and the text together.
	started    bool   // The engine has this line's prompt and history.
	known      bool   // The engine knows the text as it is now.
	bracketed  bool   // The terminal has been asked to mark pastes.
	multiline  bool   // A paste has put several lines into the text.
	overstrike bool
	suggested  bool // A suggestion is on the screen, after the cursor.
	hiddenRows int  // How many of its rows a narrower window may have pushed off the screen.
	recall     recall

	keyState     string // The locked state of the keypad.
	nextKeyState string // The state for the next key only, if any.
}

// New returns an editor for a screen. One that is not capable gets no escape
// sequences.
func New(out io.Writer, capable bool, width, height int) *Editor {
	return &Editor{out: out, capable: capable, width: width, height: height}
}

// Close releases the editor.
func (e *Editor) Close() {
	if e.engine != nil {
		e.engine.close()
		e.engine = nil
	}
}

// Active reports whether a line has begun and not ended.
func (e *Editor) Active() bool { return e.line != nil }

// Begin shows the prompt. If the cursor may be away from the left margin, the
// line is never redrawn, since that would wipe out what stands before it. Begin
// returns a reply if the line has ended already.
func (e *Editor) Begin(request *link.Read, atMargin bool) *link.Line {
	defer e.flush()
	due := e.endOfFileDue
	e.endOfFileDue = false
	if due && !request.Command {
		return &link.Line{Call: request.Call, Ending: link.EndOfFile, KeyState: request.KeyState}
	}
	prompt := request.Prompt[strings.LastIndexAny(request.Prompt, "\r\n")+1:]
	e.line = &line{request: request, prompt: prompt, keyState: request.KeyState, overstrike: request.Overstrike}
	columns, simple := promptWidth(prompt)
	e.line.columns = columns
	e.line.plain = !simple || columns >= e.width || !e.capable || !atMargin || request.NoEcho || request.NoEditing
	e.line.bracketed = request.Command && !e.line.plain
	if e.line.bracketed {
		e.screen.WriteString(markPastes)
	}
	e.screen.WriteString(request.Prompt)
	if len(e.pasted) > 0 {
		return e.enterPasted()
	}
	e.insert([]rune(request.Initial))
	return nil
}

// promptWidth measures a prompt, which is simple if it has no control codes but
// those that choose a colour. Readline miscounts or panics on any other.
func promptWidth(prompt string) (columns int, simple bool) {
	for {
		before, after, coloured := strings.Cut(prompt, "\x1b[")
		columns += widthOf([]rune(before))
		if strings.ContainsFunc(before, unicode.IsControl) {
			return columns, false
		}
		if !coloured {
			return columns, true
		}
		prompt, simple = strings.CutPrefix(strings.TrimLeft(after, "0123456789;"), "m")
		if !simple {
			return columns, false
		}
	}
}

func widthOf(runes []rune) int { return readline.Runes{}.WidthAll(runes) }

// End ends the line for a reason that is not a key.
func (e *Editor) End(ending link.Ending) *link.Line {
	defer e.flush()
	return e.end(ending, "")
}

// end leaves the line on the screen with a mark after it.
func (e *Editor) end(ending link.Ending, mark string) *link.Line {
	l := e.line
	e.hideSuggestion()
	if ending == link.Entered && l.multiline {
		e.keepFirstLine()
	}
	e.moveToEnd()
	if l.bracketed {
		e.screen.WriteString(unmarkPastes)
	}
	e.screen.WriteString(mark + "\n")
	reply := &link.Line{Call: l.request.Call, Ending: ending, KeyState: l.keyState}
	if ending == link.Entered {
		reply.Text = string(l.runes)
	}
	e.line = nil
	return reply
}

func (e *Editor) moveToEnd() {
	if l := e.line; l.cursor < len(l.runes) || e.searching() {
		e.replace(text{l.runes, len(l.runes)})
	}
}

// Aside shows text above the line, if there is one, and keeps what was typed.
func (e *Editor) Aside(aside string) {
	defer e.flush()
	l := e.line
	if l == nil {
		e.screen.WriteString(aside)
		return
	}
	e.hideSuggestion()
	if !strings.HasSuffix(aside, "\n") {
		aside += "\n"
	}
	if l.plain {
		e.screen.WriteString("\n")
	} else {
		e.readline().erase()
	}
	e.screen.WriteString(aside)
	e.redraw(l.text)
}

// Resize notes a new size of the screen.
func (e *Editor) Resize(width, height int) {
	defer e.flush()
	if l := e.line; l != nil && !l.plain {
		e.hideSuggestion()
		// Readline loops for ever on a prompt that fills a row.
		if columns, _ := promptWidth(l.prompt); columns >= width {
			e.moveToEnd()
			l.plain = true
		} else if l.started {
			e.engine.resize(width)
		}
	}
	formerWidth := e.width
	e.width, e.height = width, height
	if e.line != nil && !e.line.plain && width != formerWidth {
		e.noteReflow(formerWidth)
	}
}

// readline returns the engine, brought up to date with the line.
func (e *Editor) readline() *engine {
	l := e.line
	if e.engine == nil {
		e.engine = newEngine(&e.screen)
	}
	if !l.started {
		e.engine.resize(e.width)
		e.engine.start(l.prompt, l.request.History)
	}
	if !l.known {
		e.engine.assume(l.text)
	}
	l.started, l.known = true, true
	return e.engine
}

func (e *Editor) searching() bool { return e.line.started && e.engine.searching() }

// adopt takes over text that the engine has drawn.
func (e *Editor) adopt(drawn text) {
	l := e.line
	columns, _ := promptWidth(l.prompt)
	l.text = text{slices.Clone(drawn.runes), drawn.cursor}
	l.columns = columns + widthOf(l.runes)
	// Readline steps back one column for each character, however wide it is.
	if after := l.runes[l.cursor:]; l.columns < e.width && !e.searching() {
		e.screen.WriteString(strings.Repeat("\b", max(0, widthOf(after)-len(after))))
	}
}

// replace changes the whole line. On a plain one the cursor stays at the end.
func (e *Editor) replace(changed text) {
	if l := e.line; l.plain {
		for len(l.runes) > 0 && !(readline.Runes{}).HasPrefix(changed.runes, l.runes) {
			e.rubOutLast()
		}
		e.insert(changed.runes[len(l.runes):])
		return
	}
	e.drawChange(func() {
		e.readline().erase()
		e.adopt(e.engine.draw(changed))
	})
}

// insert types runes at the cursor.
func (e *Editor) insert(runes []rune) {
	l := e.line
	if l.cursor < len(l.runes) || e.searching() {
		e.replace(text{slices.Concat(l.runes[:l.cursor], runes, l.runes[l.cursor:]), l.cursor + len(runes)})
		return
	}
	l.runes = append(l.runes, runes...)
	l.cursor, l.known = len(l.runes), false
	l.columns += widthOf(runes)
	e.echo(string(runes))
	// A terminal wraps only when the next character comes, and readline
	// expects the cursor on the new row.
	if !l.plain && len(runes) > 0 && l.columns%e.width == 0 {
		e.echo(" \b")
	}
}

// rubOutLast removes the last character, which must be on the cursor's row.
func (e *Editor) rubOutLast() {
	l := e.line
	columns := widthOf(l.runes[len(l.runes)-1:])
	l.runes = l.runes[:len(l.runes)-1]
	l.cursor, l.known = len(l.runes), false
	l.columns -= columns
	e.echo(strings.Repeat("\b \b", columns))
}

func (e *Editor) echo(typed string) {
	if !e.line.request.NoEcho {
		e.screen.WriteString(strings.ReplaceAll(typed, "\t", strings.Repeat(" ", readline.TabWidth)))
	}
}

// flush loses what a screen that has gone cannot take.
func (e *Editor) flush() {
	e.screen.WriteTo(e.out)
	e.screen.Reset()
}
