package link

import (
	"syscall"

	"dclsh/executive/host"
)

// Apply does to a program what the message asks.
func (c *Control) Apply(child host.Child) {
	switch c.Action {
	case Signal:
		child.Signal(syscall.Signal(c.Value))
	case Suspend:
		child.Suspend()
	case Resume:
		child.Resume()
	case Renice:
		child.Renice(c.Value)
	}
}
