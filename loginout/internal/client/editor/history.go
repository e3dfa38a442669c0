package editor

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// A recall is a walk through the history with Up and Down.
type recall struct {
	// lines holds what was typed when the walk began, and then the commands
	// that start with it, the latest first.
	lines []string
	at    int
}

// The directions of a walk.
const older, newer = 1, -1

// recall shows the next command in a direction. Editing a recalled command
// begins another walk.
func (e *Editor) recall(step int) {
	l, shown := e.line, string(e.line.runes)
	if l.recall.lines == nil || l.recall.lines[l.recall.at] != shown {
		l.recall = recall{lines: append([]string{shown}, l.matches(shown)...)}
	}
	at := l.recall.at + step
	if at < 0 || at == len(l.recall.lines) {
		return
	}
	l.recall.at = at
	recalled := []rune(l.recall.lines[at])
	e.replace(text{recalled, len(recalled)})
}

// matches returns the commands that Up offers for what has been typed.
func (l *line) matches(typed string) (commands []string) {
	all := typed == "" || l.request.OpenVMSKeys
	for _, command := range slices.Backward(l.request.History) {
		if all || (extends(command, typed) && !slices.Contains(commands, command)) {
			commands = append(commands, command)
		}
	}
	return commands
}

// extends reports whether a command is what was typed and more, in any case.
func extends(command, typed string) bool {
	return len(command) > len(typed) && strings.EqualFold(command[:len(typed)], typed)
}

// suggestion returns the latest command that starts with the line, if the
// cursor is at its end.
func (e *Editor) suggestion() string {
	l := e.line
	wanted := e.Suggests && !l.plain && !l.request.OpenVMSKeys && !e.searching()
	if !wanted || l.cursor == 0 || l.cursor < len(l.runes) || l.recall.at > 0 {
		return ""
	}
	typed := string(l.runes)
	for _, command := range slices.Backward(l.request.History) {
		if extends(command, typed) {
			return command
		}
	}
	return ""
}

// Suggest shows faintly how the line went on the last time, as far as the
// cursor's row has room. The next key takes that off the screen.
func (e *Editor) Suggest() {
	if e.line == nil || e.line.suggested {
		return
	}
	defer e.flush()
	l, command := e.line, e.suggestion()
	if command == "" {
		return
	}
	var shown []rune
	columns, room := 0, e.width-1-l.columns%e.width
	for _, r := range command[len(string(l.runes)):] {
		width := widthOf([]rune{r})
		if columns+width > room || unicode.IsControl(r) {
			break
		}
		shown, columns = append(shown, r), columns+width
	}
	if columns > 0 {
		fmt.Fprintf(&e.screen, "\x1b[2m%s\x1b[m\x1b[%dD", string(shown), columns)
		l.suggested = true
	}
}

func (e *Editor) hideSuggestion() {
	if e.line.suggested {
		e.screen.WriteString("\x1b[J") // A narrower window may have wrapped it.
		e.line.suggested = false
	}
}

// acceptSuggestion takes the command in its own case, which a host program minds.
func (e *Editor) acceptSuggestion(oneWord bool) {
	command := []rune(e.suggestion())
	end := len(command)
	if oneWord {
		end = min(len(e.line.runes), end)
		for end < len(command) && !isWordPart(command[end]) {
			end++
		}
		for end < len(command) && isWordPart(command[end]) {
			end++
		}
	}
	e.replace(text{command[:end], end})
}

func isWordPart(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
