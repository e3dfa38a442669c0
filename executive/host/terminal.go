package host

import (
	"os"
	"runtime"

	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

// A terminal is the controlling terminal as it is lent to one program.
type terminal struct {
	fd           int
	lent         bool
	ownModes     *term.State // The launcher's modes when it lent the terminal.
	programModes *term.State // The program's modes when it stopped.
}

// openTerminal returns nil when there is no controlling terminal.
func openTerminal() *terminal {
	fd, err := unix.Open("/dev/tty", unix.O_RDWR|unix.O_CLOEXEC, 0)
	if err != nil {
		return nil
	}
	return &terminal{fd: fd}
}

// isControlling reports whether the file is the controlling terminal.
func isControlling(file *os.File) bool {
	_, err := foregroundGroup(int(file.Fd()))
	return err == nil
}

func foregroundGroup(fd int) (int, error) {
	group, err := unix.IoctlGetInt(fd, unix.TIOCGPGRP)
	return int(int32(group)), err
}

// reserve prepares to lend the terminal. It fails when the launcher is in the
// background, and so has no terminal to lend.
func (t *terminal) reserve() bool {
	if group, err := foregroundGroup(t.fd); err != nil || group != unix.Getpgrp() {
		return false
	}
	t.ownModes, _ = term.GetState(t.fd)
	t.lent = true
	return true
}

// lend makes the group the foreground one, if the launcher has the terminal.
func (t *terminal) lend(group int) {
	if t.lent {
		return
	}
	if reserved := t.reserve(); reserved {
		t.handTo(group, t.programModes)
	}
}

// takeBack returns the terminal to the launcher, if it was lent.
func (t *terminal) takeBack(restoreModes bool) {
	if !t.lent {
		return
	}
	t.lent = false
	t.programModes, _ = term.GetState(t.fd)
	if !restoreModes {
		t.ownModes = nil
	}
	t.handTo(unix.Getpgrp(), t.ownModes)
}

// handTo changes the foreground group. From the background that raises SIGTTOU,
// which is blocked rather than ignored because children inherit what is ignored.
func (t *terminal) handTo(group int, modes *term.State) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer blockSignal(unix.SIGTTOU)()
	if modes != nil {
		term.Restore(t.fd, modes)
	}
	unix.IoctlSetPointerInt(t.fd, unix.TIOCSPGRP, group)
}

// close takes the terminal back for good. It accepts a nil terminal.
func (t *terminal) close(restoreModes bool) {
	if t != nil {
		t.takeBack(restoreModes)
		unix.Close(t.fd)
	}
}
