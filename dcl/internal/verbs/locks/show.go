package locks

import (
	"cmp"
	"fmt"
	"strings"

	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
	"dclsh/executive/wildcard"
)

const rowFormat = "  %-8s  %-15s  %-4s  %-5s  %s"

// maxNamed is how many of the processes in a request's way are named.
const maxNamed = 3

func show(c *interp.Call) error {
	p := c.Process()
	ids, err := p.ListLocks(0)
	if err != nil {
		return err
	}
	pattern, previous := cmp.Or(c.Param(0), "*"), ""
	for _, id := range ids {
		if err := p.Checkpoint(); err != nil {
			return err
		}
		info, err := p.GetLockInfo(id)
		if err != nil || !wildcard.Match(pattern, info.Name) { // It may have been released meanwhile.
			continue
		}
		var lines []string
		if previous == "" {
			lines = heading(p)
		}
		title := resourceTitle(p, info)
		if title != previous {
			lines = append(lines, "", title)
		}
		previous = title
		if err := c.Print(append(lines, row(p, info))...); err != nil {
			return err
		}
	}
	if previous == "" {
		return c.Print(append(heading(p)[:1], status.NOLOCKS.With().Error())...)
	}
	return nil
}

func heading(p *executive.Process) []string {
	title := fmt.Sprintf("Locks on node %s  %s", p.System().Node(), vmstime.Format(p.Now()))
	if inCluster(p) {
		title += "  (they bind only this node)"
	}
	return []string{title, fmt.Sprintf(rowFormat, "PID", "Process name", "Held", "Wants", "Waits for")}
}

// resourceTitle names a resource after those that it is within, and says whose names they are.
func resourceTitle(p *executive.Process, info *executive.LockInfo) string {
	name := info.Name
	for id := info.Parent; id != 0; {
		parent, err := p.GetLockInfo(id)
		if err != nil {
			break
		}
		name, id = parent.Name+" > "+name, parent.Parent
	}
	scope := fmt.Sprintf("group %o", info.Group)
	if info.System {
		scope = "system"
	}
	if info.AccessMode != security.User {
		scope += fmt.Sprintf(", %v mode", info.AccessMode)
	}
	return fmt.Sprintf("%s (%s)", device.Printable(name), scope)
}

func row(p *executive.Process, info *executive.LockInfo) string {
	var name, held, wanted string
	if owner := p.System().Process(info.PID); owner != nil {
		name = device.Printable(owner.Name())
	}
	if info.State != executive.LockWaiting {
		held = abbreviations()[info.Granted]
	}
	if info.State != executive.LockGranted {
		wanted = abbreviations()[info.Requested]
	}
	return strings.TrimRight(fmt.Sprintf(rowFormat, info.PID, name, held, wanted, awaited(p, info.WaitsFor)), " ")
}

// awaited names the processes that have the given locks.
func awaited(p *executive.Process, ids []executive.LockID) string {
	var names []string
	for _, id := range ids[:min(len(ids), maxNamed)] {
		if other, err := p.GetLockInfo(id); err == nil {
			names = append(names, other.PID.String())
		}
	}
	if unnamed := len(ids) - len(names); unnamed > 0 {
		names = append(names, fmt.Sprintf("%d not shown", unnamed))
	}
	return strings.Join(names, ", ")
}
