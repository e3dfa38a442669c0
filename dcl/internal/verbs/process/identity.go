package process

import (
	"errors"
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/status"
)

func setUICVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SET UIC",
			Help: "Changes the UIC of your process. It needs CMKRNL.\n\nThe user name stays as it is.",
			Example: `$ SET PROCESS/PRIVILEGES=CMKRNL
$ SET UIC [370,10]
$ WRITE SYS$OUTPUT F$USER()
[370,10]`,
			Params: []cld.Param{{
				Name: "uic", Prompt: "UIC", Kind: cld.Text, Help: "The UIC, as [group,member] in octal or by name.",
			}},
		},
		Run: func(c *interp.Call) error {
			uic, err := parseUIC(c, c.Param(0))
			if err == nil {
				err = c.Process().SetUIC(uic)
			}
			if errors.Is(err, status.NOCMKRNL) {
				return status.INSPRIV.WithSeverity(status.SeverityError)
			}
			return err
		},
	}
}

func setRightsVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SET RIGHTS_LIST",
			Help: "Gives your process identifiers, or takes them away. It needs CMKRNL.",
			Example: `$ SET PROCESS/PRIVILEGES=CMKRNL
$ SET RIGHTS_LIST/ENABLE DIALUP
$ WRITE SYS$OUTPUT F$GETJPI("", "PROCESS_RIGHTS")
...DIALUP`,
			Params: []cld.Param{{
				Name: "identifier", Kind: cld.Text, List: true, Help: "The names of the identifiers.",
			}},
			Qualifiers: slices.Concat([]cld.Qualifier{
				{Name: "ENABLE", Positive: true, Help: "Adds the identifiers."},
				{Name: "DISABLE", Positive: true, Help: "Removes the identifiers."},
			},
				cld.Ignore("Identifiers have no attributes.", "ATTRIBUTES"),
				cld.Refuse("A process changes only its own rights.", "IDENTIFICATION", "PROCESS", "SYSTEM"),
			),
			Conflicts: [][]string{{"ENABLE", "DISABLE"}},
		},
		Image: "SET",
		Run:   setRights,
	}
}

func setRights(c *interp.Call) error {
	if !anyGiven(c, "ENABLE", "DISABLE") {
		return status.CONFLICT
	}
	for _, name := range c.Params(0).Texts() {
		id, found := c.Site().Accounts.Value(name)
		if !found {
			return status.NOTSET.With(name).Because(status.NOSUCHID)
		}
		if err := c.Process().SetRight(id, c.Has("ENABLE")); err != nil {
			return status.NOTSET.With(name).Because(err)
		}
	}
	return nil
}
