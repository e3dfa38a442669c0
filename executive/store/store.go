// Package store keeps what a system must remember across a restart (accounts,
// queues, accounting and system parameters) in one bbolt file.
//
// The file carries a format version, a checksum for every record, and the sum
// of those, which shows a record that has gone or has come back. A file that is
// damaged, or that a newer release wrote, is never written to.
package store

import (
	"errors"
	"io/fs"
	"os"
	"sync/atomic"
	"time"

	bolt "go.etcd.io/bbolt"

	"dclsh/executive/internal/boltfile"
	"dclsh/executive/status"
)

// Durability says whether a change reaches the disk before Update returns.
type Durability int

const (
	// Durable changes survive a crash of the system or the host.
	Durable Durability = iota
	// Throwaway changes are never synced, which suits a private system.
	Throwaway
)

// lockPatience lets a system that is ending release the file to its successor.
const lockPatience = 10 * time.Second

// A Store is an open database. It is safe for concurrent use.
type Store struct {
	path     string
	db       *bolt.DB
	deferred deferredWrites
	// wrecked is set once bbolt has panicked in a transaction, since it may
	// then still hold its locks.
	wrecked atomic.Bool
}

// Open opens the database at path, creating it if it does not exist. Opening
// a file of the current format writes nothing.
func Open(path string, durability Durability) (*Store, error) {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		if err := create(path, durability); err != nil {
			return nil, failure(path, err)
		}
	}
	s := &Store{path: path}
	if err := s.open(durability); err != nil {
		if s.db != nil {
			s.db.Close()
		}
		return nil, err
	}
	return s, nil
}

func (s *Store) open(durability Durability) error {
	if err := inspect(s.path, func(*os.File, boltfile.Header) error { return nil }); err != nil {
		return failure(s.path, err)
	}
	err := s.guarded(func() (err error) {
		s.db, err = bolt.Open(s.path, 0o600, &bolt.Options{
			Timeout:      lockPatience,
			NoSync:       durability == Throwaway,
			NoGrowSync:   durability == Throwaway,
			NoStatistics: true,
			FreelistType: bolt.FreelistMapType,
		})
		if err == nil {
			// Only now is the file locked, and so certain to hold still.
			err = inspect(s.path, checkPages)
		}
		return failure(s.path, err)
	})
	if err != nil {
		return err
	}
	return s.upgrade(migrations())
}

// View calls read with a consistent, read-only picture of the database.
func (s *Store) View(read func(*Tx) error) error {
	return s.transact(s.db.View, read)
}

// Update calls change in a transaction, and returns once that is on disk. If
// change returns an error, or the disk is full, nothing is changed and the
// store remains usable. A process should give up its CPU around the call.
func (s *Store) Update(change func(*Tx) error) error {
	return s.transact(s.db.Update, change)
}

func (s *Store) transact(begin func(func(*bolt.Tx) error) error, body func(*Tx) error) error {
	if s.wrecked.Load() {
		return failure(s.path, status.DBDAMAGED)
	}
	return s.guarded(func() error {
		var refusal error
		err := begin(func(within *bolt.Tx) error {
			tx := Tx{path: s.path, bolt: within}
			if refusal = body(&tx); refusal != nil {
				return refusal
			}
			return tx.saveTally()
		})
		if refusal != nil {
			return refusal
		}
		return failure(s.path, err)
	})
}

// guarded turns the panics and memory faults by which bbolt reports a damaged
// page into an error.
func (s *Store) guarded(use func() error) error {
	err := boltfile.Guard(use)
	if _, panicked := err.(boltfile.Damage); panicked {
		s.wrecked.Store(true)
		return failure(s.path, err)
	}
	return err
}

// Close writes what was deferred and closes the file.
func (s *Store) Close() error {
	s.deferred.stop()
	if s.wrecked.Load() {
		return failure(s.path, status.DBDAMAGED)
	}
	return errors.Join(s.Flush(), failure(s.path, s.db.Close()))
}
