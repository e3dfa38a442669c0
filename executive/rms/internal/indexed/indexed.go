// Package indexed keeps the records of an indexed file in a table.
//
// A record has an entry for each key that indexes it. The entry's name is the
// key's number in one byte, and the record's position in that key: the sortable
// form of the value, and then a serial number if the key allows duplicates.
//
// The entry of key 0 holds the record's serial number in each other key that
// allows duplicates, and then the record. The other entries hold the record's
// position in key 0. All of this is part of the file's format.
package indexed

import (
	"encoding/binary"
	"strings"

	"dclsh/executive/rms/internal/recordstream"
	"dclsh/executive/rms/internal/table"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// serialSize is enough for a million changes a second, for eight years.
const serialSize = 6

// A Store is a [recordstream.Store]. With an account it is a [recordstream.Changer] too.
type Store struct {
	Table   *table.Table
	Keys    []keyed.Key
	Account table.Account
}

// A stored record has its serial numbers, as the entry of key 0 holds them.
type stored struct{ serials, data string }

func prefix(key int) string { return string([]byte{byte(key)}) }

// serialsBefore returns the length of a record's serial numbers for the keys before one.
func (s *Store) serialsBefore(key int) (length int) {
	for number := 1; number < key; number++ {
		if s.Keys[number].Duplicates {
			length += serialSize
		}
	}
	return length
}

func (s *Store) decode(value string) (stored, error) {
	length := s.serialsBefore(len(s.Keys))
	if len(value) < length+s.Keys[0].End() {
		return stored{}, status.KEYSDIFFER.With(0)
	}
	return stored{value[:length], value[length:]}, nil
}

// fetch returns the record that a key has led to.
func (s *Store) fetch(key int, id string) (stored, error) {
	value, found, err := s.Table.Get(prefix(0) + id)
	if err != nil {
		return stored{}, err
	}
	if !found {
		return stored{}, status.KEYSDIFFER.With(key)
	}
	return s.decode(value)
}

// valueName returns how the names of entries start for a record's value of a
// key, or nothing if the key leaves the record out.
func (s *Store) valueName(key int, data string) string {
	value, indexed := s.Keys[key].Value(data)
	if !indexed {
		return ""
	}
	return prefix(key) + s.Keys[key].Sortable(value)
}

// serial returns a record's serial number in a key other than 0, if that key has them.
func (s *Store) serial(key int, r stored) string {
	return r.serials[s.serialsBefore(key):s.serialsBefore(key+1)]
}

// From implements [recordstream.Store].
func (s *Store) From(key int, from string) (recordstream.Record, error) {
	name, value, err := s.Table.From(prefix(key) + from)
	if err != nil {
		return recordstream.Record{}, err
	}
	if !strings.HasPrefix(name, prefix(key)) {
		return recordstream.Record{}, status.EOF
	}
	if key == 0 {
		r, err := s.decode(value)
		return recordstream.Record{Position: name[1:], ID: name[1:], Data: r.data}, err
	}
	r, err := s.fetch(key, value)
	if err == nil && name != s.valueName(key, r.data)+s.serial(key, r) {
		err = status.KEYSDIFFER.With(key)
	}
	return recordstream.Record{Position: name[1:], ID: value, Data: r.data}, err
}

// Before implements [recordstream.Store].
func (s *Store) Before(key int, limit string) (string, error) {
	name, err := s.Table.KeyBefore(prefix(key) + limit)
	if err != nil {
		return "", err
	}
	position, found := strings.CutPrefix(name, prefix(key))
	if !found {
		return "", status.EOF
	}
	return position, nil
}

// An edit gathers the changes to the table that one operation makes.
type edit struct {
	*Store
	changes   []table.Change
	newSerial string
	duplicate bool
}

func (s *Store) newEdit() edit {
	var number [8]byte
	binary.BigEndian.PutUint64(number[:], s.Table.Serial())
	return edit{
		Store: s, newSerial: string(number[len(number)-serialSize:]), changes: make([]table.Change, 0, len(s.Keys)),
	}
}

// claim returns the name of a new entry for a value, unless the key refuses a second record with it.
func (e *edit) claim(key int, valueName string) (string, error) {
	allowed := e.Keys[key].Duplicates
	if allowed && e.duplicate {
		return valueName + e.newSerial, nil
	}
	taken, err := e.Table.HasPrefix(valueName)
	switch {
	case err != nil:
		return "", err
	case allowed:
		e.duplicate = taken
		return valueName + e.newSerial, nil
	case taken:
		return "", status.DUP
	}
	return valueName, nil
}

// move takes a record from one value of a key other than 0 to another. Either may be nothing.
func (e *edit) move(key int, id string, old stored, oldValue, newValue string) error {
	if oldValue != "" {
		e.changes = append(e.changes, table.Change{Key: oldValue + e.serial(key, old), Delete: true})
	}
	if newValue == "" {
		return nil
	}
	name, err := e.claim(key, newValue)
	e.changes = append(e.changes, table.Change{Key: name, Value: id})
	return err
}

func (e *edit) apply(record table.Change) (duplicate bool, err error) {
	err = e.Table.Apply(e.Account, append(e.changes, record)...)
	return e.duplicate && err == nil, err
}

// Insert implements [recordstream.Changer].
func (s *Store) Insert(_, data string) (duplicate bool, err error) {
	e := s.newEdit()
	name, err := e.claim(0, s.valueName(0, data))
	for key := 1; key < len(s.Keys) && err == nil; key++ {
		err = e.move(key, name[1:], stored{}, "", s.valueName(key, data))
	}
	if err != nil {
		return false, err
	}
	serials := strings.Repeat(e.newSerial, s.serialsBefore(len(s.Keys))/serialSize)
	return e.apply(table.Change{Key: name, Value: serials + data})
}

// Replace implements [recordstream.Changer].
func (s *Store) Replace(current recordstream.Record, data string) (duplicate bool, err error) {
	old, err := s.fetch(0, current.ID)
	if err != nil {
		return false, err
	}
	e, serials := s.newEdit(), []byte(old.serials)
	for key := range s.Keys {
		oldValue, newValue := s.valueName(key, old.data), s.valueName(key, data)
		if oldValue == newValue {
			continue
		}
		if !s.Keys[key].Changes {
			return false, status.CHG
		}
		if err := e.move(key, current.ID, old, oldValue, newValue); err != nil {
			return false, err
		}
		copy(serials[s.serialsBefore(key):s.serialsBefore(key+1)], e.newSerial)
	}
	return e.apply(table.Change{Key: prefix(0) + current.ID, Value: string(serials) + data})
}

// Delete implements [recordstream.Changer].
func (s *Store) Delete(current recordstream.Record) error {
	old, err := s.fetch(0, current.ID)
	e := edit{Store: s}
	for key := 1; key < len(s.Keys) && err == nil; key++ {
		err = e.move(key, current.ID, old, s.valueName(key, old.data), "")
	}
	if err == nil {
		_, err = e.apply(table.Change{Key: prefix(0) + current.ID, Delete: true})
	}
	return err
}
