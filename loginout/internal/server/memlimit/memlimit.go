// Package memlimit tells the Go runtime how much memory the host will give the system.
//
// Left alone, the collector lets the heap grow to twice what is in use, and the
// host then kills the system with every job in it. The executive sizes its page
// file from the same limit.
package memlimit

import (
	"math"
	"runtime/debug"
)

// Apply sets the runtime's limit a fifth below the host's, unless GOMEMLIMIT has set one.
func Apply() {
	if debug.SetMemoryLimit(-1) != math.MaxInt64 {
		return
	}
	if limit := hostLimit(); limit > 0 {
		debug.SetMemoryLimit(limit / 5 * 4)
	}
}
