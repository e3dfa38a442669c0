package backup

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"strings"

	"dclsh/dcl/internal/formats/ods"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// compareMember compares a member with the file that a restore would make of it.
func (t *target) compareMember(m *member) error {
	if t.open == nil {
		if err := t.openTop(); err != nil {
			t.stopped = err
			return err
		}
	}
	levels, _ := t.levelsFor(m)
	in, name := t.open[0].directory, t.nameFor(m)
	for _, level := range levels {
		in = in.below(level)
	}
	find := func(exact bool) (*rms.Entry, error) {
		return t.Files().FindOne(rms.Name{Spec: in.spec(false) + fileSpec(name, exact) + versionSpec(name.Version)})
	}
	entry, err := find(true)
	if err != nil {
		entry, err = find(false)
	}
	if err != nil {
		return failure(status.BackupOpenIn, in.String()+name.FileText(), err)
	}
	t.done++
	_, err = t.compare(m, entry)
	return err
}

// compare reports whether a disk file holds a member's data, and says where it does not.
func (j *job) compare(m *member, entry *rms.Entry) (same bool, err error) {
	info, err := j.Files().Stat(entry)
	if err != nil {
		return false, failure(status.BackupOpenIn, entry, err)
	}
	c := &comparer{job: j, other: strings.NewReader(info.Target)}
	if info.Mode.IsRegular() {
		file, err := j.openFile(entry, j.readOptions())
		if err != nil {
			return false, failure(status.BackupOpenIn, entry, err)
		}
		defer file.Discard()
		c.other = file
	}
	block, readErr := c.firstDifference(m)
	if err := cmp.Or(j.stopped, failure(status.READERR, entry, c.err)); err != nil {
		return false, err
	}
	if m.IsLink() != (info.Mode&fs.ModeSymlink != 0) {
		block = 1
	}
	var faults []error
	if block == 0 {
		faults = m.faults(entry, readErr)
	} else {
		faults = []error{status.VERIFYERR.With(block, entry)}
	}
	j.report(faults...)
	j.log(status.COMPARED, entry)
	return len(faults) == 0, nil
}

// A comparer is a writer that checks what it is given against another file.
type comparer struct {
	*job
	other  io.ReaderAt
	offset int64
	err    error // A failure to read the other file.
}

var errDiffers = errors.New("the files differ")

// firstDifference returns the number of the first block that differs, or 0.
// Text is the same whether it was restored as lines or is still in its records.
func (c *comparer) firstDifference(m *member) (block int64, readErr error) {
	if m.data == nil {
		return 0, nil
	}
	if m.becomesLines() {
		readErr = c.check(m, true)
		if readErr == nil {
			return 0, nil
		}
		if readErr == errDiffers {
			block = c.offset/ods.BlockSize + 1
		}
		if err := m.data.Rewind(); err != nil {
			return 0, err
		}
	}
	if readErr = c.check(m, false); readErr != errDiffers {
		return 0, readErr
	}
	return max(block, c.offset/ods.BlockSize+1), nil
}

func (c *comparer) check(m *member, asLines bool) error {
	c.offset = 0
	if err := c.pour(c, m, asLines); err != nil {
		return err
	}
	leftOut := c.offset == 0 && m.Length > 0 && m.Characteristics&ods.NoBackup != 0
	if n, _ := c.other.ReadAt(make([]byte, 1), c.offset); n > 0 && !leftOut {
		return errDiffers
	}
	return nil
}

func (c *comparer) Write(data []byte) (int, error) {
	if err := c.checkpoint(0); err != nil {
		return 0, err
	}
	if len(c.otherBuffer) < len(data) {
		c.otherBuffer = make([]byte, max(len(data), bufferSize))
	}
	n, err := c.other.ReadAt(c.otherBuffer[:len(data)], c.offset)
	if err != nil && err != io.EOF {
		c.err = err
		return 0, err
	}
	other := c.otherBuffer[:n]
	if bytes.Equal(data, other) {
		c.offset += int64(n)
		return n, nil
	}
	for i := 0; i < n && data[i] == other[i]; i++ {
		c.offset++
	}
	return 0, errDiffers
}
