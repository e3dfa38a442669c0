package accounts

import (
	"strconv"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
)

func identifierName(name string) cld.Param {
	return cld.Param{Name: name, Prompt: "Identifier", Kind: cld.Text,
		Help: "Up to 31 letters, digits, dollar signs and underscores, not all digits."}
}

func valueQualifier(help string) cld.Qualifier {
	return cld.Qualifier{Name: "VALUE", Kind: cld.OneOf, Positive: true, Help: help, Keywords: []cld.Keyword{
		{Name: "IDENTIFIER", Kind: cld.Number, Help: "A number from %X10000 to %XFFFFFFF, to which %X80000000 is added."},
		{Name: "UIC", Kind: cld.Text, Help: "A UIC, or [group,*] for a whole group."},
	}}
}

func (u *authorize) identifierVerbs() []interp.Verb {
	attributes := attributesQualifier()
	holding := []cld.Param{identifierName("identifier"), username("username", "The account, by name or UIC.")}
	optional := identifierName("identifier")
	optional.Optional = true
	return []interp.Verb{
		{Run: u.addCommand, Syntax: cld.Syntax{
			Name: "ADD/IDENTIFIER", Help: "Adds a rights identifier.", Params: []cld.Param{optional},
			Qualifiers: []cld.Qualifier{attributes,
				valueQualifier("Its value. The default is the next free general one."),
				userQualifier("Names no identifier, but adds one for the UIC of each of these accounts that has none.")},
			Conflicts: [][]string{{"USER", "VALUE"}},
		}},
		{Run: u.grant, Syntax: cld.Syntax{
			Name: "GRANT/IDENTIFIER", Params: holding, Qualifiers: []cld.Qualifier{attributes},
			Help: "Gives an identifier to an account, from its next login.\n\n" +
				"HOST$ACCESS opens the host's files, programs and variables to the account, and so the whole system.",
		}},
		{Run: u.revoke, Syntax: cld.Syntax{
			Name: "REVOKE/IDENTIFIER", Help: "Takes an identifier from an account, from its next login.", Params: holding,
		}},
		{Run: func(c *interp.Call) error { return u.removeIdentifier(c, c.Param(0)) }, Syntax: cld.Syntax{
			Name: "REMOVE/IDENTIFIER", Help: "Takes an identifier from its holders and removes it.",
			Params: []cld.Param{identifierName("identifier")},
		}},
		{Run: u.modifyCommand, Syntax: cld.Syntax{
			Name:   "MODIFY/IDENTIFIER",
			Help:   "Changes an identifier's name, its attributes, or the UIC that it stands for.",
			Params: []cld.Param{identifierName("identifier")},
			Qualifiers: []cld.Qualifier{
				{Name: "NAME", Kind: cld.Text, Positive: true, Help: "Its new name."},
				valueQualifier("Its new UIC. A general identifier keeps its value."),
				attributes,
				{Name: "HOLDER", Kind: cld.Text, Help: "Makes /ATTRIBUTES apply to this account's hold on it."},
			},
		}},
		{Run: u.renameCommand, Syntax: cld.Syntax{
			Name: "RENAME/IDENTIFIER", Help: "Gives an identifier another name.",
			Params: []cld.Param{identifierName("old-name"), identifierName("new-name")},
		}},
	}
}

// givenValue returns the value that /VALUE names, or zero.
func givenValue(c *interp.Call) (uaf.ID, error) {
	switch value := c.Values("VALUE"); {
	case value.Has("UIC"):
		group, whole := strings.CutSuffix(value.Text("UIC"), ",*]")
		if uic, err := parseUIC(group + ",0]"); whole && err == nil {
			return uaf.GroupID(uic), nil
		}
		uic, err := parseUIC(value.Text("UIC"))
		return uaf.ID(uic), err
	case value.Has("IDENTIFIER"):
		number := value.Int("IDENTIFIER", 0)
		if id, ok := uaf.GeneralID(uint32(number)); ok {
			return id, nil
		}
		return 0, status.BADVALUE.With(strconv.Itoa(number))
	}
	return 0, nil
}

// ofKind picks the condition that suits the kind of identifier.
func ofKind(id uaf.ID, general, uic status.Status) status.Status {
	if id.IsUIC() {
		return uic
	}
	return general
}

// changeRights makes a change to the identifiers. If it fails, the result
// prints as failure and leaves the cause in $STATUS.
func (u *authorize) changeRights(c *interp.Call, failure *status.Error, change func() error) error {
	if err := aside(c, change); err != nil {
		return failure.Because(err).Leaving(status.Of(err))
	}
	u.changedRights = true
	return nil
}

// announce reports done unless there was an error, which it returns.
func announce(c *interp.Call, err error, done *status.Error) error {
	if err == nil {
		c.Report(done)
	}
	return err
}

func (u *authorize) addCommand(c *interp.Call) error {
	id, err := givenValue(c)
	switch {
	case err != nil:
		return err
	case c.Has("USER") && c.Param(0) != "":
		return status.CONFLICT.At("USER")
	case c.Has("USER"):
		return u.nameUICs(c)
	case c.Param(0) == "":
		return status.INSFPRM
	}
	return u.addIdentifier(c, c.Param(0), id)
}

func (u *authorize) nameUICs(c *interp.Call) error {
	accounts, err := u.match(c.Text("USER"))
	for _, a := range accounts {
		if a.Name != uaf.DefaultName && u.file.Name(uaf.ID(a.UIC)) == "" {
			u.nameUIC(c, a)
		}
	}
	return err
}

func (u *authorize) addIdentifier(c *interp.Call, name string, id uaf.ID) error {
	err := u.changeRights(c, ofKind(id, status.RDBADDERR, status.RDBADDERRU).With(name, id), func() (err error) {
		id, err = u.file.AddIdentifier(name, id)
		if err != nil {
			return err
		}
		return u.applyAttributes(c, name, "")
	})
	return announce(c, err, ofKind(id, status.RDBADDMSG, status.RDBADDMSGU).With(name, id))
}

func (u *authorize) removeIdentifier(c *interp.Call, name string) error {
	id, _ := u.file.Value(name)
	err := u.changeRights(c, status.RDBREMERR.With(name), func() error { return u.file.RemoveIdentifier(name) })
	return announce(c, err, ofKind(id, status.RDBREMMSG, status.RDBREMMSGU).With(name, id))
}

func (u *authorize) modifyCommand(c *interp.Call) error {
	name := c.Param(0)
	value, err := givenValue(c)
	if err != nil {
		return err
	}
	return u.changeIdentifier(c, name, func() error {
		former, found := u.file.Value(name)
		switch {
		case !found:
			return status.NOSUCHID
		case value == 0 || value == former:
		case !value.IsUIC():
			return status.NOTSUPP.With("/VALUE=IDENTIFIER", "accounts hold a general identifier by its value")
		default:
			if err := u.file.MoveIdentifier(name, security.UIC(value)); err != nil {
				return err
			}
		}
		if err := u.applyAttributes(c, name, u.holder(c.Text("HOLDER"))); err != nil || !c.Has("NAME") {
			return err
		}
		return u.file.RenameIdentifier(name, c.Text("NAME"))
	})
}

func (u *authorize) renameCommand(c *interp.Call) error {
	return u.changeIdentifier(c, c.Param(0), func() error { return u.file.RenameIdentifier(c.Param(0), c.Param(1)) })
}

func (u *authorize) changeIdentifier(c *interp.Call, name string, change func() error) error {
	return announce(c, u.changeRights(c, status.RDBMDFYERR.With(name), change), status.RDBMDFYMSG.With(name))
}

func (u *authorize) grant(c *interp.Call) error {
	name, user := c.Param(0), u.holder(c.Param(1))
	if _, found := u.file.Lookup(user); !found {
		return status.GRANTUSR.With(user, name).Because(status.NOSUCHID).Leaving(status.NOSUCHID)
	}
	err := u.changeRights(c, status.GRANTERR.With(name, user), func() error {
		if err := u.file.Grant(name, user); err != nil {
			return err
		}
		return u.applyAttributes(c, name, user)
	})
	return announce(c, err, status.GRANTMSG.With(name, user))
}

func (u *authorize) revoke(c *interp.Call) error {
	name, user := c.Param(0), u.holder(c.Param(1))
	err := u.changeRights(c, status.REVOKEERR.With(name, user), func() error { return u.file.Revoke(name, user) })
	return announce(c, err, status.REVOKEMSG.With(name, user))
}

// holder returns the name of the one account that spec matches, or else spec.
func (u *authorize) holder(spec string) string {
	if matches, _ := u.match(spec); len(matches) == 1 {
		return matches[0].Name
	}
	return spec
}
