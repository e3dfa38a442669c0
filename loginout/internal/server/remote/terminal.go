// Package remote is the system's side of a link: the [device.Terminal] through
// which a job reaches the program that logged in.
package remote

import (
	"cmp"
	"context"
	"os"
	"sync"

	"dclsh/executive/device"
	"dclsh/executive/host"
	"dclsh/executive/status"
	"dclsh/loginout/internal/link"
)

// A Terminal implements [device.Terminal] over a link.
type Terminal struct {
	name      string
	histories string
	conn      *link.Conn
	out       outbox
	streams   [3]stream
	piped     *pipedInput   // Nil if standard input is a tty.
	reading   chan struct{} // Holds a token while a process reads.
	hungUp    chan struct{}
	hangUp    func()

	mu       sync.Mutex
	facts    device.TerminalFacts
	settings device.TerminalSettings
	handlers device.Handlers
	lastCall link.Call
	calls    map[link.Call]chan link.Message
	children map[link.Call]*child
	history  *history
}

// New returns the terminal that has sent a login. Each account's history is a
// file in the folder histories. The caller ends it with [Terminal.Close].
func New(conn *link.Conn, login *link.Login, name, histories string) *Terminal {
	t := &Terminal{
		name:      name,
		histories: histories,
		conn:      conn,
		out:       outbox{conn: conn, batching: batchingFor(login.Facts)},
		reading:   make(chan struct{}, 1),
		hungUp:    make(chan struct{}),
		facts:     login.Facts,
		calls:     map[link.Call]chan link.Message{},
		children:  map[link.Call]*child{},
	}
	t.hangUp = sync.OnceFunc(func() { close(t.hungUp) })
	for n := range t.streams {
		t.streams[n] = stream{terminal: t, number: n}
	}
	if login.Input != nil {
		t.piped = &pipedInput{file: login.Input}
	}
	if login.Facts.OutputTTY {
		conn.SetWriteBuffer(4 * t.out.batching.batch)
	}
	go t.receive()
	return t
}

// Close sends the rest of the output and then exit, and ends the link.
func (t *Terminal) Close(exit *link.Exit) {
	t.piped.close()
	t.out.finish(exit)
	t.conn.Close()
}

// receive handles what the terminal sends, until it hangs up.
func (t *Terminal) receive() {
	for {
		message, err := t.conn.Receive()
		if err != nil {
			break
		}
		switch m := message.(type) {
		case *link.Interrupt:
			go t.interrupt("\n")
		case *link.StatusKey:
			go t.showStatus()
		case *link.Resize:
			t.mu.Lock()
			t.facts.Width, t.facts.Height = m.Width, m.Height
			t.mu.Unlock()
		case *link.Flushed:
			t.deliver(m.Call, m)
		case *link.Line:
			t.deliver(m.Call, m)
		case *link.Complete:
			t.deliver(m.Call, m)
		case *link.Started:
			t.deliver(m.Call, m)
		case *link.Described:
			if !t.deliver(m.Call, m) {
				m.File.Close()
			}
		case *link.Ended:
			t.programEnded(m)
		}
	}
	t.conn.Discard()
	t.hangUp()
	t.out.abandon()
}

// newCall returns a call, the channel of its replies, and the way to end it.
func (t *Terminal) newCall() (call link.Call, replies <-chan link.Message, end func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.lastCall++
	// A Read may have a Complete and then its Line outstanding.
	call, channel := t.lastCall, make(chan link.Message, 2)
	t.calls[call] = channel
	return call, channel, func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		delete(t.calls, call)
	}
}

func (t *Terminal) deliver(call link.Call, reply link.Message) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	select {
	case t.calls[call] <- reply:
		return true
	default:
		return false
	}
}

func (t *Terminal) await(ctx context.Context, replies <-chan link.Message) (link.Message, error) {
	defer device.Waiting(ctx)()
	select {
	case reply := <-replies:
		return reply, nil
	case <-t.hungUp:
		return nil, status.HANGUP
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

// Flush implements [device.Terminal].
func (t *Terminal) Flush(ctx context.Context) error {
	call, replies, end := t.newCall()
	defer end()
	t.out.send(&link.Flush{Call: call})
	_, err := t.await(ctx, replies)
	return err
}

// Descriptor implements [device.Terminal].
func (t *Terminal) Descriptor(ctx context.Context, n int) (*os.File, error) {
	call, replies, end := t.newCall()
	defer end()
	t.out.send(&link.Describe{Call: call, Descriptor: n})
	reply, err := t.await(ctx, replies)
	if err != nil {
		return nil, err
	}
	described, ok := reply.(*link.Described)
	if !ok || described.File == nil {
		return nil, status.FNF
	}
	if host.InReserve(int(described.File.Fd())) {
		described.File.Close()
		return nil, status.NOIOCHAN
	}
	return described.File, nil
}

// Name implements [device.Terminal].
func (t *Terminal) Name() string { return t.name }

// HungUp implements [device.Terminal].
func (t *Terminal) HungUp() <-chan struct{} { return t.hungUp }

// Facts implements [device.Terminal].
func (t *Terminal) Facts() device.TerminalFacts {
	t.mu.Lock()
	defer t.mu.Unlock()
	facts := t.facts
	facts.Width = cmp.Or(t.settings.Width, facts.Width)
	facts.Height = cmp.Or(t.settings.Page, facts.Height)
	return facts
}

// Settings implements [device.Terminal].
func (t *Terminal) Settings() device.TerminalSettings {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.settings
}

// Configure implements [device.Terminal].
func (t *Terminal) Configure(change func(*device.TerminalSettings)) {
	t.mu.Lock()
	defer t.mu.Unlock()
	change(&t.settings)
	t.out.send(&link.Modes{NoWrap: t.settings.NoWrap, ApplicationKeypad: t.settings.ApplicationKeypad})
}
