// Package recordstream reads and changes the records of an indexed or relative
// file, whatever holds them. Each opener has a [Stream], with its own position,
// current record and record lock.
package recordstream

import (
	"context"
	"sync"

	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// A Record is a record as one of the file's keys finds it.
type Record struct {
	// Position orders the records of a key. It is the sortable form of the
	// key's value, and then whatever tells equal values apart.
	Position string
	// ID is the record's position in key 0, which never changes.
	ID   string
	Data string
}

// A Store holds the records of a file.
type Store interface {
	// From returns the first record of a key whose position is not before
	// from, or [status.EOF].
	From(key int, from string) (Record, error)
	// Before returns the last position of a key that is before limit, or at
	// least its value, or else [status.EOF].
	Before(key int, limit string) (string, error)
}

// A Changer changes the records of a [Store], which have a length that the
// layout allows. Its methods report whether a key now has a duplicate.
type Changer interface {
	// Insert adds a record. In a relative file it goes in the cell at a position.
	Insert(cell, data string) (duplicate bool, err error)
	Replace(old Record, data string) (duplicate bool, err error)
	Delete(old Record) error
}

// A File is what the streams of one file share.
type File struct {
	Layout keyed.Layout
	Store  Store
	// Mutex guards the store, and the streams.
	Mutex sync.Locker

	// locked has the ID of each locked record. If anyone has met the lock, it
	// also has a channel that is closed when the record is freed.
	locked map[string]chan struct{}
}

// key returns a key of the file, or nil. That of a relative file is the record's number.
func (f *File) key(number int) *keyed.Key {
	switch {
	case f.Layout.Organization == keyed.Relative && number == 0:
		return &keyed.Key{Type: keyed.Unsigned, Segments: []keyed.Segment{{Length: cellSize}}}
	case number < 0 || number >= len(f.Layout.Keys):
		return nil
	}
	return &f.Layout.Keys[number]
}

// Verify reads every record by every key, and makes sure that each key has just
// the records that it should. It returns their number for each key. The caller
// holds the mutex.
func (f *File) Verify(ctx context.Context) (counts []int, err error) {
	counts = make([]int, max(len(f.Layout.Keys), 1))
	expected := make([]int, len(counts))
	for number := range counts {
		err := f.each(ctx, number, func(r Record) {
			counts[number]++
			for other := 1; number == 0 && other < len(counts); other++ {
				if _, indexed := f.Layout.Keys[other].Value(r.Data); indexed {
					expected[other]++
				}
			}
		})
		if err != nil {
			return nil, err
		}
		if number > 0 && counts[number] != expected[number] {
			return nil, status.KEYSDIFFER.With(number)
		}
	}
	return counts, nil
}

func (f *File) each(ctx context.Context, key int, use func(Record)) error {
	for from := ""; ctx.Err() == nil; {
		r, err := f.Store.From(key, from)
		if err == status.EOF {
			return nil
		}
		if err != nil {
			return err
		}
		use(r)
		from = following(r.Position)
	}
	return context.Cause(ctx)
}
