package accounts

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/accounting"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// An activity is a keyword of SET ACCOUNTING. One with no class is never recorded.
type activity struct {
	name, description string
	class             accounting.Class
}

func activities() []activity {
	return []activity{
		{"PROCESS", "any process termination", accounting.Processes},
		{"IMAGE", "image execution", 0},
		{"INTERACTIVE", "interactive job termination", accounting.Interactive.Class()},
		{"LOGIN_FAILURE", "login failures", accounting.LoginFailure.Class()},
		{"SUBPROCESS", "subprocess termination", accounting.Subprocess.Class()},
		{"DETACHED", "detached job termination", accounting.Detached.Class()},
		{"BATCH", "batch job termination", accounting.Batch.Class()},
		{"NETWORK", "network job termination", accounting.Network.Class()},
		{"PRINT", "all print jobs", 0},
		{"MESSAGE", "user messages", 0},
	}
}

func setAccountingVerb() interp.Verb {
	var keywords []cld.Keyword
	for _, a := range activities() {
		keyword := cld.Keyword{Name: a.name, Help: "Records of " + a.description + "."}
		if a.class == 0 {
			keyword.Help, keyword.Support = "The log has no records of "+a.description+".", cld.Meaningless
		}
		keywords = append(keywords, keyword)
	}
	choice := func(name, help string) cld.Qualifier {
		return cld.Qualifier{
			Name: name, Help: help, Kind: cld.OneOf, Keywords: keywords, List: true, Optional: true, Positive: true,
		}
	}
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SET ACCOUNTING", Data: cld.IgnoresData,
			Help: "Chooses what the accounting log records, until the system is shut down. It needs OPER.",
			Qualifiers: []cld.Qualifier{
				choice("DISABLE", "Stops recording these activities, or all of them."),
				choice("ENABLE", "Records these activities, or all of them, as at boot."),
				{Name: "LOG", Help: "Says what has changed."},
				{
					Name: "NEW_FILE", Positive: true,
					Help: "Starts a new period. ACCOUNTING then reports earlier records only with /SINCE or /BEFORE.",
				},
			},
			Example: `$ SET PROCESS/PRIVILEGES=OPER
$ SET ACCOUNTING/DISABLE=SUBPROCESS/LOG
%SET-I-ACCDISAB, accounting disabled for SUBPROCESS`,
		},
		Run: setAccounting, Image: "SET", Success: status.NORMAL.Inhibit(),
	}
}

func setAccounting(c *interp.Call) error {
	log := c.Site().Accounting
	switch {
	case !c.Process().Has(security.OPER):
		return status.NOOPER
	case log == nil:
		return status.NOTSUPP.With("SET ACCOUNTING", "this system keeps no accounting log")
	}
	changeActivities(c, "DISABLE", log.Disable, status.ACCDISAB)
	changeActivities(c, "ENABLE", log.Enable, status.ACCENAB)
	if !c.Has("NEW_FILE") {
		return nil
	}
	resume := c.Process().Waiting()
	err := log.StartPeriod(time.Now().Truncate(time.Millisecond)) // Records are dated no more finely.
	resume()
	if err == nil && c.Has("LOG") {
		c.Report(status.ACCNEWFILE.With())
	}
	return err
}

func changeActivities(c *interp.Call, qualifier string, change func(accounting.Class), done status.Status) {
	if !c.Has(qualifier) {
		return
	}
	given := c.Values(qualifier).Texts()
	var changed []string
	for _, a := range activities() {
		chosen := len(given) == 0 || slices.Contains(given, a.name)
		if chosen && a.class != 0 {
			change(a.class)
			changed = append(changed, a.name)
		}
	}
	if c.Has("LOG") && len(changed) > 0 {
		c.Report(done.With(strings.Join(changed, ", ")))
	}
}

func showAccountingVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SHOW ACCOUNTING", Data: cld.IgnoresData,
			Help:       "Shows what the accounting log records.",
			Qualifiers: []cld.Qualifier{interp.OutputQualifier()},
			Example: `$ SHOW ACCOUNTING
Accounting is currently enabled to log the following activities:

      PROCESS        any process termination
...`,
		},
		Run: showAccounting, Image: "SHOW", Listing: "SHOW.LIS", Success: status.NORMAL.Inhibit(),
	}
}

func showAccounting(c *interp.Call) error {
	var lines []string
	for _, a := range activities() {
		if log := c.Site().Accounting; log != nil && a.class&^log.Disabled() != 0 {
			lines = append(lines, fmt.Sprintf("      %-15s%s", a.name, a.description))
		}
	}
	if len(lines) == 0 {
		return c.Print("Accounting is currently disabled.")
	}
	heading := []string{"Accounting is currently enabled to log the following activities:", ""}
	return c.Print(append(heading, lines...)...)
}
