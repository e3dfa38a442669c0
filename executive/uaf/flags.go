package uaf

// Flags is a set of an account's flags. The bits are those of $UAFDEF.
type Flags uint32

// The flags that an account can have.
const (
	// DisableControlY starts the account's logins with Ctrl-Y turned off.
	DisableControlY Flags = 1 << 0
	// DefaultCLI has no effect, since DCL is the only command interpreter.
	DefaultCLI Flags = 1 << 1
	// LockedPassword keeps the user from changing the password.
	LockedPassword Flags = 1 << 2
	// Restricted makes the login procedures run to their end.
	Restricted Flags = 1 << 3
	// Disabled refuses every login.
	Disabled Flags = 1 << 4
	// NoWelcome leaves out SYS$WELCOME.
	NoWelcome Flags = 1 << 5
	// NoNewMail keeps a login from telling of new mail, and NoMail refuses mail.
	NoNewMail Flags = 1 << 6
	NoMail    Flags = 1 << 7
	// NoReport leaves out the lines on earlier logins.
	NoReport Flags = 1 << 12
	// NoForcedChange lets the user log in with a password that has expired.
	NoForcedChange Flags = 1 << 15
	// Captive keeps the user inside the login procedures.
	Captive Flags = 1 << 16
	// MixedCasePassword makes the next password that is set case-sensitive.
	MixedCasePassword Flags = 1 << 25
)

// Has reports whether any of the given flags is in the set.
func (f Flags) Has(wanted Flags) bool { return f&wanted != 0 }
