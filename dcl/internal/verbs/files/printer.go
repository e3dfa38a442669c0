package files

import (
	"fmt"
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/device"
)

// printerQualifiers declares where a command's listing goes.
func printerQualifiers() []cld.Qualifier {
	return slices.Concat([]cld.Qualifier{
		interp.OutputQualifier(),
		{
			Name: "PAGE", Kind: cld.OneOf, Optional: true, List: true,
			Help: "Shows a screen at a time on a terminal. " +
				"B, Up or Page Up goes back, Q or Ctrl-Z stops, and any other key goes on.",
			Keywords: []cld.Keyword{
				{Name: "CLEAR_SCREEN", Help: "Clears the screen before each page."},
				{Name: "SCROLL", Help: "Lets each page push the last one up, which is the default."},
				{
					Name: "SAVE", Kind: cld.Number, Optional: true,
					Help: "Makes TYPE wait on the last page too. The latest 256 KiB are kept, whatever the number.",
				},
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

	pager *pager // Nil unless the listing is paged.
}

func (u utility) newPrinter() *printer { return u.printerOn(u.Output()) }

func (u utility) printerOn(stream device.Stream) *printer {
	p := &printer{utility: u, stream: stream}
	if u.Has("PAGE") && isKeyboard(p.stream) {
		p.pager = &pager{terminal: screen(stream), stream: stream, clears: u.Values("PAGE").Has("CLEAR_SCREEN")}
	}
	return p
}

func (p *printer) print(line string) {
	if p.err != nil {
		return
	}
	p.lines++
	if p.pager != nil {
		p.err = p.pager.put(p.Context(), line)
	} else {
		p.err = p.stream.Put(p.Context(), line)
	}
}

// finishPages waits on the last page, if /PAGE=SAVE asks for that.
func (p *printer) finishPages() error {
	if p.pager == nil || !p.Values("PAGE").Has("SAVE") {
		return nil
	}
	return p.pager.finish(p.Context())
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
