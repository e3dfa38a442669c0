// Package table keeps an ordered table of keys and values in one host file,
// which bbolt writes.
//
// A commit waits for the disk twice, and bbolt is slow to take many scattered
// keys in one transaction. So changes wait in memory, where readers see them,
// and are committed together and in order: after a short delay, when they have
// grown too large, or on request. The file therefore always holds the table as
// it was after some call of [Table.Apply].
//
// Every value is stored with a checksum of itself and its key.
package table

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"os"
	"strings"
	"sync"

	"golang.org/x/sys/unix"

	"dclsh/executive/internal/boltfile"
	"dclsh/executive/status"
)

// A Table is an open file. Its user holds the mutex round every call but Open.
type Table struct {
	sync.Mutex
	// Untimed is set for a file that a crash would lose whole. Its changes are not committed after a delay.
	Untimed bool

	file   *os.File
	header boltfile.Header
	cursor *boltfile.Cursor
	// lost is why the table can no longer be read.
	lost error

	pending pendingChanges
	// deleted is a range of keys that is known to hold nothing but pending deletions.
	deleted struct{ from, to string }

	writer    *writer // It is nil while the table is only read.
	snapshots []*Snapshot
}

// Open reads the table in a file, through a descriptor of its own. The host's
// lock on the file keeps other systems from writing it, and gives FLK if one is.
func Open(f *os.File) (*Table, error) {
	own, err := duplicate(f)
	if err != nil {
		return nil, err
	}
	t := &Table{file: own}
	err = hostLock(own, unix.LOCK_SH)
	if err == nil {
		err = t.load()
	}
	if err != nil {
		t.Close()
		return nil, err
	}
	return t, nil
}

// Peek returns one value of a table without taking the host's lock. It may take
// a file for damaged while another system commits to it.
func Peek(f *os.File, key string) (value string, found bool, err error) {
	t := &Table{file: f}
	if err := t.load(); err != nil {
		return "", false, err
	}
	defer t.cursor.Close()
	return t.Get(key)
}

// Close releases a table that is not being written, and has no snapshots.
func (t *Table) Close() {
	if t.cursor != nil {
		t.cursor.Close()
	}
	closeLocked(t.file)
	t.cursor, t.lost = nil, status.IVCHAN
}

// load maps the file as its latest commit left it.
func (t *Table) load() (err error) {
	if t.cursor != nil {
		t.cursor.Close()
		t.cursor = nil
	}
	t.header, err = boltfile.ReadHeader(t.file)
	if err == nil {
		t.cursor, err = boltfile.OpenCursor(t.file, t.header)
	}
	t.lost = condition(err)
	return t.lost
}

// condition words damage as RMS does, by the number of a block.
func condition(err error) error {
	const blocksPerPage = boltfile.PageSize / 512
	if err == nil {
		return nil
	}
	if page, damaged := errors.AsType[boltfile.Damage](err); damaged {
		return status.CHK.With(int(page)*blocksPerPage + 1)
	}
	return err
}

// read runs a function that uses the cursor.
func (t *Table) read(use func() error) error {
	if t.lost != nil {
		return t.lost
	}
	return condition(boltfile.Guard(use))
}

func checksum(key, value []byte) uint32 {
	return crc32.Update(crc32.ChecksumIEEE(key), crc32.IEEETable, value)
}

// unseal returns a stored value without its checksum, if that is right.
func (t *Table) unseal(key, stored []byte) ([]byte, error) {
	end := len(stored) - crc32.Size
	if end < 0 || checksum(key, stored[:end]) != binary.BigEndian.Uint32(stored[end:]) {
		return nil, t.cursor.Here()
	}
	return stored[:end], nil
}

// storedAround returns the committed entries before and after the cursor, which is at a key.
// If both are sound, no damaged key has misled the search.
func (t *Table) storedAround(key string) (before, after, value []byte, err error) {
	before, stored := t.cursor.Before()
	if before != nil {
		_, err = t.unseal(before, stored)
	}
	after, stored = t.cursor.After()
	if after != nil && err == nil {
		value, err = t.unseal(after, stored)
	}
	misplaced := (before != nil && string(before) >= key) || (after != nil && string(after) < key)
	if misplaced {
		err = t.cursor.Here()
	}
	return before, after, value, err
}

// storedFrom returns the first committed entry whose key is not before from, or a nil key.
func (t *Table) storedFrom(from string) (key, value []byte, err error) {
	t.cursor.Seek(from)
	_, key, value, err = t.storedAround(from)
	return key, value, err
}

// Get returns the value of a key.
func (t *Table) Get(key string) (value string, found bool, err error) {
	if c := t.pending.from(key); c.Key == key {
		return c.Value, !c.Delete, nil
	}
	err = t.read(func() error {
		next, stored, err := t.storedFrom(key)
		found = err == nil && string(next) == key
		if found {
			value = string(stored)
		}
		return err
	})
	return value, found, err
}

// HasPrefix reports whether any key starts with prefix.
func (t *Table) HasPrefix(prefix string) (found bool, err error) {
	c := t.pending.from(prefix)
	switch waiting := strings.HasPrefix(c.Key, prefix); {
	case waiting && !c.Delete:
		return true, nil
	case waiting:
		key, _, err := t.From(prefix)
		return strings.HasPrefix(key, prefix), err
	}
	err = t.read(func() error {
		key, _, err := t.storedFrom(prefix)
		found = len(key) >= len(prefix) && string(key[:len(prefix)]) == prefix
		return err
	})
	return found, err
}

// From returns the first entry whose key is not before from. The key is empty if there is none.
func (t *Table) From(from string) (key, value string, err error) {
	err = t.read(func() error {
		for {
			if t.deleted.from <= from && from < t.deleted.to {
				from = t.deleted.to
			}
			storedKey, stored, err := t.storedFrom(from)
			if err != nil {
				return err
			}
			c := t.pending.from(from)
			if c.Key == "" || (storedKey != nil && string(storedKey) < c.Key) {
				key, value = string(storedKey), string(stored)
				return nil
			}
			if !c.Delete {
				key, value = c.Key, c.Value
				return nil
			}
			// A file that is used as a queue would pass all its deletions at each read.
			if from != t.deleted.to {
				t.deleted.from = from
			}
			from = c.Key + "\x00"
			t.deleted.to = from
		}
	})
	return key, value, err
}

// KeyBefore returns the last key that is before limit, or nothing.
func (t *Table) KeyBefore(limit string) (key string, err error) {
	err = t.read(func() error {
		for {
			t.cursor.Seek(limit)
			storedKey, _, _, err := t.storedAround(limit)
			if err != nil {
				return err
			}
			c := t.pending.before(limit)
			key = max(string(storedKey), c.Key)
			if key != c.Key || !c.Delete {
				return nil
			}
			limit = key
		}
	})
	return key, err
}
