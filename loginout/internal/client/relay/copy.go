package relay

import (
	"bytes"
	"context"
	"slices"
	"syscall"
	"time"

	"dclsh/loginout/internal/client/tty"
	"dclsh/loginout/internal/descriptor"
)

const (
	controlT = 'T' - '@'
	controlV = 'V' - '@'
	controlY = 'Y' - '@'

	// inputQueue is about as much unread input as a tty holds on any host.
	inputQueue = 1000
)

// Drain shows all that the programs have written so far.
func (r *Relay) Drain() { r.copyOutput() }

// copyOutput copies what is there, and reports whether more can come. It stops
// after more than a pseudo-terminal holds, since a program may never pause.
func (r *Relay) copyOutput() (alive bool) {
	const most = 256 << 10
	r.outputLock.Lock()
	defer r.outputLock.Unlock()
	for copied := 0; copied < most && descriptor.Ready(r.masterFD); {
		n, err := descriptor.Read(r.masterFD, r.buffer[:])
		if n == 0 {
			return err == syscall.EAGAIN
		}
		data := r.buffer[:n]
		if !r.Connected() {
			data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")) // The caller's tty adds its own.
		}
		descriptor.Write(r.screen, data) // A tty fails only when it has hung up, and a signal reports that.
		copied += n
	}
	return true
}

// Connect starts passing keys to the pseudo-terminal.
func (r *Relay) Connect() {
	if r.stopInput != nil {
		return
	}
	r.connected.Store(true)
	if !r.Lent() {
		r.passQuietly()
	}
	r.stopInput = inBackground(r.copyInput)
}

// Disconnect leaves the keyboard alone again.
func (r *Relay) Disconnect() {
	if r.stopInput != nil {
		r.stopInput()
		r.stopInput = nil
		r.connected.Store(false)
	}
}

// passQuietly hands over what was typed ahead. Had it stayed in one tty, it
// would not be echoed now either.
func (r *Relay) passQuietly() {
	r.inputLock.Lock()
	defer r.inputLock.Unlock()
	if count := r.outer.Unread(); count > 0 {
		typed := make([]byte, count)
		n, _ := descriptor.Read(int(r.keyboard.Fd()), typed)
		r.pending = append(r.pending, typed[:n]...)
	}
	// A control key is left to copyInput, so that it still acts.
	isKey := func(b byte) bool { return b < ' ' && b != '\n' && b != '\r' && b != '\t' }
	text := r.pending[:min(len(r.pending), inputQueue)]
	if at := slices.IndexFunc(text, isKey); at >= 0 {
		text = text[:at]
	}
	if len(text) == 0 {
		return
	}
	r.inner.Set(tty.Reading)
	defer r.inner.Set(tty.Ambient)
	n, _ := syscall.Write(r.masterFD, text)
	r.pending, r.passed = r.pending[max(n, 0):], true
	descriptor.Ready(int(r.slave.Fd())) // Linux takes the text in before it answers.
}

func (r *Relay) copyInput(ctx context.Context) {
	const retry = 20 * time.Millisecond
	keyboard, buffer, quoted := int(r.keyboard.Fd()), make([]byte, inputQueue), false
	for ctx.Err() == nil {
		wait, cancel := ctx, func() {}
		if full := r.passPending(); full {
			wait, cancel = context.WithTimeout(ctx, retry)
		}
		err := descriptor.AwaitInput(wait, keyboard)
		cancel()
		if err != nil || ctx.Err() != nil {
			continue
		}
		n, err := descriptor.Read(keyboard, buffer)
		if n == 0 && err != syscall.EAGAIN {
			return
		}
		r.Resize() // The keys may overtake the signal for a new size.
		for _, key := range buffer[:n] {
			r.take(key, quoted)
			quoted = key == controlV && !quoted
		}
	}
}

// take acts on Ctrl-Y and Ctrl-T unless the program wants each key, or Ctrl-V
// came first. It keeps any other key for the program.
func (r *Relay) take(key byte, quoted bool) {
	switch ours := (key == controlY || key == controlT) && !quoted && r.inner.ReadsLines(); {
	case ours && key == controlY:
		r.Discard()
		go r.keys.Interrupt() // It takes locks under which Disconnect waits for this goroutine.
	case ours:
		go r.keys.Status()
	default:
		r.inputLock.Lock()
		defer r.inputLock.Unlock()
		r.pending = append(r.pending, key)
	}
}

// passPending reports whether keys are left that the pseudo-terminal has no room for.
func (r *Relay) passPending() (full bool) {
	r.inputLock.Lock()
	defer r.inputLock.Unlock()
	if len(r.pending) > 0 {
		n, _ := syscall.Write(r.masterFD, r.pending)
		r.pending, r.passed = r.pending[max(n, 0):], true
	}
	return len(r.pending) > 0
}

// Discard drops the keys that nobody has read.
func (r *Relay) Discard() {
	r.inputLock.Lock()
	defer r.inputLock.Unlock()
	r.inner.DiscardTypeAhead()
	r.pending, r.passed = nil, false
}

// TakeBack returns the keys that the programs have not read. The relay must
// not be connected.
func (r *Relay) TakeBack() (keys []byte) {
	r.inputLock.Lock()
	defer r.inputLock.Unlock()
	if r.passed {
		r.inner.Set(tty.Reading) // A line that is not finished can be read only so.
		slave, buffer := int(r.slave.Fd()), make([]byte, inputQueue)
		for descriptor.Ready(slave) && r.inner.Unread() > 0 {
			n, _ := descriptor.Read(slave, buffer)
			keys = append(keys, buffer[:n]...)
		}
		r.inner.Set(tty.Ambient)
		// Linux keeps a Ctrl-D as a NUL.
		keys = bytes.ReplaceAll(keys, []byte{0}, []byte{'D' - '@'})
	}
	keys = append(keys, r.pending...)
	r.pending, r.passed = nil, false
	return keys
}

// GiveBack keeps keys that the prompt has not needed, for whatever reads next.
func (r *Relay) GiveBack(keys []byte) {
	r.inputLock.Lock()
	defer r.inputLock.Unlock()
	r.pending = slices.Concat(keys, r.pending)
}
