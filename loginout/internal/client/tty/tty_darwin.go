package tty

import "golang.org/x/sys/unix"

const getModes, setModes = unix.TIOCGETA, unix.TIOCSETA

const countInput = 0x4004667f // FIONREAD in sys/filio.h.

// disableExtraKeys frees Ctrl-T and Ctrl-Y of the meanings that BSD gives them.
func disableExtraKeys(modes *unix.Termios) {
	const disabled = 0xff
	modes.Cc[unix.VSTATUS], modes.Cc[unix.VDSUSP] = disabled, disabled
}

func discardInput(fd int) { unix.IoctlSetPointerInt(fd, unix.TIOCFLUSH, unix.TCIFLUSH) }

func drain(fd int) error { return unix.IoctlSetInt(fd, unix.TIOCDRAIN, 0) }
