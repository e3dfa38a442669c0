package files

import (
	"context"
	"errors"
	"slices"
	"strings"

	"dclsh/dcl/internal/interp"
	"dclsh/executive/device"
	"dclsh/executive/status"
)

// pagerMemory is how many bytes of a listing a pager keeps, to go back to.
const pagerMemory = 256 << 10

// A pager shows a listing a screen at a time.
type pager struct {
	terminal device.Terminal
	stream   device.Stream
	clears   bool // Each page starts on a clear screen.

	kept []string // The latest lines of the listing.
	size int      // The memory that they take.
	top  int      // The first of them that is on the page.
	rows int      // How many the page has taken.
}

// put shows a line, and first waits for a key if the page has no room for it.
func (p *pager) put(ctx context.Context, line string) error {
	if !p.fits(p.rows, line) {
		if err := p.browse(ctx, "Press RETURN to continue, or Q to stop "); err != nil {
			return err
		}
	}
	p.keep(line)
	return p.show(ctx, line)
}

// finish lets the user go back from the last page, if there was another.
func (p *pager) finish(ctx context.Context) error {
	if p.top == 0 {
		return nil
	}
	return p.browse(ctx, "Press RETURN to finish ")
}

func (p *pager) rowsOf(line string) int {
	width := max(1, p.terminal.Facts().Width)
	columns := len(strings.ReplaceAll(line, "\t", "        "))
	return max(1, (columns+width-1)/width)
}

// fits reports whether a page with so many rows has room for a line and the prompt.
func (p *pager) fits(rows int, line string) bool {
	return rows == 0 || rows+p.rowsOf(line) < p.terminal.Facts().Height
}

func (p *pager) keep(line string) {
	const overhead = 32
	p.kept = append(p.kept, line)
	p.size += len(line) + overhead
	for p.size > pagerMemory && p.top > 0 {
		p.size -= len(p.kept[0]) + overhead
		p.kept[0] = ""
		p.kept, p.top = p.kept[1:], p.top-1
	}
}

func (p *pager) show(ctx context.Context, line string) error {
	fresh := p.rows == 0
	p.rows += p.rowsOf(line)
	if fresh && p.clears {
		line = "\x1B[H\x1B[2J" + line
	}
	return p.stream.Put(ctx, line)
}

// browse moves among the kept pages, until the user goes on from the last.
func (p *pager) browse(ctx context.Context, prompt string) error {
	for end := len(p.kept); ; {
		options := device.ReadOptions{Prompt: prompt, SingleKey: true}
		if p.top > 0 {
			options.Prompt += "(B goes back) "
		}
		key, err := p.terminal.Read(ctx, options)
		key = strings.ToUpper(key)
		switch {
		case errors.Is(err, status.EOF) || key == "Q" || key == "\x1A":
			return interp.Quit
		case err != nil:
			return err
		case slices.Contains([]string{"B", "\x02", "UP", "E5"}, key): // E5 is Page Up.
			p.top = p.pageBefore(p.top)
		case end == len(p.kept):
			p.top, p.rows = end, 0
			return nil
		default:
			p.top = end
		}
		p.rows = 0
		for end = p.top; end < len(p.kept) && p.fits(p.rows, p.kept[end]); end++ {
			if err := p.show(ctx, p.kept[end]); err != nil {
				return err
			}
		}
	}
}

// pageBefore returns the first line of the page that ends before a line.
func (p *pager) pageBefore(line int) int {
	for rows := 0; line > 0 && p.fits(rows, p.kept[line-1]); {
		line--
		rows += p.rowsOf(p.kept[line])
	}
	return line
}
