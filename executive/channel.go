package executive

import (
	"context"
	"maps"
	"slices"
	"sync"

	"dclsh/executive/device"
	"dclsh/executive/internal/mailbox"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// A MailboxChannel is a process's channel to a mailbox, and a [device.Mailbox].
// One that an image opened is closed when the image exits. Using it in a
// direction that it was not opened for gives ILLIOFUNC, and using it after
// Close gives IVCHAN.
type MailboxChannel struct {
	channel *mailbox.Channel
	owner   *Process
	mode    security.AccessMode
}

var _ device.Mailbox = (*MailboxChannel)(nil)

// Name returns the device name, such as _MBA12:.
func (c *MailboxChannel) Name() string { return c.channel.Name() }

// Unit returns the mailbox's unit number, which [Spec.Mailbox] takes.
func (c *MailboxChannel) Unit() int { return c.channel.Unit() }

// Info describes the mailbox.
func (c *MailboxChannel) Info() device.MailboxInfo { return c.channel.Info() }

// Get waits for the next message. An end of file gives [status.EOF].
func (c *MailboxChannel) Get(ctx context.Context) (string, error) { return c.channel.Get(ctx) }

// Receive is [MailboxChannel.Get] that also tells who sent the message.
func (c *MailboxChannel) Receive(ctx context.Context) (text string, sender PID, err error) {
	message, err := c.channel.Receive(ctx)
	if message.EOF {
		err = status.EOF
	}
	return message.Text, PID(message.Sender), err
}

// Put queues a message, and does not wait for it to be read. If the mailbox is
// full it waits for room, or gives MBFULL to a process that has turned off
// resource wait mode. A message that is too long gives MBTOOSML.
func (c *MailboxChannel) Put(ctx context.Context, text string) error { return c.channel.Put(ctx, text) }

// PutEOF queues an end of file, and never waits.
func (c *MailboxChannel) PutEOF(ctx context.Context) error { return c.channel.PutEOF(ctx) }

// Flush does nothing, as messages are not held back.
func (c *MailboxChannel) Flush(context.Context) error { return nil }

// Close is $DASSGN. A temporary mailbox is deleted with its last channel.
func (c *MailboxChannel) Close(ctx context.Context) error {
	c.owner.channels.remove(c)
	return c.channel.Close(ctx)
}

// A channelSet holds a process's open mailbox channels.
type channelSet struct {
	mu   sync.Mutex
	open map[*MailboxChannel]struct{}
}

// add returns how many channels the set then holds.
func (s *channelSet) add(c *MailboxChannel) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.open == nil {
		s.open = map[*MailboxChannel]struct{}{}
	}
	s.open[c] = struct{}{}
	return len(s.open)
}

func (s *channelSet) remove(c *MailboxChannel) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.open, c)
}

func (s *channelSet) list() []*MailboxChannel {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.open) == 0 {
		return nil
	}
	return slices.Collect(maps.Keys(s.open))
}
