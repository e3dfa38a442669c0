package table

import (
	"time"

	"dclsh/executive/internal/boltfile"
)

const (
	// commitDelay leaves most of a second for the commit itself.
	commitDelay = 300 * time.Millisecond
	// maxCost bounds the memory of a commit, and so its time.
	maxCost = 96 << 20
	// costStep is how much memory and disk are asked for at a time.
	costStep = 128 << 10
)

// An Account pays for the changes that it makes. Its methods are called from any goroutine.
type Account interface {
	// ChargeSpareMemory takes memory that the process could do without, if it has enough to spare.
	ChargeSpareMemory(bytes int) bool
	RefundMemory(bytes int)
	// CountDiskIO counts one commit.
	CountDiskIO()
}

// A Change gives a key a value, or deletes it.
type Change struct {
	Key, Value string
	Delete     bool
}

// A batch is what the pending changes will cost to commit.
type batch struct {
	// cost is an upper bound, both of the memory and of the growth of the file.
	cost      int
	rewritten map[uint64]struct{} // The pages that are counted in it.
	pageBytes int64               // Their size.
	charged   int
	charges   map[Account]int
	// reserved is how long the file has been made, to hold the commit.
	reserved int64
}

func (b *batch) countWrite() {
	for account := range b.charges {
		account.CountDiskIO()
	}
}

// Apply makes all of the changes or none. The disk for them is set aside first,
// so a full disk refuses the change that does not fit, and loses no earlier one.
func (t *Table) Apply(account Account, changes ...Change) error {
	for len(t.snapshots) > 0 {
		t.snapshots[0].detach()
	}
	w := t.writer
	room, err := t.makeRoom(account, changes)
	if err == nil && (!room || w.failed) {
		if err := t.Commit(); err != nil {
			return err
		}
		room, err = t.makeRoom(account, changes)
	}
	if err != nil {
		return err
	}
	for _, c := range changes {
		t.pending.add(c)
		if !c.Delete && t.deleted.from <= c.Key && c.Key < t.deleted.to {
			t.deleted.to = c.Key
		}
	}
	if !room {
		// The changes cannot wait, but may yet fit in pages that are free.
		defer t.dropPending()
		return t.Commit()
	}
	if w.timer == nil && !t.Untimed {
		w.timer = time.AfterFunc(commitDelay, t.commitLate)
	}
	return nil
}

// commitLate commits on behalf of the writers, and leaves it to them to meet any error.
func (t *Table) commitLate() {
	t.Lock()
	defer t.Unlock()
	if t.Commit() != nil && t.writer.timer != nil {
		t.writer.timer.Reset(time.Second)
	}
}

// makeRoom adds changes to the cost of the batch, and reports whether the memory and the disk for it are there.
func (t *Table) makeRoom(account Account, changes []Change) (bool, error) {
	w := t.writer
	if w.rewritten == nil {
		w.rewritten, w.charges = map[uint64]struct{}{}, map[Account]int{}
	}
	if err := t.read(func() error { t.addCost(changes); return nil }); err != nil {
		return false, err
	}
	if w.cost > maxCost {
		return false, nil
	}
	if w.cost > w.charged {
		more := w.cost - w.charged + costStep
		if !account.ChargeSpareMemory(more) {
			return false, nil
		}
		w.charged += more
		w.charges[account] += more
	}
	// A commit also writes the list of free pages, and a few pages of its own.
	needed := t.header.Size() + int64(w.cost) + int64(t.header.Pages)*8 + 8*boltfile.PageSize
	room := needed <= w.reserved || t.reserve(needed+int64(w.cost/4)+costStep) || t.reserve(needed)
	return room, nil
}

func (t *Table) addCost(changes []Change) {
	// An entry is held as a change, in bbolt's node and in a page, and a page that is split may be left half empty.
	const entryOverhead, entryCopies, pageCopies = 48, 3, 2
	w := t.writer
	for _, c := range changes {
		w.cost += entryCopies * (len(c.Key) + len(c.Value) + entryOverhead)
		// If the changes are all over a small file, it is cheaper to count the rest of it than to look.
		uncounted := t.header.Size() - w.pageBytes
		if uncounted <= 2*w.pageBytes && pageCopies*t.header.Size() <= maxCost/2 {
			w.cost += pageCopies * int(uncounted)
			w.pageBytes += uncounted
			continue
		}
		t.cursor.Seek(c.Key)
		for id, size := range t.cursor.Path() {
			if _, counted := w.rewritten[id]; counted {
				break
			}
			w.rewritten[id] = struct{}{}
			w.cost += pageCopies * size
			w.pageBytes += int64(size)
		}
	}
}

// reserve lengthens the file, and reports whether the disk had room.
func (t *Table) reserve(size int64) bool {
	w := t.writer
	err := t.modify(func() error { return allocate(t.file, max(w.reserved, t.header.Size()), size) })
	if err == nil {
		w.reserved = size
	}
	return err == nil
}

// dropPending forgets the pending changes, and gives back their memory.
func (t *Table) dropPending() {
	w := t.writer
	t.pending = pendingChanges{}
	t.deleted.from, t.deleted.to = "", ""
	for account, bytes := range w.charges {
		account.RefundMemory(bytes)
	}
	if w.timer != nil {
		w.timer.Stop()
	}
	w.batch, w.timer, w.failed = batch{reserved: w.reserved}, nil, false
}
