package symbiont

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"dclsh/executive"
	"dclsh/executive/queue"
	"dclsh/executive/rms"
)

const formFeed = "\f"

// A pageWriter lays records out on a form. A page begins with its first line, so
// none is empty and no form feed ends the job. After a failure it writes no more.
type pageWriter struct {
	p    *executive.Process
	file *rms.File
	form queue.Form
	room int64 // How many more bytes may be written.
	err  error

	layout  queue.Layout
	heading string
	page    int  // The number of the page within its file.
	lines   int  // How many lines the page has between its margins.
	onPage  bool // The page has begun.
	written bool // An earlier page of the job has been written.
	buffer  []byte
}

// begin starts a file on a page of its own.
func (w *pageWriter) begin(layout queue.Layout, heading string) {
	w.layout, w.heading, w.page, w.onPage = layout, heading, 0, false
}

// record writes a record, in which a form feed starts a page.
func (w *pageWriter) record(text []byte) {
	before, after, breaks := bytes.Cut(text, []byte(formFeed))
	if !breaks {
		w.fit(text)
	}
	for breaks {
		if len(before) > 0 {
			w.fit(before)
		}
		w.onPage = false
		before, after, breaks = bytes.Cut(after, []byte(formFeed))
		if !breaks && len(before) > 0 {
			w.fit(before)
		}
	}
	if w.layout.DoubleSpace && w.onPage && !w.isFull() {
		w.line(nil)
	}
}

// fit writes text as one line, or as several if the form wraps it.
func (w *pageWriter) fit(text []byte) {
	for w.form.Overflow != "" {
		end := fitting(text, w.form.Columns())
		if end == len(text) || w.form.Overflow == queue.Truncate {
			text = text[:end]
			break
		}
		w.line(text[:end])
		text = text[end:]
	}
	w.line(text)
}

// fitting returns how many bytes of text fit so many columns. One character always does.
func fitting(text []byte, columns int) (end int) {
	const tabWidth = 8
	for column := 0; end < len(text); {
		r, size := utf8.DecodeRune(text[end:])
		column++
		if r == '\t' {
			column = (column + tabWidth - 1) / tabWidth * tabWidth
		}
		if column > columns && end > 0 {
			break
		}
		end += size
	}
	return end
}

func (w *pageWriter) isFull() bool {
	return w.layout.Feed == queue.EveryFile && w.lines >= w.form.Lines()
}

func (w *pageWriter) line(text []byte) {
	if !w.onPage || w.isFull() {
		w.startPage()
		w.writeTop()
	}
	w.put(text)
}

func (w *pageWriter) startPage() {
	w.page++
	w.lines, w.onPage = 0, true
	if w.written {
		w.write([]byte(formFeed))
	}
}

func (w *pageWriter) writeTop() {
	w.write(bytes.Repeat([]byte("\n"), w.form.Margins.Top))
	if w.layout.Header {
		w.put(fmt.Appendf(nil, "%s  Page %d", w.heading, w.page))
		w.put(nil)
	}
}

// put writes one line at the left margin.
func (w *pageWriter) put(text []byte) {
	w.buffer = w.buffer[:0]
	if len(text) > 0 {
		w.buffer = fmt.Appendf(w.buffer, "%*s%s", w.form.Margins.Left, "", text)
	}
	w.buffer = append(w.buffer, '\n')
	w.write(w.buffer)
	w.lines++
}

// raw writes bytes as they are.
func (w *pageWriter) raw(data []byte) {
	if !w.onPage && len(data) > 0 {
		w.startPage()
	}
	w.write(data)
}

// write sends bytes to the printout, unless /PAGES leaves their page out.
func (w *pageWriter) write(data []byte) {
	if w.err == nil && w.p.Attention() {
		w.err = w.p.Checkpoint()
	}
	beyond := w.layout.LastPage != 0 && w.page > w.layout.LastPage
	if w.err != nil || len(data) == 0 || w.page < w.layout.FirstPage || beyond {
		return
	}
	w.room -= int64(len(data))
	if w.room < 0 {
		w.err = overAllowance()
		return
	}
	w.written = true
	w.err = w.file.WriteBytes(w.p.Context(), data)
}
