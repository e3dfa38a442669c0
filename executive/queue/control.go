package queue

import (
	"cmp"
	"reflect"
	"slices"

	"dclsh/executive"
	"dclsh/executive/status"
	"dclsh/executive/store"
)

// The bounds of a queue's settings.
const (
	MaxJobLimit     = 65535
	MaxBasePriority = 15
)

// Initialize creates a stopped queue, which needs OPER, or gives new settings
// to one that is stopped. A running queue is left as it is, with QUENOTMOD.
// Until [Manager.Start] none counts as running, here or for [Manager.StartQueue],
// because start-up procedures expect to find their queues stopped.
func (m *Manager) Initialize(p *executive.Process, name string, settings Settings) error {
	if err := checkName(name); err != nil {
		return err
	}
	return m.change(p, func(who caller) error {
		q := m.queues[name]
		switch {
		case q == nil && who.isOperator():
			return m.create(who, Queue{Name: name, Settings: settings, Mode: Initialized})
		case q == nil:
			return status.JBCNOOPER
		case !who.manages(q):
			return status.JBCNOPRIV
		case q.Activity() != IsStopped && m.phase == running:
			return status.QUENOTMOD
		}
		return m.configure(who, q, settings, q.Mode)
	})
}

func (m *Manager) create(who caller, q Queue) error {
	if err := who.mayDirect("", q.Output.On); err != nil {
		return err
	}
	if err := m.saveQueue(q); err != nil {
		return err
	}
	m.queues[q.Name] = newQueue(q)
	m.sortQueues()
	return nil
}

// configure gives a queue the settings that a caller asks for.
func (m *Manager) configure(who caller, q *queue, settings Settings, mode Mode) error {
	if err := cmp.Or(who.mayDirect(q.Output.On, settings.Output.On), who.mayReown(q, &settings)); err != nil {
		return err
	}
	settings.ACL = q.ACL
	return m.setMode(q, settings, mode)
}

func (m *Manager) update(q *queue, settings Settings, mode Mode) error {
	// A start-up procedure says the same at every boot, which should not wait for the disk.
	if mode == q.Mode && reflect.DeepEqual(settings, q.Settings) {
		return nil
	}
	err := m.saveQueue(Queue{Name: q.Name, Settings: settings, Mode: mode})
	if err == nil {
		q.Settings, q.Mode = settings, mode
	}
	return err
}

func (m *Manager) saveQueue(q Queue) error {
	if q.JobLimit < 1 || q.JobLimit > MaxJobLimit || q.BasePriority < 0 || q.BasePriority > MaxBasePriority {
		return status.BADPARAM
	}
	if len(q.Description) > MaxText {
		return status.INVPARLEN
	}
	if err := cmp.Or(m.checkOutput(&q), m.checkTargets(&q)); err != nil {
		return err
	}
	return m.save(func(tx *store.Tx) error { return queueTable.Put(tx, store.Key(q.Name), q) })
}

// checkTargets keeps every target of a generic or logical queue an execution queue for the same jobs.
func (m *Manager) checkTargets(q *Queue) error {
	if q.Generic && q.Output.AssignedTo != "" {
		return status.INCQUETYP
	}
	for _, name := range q.targets() {
		target := m.queues[name]
		if target == nil {
			return status.NODSTQUE
		}
		if !target.Executes() || name == q.Name {
			return status.INCDSTQUE.With(name)
		}
		if target.Kind.Prints() != q.Kind.Prints() {
			return status.INCQUETYP
		}
	}
	if q.Executes() {
		return nil
	}
	if former := m.queues[q.Name]; former != nil && former.Jobs[Executing] > 0 {
		return status.EXECUTING
	}
	return m.checkUnreferenced(q.Name)
}

func (m *Manager) checkUnreferenced(name string) error {
	for _, q := range m.ordered {
		if slices.Contains(q.targets(), name) {
			return status.REFERENCED.With(q.Name)
		}
	}
	return nil
}

// changeQueue calls modify for a queue that the caller manages.
func (m *Manager) changeQueue(p *executive.Process, name string, modify func(caller, *queue) error) error {
	return m.change(p, func(who caller) error {
		q := m.queues[name]
		if q == nil {
			return status.NOSUCHQUE
		}
		if !who.manages(q) {
			return status.JBCNOPRIV
		}
		wasStarted := q.Mode == Started
		err := modify(who, q)
		if wasStarted && q.Mode != Started {
			m.noteIncident(Incident{Queue: q.describe(), By: who.username})
		}
		return err
	})
}

// Configure changes a queue's settings. Jobs that are executing keep the old ones.
func (m *Manager) Configure(p *executive.Process, name string, settings Settings) error {
	return m.changeQueue(p, name, func(who caller, q *queue) error { return m.configure(who, q, settings, q.Mode) })
}

// StartQueue starts a queue that is stopped or paused, with the given settings.
func (m *Manager) StartQueue(p *executive.Process, name string, settings Settings) error {
	return m.changeQueue(p, name, func(who caller, q *queue) error {
		if q.Mode == Started && m.phase == running {
			return status.STARTED
		}
		return m.configure(who, q, settings, Started)
	})
}

// PauseQueue suspends a queue's executing jobs, and starts no others.
func (m *Manager) PauseQueue(p *executive.Process, name string) error {
	return m.changeQueue(p, name, func(_ caller, q *queue) error {
		if q.Activity() == IsStopped {
			return nil
		}
		return m.setMode(q, q.Settings, Paused)
	})
}

// StopQueue lets a queue's executing jobs finish, and starts no others.
func (m *Manager) StopQueue(p *executive.Process, name string) error {
	return m.changeQueue(p, name, func(_ caller, q *queue) error { return m.stop(q) })
}

func (m *Manager) stop(q *queue) error {
	if q.Mode == Initialized {
		return nil
	}
	return m.setMode(q, q.Settings, Stopped)
}

// ResetQueue stops a queue at once. Of its executing jobs, the restartable are
// requeued and the others aborted.
func (m *Manager) ResetQueue(p *executive.Process, name string) error {
	return m.changeQueue(p, name, func(_ caller, q *queue) error {
		err := m.stop(q)
		for _, job := range q.executing() {
			next := m.retention(job.entry, status.QUERESET)
			if job.entry.Restart {
				next = m.backInOrigin(job.entry.requeued(m.now()))
			}
			err = cmp.Or(err, job.interrupt(status.QUERESET, next))
		}
		return err
	})
}

func (m *Manager) setMode(q *queue, settings Settings, mode Mode) error {
	if err := m.update(q, settings, mode); err != nil {
		return err
	}
	for _, job := range q.executing() {
		job.setSuspended(mode == Paused)
	}
	return nil
}

// DeleteQueue removes a stopped queue with all of its jobs. [DefaultQueue] and
// [DefaultPrintQueue] come back, empty, when the system next starts.
func (m *Manager) DeleteQueue(p *executive.Process, name string) error {
	return m.changeQueue(p, name, func(_ caller, q *queue) error {
		if q.Activity() != IsStopped {
			return status.QUENOTSTOP
		}
		if err := cmp.Or(m.checkUnreferenced(name), m.checkNoRequeueTo(name)); err != nil {
			return err
		}
		if err := m.save(q.erase); err != nil {
			return err
		}
		for _, e := range q.entries {
			m.unindex(e)
			m.reportDeletion(e)
		}
		delete(m.queues, name)
		m.sortQueues()
		return nil
	})
}

// checkNoRequeueTo refuses while a job that is being requeued is bound for the queue.
func (m *Manager) checkNoRequeueTo(name string) error {
	for _, job := range m.jobs {
		if job.outcome != nil && job.outcome.next != nil && job.outcome.next.Queue == name {
			return status.EXECUTING
		}
	}
	return nil
}

func (q *queue) erase(tx *store.Tx) error {
	for number := range q.entries {
		if err := putEntry(tx, number, nil); err != nil {
			return err
		}
	}
	return queueTable.Delete(tx, store.Key(q.Name))
}
