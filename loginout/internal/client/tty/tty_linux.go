package tty

import "golang.org/x/sys/unix"

const getModes, setModes = unix.TCGETS, unix.TCSETS

const countInput = unix.TIOCINQ

// disableExtraKeys has nothing to do, as Linux gives Ctrl-T and Ctrl-Y no meaning.
func disableExtraKeys(*unix.Termios) {}

func discardInput(fd int) { unix.IoctlSetInt(fd, unix.TCFLSH, unix.TCIFLUSH) }

func drain(fd int) error { return unix.IoctlSetInt(fd, unix.TCSBRK, 1) }
