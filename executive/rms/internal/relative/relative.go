// Package relative keeps the records of a relative file in a table.
//
// A full cell has an entry, whose name is a zero byte and the cell's number in
// four bytes, high byte first. An empty cell takes no room.
package relative

import (
	"strings"

	"dclsh/executive/rms/internal/recordstream"
	"dclsh/executive/rms/internal/table"
	"dclsh/executive/status"
)

const (
	prefix   = "\x00"
	nameSize = len(prefix) + 4
)

// A Store is a [recordstream.Store]. With an account it is a [recordstream.Changer] too.
type Store struct {
	Table   *table.Table
	Account table.Account
}

// positionOf returns the position in the name of an entry that the table has found.
func positionOf(name string, err error) (string, error) {
	switch {
	case err != nil:
		return "", err
	case !strings.HasPrefix(name, prefix):
		return "", status.EOF
	case len(name) != nameSize:
		return "", status.KEYSDIFFER.With(0)
	}
	return name[len(prefix):], nil
}

// From implements [recordstream.Store].
func (s *Store) From(_ int, from string) (recordstream.Record, error) {
	name, data, err := s.Table.From(prefix + from)
	position, err := positionOf(name, err)
	return recordstream.Record{Position: position, ID: position, Data: data}, err
}

// Before implements [recordstream.Store].
func (s *Store) Before(_ int, limit string) (string, error) {
	return positionOf(s.Table.KeyBefore(prefix + limit))
}

// Insert implements [recordstream.Changer].
func (s *Store) Insert(cell, data string) (duplicate bool, err error) {
	_, full, err := s.Table.Get(prefix + cell)
	if err != nil {
		return false, err
	}
	if full {
		return false, status.REX
	}
	return s.Replace(recordstream.Record{ID: cell}, data)
}

// Replace implements [recordstream.Changer].
func (s *Store) Replace(old recordstream.Record, data string) (duplicate bool, err error) {
	return false, s.Table.Apply(s.Account, table.Change{Key: prefix + old.ID, Value: data})
}

// Delete implements [recordstream.Changer].
func (s *Store) Delete(old recordstream.Record) error {
	return s.Table.Apply(s.Account, table.Change{Key: prefix + old.ID, Delete: true})
}
