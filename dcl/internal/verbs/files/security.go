package files

import (
	"slices"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/profile"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

func classQualifier(name string) cld.Qualifier {
	return cld.Qualifier{Name: name, Kind: cld.OneOf, Keywords: profile.ClassKeywords(),
		Help: "The kind of object, which is FILE by default."}
}

func objectList(verb string) []cld.Param {
	return []cld.Param{fileList("Name", "The files, queues or logical name tables to "+verb+".")}
}

func likeQualifier(copied, nameKeyword, classKeyword string) cld.Qualifier {
	return cld.Qualifier{Name: "LIKE", Kind: cld.OneOf, List: true,
		Help: "Starts from the " + copied + " of another object.", Keywords: []cld.Keyword{
			{Name: nameKeyword, Kind: cld.File, Help: "That object."},
			{Name: classKeyword, Kind: cld.OneOf, Keywords: profile.ClassKeywords(), Help: "Its kind."},
		}}
}

// aclQualifiers declares what SET ACL has in common with SET FILE and SET DIRECTORY.
func aclQualifiers() []cld.Qualifier {
	edits := profile.Qualifiers()
	return append(edits[:1:1], cld.Yielding(append(edits[1:],
		cld.Qualifier{Name: "DEFAULT", Help: "Starts from the ACL that a new file would have."},
		likeQualifier("ACL", "OBJECT_NAME", "OBJECT_TYPE"),
		cld.Qualifier{Name: "NEW", Help: "Deletes the entries that are not PROTECTED first."})...)...)
}

func aclConflicts() [][]string {
	return [][]string{{"DEFAULT", "LIKE"}, {"AFTER", "DELETE", "REPLACE"}}
}

const noACLEditor = "There is no ACL editor; give the entries with /ACL."

func setSecurityVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SET SECURITY",
			Help: "Changes the owner, protection or access control list of files, queues or logical name tables.",
			Example: `$ CREATE DIARY.TXT
$ SET SECURITY/PROTECTION=(GROUP,WORLD)/LOG DIARY.TXT
%SET-I-MODIFIED, ...DIARY.TXT;1 modified`,
			Params: objectList("change"),
			Qualifiers: selectionQualifiers(storedDateQualifiers(), confirmAndLog("changed"), []cld.Qualifier{
				classQualifier("CLASS"),
				{Name: "COPY_ATTRIBUTE", Kind: cld.OneOf, List: true,
					Keywords: keywords("ACL", "ALL", "OWNER", "PROTECTION"),
					Help:     "The parts that /LIKE copies, which are all by default."},
				{Name: "DEFAULT", Help: "Starts from the owner, protection and ACL that a new file would have."},
				likeQualifier("owner, protection and ACL", "NAME", "CLASS"),
				ownerQualifier("OWNER"),
				protectionQualifier("The new protection"),
			}, profile.Qualifiers(),
				cld.Refuse(noACLEditor, "EDIT"), cld.Refuse("Objects have no template here.", "PROFILE"),
				linkOrTarget("Changes")),
			Conflicts: dateConflicts(aclConflicts()...),
		},
		Image: "SETSHOSECUR", Success: quietSuccess,
		Run: as(status.FacilitySET, func(u utility) error { return u.setProfiles(wholeProfile) }),
	}
}

func setACLVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SET ACL",
			Help: "Changes the access control list of files, queues or logical name tables, as SET SECURITY does.",
			Example: `$ CREATE DIARY.TXT
$ SET ACL/ACL=(IDENTIFIER=NETWORK,ACCESS=NONE)/LOG DIARY.TXT
%SET-I-MODIFIED, ...DIARY.TXT;1 modified`,
			Params: objectList("change"),
			Qualifiers: selectionQualifiers(confirmAndLog("changed"), aclQualifiers(),
				[]cld.Qualifier{classQualifier("CLASS"), classQualifier("OBJECT_TYPE")},
				cld.Refuse(noACLEditor, "EDIT", "JOURNAL", "MODE", "RECOVER")),
			Conflicts: append(aclConflicts(), []string{"CREATED", "MODIFIED"}),
		},
		Image: "SETSHOACL", Success: quietSuccess,
		Run: as(status.FacilitySET, func(u utility) error { return u.setProfiles(onlyACL) }),
	}
}

func showSecurityVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SHOW SECURITY", Data: cld.IgnoresData,
			Help: "Shows the owner, protection and access control list of files, queues or logical name tables.",
			Example: `$ CREATE/PROTECTION=(GROUP,WORLD) DIARY.TXT
$ SHOW SECURITY DIARY.TXT

...DIARY.TXT;1 object of class FILE
     Owner: ...
     Protection: (System: ..., Group, World)
     Access Control List: <empty>`,
			Params: objectList("show"),
			Qualifiers: selectionQualifiers(storedDateQualifiers(),
				[]cld.Qualifier{classQualifier("CLASS"), interp.OutputQualifier()},
				linkOrTarget("Shows")),
			Conflicts: dateConflicts(),
		},
		Image: "SETSHOSECUR", Success: quietSuccess, Listing: "SHOW.LIS",
		Run: as(status.FacilitySHOW, func(u utility) error { return u.eachProfile(u.showProfile) }),
	}
}

func showACLVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SHOW ACL", Data: cld.IgnoresData,
			Help: "Shows the access control list of files, queues or logical name tables.",
			Example: `$ CREATE DIARY.TXT
$ SET ACL/ACL=(IDENTIFIER=NETWORK,ACCESS=NONE) DIARY.TXT
$ SHOW ACL DIARY.TXT
Object type: FILE,  Object name: ...DIARY.TXT;1,  on ...
          (IDENTIFIER=NETWORK,ACCESS=NONE)`,
			Params:     objectList("show"),
			Qualifiers: []cld.Qualifier{classQualifier("CLASS"), classQualifier("OBJECT_TYPE")},
		},
		Image: "SETSHOACL", Success: quietSuccess,
		Run: as(status.FacilitySHOW, func(u utility) error { return u.eachProfile(u.showACL) }),
	}
}

func (u utility) showProfile(o profile.Object) error {
	return u.Print(u.notation().Describe(o.Name, o.Profile)...)
}

func (u utility) showACL(o profile.Object) error {
	if o.ACL.Size() == 0 {
		return u.carryOn(status.ACLEMPTY.With())
	}
	n := u.notation()
	heading := "Object type: " + n.Name + ",  Object name: " + o.Name + ",  on " + u.date(time.Now(), "")
	return u.Print(slices.Insert(n.Lines(o.ACL), 0, heading)...)
}

// notation returns how the command writes the profiles of the class that it is about.
func (u utility) notation() profile.Notation {
	return profile.Notation{Class: profile.ClassIn(u.List, profile.File()), Accounts: u.Site().Accounts}
}

func (u utility) aclLines(list security.ACL) []string {
	if list.Size() == 0 {
		return nil
	}
	return u.notation().Lines(list)
}

// eachProfile calls visit for each object that the parameter names.
func (u utility) eachProfile(visit func(profile.Object) error) error {
	if u.notation().Class != profile.File() {
		return u.eachOtherObject(visit)
	}
	files, err := u.selectFiles("", u.own(status.SEARCHFAIL, status.SeverityError))
	if err != nil {
		return err
	}
	files.followsLinks = u.asksForTargets()
	return files.each(func(entry *rms.Entry) error {
		info, err := u.Files().Stat(entry)
		if profile.IsHidden(info) {
			return u.carryOn(u.failure(status.READERR, status.SeverityFatal, entry, status.NOPRIV))
		}
		if err != nil {
			return u.carryOn(u.failure(status.OPENIN, status.SeverityError, entry, err))
		}
		return visit(profile.Object{Name: entry.String(), Profile: info.Profile()})
	})
}

// eachOtherObject is eachProfile for queues and tables.
func (u utility) eachOtherObject(visit func(profile.Object) error) error {
	for _, name := range [...]string{"BEFORE", "BY_OWNER", "DEFAULT", "EXCLUDE", "SINCE"} {
		if u.Has(name) {
			return status.NOTSUPP.With("/"+name, "it applies only to files")
		}
	}
	for _, name := range u.Params(0).Texts() {
		object, err := u.notation().Find(u.Call, name)
		if err != nil {
			return err
		}
		if err := visit(object); err != nil {
			return err
		}
	}
	return nil
}
