package keyedfile

import (
	"errors"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"

	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// An account has any number of locks, and memory up to a limit.
type account struct {
	limit         int64
	memory, locks atomic.Int64
}

func (a *account) ChargeSpareMemory(bytes int) bool {
	if a.memory.Add(int64(bytes)) > a.limit {
		a.RefundMemory(bytes)
		return false
	}
	return true
}

func (a *account) RefundMemory(bytes int) { a.memory.Add(-int64(bytes)) }
func (a *account) CountDiskIO()           {}
func (a *account) ChargeLock() error      { a.locks.Add(1); return nil }
func (a *account) RefundLock()            { a.locks.Add(-1) }

func writing() Options { return Options{Write: true, Account: &account{limit: 1 << 30}} }

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func want(t testing.TB, err error, condition status.Status) {
	t.Helper()
	if !errors.Is(err, condition) {
		t.Fatalf("got %v, want %v", err, condition)
	}
}

func stringKey(position, length int) keyed.Key {
	return keyed.Key{Segments: []keyed.Segment{{Position: position, Length: length}}}
}

// twoKeys has a key of 8 bytes, and after it one of 4 that may change and have duplicates.
func twoKeys() keyed.Layout {
	second := stringKey(8, 4)
	second.Duplicates, second.Changes = true, true
	return keyed.Layout{Organization: keyed.Indexed, Keys: []keyed.Key{stringKey(0, 8), second}}
}

// created returns the path of a new file.
func created(t testing.TB, layout keyed.Layout) string {
	f, err := os.Create(filepath.Join(t.TempDir(), "file.idx"))
	must(t, err)
	must(t, errors.Join(layout.Check(), Create(f, layout), f.Close()))
	return f.Name()
}

// An opened is a handle with its descriptor.
type opened struct {
	*Handle
	descriptor *os.File
}

func tryOpen(t testing.TB, r *Registry, path string, o Options) (opened, error) {
	flags := os.O_RDONLY
	if o.Write {
		flags = os.O_RDWR
	}
	f, err := os.OpenFile(path, flags, 0)
	must(t, err)
	h, err := r.Open(t.Context(), f, o)
	if err != nil {
		f.Close()
	}
	return opened{h, f}, err
}

func open(t testing.TB, r *Registry, path string, o Options) opened {
	t.Helper()
	h, err := tryOpen(t, r, path, o)
	must(t, err)
	return h
}

func (o opened) close() error { return errors.Join(o.Close(), o.descriptor.Close()) }

func (o opened) insert(t testing.TB, record string) {
	t.Helper()
	_, err := o.Insert(record)
	must(t, err)
}

// all returns the records in the order of a key, and the error that ended them if it is not EOF.
func (o opened) all(key int) (records []string, err error) {
	o.SelectKey(key)
	for err = o.Rewind(); err == nil; {
		var record string
		record, err = o.Find(keyed.Search{Match: keyed.Next, NoLock: true})
		if err == nil {
			records = append(records, record)
		}
	}
	if err == status.EOF {
		return records, nil
	}
	return records, err
}

// soundCount opens a file as another system would, verifies it, and returns the number of its records.
func soundCount(t testing.TB, path string) int {
	t.Helper()
	h := open(t, new(Registry), path, Options{})
	counts, err := h.Verify(t.Context())
	must(t, errors.Join(err, h.close()))
	return counts[0]
}
