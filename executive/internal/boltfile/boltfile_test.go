package boltfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	bolt "go.etcd.io/bbolt"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestLayoutIsThatOfTheBboltInUse(t *testing.T) {
	const studied = "v1.5.1"
	module, err := os.ReadFile("../../../go.mod")
	must(t, err)
	if used := regexp.MustCompile(`go\.etcd\.io/bbolt (\S+)`).FindSubmatch(module); string(used[1]) != studied {
		t.Fatalf("this package knows bbolt %s; compare it with internal/common of %s, and then change this test",
			studied, used[1])
	}
}

// newDatabase returns an empty database, both through bbolt and as a file.
func newDatabase(t *testing.T) (*bolt.DB, *os.File) {
	path := filepath.Join(t.TempDir(), "db")
	must(t, os.WriteFile(path, Empty([4]byte{'T', 'E', 'S', 'T'}), 0o600))
	db, err := bolt.Open(path, 0, &bolt.Options{NoSync: true, NoGrowSync: true})
	must(t, err)
	f, err := os.OpenFile(path, os.O_RDWR, 0)
	must(t, err)
	t.Cleanup(func() { must(t, errors.Join(db.Close(), f.Close())) })
	return db, f
}

func keyOf(n int) []byte { return fmt.Appendf(nil, "%0100d", n) }

// change puts or deletes a run of keys.
func change(t *testing.T, db *bolt.DB, first, count int, value func() []byte) {
	must(t, db.Update(func(tx *bolt.Tx) error {
		table, err := tx.CreateBucketIfNotExists([]byte("table"))
		for n := first; n < first+count && err == nil; n++ {
			if value == nil {
				err = table.Delete(keyOf(n))
			} else {
				err = table.Put(keyOf(n), value())
			}
		}
		return err
	}))
}

func TestCursorAgreesWithBbolt(t *testing.T) {
	db, f := newDatabase(t)
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 24 {
		value := func() []byte { return make([]byte, random.IntN(1<<random.IntN(14))) }
		if round%3 == 2 {
			value = nil
		}
		change(t, db, random.IntN(3000), min(round*round*20, 1500), value)
		h, err := ReadHeader(f)
		must(t, err)
		must(t, CheckPages(t.Context(), f, h, 1<<20))
		ours, err := OpenCursor(f, h)
		must(t, err)
		must(t, db.View(func(tx *bolt.Tx) error {
			theirs := tx.Bucket([]byte("table")).Cursor()
			for range 500 {
				key := keyOf(random.IntN(4600))
				next, nextValue := theirs.Seek(key)
				previous, _ := theirs.Prev()
				if next == nil {
					previous, _ = theirs.Last()
				}
				ours.Seek(string(key))
				before, _ := ours.Before()
				after, value := ours.After()
				if !bytes.Equal(before, previous) || !bytes.Equal(after, next) || !bytes.Equal(value, nextValue) {
					return fmt.Errorf("%s lies between %s and %s, not %s and %s", key, previous, next, before, after)
				}
			}
			return nil
		}))
		ours.Close()
		if string(h.Mark[:]) != "TEST" {
			t.Fatalf("bbolt changed the mark to %q", h.Mark)
		}
	}
}

// Each of these would end the program if bbolt met it.
func TestDamageIsFound(t *testing.T) {
	for name, damage := range map[string]func(f *os.File, branch, leaf int64){
		"a branch that is its own child": func(f *os.File, branch, _ int64) {
			f.WriteAt(binary.NativeEndian.AppendUint64(nil, uint64(branch/PageSize)), branch+pageStartSize+8)
		},
		"a value of four gigabytes": func(f *os.File, _, leaf int64) {
			f.WriteAt([]byte{0xFF, 0xFF, 0xFF, 0xFF}, leaf+pageStartSize+12)
		},
		"a file that is cut while it is mapped": func(f *os.File, _, _ int64) { f.Truncate(2 * PageSize) },
	} {
		t.Run(name, func(t *testing.T) {
			db, f := newDatabase(t)
			change(t, db, 0, 200, func() []byte { return []byte("value") })
			h, err := ReadHeader(f)
			must(t, err)
			c, err := OpenCursor(f, h)
			must(t, err)
			defer c.Close()
			c.Seek("")
			damage(f, int64(c.path[0].id)*PageSize, int64(c.bottom().id)*PageSize)

			if err := Guard(func() error { c.Seek(""); return nil }); !errors.As(err, new(Damage)) {
				t.Errorf("reading gave %v", err)
			}
			if err := CheckPages(t.Context(), f, h, 1<<20); !errors.As(err, new(Damage)) {
				t.Errorf("the check gave %v", err)
			}
		})
	}
}
