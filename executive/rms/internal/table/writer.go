package table

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"iter"
	"os"
	"slices"
	"time"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"
	"golang.org/x/sys/unix"

	"dclsh/executive/internal/boltfile"
	"dclsh/executive/status"
)

const (
	// bucketName names the file's only table to bbolt.
	bucketName = "records"
	// serialKey holds the last serial number. Users' keys are all before it.
	serialKey = "\xFF\xFFserial"
	// maxPage is more than the few longest values that bbolt may leave in one page.
	maxPage = 1 << 20
	// fill is how full bbolt leaves a page that it splits.
	fill = 0.75
)

// A writer is the state of a table that may be changed.
type writer struct {
	db   *bolt.DB
	file *os.File // The descriptor that bbolt has.
	// stuck is set if bbolt has panicked where it keeps its locks.
	stuck bool

	// checked is the state in which the file's pages are known to be sound.
	checked Stamp
	written bool
	serial  uint64

	batch
	timer *time.Timer
	// failed is set while the last commit of the pending changes has failed.
	failed bool
}

// Create fills an empty file with a table of one entry. The mark can be read
// back from the file's first bytes.
func Create(f *os.File, mark [4]byte, key, value string) error {
	w := &writer{}
	if err := stopAppending(f); err != nil {
		return err
	}
	if _, err := f.Write(boltfile.Empty(mark)); err != nil {
		return err
	}
	if err := w.open(f); err != nil {
		return err
	}
	defer w.close()
	return w.transact(slices.Values([]Change{{Key: key, Value: value}}))
}

// stopAppending lets a descriptor write anywhere in its file.
func stopAppending(f *os.File) error {
	flags, err := unix.FcntlInt(f.Fd(), unix.F_GETFL, 0)
	if err == nil {
		_, err = unix.FcntlInt(f.Fd(), unix.F_SETFL, flags&^unix.O_APPEND)
	}
	return err
}

// StartWriting lets the table be changed, through a copy of a descriptor that
// can read and write its file. It gives FLK if another system has the file open.
// All the pages are checked first, unless the file is as StopWriting left it.
func (t *Table) StartWriting(ctx context.Context, f *os.File, left Stamp) error {
	if err := stopAppending(f); err != nil {
		return err
	}
	writable, err := duplicate(f)
	if err != nil {
		return err
	}
	// The host would take our own lock for another system's.
	closeLocked(t.file)
	t.file, t.writer = writable, &writer{checked: left}
	err = t.openWriter(ctx)
	if err != nil {
		t.returnToReading()
	}
	return err
}

func (t *Table) openWriter(ctx context.Context) error {
	if err := hostLock(t.file, unix.LOCK_EX); err != nil {
		return err
	}
	if err := t.load(); err != nil {
		return err
	}
	if err := t.checkPages(ctx); err != nil {
		return err
	}
	serial, _, err := t.Get(serialKey)
	if err != nil {
		return err
	}
	t.writer.serial, _ = binary.Uvarint([]byte(serial))
	return t.writer.open(t.file)
}

// StopWriting commits, gives up what cannot be committed, and leaves the table
// to be read. It returns a stamp for the next StartWriting.
func (t *Table) StopWriting() (Stamp, error) {
	err := t.Commit()
	w := t.writer
	t.dropPending()
	left := Stamp{}
	if now, _ := stampOf(t.file); now == w.checked && t.lost == nil && !w.stuck {
		if w.written {
			_ = t.file.Truncate(t.header.Size()) // The rest was only set aside.
		}
		left = lastingStamp(t.file, w.written)
	}
	t.returnToReading()
	return left, err
}

func (t *Table) returnToReading() {
	t.writer.close()
	t.writer = nil
	// Another system may have come in while the lock was changed.
	t.lost = hostLock(t.file, unix.LOCK_SH)
	if t.lost == nil {
		_ = t.load() // The next read reports a failure.
	}
}

// Check examines every page of the file.
func (t *Table) Check(ctx context.Context) error {
	if t.lost != nil {
		return t.lost
	}
	return condition(boltfile.CheckPages(ctx, t.file, t.header, maxPage))
}

// checkPages makes sure that bbolt can be trusted with the file, which another
// program may have written to since that was last done.
func (t *Table) checkPages(ctx context.Context) error {
	now, err := stampOf(t.file)
	if err != nil || now == t.writer.checked {
		return err
	}
	header, err := boltfile.ReadHeader(t.file)
	if err == nil && header != t.header {
		err = boltfile.Damage(0)
	}
	if err == nil {
		err = t.Check(ctx)
	}
	if err == nil {
		t.writer.checked = now
	}
	return condition(err)
}

// modify runs a function that writes to the file and leaves it sound.
func (t *Table) modify(write func() error) error {
	if err := t.checkPages(context.Background()); err != nil {
		return err
	}
	err := write()
	t.writer.written = true
	t.writer.checked, _ = stampOf(t.file)
	return err
}

// Serial returns a number that is higher than any that it has returned for this file.
func (t *Table) Serial() uint64 {
	t.writer.serial++
	return t.writer.serial
}

// Commit writes the pending changes, and waits for the disk. After a failure
// they are still pending.
func (t *Table) Commit() error {
	w := t.writer
	if w == nil {
		return nil
	}
	if !t.pending.isEmpty() {
		t.pending.add(Change{Key: serialKey, Value: string(binary.AppendUvarint(nil, w.serial))})
		err := t.modify(func() error {
			err := w.transact(t.pending.all())
			// Even a commit that fails may have replaced the header.
			return cmp.Or(err, t.load())
		})
		w.failed = err != nil
		if w.failed {
			return err
		}
		w.countWrite()
	}
	t.dropPending()
	return nil
}

func (w *writer) open(f *os.File) (err error) {
	if w.file, err = duplicate(f); err != nil {
		return err
	}
	err = boltfile.Guard(func() (err error) {
		w.db, err = bolt.Open(f.Name(), 0, &bolt.Options{
			OpenFile:     func(string, int, os.FileMode) (*os.File, error) { return w.file, nil },
			Timeout:      time.Nanosecond,
			NoGrowSync:   true, // It would round the file's size up to megabytes.
			NoStatistics: true,
			FreelistType: bolt.FreelistMapType,
		})
		return err
	})
	switch {
	case errors.Is(err, bolterrors.ErrTimeout):
		return status.FLK
	case errors.Is(err, bolterrors.ErrVersionMismatch):
		return status.PLV
	}
	return condition(err)
}

func (w *writer) close() {
	if w.db != nil && !w.stuck {
		_ = w.db.Close() // It has nothing left to write.
	} else if w.file != nil {
		_ = w.file.Close()
	}
}

// transact makes changes in one transaction. They come in the order of their keys.
func (w *writer) transact(changes iter.Seq[Change]) error {
	if w.stuck {
		return condition(boltfile.Damage(0))
	}
	w.stuck = true
	return condition(boltfile.Guard(func() error {
		tx, err := w.db.Begin(true)
		if err != nil {
			w.stuck = false
			return err
		}
		defer func() {
			_ = tx.Rollback() // It does nothing after a commit.
			w.stuck = false
		}()
		bucket, err := tx.CreateBucketIfNotExists([]byte(bucketName))
		if err != nil {
			return err
		}
		bucket.FillPercent = fill
		if err := store(bucket, changes); err != nil {
			return err
		}
		return tx.Commit()
	}))
}

func store(bucket *bolt.Bucket, changes iter.Seq[Change]) (err error) {
	// bbolt copies a key, but keeps a value until the commit. Many values share each allocation.
	const chunk = 16 << 10
	var key, values []byte
	for c := range changes {
		key = append(key[:0], c.Key...)
		if c.Delete {
			err = bucket.Delete(key)
		} else {
			if size := len(c.Value) + crc32.Size; size > cap(values) {
				values = make([]byte, 0, max(size, chunk))
			}
			values = append(values, c.Value...)
			values = binary.BigEndian.AppendUint32(values, checksum(key, values))
			err, values = bucket.Put(key, values), values[len(values):]
		}
		if err != nil {
			return err
		}
	}
	return nil
}
