package accounts

import (
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/executive/uaf"
)

// A flag is a keyword of /FLAGS. Its name is spelled as SHOW prints it.
type flag struct {
	name    string
	bit     uaf.Flags
	support cld.Support
	help    string
}

// flags is in the order in which SHOW prints them.
func flags() []flag {
	const (
		noAudit    = "There is no security audit."
		noChecks   = "Passwords are not checked against a dictionary or earlier ones."
		noExternal = "Passwords are kept only here."
	)
	return []flag{
		{"DisCtlY", uaf.DisableControlY, cld.Works, "Logins start with Ctrl-Y turned off."},
		{"DefCLI", uaf.DefaultCLI, cld.Meaningless, "DCL is the only command interpreter."},
		{"LockPwd", uaf.LockedPassword, cld.Works, "The user cannot change the password."},
		{"Restricted", uaf.Restricted, cld.Works, "The login procedures can be neither skipped nor interrupted."},
		{"DisUser", uaf.Disabled, cld.Works, "The account cannot log in."},
		{"DisWelcome", uaf.NoWelcome, cld.Works, "SYS$WELCOME is not shown."},
		{"DisNewMail", uaf.NoNewMail, cld.Works, "A login does not tell of new mail."},
		{"DisMail", uaf.NoMail, cld.Works, "No mail is delivered to the account."},
		{"DisReport", uaf.NoReport, cld.Works, "Earlier logins and failures are not reported."},
		{"Disforce_Pwd_Change", uaf.NoForcedChange, cld.Works, "A password that has expired draws only a warning."},
		{"Captive", uaf.Captive, cld.Works, "The user never leaves the login procedures."},
		{"PwdMix", uaf.MixedCasePassword, cld.Works, "The next password that is set keeps its case."},
		{"DisPwdDic", 0, cld.Meaningless, noChecks},
		{"DisPwdHis", 0, cld.Meaningless, noChecks},
		{"DisPwdSynch", 0, cld.Meaningless, noExternal},
		{"VMSAuth", 0, cld.Meaningless, noExternal},
		{"DisReconnect", 0, cld.Meaningless, "A job ends with its terminal, so there is none to reconnect to."},
		{"ExtAuth", 0, cld.Refused, noExternal},
		{"Audit", 0, cld.Refused, noAudit},
		{"AutoLogin", 0, cld.Refused, "No terminal logs in by itself."},
		{"DisImage", 0, cld.Refused, "An account without HOST$ACCESS already runs no host program."},
		{"GenPwd", 0, cld.Refused, "Passwords are not generated."},
		{"Pwd_Expired", 0, cld.Refused, "Use /PWDEXPIRED, or the flag DISUSER."},
		{"Pwd2_Expired", 0, cld.Refused, "There is no second password."},
	}
}

func flagKeywords() (keywords []cld.Keyword) {
	for _, f := range flags() {
		keywords = append(keywords, cld.Keyword{Name: strings.ToUpper(f.name), Help: f.help, Negatable: true, Support: f.support})
	}
	return keywords
}

func setFlags(a *draft, given cld.Value) error {
	for _, f := range flags() {
		if given.Values.Flag(strings.ToUpper(f.name), a.Flags.Has(f.bit)) {
			a.Flags |= f.bit
		} else {
			a.Flags &^= f.bit
		}
	}
	return nil
}

// flagNames returns the flags that are set, each after a blank.
func flagNames(set uaf.Flags) (names string) {
	for _, f := range flags() {
		if set.Has(f.bit) {
			names += " " + f.name
		}
	}
	return names
}
