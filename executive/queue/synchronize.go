package queue

import (
	"context"
	"slices"
	"time"

	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/status"
)

// A job here can be over before its submitter's next command has begun, which
// procedures written for slower machines do not expect. So the manager keeps
// this many results that nobody was waiting for, and gives each out once.
const recentResults = 1024

// A completion is what those who wait for a job share.
type completion struct {
	done    chan struct{}
	result  status.Status
	waiters int
}

// wakeWaiters tells those who wait for the entry how it ended, and reports whether
// there were any.
func (e *entry) wakeWaiters(result status.Status) bool {
	if e.completion == nil {
		return false
	}
	awaited := e.completion
	awaited.result, e.completion = result, nil
	close(awaited.done)
	return awaited.waiters > 0
}

func (m *Manager) keepResult(finished *Entry) {
	if len(m.recent) == recentResults {
		m.recent = slices.Delete(m.recent, 0, 1)
	}
	m.recent = append(m.recent, finished)
}

// Synchronize waits for a job to end, and returns its final status. It gives up
// with TMOEXP at the deadline, unless that is zero. A wait lets jobs run, as
// [Manager.Start] does, or a start-up procedure could wait for ever.
func (m *Manager) Synchronize(p *executive.Process, number EntryNumber, deadline time.Time) (status.Status, error) {
	var awaited *completion
	var result status.Status
	var err error
	m.withLock(p, func(who caller) { awaited, result, err = m.await(who, number) })
	if awaited == nil {
		return result, err
	}
	ctx := p.Context()
	defer device.Waiting(ctx)()
	m.Start()
	var expired <-chan time.Time
	if !deadline.IsZero() {
		expired = time.After(time.Until(deadline))
	}
	for err == nil {
		select {
		case <-awaited.done:
			return awaited.result, nil
		case deliver := <-device.ASTs(ctx):
			deliver()
		case <-ctx.Done():
			err = context.Cause(ctx)
		case <-expired:
			err = status.TMOEXP
		}
	}
	if m.stopWaiting(awaited) {
		return 0, err
	}
	return awaited.result, nil
}

// stopWaiting stops waiting for a job, so that its result is kept for a later
// question. It reports false if the job has just ended.
func (m *Manager) stopWaiting(awaited *completion) bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	select {
	case <-awaited.done:
		return false
	default:
		awaited.waiters--
		return true
	}
}

// await returns what to wait on, or else the result of a job that has ended.
func (m *Manager) await(who caller, number EntryNumber) (*completion, status.Status, error) {
	e := m.entries[number]
	switch {
	case e == nil:
		result, err := m.takeResult(who, number)
		return nil, result, err
	case !who.mayRead(&e.Entry, m.queues[e.Queue]):
		return nil, 0, status.JBCNOPRIV
	case e.State == Retained:
		return nil, e.Result, nil
	case e.completion == nil:
		e.completion = &completion{done: make(chan struct{})}
	}
	e.completion.waiters++
	return e.completion, 0, nil
}

func (m *Manager) takeResult(who caller, number EntryNumber) (status.Status, error) {
	for i, e := range m.recent {
		if q := m.queues[e.Queue]; e.Number == number && q != nil && who.mayRead(e, q) {
			m.recent = slices.Delete(m.recent, i, i+1)
			return e.Result, nil
		}
	}
	return 0, status.NOSUCHENT
}

// Find returns the number of the job with this name that the user of p last
// submitted to a queue, for [Manager.Synchronize].
func (m *Manager) Find(p *executive.Process, queueName, jobName string) (latest EntryNumber, err error) {
	m.withLock(p, func(who caller) {
		consider := func(e *Entry) {
			inQueue := e.Queue == queueName || e.Origin == queueName
			if inQueue && string(e.Name) == jobName && e.Username == who.username {
				latest = max(latest, e.Number)
			}
		}
		for _, number := range slices.Backward(m.named[nameOf(who.username, jobName)]) {
			if latest != 0 {
				break
			}
			consider(&m.entries[number].Entry)
		}
		for _, e := range m.recent {
			consider(e)
		}
		if m.queues[queueName] == nil {
			err = status.NOSUCHQUE
		} else if latest == 0 {
			err = status.NOSUCHJOB
		}
	})
	return latest, err
}
