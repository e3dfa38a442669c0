package remote

import (
	"strings"

	"dclsh/executive/device"
)

// Handle implements [device.Terminal].
func (t *Terminal) Handle(handlers device.Handlers) (former device.Handlers) {
	t.mu.Lock()
	defer t.mu.Unlock()
	former, t.handlers = t.handlers, handlers
	return former
}

func (t *Terminal) currentHandlers() device.Handlers {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.handlers
}

// interrupt acts on Ctrl-Y. Its echo follows lead.
func (t *Terminal) interrupt(lead string) {
	handlers := t.currentHandlers()
	if handlers.Interruptible != nil && !handlers.Interruptible() {
		return
	}
	if t.piped == nil {
		t.out.notify(lead + "*INTERRUPT*\n\n")
	}
	if handlers.Interrupt == nil {
		t.hangUp()
		return
	}
	handlers.Interrupt()
}

func (t *Terminal) showStatus() {
	if describe := t.currentHandlers().Status; describe != nil {
		if line := describe(); line != "" {
			t.out.notify(device.Printable(line) + "\n")
		}
	}
}

// Broadcast implements [device.Terminal].
func (t *Terminal) Broadcast(message device.Broadcast) bool {
	settings := t.Settings()
	if t.piped != nil || settings.NoBroadcast || settings.Muted&message.Class != 0 {
		return false
	}
	text := strings.Repeat("\a", message.Bells) + "\n"
	for line := range strings.SplitSeq(strings.Trim(message.Text, "\r\n"), "\n") {
		text += device.Printable(line) + "\n"
	}
	return t.out.notify(text)
}
