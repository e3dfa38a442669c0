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
