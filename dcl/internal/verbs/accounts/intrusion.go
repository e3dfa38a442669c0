package accounts

import (
	"fmt"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
	"dclsh/executive/wildcard"
)

func showIntrusionVerb() interp.Verb {
	return interp.Verb{Run: showIntrusion, Image: "CIA", Listing: "SHOW.LIS", Syntax: cld.Syntax{
		Name: "SHOW INTRUSION", Data: cld.IgnoresData,
		Help: "Lists the accounts whose passwords have lately been got wrong.\n\n" +
			"An INTRUDER cannot log in, even with the right password, until the record expires. The command needs SECURITY.",
		Example: "$ SET PROCESS/PRIVILEGES=SECURITY\n$ SHOW INTRUSION\n%SHOW-I-NOINTRUDERS, no intrusion records match specification",
		Qualifiers: []cld.Qualifier{interp.OutputQualifier(), {
			Name: "TYPE", Kind: cld.OneOf, Positive: true, Help: "Chooses the records.", Keywords: []cld.Keyword{
				{Name: "ALL", Help: "Both kinds. This is the default."},
				{Name: "SUSPECT", Help: "Accounts that can still log in."},
				{Name: "INTRUDER", Help: "Accounts that are shut."},
			},
		}},
	}}
}

func deleteIntrusionVerb() interp.Verb {
	return interp.Verb{Run: deleteIntrusion, Image: "CIA", Syntax: cld.Syntax{
		Name: "DELETE/INTRUSION_RECORD", Data: cld.IgnoresData,
		Help:    "Forgets the recent login failures of an account, so that it can log in again.\n\nThe command needs SECURITY.",
		Example: "$ SET PROCESS/PRIVILEGES=SECURITY\n$ DELETE/INTRUSION_RECORD ANN\n%SHOW-I-NOINTRUDERS, no intrusion records match specification",
		Params:  []cld.Param{{Name: "source", Prompt: "Source", Kind: cld.Text, Help: "The user name, which may hold * and %."}},
	}}
}

// suspects returns the names of the accounts that recent failures count against.
func suspects(c *interp.Call) ([]string, error) {
	if !c.Process().Subject().Privileges.Has(security.SECURITY) {
		return nil, status.NOSECURITY
	}
	if c.Site().Accounts == nil {
		return nil, nil
	}
	return c.Site().Accounts.Suspects(), nil
}

func showIntrusion(c *interp.Call) error {
	names, err := suspects(c)
	if err != nil {
		return err
	}
	lines := []string{
		"Intrusion       Type       Count        Expiration         Source",
		"---------       ----       -----        ----------         ------",
	}
	heading, now, wanted := len(lines), c.Process().Now(), c.Text("TYPE")
	for _, name := range names {
		history := c.Site().Accounts.History(name)
		if kind := intrusionKind(history.Evading(now)); wanted == "" || wanted == "ALL" || wanted == kind {
			lines = append(lines, fmt.Sprintf("   USERNAME     %-8s %6d   %s  %s",
				kind, history.Suspicions, vmstime.Format(history.SuspectUntil.In(now.Location())), name))
		}
	}
	if len(lines) == heading {
		return status.NOINTRUDERS.With()
	}
	return c.Print(lines...)
}

func intrusionKind(evading bool) string {
	if evading {
		return "INTRUDER"
	}
	return "SUSPECT"
}

func deleteIntrusion(c *interp.Call) error {
	names, err := suspects(c)
	if err != nil {
		return err
	}
	err = status.NOINTRUDERS.With()
	for _, name := range names {
		if wildcard.Match(c.Param(0), name) {
			c.Site().Accounts.Pardon(name)
			err = nil
		}
	}
	return err
}
