// Package process holds the commands that create, control and show processes:
// RUN, STOP, SET PROCESS, SHOW SYSTEM, MONITOR and their kin, and SYSGEN.
package process

import (
	"slices"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

// Verbs returns the commands of this package.
func Verbs() []interp.Verb {
	return []interp.Verb{
		runVerb(), stopVerb(), cancelVerb(),
		setProcessVerb(), setUICVerb(), setRightsVerb(), setWorkingSetVerb(),
		showProcessVerb(), showSystemVerb(), showUsersVerb(), showStatusVerb(), showWorkingSetVerb(),
		createMailboxVerb(), deleteMailboxVerb(), examineVerb(), depositVerb(), monitorVerb(),
		monitorProcessesVerb(),
	}
}

func processParam(help string) []cld.Param {
	return []cld.Param{{
		Name: "process-name", Kind: cld.ProcessName, Optional: true,
		Help: help + " It must be in your UIC group. NODE::NAME is one on another node.",
	}}
}

func pidQualifier() cld.Qualifier {
	return cld.Qualifier{
		Name: "IDENTIFICATION", Kind: cld.Text, Positive: true,
		Help: "Chooses the process by its PID, in place of a name. Leading zeros are optional. " +
			"With 0 the name is used, or if there is none, your own process.",
	}
}

// targetOf returns the process that a command's parameter and /IDENTIFICATION name.
// A PID wins over a name, unless it is zero or empty.
func targetOf(c *interp.Call, facility status.Facility) (executive.Target, error) {
	if !c.Has("IDENTIFICATION") {
		return executive.Target{Name: c.Param(0)}, nil
	}
	text := c.Text("IDENTIFICATION")
	pid, ok := executive.ParsePID(text)
	if !ok && text != "" {
		return executive.Target{}, badValue(c, facility, "IDENTIFICATION")
	}
	if pid == 0 {
		return executive.Target{Name: c.Param(0)}, nil
	}
	return executive.Target{PID: pid}, nil
}

func badValue(c *interp.Call, facility status.Facility, qualifier string) error {
	return status.INVQUAVAL.In(facility).With(c.Text(qualifier), qualifier)
}

// delta returns the value of a qualifier that takes a delta time, or zero.
func delta(c *interp.Call, qualifier string) (time.Duration, error) {
	if !c.Has(qualifier) {
		return 0, nil
	}
	d, ok := vmstime.ParseDelta(c.Text(qualifier))
	if !ok {
		return 0, status.IVDTIME.At(c.Text(qualifier))
	}
	return d, nil
}

// absolute returns the value of a qualifier that takes a time, or the zero time.
func absolute(c *interp.Call, qualifier string) (time.Time, error) {
	if !c.Has(qualifier) {
		return time.Time{}, nil
	}
	t, ok := vmstime.Parse(c.Text(qualifier), c.Process().Now())
	if !ok {
		return t, status.IVATIME.At(c.Text(qualifier))
	}
	return t, nil
}

func parseUIC(c *interp.Call, text string) (security.UIC, error) {
	uic, ok := c.Site().Accounts.ParseUIC(text)
	if !ok {
		return 0, status.INVUIC.At(text)
	}
	return uic, nil
}

// privilegeKeywords declares the words of a privilege list.
func privilegeKeywords(more ...cld.Keyword) []cld.Keyword {
	keywords := append(more, cld.Keyword{Name: "ALL", Help: "Every privilege.", Negatable: true})
	for _, privilege := range security.AllPrivileges.Sorted() {
		keywords = append(keywords, cld.Keyword{
			Name: privilege.String(), Help: privilege.Description(), Negatable: true,
		})
		if alias := privilege.Alias(); alias != "" && alias[:2] != "NO" {
			keywords = append(keywords, cld.Keyword{
				Name: alias, Help: "The older name of " + privilege.String() + ".", Negatable: true,
			})
		}
	}
	return keywords
}

// privilegeChange reads one word that [privilegeKeywords] declares.
func privilegeChange(word cld.Value) security.Change {
	changes, _ := security.ParseChanges(word.Text) // The parser has checked it.
	return security.Change{Privileges: changes.Apply(0), Enable: !word.Negated}
}

func anyGiven(c *interp.Call, qualifiers ...string) bool {
	return slices.ContainsFunc(qualifiers, c.Given)
}
