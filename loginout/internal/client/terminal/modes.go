package terminal

import (
	"context"
	"sync"

	"dclsh/loginout/internal/client/tty"
	"dclsh/loginout/internal/link"
)

// modes records who is using the keyboard, from which its mode follows.
type modes struct {
	idleMode tty.Mode // The mode when nobody is.

	modeLock   sync.Mutex
	cancelRead context.CancelCauseFunc // Not nil while a line is being read.
	readMode   tty.Mode                // The mode for that line.
	owners     int                     // Running host programs that have the tty to themselves.
	sharers    int                     // Running host programs that may ask for it.
	// interrupted is set from Ctrl-Y until no program runs. The programs of a
	// pipeline do run on, and must not keep the keyboard from the prompt.
	interrupted bool
	restored    bool
}

// chooseIdleMode takes over as many keys as it can without harm to others. A
// pager further down a pipeline owns the keyboard, and make or a script shares
// the signals that keys send. A procedure keeps Ctrl-Z for the caller's shell.
func (c *console) chooseIdleMode() tty.Mode {
	switch prompts := c.Job.Procedure == "" && c.Job.Command == nil; {
	case !c.Standalone || !c.facts.InputTTY || !c.facts.OutputTTY:
		return tty.Ambient
	case prompts:
		c.keyboard.AwaitForeground()
		if !c.keyboard.InBackground() {
			return tty.Busy
		}
	case c.keyboard.Leads() && !c.keyboard.InBackground():
		return tty.Shared
	}
	return tty.Ambient
}

// open puts the keyboard in its idle mode.
func (c *console) open() {
	c.changeUse(func() {
		if c.idleMode == tty.Busy {
			c.keyboard.Lead()
		}
	})
}

// changeUse calls change under the lock, and then sets the mode that follows.
func (c *console) changeUse(change func()) {
	c.modeLock.Lock()
	defer c.modeLock.Unlock()
	change()
	if c.keyboard == nil || c.restored {
		return
	}
	mode, r := c.idleMode, c.usableRelay()
	if c.owners+c.sharers == 0 {
		c.interrupted = false
	}
	switch {
	case c.cancelRead != nil:
		mode = c.readMode
	case r != nil && c.owners+c.sharers > 0:
		mode = tty.Relaying
		defer r.Connect()
	case c.owners > 0:
		mode = tty.Ambient
	case c.sharers > 0:
		mode = min(mode, tty.Shared)
	}
	if r := c.relay.Load(); r != nil && mode != tty.Relaying {
		r.Disconnect()
	}
	// A job in the background stops here if it must read, as any program does.
	mustRead := mode >= tty.Reading && c.owners+c.sharers == 0
	if mustRead || !c.keyboard.InBackground() {
		c.keyboard.Set(mode)
	}
}

// continued sets the mode again after a stop, during which a shell had the tty.
func (c *console) continued() { c.changeUse(func() {}) }

// lentOut reports whether one of the job's host programs has the tty.
func (c *console) lentOut() bool {
	c.modeLock.Lock()
	defer c.modeLock.Unlock()
	if c.owners+c.sharers == 0 {
		return false
	}
	if r := c.usableRelay(); r != nil {
		return r.Lent() && !c.interrupted
	}
	return c.keyboard.InBackground()
}

func (c *console) restoreModes() {
	c.modeLock.Lock()
	defer c.modeLock.Unlock()
	c.restored = true
	if r := c.relay.Load(); r != nil {
		r.Disconnect()
	}
	if c.keyboard != nil {
		c.keyboard.Restore()
	}
}

// interrupt acts on a signal from Ctrl-Y or Ctrl-C. Commands that were typed
// ahead are dropped, as they count on one that will now not finish.
func (c *console) interrupt() {
	c.screenLock.Lock()
	c.editor.DropPasted()
	c.screenLock.Unlock()
	c.modeLock.Lock()
	cancel := c.cancelRead
	c.interrupted = true
	if r := c.relay.Load(); r != nil {
		r.Discard()
	}
	if c.idleMode != tty.Ambient {
		c.keyboard.DiscardTypeAhead()
	}
	c.modeLock.Unlock()
	if cancel != nil {
		cancel(errInterrupted)
	} else {
		c.conn.Send(&link.Interrupt{})
	}
}

func (c *console) askStatus() { c.conn.Send(&link.StatusKey{}) }
