// Package procedures holds the command procedures that a new system starts with.
package procedures

import "embed"

// SystemLogin is SYS$MANAGER:SYLOGIN.COM, which every login runs.
//
//go:embed sylogin.com
var SystemLogin string

// Startup is SYS$MANAGER:SYSTARTUP_VMS.COM, which runs at boot.
//
//go:embed systartup_vms.com
var Startup string

// Shutdown is SYS$SYSTEM:SHUTDOWN.COM, which ends the system in good order.
//
//go:embed shutdown.com
var Shutdown string

// Examples holds the files of SYS$EXAMPLES: the tour, the supervisor, and the
// stock text of the procedures that a site may change.
//
//go:embed *.com
var Examples embed.FS
