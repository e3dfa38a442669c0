package lock

import (
	"iter"

	"dclsh/executive/security"
)

// A Domain is a set of resource names.
type Domain struct {
	System bool
	Group  uint16 // Zero in a system-wide domain.
	// Access is kernel, executive or user. Supervisor mode uses the names of user
	// mode, so that a procedure and an image can exclude each other.
	Access security.AccessMode
}

// A key identifies a resource.
type key struct {
	domain Domain
	parent *resource
	name   string
}

// A resource is a name that has locks. Each of them is in one of its queues.
type resource struct {
	key
	depth                        int
	granted, converting, waiting queue
	held, wanted                 modeCounts
	blockingASTs                 int // How many of its locks have one.
	value                        Value
	invalid                      bool
}

func (r *resource) queue(s State) *queue {
	switch s {
	case Granted:
		return &r.granted
	case Converting:
		return &r.converting
	}
	return &r.waiting
}

// link puts a lock at the end of the queue for its state.
func (r *resource) link(l *lock) {
	r.queue(l.state).push(l)
	r.count(l, 1)
}

// unlink undoes link. A lock's state and modes change only while it is unlinked.
func (r *resource) unlink(l *lock) {
	r.queue(l.state).remove(l)
	r.count(l, -1)
}

func (r *resource) count(l *lock, change int32) {
	if l.state != Waiting {
		r.held[l.mode] += change
	}
	if l.state != Granted {
		r.wanted[l.request.mode] += change
	}
}

// fits reports whether a lock could have a mode beside all the other holders.
func (r *resource) fits(l *lock, mode Mode) bool {
	others := r.held
	if l.state != Waiting {
		others[l.mode]--
	}
	return !others.conflictWith(mode)
}

func (r *resource) contended() bool { return r.converting.length+r.waiting.length > 0 }

// next returns the request whose turn it is, or nil.
func (r *resource) next() *lock {
	if r.converting.first != nil {
		return r.converting.first
	}
	return r.waiting.first
}

func (r *resource) holders() iter.Seq[*lock]  { return each(&r.granted, &r.converting) }
func (r *resource) requests() iter.Seq[*lock] { return each(&r.converting, &r.waiting) }
func (r *resource) all() iter.Seq[*lock]      { return each(&r.granted, &r.converting, &r.waiting) }

// ahead returns the request that is served just before this one, or nil.
func (l *lock) ahead() *lock {
	if l.previous == nil && l.state == Waiting {
		return l.resource.converting.last
	}
	return l.previous
}

// excludes reports whether the mode that l holds keeps a request from being granted.
func (l *lock) excludes(waiter *lock) bool {
	return l != waiter && l.state != Waiting && l.mode.conflictsWith(waiter.request.mode)
}

// A queue links locks through their own fields, so that joining and leaving it allocate nothing.
type queue struct {
	first, last *lock
	length      int
}

func (q *queue) push(l *lock) {
	l.previous, l.following = q.last, nil
	if q.last == nil {
		q.first = l
	} else {
		q.last.following = l
	}
	q.last = l
	q.length++
}

func (q *queue) remove(l *lock) {
	if l.previous == nil {
		q.first = l.following
	} else {
		l.previous.following = l.following
	}
	if l.following == nil {
		q.last = l.previous
	} else {
		l.following.previous = l.previous
	}
	l.previous, l.following = nil, nil
	q.length--
}

func each(queues ...*queue) iter.Seq[*lock] {
	return func(yield func(*lock) bool) {
		for _, q := range queues {
			for l := q.first; l != nil; l = l.following {
				if !yield(l) {
					return
				}
			}
		}
	}
}
