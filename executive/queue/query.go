package queue

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"dclsh/executive"
	"dclsh/executive/status"
	"dclsh/executive/wildcard"
)

// Translate returns the queue that a name stands for in p, following logical names.
func Translate(p *executive.Process, name string) string {
	const deepest = 10
	name = strings.TrimSuffix(name, ":")
	for range deepest {
		value := p.Names().Value(name)
		if value == "" {
			break
		}
		name = strings.TrimSuffix(value, ":")
	}
	return name
}

// Queues returns the queues whose names match a pattern, in order of name.
func (m *Manager) Queues(p *executive.Process, pattern string) (found []Queue) {
	m.withLock(p, func(caller) {
		for _, q := range m.ordered {
			if wildcard.Match(pattern, q.Name) {
				found = append(found, q.describe())
			}
		}
	})
	return found
}

// Queue returns the queue with exactly this name.
func (m *Manager) Queue(p *executive.Process, name string) (found Queue, err error) {
	err = status.NOSUCHQUE
	m.withLock(p, func(caller) {
		if q := m.queues[name]; q != nil {
			found, err = q.describe(), nil
		}
	})
	return found, err
}

func (q *queue) describe() Queue {
	described := q.Queue
	described.Jobs = maps.Clone(q.Jobs)
	return described
}

// Entry returns the job with this number.
func (m *Manager) Entry(p *executive.Process, number EntryNumber) (found Entry, err error) {
	err = status.NOSUCHENT
	m.withLock(p, func(who caller) {
		if e := m.entries[number]; e != nil {
			found, err = m.describe(who, e), nil
		}
	})
	return found, err
}

// ThisJob returns the job that p is part of, if it is part of one.
func (m *Manager) ThisJob(p *executive.Process) (found Entry, ok bool) {
	master := p.Master().PID()
	m.withLock(p, func(who caller) {
		if job := m.jobs[master]; job != nil {
			found, ok = m.describe(who, job.entry), true
		}
	})
	return found, ok
}

// Entries returns the jobs of one queue: those executing, then those pending in
// the order in which they will run, then the timed, the held and the retained.
func (m *Manager) Entries(p *executive.Process, name string) (found []Entry) {
	m.withLock(p, func(who caller) {
		if q := m.queues[name]; q != nil {
			for _, e := range slices.SortedFunc(maps.Values(q.entries), inQueueOrder) {
				found = append(found, m.describe(who, e))
			}
		}
	})
	return found
}

func inQueueOrder(a, b *entry) int {
	states := []State{Executing, Pending, Timed, Holding, Retained}
	switch {
	case a.State != b.State:
		return cmp.Compare(slices.Index(states, a.State), slices.Index(states, b.State))
	case a.State == Pending:
		return byPriority(&a.Entry, &b.Entry)
	case a.State == Timed:
		return byDeadline(&a.Entry, &b.Entry)
	}
	return cmp.Compare(a.Number, b.Number)
}

// EntriesOf returns, in order of number, the jobs that p may read whose user
// names match a pattern.
func (m *Manager) EntriesOf(p *executive.Process, users string) (found []Entry) {
	m.withLock(p, func(who caller) {
		for _, e := range m.entries {
			if wildcard.Match(users, e.Username) && who.mayRead(&e.Entry, m.queues[e.Queue]) {
				found = append(found, m.describe(who, e))
			}
		}
	})
	slices.SortFunc(found, func(a, b Entry) int { return cmp.Compare(a.Number, b.Number) })
	return found
}

// NextNamed returns the first number above after that belongs to a job of p's
// user with this name, in any case. It returns zero if there is none.
func (m *Manager) NextNamed(p *executive.Process, name string, after EntryNumber) (next EntryNumber) {
	m.withLock(p, func(who caller) {
		numbers := m.named[nameOf(who.username, name)]
		if place, _ := slices.BinarySearch(numbers, after+1); place < len(numbers) {
			next = numbers[place]
		}
	})
	return next
}

// describe returns as much of an entry as the caller may see.
func (m *Manager) describe(who caller, e *entry) Entry {
	if !who.mayRead(&e.Entry, m.queues[e.Queue]) {
		hidden := Entry{Number: e.Number, State: e.State, Inaccessible: true}
		hidden.Queue, hidden.Print = e.Queue, e.Print
		if e.Result.OK() {
			hidden.Result = status.NORMAL
		}
		return hidden
	}
	described := e.Entry
	if e.State == Pending {
		described.Reason = m.reason(e)
	}
	if job := e.job; job != nil {
		described.PID, described.Current = job.process.PID(), int(job.current.Load())
		described.Suspended, described.Aborting = job.suspended, job.outcome != nil && job.outcome.interrupted
	}
	return described
}
