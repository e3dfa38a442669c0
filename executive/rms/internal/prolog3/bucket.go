package prolog3

import (
	"io"

	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// The header of a bucket. Its first byte is repeated in the bucket's last, which shows a partial write.
const (
	bucketKeyField    = 1
	bucketSampleField = 2 // The low word of the bucket's own block number.
	bucketEndField    = 4
	bucketNextField   = 8
	bucketLevelField  = 12
	bucketFlagsField  = 13
	bucketHeaderSize  = 14

	lastBucketFlag = 1 << 0

	maxBucketBlocks = 63
)

// The control byte that starts a record, and a pointer to one. Its two low bits
// say by how many bytes the pointer's block number is longer than two.
const (
	pointerSizeBits = 3
	deletedFlag     = 1 << 2
	forwardedFlag   = 1 << 3 // The record has moved to where its pointer says.
	noPointerFlag   = 1 << 4
	// A recovery unit has deleted the record, which is left in place.
	unitDeletedFlag = 1 << 5
	firstFlag       = 1 << 7 // Only a value's first pointer has it.
)

// An address is a bucket's first block, and a record's number in the bucket.
type address struct {
	block uint32
	id    int
}

// An entry is a record, a pointer to a record, or a pointer to a bucket of the level below.
type entry struct {
	sortable string // The key's value, in the form that compares.
	target   address

	// These are set only for a record.
	id    int
	value string
	body  []byte // The record without its key, which may be compressed.
}

type bucket struct {
	index   *index
	block   uint32
	level   int
	next    uint32
	last    bool
	entries []entry
	moved   map[int]address // By the number that the record had here.
}

func damaged(block uint32) error { return status.CHK.With(block) }

// bucket returns a bucket of a level of a key, with its entries.
func (f *File) bucket(x *index, block uint32, level int) (*bucket, error) {
	for i, b := range f.cache {
		if b != nil && b.block == block && b.index == x && b.level == level {
			f.remember(b, i)
			return b, nil
		}
	}
	b, data, err := f.readBucket(x, block, level)
	if err != nil {
		return nil, err
	}
	var sound bool
	switch {
	case level > 0:
		sound = decodeIndex(b, data)
	case x.number > 0:
		sound = decodePointers(b, data)
	default:
		sound = f.decodeRecords(b, data)
	}
	if !sound {
		return nil, damaged(block)
	}
	f.remember(b, len(f.cache)-1)
	return b, nil
}

// remember puts a bucket first in the cache, at the cost of one of its places.
// Compressed keys can make a bucket many times its size, so the bytes are bounded too.
func (f *File) remember(b *bucket, place int) {
	const maxBytes, entryOverhead = 1 << 20, 100
	copy(f.cache[1:place+1], f.cache[:place])
	f.cache[0] = b
	held := 0
	for i, cached := range f.cache {
		if held > maxBytes {
			f.cache[i] = nil
		} else if cached != nil {
			held += len(cached.entries) * (entryOverhead + 2*cached.index.size)
		}
	}
}

// readBucket returns a bucket whose header is right for its place, and its bytes.
func (f *File) readBucket(x *index, block uint32, level int) (*bucket, []byte, error) {
	blocks := x.dataBlocks
	if level > 0 {
		blocks = x.indexBlocks
	}
	if block == 0 || blocks == 0 || blocks > maxBucketBlocks {
		return nil, nil, damaged(block)
	}
	data := make([]byte, blocks*BlockSize)
	if n, err := f.from.ReadAt(data, int64(block-1)*BlockSize); n < len(data) && err == io.EOF {
		return nil, nil, damaged(block)
	} else if n < len(data) {
		return nil, nil, err
	}
	end := word(data[bucketEndField:])
	placed := int(data[bucketKeyField]) == x.number && int(data[bucketLevelField]) == level &&
		word(data[bucketSampleField:]) == int(block&0xFFFF)
	whole := data[0] == data[len(data)-1] && bucketHeaderSize <= end && end < len(data)
	if !placed || !whole {
		return nil, nil, damaged(block)
	}
	b := &bucket{index: x, block: block, level: level, next: long(data[bucketNextField:])}
	b.last = data[bucketFlagsField]&lastBucketFlag != 0
	return b, data, nil
}

// A scanner takes fields from the front of some bytes. Once it has run out or
// met nonsense it is bad, and gives zeros.
type scanner struct {
	rest []byte
	bad  bool
}

func scanBucket(data []byte) scanner {
	return scanner{rest: data[bucketHeaderSize:word(data[bucketEndField:])]}
}

func (s *scanner) require(ok bool) {
	if !ok {
		s.rest, s.bad = nil, true
	}
}

func (s *scanner) more() bool { return len(s.rest) > 0 }

func (s *scanner) bytes(n int) []byte {
	s.require(n <= len(s.rest))
	if s.bad {
		return nil
	}
	taken := s.rest[:n]
	s.rest = s.rest[n:]
	return taken
}

func (s *scanner) number(size int) (n int) {
	for i, b := range s.bytes(size) {
		n |= int(b) << (8 * i)
	}
	return n
}

// pointer reads the address that a control byte announces.
func (s *scanner) pointer(control int) address {
	if control&noPointerFlag != 0 {
		return address{}
	}
	s.require(control&pointerSizeBits != pointerSizeBits)
	id := s.number(2)
	return address{id: id, block: uint32(s.number(2 + control&pointerSizeBits))}
}

// value reads a key's value. A compressed one is a length, a count of the bytes
// that it shares with the start of the one before, and its own bytes. The last
// of all those is repeated to fill the key.
func (s *scanner) value(x *index, compressed bool, previous string) string {
	if !compressed {
		return string(s.bytes(x.size))
	}
	length, shared := s.number(1), s.number(1)
	own := s.bytes(length)
	s.require(shared <= len(previous) && 0 < shared+length && shared+length <= x.size)
	if s.bad {
		return ""
	}
	var room [256]byte
	value := append(append(room[:0], previous[:shared]...), own...)
	for len(value) < x.size {
		value = append(value, value[len(value)-1])
	}
	return string(value)
}

// add appends an entry of a data bucket, and reports whether it is in order.
func (b *bucket) add(e entry) bool {
	inOrder := len(b.entries) == 0 || b.entries[len(b.entries)-1].sortable <= e.sortable
	b.entries = append(b.entries, e)
	return inOrder
}

// decodeIndex reads the highest value of each bucket of the level below. The
// pointers to those run backwards from near the end of the bucket.
func decodeIndex(b *bucket, data []byte) bool {
	const trailerSize = 4
	x, s := b.index, scanBucket(data)
	pointerSize := 2 + int(data[bucketFlagsField]>>3&pointerSizeBits)
	value := ""
	for at := len(data) - trailerSize - pointerSize; s.more(); at -= pointerSize {
		value = s.value(x, x.flags&indexCompressedFlag != 0, value)
		if s.bad || at < word(data[bucketEndField:]) {
			return false
		}
		pointer := scanner{rest: data[at:]}
		target := address{block: uint32(pointer.number(pointerSize))}
		b.entries = append(b.entries, entry{sortable: x.Sortable(value), target: target})
	}
	return len(b.entries) > 0
}

// decodePointers reads a data bucket of a key other than 0. Each of its parts is
// a length, a value, and pointers to records in the order in which they got that value.
func decodePointers(b *bucket, data []byte) bool {
	x, s := b.index, scanBucket(data)
	value := ""
	for s.more() {
		part := scanner{rest: s.bytes(s.number(2))}
		value = part.value(x, x.flags&keyCompressedFlag != 0, value)
		if part.bad {
			return false
		}
		sortable := x.Sortable(value)
		for part.more() {
			control := part.number(1)
			target := part.pointer(control)
			if control&(deletedFlag|noPointerFlag|unitDeletedFlag) == 0 {
				part.require(b.add(entry{sortable: sortable, target: target}))
			}
		}
		s.require(!part.bad)
	}
	return !s.bad
}

// decodeRecords reads a data bucket of key 0. A record is a control byte, its
// number, a pointer to where it was first put, its length, its key, and the rest of it.
func (f *File) decodeRecords(b *bucket, data []byte) bool {
	x, s := b.index, scanBucket(data)
	b.entries, b.moved = nil, map[int]address{}
	value := ""
	for s.more() {
		control, id := s.number(1), s.number(2)
		pointer := s.pointer(control)
		s.require(control&firstFlag == 0 && id != 0)
		if control&forwardedFlag != 0 {
			if control&(deletedFlag|noPointerFlag) == 0 {
				b.moved[id] = pointer
			}
			continue
		}
		length := f.unsized
		if length == 0 {
			length = s.number(2)
		}
		record := scanner{rest: s.bytes(length)}
		value = record.value(x, x.flags&keyCompressedFlag != 0, value)
		s.require(!record.bad && int64(pointer.block) <= f.blocks)
		if !s.bad && control&(deletedFlag|unitDeletedFlag) == 0 {
			s.require(b.add(entry{sortable: x.Sortable(value), id: id, value: value, body: record.rest}))
		}
	}
	return !s.bad
}

// expand returns the record of an entry, with its key back in place. A compressed
// one is in pieces: a length, the bytes, and how often the last of them is repeated.
func (f *File) expand(e *entry) (record string, ok bool) {
	body := e.body
	if f.indexes[0].flags&recordCompressedFlag != 0 {
		body = nil
		s := scanner{rest: e.body}
		for s.more() {
			body = append(body, s.bytes(s.number(2))...)
			repeats := s.number(1)
			s.require(len(body)+repeats <= keyed.MaxRecordSize && (repeats == 0 || len(body) > 0))
			if s.bad {
				return "", false
			}
			for range repeats {
				body = append(body, body[len(body)-1])
			}
		}
	}
	whole := make([]byte, 0, len(body)+len(e.value))
	for _, part := range f.parts {
		gap := part.Position - len(whole)
		if gap < 0 || gap > len(body) {
			return "", false
		}
		whole = append(append(whole, body[:gap]...), e.value[part.offset:][:part.Length]...)
		body = body[gap:]
	}
	return string(append(whole, body...)), true
}
