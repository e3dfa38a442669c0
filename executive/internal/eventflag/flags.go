package eventflag

import "dclsh/executive/status"

// A Number is the number of a flag, from 0 to 127.
type Number uint32

const (
	clusterSize   = 32
	localClusters = 2
	allClusters   = 4
)

// Mask returns the flag's bit in its cluster.
func (n Number) Mask() uint32 { return 1 << (n % clusterSize) }

// IsCommon reports whether the number is one that a common cluster takes.
func (n Number) IsCommon() bool { return n.cluster() >= localClusters && n.cluster() < allClusters }

func (n Number) cluster() int { return int(n / clusterSize) }

// Flags are the flags that one process can reach. They are safe for concurrent use.
type Flags struct {
	table    *Table
	clusters [allClusters]*cluster // A common one is nil until it is associated.
	waitMask uint32
}

// NewFlags returns a process's flags, all clear.
func (t *Table) NewFlags() *Flags { return &Flags{table: t, clusters: [allClusters]*cluster{{}, {}}} }

// find returns the cluster that holds a flag. The caller holds the table's lock.
func (f *Flags) find(n Number) (*cluster, error) {
	switch {
	case n.cluster() >= allClusters:
		return nil, status.ILLEFC
	case f.clusters[n.cluster()] == nil:
		return nil, status.UNASEFC
	}
	return f.clusters[n.cluster()], nil
}

// Change sets or clears a flag, and reports whether it was set. A wait that this
// satisfies is over, even if the flag is cleared before the waiter runs.
func (f *Flags) Change(n Number, set bool) (was bool, err error) {
	f.table.mu.Lock()
	defer f.table.mu.Unlock()
	c, err := f.find(n)
	if err != nil {
		return false, err
	}
	was = c.bits&n.Mask() != 0
	if !set {
		c.bits &^= n.Mask()
		return was, nil
	}
	c.bits |= n.Mask()
	for w := range c.waiters {
		w.check()
	}
	return was, nil
}

// Read returns the cluster that holds a flag.
func (f *Flags) Read(n Number) (uint32, error) {
	f.table.mu.Lock()
	defer f.table.mu.Unlock()
	c, err := f.find(n)
	if err != nil {
		return 0, err
	}
	return c.bits, nil
}

// Report returns the local flags, and the complement of the mask of the latest wait, as $GETJPI gives it.
func (f *Flags) Report() (local uint64, waitMask uint32) {
	f.table.mu.Lock()
	defer f.table.mu.Unlock()
	return uint64(f.clusters[1].bits)<<clusterSize | uint64(f.clusters[0].bits), f.waitMask
}

// Associate is $ASCEFC. If it fails, any earlier association stays.
func (f *Flags) Associate(caller Caller, n Number, request Request) error {
	if !n.IsCommon() {
		return status.ILLEFC
	}
	f.table.mu.Lock()
	defer f.table.mu.Unlock()
	c, err := f.table.join(caller, request)
	if err != nil {
		return err
	}
	f.leave(n.cluster())
	f.clusters[n.cluster()] = c
	return nil
}

// Disassociate is $DACEFC.
func (f *Flags) Disassociate(n Number) error {
	if !n.IsCommon() {
		return status.ILLEFC
	}
	f.table.mu.Lock()
	defer f.table.mu.Unlock()
	f.leave(n.cluster())
	return nil
}

// Rundown ends both associations.
func (f *Flags) Rundown() {
	f.table.mu.Lock()
	defer f.table.mu.Unlock()
	for index := localClusters; index < allClusters; index++ {
		f.leave(index)
	}
}

func (f *Flags) leave(index int) {
	c := f.clusters[index]
	if c == nil {
		return
	}
	f.clusters[index] = nil
	c.users--
	f.table.removeIfUnused(c)
}

// A Condition is what a wait is for: any of the flags in a mask, or all of them.
type Condition struct {
	Mask uint32
	All  bool
}

func (c Condition) holds(bits uint32) bool {
	if c.All {
		return bits&c.Mask == c.Mask
	}
	return bits&c.Mask != 0
}

// A Waiter is one wait for flags.
type Waiter struct {
	table     *Table
	cluster   *cluster
	condition Condition
	done      chan struct{}
}

// Watch begins a wait on the cluster that holds a flag. The caller ends it with [Waiter.Stop].
func (f *Flags) Watch(n Number, condition Condition) (*Waiter, error) {
	f.table.mu.Lock()
	defer f.table.mu.Unlock()
	c, err := f.find(n)
	if err != nil {
		return nil, err
	}
	f.waitMask = ^condition.Mask
	w := &Waiter{f.table, c, condition, make(chan struct{})}
	if c.waiters == nil {
		c.waiters = map[*Waiter]struct{}{}
	}
	c.waiters[w] = struct{}{}
	w.check()
	return w, nil
}

func (w *Waiter) check() {
	if w.condition.holds(w.cluster.bits) {
		delete(w.cluster.waiters, w)
		close(w.done)
	}
}

// Done returns a channel that is closed once the condition has held.
func (w *Waiter) Done() <-chan struct{} { return w.done }

// Stop ends the wait, and reports whether the condition had held.
func (w *Waiter) Stop() (satisfied bool) {
	w.table.mu.Lock()
	defer w.table.mu.Unlock()
	_, waiting := w.cluster.waiters[w]
	delete(w.cluster.waiters, w)
	return !waiting
}
