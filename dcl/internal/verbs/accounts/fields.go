package accounts

import (
	"slices"
	"strings"
	"time"
	"unicode"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/store"
	"dclsh/executive/uaf"
	"dclsh/executive/vmstime"
)

// A field is a qualifier of ADD, COPY, DEFAULT and MODIFY, with what it does
// to an account.
type field struct {
	cld.Qualifier
	set func(a *draft, given cld.Value) error
}

// A draft is an account while the qualifiers of a command change it.
type draft struct {
	*uaf.Account
	now time.Time
}

// fields is in the order in which they apply: a password is hashed according
// to the flags, and can expire only once it is set.
func fields() []field {
	return slices.Concat(identityFields(), privilegeFields(), limitFields(), quotaFields(), scheduleFields(), passwordFields())
}

func qualifiersOf(fields []field) []cld.Qualifier {
	qualifiers := make([]cld.Qualifier, len(fields))
	for i, f := range fields {
		qualifiers[i] = f.Qualifier
	}
	return qualifiers
}

func accountQualifiers(more ...cld.Qualifier) []cld.Qualifier {
	return slices.Concat(qualifiersOf(fields()), more,
		cld.Refuse("Passwords are chosen by people and hashed with bcrypt.", "ALGORITHM", "GENERATE_PASSWORD"),
	)
}

// applyFields changes an account as the qualifiers say.
func applyFields(a *uaf.Account, c *interp.Call) error {
	for _, f := range fields() {
		for given := range c.Each(f.Name) {
			if err := f.set(&draft{a, c.Process().Now()}, given); err != nil {
				return err
			}
		}
	}
	// A logical name DKA0 maps a disk of the site's, which is not the host's.
	if c.Process().Names().Lookup(strings.TrimSuffix(rms.Disk, ":")) == nil {
		for _, place := range []*store.Text{&a.Device, &a.Directory, &a.LoginProcedure} {
			*place = store.Text(c.Files().System().Lasting(string(*place)))
		}
	}
	return nil
}

func identityFields() []field {
	const maxOwner, maxAccount, maxSpec = 31, 8, 4096
	return []field{
		{cld.Qualifier{Name: "UIC", Kind: cld.Text, Positive: true,
			Help: "The user identification code, as [group,member] in octal."}, setUIC},
		textField("OWNER", cld.Text, maxOwner, "The name of the person.",
			func(a *draft) *store.Text { return &a.Owner }),
		textField("ACCOUNT", cld.Text, maxAccount, "The name under which use is accounted.",
			func(a *draft) *store.Text { return &a.Account.Account }),
		placeField("DEVICE", "", ":", "The device of the login directory. The default is the host's own disk.",
			func(a *draft) *store.Text { return &a.Device }),
		placeField("DIRECTORY", "[", "]", "The login directory, or its host path in quotes. Without one, the account has a folder of its own.",
			func(a *draft) *store.Text { return &a.Directory }),
		textField("LGICMD", cld.File, maxSpec, "The procedure to run at login, in place of SYS$LOGIN:LOGIN.COM.",
			func(a *draft) *store.Text { return &a.LoginProcedure }),
		textField("CLI", cld.File, maxSpec, "The command interpreter. It is only recorded, as every login gets DCL.",
			func(a *draft) *store.Text { return &a.CLI }),
		textField("CLITABLES", cld.File, maxSpec, "The interpreter's tables, which are only recorded too.",
			func(a *draft) *store.Text { return &a.CLITables }),
		{cld.Qualifier{Name: "FLAGS", Kind: cld.OneOf, Keywords: flagKeywords(), List: true, Positive: true,
			Help: "Turns login flags on, or off with NO."}, setFlags},
		{cld.Qualifier{Name: "EXPIRATION", Kind: cld.Time,
			Help: "When the account can no longer log in, or NONE."}, setExpiration},
	}
}

func setUIC(a *draft, given cld.Value) (err error) {
	a.UIC, err = parseUIC(given.Values.First().Text)
	return err
}

func parseUIC(text string) (security.UIC, error) {
	uic, ok := security.ParseUIC(text)
	if !ok {
		return 0, status.UICERR.With(text)
	}
	return uic, nil
}

// textField refuses control codes, because other users' terminals show the text.
func textField(name string, kind cld.Kind, limit int, help string, place func(*draft) *store.Text) field {
	return field{cld.Qualifier{Name: name, Kind: kind, Help: help}, func(a *draft, given cld.Value) error {
		text := given.Values.First().Text
		if kind == cld.File {
			text = strings.Trim(text, `"`)
		}
		switch {
		case strings.ContainsFunc(text, unicode.IsControl):
			return status.BADVALUE.With(name)
		case len(text) > limit:
			return status.VALTOOBIG.With(text)
		}
		*place(a) = store.Text(text)
		return nil
	}}
}

// placeField is a part of a file specification whose punctuation may be left out.
func placeField(name, before, after, help string, place func(*draft) *store.Text) field {
	const maxPath = 4096
	plain := textField(name, cld.File, maxPath, help, place)
	return field{plain.Qualifier, func(a *draft, given cld.Value) error {
		err := plain.set(a, given)
		text := string(*place(a))
		switch {
		case err != nil:
			return err
		case strings.Contains(text, "/") && (before == "" || text[0] != '/'):
			return status.BADVALUE.With(text)
		case text != "" && !strings.ContainsAny(text, "/:[<"):
			*place(a) = store.Text(before + text + after)
		}
		return nil
	}}
}

func setExpiration(a *draft, given cld.Value) error {
	text := given.Values.First().Text
	if given.Negated || text == "NONE" {
		a.Expiration = time.Time{}
		return nil
	}
	when, ok := vmstime.Parse(text, a.now)
	if !ok {
		return status.BADVALUE.With(text)
	}
	a.Expiration = when
	return nil
}

func privilegeFields() []field {
	masks := func(name, help string, mask func(*draft) *security.Privileges) field {
		qualifier := cld.Qualifier{Name: name, Help: help, Kind: cld.OneOf, Keywords: privilegeKeywords(), List: true, Positive: true}
		return field{qualifier, func(a *draft, given cld.Value) error {
			for _, word := range given.Values {
				changes, err := security.ParseChanges(word.Text)
				if err != nil {
					return err
				}
				changes[0].Enable = !word.Negated
				*mask(a) = changes.Apply(*mask(a))
			}
			return nil
		}}
	}
	return []field{
		masks("PRIVILEGES", "Changes the privileges that the user may turn on.",
			func(a *draft) *security.Privileges { return &a.AuthorizedPrivileges }),
		masks("DEFPRIVILEGES", "Changes the privileges that are on at login.",
			func(a *draft) *security.Privileges { return &a.DefaultPrivileges }),
	}
}

func privilegeKeywords() []cld.Keyword {
	keywords := []cld.Keyword{{Name: "ALL", Help: "Every privilege.", Negatable: true}}
	for _, p := range security.AllPrivileges.Sorted() {
		keywords = append(keywords, cld.Keyword{Name: p.String(), Help: "The user " + p.Description() + ".", Negatable: true})
		if alias := p.Alias(); alias != "" && !strings.HasPrefix(alias, "NO") {
			keywords = append(keywords, cld.Keyword{Name: alias, Help: "An older name of " + p.String() + ".", Negatable: true})
		}
	}
	return keywords
}

func passwordFields() []field {
	return []field{
		numberField("PWDMINIMUM", uaf.MaxPasswordLength, "The length of the shortest password that the user may choose.",
			func(a *draft, n int) { a.Password.MinimumLength = n }),
		deltaField("PWDLIFETIME", "How long a password lasts, or NONE.",
			func(a *draft, d time.Duration) { a.Password.Lifetime = d }),
		{cld.Qualifier{Name: "PASSWORD", Kind: cld.Text,
			Help: "The password, which lasts for one login unless /NOPWDEXPIRED is given. With /NOPASSWORD none is asked for."}, setPassword},
		{cld.Qualifier{Name: "PWDEXPIRED", Help: "Makes the user choose a new password at the next login."}, setPasswordExpired},
	}
}

func setPassword(a *draft, given cld.Value) error {
	if given.Negated {
		a.WaivePassword()
		return nil
	}
	err := a.SetPassword(given.Values.First().Text)
	a.Password.PreExpired = true
	return err
}

func setPasswordExpired(a *draft, given cld.Value) error {
	a.Password.PreExpired = !given.Negated
	if given.Negated && a.Password.Expired(a.now) {
		a.Password.Changed = a.now
	}
	return nil
}
