package interp

import (
	"errors"
	"fmt"

	"dclsh/executive"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

// Ending says how a process came to its end, which decides what it prints.
type Ending uint8

// The endings.
const (
	NotEnded Ending = iota
	// Usual is LOGOUT without a qualifier.
	Usual
	// Brief and Full are those of LOGOUT/BRIEF and LOGOUT/FULL.
	Brief
	Full
	// Aborted is a process that was stopped or deleted, and prints nothing.
	Aborted
	// Interrupted is one that Ctrl-Y ended, since it had no prompt to return to.
	Interrupted
)

// Logout ends the process. The verb returns what it gives.
func (in *Interp) Logout(how Ending) error {
	in.ending = how
	return signalStop
}

// Ending returns how the process has ended, if it has.
func (in *Interp) Ending() Ending { return in.ending }

// Farewell prints the last lines of a process: the line of a logout where a
// person is there to read it or a subprocess logs out, or the trailer of a job's log.
func (in *Interp) Farewell() {
	p := in.process
	job := p.Parent() == nil && (p.Mode() == executive.BatchMode || p.Terminal() == nil)
	atTerminal := in.ending != NotEnded && in.Interactive()
	subprocessLogsOut := p.Parent() != nil && in.ending != NotEnded
	shown := job || in.ending == Full || atTerminal || subprocessLogsOut
	if in.ending >= Aborted || !shown {
		return
	}
	info, now := p.Info(), vmstime.Format(p.Now())
	lines := []string{fmt.Sprintf("  %-12s logged out at %s", info.Username, now)}
	switch {
	case job:
		lines[0] = fmt.Sprintf("  %-12s job terminated at %s", info.Username, now)
	case p.Parent() != nil:
		lines[0] = fmt.Sprintf("  Process %s logged out at %s", info.Name, now)
	}
	if in.ending == Full || (job && in.ending != Brief) {
		const row = "  %-28s%10d      %-22s%11d"
		peak := info.PeakMemory / executive.Pagelet
		lines = append(lines, "", "  Accounting information:",
			fmt.Sprintf(row, "Buffered I/O count:", info.BufferedIO, "Peak working set size:", peak),
			fmt.Sprintf(row, "Direct I/O count:", info.DirectIO, "Peak virtual size:", peak),
			fmt.Sprintf(row, "Page faults:", info.PageFaults, "Mounted volumes:", 0),
			fmt.Sprintf("  %-22s%s      %-17s%s", "Charged CPU time:", vmstime.FormatDelta(info.CPUTime),
				"Elapsed time:", vmstime.FormatDelta(p.Now().Sub(info.Created))))
	}
	for _, line := range lines {
		err := in.files.Bound(rms.Output).Put(in.Context(), line)
		if err == nil {
			continue
		}
		if !isError(in.Status()) && !errors.Is(err, status.NOREADER) {
			_ = in.settle(err, builtInStreams) // The process is ending.
		}
		return
	}
}
