package backup

import (
	"io"
	"slices"

	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// Short files for a new directory are made several at a time, because most of the
// cost of one lies in locking its folder.
const (
	shortFile  = 32 << 10
	batchBytes = 8 * shortFile
	batchFiles = 128
)

// A batch is the files that have been read, and not yet made.
type batch struct {
	in      *folder
	files   []rms.NewFile
	members []*member
	data    []byte // That of all the files.
}

// Write adds to the data, which does not grow beyond its room whatever an archive claims.
func (b *batch) Write(data []byte) (int, error) {
	if len(data) > cap(b.data)-len(b.data) {
		return 0, io.ErrShortBuffer
	}
	b.data = append(b.data, data...)
	return len(data), nil
}

// queue adds a member to the batch, if it is a short and sound file that replaces nothing.
func (t *target) queue(m *member, s *slot) (queued bool, err error) {
	b := &t.batch
	mayCollide := !s.in.plain || t.replaces() || t.Has("NEW_VERSION")
	if mayCollide || m.data == nil || m.IsLink() || m.Length > shortFile {
		return false, nil
	}
	// Lines can be longer than their records.
	if b.in != s.in || len(b.files) == batchFiles || len(b.data)+2*shortFile > batchBytes {
		if err := t.flush(); err != nil {
			return false, err
		}
	}
	b.in, b.data = s.in, slices.Grow(b.data, batchBytes-len(b.data))
	start, asLines := len(b.data), m.becomesLines()
	if err := t.pour(b, m, asLines); err != nil || len(m.faults(s, nil)) > 0 {
		b.data = b.data[:start]
		return false, failure(status.READERR, m, m.data.Rewind())
	}
	change := t.changeFor(m, asLines)
	change.Owner = t.ownerFor(m.Owner, s.in)
	b.members = append(b.members, m)
	b.files = append(b.files, rms.NewFile{
		Name: s.name.Name, Type: s.name.Type, Version: max(s.name.Version, 1),
		Data: b.data[start:], Change: change, IsProgram: m.isProgram(),
	})
	// Whoever is watching sees each file in its turn.
	if t.Has("LOG") || t.Has("CONFIRM") {
		return true, t.flush()
	}
	return true, nil
}

// flush makes the files of the batch. It returns an error only when the command must end.
func (t *target) flush() error {
	b := &t.batch
	files, members := b.files, b.members
	b.files, b.members, b.data = files[:0], members[:0], b.data[:0]
	if len(files) == 0 {
		return nil
	}
	if err := t.Files().CreateFiles(rms.Name{Spec: b.in.text + ";1"}, files); err != nil {
		return t.carryOn(failure(status.BackupOpenOut, b.in.directory, err))
	}
	for i, file := range files {
		err := file.Err
		if err == nil {
			t.done++
			t.log(status.BackupCreated, file.Entry)
			err = t.remember(members[i], file.Entry)
		} else {
			err = failure(status.BackupOpenOut, &slot{in: b.in, name: t.nameFor(members[i])}, err)
		}
		if err := t.carryOn(err); err != nil {
			return err
		}
	}
	return nil
}
