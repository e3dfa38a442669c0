package editor

import (
	"cmp"
	"slices"
	"unicode"

	"github.com/chzyer/readline"

	"dclsh/executive/device"
	"dclsh/loginout/internal/link"
)

const (
	controlA = 'A' - '@'
	controlB = 'B' - '@'
	controlC = 'C' - '@'
	controlD = 'D' - '@'
	controlH = 'H' - '@'
	controlR = 'R' - '@'
	controlT = 'T' - '@'
	controlU = 'U' - '@'
	controlW = 'W' - '@'
	controlX = 'X' - '@'
	controlY = 'Y' - '@'
	controlZ = 'Z' - '@'
	rubOut   = 0x7f
)

const exitMark = "*EXIT*"

// mostRows bounds a line that readline redraws. Each key costs it the rows
// times the characters, which for a long paste would look like a hang.
const mostRows = 100

// Press acts on a key, and returns what the system must be told, if anything:
// a [link.Line] when the line has ended, a [link.Complete] that awaits
// [Editor.Complete], or a [link.StatusKey].
func (e *Editor) Press(key Key) link.Message {
	defer e.flush()
	l := e.line
	e.hideSuggestion()
	if !l.plain && l.columns > mostRows*e.width {
		e.moveToEnd()
		l.plain = true
	}
	if definition, defined := l.definition(key); defined {
		return e.pressDefined(definition)
	}
	if l.request.OpenVMSKeys && !l.request.SingleKey {
		key = fromOpenVMS(key)
	}
	switch {
	case key.Rune == controlC || key.Rune == controlY:
		return e.end(link.Interrupted, "")
	case key.Rune == controlT:
		return &link.StatusKey{}
	case key.Rune == controlZ:
		return e.pressExit()
	case key.Rune == controlD && len(l.runes) == 0:
		return e.end(link.EndOfFile, "")
	case key.Rune == '\r' || key.Rune == '\n':
		return e.end(link.Entered, "")
	case l.request.SingleKey:
		return e.pressSingle(key)
	case key.Rune == '\t' && l.request.Command && !l.request.NoEcho:
		return &link.Complete{Call: l.request.Call, Text: string(l.runes[:l.cursor])}
	}
	e.edit(key)
	return nil
}

// pressExit acts on Ctrl-Z. It ends a line of data, and the file after it, but
// it never runs a command: to a Unix user the key means "not now".
func (e *Editor) pressExit() *link.Line {
	switch l := e.line; {
	case l.request.Command:
		return e.end(link.Abandoned, exitMark)
	case len(l.runes) > 0:
		e.endOfFileDue = true
		return e.end(link.Entered, exitMark)
	}
	return e.end(link.EndOfFile, exitMark)
}

func (e *Editor) pressSingle(key Key) *link.Line {
	reply := e.end(link.Entered, "")
	reply.Text = key.Name
	if key.Rune != 0 {
		reply.Text = string(key.Rune)
	}
	return reply
}

// definition returns what DEFINE/KEY has given a key. Any key that has a name
// uses up a state that was not locked.
func (l *line) definition(key Key) (device.KeyDefinition, bool) {
	if key.Name == "" {
		return device.KeyDefinition{}, false
	}
	state := cmp.Or(l.nextKeyState, l.keyState)
	l.nextKeyState = ""
	for _, definition := range l.request.Keys {
		if definition.Key == key.Name && definition.State == state {
			return definition, true
		}
	}
	return device.KeyDefinition{}, false
}

func (e *Editor) pressDefined(definition device.KeyDefinition) link.Message {
	l := e.line
	l.nextKeyState = definition.NextState
	if definition.Lock && definition.NextState != "" {
		l.keyState = definition.NextState
	}
	if definition.Erase {
		e.replace(text{})
	}
	if definition.Terminate && definition.NoEcho {
		reply := e.end(link.Entered, "")
		reply.Text += definition.Text
		return reply
	}
	e.insert([]rune(definition.Text))
	if definition.Terminate {
		return e.end(link.Entered, "")
	}
	return nil
}

func (e *Editor) edit(key Key) {
	l := e.line
	typed := key.Rune == '\t' || !unicode.IsControl(key.Rune)
	rubs := key.Rune == rubOut || key.Rune == controlH
	changesSearch := rubs || (typed && key.Rune != '\t')
	endOfRow := l.cursor == len(l.runes) && l.columns%e.width > 1
	switch {
	case key.Name == keyPaste:
		e.paste(key.Pasted)
	case e.searching() && changesSearch:
		e.delegate(key.Rune)
	case e.searching() && key.Rune == escape:
		e.replace(l.text)
	case typed:
		e.typeRune(key.Rune)
	case rubs && l.cursor == 0:
	case rubs && (l.plain || endOfRow):
		e.rubOutLast()
	case key.Rune == controlX, key.Rune == controlU && l.plain:
		e.replace(text{})
	case key.Rune == controlW:
		e.rubOutWord(unicode.IsSpace)
	case key.Name == keyRubOutWord:
		e.rubOutWord(func(r rune) bool { return !isWordPart(r) })
	case key.Name == keyOverstrike:
		l.overstrike = !l.overstrike
	case key.Name == keyRedisplay:
		e.moveToEnd()
		e.screen.WriteString("\n")
		e.redraw(l.text)
	case !l.plain:
		e.command(readlineKey(key))
	}
}

// command carries out one of readline's keys. The history is kept from it,
// since it cannot recall by a prefix.
func (e *Editor) command(key rune) {
	l := e.line
	forward := key == readline.CharForward || key == readline.CharLineEnd || key == readline.MetaForward
	switch {
	case key == 0:
	case key == readline.CharDelete && len(l.runes) == 0: // Readline would end its input.
	case key == readline.CharPrev:
		e.recall(older)
	case key == readline.CharNext:
		e.recall(newer)
	case forward && e.suggestion() != "":
		e.acceptSuggestion(key == readline.MetaForward)
	default:
		e.delegate(key)
	}
}

// fromOpenVMS returns the key that does here what a key does on OpenVMS.
func fromOpenVMS(key Key) Key {
	switch {
	case key.Rune == controlA, key.Name == "F14":
		return Key{Name: keyOverstrike}
	case key.Rune == controlD:
		return Key{Name: "LEFT"}
	case key.Rune == controlH:
		return Key{Name: keyHome}
	case key.Rune == '\n', key.Name == "F13":
		return Key{Name: keyRubOutWord}
	case key.Rune == controlR, key.Rune == controlW:
		return Key{Name: keyRedisplay}
	}
	return key
}

func (e *Editor) typeRune(r rune) {
	l := e.line
	if l.request.Uppercase {
		r = unicode.ToUpper(r)
	}
	if l.overstrike && l.cursor < len(l.runes) {
		e.delegate(readline.CharDelete)
	}
	e.insert([]rune{r})
}

func (e *Editor) delegate(key rune) {
	if key == readline.CharCtrlL {
		e.line.hiddenRows = 0
	}
	e.drawChange(func() { e.adopt(e.readline().press(key)) })
}

// rubOutWord is not left to readline, which takes the rest of the line along
// with the first word.
func (e *Editor) rubOutWord(separates func(rune) bool) {
	l := e.line
	start := l.cursor
	for start > 0 && separates(l.runes[start-1]) {
		start--
	}
	for start > 0 && !separates(l.runes[start-1]) {
		start--
	}
	e.replace(text{slices.Concat(l.runes[:start], l.runes[l.cursor:]), start})
}

// readlineKey returns readline's key for the same purpose, or zero. Readline
// sees no other control key, as several of them crash or stop it.
func readlineKey(key Key) rune {
	switch key.Name {
	case keyUp:
		return readline.CharPrev
	case keyDown:
		return readline.CharNext
	case "LEFT":
		return readline.CharBackward
	case "RIGHT":
		return readline.CharForward
	case keyHome, "E1", "F12":
		return readline.CharLineStart
	case keyEnd, "E4":
		return readline.CharLineEnd
	case "E3":
		return readline.CharDelete
	case keyWordLeft:
		return readline.MetaBackward
	case keyWordRight:
		return readline.MetaForward
	case keyDeleteWord:
		return readline.MetaDelete
	}
	switch key.Rune {
	case controlB:
		return readline.CharPrev
	case readline.CharLineStart, readline.CharLineEnd, readline.CharForward, readline.CharPrev, readline.CharNext,
		readline.CharDelete, readline.CharBackspace, readline.CharCtrlH, readline.CharKill, readline.CharCtrlU,
		readline.CharCtrlL, readline.CharBckSearch, readline.CharBell:
		return key.Rune
	}
	return 0
}
