package queue

import (
	"cmp"
	"os"
	"path/filepath"
	"strconv"

	"dclsh/executive/host"
	"dclsh/executive/status"
	"dclsh/executive/store"
)

const (
	queueTable          store.Table[Queue]          = "queue.queues"
	entryTable          store.Table[Entry]          = "queue.entries"
	formTable           store.Table[Form]           = "queue.forms"
	characteristicTable store.Table[Characteristic] = "queue.characteristics"
)

// putEntry stores an entry's next value, or with nil deletes it.
func putEntry(tx *store.Tx, number EntryNumber, next *Entry) error {
	key := store.NumberKey(uint64(number))
	if next == nil {
		return entryTable.Delete(tx, key)
	}
	return entryTable.Put(tx, key, *next)
}

// save makes a change on disk. What could not be written earlier goes first,
// in the same transaction, so the disk never sees changes out of order.
func (m *Manager) save(change func(*store.Tx) error) error {
	err := m.store.Update(func(tx *store.Tx) error {
		for number, next := range m.unsaved {
			if err := putEntry(tx, number, next); err != nil {
				return err
			}
		}
		return change(tx)
	})
	if err == nil {
		clear(m.unsaved)
	}
	return err
}

// saveEntry makes an entry's next value durable, without changing it in memory.
func (m *Manager) saveEntry(number EntryNumber, next *Entry) error {
	return m.save(func(tx *store.Tx) error { return putEntry(tx, number, next) })
}

// replace changes an entry on disk and then in memory.
func (m *Manager) replace(e *entry, next *Entry) error {
	err := m.saveEntry(e.Number, next)
	if err == nil {
		m.reindex(e, next)
	}
	return err
}

// flush writes the facts in m.unsaved. They cannot be refused as a request can,
// so if the disk is full they stay there until a later write succeeds.
func (m *Manager) flush() {
	if len(m.unsaved) > 0 {
		_ = m.save(func(*store.Tx) error { return nil })
	}
}

// load reads all that the manager has stored.
func (m *Manager) load(tx *store.Tx) error {
	// The default queues are stored only once they are changed, so a start writes nothing.
	for name, kind := range map[string]Kind{DefaultQueue: BatchQueue, DefaultPrintQueue: PrinterQueue} {
		settings := DefaultSettings()
		settings.Kind = kind
		m.queues[name] = newQueue(Queue{Name: name, Settings: settings, Mode: Started})
	}
	queueErr := queueTable.Each(tx, func(_ store.Key, q Queue) error {
		m.queues[q.Name] = newQueue(q)
		return nil
	})
	formErr := formTable.Each(tx, func(_ store.Key, form Form) error {
		m.forms[form.Name] = form
		return nil
	})
	characteristicErr := characteristicTable.Each(tx, func(_ store.Key, defined Characteristic) error {
		m.characteristics[defined.Name] = defined
		return nil
	})
	if err := cmp.Or(queueErr, formErr, characteristicErr); err != nil {
		return err
	}
	m.sortQueues()
	return entryTable.Each(tx, func(_ store.Key, e Entry) error {
		if m.queues[e.Queue] == nil {
			return status.NOSUCHQUE
		}
		m.index(&entry{Entry: e})
		return nil
	})
}

// recoverJobs deals with the jobs that the last system left executing.
func (m *Manager) recoverJobs() {
	survivors := m.killLeftovers()
	var interrupted []*entry
	for _, e := range m.entries {
		requeuedTooSoon := e.State == Pending && survivors[e.Number]
		if e.State == Executing || requeuedTooSoon {
			interrupted = append(interrupted, e)
		}
	}
	for _, e := range interrupted {
		next := m.recovered(e, survivors[e.Number])
		m.unsaved[e.Number] = next
		m.reindex(e, next)
		if next.State == Retained || next.HeldFor != "" {
			m.noteIncident(Incident{Job: next.finished(status.JBCSYSFAIL, m.now())})
		}
	}
	m.flush()
}

// recovered returns what becomes of an entry whose job the last system's end cut short.
func (m *Manager) recovered(e *entry, programSurvives bool) *Entry {
	if !e.Restart {
		return e.finished(status.JBCSYSFAIL, m.now())
	}
	next := m.backInOrigin(e.requeued(m.now()))
	next.UnendedTries = e.UnendedTries
	switch {
	case next.UnendedTries >= maxCrashes:
		next.holdFor(RepeatedCrashes)
	case programSurvives:
		next.holdFor(LeftoverProgram)
	}
	return next
}

// backInOrigin sends a requeued job back to its generic queue, if that still exists.
func (m *Manager) backInOrigin(e *Entry) *Entry {
	if origin := m.queues[e.Origin]; origin != nil && origin.Kind.Prints() == e.Print {
		e.Queue = e.Origin
	}
	e.Origin = ""
	return e
}

// hostPrograms records the host programs of one job.
func (m *Manager) hostPrograms(number EntryNumber) host.Ledger {
	return host.Ledger(filepath.Join(m.programsFolder, strconv.Itoa(int(number))))
}

// killLeftovers ends the host programs that outlived the last system, and
// returns the jobs that have one which will not die.
func (m *Manager) killLeftovers() map[EntryNumber]bool {
	survivors := map[EntryNumber]bool{}
	records, _ := os.ReadDir(m.programsFolder)
	for _, record := range records {
		if number, err := strconv.ParseUint(record.Name(), 10, 32); err == nil {
			survivors[EntryNumber(number)] = !m.hostPrograms(EntryNumber(number)).KillLeftovers()
		}
	}
	return survivors
}
