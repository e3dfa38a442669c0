package lock

import (
	"cmp"
	"slices"

	"dclsh/executive/security"
	"dclsh/executive/status"
)

// Info describes a lock and its resource.
type Info struct {
	ID, Parent ID
	PID        uint32
	Name       string
	Domain     Domain
	State      State
	// Granted is Null for a lock that waits.
	Granted, Requested                  Mode
	Value                               Value
	Invalid                             bool
	GrantCount, ConvertCount, WaitCount int
	WaitsFor, Blocks                    []ID
}

// mayRead returns why the caller may not see a lock, or nil.
func (c caller) mayRead(l *lock) error {
	domain, has := l.resource.domain, c.subject.Privileges.Has
	mayBeInner := c.inInnerMode() || has(security.CMEXEC) || has(security.CMKRNL)
	switch {
	case domain.Access != security.User && !mayBeInner:
		return status.NOPRIV
	case c.owns(l):
	case domain.System && !c.mayUseSystemNames():
		return status.NOSYSLCK
	case !domain.System && domain.Group != c.subject.UIC.Group() && !has(security.WORLD):
		return status.NOWORLD
	}
	return nil
}

// readable returns a lock that the caller may see.
func (m *Manager) readable(c caller, id ID) (*lock, error) {
	l := m.locks[id]
	if l == nil {
		return nil, status.IVLOCKID
	}
	return l, c.mayRead(l)
}

// Info is $GETLKI for one lock.
func (m *Manager) Info(p Process, id ID) (Info, error) {
	c := callerOf(p)
	m.mu.Lock()
	defer m.mu.Unlock()
	l, err := m.readable(c, id)
	if err != nil {
		return Info{}, err
	}
	r := l.resource
	info := Info{
		ID: id, PID: l.process.ID(), Name: r.name, Domain: r.domain,
		State: l.state, Granted: l.mode, Requested: l.mode, Value: r.value, Invalid: r.invalid,
		GrantCount: r.granted.length, ConvertCount: r.converting.length, WaitCount: r.waiting.length,
	}
	if l.parent != nil {
		info.Parent = l.parent.id
	}
	if l.state != Granted {
		info.Requested, info.WaitsFor = l.request.mode, l.waitsFor()
	}
	if l.state != Waiting {
		for waiter := range r.requests() {
			if l.excludes(waiter) {
				info.Blocks = append(info.Blocks, waiter.id)
			}
		}
	}
	return info, nil
}

// waitsFor returns the holders in a request's way, or else the request ahead of it.
func (l *lock) waitsFor() (ids []ID) {
	for holder := range l.resource.holders() {
		if holder.excludes(l) {
			ids = append(ids, holder.id)
		}
	}
	if ids == nil {
		return []ID{l.ahead().id}
	}
	return ids
}

// List returns the locks that the caller may see: those on the resource of one
// lock, or all of them if id is zero. They are in order of name, and each
// resource's are together, in the order of its queues.
func (m *Manager) List(p Process, id ID) ([]ID, error) {
	groups, err := m.collect(callerOf(p), id)
	slices.SortFunc(groups, func(a, b group) int {
		return cmp.Or(cmp.Compare(a.name, b.name), cmp.Compare(a.ids[0], b.ids[0]))
	})
	var ids []ID
	for _, g := range groups {
		ids = append(ids, g.ids...)
	}
	return ids, err
}

// A group is the visible locks of one resource. It has at least one.
type group struct {
	name string
	ids  []ID
}

func (m *Manager) collect(c caller, id ID) (groups []group, _ error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	resources := m.resources
	if id != 0 {
		l, err := m.readable(c, id)
		if err != nil {
			return nil, err
		}
		resources = map[key]*resource{l.resource.key: l.resource}
	}
	for _, r := range resources {
		g := group{name: r.name}
		for l := range r.all() {
			if c.mayRead(l) == nil {
				g.ids = append(g.ids, l.id)
			}
		}
		if g.ids != nil {
			groups = append(groups, g)
		}
	}
	return groups, nil
}

// Find returns a lock without a parent that the caller holds on a name and took
// in its present access mode, or zero.
func (m *Manager) Find(p Process, name string, system bool) ID {
	c := callerOf(p)
	m.mu.Lock()
	defer m.mu.Unlock()
	r := m.resources[key{domain: c.domain(system), name: name}]
	if r == nil {
		return 0
	}
	for l := range r.holders() {
		if c.owns(l) && l.access == c.access {
			return l.id
		}
	}
	return 0
}
