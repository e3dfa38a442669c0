package files

import (
	"cmp"
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

func protectionValue() *cld.Param {
	return &cld.Param{Name: "code", Kind: cld.Any, Optional: true, Help: "The protection: " + protectionHelp}
}

func setProtectionVerb() interp.Verb {
	forOneFile := protectionQualifier("The protection of the file that it follows")
	forOneFile.Positional = true
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SET PROTECTION",
			Help: "Changes who may use files. With no code they get your default protection.",
			Example: `$ CREATE DIARY.TXT
$ SET PROTECTION=(GROUP,WORLD) DIARY.TXT
$ DIRECTORY/PROTECTION/NOHEADING/NOTRAILING DIARY.TXT
...DIARY.TXT;1
...,,)`,
			Value:  protectionValue(),
			Params: []cld.Param{fileList("File", "The files to change.")},
			Qualifiers: slices.Concat(confirmAndLog("changed"), []cld.Qualifier{forOneFile},
				cld.Yielding(linkOrTarget("Changes")...),
				cld.Refuse("Devices have no protection that can be changed.", "DEVICE")),
		},
		Image: "SETFILE", Success: quietSuccess,
		Run: as(status.FacilitySET, runSetProtection),
	}
}

func runSetProtection(u utility) error {
	files, err := u.filesToChange()
	if err != nil {
		return err
	}
	for _, item := range files.items() {
		code := u.KeywordValues
		for _, qualifiers := range [...]cld.List{u.List, item.Qualifiers} {
			if qualifiers.Has("PROTECTION") {
				code = qualifiers.Values("PROTECTION")
			}
		}
		if _, err := changeProtection(0, code); err != nil {
			return err
		}
		protect := func(entry *rms.Entry, info rms.Info) error {
			protection, _ := u.newProtection(info, code)
			err := u.Files().Modify(entry, rms.Change{Protection: &protection})
			if err == nil {
				u.log(status.PROTECTED, entry, protection.Format(security.FileLetters))
			}
			return err
		}
		if err := files.eachOf(item.Name, func(entry *rms.Entry) error { return u.alter(entry, protect) }); err != nil {
			return err
		}
	}
	return nil
}

func setDefaultProtectionVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SET PROTECTION/DEFAULT",
			Help: "Changes the protection of the files that your process makes from now on.",
			Example: `$ SET PROTECTION=(SYSTEM:RWED,OWNER:RWED,GROUP:RE,WORLD)/DEFAULT
$ SHOW PROTECTION
  SYSTEM=RWED, OWNER=RWED, GROUP=RE, WORLD=NO ACCESS`,
			Value: protectionValue(),
		},
		Success: status.RMSNormal,
		Run: func(c *interp.Call) error {
			code, err := changeProtection(c.Files().Protection(), c.KeywordValues)
			if err == nil {
				c.Files().SetProtection(code)
			}
			return err
		},
	}
}

func showProtectionVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SHOW PROTECTION",
			Help: "Shows the protection that your new files get. It starts as the host's umask allows.",
			Example: `$ SHOW PROTECTION
  SYSTEM=RWED, OWNER=RWED, GROUP=..., WORLD=...`,
		},
		Success: status.CLINormal,
		Run: func(c *interp.Call) error {
			return c.Print("  " + spell(c.Files().Protection(), func(category security.Category, access string) string {
				return category.String() + "=" + cmp.Or(access, "NO ACCESS")
			}))
		},
	}
}

// spell lists the categories of a protection code, each as format gives it.
func spell(code security.Protection, format func(category security.Category, access string) string) string {
	var parts []string
	for category := range security.World + 1 {
		parts = append(parts, format(category, code.Of(category).Format(security.FileLetters)))
	}
	return strings.Join(parts, ", ")
}

// title returns a category as the first word of a sentence has it: System.
func title(category security.Category) string {
	return category.String()[:1] + strings.ToLower(category.String()[1:])
}

func classQualifier() cld.Qualifier {
	classes := keywords("FILE")
	for name := range strings.FieldsSeq("CAPABILITY COMMON_EVENT_CLUSTER DEVICE GROUP_GLOBAL_SECTION ICC_ASSOCIATION " +
		"LOGICAL_NAME_TABLE QUEUE RESOURCE_DOMAIN SECURITY_CLASS SYSTEM_GLOBAL_SECTION VOLUME") {
		classes = append(classes,
			cld.Keyword{Name: name, Support: cld.Refused, Help: "This command reaches only files."})
	}
	return cld.Qualifier{Name: "CLASS", Kind: cld.OneOf, Keywords: classes, Help: "The kind of object."}
}

func setSecurityVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SET SECURITY",
			Help: "Changes the owner or the protection of files.",
			Example: `$ CREATE DIARY.TXT
$ SET SECURITY/PROTECTION=(GROUP,WORLD)/LOG DIARY.TXT
%SET-I-MODIFIED, ...DIARY.TXT;1 modified`,
			Params: []cld.Param{fileList("Name", "The files to change.")},
			Qualifiers: selectionQualifiers(storedDateQualifiers(), confirmAndLog("changed"), []cld.Qualifier{
				classQualifier(),
				{Name: "DEFAULT", Help: "Starts from the protection that a new file would have."},
				{Name: "LIKE", Kind: cld.OneOf, List: true,
					Help: "Starts from the owner and protection of another file.", Keywords: []cld.Keyword{
						{Name: "NAME", Kind: cld.File, Help: "That file."},
						{Name: "CLASS", Kind: cld.OneOf, Keywords: classQualifier().Keywords, Help: "Its kind."},
					}},
				ownerQualifier("OWNER"),
				protectionQualifier("The new protection"),
			},
				cld.Refuse(noACLs, "ACL", "AFTER", "DELETE", "EDIT", "REPLACE"),
				cld.Refuse("Only a whole profile is copied, and files have no template.", "COPY_ATTRIBUTE", "PROFILE"),
				linkOrTarget("Changes")),
			Conflicts: dateConflicts([]string{"DEFAULT", "LIKE"}),
		},
		Image: "SETSHOSECUR", Success: quietSuccess,
		Run: as(status.FacilitySET, runSetSecurity),
	}
}

func runSetSecurity(u utility) error {
	files, err := u.filesToChange()
	if err != nil {
		return err
	}
	start, err := u.startingProfile()
	if err != nil {
		return err
	}
	if _, err := u.change(nil, rms.Info{}); err != nil {
		return err
	}
	secure := func(entry *rms.Entry, info rms.Info) error {
		info.Protection = *cmp.Or(start.Protection, &info.Protection)
		change, err := u.change(entry, info)
		change.Protection, change.Owner = cmp.Or(change.Protection, start.Protection), cmp.Or(change.Owner, start.Owner)
		return u.modify(entry, change, err)
	}
	return files.each(func(entry *rms.Entry) error { return u.alter(entry, secure) })
}

// startingProfile returns what /DEFAULT or /LIKE sets before the other qualifiers apply.
func (u utility) startingProfile() (rms.Change, error) {
	if u.Has("DEFAULT") {
		code := u.Files().Protection()
		return rms.Change{Protection: &code}, nil
	}
	if !u.Has("LIKE") {
		return rms.Change{}, nil
	}
	var info rms.Info
	name := rms.Name{Spec: u.Values("LIKE").Text("NAME")}
	model, err := u.Files().Find(u.Context(), name)
	if err == nil {
		info, err = u.Files().Stat(model)
	}
	return rms.Change{Protection: &info.Protection, Owner: &info.Owner},
		u.failure(status.OPENIN, status.SeverityError, u.Files().Expand(name), err)
}

func showSecurityVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SHOW SECURITY", Data: cld.IgnoresData,
			Help: "Shows the owner and the protection of files.",
			Example: `$ CREATE/PROTECTION=(GROUP,WORLD) DIARY.TXT
$ SHOW SECURITY DIARY.TXT

...DIARY.TXT;1 object of class FILE
     Owner: ...
     Protection: (System: ..., Group, World)
     Access Control List: <empty>`,
			Params: []cld.Param{fileList("Name", "The files to show.")},
			Qualifiers: selectionQualifiers(storedDateQualifiers(),
				[]cld.Qualifier{classQualifier(), interp.OutputQualifier()},
				linkOrTarget("Shows")),
			Conflicts: dateConflicts(),
		},
		Image: "SETSHOSECUR", Success: quietSuccess, Listing: "SHOW.LIS",
		Run: as(status.FacilitySHOW, runShowSecurity),
	}
}

func runShowSecurity(u utility) error {
	files, err := u.selectFiles("", u.own(status.SEARCHFAIL, status.SeverityError))
	if err != nil {
		return err
	}
	files.followsLinks = u.asksForTargets()
	return files.each(func(entry *rms.Entry) error {
		info, err := u.Files().Stat(entry)
		if err != nil {
			return u.carryOn(u.failure(status.OPENIN, status.SeverityError, entry, err))
		}
		code := spell(info.Protection, func(category security.Category, access string) string {
			return strings.TrimSuffix(title(category)+": "+access, ": ")
		})
		return u.Print("", entry.String()+" object of class FILE", "     Owner: "+u.ownerName(info.Owner),
			"     Protection: ("+code+")", "     Access Control List: <empty>")
	})
}
