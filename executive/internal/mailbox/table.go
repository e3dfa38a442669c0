// Package mailbox keeps mailboxes: devices named MBAn that queue messages
// between processes. Privileges, quotas and logical names are the business of
// the services in package executive, through which mailboxes are made.
package mailbox

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"dclsh/executive/device"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

const (
	// Overhead is what a mailbox costs in BYTLM beside its buffer.
	Overhead = 211
	// MaxBufferQuota is the size of the largest buffer.
	MaxBufferQuota = 65535 - Overhead
	// MaxMessage is the largest message size.
	MaxMessage = 65535
	// MaxUnit is the highest unit number.
	MaxUnit = 9999
)

// Info describes a mailbox.
type Info = device.MailboxInfo

// A Table holds the mailboxes of a system. The zero value is an empty one.
type Table struct {
	mu       sync.Mutex // Guards every mailbox too.
	units    map[int]*mailbox
	lastUnit int
}

// A Meter is the quota that pays for the memory of a mailbox's messages.
type Meter interface {
	Charge(bytes int) error
	Refund(bytes int)
}

type mailbox struct {
	Info
	memory  Meter
	table   *Table
	queue   []Message
	taken   int64         // How many messages have been read.
	marked  bool          // It goes with its last channel.
	changed chan struct{} // Made by the first to wait.
	deleted func()
}

// ParseName returns the unit number in a device name such as _MBA12:.
func ParseName(name string) (unit int, ok bool) {
	name = strings.TrimSuffix(strings.TrimPrefix(name, "_"), ":")
	if len(name) < len("MBAn") || !strings.EqualFold(name[:3], "MBA") {
		return 0, false
	}
	n, err := strconv.ParseUint(name[3:], 10, 16)
	return int(n), err == nil
}

// Create makes a mailbox and opens a channel to it. Units are numbered upwards,
// and start again after [MaxUnit]; with all in use the error is INSFMEM. The
// function deleted is called, with no lock held, when the mailbox has gone.
func (t *Table) Create(info Info, memory Meter, user User, deleted func()) (*Channel, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.units) == MaxUnit {
		return nil, status.INSFMEM
	}
	if t.units == nil {
		t.units = map[int]*mailbox{}
	}
	for t.lastUnit = t.lastUnit%MaxUnit + 1; t.units[t.lastUnit] != nil; {
		t.lastUnit = t.lastUnit%MaxUnit + 1
	}
	m := &mailbox{table: t, Info: info, memory: memory, marked: !info.Permanent, deleted: deleted}
	m.Unit, m.Name = t.lastUnit, "MBA"+strconv.Itoa(t.lastUnit)+":"
	t.units[m.Unit] = m
	return m.open(user), nil
}

// Open opens a channel for who. The error is NOSUCHDEV or NOPRIV.
func (t *Table) Open(unit int, who security.Subject, user User) (*Channel, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	m, err := t.find(unit, who, user.Access)
	if err != nil {
		return nil, err
	}
	return m.open(user), nil
}

func (t *Table) find(unit int, who security.Subject, want security.Access) (*mailbox, error) {
	m := t.units[unit]
	switch {
	case m == nil:
		return nil, status.NOSUCHDEV
	case !m.Protection.Allows(who, m.Owner, want):
		return nil, status.NOPRIV
	}
	return m, nil
}

// Post queues a message for who without a channel, and never waits.
func (t *Table) Post(unit int, who security.Subject, message Message) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	m, err := t.find(unit, who, security.Write)
	if err != nil {
		return err
	}
	return m.put(message)
}

// List describes the mailboxes, in order of unit.
func (t *Table) List() []Info {
	t.mu.Lock()
	defer t.mu.Unlock()
	list := make([]Info, 0, len(t.units))
	for _, m := range t.units {
		list = append(list, m.Info)
	}
	slices.SortFunc(list, func(a, b Info) int { return cmp.Compare(a.Unit, b.Unit) })
	return list
}

// Has reports whether there is a mailbox with the unit number.
func (t *Table) Has(unit int) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.units[unit] != nil
}

// HasPermanent reports whether there is a mailbox that needs no channel to stay.
func (t *Table) HasPermanent() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, m := range t.units {
		if !m.marked {
			return true
		}
	}
	return false
}

// put queues a message, or gives MBTOOSML if it could never fit and MBFULL if
// it does not fit now.
func (m *mailbox) put(message Message) error {
	switch {
	case len(message.Text) > m.MessageSize, message.cost() > m.BufferQuota:
		return status.MBTOOSML
	case m.Bytes+message.cost() > m.BufferQuota:
		return status.MBFULL
	}
	return m.push(message)
}

func (m *mailbox) push(message Message) error {
	if err := m.memory.Charge(message.footprint()); err != nil {
		return err
	}
	m.queue = append(m.queue, message)
	m.count(+1, message)
	return nil
}

func (m *mailbox) pop() Message {
	message := m.queue[0]
	m.queue[0], m.queue = Message{}, m.queue[1:]
	m.taken++
	m.memory.Refund(message.footprint())
	m.count(-1, message)
	return message
}

// remove deletes a mailbox that has no channel left, and its unread messages.
func (m *mailbox) remove() {
	delete(m.table.units, m.Unit)
	for _, message := range m.queue {
		m.memory.Refund(message.footprint())
	}
	m.queue = nil
}

func (m *mailbox) count(change int, message Message) {
	m.Messages += change
	m.Bytes += change * message.cost()
	m.Operations++
	m.signal()
}

func (m *mailbox) signal() {
	if m.changed != nil {
		close(m.changed)
		m.changed = nil
	}
}
