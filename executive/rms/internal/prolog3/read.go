package prolog3

import (
	"encoding/binary"
	"sort"

	"dclsh/executive/rms/internal/recordstream"
	"dclsh/executive/status"
)

// A cursor is a place in the chain of data buckets of a key.
type cursor struct {
	bucket *bucket
	next   int // The entry that comes next.
	// steps counts the buckets that it has left. A sound chain is no longer than the file.
	steps int64

	// The entry that it passed last has this value, and so many equal ones before it.
	sortable string
	equals   uint64
	// position is made of those two, if the entry was given to the stream.
	position string
}

// readable returns the reason that the file's records cannot be read, or nil.
func (f *File) readable() error {
	if f.layout.Prolog != 3 {
		return status.PLV.Because(status.NOTSUPP.With("a prolog of 1 or 2", "use CONVERT/PROLOG=3 on OpenVMS"))
	}
	return nil
}

// From implements [recordstream.Store].
func (f *File) From(key int, from string) (recordstream.Record, error) {
	x, c := &f.indexes[key], &f.cursor
	readsOn := c.position != "" && c.bucket.index == x && from == c.position+"\x00"
	c.position = ""
	if !readsOn {
		if err := f.seek(x, from[:min(len(from), x.size)]); err != nil {
			return recordstream.Record{}, err
		}
	}
	for {
		e, err := f.advance(c)
		if err != nil {
			return recordstream.Record{}, err
		}
		position := c.sortable + string(binary.BigEndian.AppendUint64(nil, c.equals))
		if position < from {
			continue
		}
		data, err := f.record(c.bucket, e)
		if err == nil {
			c.position = position
			return recordstream.Record{Position: position, Data: data}, nil
		}
		if err != status.RNF {
			return recordstream.Record{}, err
		}
	}
}

// child returns which entry of an index bucket leads to the first value that is
// not before one. The last entry stands for all higher values.
func (b *bucket) child(sortable string) int {
	return sort.Search(len(b.entries)-1, func(i int) bool { return b.entries[i].sortable >= sortable })
}

// seek puts the cursor before the first entry whose value is not before one.
func (f *File) seek(x *index, sortable string) error {
	if err := f.readable(); err != nil {
		return err
	}
	if x.flags&emptyFlag != 0 {
		return status.EOF
	}
	// Reading from the start needs no index, so that the records of a file whose index is damaged can be saved.
	block := x.firstBucket
	if sortable != "" {
		block = x.root
		for level := x.rootLevel; level > 0; level-- {
			b, err := f.bucket(x, block, level)
			if err != nil {
				return err
			}
			block = b.entries[b.child(sortable)].target.block
		}
	}
	b, err := f.bucket(x, block, 0)
	if err != nil {
		return err
	}
	next := sort.Search(len(b.entries), func(i int) bool { return b.entries[i].sortable >= sortable })
	f.cursor = cursor{bucket: b, next: next}
	return nil
}

// advance moves a cursor past its next entry, and returns that.
func (f *File) advance(c *cursor) (*entry, error) {
	for c.next == len(c.bucket.entries) {
		if c.bucket.last {
			return nil, status.EOF
		}
		if err := f.follow(c); err != nil {
			return nil, err
		}
	}
	e := &c.bucket.entries[c.next]
	c.next++
	switch {
	case e.sortable > c.sortable:
		c.sortable, c.equals = e.sortable, 0
	case e.sortable == c.sortable && c.bucket.index.Duplicates:
		c.equals++
	default:
		return nil, damaged(c.bucket.block)
	}
	return e, nil
}

// follow moves a cursor to the start of the next bucket.
func (f *File) follow(c *cursor) error {
	x := c.bucket.index
	c.steps++
	if c.steps*int64(x.dataBlocks) > f.blocks {
		return damaged(c.bucket.block)
	}
	b, err := f.bucket(x, c.bucket.next, 0)
	if err == nil {
		c.bucket, c.next = b, 0
	}
	return err
}

// record returns the record that an entry of a data bucket is or points at. It
// gives RNF for one that has been deleted, since RMS may leave its pointers behind.
func (f *File) record(in *bucket, e *entry) (string, error) {
	x, sortable := in.index, e.sortable
	if x.number > 0 {
		var err error
		in, e, err = f.resolve(e.target)
		if err != nil {
			return "", err
		}
	}
	data, ok := f.expand(e)
	if !ok {
		return "", damaged(in.block)
	}
	if value, indexed := x.Value(data); !indexed || x.Sortable(value) != sortable {
		return "", status.KEYSDIFFER.With(x.number)
	}
	return data, nil
}

// resolve finds a record by the address that it was first given. One that has
// moved since has left a pointer there, which always leads straight to it.
func (f *File) resolve(at address) (*bucket, *entry, error) {
	for range 2 {
		b, err := f.bucket(&f.indexes[0], at.block, 0)
		if err != nil {
			return nil, nil, err
		}
		for i := range b.entries {
			if b.entries[i].id == at.id {
				return b, &b.entries[i], nil
			}
		}
		next, moved := b.moved[at.id]
		if !moved {
			return nil, nil, status.RNF
		}
		at = next
	}
	return nil, nil, damaged(at.block)
}

// Before implements [recordstream.Store]. It gives only the value.
func (f *File) Before(key int, limit string) (string, error) {
	x := &f.indexes[key]
	if err := f.readable(); err != nil {
		return "", err
	}
	if x.flags&emptyFlag != 0 {
		return "", status.EOF
	}
	search := backwardSearch{File: f, index: x, limit: limit}
	err := search.below(x.root, x.rootLevel)
	if err == nil && search.found == "" {
		err = status.EOF
	}
	return search.found, err
}

// A backwardSearch finds the last value before a limit. The chain runs only
// forwards, so it tries one data bucket after another by way of the index.
type backwardSearch struct {
	*File
	index *index
	limit string
	found string
	tried uint32 // The data bucket from which the chain has been searched.
	steps int64
}

func (s *backwardSearch) below(block uint32, level int) error {
	s.steps++
	b, err := s.bucket(s.index, block, level)
	if err != nil {
		return err
	}
	if s.steps > s.blocks {
		return damaged(block)
	}
	if level == 0 {
		return s.chain(b)
	}
	for i := b.child(s.limit); i >= 0 && s.found == "" && err == nil; i-- {
		err = s.below(b.entries[i].target.block, level-1)
	}
	return err
}

// chain searches from a data bucket up to the limit, or to where the last try began.
func (s *backwardSearch) chain(first *bucket) error {
	c := cursor{bucket: first, steps: s.steps - 1}
	defer func() { s.tried, s.steps = first.block, c.steps+1 }()
	for {
		for i := range c.bucket.entries {
			e := &c.bucket.entries[i]
			if e.sortable >= s.limit {
				return nil
			}
			if _, err := s.record(c.bucket, e); err == nil {
				s.found = e.sortable
			} else if err != status.RNF {
				return err
			}
		}
		if c.bucket.last || c.bucket.next == s.tried {
			return nil
		}
		if err := s.follow(&c); err != nil {
			return err
		}
	}
}
