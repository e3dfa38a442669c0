package memlimit

import "dclsh/executive/host"

// hostLimit returns the size of the memory, since macOS enforces no lower limit.
func hostLimit() int64 { return host.ReadMemory().Total }
