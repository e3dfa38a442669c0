package queue

import "time"

// An Incident is something that an operator should hear of: a job that has
// failed, or else a queue that has been stopped.
type Incident struct {
	// Job is the job as it ended, with its Result. It is nil for a queue that was stopped.
	Job *Entry
	// Log is the full specification of the job's log, if it had one that is known.
	Log string

	// Queue is the queue that was stopped or paused, and By the user who did that.
	Queue Queue
	By    string
}

// lastReportTimeout is how long a shutdown waits for incidents to be reported.
const lastReportTimeout = 5 * time.Second

// A reporter passes incidents on. It is guarded by the manager's lock.
type reporter struct {
	report  func(Incident)
	waiting []Incident
	done    chan struct{} // Not nil while a goroutine is reporting.
}

// ReportTo has report called for each incident. Call it before [Manager.Start],
// and it also hears of the jobs that the last system's end cut short. The calls
// come in order, from one goroutine that holds no lock and belongs to no process.
func (m *Manager) ReportTo(report func(Incident)) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.reporter.report = report
}

func (m *Manager) noteIncident(incident Incident) {
	m.reporter.waiting = append(m.reporter.waiting, incident)
}

// startReports passes on the incidents that have been noted.
func (m *Manager) startReports() {
	r := &m.reporter
	switch {
	case r.report == nil:
		r.waiting = nil
	case len(r.waiting) > 0 && r.done == nil:
		r.done = make(chan struct{})
		go m.reportAll(r.report)
	}
}

func (m *Manager) reportAll(report func(Incident)) {
	for incidents := m.takeIncidents(); len(incidents) > 0; incidents = m.takeIncidents() {
		for _, incident := range incidents {
			report(incident)
		}
	}
}

// takeIncidents returns what waits to be reported. If nothing does, the reporting is over.
func (m *Manager) takeIncidents() []Incident {
	m.mu.Lock()
	defer m.mu.Unlock()
	r := &m.reporter
	incidents := r.waiting
	r.waiting = nil
	if len(incidents) == 0 {
		close(r.done)
		r.done = nil
	}
	return incidents
}

// awaitReports waits a while for the reports that are under way.
func (m *Manager) awaitReports() {
	m.mu.Lock()
	done := m.reporter.done
	m.mu.Unlock()
	if done == nil {
		return
	}
	select {
	case <-done:
	case <-time.After(lastReportTimeout):
	}
}
