package relay

import (
	"context"
	"os"
	"sync"
	"syscall"
	"time"

	"dclsh/loginout/internal/descriptor"
)

const (
	controlT = 'T' - '@'
	controlV = 'V' - '@'
	controlY = 'Y' - '@'

	// chunk is the most that is copied at once.
	chunk = 32 << 10
	// mostDrained is more than a pseudo-terminal holds. It ends the copy even if
	// a program that outlives the login never stops writing.
	mostDrained = 1 << 20
)

// copyOutput shows what the login writes, until it has ended and nothing is left.
func (r *relay) copyOutput(running context.Context) {
	master, screen, buffer := int(r.master.Fd()), int(os.Stdout.Fd()), make([]byte, chunk)
	announce := sync.OnceFunc(func() { close(r.shown) })
	for drained := 0; drained < mostDrained; {
		descriptor.AwaitInput(running, master)
		ended := running.Err() != nil
		if !descriptor.Ready(master) {
			if ended {
				break
			}
			continue
		}
		n, _ := descriptor.Read(master, buffer)
		if n == 0 {
			break
		}
		announce()
		descriptor.Write(screen, buffer[:n]) // A tty fails only when it has hung up, and a signal reports that.
		if ended {
			drained += n
		}
	}
	<-running.Done()
}

// copyInput passes on what is typed. It first waits for the login to set its
// modes, or what was typed ahead would be echoed a second time.
func (r *relay) copyInput(running context.Context) {
	select {
	case <-r.shown:
	case <-time.After(startTimeout):
	}
	keyboard, buffer := int(os.Stdin.Fd()), make([]byte, chunk)
	for {
		descriptor.AwaitInput(running, keyboard)
		if running.Err() != nil {
			return
		}
		n, err := descriptor.Read(keyboard, buffer)
		if n == 0 && err != syscall.EAGAIN {
			r.login.Process.Signal(syscall.SIGHUP)
			return
		}
		r.inner.CopySize(r.outer) // The keys may overtake the signal for a new size.
		r.forward(buffer[:n])
	}
}

// forward types keys at the pseudo-terminal. While that reads lines, which it
// never does for DCL itself, Ctrl-Y and Ctrl-T become the signals that they
// are at DCL's own tty. Ctrl-V lets either through, as it does Ctrl-C.
func (r *relay) forward(keys []byte) {
	master, start := int(r.master.Fd()), 0
	for i, key := range keys {
		quoted := r.quoteNext
		r.quoteNext = key == controlV && !quoted
		ours := key == controlY || key == controlT
		if !ours || quoted || !r.inner.ReadsLines() {
			continue
		}
		descriptor.Write(master, keys[start:i])
		start = i + 1
		if key == controlY {
			r.inner.DiscardTypeAhead()
			r.login.Process.Signal(syscall.SIGQUIT)
		} else {
			r.login.Process.Signal(syscall.SIGTSTP)
		}
	}
	descriptor.Write(master, keys[start:])
}
