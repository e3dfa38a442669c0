package process

import (
	"errors"
	"strings"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/device"
	"dclsh/executive/status"
)

// The sequences of a VT100 that a live display uses.
const (
	home       = "\x1b[H"
	clearLine  = "\x1b[K"
	clearBelow = "\x1b[J"
)

// firstInterval is how long the first sample takes, so that nobody looks at an
// empty screen for a whole interval.
const firstInterval = 300 * time.Millisecond

// A canvas is what a frame has to fit.
type canvas struct {
	width, height int
	color         bool
}

// A display shows a new frame at each interval. On a screen each takes the place
// of the last, until a key ends it. Anywhere else they follow one another until
// the ending time, and without one there is a single frame.
type display struct {
	c        *interp.Call
	screen   device.TerminalStream // Nil unless the output is a capable tty.
	interval time.Duration
	ending   time.Time
}

func intervalQualifier(seconds string) cld.Qualifier {
	return cld.Qualifier{
		Name: "INTERVAL", Kind: cld.Number, Positive: true,
		Help: "Sets the seconds between one frame of a continuous display and the next. " +
			"The default is " + seconds + ".",
	}
}

func newDisplay(c *interp.Call, output device.Stream, seconds int) (*display, error) {
	seconds = c.Int("INTERVAL", seconds)
	if seconds < 1 {
		return nil, badValue(c, status.FacilitySHOW, "INTERVAL")
	}
	d := &display{c: c, interval: time.Duration(seconds) * time.Second}
	if stream, ok := device.Base(output).(device.TerminalStream); ok {
		if facts := stream.Terminal().Facts(); facts.OutputTTY && facts.Type != "dumb" {
			d.screen = stream
		}
	}
	var err error
	d.ending, err = absolute(c, "ENDING")
	return d, err
}

func (d *display) run(output device.Stream, frame func(canvas) ([]string, error)) error {
	for pause := firstInterval; ; pause = d.interval {
		if !d.ending.IsZero() {
			pause = min(pause, max(time.Until(d.ending), firstInterval))
		}
		if quit, err := d.wait(pause); quit || err != nil {
			return err
		}
		lines, err := frame(d.canvas())
		if err == nil {
			err = d.draw(output, lines)
		}
		if err != nil || !d.goesOn() {
			return err
		}
	}
}

func (d *display) goesOn() bool {
	if d.ending.IsZero() {
		return d.screen != nil
	}
	return time.Now().Before(d.ending)
}

func (d *display) canvas() canvas {
	if d.screen == nil {
		return canvas{width: 80, height: 1 << 30}
	}
	facts := d.screen.Terminal().Facts()
	return canvas{facts.Width, facts.Height - 1, facts.Color}
}

func (d *display) draw(output device.Stream, lines []string) error {
	ctx := d.c.Context()
	if d.screen != nil {
		lines = lines[:min(len(lines), max(d.canvas().height, 1))]
		return d.screen.WriteBytes(ctx, []byte(home+strings.Join(lines, clearLine+"\r\n")+clearLine+"\r\n"+clearBelow))
	}
	for _, line := range append(lines, "") {
		if err := output.Put(ctx, line); err != nil {
			return err
		}
	}
	return output.Flush(ctx)
}

// wait pauses, and reports whether the user has had enough. Any other key
// brings the next frame at once.
func (d *display) wait(pause time.Duration) (quit bool, err error) {
	p := d.c.Process()
	if d.screen == nil || !d.screen.Terminal().Facts().InputTTY || !p.HasTerminal() {
		return false, p.Sleep(pause)
	}
	key, err := d.screen.Terminal().Read(p.Context(), device.ReadOptions{SingleKey: true, Timed: true, Timeout: pause})
	switch {
	case errors.Is(err, status.TMO):
		return false, nil
	case errors.Is(err, status.EOF):
		return true, nil
	}
	return strings.ContainsAny(key, "eEqQ\x1a"), err
}
