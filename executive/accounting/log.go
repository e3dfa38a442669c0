// Package accounting keeps one record for each process that ends.
//
// Records gather in memory and reach the store in groups about once a second,
// so no process waits for the disk and a crash loses only the last moment.
// Once the log is full, the oldest group makes way for the newest.
package accounting

import (
	"iter"
	"slices"
	"sync"
	"sync/atomic"

	"dclsh/executive/store"
)

// The log holds between 2 and 4 MiB when it is full, which is some 35,000
// records or more. Every boot checks all of it, so it is kept that small.
const (
	groupSize = 16 << 10
	maxGroups = 128
)

const groups store.Table[[]byte] = "accounting"

// A Log is the accounting records of one system. It is safe for concurrent use.
type Log struct {
	store    *store.Store
	disabled atomic.Uint32 // A Class.

	mu        sync.Mutex
	gathering *group
}

type group struct{ packed []byte }

// New returns the log that is kept in a store.
func New(s *store.Store) *Log { return &Log{store: s} }

// Add appends a record without waiting for it to be written, unless its class is disabled.
func (l *Log) Add(r *Record) {
	if !l.keeps(r.Kind) {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.gathering == nil || len(l.gathering.packed) >= groupSize {
		g := new(group)
		l.gathering = g
		l.store.Defer(func(tx *store.Tx) error { return write(tx, l.finish(g)) })
	}
	l.gathering.packed = r.appendTo(l.gathering.packed)
}

// finish ends the gathering of records in g, and returns them.
func (l *Log) finish(g *group) []byte {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.gathering == g {
		l.gathering = nil
	}
	return g.packed
}

// write adds to the last group while that has room, so that a quiet system
// keeps as many records as a busy one.
func write(tx *store.Tx, packed []byte) error {
	number, err := groups.Last(tx)
	if err != nil {
		return err
	}
	last, found, err := groups.Get(tx, store.NumberKey(number))
	if err != nil {
		return err
	}
	if found && len(last) < groupSize {
		return groups.Put(tx, store.NumberKey(number), append(last, packed...))
	}
	if number, err = groups.Next(tx); err != nil {
		return err
	}
	if number > maxGroups {
		if err := groups.Delete(tx, store.NumberKey(number-maxGroups)); err != nil {
			return err
		}
	}
	return groups.Put(tx, store.NumberKey(number), packed)
}

// Records returns the records, oldest first. It waits for the latest ones to
// be written, and leaves them out if the disk will not take them.
func (l *Log) Records() (iter.Seq[Record], error) {
	_ = l.store.Flush()
	var stored [][]byte
	err := l.store.View(func(tx *store.Tx) error {
		return groups.Each(tx, func(_ store.Key, packed []byte) error {
			stored = append(stored, packed)
			return nil
		})
	})
	return func(yield func(Record) bool) {
		for rest := unpacker(slices.Concat(stored...)); len(rest) > 0 && yield(rest.record()); {
		}
	}, err
}
