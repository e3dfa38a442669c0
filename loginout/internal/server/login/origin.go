package login

import (
	"net/netip"
	"strings"

	"dclsh/executive/logical"
	"dclsh/executive/security"
)

// defineOrigin gives a job that came through sshd the name SYS$REM_NODE, by
// which login procedures tell a remote user.
func (j *job) defineOrigin() {
	connection, _ := j.caller.Lookup("SSH_CONNECTION")
	client, _, _ := strings.Cut(connection, " ")
	if address, err := netip.ParseAddr(client); err == nil {
		name := logical.NewName("SYS$REM_NODE", security.Executive, address.WithZone("").String()+"::")
		_ = j.p.Names().PresetJob(name) // A login can do without it.
	}
}
