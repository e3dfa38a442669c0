package accounts

import (
	"cmp"
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/help"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
)

// listed is the status after LIST: that of RMS, from closing the file.
const listed status.Status = 0x10001

// An authorize is one run of the AUTHORIZE utility.
type authorize struct {
	file                           *uaf.File
	changedAccounts, changedRights bool
}

func runAuthorize(p *executive.Process, site interp.Site, commandLine string) error {
	switch {
	case site.Accounts == nil:
		return status.NAOFIL.Because(status.FNF)
	case !mayUseSystemFile(p, security.Read|security.Write):
		return status.NAOFIL.Because(status.PRV)
	}
	u := &authorize{file: site.Accounts}
	err := u.utility().Run(p, site, commandLine)
	if final, ok := err.(status.Status); ok && final.OK() {
		// AUTHORIZE marks only a failure as shown.
		if final.Matches(listed) {
			return listed
		}
		return status.NORMAL
	}
	return err
}

func (u *authorize) utility() interp.Utility {
	verbs := slices.Concat(u.accountVerbs(), u.identifierVerbs(), u.reportVerbs(), absentVerbs())
	return interp.Utility{Prompt: "UAF> ", Verbs: append(verbs, help.UtilityVerb()), Farewell: u.farewell}
}

// absentVerbs are for DECnet's proxies, and for what identifiers lack here.
func absentVerbs() (verbs []interp.Verb) {
	for _, name := range []string{"ADD/PROXY", "LIST/PROXY", "MODIFY/PROXY", "REMOVE/PROXY", "SHOW/PROXY", "MODIFY/SYSTEM_PASSWORD"} {
		verbs = append(verbs, interp.Verb{Syntax: cld.Syntax{Name: name, Absent: true}})
	}
	return verbs
}

// farewell says what a dialogue has changed.
func (u *authorize) farewell(c *interp.Call) {
	accounts, rights := status.NOMODS, status.RDBNOMODS
	if u.changedAccounts {
		accounts = status.DONEMSG
	}
	if u.changedRights {
		rights = status.RDBDONEMSG
	}
	c.Report(accounts.With())
	c.Report(rights.With())
}

// aside does work that waits for the disk or hashes a password, and lets other
// processes have the processor meanwhile.
func aside(c *interp.Call, work func() error) error {
	defer device.Waiting(c.Context())()
	return work()
}

func username(name, help string) cld.Param {
	return cld.Param{Name: name, Prompt: "Username", Kind: cld.Text, Help: help}
}

func (u *authorize) accountVerbs() []interp.Verb {
	addIdentifier := cld.Qualifier{Name: "ADD_IDENTIFIER", Help: "Makes the user name an identifier for the UIC. This is the default."}
	modifyIdentifier := cld.Qualifier{Name: "MODIFY_IDENTIFIER", Help: "Keeps the user's identifier in step. This is the default."}
	return []interp.Verb{
		{Run: u.add, Syntax: cld.Syntax{
			Name: "ADD", Params: []cld.Param{username("username", "Up to 12 letters, digits, dollar signs and underscores.")},
			Help:       "Adds an account.\n\nIt starts as a copy of DEFAULT, so it needs /FLAGS=NODISUSER and a /PASSWORD before it can log in.",
			Qualifiers: accountQualifiers(addIdentifier),
		}},
		{Run: u.copy, Syntax: cld.Syntax{
			Name: "COPY", Params: []cld.Param{username("old-name", "The account to copy."), username("new-name", "The account to add.")},
			Help:       "Adds an account with the settings of another.\n\nThe password and the identifiers are not copied.",
			Qualifiers: accountQualifiers(addIdentifier),
		}},
		{Run: func(c *interp.Call) error { return u.modify(c, uaf.DefaultName) }, Syntax: cld.Syntax{
			Name: "DEFAULT", Help: "Changes the record that new accounts start from.", Qualifiers: accountQualifiers(),
		}},
		{Run: func(c *interp.Call) error { return u.modify(c, c.Param(0)) }, Syntax: cld.Syntax{
			Name: "MODIFY", Params: []cld.Param{userSpec()},
			Help:       "Changes accounts.\n\nJobs that are logged in keep what they have.",
			Qualifiers: accountQualifiers(modifyIdentifier),
		}},
		{Run: u.remove, Syntax: cld.Syntax{
			Name: "REMOVE", Params: []cld.Param{username("username", "The account to remove.")},
			Help:       "Removes an account.\n\nIts files stay, and so do its jobs.",
			Qualifiers: []cld.Qualifier{{Name: "REMOVE_IDENTIFIER", Help: "Removes the user's identifier too. This is the default."}},
		}},
		{Run: u.rename, Syntax: cld.Syntax{
			Name: "RENAME", Params: []cld.Param{username("old-name", "The account to rename."), username("new-name", "Its new name.")},
			Help:       "Gives an account another name.\n\nIt keeps its password and its login directory.",
			Qualifiers: append(qualifiersOf(passwordFields()), modifyIdentifier),
		}},
	}
}

func (u *authorize) add(c *interp.Call) error {
	model, _ := u.file.Lookup(uaf.DefaultName)
	a, err := u.create(c, model, c.Param(0), status.ADDMSG)
	if err != nil {
		return err
	}
	u.nameUIC(c, a)
	return status.NORMAL
}

func (u *authorize) copy(c *interp.Call) error {
	model, found := u.file.Lookup(c.Param(0))
	if !found {
		const bareWarning status.Status = 0
		return status.BADUSR.With(c.Param(0)).Leaving(bareWarning.Inhibit())
	}
	a, err := u.create(c, model, c.Param(1), status.COPMSG)
	if err != nil {
		return err
	}
	if !c.Given("PASSWORD") {
		c.Report(status.DEFPWD.With())
	}
	if a.UIC == model.UIC {
		c.Report(status.SAMEUIC.With())
	} else {
		u.nameUIC(c, a)
	}
	return status.NORMAL
}

func (u *authorize) create(c *interp.Call, model uaf.Account, name string, done status.Status) (uaf.Account, error) {
	a := model.Copy(name)
	err := aside(c, func() error {
		if err := applyFields(&a, c); err != nil {
			return err
		}
		return u.file.Add(a)
	})
	if err == nil {
		u.changed(c, a, done)
		makeFolder(c, a)
	}
	return a, err
}

// makeFolder makes the folder of an account that names none, so that the manager
// can put a LOGIN.COM there. If it cannot, the first login will.
func makeFolder(c *interp.Call, a uaf.Account) {
	if a.Directory == "" {
		_, _, _ = c.Files().MakeDirectory(rms.Name{Spec: a.Default()})
	}
}

// changed reports a change, after any remark on the password that it set.
func (u *authorize) changed(c *interp.Call, a uaf.Account, done status.Status) {
	if c.Given("PASSWORD") && len(c.Text("PASSWORD")) < a.Password.MinimumLength {
		c.Report(status.PWDLESSMIN.With())
	}
	u.changedAccounts = true
	c.Report(done.With())
	if c.Has("CLI") && !c.Has("CLITABLES") {
		c.Report(status.CLIWARNMSG.With())
	}
}

// nameUIC adds identifiers for a new account's UIC and, if it has no name yet,
// its group. The account stands even if that fails.
func (u *authorize) nameUIC(c *interp.Call, a uaf.Account) {
	if c.Negated("ADD_IDENTIFIER") {
		return
	}
	report(c, u.addIdentifier(c, a.Name, uaf.ID(a.UIC)))
	_, taken := u.file.Value(string(a.Account))
	if group := uaf.GroupID(a.UIC); a.Account != "" && !taken && u.file.Name(group) == "" {
		report(c, u.addIdentifier(c, string(a.Account), group))
	}
}

func report(c *interp.Call, err error) {
	if err != nil {
		c.Report(err)
	}
}

func (u *authorize) modify(c *interp.Call, spec string) error {
	chosen, err := u.match(spec)
	if err != nil || len(c.List) == 0 {
		return err
	}
	var changed uaf.Account
	for _, before := range chosen {
		if err := cmp.Or(device.Checkpoint(c.Context()), aside(c, func() error {
			return u.file.Modify(before.Name, func(a *uaf.Account) error {
				defer func() { changed = *a }()
				return applyFields(a, c)
			})
		})); err != nil {
			return err
		}
		if changed.UIC != before.UIC && u.followsAccount(c, before) {
			report(c, u.changeIdentifier(c, before.Name, func() error { return u.file.MoveIdentifier(before.Name, changed.UIC) }))
		}
	}
	u.changed(c, changed, status.MDFYMSG)
	return status.NORMAL
}

// followsAccount reports whether a has an identifier of its own name that the
// command should change along with it.
func (u *authorize) followsAccount(c *interp.Call, a uaf.Account) bool {
	return u.file.Name(uaf.ID(a.UIC)) == a.Name && !c.Negated("MODIFY_IDENTIFIER") && !c.Negated("REMOVE_IDENTIFIER")
}

func (u *authorize) remove(c *interp.Call) error {
	a, _ := u.file.Lookup(c.Param(0))
	if err := aside(c, func() error { return u.file.Remove(c.Param(0)) }); err != nil {
		return err
	}
	u.changed(c, a, status.REMMSG)
	if u.followsAccount(c, a) {
		return u.removeIdentifier(c, a.Name)
	}
	return nil
}

func (u *authorize) rename(c *interp.Call) error {
	before, _ := u.file.Lookup(c.Param(0))
	newName := c.Param(1)
	if err := aside(c, func() error {
		return u.file.Rename(c.Param(0), newName, func(a *uaf.Account) error { return applyFields(a, c) })
	}); err != nil {
		return err
	}
	u.changed(c, before, status.RENMSG)
	if u.followsAccount(c, before) {
		return u.changeIdentifier(c, before.Name, func() error { return u.file.RenameIdentifier(before.Name, newName) })
	}
	return nil
}
