package symbiont

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"dclsh/executive"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

const (
	// printedFolder is where jobs go that have no other destination.
	printedFolder = "printed"
	// allowance is how many bytes of one account's printouts a folder may hold.
	allowance = 1 << 30
	// smallestFile is what an empty printout counts for, which bounds their number.
	smallestFile = 4096
)

// A destination is where a printout is written, and with whose rights.
type destination struct {
	folder  string
	create  bool // The folder is made if it is missing.
	rights  executive.Identity
	printer string // If it is set, the printout goes on from the folder to lp.
}

func (j *job) destination() destination {
	on, outbox := j.queued.Output.On, j.p.System().Outbox()
	if absolute, err := filepath.Abs(outbox); err == nil && outbox != "" {
		outbox = absolute
	}
	inOutbox := on.IsFolder() && strings.HasPrefix(filepath.Clean(string(on))+"/", outbox+"/")
	switch {
	case outbox != "" && !inOutbox:
		return destination{folder: filepath.Join(outbox, printedFolder), create: true, rights: j.system}
	case on == "":
		return destination{folder: filepath.Join(j.submitter.Home, printedFolder), create: true, rights: j.submitter}
	case on.IsFolder():
		return destination{folder: filepath.Clean(string(on)), rights: j.system}
	}
	return destination{folder: j.Spool, create: true, rights: j.system, printer: string(on)}
}

// title names a printout by its entry, user and job. Of the job's name only
// letters and digits stay, so it can be neither a path nor an option.
func (j *job) title() string {
	plain := func(r rune) rune {
		letter, digit := 'A' <= r && r <= 'Z', '0' <= r && r <= '9'
		if letter || digit {
			return r
		}
		return '_'
	}
	e := &j.queued.Entry
	return fmt.Sprintf("%d-%s-%s", e.Number, e.Username, strings.Map(plain, strings.ToUpper(string(e.Name))))
}

// create opens the printout, and returns how many bytes it may have.
func (j *job) create(to destination) (file *rms.File, room int64, err error) {
	files := j.p.Files()
	directory := files.SpecOf(strings.TrimSuffix(to.folder, "/") + "/")
	name := rms.Name{Spec: directory + j.title() + ".LIS"}
	if to.create {
		_, _, err = files.MakeDirectory(rms.Name{Spec: directory})
	}
	if err != nil {
		return nil, 0, openError(status.OPENOUT, name.Spec, err)
	}
	room = allowance - j.used(directory)
	if room < smallestFile {
		return nil, 0, overAllowance()
	}
	private := security.NewProtection(security.AllAccess&^security.Execute, security.AllAccess&^security.Execute, 0, 0)
	stream, err := files.Open(j.p.Context(), name, rms.Options{Access: rms.Write, Whole: true, Protection: &private})
	if err != nil {
		return nil, 0, openError(status.OPENOUT, name.Spec, err)
	}
	file, onDisk := stream.(*rms.File)
	if !onDisk {
		return nil, 0, openError(status.OPENOUT, name.Spec, errors.Join(status.DEV, stream.Close(j.p.Context())))
	}
	return file, room, nil
}

// used returns what the submitter's earlier printouts in a directory count for.
func (j *job) used(directory string) (bytes int64) {
	files, earlier := j.p.Files(), rms.Name{Spec: directory + "*-" + j.queued.Entry.Username + "-*.LIS;*"}
	for entry, err := range files.Matches(j.p.Context(), earlier) {
		if err != nil {
			break
		}
		if info, err := files.Stat(entry); err == nil {
			bytes += max(info.Size, smallestFile)
		}
	}
	return bytes
}

func overAllowance() error {
	return status.LIMIT.With("the size in bytes of one user's printouts in a folder", allowance)
}

// sendToPrinter gives lp the printout as its input. That is a whole file and no
// pipe, so a crash cannot make lp take a part of the job for all of it.
func (j *job) sendToPrinter(file *rms.File, printer string) error {
	descriptor, err := file.HostFile(j.p.Context())
	if err != nil {
		return err
	}
	if _, err := descriptor.Seek(0, io.SeekStart); err != nil {
		return status.HOSTERR.With(err.Error())
	}
	return j.p.RunSiteProgram(executive.SiteProgram{
		Path: "lp", Args: []string{"-d", printer, "-t", j.title()}, Input: descriptor,
	})
}
