package store

import (
	bolt "go.etcd.io/bbolt"

	"dclsh/executive/status"
)

const (
	facts      Table[int] = "store"
	versionKey Key        = "format"
)

// A migration brings a database from one format to the next.
type migration func(*Tx) error

// migrations lists, at index n, the step from format n to format n+1, so that
// its length is the current format. A change in what a stored field means adds
// a step here. A new table, or a new field whose zero value suits the old
// records, needs none.
func migrations() []migration {
	return []migration{
		// Tables appear with their first record, so format 1 starts out empty.
		func(*Tx) error { return nil },
		renameHostDisk,
	}
}

// upgrade checks the whole file, and only then takes the steps that it lacks,
// all in one transaction.
func (s *Store) upgrade(steps []migration) error {
	var version int
	err := s.View(func(tx *Tx) (err error) {
		if version, _, err = facts.Get(tx, versionKey); err != nil {
			return err
		}
		if version > len(steps) {
			return failure(s.path, status.DBNEWER)
		}
		return failure(s.path, verify(tx.bolt, version))
	})
	if err != nil || version == len(steps) {
		return err
	}
	return s.Update(func(tx *Tx) error {
		for _, step := range steps[version:] {
			if err := step(tx); err != nil {
				return err
			}
		}
		return facts.Put(tx, versionKey, len(steps))
	})
}

// verify reads every record, both in order and by its key. A file that has
// tables but no format version belongs to some other program.
func verify(tx *bolt.Tx, version int) error {
	var missing uint64
	if table := tx.Bucket([]byte(facts)); table != nil {
		missing = table.Sequence()
	}
	err := tx.ForEach(func(name []byte, table *bolt.Bucket) error {
		if version < 1 || table == nil {
			return status.DBDAMAGED
		}
		return table.ForEach(func(key, stored []byte) error {
			missing -= sealOf(stored)
			_, err := unseal(name, key, table.Get(key))
			return err
		})
	})
	// Only a file that was never written to has no version.
	if err == nil && (missing != 0 || version < 1 && tx.ID() > 1) {
		return status.DBDAMAGED
	}
	return err
}
