package table

import (
	"encoding/binary"
	"iter"

	"github.com/tidwall/btree"
)

// pendingChanges are those that wait for a commit, in the order of their keys. The zero value is empty.
type pendingChanges struct{ tree *btree.BTreeG[pendingChange] }

type pendingChange struct {
	// head is the start of the key. Most comparisons end there, and so fetch nothing more from memory.
	head [2]uint64
	Change
}

func pendingOf(c Change) pendingChange {
	var start [16]byte
	copy(start[:], c.Key)
	return pendingChange{[2]uint64{binary.BigEndian.Uint64(start[:]), binary.BigEndian.Uint64(start[8:])}, c}
}

func (a pendingChange) before(b pendingChange) bool {
	switch {
	case a.head[0] != b.head[0]:
		return a.head[0] < b.head[0]
	case a.head[1] != b.head[1]:
		return a.head[1] < b.head[1]
	}
	return a.Key < b.Key
}

func (p *pendingChanges) isEmpty() bool { return p.tree == nil }

func (p *pendingChanges) add(c Change) {
	if p.isEmpty() {
		p.tree = btree.NewBTreeGOptions(pendingChange.before, btree.Options{NoLocks: true, Degree: 16})
	}
	p.tree.Set(pendingOf(c))
}

// from returns the first change whose key is not before one, or else the zero Change.
func (p *pendingChanges) from(key string) (found Change) {
	if !p.isEmpty() {
		p.tree.Ascend(pendingOf(Change{Key: key}), func(c pendingChange) bool {
			found = c.Change
			return false
		})
	}
	return found
}

// before returns the last change whose key is before one, or else the zero Change.
func (p *pendingChanges) before(key string) (found Change) {
	if !p.isEmpty() {
		p.tree.Descend(pendingOf(Change{Key: key}), func(c pendingChange) bool {
			if c.Key != key {
				found = c.Change
			}
			return c.Key == key
		})
	}
	return found
}

func (p *pendingChanges) all() iter.Seq[Change] {
	return func(yield func(Change) bool) {
		p.tree.Scan(func(c pendingChange) bool { return yield(c.Change) })
	}
}
