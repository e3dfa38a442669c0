package saveset

import (
	"bytes"
	"fmt"
	"hash/crc32"
	"io"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"dclsh/dcl/internal/formats/ods"
)

const testBlockSize, testGroupSize = 2048, 3

// contents is the data of each file, by its name.
type contents map[string]string

// testSet returns a set whose files have the given lengths.
func testSet(t testing.TB, groupSize int, withCRC bool, lengths ...int) ([]byte, contents) {
	var set bytes.Buffer
	w := NewWriter(&set, Summary{Name: "T.BCK", BlockSize: testBlockSize, GroupSize: groupSize}, withCRC)
	files, random := contents{}, rand.NewChaCha8([32]byte{})
	for i, length := range lengths {
		data := make([]byte, length)
		_, _ = random.Read(data)
		f := &ods.File{Name: ods.Name{Name: fmt.Sprint("f", i), Version: 1}, Length: int64(length)}
		if err := w.Add(f, bytes.NewReader(data)); err != nil {
			t.Fatal(err)
		}
		files[f.Name.String()] = string(data)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return set.Bytes(), files
}

func usualSet(t testing.TB) ([]byte, contents) {
	return testSet(t, testGroupSize, true, 0, 1, 512, 513, 9000, 100, 5000)
}

// A reading is all that a Reader has to say of a set.
type reading struct {
	files     contents
	gaps      map[string][]Gap
	damage    []Damage
	recovered int
}

// readAll reads each file twice, to show that Rewind changes nothing.
func readAll(t testing.TB, set []byte) (got reading) {
	got.files, got.gaps = contents{}, map[string][]Gap{}
	options := Options{Damaged: func(d Damage) { got.damage = append(got.damage, d) }}
	r, err := NewReader(bytes.NewReader(set), int64(len(set)), options)
	if err != nil {
		return got
	}
	for f, err := r.Next(); err == nil; f, err = r.Next() {
		data, _ := io.ReadAll(r)
		_ = r.Rewind()
		if again, _ := io.ReadAll(r); !bytes.Equal(again, data) {
			t.Errorf("%s differs when it is read again", f.Stored)
		}
		got.files[f.Stored] = string(data)
		if len(r.Gaps()) > 0 {
			got.gaps[f.Stored] = r.Gaps()
		}
	}
	got.recovered = r.Recovered()
	return got
}

func damaged(set []byte, offset int, blocks ...int) []byte {
	set = slices.Clone(set)
	for _, index := range blocks {
		set[index*testBlockSize+offset] ^= 0xFF
	}
	return set
}

func TestChecksums(t *testing.T) {
	set, _ := usualSet(t)
	b := block(slices.Clone(set[:testBlockSize]))
	crc, checksum := b.long(36), b.word(254)
	b.setLong(36, 0)
	b.setWord(254, 0)
	var want uint16
	for _, c := range b[:256] {
		want ^= uint16(c)
		for range 8 {
			want = want>>1 ^ want&1*0xA001
		}
	}
	if crc != crc32.ChecksumIEEE(b) || checksum != want {
		t.Errorf("the CRC is %08X and the checksum %04X", crc, checksum)
	}
}

func TestHeadersComeBack(t *testing.T) {
	summary := Summary{
		Name: "N", Command: "C", Comment: "M", User: "U", UIC: 0x10004, Date: 5, System: Alpha, SystemVersion: "V",
		Node: "O", Drive: "D", Writer: "W", BlockSize: testBlockSize, GroupSize: 1, Buffers: 2,
	}
	want := &ods.File{
		Stored: "[A.B]C.D;7", Name: ods.Name{Directory: []string{"a", "B"}, Name: "C", Type: "D", Version: 7},
		ID: ods.ID{1, 2, 3}, Records: ods.RecordAttributes{Format: ods.VFC, EndBlock: 1, ControlSize: 3, MaxSize: 9},
		Characteristics: ods.Erase, Owner: 0x20003, Protection: ods.Protection([]byte{0, 0xFA}), VersionLimit: 4,
		Revisions: 2, Created: 1, Revised: 2, Expires: 3, BackedUp: 4,
		Host: &ods.Host{Executable: true, Attributes: []byte("x")},
	}
	var set bytes.Buffer
	w := NewWriter(&set, summary, true)
	if err := w.Add(want, nil); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	r, err := NewReader(bytes.NewReader(set.Bytes()), int64(set.Len()), Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got, _ := r.Next(); r.Summary() != summary || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v and %+v", r.Summary(), got)
	}
}

func TestJunkAtTheEndIsIgnored(t *testing.T) {
	for _, groupSize := range []int{0, 1, testGroupSize, MaxGroupSize} {
		set, want := testSet(t, groupSize, groupSize != 1, 3000, 0, 7000)
		for _, junk := range [][]byte{nil, make([]byte, 5000), bytes.Repeat([]byte("junk"), 2000)} {
			if got := readAll(t, slices.Concat(set, junk)); !reflect.DeepEqual(got.files, want) || got.damage != nil {
				t.Errorf("group size %d, %d bytes of junk: damage %v", groupSize, len(junk), got.damage)
			}
		}
	}
}

func TestAnyOneBlockIsRebuilt(t *testing.T) {
	set, want := usualSet(t)
	for index := range len(set)/testBlockSize - 1 {
		for _, offset := range []int{atBlockSize, 100, 1000} {
			got := readAll(t, damaged(set, offset, index))
			if !reflect.DeepEqual(got.files, want) || got.damage != nil || got.recovered != 1 {
				t.Errorf("block %d, byte %d: %d recovered, damage %v", index+1, offset, got.recovered, got.damage)
			}
		}
	}
}

// checkHonest fails if a file is wrong where the reader did not say so.
func checkHonest(t *testing.T, what string, got reading, want contents) {
	if len(got.damage) == 0 && !reflect.DeepEqual(got.files, want) {
		t.Errorf("%s: no damage is reported", what)
	}
	for name, data := range got.files {
		wanted, known := want[name]
		for at := 0; known && at < len(wanted); at++ {
			number := int64(at/ods.BlockSize + 1)
			excused := slices.ContainsFunc(got.gaps[name], func(g Gap) bool { return g.First <= number && number <= g.Last })
			if !excused && (at >= len(data) || data[at] != wanted[at]) {
				t.Errorf("%s: byte %d of %s is wrong, outside %v", what, at, name, got.gaps[name])
				break
			}
		}
	}
}

func TestWhatCannotBeRebuiltIsReported(t *testing.T) {
	set, want := usualSet(t)
	count := len(set) / testBlockSize
	for first := range count {
		for second := first + 1; second < count; second++ {
			for _, offset := range []int{100, 1000} {
				what := fmt.Sprintf("blocks %d and %d, byte %d", first+1, second+1, offset)
				checkHonest(t, what, readAll(t, damaged(set, offset, first, second)), want)
			}
		}
		without := slices.Delete(slices.Clone(set), first*testBlockSize, (first+1)*testBlockSize)
		if first > 0 {
			checkHonest(t, fmt.Sprint("no block ", first+1), readAll(t, without), want)
		}
	}
	for length := headerSize; length < len(set); length += 256 {
		checkHonest(t, fmt.Sprint("cut at ", length), readAll(t, set[:length]), want)
	}
}

func TestDataAfterALostHeaderGoesToNoOtherFile(t *testing.T) {
	set, want := testSet(t, 0, true, 2000, 20000)
	got := readAll(t, damaged(set, 100, 1))
	checkHonest(t, "block 2", got, want)
	if name := "[000000]F0.;1"; len(got.files[name]) >= len(want[name]) || len(got.files) != 1 {
		t.Errorf("got %d files, with gaps %v", len(got.files), got.gaps)
	}
}

func FuzzReader(f *testing.F) {
	set, _ := testSet(f, 1, false, 600, 1500)
	f.Add(set)
	f.Fuzz(func(t *testing.T, set []byte) {
		// Checksums would keep nearly every change from the code behind them.
		set = slices.Clone(set)
		for b := range slices.Chunk(block(set), testBlockSize) {
			if len(b) >= headerSize && b[atChecksum-1] == 0 {
				b.setWord(atChecksum, b.checksum())
			}
		}
		for name, data := range readAll(t, set).files {
			if len(data) > len(set)*(len(set)/MinBlockSize+MaxGroupSize) {
				t.Errorf("%q has %d bytes", name, len(data))
			}
		}
	})
}
