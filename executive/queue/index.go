package queue

import (
	"cmp"
	"container/heap"
	"slices"
	"strings"
	"time"
)

// An entry is an Entry together with the manager's own state of it.
type entry struct {
	Entry
	slot       int         // The position in the one heap that holds the entry.
	job        *Job        // Set while it executes.
	completion *completion // Set once somebody waits for it.
}

// A queue is a Queue together with its entries. Its Jobs are kept up to date.
type queue struct {
	Queue
	entries map[EntryNumber]*entry
	// There is a heap for each set of needs, so that jobs which cannot run here
	// are never searched through.
	pending map[needs]*entryHeap
}

// needs are what a job asks of the queue that runs it.
type needs struct {
	characteristics Characteristics
	form            string
}

func (e *Entry) needs() needs { return needs{e.Characteristics, e.Form} }

// A jobName is the key under which a user's jobs of one name are found, whatever its case.
type jobName struct{ username, name string }

func nameOf(username, name string) jobName { return jobName{username, strings.ToUpper(name)} }

func newQueue(stored Queue) *queue {
	stored.Jobs = map[State]int{}
	return &queue{Queue: stored, entries: map[EntryNumber]*entry{}, pending: map[needs]*entryHeap{}}
}

// executing returns the jobs that are running on the queue.
func (q *queue) executing() (jobs []*Job) {
	for _, e := range q.entries {
		if e.job != nil {
			jobs = append(jobs, e.job)
		}
	}
	return jobs
}

// An entryHeap yields its entries in the given order, in logarithmic time.
type entryHeap struct {
	entries []*entry
	compare func(a, b *Entry) int
}

func (h *entryHeap) Len() int { return len(h.entries) }
func (h *entryHeap) Less(i, j int) bool {
	return h.compare(&h.entries[i].Entry, &h.entries[j].Entry) < 0
}

func (h *entryHeap) Swap(i, j int) {
	h.entries[i], h.entries[j] = h.entries[j], h.entries[i]
	h.entries[i].slot, h.entries[j].slot = i, j
}

func (h *entryHeap) Push(x any) {
	e := x.(*entry)
	e.slot = len(h.entries)
	h.entries = append(h.entries, e)
}

func (h *entryHeap) Pop() any {
	last := len(h.entries) - 1
	e := h.entries[last]
	h.entries[last], h.entries = nil, h.entries[:last]
	return e
}

// first returns the entry that comes before all others, or nil.
func (h *entryHeap) first() *entry {
	if len(h.entries) == 0 {
		return nil
	}
	return h.entries[0]
}

func byPriority(a, b *Entry) int {
	return cmp.Or(cmp.Compare(b.Priority, a.Priority), cmp.Compare(a.Number, b.Number))
}

func byDeadline(a, b *Entry) int {
	return cmp.Or(a.deadline().Compare(b.deadline()), cmp.Compare(a.Number, b.Number))
}

// deadline is when the entry changes by itself, or zero if it does not.
func (e *Entry) deadline() time.Time {
	switch e.State {
	case Timed:
		return e.After
	case Retained:
		return e.Expires
	}
	return time.Time{}
}

// index adds an entry to every index that its state calls for.
func (m *Manager) index(e *entry) {
	q := m.queues[e.Queue]
	m.entries[e.Number], q.entries[e.Number] = e, e
	q.Jobs[e.State]++
	m.footprints[e.Username] += e.footprint()
	name := nameOf(e.Username, string(e.Name))
	place, _ := slices.BinarySearch(m.named[name], e.Number)
	m.named[name] = slices.Insert(m.named[name], place, e.Number)
	switch {
	case e.State == Pending:
		if q.pending[e.needs()] == nil {
			q.pending[e.needs()] = &entryHeap{compare: byPriority}
		}
		heap.Push(q.pending[e.needs()], e)
	case !e.deadline().IsZero():
		heap.Push(&m.deadlines, e)
	}
}

// unindex undoes index.
func (m *Manager) unindex(e *entry) {
	q := m.queues[e.Queue]
	delete(m.entries, e.Number)
	delete(q.entries, e.Number)
	q.Jobs[e.State]--
	m.footprints[e.Username] -= e.footprint()
	name := nameOf(e.Username, string(e.Name))
	place, _ := slices.BinarySearch(m.named[name], e.Number)
	m.named[name] = slices.Delete(m.named[name], place, place+1)
	if len(m.named[name]) == 0 {
		delete(m.named, name)
	}
	switch {
	case e.State == Pending:
		waiting := q.pending[e.needs()]
		heap.Remove(waiting, e.slot)
		if waiting.Len() == 0 {
			delete(q.pending, e.needs())
		}
	case !e.deadline().IsZero():
		heap.Remove(&m.deadlines, e.slot)
	}
}

// reindex gives an entry its next value in memory, or with nil removes it.
func (m *Manager) reindex(e *entry, next *Entry) {
	m.unindex(e)
	if next != nil {
		e.Entry = *next
		m.index(e)
	}
}
