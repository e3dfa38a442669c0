package editor

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"dclsh/executive/device"
)

// Complete acts on the system's answer to Tab. It types as much as the
// candidates share, and lists them when that adds nothing.
func (e *Editor) Complete(completion device.Completion) {
	defer e.flush()
	l := e.line
	before := string(l.runes[:l.cursor])
	candidates := completion.Candidates
	if len(candidates) == 0 || completion.Start < 0 || completion.Start > len(before) {
		e.screen.WriteString("\a")
		return
	}
	kept, word := []rune(before[:completion.Start]), []rune(before[completion.Start:])
	completed := sharedStart(candidates)
	if len(candidates) == 1 {
		completed = []rune(candidates[0].Text + candidates[0].Suffix)
	} else if len(completed) <= len(word) {
		e.moveToEnd()
		e.screen.WriteString("\n" + e.listing(candidates))
		e.redraw(text{l.runes, len(kept) + len(word)})
		return
	}
	if len(completed) >= len(word) && slices.Equal(completed[:len(word)], word) {
		e.insert(completed[len(word):])
		return
	}
	e.replace(text{slices.Concat(kept, completed, l.runes[l.cursor:]), len(kept) + len(completed)})
}

// redraw shows the line again from the left margin.
func (e *Editor) redraw(shown text) {
	if l := e.line; l.plain {
		e.screen.WriteString(l.prompt)
		e.echo(string(l.runes))
		return
	}
	e.line.hiddenRows = 0
	e.adopt(e.readline().draw(shown))
}

func sharedStart(candidates []device.Candidate) []rune {
	shared := []rune(candidates[0].Text)
	for _, candidate := range candidates[1:] {
		same := 0
		for _, r := range candidate.Text {
			if same == len(shared) || unicode.ToUpper(r) != unicode.ToUpper(shared[same]) {
				break
			}
			same++
		}
		shared = shared[:same]
	}
	return shared
}

// listing sets candidates in columns, as many as fit on the screen.
func (e *Editor) listing(candidates []device.Candidate) string {
	const gap, spareRows = 2, 3
	widest := 0
	for _, candidate := range candidates {
		widest = max(widest, widthOf([]rune(candidate.Text))+gap)
	}
	across := max(1, (e.width-1+gap)/widest)
	shown := candidates[:min(len(candidates), across*max(1, e.height-spareRows))]
	rows := (len(shown) + across - 1) / across
	var listing strings.Builder
	for row := range rows {
		for i := row; i < len(shown); i += rows {
			listing.WriteString(shown[i].Text)
			if i+rows < len(shown) {
				listing.WriteString(strings.Repeat(" ", widest-widthOf([]rune(shown[i].Text))))
			}
		}
		listing.WriteString("\n")
	}
	if more := len(candidates) - len(shown); more > 0 {
		fmt.Fprintf(&listing, "... and %d more\n", more)
	}
	return listing.String()
}
