// Package relay lets Ctrl-Y and Ctrl-T reach DCL while a host program has the
// terminal.
//
// A tty turns only three keys into signals, and sends them to the program in
// the foreground, which needs them for Ctrl-C, Ctrl-Z and Ctrl-\. So programs
// run on a pseudo-terminal, and a [Relay] copies bytes between that and the
// caller's tty, and picks out the two keys. It reads the keyboard only while a
// program runs, and gives back what the programs have left unread.
//
// Job control works only within a session, so the programs are started by a
// second copy of dclsh that leads the pseudo-terminal's session: the leader.
package relay

import (
	"context"
	"os"
	"sync"
	"sync/atomic"
	"syscall"

	"github.com/creack/pty"

	"dclsh/loginout/internal/client/tty"
	"dclsh/loginout/internal/descriptor"
)

// Keys are called for the keys that no program gets.
type Keys struct{ Interrupt, Status func() }

// A Relay is a pseudo-terminal, and a [dclsh/executive/host.Launcher] for
// programs that are to have it in place of the caller's tty.
type Relay struct {
	keys          Keys
	keyboard      *os.File // The caller's tty.
	screen        int
	outer, inner  *tty.TTY
	master, slave *os.File
	masterFD      int
	leader        *leader
	connected     atomic.Bool

	stopOutput func()
	outputLock sync.Mutex // Held while output is copied. It guards buffer.
	buffer     [32 << 10]byte

	stopInput func() // Not nil while connected. The caller serializes its use.
	inputLock sync.Mutex
	pending   []byte // Keys that have been taken from the tty and not passed on.
	passed    bool   // The pseudo-terminal may hold keys that nobody has read.
	size      [2]int // The size that the pseudo-terminal was last given.
}

// Open makes a pseudo-terminal like the tty that keyboard and screen both are.
func Open(keyboard, screen *os.File, outer *tty.TTY, keys Keys) (*Relay, error) {
	master, slave, err := pty.Open()
	if err != nil {
		return nil, err
	}
	r := &Relay{
		keys: keys, keyboard: keyboard, screen: int(screen.Fd()), outer: outer, inner: tty.Open(slave),
		master: master, slave: slave, masterFD: int(master.Fd()),
	}
	syscall.SetNonblock(r.masterFD, true)
	r.inner.CopyModes(outer)
	r.Resize()
	r.leader, err = startLeader(slave, keys.Interrupt)
	if err != nil {
		master.Close()
		slave.Close()
		return nil, err
	}
	r.stopOutput = inBackground(func(ctx context.Context) {
		for ctx.Err() == nil {
			descriptor.AwaitInput(ctx, r.masterFD)
			if alive := r.copyOutput(); !alive {
				return
			}
		}
	})
	return r, nil
}

// inBackground runs work until stop is called, which waits for it.
func inBackground(work func(context.Context)) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan struct{})
	go func() {
		defer close(done)
		work(ctx)
	}()
	return func() {
		cancel()
		<-done
	}
}

// Close ends the leader, which hangs up the pseudo-terminal.
func (r *Relay) Close() {
	r.Disconnect()
	r.leader.close()
	r.stopOutput()
	r.master.Close()
	r.slave.Close()
}

// Usable reports whether the leader is still there to start programs.
func (r *Relay) Usable() bool { return !r.leader.gone() }

// Lent reports whether a program is in the pseudo-terminal's foreground.
func (r *Relay) Lent() bool { return tty.ForegroundGroup(r.masterFD) != r.leader.pid() }

// Connected reports whether the relay has the keyboard. The caller's tty must
// then be in the mode [tty.Relaying].
func (r *Relay) Connected() bool { return r.connected.Load() }

// Resize passes on a change in the size of the caller's tty.
func (r *Relay) Resize() {
	r.inputLock.Lock()
	defer r.inputLock.Unlock()
	if size := sizeOf(r.outer); size != r.size {
		r.size = size
		r.inner.CopySize(r.outer)
	}
}

func sizeOf(t *tty.TTY) [2]int {
	width, height := t.Size()
	return [2]int{width, height}
}

// KeepSettings gives the caller's tty the modes and size that a program such as
// stty has left. No program may be running.
func (r *Relay) KeepSettings() {
	r.inputLock.Lock()
	defer r.inputLock.Unlock()
	r.outer.Adopt(r.inner)
	if size := sizeOf(r.inner); size != r.size {
		r.size = size
		r.outer.CopySize(r.inner)
	}
}
