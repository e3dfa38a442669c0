package folder

import (
	"cmp"
	"container/list"
	"sync"
	"sync/atomic"
)

// The bounds on the listings that are kept for folders which nobody is using.
const (
	maxListings = 64
	maxNames    = 500_000
)

// A Cache holds the listings of the folders that were used last, and gives one
// process at a time the use of each. The zero value is ready for use.
type Cache struct {
	Faults Faults

	programs atomic.Uint64 // How many host programs have been started.
	watches  atomic.Int32

	mu    sync.Mutex // Never held during a host call, nor while waiting for a slot's lock.
	slots map[ID]*slot
	idle  list.List // Of the slots that have no user, latest first.
	names int       // In the idle slots' listings.
}

// A slot is the lock and the listing of one folder.
type slot struct {
	id ID

	// The cache's lock guards these.
	users int
	idle  *list.Element
	names int

	mu      sync.Mutex
	listing *Listing
	watch   *watch // It may be nil.
	// unwatchable is set once the host has refused a watch.
	unwatchable bool
	// timedOut is set while the host's lock on the folder has not been free since
	// a wait for it ended in vain. Nobody waits for it again meanwhile.
	timedOut bool
}

// ProgramStarts ends the trust in listings that are not settled.
func (c *Cache) ProgramStarts() { c.programs.Add(1) }

// lock returns a folder's slot, locked.
func (c *Cache) lock(id ID) *slot {
	c.mu.Lock()
	s := c.slots[id]
	if s == nil {
		s = &slot{id: id}
		if c.slots == nil {
			c.slots = map[ID]*slot{}
		}
		c.slots[id] = s
	}
	c.leaveIdle(s)
	s.users++
	c.mu.Unlock()
	s.mu.Lock()
	return s
}

func (c *Cache) leaveIdle(s *slot) {
	if s.idle != nil {
		c.idle.Remove(s.idle)
		c.names -= s.names
		s.idle = nil
	}
}

func (c *Cache) unlock(s *slot) {
	names := 0
	if s.listing != nil {
		names = len(s.listing.families)
	}
	s.mu.Unlock()
	c.mu.Lock()
	defer c.mu.Unlock()
	s.users--
	if s.users > 0 {
		return
	}
	s.idle, s.names = c.idle.PushFront(s), names
	c.names += names
	// The latest stays whatever its size, or work in one huge folder would list it each time.
	for c.idle.Len() > maxListings || (c.names > maxNames && c.idle.Len() > 1) {
		oldest := c.idle.Back().Value.(*slot)
		c.leaveIdle(oldest)
		c.stopFollowing(oldest)
		delete(c.slots, oldest.id)
	}
}

// HasListed reports whether a folder's listing is kept.
func (c *Cache) HasListed(f *Folder) (listed bool) {
	_ = c.withSlot(f, func(l *Locked) error {
		listed = l.slot.listing != nil
		return nil
	})
	return listed
}

// AwaitChanges returns once any change that this system is making to a folder is whole.
func (c *Cache) AwaitChanges(f *Folder) {
	_ = c.withSlot(f, func(*Locked) error { return nil })
}

func (c *Cache) withSlot(f *Folder, use func(*Locked) error) error {
	st, err := f.Lstat(".")
	if err != nil {
		return ListError{err}
	}
	l := c.newLocked(f, st)
	defer c.unlock(l.slot)
	return use(l)
}

func (c *Cache) newLocked(f *Folder, st State) *Locked {
	return &Locked{Folder: f, cache: c, slot: c.lock(st.ID()), state: st, hostLock: -1}
}

// A ListError says that the folder itself could not be reached or listed.
type ListError struct{ Cause error }

func (e ListError) Error() string { return e.Cause.Error() }
func (e ListError) Unwrap() error { return e.Cause }

// Read calls use with a folder that it will not change. Another system may be in
// the middle of making a version there.
func (c *Cache) Read(f *Folder, use func(*Locked) error) error {
	return c.withSlot(f, func(l *Locked) error {
		if err := l.load(false); err != nil {
			return err
		}
		return use(l)
	})
}

// ReadExactly is Read, and keeps other systems from changing versions meanwhile.
func (c *Cache) ReadExactly(f *Folder, use func(*Locked) error) error {
	return c.withSlot(f, func(l *Locked) error {
		l.lockHost() // A reader harms nobody by going on without it.
		defer l.unlockHost()
		if err := l.refresh(false); err != nil {
			return err
		}
		return use(l)
	})
}

// Update calls use with a folder that it may change.
func (c *Cache) Update(f *Folder, use func(*Locked) error) error {
	return c.withSlot(f, func(l *Locked) error { return l.update(func() error { return use(l) }) })
}

// UpdateBoth is Update for two folders, which may be one.
func (c *Cache) UpdateBoth(from, to *Folder, use func(from, to *Locked) error) error {
	fromState, fromErr := from.Lstat(".")
	toState, toErr := to.Lstat(".")
	if err := cmp.Or(fromErr, toErr); err != nil {
		return ListError{err}
	}
	a, b := fromState.ID(), toState.ID()
	// Every system locks folders in the order of their IDs.
	switch order := cmp.Or(cmp.Compare(a.Device, b.Device), cmp.Compare(a.Inode, b.Inode)); {
	case order < 0:
		return c.updateInOrder(from, to, fromState, toState, use)
	case order > 0:
		return c.updateInOrder(to, from, toState, fromState, func(to, from *Locked) error { return use(from, to) })
	}
	return c.Update(from, func(l *Locked) error { return use(l, l) })
}

func (c *Cache) updateInOrder(f, g *Folder, fState, gState State, use func(first, second *Locked) error) error {
	first := c.newLocked(f, fState)
	defer c.unlock(first.slot)
	second := c.newLocked(g, gState)
	defer c.unlock(second.slot)
	return first.update(func() error {
		return second.update(func() error { return use(first, second) })
	})
}
