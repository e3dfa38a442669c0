package backup

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"

	"dclsh/dcl/internal/formats/ods"
	"dclsh/executive/records"
	"dclsh/executive/rms"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// A walk is the source of the disk files that one input name stands for. As on
// OpenVMS, each directory file is followed by what it holds.
type walk struct {
	*job
	visit func(*member) error
	// passes reports whether an entry is part of the command's own output. It may be nil.
	passes func(entry *rms.Entry, start string) bool

	fileSpec string      // The name, type and version that are sought in each directory.
	filter   *rms.Filter // The same, for directory files under /INTERCHANGE.
	// named is the depth of the directory before its first wildcard, or -1 if it
	// has none. The members of a search list may then differ in depth.
	named int
	found bool

	// The directory of the last entry.
	folder    string
	directory directory
}

// diskFiles returns the source of the files that the first parameter names.
func (j *job) diskFiles(passes func(entry *rms.Entry, start string) bool) source {
	return func(visit func(*member) error) error {
		for name := range j.selection.Names() {
			w := &walk{job: j, visit: visit, passes: passes}
			if err := j.carryOn(w.run(name)); err != nil {
				return err
			}
		}
		return nil
	}
}

func (w *walk) run(name rms.Name) error {
	if w.Has("IMAGE") {
		name.Default = "[000000...]*.*;*"
	}
	shown := w.Files().Expand(name)
	parsed, err := w.parseOnDisk(name)
	if err != nil {
		return failure(status.BackupOpenIn, shown, err)
	}
	w.fileSpec = parsed.Name + parsed.Type + parsed.Version
	w.filter, err = w.Files().NewFilter(w.fileSpec)
	if err != nil {
		return failure(status.BackupOpenIn, shown, err)
	}
	t, isTree := w.treeOf(name, parsed)
	files := name
	if isTree {
		files.Spec = t.top
	}
	w.named = ods.Depth(parsed.Directory)
	if top, _ := w.Files().Parse(files, rms.ParseOptions{}); top.Wild&rms.DirectoryField == 0 {
		w.named = -1
	}
	var fileSearch, folderSearch *rms.Search
	if !t.belowTop {
		fileSearch = w.Files().Search(files)
	}
	if isTree {
		folderSearch = w.Files().Search(rms.Name{Spec: "*.DIR;*", Default: t.top, Related: name.Related})
	}
	if err := w.merge(fileSearch, folderSearch, w.named, shown); err != nil || w.found {
		return err
	}
	return status.BackupNoFiles.With(shown)
}

// treeOf reports whether a name stands for a tree. A host folder does, as a path has no ellipsis.
func (w *walk) treeOf(name rms.Name, parsed rms.Parsed) (tree, bool) {
	if isHostPath(name.Spec) {
		return tree{top: name.Spec}, parsed.Given&rms.NameField == 0
	}
	if t, ok := cutTree(name.Spec); ok || parsed.SearchList {
		return t, ok
	}
	return cutTree(parsed.String())
}

// A cursor is a search and the entry that it has come to.
type cursor struct {
	search *rms.Search
	entry  *rms.Entry // Nil at the end.
	key    string     // It sorts as the names of a directory do.
	held   int
}

// advance moves a cursor on. It returns the reason why nothing could be found, unless there just is nothing.
func (w *walk) advance(c *cursor) (err error) {
	c.entry = nil
	if c.search == nil {
		return nil
	}
	err = w.resumable(func(ctx context.Context) (err error) {
		c.entry, err = c.search.Next(ctx)
		return err
	})
	if errors.Is(err, status.NMF) || errors.Is(err, status.FNF) {
		return nil
	}
	if err != nil {
		return err
	}
	c.key = strings.ToUpper(c.entry.Path())
	if c.entry.IsDirectory() {
		c.key += ".DIR"
	}
	return w.memory.Resize(&c.held, c.search.Footprint())
}

// merge takes the files of one search and the trees of another, in order of name.
func (w *walk) merge(fileSearch, folderSearch *rms.Search, named int, shown any) error {
	files, folders := &cursor{search: fileSearch}, &cursor{search: folderSearch}
	defer func() { w.memory.Give(files.held + folders.held) }()
	err := cmp.Or(w.advance(files), w.advance(folders))
	for err == nil && (files.entry != nil || folders.entry != nil) {
		next := files
		if files.entry == nil || (folders.entry != nil && folders.key < files.key) {
			next = folders
		}
		// In a tree, each search is for its own kind alone.
		if folderSearch == nil || next.entry.IsDirectory() == (next == folders) {
			if err := w.take(next.entry, named, next == folders); err != nil {
				return err
			}
		}
		err = w.advance(next)
	}
	return failure(status.BackupOpenIn, shown, err)
}

// take offers one entry, and then its tree if it is to descend.
func (w *walk) take(entry *rms.Entry, named int, descend bool) error {
	if err := w.checkpoint(0); err != nil {
		return err
	}
	name := w.nameOf(entry)
	if named < 0 {
		named = len(name.Directory)
	}
	start := w.folder
	for range len(name.Directory) - named {
		start = path.Dir(start)
	}
	if w.passes != nil && w.passes(entry, start) {
		return nil
	}
	inside := w.directory.below(name.Name)
	if err := w.offer(entry, name, named, descend); err != nil || !descend {
		return err
	}
	spec := inside.spec(false)
	files := w.Files().Search(rms.Name{Spec: spec, Default: w.fileSpec})
	return w.carryOn(w.merge(files, w.Files().Search(rms.Name{Spec: spec + "*.DIR;*"}), named, inside))
}

// nameOf returns the name of an entry, and makes its directory the walk's.
func (w *walk) nameOf(entry *rms.Entry) ods.Name {
	folder, host := path.Split(entry.Path())
	if folder = path.Clean(folder); folder != w.folder {
		w.folder, w.directory = folder, directoryAt(entry.Spec(), folder)
	}
	name := ods.Name{Directory: w.directory.levels, Name: host, Type: "dir", Version: entry.Version()}
	if !entry.IsDirectory() {
		name.Name, name.Type = ods.SplitHostName(strings.TrimSuffix(host, versionSpec(name.Version)))
	}
	return name
}

// offer visits an entry if it is selected. A directory on the way down is, whatever the qualifiers say.
func (w *walk) offer(entry *rms.Entry, name ods.Name, named int, onTheWay bool) error {
	always := onTheWay && !w.Has("INTERCHANGE")
	if !always {
		_, matches := w.selection.match(name, entry.Newest())
		unsought := onTheWay && !w.filter.Match(entry)
		if unsought || !matches || w.selection.Excludes(entry) {
			return nil
		}
	}
	info, err := w.Files().Stat(entry)
	if err != nil {
		return w.carryOn(failure(status.BackupOpenIn, entry, err))
	}
	if !always && !w.selection.admits(info) {
		return nil
	}
	w.found = true
	m := &member{File: w.describe(name, info), named: named, entry: entry, info: info}
	if info.Mode.Type()&^(fs.ModeDir|fs.ModeSymlink) != 0 {
		w.report(status.BackupSpecial.With(entry))
		return nil
	}
	if yes, err := w.confirmed(m); !yes {
		return err
	}
	return w.withData(m, w.visit)
}

func (j *job) ignores(keyword string) bool {
	for ignore := range j.Each("IGNORE") {
		if ignore.Values.Has(keyword) {
			return true
		}
	}
	return false
}

// withData calls visit while the member of a disk file has its data open.
func (j *job) withData(m *member, visit func(*member) error) error {
	j.progress.begin(m)
	switch {
	case m.IsDirectory():
		return visit(m)
	case m.IsLink():
		m.data = diskData{io.NewSectionReader(strings.NewReader(m.info.Target), 0, m.Length)}
		return visit(m)
	case m.info.NoBackup && !j.ignores("NOBACKUP"):
		m.Records = layoutOf(m.info.Attributes, records.Form{})
		return visit(m)
	}
	file, err := j.openFile(m.entry, j.readOptions())
	if err != nil {
		return j.carryOn(failure(status.BackupOpenIn, m.entry, err))
	}
	defer file.Discard()
	if m.info.Locked && j.ignores("INTERLOCK") {
		j.report(status.BackupConflict.With(m.entry))
	}
	m.Length = file.Size()
	m.data = diskData{io.NewSectionReader(tracked{j, file}, 0, m.Length)}
	m.layout = func() ods.RecordAttributes { return j.layoutOfOpen(file, m.info.Attributes) }
	return visit(m)
}

// layoutOfOpen is layoutOf with what a file's contents show. A failure to read
// them comes again when its data is read.
func (j *job) layoutOfOpen(file *rms.File, attributes rms.Attributes) ods.RecordAttributes {
	if file.Organization() != keyed.Sequential {
		layout, _ := j.Files().Layout(file.Entry())
		attributes.TakeLayout(&layout)
	}
	form, _ := file.Form(j.Context())
	return layoutOf(attributes, form)
}

func (j *job) readOptions() rms.Options {
	return rms.Options{Share: rms.ShareWrite, IgnoreLocks: j.ignores("INTERLOCK")}
}

// diskData is the bytes of a disk file, up to the length that it had when it was opened.
type diskData struct{ *io.SectionReader }

func (d diskData) Rewind() error {
	_, err := d.Seek(0, io.SeekStart)
	return err
}

func (d diskData) faults(shown fmt.Stringer, err error) []error {
	if position, _ := d.Seek(0, io.SeekCurrent); position < d.Size() && (err == nil || isEnd(err)) {
		return []error{status.SHRUNK.With(shown)}
	}
	if err != nil {
		return []error{failure(status.READERR, shown, err)}
	}
	return nil
}

func isEnd(err error) bool { return err == io.EOF || err == io.ErrUnexpectedEOF }
