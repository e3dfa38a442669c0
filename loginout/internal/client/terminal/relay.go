package terminal

import (
	"dclsh/executive/host"
	"dclsh/loginout/internal/client/relay"
	"dclsh/loginout/internal/client/tty"
)

// directVariable, if it is not empty, gives host programs the caller's own tty.
const directVariable = "DCLSH_DIRECT_TTY"

// launcher returns what starts the next host program. In a login that prompts
// that is a relay, which is made for the first program if the host allows.
func (c *console) launcher() host.Launcher {
	c.openRelay.Do(func() {
		direct, _ := c.Environment.Lookup(directVariable)
		if c.idleMode != tty.Busy || direct != "" || !tty.SameFile(c.Stdin, c.Stdout) {
			return
		}
		c.modeLock.Lock()
		defer c.modeLock.Unlock()
		r, err := relay.Open(c.Stdin, c.Stdout, c.keyboard, relay.Keys{Interrupt: c.interrupt, Status: c.askStatus})
		if err == nil {
			c.relay.Store(r)
		}
	})
	if r := c.usableRelay(); r != nil {
		return r
	}
	return host.Local{}
}

func (c *console) usableRelay() *relay.Relay {
	if r := c.relay.Load(); r != nil && r.Usable() {
		return r
	}
	return nil
}

// reclaimKeys takes back what was typed at host programs and not read by them.
// The function that it returns passes on what is then still unread.
func (c *console) reclaimKeys() (giveBack func()) {
	r := c.relay.Load()
	if r == nil {
		return func() {}
	}
	c.keys.unread = append(c.keys.unread, r.TakeBack()...)
	return func() {
		r.GiveBack(c.keys.unread)
		c.keys.unread = nil
	}
}
