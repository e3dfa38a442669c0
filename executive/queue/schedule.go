package queue

import (
	"cmp"
	"time"
)

// retryDelay is the pause after a full disk or process table held a job up.
const retryDelay = 2 * time.Second

// schedule does all that has become possible, and sets the timer for what will.
// It follows every change, and its cost does not depend on the number of entries.
func (m *Manager) schedule() {
	if m.phase != running {
		return
	}
	m.startReports()
	m.applyDeadlines()
	err := m.startJobs()
	m.setTimers(err != nil || len(m.unsaved) > 0)
}

// applyDeadlines releases timed jobs that are due, and drops retained ones that
// have expired. Neither is written at once, as a new start would do the same.
func (m *Manager) applyDeadlines() {
	now := m.now()
	for e := m.deadlines.first(); e != nil && !e.deadline().After(now); e = m.deadlines.first() {
		m.unindex(e)
		if e.State == Retained {
			m.unsaved[e.Number] = nil
			continue
		}
		e.State = Pending
		m.index(e)
	}
}

func (m *Manager) startJobs() error {
	for {
		e, q := m.nextJob()
		if e == nil {
			return nil
		}
		if err := m.launch(e, q); err != nil {
			return err
		}
	}
}

// nextJob picks the most urgent job that can start, and the queue to run it.
// Where there is a choice, that is the queue with most of its limit unused.
func (m *Manager) nextJob() (best *entry, on *queue) {
	for _, q := range m.ordered {
		if !q.hasRoom() {
			continue
		}
		e := m.firstFor(q)
		if e == nil {
			continue
		}
		if best == nil || cmp.Or(byPriority(&e.Entry, &best.Entry), byLoad(q, on)) < 0 {
			best, on = e, q
		}
	}
	return best, on
}

func byLoad(a, b *queue) int {
	return cmp.Compare(a.Jobs[Executing]*b.JobLimit, b.Jobs[Executing]*a.JobLimit)
}

// firstFor returns the most urgent pending job that target could run.
func (m *Manager) firstFor(target *queue) (best *entry) {
	for _, source := range m.ordered {
		if source.Mode != Started || !source.sendsJobsTo(&target.Queue) {
			continue
		}
		for wanted, waiting := range source.pending {
			e := waiting.first()
			sooner := best == nil || byPriority(&e.Entry, &best.Entry) < 0
			if sooner && m.mismatch(wanted, target) == 0 {
				best = e
			}
		}
	}
	return best
}

// mismatch says what a queue lacks that a job needs, or returns zero.
func (m *Manager) mismatch(wanted needs, q *queue) Reason {
	switch {
	case !q.Characteristics.includes(wanted.characteristics):
		return CharacteristicsMismatch
	case q.Kind.Prints() && m.formFor(wanted.form, q).Stock != m.forms[q.Output.Mounted()].Stock:
		return StockMismatch
	}
	return 0
}

// reason says why a pending job has not started.
func (m *Manager) reason(e *entry) Reason {
	source := m.queues[e.Queue]
	switch source.Mode {
	case Paused:
		return QueuePaused
	case Initialized, Stopped:
		return QueueStopped
	}
	reason := QueueStopped
	for _, target := range m.ordered {
		if target.Mode != Started || !source.sendsJobsTo(&target.Queue) {
			continue
		}
		reason = m.mismatch(e.needs(), target)
		if reason == 0 {
			return QueueBusy
		}
	}
	return reason
}

func (m *Manager) setTimers(stalled bool) {
	m.stopTimers()
	if next := m.deadlines.first(); next != nil {
		m.alarm = m.clock.At(next.deadline(), m.tick)
	}
	if stalled {
		m.retry = time.AfterFunc(retryDelay, m.tick)
	}
}

func (m *Manager) stopTimers() {
	if m.alarm != nil {
		m.alarm.Stop()
	}
	if m.retry != nil {
		m.retry.Stop()
	}
}

func (m *Manager) tick() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.phase == running {
		m.flush()
		m.schedule()
	}
}
