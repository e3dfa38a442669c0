// Package accounts holds the commands for accounts: the AUTHORIZE utility, SET
// PASSWORD, SET LOGINS, the intrusion records and the accounting log.
package accounts

import (
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/security"
)

// Verbs returns the package's DCL commands.
func Verbs() []interp.Verb {
	return []interp.Verb{
		setPasswordVerb(), showIntrusionVerb(), deleteIntrusionVerb(), setLoginsVerb(),
		accountingVerb(), setAccountingVerb(), showAccountingVerb(),
	}
}

// Authorize returns the AUTHORIZE image of a site.
func Authorize(site interp.Site) executive.Image {
	return func(p *executive.Process) error { return runAuthorize(p, site, p.CommandLine()) }
}

// AuthorizeCommands returns the declarations of AUTHORIZE's commands.
func AuthorizeCommands() *cld.Table { return new(authorize).utility().Table() }

// mayUseSystemFile reports whether p could use a file that only the system may
// touch, as the authorization and accounting files are on OpenVMS.
func mayUseSystemFile(p *executive.Process, wanted security.Access) bool {
	code := security.NewProtection(security.AllAccess, security.AllAccess, 0, 0)
	return code.Allows(p.Subject(), security.SystemUIC, wanted)
}
