// Package proctable holds the processes of one node in order of PID, with an
// index of their names and one of the logins.
//
// Finding, adding and removing a process take logarithmic time. A listing is
// read through a [Cursor], which copies nothing and holds no lock between steps.
package proctable

import "sync"

// A Name is a process name, which is unique only within a UIC group. A process
// whose Text is empty has no name.
type Name struct {
	Group uint16
	Text  string
}

// A Table holds processes of type P under PIDs of type ID. The zero value is
// empty. Each method is atomic and calls nothing outside this package.
type Table[ID ~uint32, P any] struct {
	mu     sync.Mutex
	all    index[ID, P]
	logins index[ID, P]
	named  map[Name]*entry[ID, P]
	added  uint64 // How many processes it has ever held.
}

type entry[ID ~uint32, P any] struct {
	pid     ID
	name    Name
	serial  uint64 // The value of Table.added before it came.
	process P
}

// Add enters a process, with no name, under a PID that is not in use.
func (t *Table[ID, P]) Add(pid ID, process P, login bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	e := &entry[ID, P]{pid: pid, serial: t.added, process: process}
	t.added++
	t.all.insert(e)
	if login {
		t.logins.insert(e)
	}
}

// Remove takes out a process and frees its name.
func (t *Table[ID, P]) Remove(pid ID) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if e := t.all.remove(pid); e != nil {
		t.logins.remove(pid)
		delete(t.named, e.name)
	}
}

// Rename gives a process of the table another name, or none. It reports false,
// and changes nothing, if another process has that name.
func (t *Table[ID, P]) Rename(pid ID, name Name) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	e := t.all.find(pid)
	if holder := t.named[name]; holder != nil || e == nil {
		return e != nil && holder == e
	}
	delete(t.named, e.name)
	e.name = name
	if name.Text == "" {
		return true
	}
	if t.named == nil {
		t.named = map[Name]*entry[ID, P]{}
	}
	t.named[name] = e
	return true
}

// Len returns the number of processes.
func (t *Table[ID, P]) Len() int {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.all.length
}

// ByPID returns the process that has the PID, or the zero P.
func (t *Table[ID, P]) ByPID(pid ID) (process P) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if e := t.all.find(pid); e != nil {
		return e.process
	}
	return process
}

// ByName returns the process that has the name, or the zero P.
func (t *Table[ID, P]) ByName(name Name) (process P) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if e := t.named[name]; e != nil {
		return e.process
	}
	return process
}

// After returns a cursor over the processes whose PIDs are above the given one.
func (t *Table[ID, P]) After(pid ID) *Cursor[ID, P] { return t.cursor(&t.all, pid) }

// Logins returns a cursor over the processes that were added as logins.
func (t *Table[ID, P]) Logins() *Cursor[ID, P] { return t.cursor(&t.logins, 0) }

func (t *Table[ID, P]) cursor(over *index[ID, P], after ID) *Cursor[ID, P] {
	t.mu.Lock()
	defer t.mu.Unlock()
	return &Cursor[ID, P]{table: t, index: over, last: after, added: t.added}
}

// A Cursor walks in order of PID through the processes that existed when it was
// made, and still do when their turn comes. So a walk that creates processes ends.
type Cursor[ID ~uint32, P any] struct {
	table *Table[ID, P]
	index *index[ID, P]
	last  ID
	added uint64
}

// Next returns the next process, and reports whether there was one.
func (c *Cursor[ID, P]) Next() (process P, found bool) {
	c.table.mu.Lock()
	defer c.table.mu.Unlock()
	for e := c.index.after(c.last); e != nil; e = c.index.after(c.last) {
		c.last = e.pid
		if e.serial < c.added {
			return e.process, true
		}
	}
	return process, false
}

// Each yields the processes that are left.
func (c *Cursor[ID, P]) Each(yield func(P) bool) {
	for {
		process, found := c.Next()
		if !found || !yield(process) {
			return
		}
	}
}
