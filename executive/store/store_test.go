package store

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	bolt "go.etcd.io/bbolt"
	"pgregory.net/rapid"

	"dclsh/executive/internal/boltfile"
	"dclsh/executive/status"
)

const pageSize = boltfile.PageSize

const notes Table[Text] = "notes"

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, path string) *Store {
	t.Helper()
	s, err := Open(path, Throwaway)
	must(t, err)
	t.Cleanup(func() { s.Close() })
	return s
}

func put(key Key, text Text) func(*Tx) error {
	return func(tx *Tx) error { return notes.Put(tx, key, text) }
}

func get(t *testing.T, s *Store, key Key) (text Text) {
	t.Helper()
	must(t, s.View(func(tx *Tx) (err error) {
		text, _, err = notes.Get(tx, key)
		return err
	}))
	return text
}

// written returns the path of a closed database that holds one note.
func written(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "dclsh.db")
	s := open(t, path)
	must(t, s.Update(put("key", "a note to find")))
	must(t, s.Close())
	return path
}

func contents(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

func wantRefusal(t *testing.T, path string, want status.Status) {
	t.Helper()
	before := contents(t, path)
	_, err := Open(path, Durable)
	if !errors.Is(err, want) || !strings.Contains(err.Error(), path) {
		t.Errorf("Open = %v, want %v naming the file", err, want)
	}
	if !bytes.Equal(before, contents(t, path)) {
		t.Error("the file was changed")
	}
}

func TestReopeningWritesNothing(t *testing.T) {
	path := written(t)
	before := contents(t, path)
	s := open(t, path)
	if got := get(t, s, "key"); got != "a note to find" {
		t.Errorf("note = %q", got)
	}
	must(t, s.Close())
	if !bytes.Equal(before, contents(t, path)) {
		t.Error("the file was changed")
	}
}

func TestDamagedFileIsLeftAlone(t *testing.T) {
	damages := map[string]func([]byte) []byte{
		"emptied":       func([]byte) []byte { return nil },
		"cut short":     func(f []byte) []byte { return f[:3*pageSize] },
		"text":          func([]byte) []byte { return bytes.Repeat([]byte("not a database\n"), 4000) },
		"first header":  func(f []byte) []byte { clear(f[:100]); return f },
		"second header": func(f []byte) []byte { f[pageSize+40] ^= 1; return f },
		"pages zeroed":  func(f []byte) []byte { clear(f[2*pageSize:]); return f },
		"one letter":    func(f []byte) []byte { return bytes.ReplaceAll(f, []byte("a note"), []byte("a nose")) },
	}
	for name, damage := range damages {
		t.Run(name, func(t *testing.T) {
			path := written(t)
			must(t, os.WriteFile(path, damage(contents(t, path)), 0o600))
			wantRefusal(t, path, status.DBDAMAGED)
		})
	}
}

// The start of a page holds its number, its kind, its size and its pointers,
// none of which the checksum of any record covers.
func TestNoFlippedBitLosesARecord(t *testing.T) {
	const records, flips = 60, 400
	fill := func(s *Store, from int) {
		for n := from; n < from+records; n += 10 {
			must(t, s.Update(func(tx *Tx) (err error) {
				for i := range 10 {
					err = errors.Join(err, put(NumberKey(uint64(n+i)), Text(strings.Repeat("x", 300)))(tx))
				}
				return err
			}))
		}
	}
	path := written(t)
	s := open(t, path)
	fill(s, 0)
	must(t, s.Close())
	whole, random, refused := contents(t, path), rand.New(rand.NewPCG(1, 2)), 0
	for range flips {
		damaged, at := bytes.Clone(whole), random.IntN(len(whole)/pageSize)*pageSize+random.IntN(64)
		damaged[at] ^= 1 << random.IntN(8)
		must(t, os.Remove(path))
		must(t, os.WriteFile(path, damaged, 0o600))
		s, err := Open(path, Throwaway)
		if errors.Is(err, status.DBDAMAGED) && bytes.Equal(damaged, contents(t, path)) {
			refused++
			continue
		}
		must(t, err)
		fill(s, records)
		for n := range 2 * records {
			if get(t, s, NumberKey(uint64(n))) == "" {
				t.Fatalf("damage at byte %d lost record %d", at, n)
			}
		}
		must(t, s.Close())
	}
	if refused == 0 {
		t.Error("no flip hit anything that matters")
	}
}

// The checks at the next start must pass whatever shape the tree was left in.
func TestSoundFileAlwaysOpens(t *testing.T) {
	path, random := written(t), rand.New(rand.NewPCG(3, 4))
	for round := range 30 {
		s := open(t, path)
		must(t, s.Update(func(tx *Tx) (err error) {
			table, first := Table[Text](fmt.Sprint("table", random.IntN(2))), random.IntN(3000)
			for n := range random.IntN(1500) {
				key := Key(fmt.Sprintf("%060d", first+n*(1+round%2)))
				if round%5 < 2 {
					err = errors.Join(err, table.Put(tx, key, Text(strings.Repeat("x", random.IntN(1<<random.IntN(13))))))
				} else {
					err = errors.Join(err, table.Delete(tx, key))
				}
			}
			return err
		}))
		must(t, s.Close())
	}
}

func TestAnotherProgramsFileIsLeftAlone(t *testing.T) {
	path := filepath.Join(t.TempDir(), "other.db")
	db, err := bolt.Open(path, 0o600, &bolt.Options{PageSize: pageSize, NoSync: true})
	must(t, err)
	must(t, db.Update(func(tx *bolt.Tx) error { _, err := tx.CreateBucket([]byte("theirs")); return err }))
	must(t, db.Close())
	wantRefusal(t, path, status.DBDAMAGED)
}

func TestMigration(t *testing.T) {
	path := written(t)
	s := open(t, path)
	failing := append(migrations(), put("key", "half done"), func(*Tx) error { return status.ABORT })
	if err := s.upgrade(failing); err != status.ABORT || get(t, s, "key") != "a note to find" {
		t.Errorf("a failed migration gave %v and left %q", err, get(t, s, "key"))
	}
	must(t, s.upgrade(append(migrations(), put("key", "migrated"))))
	must(t, s.upgrade(append(migrations(), put("key", "migrated twice"))))
	if got := get(t, s, "key"); got != "migrated" {
		t.Errorf("note = %q", got)
	}
	must(t, s.Close())
	wantRefusal(t, path, status.DBNEWER)
}

func TestNoRoomFailsOneUpdate(t *testing.T) {
	s := open(t, written(t))
	s.db.NoGrowSync, s.db.MaxSize = false, 1<<16
	if err := s.Update(put("key", Text(strings.Repeat("x", 1<<20)))); !errors.Is(err, status.DBERROR) {
		t.Errorf("Update = %v, want DBERROR", err)
	}
	must(t, s.Update(put("other", "fits")))
	if got := get(t, s, "key") + get(t, s, "other"); got != "a note to findfits" {
		t.Errorf("notes = %q", got)
	}
}

func TestDeferredWrites(t *testing.T) {
	path := written(t)
	synctest.Test(t, func(t *testing.T) {
		s := open(t, path)
		s.Defer(put("timer", "written"))
		if get(t, s, "timer") != "" {
			t.Error("Defer wrote at once")
		}
		time.Sleep(2 * flushDelay)
		s.Defer(put("close", "written"))
		if get(t, s, "timer") == "" {
			t.Error("Defer never wrote")
		}
	})
	if get(t, open(t, path), "close") == "" {
		t.Error("Close lost a deferred write")
	}
}

func TestTextKeepsEveryByte(t *testing.T) {
	s := open(t, written(t))
	rapid.Check(t, func(r *rapid.T) {
		want := Text(rapid.SliceOf(rapid.Byte()).Draw(r, "bytes"))
		must(t, s.Update(put("key", want)))
		if got := get(t, s, "key"); got != want {
			r.Fatalf("got %q, want %q", got, want)
		}
	})
}
