package terminal

import (
	"strconv"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/status"
)

func attachVerb() interp.Verb {
	return interp.Verb{Control: attach, Syntax: cld.Syntax{
		Name: "ATTACH",
		Help: "Gives the terminal to another process of the same job, and waits until it comes back.\n\n" +
			"The other process must be waiting for the terminal, after a SPAWN or an ATTACH of its own.",
		Example: `$ ! On a terminal
$ SPAWN/PROCESS=SIDE
$ ATTACH ANN
$ ATTACH SIDE`,
		Params: []cld.Param{{
			Name: "process-name", Kind: cld.ProcessName, Optional: true,
			Help: "The process that is to have the terminal.",
		}},
		Qualifiers: []cld.Qualifier{
			{Name: "IDENTIFICATION", Kind: cld.Text, Positive: true, Help: "Names the process by its PID."},
		},
	}}
}

func attach(c *interp.Call, in *interp.Interp) error {
	target := executive.Target{Name: c.Param(0)}
	if text := c.Text("IDENTIFICATION"); text != "" {
		pid, err := strconv.ParseUint(text, 16, 32)
		if err != nil {
			return status.IVVALU.At(text)
		}
		target.PID = executive.PID(pid)
	} else if target.Name == "" {
		return status.INSFPRM
	}
	err := c.Process().Attach(target)
	if c.Process().HasTerminal() {
		in.Listen()
	}
	if err != nil {
		return err
	}
	c.Report(status.RETURNED.With(c.Process().Name()))
	return nil
}
