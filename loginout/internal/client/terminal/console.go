package terminal

import (
	"bytes"
	"cmp"
	"os"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/fatih/color"

	"dclsh/executive/device"
	"dclsh/executive/status"
	"dclsh/loginout/internal/client/editor"
	"dclsh/loginout/internal/client/relay"
	"dclsh/loginout/internal/client/tty"
	"dclsh/loginout/internal/descriptor"
	"dclsh/loginout/internal/link"
)

// A console is the caller's three standard streams, and its tty if it has one.
type console struct {
	*session
	facts    device.TerminalFacts
	keyboard *tty.TTY // Standard input, if that is a tty.
	window   *tty.TTY // Any of the three that is a tty.
	screen   writer   // Where prompts go: standard output, unless that is not the tty.
	capable  bool     // The tty understands escape sequences.
	colours  bool

	modes
	reading *reading // The latest read. Only the session's own goroutine sets it.
	keys    keys

	openRelay sync.Once
	relay     atomic.Pointer[relay.Relay] // Nil until a host program has needed it.

	// screenLock guards what follows. It is held during writes, which may block.
	screenLock sync.Mutex
	editor     *editor.Editor
	cursor     cursor
	display    link.Modes
	size       link.Resize
}

// A cursor is what is known of the cursor's column.
type cursor uint8

const (
	atMargin cursor = iota
	inLine
	anywhere // A host program has had the screen.
)

// A writer writes to the tty, which other programs share.
type writer struct {
	*os.File
	console *console
}

func (w writer) Write(data []byte) (int, error) {
	sent := data
	if r := w.console.relay.Load(); r != nil && r.Connected() {
		sent = bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n")) // The host does not, for the present.
	}
	if err := descriptor.Write(int(w.Fd()), sent); err != nil {
		return 0, err
	}
	return len(data), nil
}

func newConsole(s *session) *console {
	in, out, errors := tty.Open(s.Stdin), tty.Open(s.Stdout), tty.Open(s.Stderr)
	c := &console{session: s, keyboard: in, window: cmp.Or(out, errors, in)}
	c.screen = writer{s.Stdin, c}
	if out != nil {
		c.screen = writer{s.Stdout, c}
	} else if errors != nil {
		c.screen = writer{s.Stderr, c}
	}
	kind, _ := s.Environment.Lookup("TERM")
	noColor, _ := s.Environment.Lookup("NO_COLOR")
	c.capable = kind != "dumb"
	c.colours = c.capable && noColor == ""
	c.facts = device.TerminalFacts{
		InputTTY: in != nil, OutputTTY: out != nil, ErrorTTY: errors != nil,
		OnePlace: tty.SameFile(s.Stdout, s.Stderr),
		Color:    c.colours && out != nil,
		Type:     kind,
	}
	c.facts.Width, c.facts.Height = c.window.Size()
	c.editor = editor.New(c.screen, c.capable, c.facts.Width, c.facts.Height)
	c.editor.Suggests = c.colours
	c.keys.fd = int(s.Stdin.Fd())
	c.size = link.Resize{Width: c.facts.Width, Height: c.facts.Height}
	c.idleMode = c.chooseIdleMode()
	return c
}

// close leaves the tty as it was found.
func (c *console) close() {
	c.stopRead()
	c.setDisplay(link.Modes{})
	c.screenLock.Lock()
	c.editor.Close()
	c.screenLock.Unlock()
	c.restoreModes()
	if r := c.relay.Load(); r != nil {
		r.Close()
	}
}

func (c *console) write(output *link.Output) error {
	file, isTTY := c.Stdout, c.facts.OutputTTY
	if output.Descriptor == 2 {
		file, isTTY = c.Stderr, c.facts.ErrorTTY
	}
	data := output.Data
	if output.IsMessage {
		data = []byte(paint(string(data), output.Severity, isTTY && c.colours) + "\n")
	}
	if !isTTY {
		return descriptor.Write(int(file.Fd()), data)
	}
	c.screenLock.Lock()
	defer c.screenLock.Unlock()
	if c.editor.Active() {
		c.editor.Aside(string(data))
		return nil
	}
	c.noteEnding(string(data[max(0, len(data)-1):]))
	// A tty fails only when it has hung up, and a signal reports that.
	writer{file, c}.Write(data)
	return nil
}

// paint colours a message. The library's own switch is ignored, since it knows
// only this program's standard output.
func paint(message string, severity status.Severity, colours bool) string {
	if !colours {
		return message
	}
	pen := color.New(color.FgRed, color.Bold)
	switch severity {
	case status.SeveritySuccess:
		pen = color.New(color.FgGreen)
	case status.SeverityInfo:
		pen = color.New(color.FgCyan)
	case status.SeverityWarning:
		pen = color.New(color.FgYellow)
	case status.SeverityError:
		pen = color.New(color.FgRed)
	}
	pen.EnableColor()
	return pen.Sprint(message)
}

// notify shows a broadcast or the echo of a control key.
func (c *console) notify(text string) {
	c.screenLock.Lock()
	defer c.screenLock.Unlock()
	c.editor.Aside(text)
	if !c.editor.Active() {
		c.noteEnding(text)
	}
}

func (c *console) noteEnding(written string) {
	if strings.HasSuffix(written, "\n") || strings.HasSuffix(written, "\r") {
		c.cursor = atMargin
	} else if written != "" {
		c.cursor = inLine
	}
}

// toMargin starts a new row unless the cursor is at the margin. Where that is
// not known it writes a row of blanks, which wraps only if it began further on.
func (c *console) toMargin() {
	switch width, _ := c.window.Size(); {
	case c.cursor == inLine:
		c.screen.Write([]byte("\n"))
	case c.cursor == anywhere && c.capable && !c.display.NoWrap:
		c.screen.Write([]byte(strings.Repeat(" ", width) + "\r\x1b[K"))
	}
	c.cursor = atMargin
}

// setDisplay switches the modes that live in the terminal and not in the host.
func (c *console) setDisplay(wanted link.Modes) {
	if c.window == nil || !c.capable {
		return
	}
	c.screenLock.Lock()
	defer c.screenLock.Unlock()
	change := func(was, is bool, on, off string) {
		if is && !was {
			c.screen.Write([]byte(on))
		} else if was && !is {
			c.screen.Write([]byte(off))
		}
	}
	change(c.display.NoWrap, wanted.NoWrap, "\x1b[?7l", "\x1b[?7h")
	change(c.display.ApplicationKeypad, wanted.ApplicationKeypad, "\x1b=", "\x1b>")
	c.display = wanted
}

// resize tells the editor and the system the size of the window.
func (c *console) resize() {
	if r := c.relay.Load(); r != nil {
		r.Resize()
	}
	c.screenLock.Lock()
	defer c.screenLock.Unlock()
	c.noteSize()
}

func (c *console) noteSize() {
	width, height := c.window.Size()
	if size := (link.Resize{Width: width, Height: height}); size != c.size {
		c.size = size
		c.editor.Resize(width, height)
		c.conn.Send(&size)
	}
}
