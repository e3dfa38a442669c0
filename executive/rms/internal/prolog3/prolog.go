// Package prolog3 reads an indexed file in OpenVMS's own format, where it lies.
//
// The file is made of blocks of 512 bytes, numbered from 1, and its numbers have
// the low byte first. It starts with a prolog that describes each key. A key has
// a tree of buckets, each a few blocks long. The lowest level is a chain of data
// buckets in the key's order. Those of key 0 hold the records, and those of the
// other keys hold each value with pointers to the records that have it.
//
// The record format and size are not in the file, but in its attributes.
package prolog3

import (
	"cmp"
	"encoding/binary"
	"io"
	"slices"
	"strings"

	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// BlockSize is how much of a file's start [Recognize] needs.
const BlockSize = 512

// The fields of a key's description, and of the first block, which starts with that of key 0.
const (
	nextBlockField       = 0
	nextOffsetField      = 4
	rootLevelField       = 9
	indexBucketSizeField = 10
	dataBucketSizeField  = 11
	rootField            = 12
	flagsField           = 16
	typeField            = 17
	segmentCountField    = 18
	nullValueField       = 19
	keySizeField         = 20
	keyNumberField       = 21
	positionsField       = 28
	lengthsField         = 44
	nameField            = 52
	firstBucketField     = 84
	descriptionSize      = 88

	areaCountField = 103
	versionField   = 116
)

// The flags of a key.
const (
	duplicatesFlag       = 1 << 0
	changesFlag          = 1 << 1
	nullFlag             = 1 << 2
	indexCompressedFlag  = 1 << 3
	emptyFlag            = 1 << 4 // The key has never had a record, and has no buckets.
	keyCompressedFlag    = 1 << 6
	recordCompressedFlag = 1 << 7
)

func word(data []byte) int    { return int(binary.LittleEndian.Uint16(data)) }
func long(data []byte) uint32 { return binary.LittleEndian.Uint32(data) }

// hasChecksum reports whether the last word of a block is the sum of the others.
func hasChecksum(block []byte) bool {
	sum := 0
	for at := 0; at < BlockSize-2; at += 2 {
		sum += word(block[at:])
	}
	return sum&0xFFFF == word(block[BlockSize-2:])
}

// Recognize reports whether a file that starts with these bytes is an indexed
// file from OpenVMS, with a prolog of any version.
func Recognize(start []byte) bool {
	if len(start) < BlockSize {
		return false
	}
	version, segments := word(start[versionField:]), int(start[segmentCountField])
	plausible := 1 <= version && version <= 3 && 1 <= segments && segments <= keyed.MaxSegments &&
		start[keyNumberField] == 0 && start[keySizeField] > 0 && start[dataBucketSizeField] > 0
	return plausible && hasChecksum(start)
}

// An index is one key and its tree.
type index struct {
	keyed.Key
	number                  int
	size                    int // Of a value.
	flags                   byte
	root, firstBucket       uint32
	rootLevel               int
	indexBlocks, dataBlocks int // The sizes of the buckets.
}

// A File is a [recordstream.Store] for one stream.
type File struct {
	from    io.ReaderAt
	blocks  int64
	layout  keyed.Layout
	indexes []index
	// parts are the segments of key 0, in the order in which a record has them.
	parts []keyPart
	// unsized is the length of every record, if the records do not give their own.
	unsized int

	cache  [8]*bucket
	cursor cursor
}

// A keyPart is a segment, and where in the key's value it is.
type keyPart struct {
	keyed.Segment
	offset int
}

// Open reads the prolog of a file. Of the attributes, it uses the record format,
// size and carriage control. It does without them if they are zero.
func Open(from io.ReaderAt, size int64, attributes keyed.Layout) (*File, error) {
	f := &File{from: from, blocks: size / BlockSize, layout: attributes}
	f.layout.Organization, f.layout.Keys = keyed.Indexed, nil
	f.layout.Fixed = f.layout.Fixed && f.layout.RecordSize > 0
	if err := f.readProlog(); err != nil {
		return nil, err
	}
	if err := f.layout.Check(); err != nil {
		return nil, status.PLG.Because(err)
	}
	offset := 0
	for _, s := range f.layout.Keys[0].Segments {
		f.parts = append(f.parts, keyPart{s, offset})
		offset += s.Length
	}
	slices.SortFunc(f.parts, func(a, b keyPart) int { return cmp.Compare(a.Position, b.Position) })
	f.settleRecordSize()
	return f, nil
}

// Layout returns what the prolog and the attributes say.
func (f *File) Layout() keyed.Layout { return f.layout }

func (f *File) readProlog() error {
	block := make([]byte, BlockSize)
	for number, offset := uint32(1), 0; number != 0; {
		if _, err := f.from.ReadAt(block, int64(number-1)*BlockSize); err == io.EOF {
			return status.PLG
		} else if err != nil {
			return err
		}
		if !hasChecksum(block) || offset > BlockSize-descriptionSize || len(f.indexes) == keyed.MaxKeys {
			return status.PLG
		}
		if len(f.indexes) == 0 {
			if !Recognize(block) {
				return status.PLG
			}
			f.layout.Prolog, f.layout.Areas = word(block[versionField:]), int(block[areaCountField])
		}
		description := block[offset:]
		if err := f.addKey(description); err != nil {
			return err
		}
		number, offset = long(description[nextBlockField:]), word(description[nextOffsetField:])
	}
	return nil
}

func (f *File) addKey(d []byte) error {
	const descending, collated = 32, 8
	types := [...]keyed.Type{
		keyed.String, keyed.Signed, keyed.Unsigned, keyed.Signed, keyed.Unsigned,
		keyed.Decimal, keyed.Signed, keyed.Unsigned,
	}
	flags, code, segments := d[flagsField], int(d[typeField]&^descending), int(d[segmentCountField])
	if code == collated {
		return status.NOTSUPP.With("a collated key", "convert the file to a sequential one on OpenVMS")
	}
	if code >= len(types) || segments > keyed.MaxSegments || int(d[keyNumberField]) != len(f.indexes) {
		return status.PLG
	}
	primary := len(f.indexes) == 0
	key := keyed.Key{
		Name: strings.TrimRight(string(d[nameField:firstBucketField]), " \x00"),
		Type: types[code], Descending: d[typeField]&descending != 0,
		Duplicates: flags&duplicatesFlag != 0, Changes: flags&changesFlag != 0 && !primary,
		Null: flags&nullFlag != 0 && !primary, NullValue: d[nullValueField],
	}
	for i := range segments {
		segment := keyed.Segment{Position: word(d[positionsField+2*i:]), Length: int(d[lengthsField+i])}
		key.Segments = append(key.Segments, segment)
	}
	x := index{
		Key: key, number: len(f.indexes), size: key.Size(), flags: flags,
		root: long(d[rootField:]), rootLevel: int(d[rootLevelField]), firstBucket: long(d[firstBucketField:]),
		indexBlocks: int(d[indexBucketSizeField]), dataBlocks: int(d[dataBucketSizeField]),
	}
	f.indexes, f.layout.Keys = append(f.indexes, x), append(f.layout.Keys, key)
	f.layout.BucketSize = max(f.layout.BucketSize, x.indexBlocks, x.dataBlocks)
	return nil
}

// settleRecordSize finds out whether the records give their own lengths, which
// fixed ones do only if they are compressed. With no attributes to say, it takes
// the reading by which the first bucket that has records makes sense.
func (f *File) settleRecordSize() {
	x := &f.indexes[0]
	if f.layout.Prolog != 3 || x.flags&(keyCompressedFlag|recordCompressedFlag|emptyFlag) != 0 {
		return
	}
	if f.layout.Fixed {
		f.unsized = f.layout.RecordSize
		return
	}
	const bucketsTried = 1000
	number := x.firstBucket
	for range bucketsTried {
		b, data, err := f.readBucket(x, number, 0)
		if err != nil {
			return
		}
		if !f.decodeRecords(b, data) {
			f.guessRecordSize(b, data)
			return
		}
		if b.last || len(b.entries) > 0 {
			return
		}
		number = b.next
	}
}

func (f *File) guessRecordSize(b *bucket, data []byte) {
	for size := f.layout.Shortest(); size < min(len(data), f.layout.Longest()+1); size++ {
		f.unsized = size
		if f.decodeRecords(b, data) {
			f.layout.Fixed, f.layout.RecordSize = true, size
			return
		}
	}
	f.unsized = 0
}
