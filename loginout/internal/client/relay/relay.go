// Package relay lets Ctrl-Y and Ctrl-T reach DCL while a host program has the
// terminal.
//
// A tty turns only three keys into signals, and sends them to the program in
// the foreground, which needs them for Ctrl-C, Ctrl-Z and Ctrl-\. So a login
// that prompts runs on a pseudo-terminal, in a second copy of this program. The
// first copy passes bytes between the two terminals, and picks out the two keys.
package relay

import (
	"context"
	"os"
	"os/exec"
	"os/signal"
	"syscall"
	"time"

	"github.com/creack/pty"

	"dclsh/loginout/internal/client/tty"
)

const (
	// directVariable, if it is not empty, keeps a login on the caller's own tty.
	directVariable = "DCLSH_DIRECT_TTY"
	// innerVariable tells the second copy that it is one.
	innerVariable = "DCLSH_RELAYED"

	// startTimeout is how long keys wait for a login that shows nothing.
	startTimeout = 250 * time.Millisecond
	// exitTimeout bounds the wait for a screen that takes no more output, once
	// a signal has ended the login.
	exitTimeout = 3 * time.Second
)

// A relay joins the caller's tty to a login on a pseudo-terminal.
type relay struct {
	outer         *tty.TTY
	master, slave *os.File
	inner         *tty.TTY
	login         *exec.Cmd
	// shown is closed once the login has written something.
	shown chan struct{}
	// quoteNext is set after Ctrl-V.
	quoteNext bool
}

// Run runs this program again on a pseudo-terminal, with the arguments that
// follow its name, and returns its exit code. If it reports that it has not,
// the caller logs in by itself.
func Run(args []string) (exitCode int, relayed bool) {
	if _, isInner := os.LookupEnv(innerVariable); isInner {
		os.Unsetenv(innerVariable)
		return 0, false
	}
	outer := tty.Open(os.Stdin)
	if outer == nil || !tty.SameFile(os.Stdin, os.Stdout) || os.Getenv(directVariable) != "" {
		return 0, false
	}
	outer.AwaitForeground()
	master, slave, err := pty.Open()
	if err != nil {
		return 0, false
	}
	defer master.Close()
	defer slave.Close()
	r := &relay{outer: outer, master: master, slave: slave, inner: tty.Open(slave), shown: make(chan struct{})}
	signals := catchSignals()
	defer signal.Stop(signals)
	if err := r.start(args); err != nil {
		return 0, false
	}
	return r.serve(signals), true
}

// catchSignals leaves alone those that the caller ignores, so that the login does too.
func catchSignals() chan os.Signal {
	wanted := []os.Signal{
		syscall.SIGHUP, syscall.SIGINT, syscall.SIGQUIT, syscall.SIGTERM, syscall.SIGTSTP,
		syscall.SIGCONT, syscall.SIGWINCH,
	}
	signals := make(chan os.Signal, len(wanted))
	for _, each := range wanted {
		if !signal.Ignored(each) {
			signal.Notify(signals, each)
		}
	}
	return signals
}

func (r *relay) start(args []string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	r.inner.CopyModes(r.outer)
	r.inner.CopySize(r.outer)
	r.login = &exec.Cmd{
		Path: self, Args: append([]string{os.Args[0]}, args...), Env: append(os.Environ(), innerVariable+"=1"),
		Stdin: r.slave, Stdout: r.slave, Stderr: os.Stderr,
		SysProcAttr: &syscall.SysProcAttr{Setsid: true, Setctty: true},
	}
	if tty.SameFile(os.Stdin, os.Stderr) {
		r.login.Stderr = r.slave
	}
	return r.login.Start()
}

// serve relays until the login has ended and its output has been shown.
func (r *relay) serve(signals <-chan os.Signal) (exitCode int) {
	r.outer.Set(tty.Relaying)
	defer r.outer.Restore()
	running, ended := context.WithCancel(context.Background())
	go func() {
		defer ended()
		r.login.Wait()
	}()
	go r.copyInput(running)
	drained := make(chan struct{})
	go func() {
		defer close(drained)
		r.copyOutput(running)
	}()
	var overdue <-chan time.Time
	for {
		select {
		case received := <-signals:
			r.pass(received)
			if received == syscall.SIGHUP || received == syscall.SIGTERM {
				exitCode, overdue = 128+int(received.(syscall.Signal)), time.After(exitTimeout)
			}
		case <-overdue:
			return exitCode
		case <-drained:
			if state := r.login.ProcessState.Sys().(syscall.WaitStatus); state.Signaled() {
				return 128 + int(state.Signal())
			}
			return r.login.ProcessState.ExitCode()
		}
	}
}

// pass acts on a signal as the login would have, were it this process.
func (r *relay) pass(received os.Signal) {
	switch received {
	case syscall.SIGWINCH:
		r.inner.CopySize(r.outer)
	case syscall.SIGCONT:
		r.outer.Set(tty.Relaying) // A shell has had the tty meanwhile.
	default:
		r.login.Process.Signal(received)
	}
}
