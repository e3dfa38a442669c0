package accounts

import (
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

func setLoginsVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SET LOGINS", Data: cld.IgnoresData,
			Help: "Shows or limits the number of interactive logins, until the system is shut down.\n\n" +
				"Those who are logged in stay. An account that is authorized for OPER can always log in.",
			Qualifiers: []cld.Qualifier{{
				Name: "INTERACTIVE", Kind: cld.Number, Optional: true, Positive: true,
				Help: "Sets the limit, which is the system parameter IJOBLIM. It needs OPER.",
			}},
			Example: `$ SET PROCESS/PRIVILEGES=OPER
$ SET LOGINS/INTERACTIVE=64
%SET-I-INTSET, login interactive limit = 64, current interactive value = 0`,
		},
		Run: setLogins, Image: "SET", Success: status.NORMAL.Inhibit(),
	}
}

func setLogins(c *interp.Call) error {
	system := c.Process().System()
	if given := c.Values("INTERACTIVE"); len(given) > 0 {
		if !c.Process().Has(security.OPER) {
			return status.NOOPER
		}
		// OPER is enough for this one parameter, so the system itself changes it.
		if system.Swapper().SetParameters(map[string]int64{"IJOBLIM": int64(given[0].Number)}) != nil {
			return status.INVQUAVAL.In(status.FacilitySET).With(given[0].Text, "INTERACTIVE")
		}
	}
	logins := 0
	for _, p := range system.Summaries() {
		if p.LoginTerminal() != "" {
			logins++
		}
	}
	parameters := system.Parameters()
	c.Report(status.INTSET.With(int(min(parameters["IJOBLIM"], parameters["MAXPROCESSCNT"])), logins))
	return nil
}
