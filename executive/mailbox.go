package executive

import (
	"cmp"
	"context"
	"strings"
	"sync/atomic"

	"dclsh/executive/device"
	"dclsh/executive/internal/mailbox"
	"dclsh/executive/logical"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// maxChannels is how many mailbox channels a process may have open.
const maxChannels = 4096

// A MailboxSpec holds the arguments of $CREMBX. The zero value is a temporary
// mailbox with no name, which anyone may read and write.
type MailboxSpec struct {
	// Name is a logical name for the mailbox. It goes in the table
	// LNM$TEMPORARY_MAILBOX or LNM$PERMANENT_MAILBOX.
	Name     string
	Lifetime Lifetime
	// MessageSize and BufferQuota default to DEFMBXMXMSG and DEFMBXBUFQUO.
	MessageSize, BufferQuota int
	Protection               security.Protection
	// Access is Read or Write for a channel that goes one way only.
	Access security.Access
	// KeepOpen keeps the channel when the image exits, until the process ends.
	KeepOpen bool
}

// CreateMailbox is $CREMBX. If the logical name already stands for a mailbox in a
// shareable table, it opens a channel to that one. A temporary mailbox needs TMPMBX or PRMMBX,
// is charged to BYTLM, and goes with its last channel. A permanent one needs
// PRMMBX, and stays until [Process.DeleteMailbox]. The messages in either kind
// are charged to the PGFLQUOTA of the creator's job.
//
//	BADPARAM  a size is out of range
//	EXBYTLM   BYTLM does not cover the buffer, the name and 211 bytes more
//	IVLOGNAM  the name is too long
//	IVSTSFLG  the lifetime is neither Temporary nor Permanent
//	NOIOCHAN  the process has too many channels
//	NOPRIV    the mailbox or its logical name needs a privilege
func (p *Process) CreateMailbox(spec MailboxSpec) (*MailboxChannel, error) {
	if err := spec.check(p.Privileges()); err != nil {
		return nil, err
	}
	mode := p.AccessMode()
	if spec.KeepOpen {
		mode = min(mode, security.Supervisor)
	}
	p.system.naming.Lock()
	defer p.system.naming.Unlock()
	n, table, err := p.names.Translate(logical.Query{Name: spec.Name, Table: spec.table()})
	if err == nil && table.Info().Shareable {
		if unit, ok := mailbox.ParseName(n.Text()); ok {
			if channel, err := p.openMailbox(unit, spec.Access, mode); err != status.NOSUCHDEV {
				return channel, err
			}
		}
	}
	channel, err := p.newMailbox(&spec)
	if err != nil {
		return nil, err
	}
	return p.keepChannel(channel, mode)
}

func (spec *MailboxSpec) check(privileges security.Privileges) error {
	switch {
	case spec.Lifetime > Permanent:
		return status.IVSTSFLG
	case len(spec.Name) > logical.MaxName:
		return status.IVLOGNAM
	case min(spec.MessageSize, spec.BufferQuota) < 0,
		spec.MessageSize > mailbox.MaxMessage, spec.BufferQuota > mailbox.MaxBufferQuota:
		return status.BADPARAM
	case privileges.Has(security.PRMMBX):
	case spec.Lifetime == Permanent, !privileges.Has(security.TMPMBX):
		return status.NOPRIV
	}
	return nil
}

func (spec *MailboxSpec) table() string {
	if spec.Lifetime == Permanent {
		return logical.PermanentMailbox
	}
	return logical.TemporaryMailbox
}

func (p *Process) newMailbox(spec *MailboxSpec) (*mailbox.Channel, error) {
	values := p.system.parameters.Load()
	config := mailbox.Info{
		Permanent: spec.Lifetime == Permanent, Owner: p.UIC(), Protection: spec.Protection,
		MessageSize: cmp.Or(spec.MessageSize, int(values.messageSize)),
	}
	defaultQuota := min(max(int(values.mailboxBuffer), config.MessageSize), mailbox.MaxBufferQuota)
	config.BufferQuota = cmp.Or(spec.BufferQuota, defaultQuota)

	// The job pays, not the process, as the mailbox may outlive its creator.
	bytes, memory, cost := &p.job.pools[BYTLM], &p.job.pools[PGFLQUOTA], 0
	if !config.Permanent {
		cost = config.BufferQuota + mailbox.Overhead + len(spec.Name)
	}
	if err := bytes.Charge(cost); err != nil {
		return nil, err
	}
	forget := func() {}
	channel, err := p.system.mailboxes.Create(config, memory, p.mailboxUser(spec.Access), func() {
		bytes.Refund(cost)
		forget()
	})
	if err != nil {
		bytes.Refund(cost)
		return nil, err
	}
	if spec.Name == "" {
		return channel, nil
	}
	name := logical.NewName(spec.Name, security.Supervisor, channel.Info().Name)
	name.Values[0].Attributes = logical.Terminal
	undo, err := p.names.DefineOwned(spec.table(), name)
	if err != nil {
		return nil, cmp.Or(channel.MarkForDeletion(), channel.Close(p.Context()), err)
	}
	forget = undo
	return channel, nil
}

func (p *Process) mailboxUser(access security.Access) mailbox.User {
	return mailbox.User{
		PID: uint32(p.pid), Access: cmp.Or(access, security.Read|security.Write),
		NoWait: func() bool { return p.Settings().NoResourceWait },
	}
}

func mailboxMessage(text string, sender PID) mailbox.Message {
	return mailbox.Message{Text: text, Sender: uint32(sender)}
}

// OpenMailbox is $ASSIGN for a mailbox, given its device name or a logical name
// for it. Zero access means both Read and Write. The error is NOSUCHDEV,
// TOOMANYLNAM, NOIOCHAN, or NOPRIV if the mailbox's protection forbids.
func (p *Process) OpenMailbox(name string, access security.Access) (*MailboxChannel, error) {
	for range logical.MaxDepth + 1 {
		n := p.names.Lookup(strings.TrimSuffix(name, ":"))
		if n != nil {
			name = n.Text()
			continue
		}
		if unit, ok := mailbox.ParseName(name); ok {
			return p.openMailbox(unit, access, p.AccessMode())
		}
		return nil, status.NOSUCHDEV
	}
	return nil, status.TOOMANYLNAM
}

func (p *Process) openMailbox(unit int, access security.Access, mode security.AccessMode) (*MailboxChannel, error) {
	channel, err := p.system.mailboxes.Open(unit, p.Subject(), p.mailboxUser(access))
	if err != nil {
		return nil, err
	}
	return p.keepChannel(channel, mode)
}

func (p *Process) keepChannel(channel *mailbox.Channel, mode security.AccessMode) (*MailboxChannel, error) {
	kept := &MailboxChannel{channel, p, mode}
	count := p.channels.add(kept)
	if count > maxChannels {
		return nil, cmp.Or[error](kept.Close(p.Context()), status.NOIOCHAN)
	}
	return kept, nil
}

// closeChannels closes the channels of a mode and of those outside it.
func (p *Process) closeChannels(mode security.AccessMode) {
	p.closeChannelsIf(func(c *MailboxChannel) bool { return c.mode >= mode })
}

func (p *Process) closeChannelsIf(chosen func(*MailboxChannel) bool) {
	for _, c := range p.channels.list() {
		if chosen(c) {
			_ = c.Close(p.Context()) // Closing a channel cannot fail.
		}
	}
}

// DeleteMailbox is $DELMBX, given what [Process.OpenMailbox] takes. It marks
// the mailbox to go with its last channel, and closes those that the caller
// made with [MailboxSpec.KeepOpen]. It needs PRMMBX.
func (p *Process) DeleteMailbox(name string) (device string, err error) {
	if !p.Has(security.PRMMBX) {
		return "", status.NOPRIV
	}
	channel, err := p.OpenMailbox(name, security.Write)
	if err != nil {
		return "", err
	}
	err = channel.channel.MarkForDeletion()
	p.closeChannelsIf(func(c *MailboxChannel) bool {
		keptOpen := c.Unit() == channel.Unit() && c.mode == security.Supervisor
		return c == channel || keptOpen
	})
	return channel.Info().Name, err
}

// Mailboxes describes the system's mailboxes, in order of unit.
func (s *System) Mailboxes() []device.MailboxInfo { return s.mailboxes.List() }

// A mailboxFile is a mailbox opened as a file. Closing one that was written,
// or opened only for writing, sends an end of file.
type mailboxFile struct {
	*mailbox.Channel
	owner   *Process
	sendEOF atomic.Bool
}

// openMailboxFile returns NOSUCHDEV if the device is no mailbox.
func (p *Process) openMailboxFile(name string, access security.Access) (device.Stream, error) {
	unit, ok := mailbox.ParseName(name)
	if !ok {
		return nil, status.NOSUCHDEV
	}
	channel, err := p.system.mailboxes.Open(unit, p.Subject(), p.mailboxUser(access))
	if err != nil {
		return nil, err
	}
	file := &mailboxFile{Channel: channel, owner: p}
	file.sendEOF.Store(access == security.Write)
	return file, nil
}

func (f *mailboxFile) Get(ctx context.Context) (string, error) {
	f.owner.CountIO(false)
	return f.Channel.Get(ctx)
}

func (f *mailboxFile) Put(ctx context.Context, record string) error {
	f.owner.CountIO(false)
	f.sendEOF.Store(true)
	return f.Channel.Put(ctx, record)
}

func (f *mailboxFile) Close(ctx context.Context) error {
	owesEOF := f.sendEOF.Swap(false)
	if owesEOF {
		_ = f.PutEOF(ctx) // It fails only behind another end of file that nobody has read.
	}
	return f.Channel.Close(ctx)
}
