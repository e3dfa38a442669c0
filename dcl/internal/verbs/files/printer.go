package files

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/device"
	"dclsh/executive/status"
)

// printerQualifiers declares where a command's listing goes.
func printerQualifiers() []cld.Qualifier {
	return slices.Concat([]cld.Qualifier{
		interp.OutputQualifier(),
		{
			Name: "PAGE", Kind: cld.OneOf, Optional: true, List: true,
			Help: "Shows a screen at a time on a terminal. Q or Ctrl-Z stops, and any other key goes on.",
			Keywords: []cld.Keyword{
				{Name: "CLEAR_SCREEN", Help: "Clears the screen before each page."},
				{Name: "SCROLL", Help: "Lets each page push the last one up, which is the default."},
				{Name: "SAVE", Support: cld.Meaningless, Help: "The terminal keeps earlier pages."},
			},
		},
	}, cld.Ignore("The terminal wraps long lines.", "WRAP"))
}

// pagerQualifiers declares what OpenVMS uses to find a string in a paged listing.
func pagerQualifiers() []cld.Qualifier {
	return slices.Concat(printerQualifiers(),
		cld.Refuse("A paged listing cannot be searched; use PIPE and SEARCH.", "SEARCH"),
		cld.Ignore("It affects only /SEARCH.", "EXACT", "HIGHLIGHT"))
}

// A printer writes a command's listing. After a failure it writes no more, so
// a caller need look at err only where it could save work.
type printer struct {
	utility
	stream device.Stream
	err    error
	lines  int64

	pager device.Terminal // Set while the listing is paged.
	rows  int             // How many the page has taken.
}

func (u utility) newPrinter() *printer { return u.printerOn(u.Output()) }

func (u utility) printerOn(stream device.Stream) *printer {
	p := &printer{utility: u, stream: stream}
	if u.Has("PAGE") && isKeyboard(p.stream) {
		p.pager = screen(p.stream)
	}
	return p
}

func (p *printer) print(line string) {
	if p.pager != nil && p.err == nil {
		line, p.err = p.makeRoom(line)
	}
	if p.err == nil {
		p.lines++
		p.err = p.stream.Put(p.Context(), line)
	}
}

func (p *printer) printAll(lines ...string) {
	for _, line := range lines {
		p.print(line)
	}
}

func (p *printer) printf(format string, args ...any) { p.print(fmt.Sprintf(format, args...)) }

// widestLine is the most columns that a listing may be told to take.
const widestLine = 4096

// printerWidth is the columns of a line printer, for which a listing in a file is laid out.
const printerWidth = 132

// screenWidth returns the columns of the screen that shows the listing, or else offScreen.
func (p *printer) screenWidth(offScreen int) int {
	if terminal := screen(p.stream); terminal != nil {
		return terminal.Facts().Width
	}
	return offScreen
}

// naturalWidth returns the columns of the screen, or of a line printer if /OUTPUT names a file.
func (p *printer) naturalWidth() int {
	if p.Has("OUTPUT") {
		return p.screenWidth(printerWidth)
	}
	return p.screenWidth(80)
}

// makeRoom waits for a key if the page has no room for a line, and returns the line as it is to be written.
func (p *printer) makeRoom(line string) (string, error) {
	facts := p.pager.Facts()
	rows := max(1, (len(strings.ReplaceAll(line, "\t", "        "))+facts.Width-1)/max(1, facts.Width))
	if p.rows > 0 && p.rows+rows >= facts.Height {
		options := device.ReadOptions{Prompt: "Press RETURN to continue, or Q to stop ", SingleKey: true}
		key, err := p.pager.Read(p.Context(), options)
		if errors.Is(err, status.EOF) || strings.EqualFold(key, "Q") || key == "\x1A" {
			return "", interp.Quit
		}
		if err != nil {
			return "", err
		}
		p.rows = 0
	}
	if p.rows == 0 && p.Values("PAGE").Has("CLEAR_SCREEN") {
		line = "\x1B[H\x1B[2J" + line
	}
	p.rows += rows
	return line, nil
}
