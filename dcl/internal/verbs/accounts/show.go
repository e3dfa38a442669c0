package accounts

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
	"dclsh/executive/wildcard"
)

func userSpec() cld.Param {
	return username("user-spec", "A user name, which may hold * and %, or a UIC such as [300,1] or [300,*].")
}

func userQualifier(help string) cld.Qualifier {
	return cld.Qualifier{Name: "USER", Kind: cld.Text, Positive: true, Help: help}
}

// match returns the accounts that a user-spec names: in order of name, or of
// UIC if that is how they were asked for.
func (u *authorize) match(spec string) ([]uaf.Account, error) {
	byNumber := strings.HasPrefix(spec, "[")
	var chosen []uaf.Account
	if byNumber || wildcard.In(spec) {
		chosen = slices.DeleteFunc(u.file.Accounts(), func(a uaf.Account) bool {
			return !wildcard.Match(spec, a.Name) && !(byNumber && matchesUIC(spec, a.UIC.String()))
		})
	} else if a, found := u.file.Lookup(spec); found {
		chosen = append(chosen, a)
	}
	if len(chosen) == 0 {
		return nil, status.BADSPC.With()
	}
	if byNumber {
		slices.SortStableFunc(chosen, byUIC)
	}
	return chosen, nil
}

// matchesUIC compares a UIC in numbers with a pattern such as [300,*].
func matchesUIC(pattern, uic string) bool {
	if exact, err := parseUIC(pattern); err == nil {
		return exact.String() == uic
	}
	return wildcard.Match(pattern, uic)
}

// A subject is something that SHOW prints and LIST writes to a file.
type subject struct {
	selector, what string
	param          cld.Param
	qualifiers     []cld.Qualifier
	file           string
	written        status.Status
	lines          func(c *interp.Call, spec string, listing bool) ([]string, error)
}

func (u *authorize) subjects() []subject {
	forms := func(brief, full string) []cld.Qualifier {
		return []cld.Qualifier{{Name: "BRIEF", Positive: true, Help: brief}, {Name: "FULL", Positive: true, Help: full}}
	}
	identifier := identifierName("identifier")
	holder := userSpec()
	identifier.Optional, holder.Optional = true, true
	return []subject{
		{"", "accounts", userSpec(),
			forms("One line for each. This is the default for LIST.", "Every field but the password. This is the default for SHOW."),
			"SYSUAF.LIS", status.LSTMSG2, u.accountLines},
		{"/IDENTIFIER", "identifiers and their values", identifier,
			append(forms("Leaves out the holders, as SHOW does.", "Adds the holders, as LIST does."), valueQualifier("Chooses by value."),
				userQualifier("Chooses the identifiers of these accounts' UICs.")),
			"RIGHTSLIST.LIS", status.RLSTMSG, u.identifierLines},
		{"/RIGHTS", "the identifiers that accounts hold", holder, []cld.Qualifier{userQualifier("Is another way to name the accounts.")},
			"RIGHTSLIST.LIS", status.RLSTMSG, u.rightsLines},
	}
}

func (u *authorize) reportVerbs() (verbs []interp.Verb) {
	for _, s := range u.subjects() {
		show := cld.Syntax{Name: "SHOW" + s.selector, Help: "Shows " + s.what + ".", Params: []cld.Param{s.param}, Qualifiers: s.qualifiers}
		if show.Qualifier("FULL") != nil {
			show.Conflicts = [][]string{{"BRIEF", "FULL"}}
		}
		list := show
		s.param.Optional = true
		list.Name, list.Help, list.Params = "LIST"+s.selector, "Writes "+s.what+" to "+s.file+".", []cld.Param{s.param}
		verbs = append(verbs, interp.Verb{Syntax: show, Run: s.show}, interp.Verb{Syntax: list, Run: s.list})
	}
	return verbs
}

func (s subject) show(c *interp.Call) error {
	lines, err := s.lines(c, cmp.Or(c.Param(0), "*"), false)
	if errors.Is(err, status.BADSPC) {
		return status.BADSPC.With().Leaving(status.RNF)
	}
	if err != nil {
		return err
	}
	return c.Print(lines...)
}

func (s subject) list(c *interp.Call) error {
	lines, err := s.lines(c, cmp.Or(c.Param(0), "*"), true)
	if err != nil {
		return err
	}
	c.Report(status.LSTMSG1.With())
	if err := writeFile(c, rms.Name{Spec: s.file}, lines); err != nil {
		return status.OPENOUT.In(status.FacilityUAF).With(s.file).Because(err)
	}
	c.Report(s.written.With(s.file))
	return listed
}

func writeFile(c *interp.Call, name rms.Name, lines []string) error {
	file, err := c.Files().Open(c.Context(), name, rms.Options{Access: rms.Write})
	if err != nil {
		return err
	}
	for _, line := range lines {
		if err = file.Put(c.Context(), line); err != nil {
			break
		}
	}
	return cmp.Or(err, file.Close(c.Context()))
}

func (u *authorize) lister(c *interp.Call) lister {
	return lister{u.file, c.Files().System(), c.Process().Now()}
}

func (u *authorize) accountLines(c *interp.Call, spec string, listing bool) ([]string, error) {
	chosen, err := u.match(spec)
	if c.Has("BRIEF") || listing && !c.Has("FULL") {
		return u.lister(c).brief(chosen), err
	}
	return u.lister(c).full(chosen), err
}

func (u *authorize) identifierLines(c *interp.Call, spec string, listing bool) ([]string, error) {
	value, err := givenValue(c)
	chosen := slices.DeleteFunc(u.file.Identifiers(), func(i uaf.Identifier) bool {
		return !wildcard.Match(spec, i.Name) || value != 0 && i.Value != value
	})
	if err == nil && c.Has("USER") {
		var users []uaf.Account
		users, err = u.match(c.Text("USER"))
		chosen = slices.DeleteFunc(chosen, func(i uaf.Identifier) bool {
			return !slices.ContainsFunc(users, func(a uaf.Account) bool { return uaf.ID(a.UIC) == i.Value })
		})
	}
	if err == nil && len(chosen) == 0 {
		err = status.SHOWERR.Because(status.NOSUCHID).Leaving(status.NOSUCHID)
	}
	withHolders := c.Has("FULL") || (listing && !c.Has("BRIEF"))
	return u.lister(c).identifiers(chosen, withHolders), err
}

func (u *authorize) rightsLines(c *interp.Call, spec string, _ bool) (lines []string, err error) {
	chosen, err := u.match(cmp.Or(c.Text("USER"), spec))
	for _, a := range chosen {
		if len(chosen) > 1 && len(a.Rights) > 0 {
			lines = append(lines, "", fmt.Sprintf("Identifiers held by %s:", a.Name))
		}
		lines = append(lines, u.lister(c).rights(a)...)
	}
	return lines, err
}
