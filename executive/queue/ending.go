package queue

import (
	"strings"
	"time"

	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/status"
)

// ended is called when the job's process and its subprocesses have gone.
func (j *Job) ended(info *executive.Info) {
	defer close(j.done)
	m := j.manager
	clean := j.endHostPrograms()
	m.mu.Lock()
	defer m.mu.Unlock()
	delete(m.jobs, info.PID)
	if m.phase == closed {
		return
	}
	e := j.entry
	j.recordEnd(info.FinalStatus, m.retention(e, info.FinalStatus))
	j.recordLateFailure(info.FinalStatus)
	next, finished := j.outcome.next, e.finished(j.outcome.result, m.now())
	again := next != nil && next.State != Retained
	if again && !clean {
		next.holdFor(LeftoverProgram)
		m.unsaved[e.Number] = next
	}
	e.job = nil
	m.reindex(e, next)
	if !again {
		m.reportEnd(e, finished, next != nil)
	}
	if !again && !j.discarded && isFailure(finished.Result) {
		m.noteIncident(Incident{Job: finished, Log: j.log})
	}
	m.schedule()
}

// isFailure reports whether a final status is an error or worse. A warning ends no job.
func isFailure(result status.Status) bool {
	return !result.OK() && result.Severity() != status.SeverityWarning
}

// recordLateFailure makes a failure of a job that had finished well, if its
// process then failed, as it does when the log or another file cannot be closed.
func (j *Job) recordLateFailure(final status.Status) {
	if j.discarded || j.outcome.interrupted || !j.outcome.result.OK() || final.OK() {
		return
	}
	j.outcome = nil
	j.recordEnd(final, j.manager.retention(j.entry, final))
}

// endHostPrograms ends what is left of the host programs of a job that was cut
// short, and reports whether they have all gone.
func (j *Job) endHostPrograms() bool {
	m := j.manager
	m.mu.Lock()
	finished := j.outcome != nil && !j.outcome.interrupted
	m.mu.Unlock()
	if finished {
		m.hostPrograms(j.Entry.Number).Discard()
		return true
	}
	return m.hostPrograms(j.Entry.Number).KillLeftovers()
}

// reportEnd tells those who want to know that a job has ended for good.
func (m *Manager) reportEnd(e *entry, finished *Entry, retained bool) {
	m.notify(finished)
	awaited := e.wakeWaiters(finished.Result)
	if !awaited && !retained {
		m.keepResult(finished)
	}
}

// reportDeletion tells those who want to know that a job which was not executing has been removed.
func (m *Manager) reportDeletion(e *entry) {
	if e.State != Retained {
		m.notify(e.finished(status.JOBDELETE, m.now()))
	}
	e.wakeWaiters(status.JOBDELETE)
}

// notify carries out /NOTIFY.
func (m *Manager) notify(finished *Entry) {
	if !finished.Notify {
		return
	}
	text := finished.Title() + " completed"
	if !finished.Result.OK() {
		text = finished.Title() + " terminated with error status\n" + strings.Join(finished.Messages(), "\n")
	}
	message := device.Broadcast{Class: device.BroadcastQueue, Text: text, Bells: 1}
	m.system.Broadcast(executive.Audience{Username: finished.Username}, message)
}

// retention returns the entry as it stays in its queue after ending with
// result, or nil if it does not stay.
func (m *Manager) retention(e *entry, result status.Status) *Entry {
	finished := e.finished(result, m.now())
	finished.Expires = m.expiry(finished)
	if !finished.Expires.IsZero() && !finished.Expires.After(finished.Completed) {
		return nil
	}
	return finished
}

// expiry returns when a finished entry leaves its queue, or zero for never.
func (m *Manager) expiry(e *Entry) time.Time {
	origin := m.queues[e.Origin]
	originKeeps := origin != nil && origin.Retain.keeps(e.Result)
	switch {
	case e.Explanation != "", e.Retain.keeps(e.Result), m.queues[e.Queue].Retain.keeps(e.Result), originKeeps:
		return time.Time{}
	case !e.RetainUntil.IsZero():
		return e.RetainUntil
	}
	return e.Completed.Add(e.RetainFor)
}
