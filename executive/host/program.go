// Package host starts and controls the programs of the host operating system.
//
// A [Program] says what to run, a [Launcher] starts it, and the [Child] that
// comes back controls its whole process group. [Local] launches from the
// calling OS process; a terminal in another OS process supplies a launcher of
// its own, so that programs get that terminal's tty and limits. No host shell
// is ever involved.
package host

import (
	"io/fs"
	"os"
	"syscall"
	"time"
)

// A Program describes one run of a host program. It is plain data, so that it
// can be sent to a launcher in another OS process.
type Program struct {
	Path  string      // The executable file, as an absolute path.
	Args  []string    // The argument vector, starting with the program's name.
	Env   []string    // The whole environment, as NAME=value.
	Dir   string      // The working directory.
	Umask fs.FileMode // The file creation mask.
	Nice  int         // How much nicer than its launcher the program runs.

	// A nil file stands for the launcher's own descriptor of that number. The
	// caller may close the others as soon as the program has started.
	Stdin, Stdout, Stderr *os.File

	// Foreground lets the program take over the launcher's controlling
	// terminal, if there is one. Nothing else may read that terminal until the
	// program stops or ends.
	Foreground bool

	// CallersGroup keeps the program in its launcher's process group, as a
	// shell's exec would, so that it shares the terminal with whatever started
	// the launcher. Signals then reach the program alone, and it has no [Group].
	CallersGroup bool
}

// A Launcher starts host programs.
type Launcher interface {
	// Start runs the program in a new process group. When the host refuses,
	// the error wraps a [syscall.Errno].
	Start(Program) (Child, error)
}

// A Child is a started program. Its methods are safe for concurrent use, reach
// its whole process group, and do nothing once it has ended.
type Child interface {
	// Wait blocks until the program ends or is stopped from the keyboard. After
	// a stop it may be called again. A stop caused by Suspend is not reported.
	Wait() Outcome
	// Signal sends a signal. SIGKILL ends even a stopped program.
	Signal(syscall.Signal)
	// Suspend stops the program until Resume, and takes back the terminal.
	Suspend()
	// Resume continues after Suspend or a keyboard stop, and gives back the
	// terminal if the program had it.
	Resume()
	// Renice changes [Program.Nice]. The host may refuse to lower it.
	Renice(nice int)
	// Group identifies the process group in a way that outlasts a crash.
	Group() Group
}

// An Outcome is what [Child.Wait] saw.
type Outcome struct {
	Stopped  bool           // The program is only stopped; the rest is zero.
	ExitCode int            // Its exit code, or 128 + n after death by signal n.
	Signal   syscall.Signal // The signal that killed it, if one did.
	Keyboard bool           // It had the terminal, so a key may have sent Signal.
	CPUTime  time.Duration  // Its processor time, with that of its children.
}
