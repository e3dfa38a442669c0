package system

import (
	"os"
	"path/filepath"
	"strconv"
	"sync/atomic"

	"dclsh/executive/host"
)

// A detachedLauncher starts the host programs of detached processes. It records
// each one's process group for as long as the program runs, so that the boot
// after a crash can kill what is left.
type detachedLauncher struct {
	folder  string
	started atomic.Int64
}

// newDetachedLauncher first kills the groups that an earlier system recorded.
func newDetachedLauncher(r root) *detachedLauncher {
	l := &detachedLauncher{folder: filepath.Join(r.hostPrograms(), "detached")}
	left, _ := os.ReadDir(l.folder)
	for _, entry := range left {
		host.Ledger(filepath.Join(l.folder, entry.Name())).KillLeftovers()
	}
	return l
}

// Start implements [host.Launcher].
func (l *detachedLauncher) Start(program host.Program) (host.Child, error) {
	path := filepath.Join(l.folder, strconv.FormatInt(l.started.Add(1), 10))
	if err := os.MkdirAll(path, 0o700); err != nil {
		return host.Local{}.Start(program) // A full disk must not stop the program that would clear it.
	}
	record := host.Ledger(path)
	child, err := record.Launcher(host.Local{}).Start(program)
	if err != nil {
		record.Discard()
		return nil, err
	}
	return recordedChild{child, record}, nil
}

type recordedChild struct {
	host.Child
	record host.Ledger
}

// Wait forgets a program that has ended. What it left running on purpose carries on.
func (c recordedChild) Wait() host.Outcome {
	outcome := c.Child.Wait()
	if !outcome.Stopped {
		c.record.Discard()
	}
	return outcome
}
