package lock

import (
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// DequeueFlags are the options of $DEQ, with the values of OpenVMS.
type DequeueFlags uint8

// The options. Package executive describes each.
const (
	All DequeueFlags = 1 << iota
	Cancel
	Invalidate
)

// Dequeue is $DEQ.
func (m *Manager) Dequeue(p Process, id ID, value *Value, flags DequeueFlags) error {
	unknown := flags&^(All|Cancel|Invalidate) != 0
	cancelAndMore := flags&Cancel != 0 && flags != Cancel
	valueUnused := value != nil && flags != 0
	if unknown || cancelAndMore || valueUnused {
		return status.BADPARAM
	}
	c, invalidate := callerOf(p), flags&Invalidate != 0
	m.mu.Lock()
	defer m.mu.Unlock()
	if id == 0 && flags&All != 0 {
		m.releaseAll(c.Owner().locks, c.access, invalidate)
		return nil
	}
	l := m.own(c, id)
	switch {
	case l == nil:
		return status.IVLOCKID
	case flags&All != 0:
		m.releaseAll(l.sublocks, c.access, invalidate)
	case flags == Cancel && l.state == Granted:
		return status.CANCELGRANT
	case flags == Cancel && l.state == Converting:
		m.withdraw(l, status.CANCEL)
	case len(l.sublocks) > 0:
		return status.SUBLOCKS
	default:
		l.store(value)
		m.remove(l, invalidate)
		m.serve(l.resource)
	}
	return nil
}

// Rundown frees the locks of an access mode and the outer ones, when an image or
// a process ends. A writer may have left its work half done, so its value
// blocks become invalid.
func (m *Manager) Rundown(owner *Owner, access security.AccessMode) {
	if !owner.Used() {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.releaseAll(owner.locks, access, true)
	if len(owner.locks) == 0 {
		owner.locks, owner.requests = nil, nil
		owner.used.Store(false)
	}
}

// releaseAll frees locks with their sublocks. It serves no resource until all
// are gone, so that none of them is granted on its way out.
func (m *Manager) releaseAll(locks set, access security.AccessMode, invalidate bool) {
	var changed []*resource
	var release func(*lock)
	release = func(l *lock) {
		for sublock := range l.sublocks {
			release(sublock)
		}
		m.remove(l, invalidate)
		changed = append(changed, l.resource)
	}
	for l := range locks {
		if l.access >= access {
			release(l)
		}
	}
	for _, r := range changed {
		m.serve(r)
	}
}

// withdraw fails a lock's request. A conversion keeps the mode that it had.
func (m *Manager) withdraw(l *lock, reason status.Status) {
	l.resource.unlink(l)
	l.complete(reason)
	if l.state == Converting {
		l.state = Granted
		l.resource.link(l)
	} else {
		m.forget(l)
	}
	m.serve(l.resource)
}

// remove ends a lock that has no sublocks. The caller then serves its resource.
func (m *Manager) remove(l *lock, invalidate bool) {
	l.resource.unlink(l)
	if invalidate && l.state != Waiting && l.mode.writes() {
		l.resource.invalid = true
	}
	if l.request != nil {
		l.complete(status.ABORT)
	}
	m.forget(l)
}

// forget drops a lock that is in no queue, and refunds its quota.
func (m *Manager) forget(l *lock) {
	refundIfSet(l.process, l.blocking != nil)
	l.setBlocking(nil)
	delete(m.locks, l.id)
	delete(l.process.Owner().locks, l)
	if l.parent != nil {
		delete(l.parent.sublocks, l)
	}
	l.process.RefundLock()
}
