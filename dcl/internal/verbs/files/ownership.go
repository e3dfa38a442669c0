package files

import (
	"errors"
	"math"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/profile"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

const protectionHelp = "a code such as (OWNER:RWED,GROUP:RE,WORLD). A category that is left out keeps its access."

func protectionQualifier(whose string) cld.Qualifier {
	return cld.Qualifier{Name: "PROTECTION", Kind: cld.Any, Optional: true, Help: whose + ": " + protectionHelp}
}

func ownerQualifier(name string) cld.Qualifier {
	return cld.Qualifier{Name: name, Kind: cld.Text, Optional: true,
		Help: "The owner: a UIC, a user name, or PARENT for that of the directory."}
}

func versionLimitQualifier(of string) cld.Qualifier {
	return cld.Qualifier{
		Name: "VERSION_LIMIT", Kind: cld.Number, Default: "0",
		Help: "How many versions of " + of + " are kept; 0 is no limit.",
	}
}

// changeProtection returns base with the categories that a protection code names replaced.
func changeProtection(base security.Protection, code cld.List) (security.Protection, error) {
	return changeCode(base, code, security.FileLetters)
}

// changeCode is changeProtection for any class of object.
func changeCode(base security.Protection, code cld.List, letters security.Letters) (security.Protection, error) {
	for _, category := range code {
		text := category.Text
		if len(category.Values) > 0 {
			text += ":" + strings.Join(category.Values.Texts(), "")
		}
		if name, _, _ := strings.Cut(text, ":"); !isCategory(name) {
			return 0, status.IVKEYW.At(name)
		}
		var ok bool
		base, ok = base.Parse(text, letters)
		if !ok {
			return 0, status.IVPROT.At(text)
		}
	}
	return base, nil
}

func isCategory(name string) bool {
	_, ok := security.Protection(0).Parse(name, security.FileLetters)
	return ok
}

// checkSecurityCode refuses a /PROTECTION as SET SECURITY does, which is stricter than the older commands.
func (u utility) checkSecurityCode() error {
	var fields []string
	var named [security.World + 1]bool
	repeats := false
	for _, category := range u.Values("PROTECTION") {
		text := strings.TrimSuffix(category.Text+":"+strings.Join(category.Values.Texts(), ""), ":")
		fields = append(fields, text)
		if at := strings.IndexAny("SOGW", text[:min(len(text), 1)]); at >= 0 {
			repeats = repeats || named[at]
			named[at] = true
		}
	}
	malformed := u.own(status.SYNTAX, status.SeverityFatal).With(strings.Join(fields, ","))
	switch _, err := changeCode(0, u.Values("PROTECTION"), u.notation().Letters); {
	case errors.Is(err, status.IVPROT):
		return malformed.Because(status.SYNTAXERR)
	case err == nil && repeats:
		return malformed.Because(status.INVARG)
	default:
		return err
	}
}

// uic returns the UIC that a text gives in numbers or by name. No text is the process's own.
func (u utility) uic(text string) (security.UIC, error) {
	if text == "" {
		return u.Process().UIC(), nil
	}
	if uic, ok := security.ParseUIC(text); ok {
		return uic, nil
	}
	if accounts := u.Site().Accounts; accounts != nil {
		if uic, ok := accounts.ParseUIC(text); ok {
			return uic, nil
		}
		// A rights identifier can own a file too. Only an ACL then gives its holders access.
		if id, ok := accounts.Value(text); ok {
			return security.UIC(id), nil
		}
	}
	malformed := u.own(status.SYNTAX, status.SeverityFatal).With(text)
	switch u.facility {
	case status.FacilitySET:
		return 0, malformed
	case status.FacilityCREATE:
		return 0, malformed.Because(status.NOSUCHID)
	}
	return 0, status.INVUIC.At(text)
}

// ownerName returns a UIC by name if it has one.
func (u utility) ownerName(uic security.UIC) string {
	return profile.Notation{Accounts: u.Site().Accounts}.Owner(uic)
}

// newOwner returns the owner that a file is to have. With no file it only checks the text.
func (u utility) newOwner(text string, entry *rms.Entry, info rms.Info) (security.UIC, error) {
	if text != "PARENT" && text != "ORIGINAL" {
		return u.uic(text)
	}
	if entry == nil || text == "ORIGINAL" {
		return info.Owner, nil
	}
	spec := entry.Spec()
	parent, err := u.Files().Find(u.Context(), rms.Name{Spec: directoryFile(spec)})
	if err == nil {
		info, err = u.Files().Stat(parent)
	}
	return info.Owner, err
}

// change returns what the command's /PROTECTION, /OWNER and /VERSION_LIMIT
// would change in a file. With no file it only checks their values.
func (u utility) change(entry *rms.Entry, info rms.Info) (change rms.Change, _ error) {
	if u.Has("PROTECTION") {
		code, err := u.newProtection(info, u.Values("PROTECTION"))
		if err != nil {
			return change, err
		}
		change.Protection = &code
	}
	for _, name := range [...]string{"OWNER", "OWNER_UIC"} {
		if u.Has(name) {
			owner, err := u.newOwner(u.Text(name), entry, info)
			if err != nil {
				return change, err
			}
			change.Owner = &owner
		}
	}
	if u.Given("VERSION_LIMIT") {
		limit, err := u.count("VERSION_LIMIT", 0, 0, math.MaxInt16)
		info.VersionLimit, change.Attributes = limit, &info.Attributes
		return change, err
	}
	return change, nil
}

// newProtection returns the protection that a code gives a file. No code is the process's default.
func (u utility) newProtection(info rms.Info, code cld.List) (security.Protection, error) {
	if len(code) == 0 {
		return u.Files().Protection(), nil
	}
	return changeProtection(info.Protection, code)
}

// applyOwnership makes that change to a file that the command has written. A device has none to change.
func (u utility) applyOwnership(entry *rms.Entry) error {
	asked := u.Has("PROTECTION") || u.Has("OWNER_UIC") || u.Given("VERSION_LIMIT")
	if entry == nil || !asked {
		return nil
	}
	info, err := u.Files().Stat(entry)
	var change rms.Change
	if err == nil {
		change, err = u.change(entry, info)
	}
	if err == nil {
		err = u.Files().Modify(entry, change)
	}
	return u.failure(status.WRITEERR, status.SeverityError, entry, err)
}
