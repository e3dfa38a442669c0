package backup

import (
	"archive/zip"
	"cmp"
	"fmt"
	"io"
	"slices"

	"dclsh/dcl/internal/formats/ods"
	"dclsh/dcl/internal/formats/saveset"
	"dclsh/dcl/internal/formats/vmszip"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// An archive is a save set or a ZIP file that is being read. Its data is that of
// the file that Next gave last.
type archive interface {
	data
	Next() (*ods.File, error)
	summary() saveset.Summary
	// epilogue returns what is to be said once all has been read.
	epilogue() []error
}

// readSets lists, restores or compares each archive that the first parameter names.
func (j *job) readSets() error {
	var to *target
	if j.output.Text != "" {
		var err error
		to, err = j.newTarget()
		if err != nil {
			return err
		}
		defer to.finishFolders()
	}
	for _, input := range j.Params(0) {
		name := rms.Name{Spec: input.Text}
		if j.isTape(input.Text) {
			name.Default = "*.*"
		}
		for entry, err := range j.Files().Matches(j.Context(), name) {
			if err != nil {
				return failure(fatal(status.BackupOpenIn), j.Files().Expand(name), err)
			}
			if err := j.readSet(entry, to); err != nil {
				return unlessQuit(err)
			}
		}
	}
	return nil
}

func (j *job) readSet(entry *rms.Entry, to *target) error {
	if to == nil {
		return j.archived(entry, j.listing, false)(func(*member) error { return nil })
	}
	done := to.done
	if err := to.takeAll(j.selected(entry)); err != nil {
		return err
	}
	if to.done == done {
		spec := entry.Spec()
		spec.Version = ";"
		j.report(status.BackupNoFiles.With(spec))
	}
	if !j.Has("VERIFY") {
		return nil
	}
	defer j.forgetCopies()
	return j.verifyArchive(entry)
}

// selected returns the source of the files in an archive that the qualifiers select.
func (j *job) selected(entry *rms.Entry) source {
	return func(visit func(*member) error) error {
		var last ods.Name
		return j.archived(entry, j.listing, false)(func(m *member) error {
			if m.BadName {
				j.report(status.BackupBadName.With(m, entry))
				return nil
			}
			// An archive has the versions of a file together, the highest first.
			newest := !sameFamily(m.Name, last)
			last = m.Name
			pattern, matches := j.selection.match(m.Name, newest)
			isTop := m.IsDirectory() && (m.Name.Name == "" || (m.Name.Name == "000000" && m.Host == nil))
			admitted := m.IsDirectory() || j.selection.admits(j.infoOf(m.File))
			if isTop || !matches || !admitted {
				return nil
			}
			if _, isSet := m.data.(*setArchive); pattern != nil {
				m.named = pattern.Depth
				// OpenVMS takes a pattern with no directory to have named the first level.
				if isSet && !pattern.HasDirectory {
					m.named = 1
				}
			}
			if yes, err := j.confirmed(m); !yes {
				return err
			}
			return visit(m)
		})
	}
}

func sameFamily(a, b ods.Name) bool {
	return a.Name == b.Name && a.Type == b.Type && slices.Equal(a.Directory, b.Directory)
}

// archived returns the source of all the files in an archive, and lists them if
// given a listing. Again is set if the archive's damage has been reported before.
func (j *job) archived(entry *rms.Entry, list *listing, again bool) source {
	return func(visit func(*member) error) error {
		file, err := j.openFile(entry, rms.Options{})
		if err != nil {
			return failure(fatal(status.BackupOpenIn), entry, err)
		}
		defer file.Discard()
		held := 0
		defer func() { j.memory.Give(held) }()
		a, err := j.openArchive(file, again, func(bytes int) error { return j.memory.Resize(&held, held+bytes) })
		if err != nil {
			return cmp.Or(j.stopped, err)
		}
		j.progress.restart(file.Size())
		list.begin(a.summary())
		for ordinal := 0; ; ordinal++ {
			f, err := a.Next()
			if err == io.EOF {
				break
			}
			if err = cmp.Or(j.checkpoint(0), failure(fatal(status.READERR), entry, err)); err != nil {
				return err
			}
			m := &member{File: f, data: a, ordinal: ordinal}
			j.progress.begin(m)
			if err := cmp.Or(list.add(m), visit(m)); err != nil {
				return err
			}
		}
		if !again {
			j.report(a.epilogue()...)
		}
		return list.end()
	}
}

func (j *job) openArchive(file *rms.File, quiet bool, reserve func(int) error) (archive, error) {
	if err := reserve(saveset.Memory); err != nil {
		return nil, err
	}
	bytes, entry := tracked{j, file}, file.Entry()
	// A ZIP file may hold a save set that is not compressed, and the other way round.
	if !vmszip.HasSignature(bytes) {
		set := &setArchive{entry: entry}
		options := saveset.Options{IgnoreCRC: j.Negated("CRC"), Damaged: func(d saveset.Damage) {
			if d.Fault == saveset.Cut {
				set.cut = set.messageFor(d)
			} else if !quiet {
				j.report(set.messageFor(d))
			}
		}}
		var err error
		set.Reader, err = saveset.NewReader(bytes, file.Size(), options)
		if err != saveset.ErrNotSaveSet {
			return set, failure(fatal(status.READERR), entry, err)
		}
	}
	reader, err := vmszip.NewReader(bytes, file.Size(), vmszip.Options{Reserve: reserve, Zone: j.zone})
	if err == vmszip.ErrNotZIP {
		return nil, status.NOTSAVESET.With(entry)
	}
	return &zipArchive{Reader: reader, entry: entry}, failure(fatal(status.READERR), entry, err)
}

type setArchive struct {
	*saveset.Reader
	entry *rms.Entry
	cut   error // It is reported last, after the file that it cuts.
}

func (a *setArchive) summary() saveset.Summary { return a.Summary() }

func (a *setArchive) messageFor(d saveset.Damage) error {
	switch d.Fault {
	case saveset.Lost:
		return status.BLOCKLOST.With(d.First, d.Last, a.entry)
	case saveset.BadCRC:
		return status.BLOCKCRC.With(d.First, a.entry)
	case saveset.BadRecord:
		return status.INVRECSIZ.With(d.First, a.entry)
	case saveset.Unsupported:
		return status.INVRECTYP.With(d.First, a.entry)
	}
	return status.SETCUT.With(a.entry, d.First)
}

func (a *setArchive) faults(shown fmt.Stringer, err error) (faults []error) {
	for _, gap := range a.Gaps() {
		message := status.VBNMISSING
		if gap.Doubtful {
			message = status.BADDATA
		}
		faults = append(faults, message.With(shown, gap.First, gap.Last))
	}
	if err != nil {
		faults = append(faults, failure(status.READERR, a.entry, err))
	}
	return faults
}

func (a *setArchive) epilogue() (messages []error) {
	if a.Recovered() > 0 {
		messages = append(messages, status.XORERRS.With(a.Recovered(), a.entry))
	}
	if a.cut != nil {
		messages = append(messages, a.cut)
	}
	return messages
}

type zipArchive struct {
	*vmszip.Reader
	entry *rms.Entry
}

func (a *zipArchive) summary() saveset.Summary {
	spec := a.entry.Spec()
	return saveset.Summary{Name: spec.Name + spec.Type, Comment: a.Comment()}
}

func (a *zipArchive) faults(shown fmt.Stringer, err error) []error {
	var reason string
	switch {
	case err == nil:
		return nil
	case err == vmszip.ErrEncrypted, err == vmszip.ErrAttributes:
		reason = err.Error()
	case err == zip.ErrAlgorithm:
		reason = "the member is neither stored nor deflated"
	case err == zip.ErrChecksum:
		reason = "the member fails its CRC"
	default:
		reason = "the member is damaged or cut short"
	}
	return []error{status.ZIPMEMBER.With(shown, a.entry, a.Position(), reason)}
}

func (a *zipArchive) epilogue() []error {
	if offset, damaged := a.DamagedAt(); damaged {
		return []error{status.ZIPDAMAGED.With(a.entry, offset)}
	}
	return nil
}
