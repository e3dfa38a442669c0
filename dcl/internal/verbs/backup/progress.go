package backup

import (
	"context"
	"fmt"
	"time"

	"dclsh/dcl/internal/interp"
	"dclsh/executive/device"
)

// A command that ends within progressDelay shows no progress.
const (
	progressDelay    = time.Second
	progressInterval = 250 * time.Millisecond
)

// progress keeps one line on a terminal up to date, and leaves no trace of it.
type progress struct {
	screen device.TerminalStream // Nil if nobody is watching.
	due    time.Time
	shown  bool

	files, bytes int64
	total        int64 // The bytes that there are to read, or 0 if that is not known.
	current      fmt.Stringer
}

func newProgress(c *interp.Call) progress {
	screen, ok := device.Base(c.ErrorOutput()).(device.TerminalStream)
	if !ok {
		return progress{}
	}
	facts := screen.Terminal().Facts()
	if isTTY := [...]bool{facts.OutputTTY, facts.OutputTTY, facts.ErrorTTY}; !isTTY[screen.Number()] {
		return progress{}
	}
	return progress{screen: screen, due: time.Now().Add(progressDelay)}
}

// restart begins another pass.
func (p *progress) restart(total int64) { p.files, p.bytes, p.total = 0, 0, total }

func (p *progress) begin(m *member) {
	p.files++
	p.current = m
}

func (p *progress) advance(bytes int) {
	p.bytes += int64(bytes)
	if p.screen == nil || p.current == nil || time.Now().Before(p.due) {
		return
	}
	p.due = time.Now().Add(progressInterval)
	text := fmt.Sprintf("BACKUP: %s, %d MB", counted(p.files, "file"), p.bytes/1e6)
	if p.total > 0 {
		text += fmt.Sprintf(" (%d%%)", min(100*p.bytes/p.total, 100))
	}
	// A line that wrapped could not be erased. The end of a name says the most.
	name, room := []rune(device.Printable(p.current.String())), p.screen.Terminal().Facts().Width-len(text)-3
	if room > 0 {
		text += "  " + string(name[max(len(name)-room, 0):])
	}
	p.show(text)
	p.shown = true
}

func (p *progress) erase() {
	if p.shown {
		p.shown = false
		p.show("")
	}
}

func (p *progress) show(text string) {
	const eraseLine = "\r\x1b[K"
	// The line must go even after Ctrl-Y, and a terminal that has gone ends the job anyway.
	ctx, cancel := context.WithTimeout(context.Background(), progressDelay)
	defer cancel()
	_ = p.screen.WriteBytes(ctx, []byte(eraseLine+text))
}
