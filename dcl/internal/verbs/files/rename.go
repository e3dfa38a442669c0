package files

import (
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

func renameVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "RENAME", Data: cld.IgnoresData,
			Help: "Gives files or directories another name, or moves them to another directory. " +
				"A file becomes the newest version of its new name, unless the input has a wildcard version.",
			Example: `$ CREATE DRAFT.TXT
$ RENAME/LOG DRAFT.TXT FINAL
%RENAME-I-RENAMED, ...DRAFT.TXT;1 renamed to ...FINAL.TXT;1`,
			Params: []cld.Param{
				fileList("From", "The files to rename."),
				outputFile("To", "The new name. A part that is left out or is an asterisk stays as it is."),
			},
			Qualifiers: selectionQualifiers(storedDateQualifiers(), confirmAndLog("renamed"), []cld.Qualifier{
				{Name: "INHERIT_SECURITY", Help: "Gives the file the owner, protection and ACL that a new one would have."},
				{Name: "NEW_VERSION", Help: "Allows a name that is in use, which is the default."},
			}, linkOrTarget("Renames")),
			Conflicts: dateConflicts(),
		},
		Image: "RENAME",
		Run:   as(status.FacilityRENAME, runRename),
	}
}

func runRename(u utility) error {
	files, err := u.selectFiles("", u.own(status.SEARCHFAIL, status.SeverityError))
	if err != nil {
		return err
	}
	files.keepsEntries, files.followsLinks = true, u.asksForTargets()
	for _, item := range files.items() {
		// The files are found first, so that the wildcard cannot meet one again under its new name.
		var sources []*rms.Entry
		err := files.eachOf(item.Name, func(entry *rms.Entry) error {
			sources = append(sources, entry)
			return nil
		})
		target := rms.Name{Spec: u.Param(1)}
		for i := 0; i < len(sources) && err == nil; i++ {
			target.Source = sources[i]
			err = u.rename(target)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// rename gives target's source its new name.
func (u utility) rename(target rms.Name) error {
	old := target.Source.Spec()
	if yes, err := u.confirmed("Rename %s to %s ?", old, u.Param(1)); !yes {
		return err
	}
	// This is the name that the file system will make of target.
	expanded := target
	expanded.Related = old.String()
	var renamed *rms.Entry
	err := error(status.FEX)
	if !u.Negated("NEW_VERSION") || u.existing(expanded) == nil {
		renamed, err = u.Files().Rename(target.Source, target)
	}
	if err == nil && u.Has("INHERIT_SECURITY") {
		err = u.inheritSecurity(renamed)
	}
	if status.Of(err) == status.RMV {
		return u.carryOn(u.failure(status.OPENIN, status.SeverityError, old, err))
	}
	if err != nil {
		return u.carryOn(u.failure(status.OPENOUT, status.SeverityError, u.Files().Expand(expanded), err))
	}
	u.log(status.RENAMED, old, renamed)
	return nil
}

func (u utility) inheritSecurity(entry *rms.Entry) error {
	to, err := u.Files().DefaultProfile(entry)
	if err != nil {
		return err
	}
	return u.Files().Modify(entry, rms.Change{Owner: &to.Owner, Protection: &to.Protection, ACL: &to.ACL})
}
