package mailbox

import (
	"context"

	"dclsh/executive/device"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// A Message is one entry in a mailbox.
type Message struct {
	Text string
	// Sender is the PID of the process that wrote it.
	Sender uint32
	// EOF marks an end of file, which has no text.
	EOF bool
}

// cost is at least one byte, so that empty messages fill a mailbox too.
func (m Message) cost() int { return max(len(m.Text), 1) }

// footprint is the memory that a queued message takes. An end of file is free,
// so that a writer can always close.
func (m Message) footprint() int {
	const slot = 32
	if m.EOF {
		return 0
	}
	return slot + len(m.Text)
}

// A User is the process behind a channel.
type User struct {
	PID uint32
	// Access is Read, Write or both.
	Access security.Access
	// NoWait reports whether a write to a full mailbox should fail rather
	// than wait. If it is nil, writes wait.
	NoWait func() bool
}

// A Channel is a way in to a mailbox. It is a [device.Stream] whose records are
// messages, and is safe for concurrent use. Using it in a direction that it was
// not opened for gives ILLIOFUNC, and using it after Close gives IVCHAN.
type Channel struct {
	m      *mailbox
	user   User
	closed bool
	// sent is what the mailbox's count of messages read will be once the latest from here is.
	sent int64
}

func (m *mailbox) open(user User) *Channel {
	m.Channels++
	return &Channel{m: m, user: user}
}

// Name returns the device name, such as _MBA12:.
func (c *Channel) Name() string { return "_" + c.m.Name }

// Unit returns the mailbox's unit number.
func (c *Channel) Unit() int { return c.m.Unit }

// Info describes the mailbox.
func (c *Channel) Info() Info {
	c.m.table.mu.Lock()
	defer c.m.table.mu.Unlock()
	return c.m.Info
}

// retry is [Channel.until] for a read or a write. A reader waits for its I/O, and
// a writer for a resource.
func (c *Channel) retry(ctx context.Context, need security.Access, attempt func() (done bool, err error)) error {
	if c.user.Access&need == 0 {
		return status.ILLIOFUNC
	}
	if need == security.Write {
		return c.until(ctx, device.WaitingForRoom, attempt)
	}
	return c.until(ctx, device.Waiting, attempt)
}

// until calls attempt, with the table locked, each time that the mailbox changes
// until it is done. Waiting tells the process of each wait.
func (c *Channel) until(
	ctx context.Context, waiting func(context.Context) (resume func()), attempt func() (done bool, err error),
) error {
	for {
		changed, err := c.try(attempt)
		if changed == nil {
			return err
		}
		awaitChange(ctx, changed, waiting(ctx))
		if err := context.Cause(ctx); err != nil {
			return err
		}
	}
}

// awaitChange ends a wait when the mailbox has changed, an AST has run or ctx has ended.
func awaitChange(ctx context.Context, changed <-chan struct{}, resume func()) {
	defer resume()
	select {
	case <-changed:
	case deliver := <-device.ASTs(ctx):
		deliver()
	case <-ctx.Done():
	}
}

// try returns a channel to wait on, or nil if the attempt is over.
func (c *Channel) try(attempt func() (done bool, err error)) (<-chan struct{}, error) {
	c.m.table.mu.Lock()
	defer c.m.table.mu.Unlock()
	if c.closed {
		return nil, status.IVCHAN
	}
	if done, err := attempt(); done {
		return nil, err
	}
	if c.m.changed == nil {
		c.m.changed = make(chan struct{})
	}
	return c.m.changed, nil
}

// Receive waits for the next message.
func (c *Channel) Receive(ctx context.Context) (message Message, err error) {
	err = c.retry(ctx, security.Read, func() (bool, error) {
		if len(c.m.queue) == 0 {
			return false, nil
		}
		message = c.m.pop()
		return true, nil
	})
	return message, err
}

// Get returns the text of the next message, or [status.EOF] for an end of file.
func (c *Channel) Get(ctx context.Context) (string, error) {
	message, err := c.Receive(ctx)
	if message.EOF {
		return "", status.EOF
	}
	return message.Text, err
}

// Put queues a message, and does not wait for it to be read. If the mailbox is
// full it waits for room, or gives MBFULL to a process that has turned off
// resource wait mode. A message that is too long gives MBTOOSML.
func (c *Channel) Put(ctx context.Context, text string) error {
	return c.retry(ctx, security.Write, func() (bool, error) {
		err := c.m.put(Message{Text: text, Sender: c.user.PID})
		if err == nil {
			c.sent = c.m.taken + int64(len(c.m.queue))
		}
		noWait := c.user.NoWait != nil && c.user.NoWait()
		return err != status.MBFULL || noWait, err
	})
}

// AwaitReader waits until the latest message that [Channel.Put] queued has been read.
func (c *Channel) AwaitReader(ctx context.Context) error {
	return c.until(ctx, device.Waiting, func() (bool, error) { return c.m.taken >= c.sent, nil })
}

// PutEOF queues an end of file. It never waits, so that closing a file cannot:
// a full mailbox takes one end of file beyond its quota.
func (c *Channel) PutEOF(ctx context.Context) error {
	return c.retry(ctx, security.Write, func() (bool, error) {
		if c.m.Bytes > c.m.BufferQuota {
			return true, status.MBFULL
		}
		return true, c.m.push(Message{Sender: c.user.PID, EOF: true})
	})
}

// Flush does nothing, as messages are not held back.
func (c *Channel) Flush(context.Context) error { return nil }

// MarkForDeletion makes a permanent mailbox go with its last channel.
func (c *Channel) MarkForDeletion() error {
	_, err := c.try(func() (bool, error) {
		c.m.marked = true
		return true, nil
	})
	return err
}

// Close is $DASSGN. A temporary mailbox is deleted with its last channel.
func (c *Channel) Close(context.Context) error {
	m, last := c.m, false
	_, _ = c.try(func() (bool, error) { // Closing twice is harmless.
		c.closed = true
		m.Channels--
		last = m.Channels == 0 && m.marked
		if last {
			m.remove()
		}
		m.signal()
		return true, nil
	})
	if last && m.deleted != nil {
		m.deleted()
	}
	return nil
}
