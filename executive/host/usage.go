package host

import "time"

// Usage is what the present members of a process group make of the processors.
type Usage struct {
	CPUTime   time.Duration // Their time so far, with that of the children they reaped.
	Computing bool          // One of them is running, or would be if it could.
}

// Usage asks the host, so it needs no help from the group's launcher.
func (g Group) Usage() Usage {
	if g.ID == 0 {
		return Usage{}
	}
	return groupUsage(g.ID)
}
