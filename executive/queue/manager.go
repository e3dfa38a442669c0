package queue

import (
	"cmp"
	"maps"
	"slices"
	"sync"
	"time"

	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/internal/wallclock"
	"dclsh/executive/status"
	"dclsh/executive/store"
)

// ManagerName is the name by which commands know the one queue manager.
const ManagerName = "SYS$QUEUE_MANAGER"

type phase uint8

const (
	opened phase = iota // Jobs can be entered, but none starts.
	running
	closed
)

// A Manager runs the queues of one system. It is safe for concurrent use.
// A method that takes a process acts with that process's rights, and must be
// called from its goroutine.
type Manager struct {
	system *executive.System
	store  *store.Store
	clock  wallclock.Clock
	// programsFolder holds a record of each job's host programs.
	programsFolder string

	mu              sync.Mutex
	phase           phase
	queues          map[string]*queue
	ordered         []*queue // By name.
	entries         map[EntryNumber]*entry
	named           map[jobName][]EntryNumber // Each list is in order.
	footprints      map[string]int            // The memory that each user's entries take.
	deadlines       entryHeap
	jobs            map[executive.PID]*Job
	alarm           *wallclock.Alarm // For the first of the deadlines.
	retry           *time.Timer
	unsaved         map[EntryNumber]*Entry // A nil value is a deletion.
	interrupted     []*Job                 // Jobs that the change in hand has told to end.
	reporter        reporter
	forms           map[string]Form
	characteristics map[string]Characteristic
	recent          []*Entry // Finished jobs whose results nobody has asked for.
}

// Open loads the queues from db, and deals with the jobs that were executing when
// the last system ended. No job runs until [Manager.Start]. The manager records
// the host programs of its jobs in programsFolder, which need not exist.
func Open(system *executive.System, db *store.Store, programsFolder string) (*Manager, error) {
	m := &Manager{
		system:          system,
		store:           db,
		programsFolder:  programsFolder,
		queues:          map[string]*queue{},
		entries:         map[EntryNumber]*entry{},
		named:           map[jobName][]EntryNumber{},
		forms:           map[string]Form{DefaultFormName: defaultForm()},
		characteristics: map[string]Characteristic{},
		footprints:      map[string]int{},
		deadlines:       entryHeap{compare: byDeadline},
		jobs:            map[executive.PID]*Job{},
		unsaved:         map[EntryNumber]*Entry{},
	}
	m.clock.Fixed = system.FixedClock()
	if err := db.View(m.load); err != nil {
		return nil, err
	}
	m.recoverJobs()
	return m, nil
}

func (m *Manager) now() time.Time { return m.clock.Now().UTC() }

// Start lets jobs run.
func (m *Manager) Start() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.phase == opened {
		m.phase = running
		m.schedule()
	}
}

// Close stops the manager. Call it before the system's processes are deleted.
// The next start then treats the jobs that are executing as cut short, but
// counts no crash against them.
func (m *Manager) Close() {
	defer m.awaitReports()
	m.mu.Lock()
	defer m.mu.Unlock()
	m.phase = closed
	m.stopTimers()
	for _, job := range m.jobs {
		if job.outcome == nil {
			job.entry.UnendedTries = 0
			m.unsaved[job.entry.Number] = new(job.entry.Entry)
		}
	}
	m.flush()
}

// Busy reports whether a job is executing, pending or timed, or an incident is
// being reported, in which case the system must not end by itself.
func (m *Manager) Busy() bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.reporter.done != nil || slices.ContainsFunc(m.ordered, func(q *queue) bool {
		return q.Jobs[Executing]+q.Jobs[Pending]+q.Jobs[Timed] > 0
	})
}

// withLock calls action under the lock. The process gives up its processor
// meanwhile, because the holder of the lock may be waiting for the disk.
func (m *Manager) withLock(p *executive.Process, action func(caller)) {
	who := identify(p)
	defer device.Waiting(p.Context())()
	m.mu.Lock()
	defer m.mu.Unlock()
	action(who)
}

// change calls modify under the lock, and then acts on the new state of things.
// It returns once the jobs that modify interrupted have gone.
func (m *Manager) change(p *executive.Process, modify func(caller) error) (err error) {
	var interrupted []*Job
	m.withLock(p, func(who caller) {
		if m.phase == closed {
			err = status.JOBQUEDIS
			return
		}
		err = modify(who)
		m.schedule()
		interrupted, m.interrupted = m.interrupted, nil
	})
	awaitEnds(p.Context(), interrupted)
	return err
}

func (m *Manager) sortQueues() {
	m.ordered = slices.SortedFunc(maps.Values(m.queues), func(a, b *queue) int { return cmp.Compare(a.Name, b.Name) })
}
