// Package tty sets the modes of the caller's terminal, and puts them back.
//
// The keyboard is read only while a line is wanted, so type-ahead stays with
// the host for whichever program reads next. Between lines the control keys
// must still be heard. They are therefore given to the host's own signal
// characters: Ctrl-C sends SIGINT, Ctrl-Y SIGQUIT and Ctrl-T SIGTSTP.
package tty

import (
	"os"

	"golang.org/x/sys/unix"
	"golang.org/x/term"

	"dclsh/executive/host"
)

const (
	controlT = 'T' - '@'
	controlY = 'Y' - '@'
)

// A Mode is one use of the tty.
type Mode uint8

// The modes.
const (
	// Ambient is how the caller had it, and how host programs get it.
	Ambient Mode = iota
	// Shared is Ambient, except that Ctrl-Y sends SIGQUIT.
	Shared
	// Busy also has Ctrl-T send SIGTSTP, and shows no type-ahead.
	Busy
	// Reading passes every key on, unechoed.
	Reading
	// ReadingLinefeed is Reading that tells Ctrl-J from Return.
	ReadingLinefeed
	// Relaying passes every byte unchanged, in both directions.
	Relaying
)

// A TTY is a terminal device. It is not safe for concurrent use.
type TTY struct {
	fd          int
	mode        Mode
	ambient     unix.Termios // Valid unless mode is Ambient.
	formerGroup int          // The process group that Lead left, if any.
}

// Open returns the tty that a file is, or nil if it is something else.
func Open(file *os.File) *TTY {
	if fd := int(file.Fd()); term.IsTerminal(fd) {
		return &TTY{fd: fd}
	}
	return nil
}

// SameFile reports whether two open files are one.
func SameFile(a, b *os.File) bool {
	first, _ := a.Stat()
	second, _ := b.Stat()
	return os.SameFile(first, second)
}

// CopyModes gives the tty the ambient modes of another, which is in another mode.
func (t *TTY) CopyModes(from *TTY) { unix.IoctlSetTermios(t.fd, setModes, &from.ambient) }

// Adopt takes the modes of another tty for the ambient ones.
func (t *TTY) Adopt(from *TTY) {
	if modes, err := unix.IoctlGetTermios(from.fd, getModes); err == nil {
		t.ambient = *modes
	}
}

// CopySize gives the tty the size of another.
func (t *TTY) CopySize(from *TTY) {
	if size, err := unix.IoctlGetWinsize(from.fd, unix.TIOCGWINSZ); err == nil {
		unix.IoctlSetWinsize(t.fd, unix.TIOCSWINSZ, size)
	}
}

// ReadsLines reports whether the host edits the tty's input a line at a time,
// which it stops doing for a program that wants each key.
func (t *TTY) ReadsLines() bool {
	modes, err := unix.IoctlGetTermios(t.fd, getModes)
	return err == nil && modes.Lflag&unix.ICANON != 0
}

// Unread returns how many bytes have been typed and not read.
func (t *TTY) Unread() int {
	count, _ := unix.IoctlGetInt(t.fd, countInput)
	return int(int32(count))
}

// Size returns the columns and rows, or 80 and 24 if they are not known.
// It accepts a nil TTY.
func (t *TTY) Size() (width, height int) {
	if t != nil {
		width, height, _ = term.GetSize(t.fd)
	}
	if width > 0 && height > 0 {
		return width, height
	}
	return 80, 24
}

// InBackground reports whether another process group has the tty.
func (t *TTY) InBackground() bool {
	group := ForegroundGroup(t.fd)
	return group != 0 && group != unix.Getpgrp()
}

// ForegroundGroup returns the process group that has a tty, or 0 if the host does not tell.
func ForegroundGroup(fd int) int {
	group, _ := unix.IoctlGetInt(fd, unix.TIOCGPGRP)
	return int(int32(group))
}

// AwaitForeground stops a program in the background until its shell gives it
// the tty, by a call that the host allows only in the foreground.
func (t *TTY) AwaitForeground() {
	for t.InBackground() && drain(t.fd) == unix.EINTR {
	}
}

// Leads reports whether this program leads its process group. If not, keys
// that send signals also reach whatever started it.
func (t *TTY) Leads() bool { return unix.Getpgrp() == os.Getpid() }

// Lead moves this program to a foreground group of its own, as an interactive
// shell does. It reports whether the program now leads its group.
func (t *TTY) Lead() bool {
	if t.Leads() {
		return true
	}
	former := unix.Getpgrp()
	if err := unix.IoctlSetPointerInt(t.fd, unix.TIOCSPGRP, former); err != nil {
		return false
	}
	if err := unix.Setpgid(0, 0); err != nil {
		return false
	}
	t.formerGroup = former
	host.SetForeground(t.fd, os.Getpid())
	return true
}

// Set changes the mode. On leaving Ambient it notes the modes afresh, so that
// the work of stty lasts.
func (t *TTY) Set(mode Mode) {
	if t.mode == Ambient {
		if mode == Ambient {
			return
		}
		t.AwaitForeground() // Until then the modes are those of the shell's own prompt.
		found, err := unix.IoctlGetTermios(t.fd, getModes)
		if err != nil {
			return
		}
		t.ambient = *found
	}
	modes := derive(t.ambient, mode)
	unix.IoctlSetTermios(t.fd, setModes, &modes)
	t.mode = mode
}

func derive(modes unix.Termios, mode Mode) unix.Termios {
	if mode >= Shared {
		modes.Lflag = modes.Lflag&^unix.ECHOCTL | unix.NOFLSH
		disableExtraKeys(&modes)
		modes.Cc[unix.VQUIT] = controlY
	}
	if mode >= Busy {
		// Return must become a newline as it arrives, or a host program would
		// not see the ends of lines that were typed ahead.
		modes.Iflag |= unix.ICRNL
		modes.Oflag |= unix.OPOST | unix.ONLCR
		modes.Lflag = modes.Lflag&^(unix.ICANON|unix.ECHO|unix.IEXTEN) | unix.ISIG
		modes.Cc[unix.VMIN], modes.Cc[unix.VTIME], modes.Cc[unix.VSUSP] = 1, 0, controlT
	}
	if mode >= Reading {
		modes.Lflag &^= unix.ISIG
	}
	if mode >= ReadingLinefeed {
		modes.Iflag &^= unix.ICRNL
	}
	if mode == Relaying {
		modes.Iflag &^= unix.INLCR | unix.IGNCR | unix.IXON
		modes.Oflag &^= unix.OPOST
	}
	return modes
}

// DiscardTypeAhead drops the keys that nobody has read yet.
func (t *TTY) DiscardTypeAhead() {
	if !t.InBackground() {
		discardInput(t.fd)
	}
}

// Restore leaves the tty as it was found, unless it is another job's by now.
func (t *TTY) Restore() {
	if t.InBackground() {
		return
	}
	t.Set(Ambient)
	if t.formerGroup != 0 {
		host.SetForeground(t.fd, t.formerGroup)
		unix.Setpgid(0, t.formerGroup)
		t.formerGroup = 0
	}
}
