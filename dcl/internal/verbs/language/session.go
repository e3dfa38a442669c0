package language

import (
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

func sessionVerbs() []interp.Verb {
	return []interp.Verb{{
		Syntax: cld.Syntax{
			Name: "WAIT",
			Help: "Waits for a time, and uses no processor meanwhile.",
			Params: []cld.Param{{
				Name: "hours:minutes:seconds.hundredths", Prompt: "Time", Kind: cld.Delta,
				Help: "Fields may be left out: ::5 is five seconds.",
			}},
			Example: `$ WAIT 00:00:00.05`,
		},
		Run: wait,
	}, {
		Syntax: cld.Syntax{
			Name: "LOGOUT", Synonyms: []string{"LO"}, EndsFlow: true,
			Help: "Ends the process, and its subprocesses with it.",
			Qualifiers: slices.Concat([]cld.Qualifier{
				{Name: "BRIEF", Help: "Prints only the name and the time, which is the default at a terminal."},
				{Name: "FULL", Help: "Adds what the process has used, which is the default in a job's log."},
			}, cld.Ignore("The terminal belongs to the host.", "HANGUP")),
			Conflicts: [][]string{{"BRIEF", "FULL"}},
			Example: `$ ! On a terminal
$ LOGOUT`,
		},
		Control: func(c *interp.Call, in *interp.Interp) error {
			switch {
			case c.Has("FULL"):
				return in.Logout(interp.Full)
			case c.Has("BRIEF"):
				return in.Logout(interp.Brief)
			}
			return in.Logout(interp.Usual)
		},
	}, {
		Syntax: cld.Syntax{
			Name: "EOJ",
			Help: "Ends the process, as LOGOUT does. It once marked the last card of a batch job.",
			Example: `$ ! On a terminal
$ EOJ`,
		},
		Control: func(_ *interp.Call, in *interp.Interp) error { return in.Logout(interp.Usual) },
	}}
}

func wait(c *interp.Call) error {
	length, ok := vmstime.ParseDelta(c.Param(0))
	if !ok && !strings.Contains(c.Param(0), "-") {
		length, ok = vmstime.ParseDelta("0-" + c.Param(0))
	}
	if !ok {
		return status.IVDTIME.At(c.Param(0))
	}
	p := c.Process()
	due := p.System().Now().Add(length)
	if err := c.Resumable(func() error { return p.Sleep(due.Sub(p.System().Now())) }); err != nil {
		return err
	}
	return interp.Done
}
