package backup

import (
	"io"
	"io/fs"
	"path"

	"dclsh/dcl/internal/formats/ods"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// A slot is the version that a member is to become.
type slot struct {
	in   *folder
	name ods.Name // A version of zero is the next.
	spec string   // Without the version.
	// replaced is the file that is to be superseded, or nil.
	replaced *rms.Entry
}

// String returns the name for a message.
func (s *slot) String() string { return s.in.String() + s.name.FileText() }

func (s *slot) rmsName() rms.Name { return rms.Name{Spec: s.spec + versionSpec(s.name.Version)} }

func (t *target) replaces() bool { return t.Has("REPLACE") || t.Has("OVERLAY") }

// restore makes a file from a member.
func (t *target) restore(m *member) error {
	levels, _ := t.levelsFor(m)
	in, err := t.enter(levels, m.isExact())
	if err != nil {
		return err
	}
	s := &slot{in: in, name: t.nameFor(m)}
	exact := m.isExact()
	if s.name.Type == "" && t.namesFolder(s) {
		s.name.Name, exact = ods.Upper(s.name.Name), true
	}
	if queued, err := t.queue(m, s); queued || err != nil {
		return err
	}
	if err := t.flush(); err != nil {
		return err
	}
	s.spec = in.text + fileSpec(s.name, exact)
	if err := t.chooseVersion(m, s); err != nil {
		return failure(status.BackupOpenOut, s, err)
	}
	if m.data == nil {
		t.report(status.NOBACKUP.With(m.entry))
	}
	create := t.createFile
	if m.IsLink() {
		create = t.createLink
	}
	entry, faults, err := create(m, s)
	if t.stopped != nil {
		return t.stopped
	}
	t.report(faults...)
	if entry == nil {
		return err
	}
	t.done++
	t.log(status.BackupCreated, entry)
	if err != nil || len(faults) > 0 || m.data == nil {
		return err
	}
	return t.remember(m, entry)
}

// namesFolder reports whether a folder has the host name that a slot's file would get.
func (t *target) namesFolder(s *slot) bool {
	entry, err := t.Files().FindOne(rms.Name{Spec: s.in.text + fileSpec(s.name, false) + "DIR"})
	return err == nil && entry.IsDirectory() && path.Base(entry.Path()) == s.name.Name
}

// chooseVersion settles the version of a slot, and what it replaces.
func (t *target) chooseVersion(m *member, s *slot) error {
	newVersion := t.Has("NEW_VERSION")
	if s.in.plain && !newVersion && !t.replaces() {
		s.name.Version = max(s.name.Version, 1)
		return nil
	}
	newest, err := t.Files().FindOne(rms.Name{Spec: s.spec + ";0"})
	if err != nil || newest.IsDirectory() {
		s.name.Version = max(s.name.Version, 1)
		t.family, t.highest = m.Name, 0
		return nil
	}
	highest := newest.Version()
	// The higher versions that have just been restored do not count against the lower.
	if !sameFamily(m.Name, t.family) || m.Name.Version == t.family.Version {
		t.highest = highest
	}
	t.family = m.Name
	switch {
	case newVersion && t.highest >= s.name.Version:
		s.name.Version = highest + 1
	case s.name.Version == 0:
		s.name.Version = highest
	}
	if existing, err := t.Files().FindOne(s.rmsName()); err == nil {
		if !t.replaces() {
			return status.FEX
		}
		s.replaced = existing
	}
	return t.clearWay(s, newest)
}

// clearWay makes sure that to create a slot's file opens no device or named pipe
// of that name, nor one that a link leads to.
func (t *target) clearWay(s *slot, newest *rms.Entry) error {
	isSpecial := func(entry *rms.Entry) bool {
		info, err := t.Files().StatTarget(entry)
		return err == nil && info.Mode.Type()&^fs.ModeDir != 0
	}
	replacesNewest := s.name.Version == newest.Version()
	if !replacesNewest && isSpecial(newest) {
		return status.FEX
	}
	if s.replaced == nil || !isSpecial(s.replaced) {
		return nil
	}
	if info, err := t.Files().Stat(s.replaced); err != nil || info.Mode&fs.ModeSymlink == 0 {
		return status.FEX
	}
	link := s.replaced
	s.replaced = nil
	return t.Files().Delete(link)
}

// createFile writes a member's data. A damaged file is kept for what it has,
// unless it would take the place of another.
func (t *target) createFile(m *member, s *slot) (entry *rms.Entry, faults []error, err error) {
	asLines := m.becomesLines()
	out, readErr, err := t.write(m, s, asLines)
	if err == nil && readErr != nil && asLines {
		out.file.Discard()
		asLines = false
		if err := m.data.Rewind(); err != nil {
			return nil, m.faults(s, err), nil
		}
		out, readErr, err = t.write(m, s, asLines)
	}
	if err != nil {
		return nil, nil, err
	}
	defer out.file.Discard()
	faults = m.faults(s, readErr)
	switch {
	case t.stopped != nil:
		return nil, nil, t.stopped
	case len(faults) > 0 && s.replaced != nil:
		return nil, faults, status.NOTREPLACED.With(s)
	case readErr != nil && out.written == 0:
		return nil, faults, nil
	}
	change := t.changeFor(m, asLines)
	change.Owner = t.ownerFor(m.Owner, s.in)
	if err := out.file.SetHeader(change, m.isProgram()); err != nil {
		return nil, faults, failure(status.BackupOpenOut, s, err)
	}
	if err := out.file.Close(t.Context()); err != nil {
		return nil, faults, failure(status.CLOSEOUT, s, err)
	}
	return out.file.Entry(), faults, nil
}

// A newFile is a file that nobody sees yet.
type newFile struct {
	file *rms.File
	sink
}

// write makes a new file of a member's data. It returns a failure to read apart from any other.
func (t *target) write(m *member, s *slot, asLines bool) (out *newFile, readErr, err error) {
	options := rms.Options{Access: rms.Write, Whole: true, Supersede: s.replaced != nil}
	stream, err := t.Files().Open(t.Context(), s.rmsName(), options)
	if err != nil {
		return nil, nil, failure(status.BackupOpenOut, s, err)
	}
	file, err := t.asFile(stream)
	if err != nil {
		return nil, nil, failure(status.BackupOpenOut, s, err)
	}
	out = &newFile{file, sink{job: t.job, target: file}}
	readErr = t.pour(out, m, asLines)
	if out.err != nil {
		file.Discard()
		return nil, nil, failure(status.WRITEERR, s, out.err)
	}
	return out, readErr, nil
}

// pour writes a member's data, as lines or as it is.
func (j *job) pour(to io.Writer, m *member, asLines bool) error {
	if m.data == nil {
		return nil
	}
	if !asLines {
		_, err := io.CopyBuffer(to, m.data, j.buffer)
		return err
	}
	if j.converter == nil {
		j.converter = ods.NewConverter()
	}
	return j.converter.Convert(to, m.data, m.Records)
}

// linkText reads the text of a symbolic link.
func linkText(m *member) (string, error) {
	const longest = 4096
	text, err := io.ReadAll(io.LimitReader(m.data, longest+1))
	return string(text), err
}

func (t *target) createLink(m *member, s *slot) (entry *rms.Entry, faults []error, err error) {
	text, err := linkText(m)
	if faults = m.faults(s, err); len(faults) > 0 {
		return nil, faults, nil
	}
	// The link takes the place of a file only if it can be made.
	if s.replaced != nil && t.Process().HostAccess() {
		err = t.Files().Delete(s.replaced)
	}
	if err == nil {
		s.in.plain = false
		entry, err = t.Files().Symlink(text, s.rmsName())
	}
	if err == nil {
		err = t.Files().Modify(entry, rms.Change{Modified: t.changeFor(m, false).Modified})
	}
	return entry, nil, failure(status.BackupOpenOut, s, err)
}
