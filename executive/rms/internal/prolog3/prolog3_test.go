package prolog3

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
	"strings"
	"sync"
	"testing"

	"dclsh/executive/rms/internal/recordstream"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// An image is a file that the tests lay out by the rules of the format. Its buckets are one block long.
type image []byte

func (m image) block(number int) []byte { return m[(number-1)*BlockSize:][:BlockSize] }

func (m image) seal(number int) {
	block, sum := m.block(number), 0
	for at := 0; at < BlockSize-2; at += 2 {
		sum += word(block[at:])
	}
	binary.LittleEndian.PutUint16(block[BlockSize-2:], uint16(sum))
}

// key describes a string key in the block after its number.
func (m image) key(number, nextBlock int, flags byte, position, length, root, firstBucket int) {
	d := m.block(number + 1)
	d[nextBlockField], d[keyNumberField], d[flagsField], d[versionField] = byte(nextBlock), byte(number), flags, 3
	d[segmentCountField], d[positionsField] = 1, byte(position)
	d[lengthsField], d[keySizeField] = byte(length), byte(length)
	d[indexBucketSizeField], d[dataBucketSizeField] = 1, 1
	d[rootLevelField], d[rootField], d[firstBucketField] = 1, byte(root), byte(firstBucket)
	m.seal(number + 1)
}

// bucket lays out a data bucket, or with children an index bucket. The last of a chain has no next.
func (m image) bucket(number, key, next int, contents string, children ...byte) {
	b := m.block(number)
	b[bucketKeyField], b[bucketSampleField], b[bucketNextField] = byte(key), byte(number), byte(next)
	binary.LittleEndian.PutUint16(b[bucketEndField:], uint16(bucketHeaderSize+copy(b[bucketHeaderSize:], contents)))
	if next == 0 {
		b[bucketFlagsField] = lastBucketFlag
	}
	for i, child := range children {
		b[bucketLevelField], b[BlockSize-6-2*i] = 1, child
	}
}

func pointer(control, id, block byte) string {
	return string([]byte{control | 2, id, 0, block, 0, 0, 0})
}
func counted(text string) string { return string([]byte{byte(len(text)), 0}) + text }

// header starts a record whose pointer says where it was first put, or where it has gone.
func header(control, id, targetID, targetBlock byte) string {
	return string([]byte{control | 2, id, 0}) + pointer(0, targetID, targetBlock)[1:]
}

// compressed has records such as "x1ANNA----", with key 0 at byte 2 and key 1 in the first byte.
// ANNE has been deleted, all of bucket 4 too, and CARL has moved from bucket 3 to 5.
func compressed() image {
	m := make(image, 8*BlockSize)
	m.key(0, 2, indexCompressedFlag|keyCompressedFlag|recordCompressedFlag, 2, 4, 6, 3)
	m.key(1, 0, duplicatesFlag, 0, 1, 8, 7)
	m.bucket(3, 0, 4, header(0, 1, 1, 3)+counted("\x04\x00ANNA"+counted("y1-")+"\x03")+
		header(deletedFlag, 2, 2, 3)+counted("\x01\x03E")+
		header(0, 3, 3, 3)+counted("\x01\x01Z"+counted("x2")+"\x00")+
		header(forwardedFlag, 4, 1, 5))
	m.bucket(4, 0, 5, "")
	m.bucket(5, 0, 0, header(0, 1, 4, 3)+counted("\x04\x00CARL"+counted("x3")+"\x00"+counted("!")+"\x01"))
	m.bucket(6, 0, 0, "\x02\x00AZ"+"\x01\x00B"+"\x01\x00\xFF", 3, 4, 5)
	m.bucket(7, 1, 0, counted("x"+pointer(firstFlag, 4, 3)+pointer(0, 2, 3)+"\x14"+pointer(0, 3, 3))+
		counted("y"+pointer(firstFlag, 1, 3)))
	m.bucket(8, 1, 0, "\xFF", 7)
	return m
}

// plain has fixed records with no compression, which do not give their length.
func plain() image {
	m := make(image, 4*BlockSize)
	m.key(0, 0, duplicatesFlag, 0, 2, 4, 2)
	m.bucket(2, 0, 3, header(0, 1, 1, 2)+"AA one"+header(0, 2, 2, 2)+"BB two")
	m.bucket(3, 0, 0, header(0, 1, 1, 3)+"BB six")
	m.bucket(4, 0, 0, "BB\xFF\xFF", 2, 3)
	return m
}

func (m image) open() (*recordstream.File, error) {
	f, err := Open(bytes.NewReader(m), int64(len(m)), keyed.Layout{})
	if err != nil {
		return nil, err
	}
	return &recordstream.File{Layout: f.Layout(), Store: f, Mutex: new(sync.Mutex)}, nil
}

// readOn returns what a search finds and all the records that follow it.
func readOn(f *recordstream.File, key int, search keyed.Search) (records []string, err error) {
	s := f.NewStream(recordstream.Options{})
	s.SelectKey(key)
	for ; ; search.Match = keyed.Next {
		record, err := s.Find(search)
		if err != nil {
			return records, err
		}
		records = append(records, record)
	}
}

func TestReading(t *testing.T) {
	for _, test := range []struct {
		file   image
		key    int
		search keyed.Search
		want   string
	}{
		{compressed(), 0, keyed.Search{Match: keyed.Next}, "y1ANNA----|x2AZZZ|x3CARL!!"},
		{compressed(), 0, keyed.Search{Value: "ANNE"}, ""},
		{compressed(), 0, keyed.Search{Value: "A", Match: keyed.After}, "x3CARL!!"},
		{compressed(), 0, keyed.Search{Value: "CARL", Match: keyed.Before}, "x2AZZZ|x3CARL!!"},
		{compressed(), 0, keyed.Search{Value: "A", Match: keyed.Before}, ""},
		{compressed(), 1, keyed.Search{Value: "x"}, "x3CARL!!|x2AZZZ|y1ANNA----"},
		{compressed(), 1, keyed.Search{Value: "z", Match: keyed.AtOrBefore}, "y1ANNA----"},
		{plain(), 0, keyed.Search{Match: keyed.Next}, "AA one|BB two|BB six"},
		{plain(), 0, keyed.Search{Value: "C", Match: keyed.Before}, "BB two|BB six"},
	} {
		f, err := test.file.open()
		if err != nil {
			t.Fatal(err)
		}
		records, err := readOn(f, test.key, test.search)
		if got := strings.Join(records, "|"); got != test.want || (err != status.EOF && err != status.RNF) {
			t.Errorf("key %d, %+v: got %q, %v; want %q", test.key, test.search, got, err, test.want)
		}
	}
}

func TestDamageGivesAStatus(t *testing.T) {
	for name, test := range map[string]struct {
		damage func(image) image
		want   status.Status
	}{
		"cut short":          {func(m image) image { return m[:4*BlockSize] }, status.CHK},
		"a partial write":    {func(m image) image { m.block(5)[0]++; return m }, status.CHK},
		"a chain that loops": {func(m image) image { m.block(4)[bucketNextField] = 4; return m }, status.CHK},
		"a chain that turns": {func(m image) image { m.block(4)[bucketNextField] = 3; return m }, status.CHK},
		"a bad checksum":     {func(m image) image { m.block(2)[nameField]++; return m }, status.PLG},
		"keys that loop":     {func(m image) image { m.block(2)[nextBlockField] = 2; m.seal(2); return m }, status.PLG},
		"prolog 1":           {func(m image) image { m[versionField] = 1; m.seal(1); return m }, status.PLV},
	} {
		f, err := test.damage(compressed()).open()
		if err == nil {
			_, err = readOn(f, 0, keyed.Search{Match: keyed.Next})
		}
		if !errors.Is(err, test.want) {
			t.Errorf("%s: got %v, want %v", name, err, test.want)
		}
	}
}

func TestRecognize(t *testing.T) {
	if !Recognize(compressed()) || Recognize(make([]byte, BlockSize)) || Recognize(compressed()[1:]) {
		t.Error("a file was taken for what it is not")
	}
}

// The input is changes to a sound file, whose prolog is then given its checksums.
func FuzzRead(f *testing.F) {
	f.Add(true, []byte{})
	f.Add(true, []byte{3, bucketNextField, 3})
	f.Add(false, []byte{0, flagsField, 0xC8, 1, 20, 0xFF})
	f.Fuzz(func(t *testing.T, useCompressed bool, changes []byte) {
		m := plain()
		if useCompressed {
			m = compressed()
		}
		for change := range slices.Chunk(changes[:len(changes)/3*3], 3) {
			// The place is counted from either end of a block.
			m.block(1 + int(change[0])%(len(m)/BlockSize))[(BlockSize+int(int8(change[1])))%BlockSize] = change[2]
		}
		m.seal(1)
		if useCompressed {
			m.seal(2)
		}
		file, err := m.open()
		if err != nil {
			return
		}
		for key := range file.Layout.Keys {
			for match := range keyed.Next + 1 {
				value := strings.Repeat("B", file.Layout.Keys[key].Size())
				if records, _ := readOn(file, key, keyed.Search{Value: value, Match: match}); len(records) > len(m) {
					t.Fatalf("%d records came from %d bytes", len(records), len(m))
				}
			}
		}
	})
}
