package system

import (
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/status"
)

func showError() interp.Verb {
	return display(cld.Syntax{
		Name: "SHOW ERROR", Yields: true,
		Help: "Reports that no device has an error count.\n\n" +
			"The devices here are folders, terminals and mailboxes. Faults of the hardware are in the host's own log.",
		Qualifiers: cld.Ignore("No device has a count to show.", "FULL"),
		Example:    "$ SHOW ERROR\n%SHOW-S-NOERRORS, no device errors found",
	}, func(c *interp.Call) error {
		// Procedures look for this line in the file of /OUTPUT.
		return c.Print(status.NOERRORS.With().Error())
	})
}
