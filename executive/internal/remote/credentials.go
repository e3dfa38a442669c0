package remote

import (
	"dclsh/executive/security"
	"dclsh/executive/uaf"
)

// Credentials are who a caller is on its own node. A call that is made for a
// process carries them, and the serving node cuts them to its own account.
type Credentials struct {
	Username   string
	UIC        security.UIC
	Privileges security.Privileges
	Rights     []uaf.ID
	Priority   int
}
