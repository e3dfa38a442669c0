package files

import (
	"cmp"
	"math"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// removalQualifiers declares what DELETE and PURGE have in common, beside their own.
func removalQualifiers(own cld.Qualifier, symlink []cld.Qualifier) []cld.Qualifier {
	return selectionQualifiers(storedDateQualifiers(), confirmAndLog("deleted"), []cld.Qualifier{own}, []cld.Qualifier{
		{Name: "ERASE", Help: "Writes zeros over a file first, unless it has another name. A file system that copies on write may keep the old data."},
		{Name: "GRAND_TOTAL", Help: "Shows how many files and blocks were deleted."},
	}, symlink, cld.Ignore("The host has no interlock to override.", "IGNORE"))
}

func deleteVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "DELETE", Data: cld.IgnoresData,
			Synonyms: []string{"DEL"},
			Help: "Deletes files. Each specification needs a version: a number, a semicolon alone for the newest, " +
				"or an asterisk for all. A directory must be empty, and a symbolic link is deleted, not what it points to.",
			Example: `$ CREATE SCRATCH.TMP
$ DELETE/LOG SCRATCH.TMP;*
%DELETE-I-FILDEL, ...SCRATCH.TMP;1 deleted (0 blocks)`,
			Params: []cld.Param{fileList("File", "The files to delete. A host path with no version is the newest.")},
			Qualifiers: removalQualifiers(cld.Qualifier{
				Name: "TREE", Help: "Deletes what a directory holds before the directory. The default specification is *.*;*.",
			}, linkOrTarget("Deletes")),
			Conflicts: dateConflicts(),
		},
		Image: "DELETE", Success: quietSuccess,
		Run: as(status.FacilityDELETE, runDelete),
	}
}

func purgeVerb() interp.Verb {
	files := fileList("File", "The files to purge, with no version. The default is all in the default directory.")
	files.Optional = true
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "PURGE", Data: cld.IgnoresData,
			Help: "Deletes all but the newest version of files.",
			Example: `$ CREATE DRAFT.TXT
$ CREATE DRAFT.TXT
$ PURGE/LOG DRAFT.TXT
%PURGE-I-FILPURG, ...DRAFT.TXT;1 deleted (0 blocks)`,
			Params: []cld.Param{files},
			Qualifiers: removalQualifiers(
				cld.Qualifier{Name: "KEEP", Kind: cld.Number, Help: "How many versions of each file stay; 1 by default."},
				cld.Ignore("An old version that is a symbolic link is deleted, and never its target.", "SYMLINK")),
			Conflicts: dateConflicts(),
		},
		Image: "DELETE", Success: quietSuccess,
		Run: as(status.FacilityPURGE, runPurge),
	}
}

// A remover deletes the files of one DELETE or PURGE command.
type remover struct {
	*selection
	deleted, failed status.Status // The messages for one file.
	files, blocks   int64
}

func runDelete(u utility) error {
	files, err := u.selectFiles("", u.own(status.SEARCHFAIL, status.SeverityWarning))
	if err != nil {
		return err
	}
	files.followsLinks = u.asksForTargets()
	if u.Has("TREE") {
		files.defaults, files.version = "*.*", ";*"
	}
	r := &remover{selection: files, deleted: status.FILDEL, failed: status.FILNOTDEL}
	defer r.total()
	for _, item := range files.items() {
		if r.lacksVersion(item.Name) {
			err = u.carryOn(u.own(status.DELVER, status.SeverityError).With())
		} else {
			err = files.eachOf(item.Name, r.delete)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *remover) lacksVersion(name rms.Name) bool {
	parsed, err := r.Files().Parse(name, rms.ParseOptions{})
	return err == nil && parsed.Given&rms.VersionField == 0 && r.version == "" && !strings.Contains(name.Spec, "/")
}

func (r *remover) delete(entry *rms.Entry) error {
	if r.Has("TREE") && entry.IsDirectory() {
		if info, err := r.Files().Stat(entry); err == nil && info.Mode.IsDir() {
			// If the directory cannot be listed, deleting it will say why.
			if _, err := r.walk(rms.Name{Spec: inside(entry.Spec()) + "*.*;*"}, r.delete); err != nil {
				return err
			}
		}
	}
	return r.remove(entry, func() (bool, error) { return true, r.Files().Delete(entry) })
}

// remove deletes one version by calling unlink, which reports whether it did.
func (r *remover) remove(entry *rms.Entry, unlink func() (bool, error)) error {
	if yes, err := r.confirmed("DELETE %s ?", entry); !yes {
		return err
	}
	name := ""
	if r.Has("LOG") {
		name = entry.String()
	}
	info, _ := r.Files().Stat(entry)
	var gone bool
	err := r.erase(entry, info)
	if err == nil {
		gone, err = unlink()
	}
	if gone && err == nil {
		r.files++
		r.blocks += blocks(info.Allocated)
		r.log(r.deleted, name, blocks(info.Allocated))
	}
	return r.carryOn(r.failure(r.failed, status.SeverityWarning, entry, err))
}

// erase writes zeros over a file, if the command or the file asks for that.
func (r *remover) erase(entry *rms.Entry, info rms.Info) error {
	wanted := r.Has("ERASE") || info.Erase
	onlyName := entry.OnDisk() && info.Mode.IsRegular() && info.Links <= 1
	if !wanted || !onlyName {
		return nil
	}
	// The deletion would be refused, and must not find the file already wiped.
	if info.Locked {
		return status.FLK
	}
	ctx := r.Context()
	stream, err := r.Files().OpenEntry(ctx, entry, rms.Options{Access: rms.Update, BlockIO: true})
	if err != nil {
		return err
	}
	if file, ok := stream.(*rms.File); ok {
		err = file.Erase(ctx)
	}
	return cmp.Or(err, stream.Close(ctx))
}

func (r *remover) total() {
	loggedSeveral := r.files > 1 && r.Has("LOG")
	if loggedSeveral || r.Has("GRAND_TOTAL") {
		r.Report(r.own(status.TOTAL, status.SeverityInfo).With(r.files, r.blocks))
	}
}

func runPurge(u utility) error {
	files, err := u.selectFiles("*.*", u.own(status.SEARCHFAIL, status.SeverityWarning))
	if err != nil {
		return err
	}
	keep, err := u.count("KEEP", 1, 1, math.MaxInt16)
	if err != nil {
		return err
	}
	files.version = ";*"
	r := &remover{selection: files, deleted: status.FILPURG, failed: status.FILNOTPUR}
	defer r.total()
	for _, item := range files.items() {
		if err := r.purge(item.Name, keep); err != nil {
			return err
		}
	}
	if r.files == 0 {
		u.log(status.NOFILPURG)
	}
	return nil
}

func (r *remover) purge(name rms.Name, keep int) error {
	if r.parse(name).Given&rms.VersionField != 0 {
		return r.carryOn(r.own(status.PURGEVER, status.SeverityError).With())
	}
	// The versions that stay are counted before the selection qualifiers apply.
	every, newer := &selection{utility: r.utility, missing: r.missing}, 0
	return every.eachOf(name, func(entry *rms.Entry) error {
		newer++
		if entry.Newest() {
			newer = 0
		}
		if newer < keep || !r.selects(entry) {
			return nil
		}
		return r.remove(entry, func() (bool, error) { return r.Files().Purge(entry) })
	})
}
