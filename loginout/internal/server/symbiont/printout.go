package symbiont

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"strings"

	"dclsh/executive/device"
	"dclsh/executive/queue"
	"dclsh/executive/records"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
	"dclsh/loginout/internal/server/login"
)

// writeJob writes every copy of every file, with the pages that go between them.
func (j *job) writeJob(w *pageWriter) error {
	e := &j.queued.Entry
	j.writeOpening(w, j.queued.Output.Separate, true, "")
	for repeat := range max(e.JobCount, 1) {
		for i := range e.Files {
			j.queued.Reach(i)
			entry, err := j.writeFile(w, i)
			if err != nil {
				return err
			}
			if e.Files[i].Delete && repeat == 0 {
				j.toDelete = append(j.toDelete, entry)
			}
		}
	}
	j.writeClosing(w, j.queued.Output.Separate, true, "")
	return w.err
}

// writeFile writes the copies of one of the job's files, and returns the file.
func (j *job) writeFile(w *pageWriter, index int) (*rms.Entry, error) {
	files, defaults := j.queued.Entry.Files, j.queued.Output.Defaults
	layout, name := files[index].Layout, j.p.Files().System().Shown(string(files[index].Spec))
	layout.Pages = queue.Pages{
		Burst: cmp.Or(layout.Burst, defaults.Burst), Flag: cmp.Or(layout.Flag, defaults.Flag),
		Trailer: cmp.Or(layout.Trailer, defaults.Trailer), Feed: cmp.Or(layout.Feed, defaults.Feed, queue.EveryFile),
	}
	entry, err := j.find(files[index])
	for i := 0; err == nil && i < max(layout.Copies, 1); i++ {
		j.writeOpening(w, layout.Pages, index == 0, name)
		err = j.writeCopy(w, entry, layout)
		j.writeClosing(w, layout.Pages, index == len(files)-1, name)
	}
	if err != nil {
		return nil, openError(status.OPENIN, name, err)
	}
	return entry, w.err
}

func (j *job) find(file queue.File) (*rms.Entry, error) {
	if replacement := login.Replacement(j.p, file); replacement != nil {
		return replacement, nil
	}
	return j.p.Files().FindOne(rms.Name{Spec: j.p.Files().System().Shown(string(file.Spec))})
}

// writeCopy returns a failure to read. One to write is left in w.
func (j *job) writeCopy(w *pageWriter, entry *rms.Entry, layout queue.Layout) error {
	ctx := j.p.Context()
	stream, err := j.p.Files().OpenEntry(ctx, entry, rms.Options{Bounded: true})
	if err != nil {
		return err
	}
	defer stream.Close(ctx)
	file, onDisk := stream.(*rms.File)
	if !onDisk {
		return status.DEV
	}
	form, err := file.Form(ctx)
	if err != nil {
		return err
	}
	if layout.PassAll || form.Binary || file.IsRaw() || isPageDescription(file) {
		return copyBytes(w, file)
	}
	w.begin(layout, strings.TrimSpace(vmstime.FormatMinutes(j.p.Now()))+"  "+device.Printable(entry.String()))
	printer := records.Printer{Carriage: file.Carriage(), Line: w.record}
	defer printer.End()
	for next := file.Records(ctx); w.err == nil; {
		record, err := next()
		if err != nil {
			return unlessEnd(err)
		}
		printer.Add(file.Control(), record)
	}
	return nil
}

// isPageDescription reports whether a file is in PostScript, PDF or PCL, which a form feed would spoil.
func isPageDescription(file *rms.File) bool {
	var start [4]byte
	n, _ := file.ReadAt(start[:], 0)
	for _, mark := range []string{"%!", "%PDF", "\x1b%-", "\x1bE"} {
		if bytes.HasPrefix(start[:n], []byte(mark)) {
			return true
		}
	}
	return false
}

func copyBytes(w *pageWriter, file *rms.File) error {
	buffer := make([]byte, 32<<10)
	w.begin(queue.Layout{}, "")
	for source := io.NewSectionReader(file, 0, file.Size()); w.err == nil; {
		n, err := source.Read(buffer)
		w.raw(buffer[:n])
		if err != nil {
			return unlessEnd(err)
		}
	}
	return nil
}

func unlessEnd(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// chosen reports whether a file gets a page. Outermost is set for the one that [queue.OneFile] means.
func chosen(choice queue.Choice, outermost bool) bool {
	return choice == queue.EveryFile || (choice == queue.OneFile && outermost)
}

func (j *job) writeOpening(w *pageWriter, pages queue.Pages, first bool, file string) {
	burst := chosen(pages.Burst, first)
	if burst {
		j.writeSeparator(w, "BURST", file)
	}
	if burst || chosen(pages.Flag, first) {
		j.writeSeparator(w, "FLAG", file)
	}
}

func (j *job) writeClosing(w *pageWriter, pages queue.Pages, last bool, file string) {
	if chosen(pages.Trailer, last) {
		j.writeSeparator(w, "TRAILER", file)
	}
}

// writeSeparator writes a page that says whose job this is, and which file, if it is about one.
func (j *job) writeSeparator(w *pageWriter, kind, file string) {
	e := &j.queued.Entry
	lines := []string{"***** " + kind + " PAGE *****", "", e.Title(), "User: " + e.Username}
	if file != "" {
		lines = append(lines, "File: "+file)
	}
	if e.Note != "" {
		lines = append(lines, "Note: "+string(e.Note))
	}
	for _, parameter := range e.Parameters {
		lines = append(lines, "Parameter: "+string(parameter))
	}
	lines = append(lines, "Printed: "+strings.TrimSpace(vmstime.Format(j.p.Now()))+" on queue "+e.Queue)
	w.begin(queue.Layout{}, "")
	for _, line := range lines {
		w.record([]byte(device.Printable(line)))
	}
}
