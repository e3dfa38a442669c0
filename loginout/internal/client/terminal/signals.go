package terminal

import (
	"os"
	"os/signal"
	"syscall"
	"time"

	"dclsh/loginout/internal/client/tty"
)

// exitTimeout is how long a login has to end in good order after a signal. It
// cannot while it is writing to a pipe that nobody reads.
const exitTimeout = 2 * time.Second

// handleSignals acts on signals until the returned function is called.
func (s *session) handleSignals() (stop func()) {
	wanted := []os.Signal{syscall.SIGINT, syscall.SIGQUIT, syscall.SIGTERM, syscall.SIGHUP}
	if s.console.keyboard != nil {
		wanted = append(wanted, syscall.SIGWINCH, syscall.SIGCONT)
	}
	if s.console.idleMode == tty.Busy {
		wanted = append(wanted, syscall.SIGTSTP)
	}
	signals := make(chan os.Signal, 2*len(wanted))
	for _, each := range wanted {
		// What nohup or a shell's & has turned off stays off.
		isPromptKey := each == syscall.SIGINT && s.console.idleMode == tty.Busy
		if isPromptKey || !signal.Ignored(each) {
			signal.Notify(signals, each)
		}
	}
	done := make(chan struct{})
	go func() {
		for {
			select {
			case received := <-signals:
				go s.signalled(received.(syscall.Signal))
			case <-done:
				return
			}
		}
	}()
	// The signals stay caught, so that a late key cannot kill the program
	// between the end of its job and its own.
	return func() { close(done) }
}

func (s *session) signalled(received syscall.Signal) {
	c := s.console
	switch {
	case received == syscall.SIGINT, received == syscall.SIGQUIT && c.idleMode != tty.Ambient:
		c.interrupt()
	case received == syscall.SIGTSTP:
		c.askStatus()
	case received == syscall.SIGWINCH:
		c.resize()
	case received == syscall.SIGCONT:
		c.continued()
	default:
		s.hangUp(Killed{received})
		time.AfterFunc(exitTimeout, func() {
			c.restoreModes()
			os.Exit(Killed{received}.ExitCode())
		})
	}
}

// ExitCode is what a shell reports for a program that the signal has killed.
func (k Killed) ExitCode() int { return 128 + int(k.Signal) }
