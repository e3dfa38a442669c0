package backup

import (
	"cmp"
	"time"

	"dclsh/dcl/internal/formats/ods"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// This file holds the passes that follow the first: /VERIFY, /RECORD and /DELETE.

// copied is a file that the first pass took whole.
type copied struct {
	// original is nil in a restore, and duplicate in a save.
	original, duplicate *rms.Entry
	ordinal             int
	// The state of the original when it was read.
	id       rms.FileID
	modified time.Time
	size     int64
	// doubted is set from the start of /VERIFY until the file has passed it.
	doubted bool
}

// entryBytes is about what it takes to keep a file in mind, apart from its name.
const entryBytes = 640

func (c *copied) footprint() int { return entryBytes + len(cmp.Or(c.original, c.duplicate).Path()) }

// remember keeps a file for the later passes, if there are any.
func (j *job) remember(m *member, duplicate *rms.Entry) error {
	if !j.Has("VERIFY") && !j.Has("RECORD") && !j.Has("DELETE") {
		return nil
	}
	c := copied{
		original: m.entry, duplicate: duplicate, ordinal: m.ordinal,
		id: m.info.ID, modified: m.info.Modified, size: m.info.Size, doubted: j.Has("VERIFY"),
	}
	if err := j.memory.Take(c.footprint()); err != nil {
		return err
	}
	j.copies = append(j.copies, c)
	return nil
}

func (j *job) forgetCopies() {
	for i := range j.copies {
		j.memory.Give(j.copies[i].footprint())
	}
	j.copies = nil
}

func (j *job) verify(c *copied, m *member) error {
	same, err := j.compare(m, cmp.Or(c.duplicate, c.original))
	c.doubted = !same
	return j.carryOn(err)
}

// verifyArchive compares an archive with the files that were saved in it or restored from it.
func (j *job) verifyArchive(entry *rms.Entry) error {
	j.report(status.STARTVERIFY)
	rest := j.copies
	return j.archived(entry, nil, !j.wroteSet)(func(m *member) error {
		if len(rest) == 0 || rest[0].ordinal != m.ordinal {
			return nil
		}
		c := &rest[0]
		rest = rest[1:]
		return j.verify(c, m)
	})
}

func (j *job) verifyCopies() error {
	j.report(status.STARTVERIFY)
	j.progress.restart(0)
	for i := range j.copies {
		c := &j.copies[i]
		info, err := j.Files().Stat(c.original)
		if err != nil {
			j.report(failure(status.BackupOpenIn, c.original, err))
			continue
		}
		m := &member{File: j.describe(ods.Name{}, info), entry: c.original, info: info}
		if err := j.withData(m, func(m *member) error { return j.verify(c, m) }); err != nil {
			return err
		}
	}
	return nil
}

// finishSources records or deletes the originals, once their copies are on the disk.
func (j *job) finishSources() error {
	if !j.Has("RECORD") && !j.Has("DELETE") {
		return nil
	}
	resume := device.Waiting(j.Context())
	err := j.Files().Sync()
	resume()
	if err != nil {
		return failure(fatal(status.CLOSEOUT), j.output.Text, err)
	}
	if j.Has("DELETE") {
		return j.eachUnchanged(status.STARTDELETE, j.delete)
	}
	return j.eachUnchanged(status.STARTRECORD, j.record)
}

// eachUnchanged acts on each original that is still what was copied.
func (j *job) eachUnchanged(start status.Status, act func(*rms.Entry, rms.Info) error) error {
	j.report(start)
	for _, c := range j.copies {
		if err := j.checkpoint(0); err != nil {
			return err
		}
		info, err := j.Files().Stat(c.original)
		changed := info.ID != c.id || info.Size != c.size || !info.Modified.Equal(c.modified)
		switch {
		case c.doubted, err != nil:
		case changed:
			j.report(status.BackupChanged.With(c.original))
		default:
			if err := j.carryOn(act(c.original, info)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (j *job) delete(entry *rms.Entry, info rms.Info) error {
	if info.Locked {
		return failure(status.BackupNotDeleted, entry, status.FLK)
	}
	if err := j.Files().Delete(entry); err != nil {
		return failure(status.BackupNotDeleted, entry, err)
	}
	j.log(status.BackupDeleted, entry)
	return nil
}

func (j *job) record(entry *rms.Entry, info rms.Info) error {
	// The host dates a change by a coarse clock, so one made just after the start may seem earlier.
	const coarseness = 20 * time.Millisecond
	info.BackedUp = j.started.Add(-coarseness)
	if info.Modified.After(info.BackedUp) && info.Modified.Before(time.Now()) {
		info.BackedUp = info.Modified
	}
	return failure(status.NOTRECORDED, entry, j.Files().Modify(entry, rms.Change{Attributes: &info.Attributes}))
}
