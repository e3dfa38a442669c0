package host

import (
	"fmt"
	"os"
	"path/filepath"
	"syscall"
)

// A Ledger is the path of a folder that records the process groups of one job,
// so that they can be killed after a crash. The folder is made on first use.
// Each group is an empty file; none is synced, because whatever loses them ends
// the programs too.
type Ledger string

const groupFileName = "%d-%d-%d-boot%s"

// Launcher returns a launcher that records what it starts through inner.
func (l Ledger) Launcher(inner Launcher) Launcher { return recordingLauncher{l, inner} }

// KillLeftovers kills every recorded group that still runs, and waits for it.
// It reports whether all have gone, and if so removes the folder.
func (l Ledger) KillLeftovers() (gone bool) {
	entries, _ := os.ReadDir(string(l))
	gone = true
	for _, entry := range entries {
		var g Group
		fmt.Sscanf(entry.Name(), groupFileName, &g.ID, &g.Session, &g.Started, &g.Boot)
		killed := g.Kill()
		gone = gone && killed
	}
	if gone {
		l.Discard()
	}
	return gone
}

// Discard removes the folder of a job that has ended in good order. Programs
// that the job left running on purpose carry on.
func (l Ledger) Discard() { os.RemoveAll(string(l)) }

type recordingLauncher struct {
	folder Ledger
	inner  Launcher
}

func (r recordingLauncher) Start(program Program) (Child, error) {
	if err := os.MkdirAll(string(r.folder), 0o700); err != nil {
		return nil, err
	}
	started, err := r.inner.Start(program)
	if err != nil {
		return nil, err
	}
	g := started.Group()
	entry := filepath.Join(string(r.folder), fmt.Sprintf(groupFileName, g.ID, g.Session, g.Started, g.Boot))
	if err := os.WriteFile(entry, nil, 0o600); err != nil {
		started.Signal(syscall.SIGKILL)
		return nil, err
	}
	return recordedChild{started, entry}, nil
}

type recordedChild struct {
	Child
	entry string
}

// Wait removes the group's file once the group is empty.
func (c recordedChild) Wait() Outcome {
	outcome := c.Child.Wait()
	if syscall.Kill(-c.Group().ID, 0) == syscall.ESRCH {
		os.Remove(c.entry)
	}
	return outcome
}
