package help

import (
	"errors"
	"strings"

	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/textfile"
	"dclsh/executive/device"
	"dclsh/executive/status"
)

// A reader is someone at a terminal, or else a file or a pipe that takes all
// the text at once. In a procedure, the data lines say what to show next.
type reader struct {
	*interp.Call
	prompts bool
	// script, if it is not nil, answers in place of a person.
	script device.Stream
	// height is that of the screen, or 0 if the text is not to stop.
	height int
	// width is the room for the list of topics of a library file.
	width int
}

func newReader(c *interp.Call) reader {
	const fileWidth = 132
	screen := textfile.Screen(c.Output())
	if screen == nil || !c.Interactive() {
		return reader{Call: c, width: fileWidth}
	}
	facts := screen.Facts()
	r := reader{Call: c, prompts: c.Flag("PROMPT", true), width: facts.Width}
	if c.Flag("PAGE", true) {
		r.height = facts.Height
	}
	return r
}

// browse answers a request, and then those that the reader makes.
func (r reader) browse(at place, request string, answer func(place, string) (reply, error)) error {
	for {
		answered, err := answer(at, request)
		if err != nil {
			return err
		}
		at = answered.next
		request, err = r.show(answered.lines)
		if err == nil && request == "" {
			at, request, err = r.ask(at)
		}
		switch {
		case errors.Is(err, status.EOF):
			return nil
		case err != nil || request == "":
			return err
		}
	}
}

// ask prompts for a subtopic of at. Each empty answer goes up a level, and from
// the top it gives an empty request.
func (r *reader) ask(at place) (from place, request string, err error) {
	for {
		request, err = r.read(at.prompt())
		request = strings.TrimSpace(request)
		if request != "" || err != nil || at.atTop() {
			return at, request, err
		}
		at = at.above()
	}
}

// read returns the next answer. Data lines that have answered once do so to the end.
func (r *reader) read(prompt string) (string, error) {
	if r.script != nil {
		line, err := r.script.Get(r.Context())
		if !errors.Is(err, status.EOF) {
			r.prompts = false
			return line, err
		}
	}
	if !r.prompts {
		return "", status.EOF
	}
	return r.Ask(device.ReadOptions{Prompt: prompt})
}

// show prints lines a screen at a time. It returns what the reader typed in
// place of going on.
func (r reader) show(lines []string) (request string, err error) {
	// The prompt takes a line, and one more keeps the last screen's end in view.
	for page := r.height - 2; page > 0 && len(lines) > page+1; lines = lines[page:] {
		if err := r.Print(lines[:page]...); err != nil {
			return "", err
		}
		request, err = r.Ask(device.ReadOptions{Prompt: "Press RETURN to continue ... "})
		if request = strings.TrimSpace(request); strings.EqualFold(request, "Q") {
			return "", status.EOF
		}
		if request != "" || err != nil {
			return request, err
		}
	}
	return "", r.Print(lines...)
}

func (p Path) atTop() bool { return len(p) == 1 }

func (p Path) above() place { return p[:len(p)-1] }

func (p Path) prompt() string { return promptAt(strings.Fields(p.names())) }

// answer looks for what is not below p from the top too.
func (p Path) answer(request string) (reply, error) {
	found, nearest := p.find(strings.TrimPrefix(request, "?"))
	if found == nil && len(nearest) == len(p) {
		found, _ = p[:1].find(request)
	}
	if found == nil {
		lines := nearest.apology(strings.TrimSpace(p.names() + " " + device.Printable(request)))
		return reply{lines: lines, next: nearest, listsTop: nearest.atTop()}, nil
	}
	var s screen
	for _, path := range found {
		s.page(path)
	}
	next := found[0]
	if len(found) > 1 || len(next.topic().subtopics) == 0 {
		next = next[:max(len(next)-1, 1)]
	}
	return reply{lines: s.lines, next: next, found: true, listsTop: found[0].atTop()}, nil
}
