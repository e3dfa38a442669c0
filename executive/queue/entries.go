package queue

import (
	"cmp"
	"slices"
	"time"

	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/store"
)

// Submit enters a job for the user of p, and returns once it is on disk. The
// entry that it returns shows whether the job has started.
func (m *Manager) Submit(p *executive.Process, request Request) (Entry, error) {
	return m.SubmitFor(p, OwnerOf(p), request)
}

// OwnerOf returns the user of a process.
func OwnerOf(p *executive.Process) Owner {
	return Owner{Username: p.Username(), Account: store.Text(p.Info().Account), UIC: p.UIC()}
}

// SubmitFor is [Manager.Submit] for a given user. Naming another needs CMKRNL.
func (m *Manager) SubmitFor(p *executive.Process, owner Owner, request Request) (entered Entry, err error) {
	environment := p.Environment()
	e := &entry{Entry: Entry{
		Owner:     owner,
		Request:   request,
		Variables: storedVariables(environment.Variables, owner.Username == p.Username()),
		Umask:     new(environment.Umask),
		TimeZone:  store.Text(environment.TimeZone),
	}}
	err = m.change(p, func(who caller) error {
		if owner.Username != who.username && !who.Privileges.Has(security.CMKRNL) {
			return status.JBCNOCMKRNL
		}
		if err := m.checkRequest(who, &e.Request, nil); err != nil {
			return err
		}
		if err := m.checkRoom(p, e.Username, e.footprint()); err != nil {
			return err
		}
		e.Submitted = m.now()
		e.State = e.waitingState(e.Submitted)
		if err := m.save(e.enter); err != nil {
			return err
		}
		m.index(e)
		m.schedule()
		entered = m.describe(who, e)
		return nil
	})
	return entered, err
}

// enter numbers a new entry and stores it.
func (e *entry) enter(tx *store.Tx) error {
	number, err := entryTable.Next(tx)
	if err != nil {
		return err
	}
	e.Number = EntryNumber(number)
	return putEntry(tx, e.Number, &e.Entry)
}

// checkRequest checks a request, or what it changes of a former entry.
func (m *Manager) checkRequest(who caller, request *Request, former *Entry) error {
	if former != nil && !who.mayChangeInputs(former, request) {
		return status.JBCNOPRIV
	}
	q := m.queues[request.Queue]
	if q == nil {
		return status.NOSUCHQUE
	}
	if former == nil || former.Queue != request.Queue {
		if err := who.mayEnter(q); err != nil {
			return err
		}
	}
	if former == nil || former.Priority != request.Priority {
		request.Priority = who.priority(request.Priority)
	}
	if former != nil {
		request.Print = former.Print
	}
	request.After, request.RetainUntil = request.After.UTC(), request.RetainUntil.UTC()
	return cmp.Or(request.validate(), m.checkPrinting(request, q))
}

// changeEntry calls modify for an entry that the caller may alter or delete.
func (m *Manager) changeEntry(p *executive.Process, number EntryNumber, modify func(caller, *entry) error) error {
	return m.change(p, func(who caller) error {
		e := m.entries[number]
		if e == nil {
			return status.NOSUCHJOB
		}
		if !who.may(security.Delete, &e.Entry, m.queues[e.Queue]) {
			return status.JBCNOPRIV
		}
		return modify(who, e)
	})
}

// An Alteration is a change to a job that is not executing.
type Alteration struct {
	// Request replaces the job's request. Of its files, only their layouts count.
	Request
	// Rerun makes a retained job run again.
	Rerun bool
	// Afresh forgets that the job was ever restarted, and its restart value.
	Afresh bool
	// KeepFiles cancels the deletion of the job's files.
	KeepFiles bool
}

// files returns a job's files as the alteration leaves them.
func (a *Alteration) files(former []File) []File {
	files := slices.Clone(former)
	for i := range files {
		files[i].Delete = files[i].Delete && !a.KeepFiles
		if i < len(a.Files) {
			files[i].Layout = a.Files[i].Layout
		}
	}
	return files
}

// Alter changes a job that is not executing.
func (m *Manager) Alter(p *executive.Process, number EntryNumber, to Alteration) error {
	return m.changeEntry(p, number, func(who caller, e *entry) error {
		if e.State == Executing {
			return status.EXECUTING
		}
		next := e.Entry
		next.Request, next.Files = to.Request, to.files(e.Files)
		if err := m.checkRequest(who, &next.Request, &e.Entry); err != nil {
			return err
		}
		if err := m.checkRoom(p, e.Username, next.footprint()-e.footprint()); err != nil {
			return err
		}
		if to.Afresh {
			next.Restarted, next.RestartValue = false, ""
		}
		if e.HeldFor != "" && !next.Hold {
			next.HeldFor, next.UnendedTries = "", 0
		}
		sameRetention := next.Retain == e.Retain &&
			next.RetainUntil.Equal(e.RetainUntil) && next.RetainFor == e.RetainFor
		if e.State != Retained || to.Rerun {
			next.State = next.waitingState(m.now())
			next.Result, next.Completed, next.Expires = 0, time.Time{}, time.Time{}
			next.Explanation = ""
		} else if !sameRetention {
			next.Expires = m.expiry(&next)
		}
		return m.replace(e, &next)
	})
}

// Delete removes a job from its queue, and aborts it if it is executing.
func (m *Manager) Delete(p *executive.Process, number EntryNumber) error {
	return m.changeEntry(p, number, func(_ caller, e *entry) error {
		if e.job != nil {
			return e.job.discard()
		}
		if err := m.replace(e, nil); err != nil {
			return err
		}
		m.reportDeletion(e)
		return nil
	})
}

// Abort ends a job that is executing. It is retained if failures are.
func (m *Manager) Abort(p *executive.Process, number EntryNumber) error {
	return m.changeEntry(p, number, func(_ caller, e *entry) error {
		if e.job == nil {
			return status.JOBNOTEXEC
		}
		return e.job.interrupt(status.JOBABORT, m.retention(e, status.JOBABORT))
	})
}

// Requeue ends a job that is executing, and has it wait for another
// try under the given request, whose files are ignored.
func (m *Manager) Requeue(p *executive.Process, number EntryNumber, request Request) error {
	return m.changeEntry(p, number, func(who caller, e *entry) error {
		if e.job == nil || e.job.outcome != nil {
			return status.JOBNOTEXEC
		}
		next := e.Entry
		next.Request, next.Files, next.Origin = request, e.Files, ""
		if err := m.checkRequest(who, &next.Request, &e.Entry); err != nil {
			return err
		}
		return e.job.interrupt(status.JOBABORT, next.requeued(m.now()))
	})
}

// SetRestartValue stores what the job of p finds in BATCH$RESTART should it be
// restarted. It reports whether p is part of a job in a queue. What the job has
// written goes to the disk first, since a restart will skip the work that made it.
func (m *Manager) SetRestartValue(p *executive.Process, value string) (inJob bool, err error) {
	if len(value) > MaxText {
		return false, status.INVPARLEN
	}
	var job *Job
	m.withLock(p, func(caller) { job = m.jobs[p.Master().PID()] })
	if job == nil {
		return false, nil
	}
	resume := device.Waiting(p.Context())
	err = p.Files().Sync()
	resume()
	if err != nil {
		return true, err
	}
	m.withLock(p, func(caller) {
		if job.outcome == nil {
			next := job.entry.Entry
			next.RestartValue = store.Text(value)
			err = m.replace(job.entry, &next)
		}
	})
	return true, err
}
