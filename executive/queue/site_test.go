package queue_test

import (
	"errors"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"dclsh/executive"
	"dclsh/executive/queue"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/store"
)

// A site is a system with a queue manager. Each of its jobs takes a minute,
// and fails if it is called FAIL. One called FULL_DISK fails after it has finished.
type site struct {
	*queue.Manager
	tb         testing.TB
	folder     string
	durability store.Durability
	system     *executive.System
	db         *store.Store
	// operator has every privilege.
	operator *executive.Process

	// clockStep is how far the wall clock has moved while timers stood still.
	clockStep atomic.Int64

	mu        sync.Mutex
	started   []queue.Entry
	incidents []queue.Incident
}

// inBubble runs a test against a new site, on a clock that jumps whenever everything waits.
func inBubble(t *testing.T, test func(*site)) {
	synctest.Test(t, func(t *testing.T) { test(newSite(t, store.Throwaway)) })
}

func newSite(tb testing.TB, durability store.Durability) *site {
	s := &site{tb: tb, folder: tb.TempDir(), durability: durability}
	s.boot()
	tb.Cleanup(s.halt)
	return s
}

func (s *site) boot() {
	var err error
	s.db, err = store.Open(filepath.Join(s.folder, "database"), s.durability)
	s.must(err)
	s.system, err = executive.NewSystem(executive.Config{})
	s.must(err)
	s.system.Register("LOGINOUT", s.runJob)
	s.operator = s.system.Swapper()
	s.Manager, err = queue.Open(s.system, s.db, filepath.Join(s.folder, "programs"))
	s.must(err)
	s.SetClock(func() time.Time { return time.Now().Add(time.Duration(s.clockStep.Load())) })
	s.ReportTo(func(incident queue.Incident) {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.incidents = append(s.incidents, incident)
	})
	s.Start()
}

// crash ends the system with no chance to write anything, and starts the next.
func (s *site) crash() {
	synctest.Wait()
	s.db.Close()
	s.halt()
	s.boot()
}

// halt is a clean shutdown.
func (s *site) halt() {
	s.Close()
	s.system.Shutdown()
	s.db.Close()
}

func (s *site) runJob(p *executive.Process) error {
	job := p.Payload().(*queue.Job)
	s.mu.Lock()
	s.started = append(s.started, job.Entry)
	s.mu.Unlock()
	if _, err := s.SetRestartValue(p, "HALFWAY"); err != nil {
		return err
	}
	if err := p.Sleep(time.Minute); err != nil {
		return err
	}
	result := status.NORMAL
	if job.Entry.Name == "FAIL" {
		result = status.ABORT
	}
	job.Finish(p, result)
	if job.Entry.Name == "FULL_DISK" {
		return status.WER
	}
	return result
}

// as runs act in a process of an unprivileged user.
func (s *site) as(name string, uic security.UIC, act executive.Image) {
	origin := executive.Origin{Identity: &executive.Identity{Username: name, UIC: uic}}
	p, err := s.system.CreateProcess(executive.Spec{Main: act}, origin)
	s.must(err)
	<-p.Done()
}

func request(name store.Text, changes ...func(*queue.Request)) queue.Request {
	r := queue.Request{
		Queue: queue.DefaultQueue, Name: name, Files: []queue.File{{Spec: "JOB.COM"}}, Priority: queue.DefaultPriority,
	}
	for _, change := range changes {
		change(&r)
	}
	return r
}

func held(r *queue.Request)        { r.Hold = true }
func restartable(r *queue.Request) { r.Restart = true }

func after(delay time.Duration) func(*queue.Request) {
	return func(r *queue.Request) { r.After = time.Now().Add(delay) }
}

func on(name string) func(*queue.Request) { return func(r *queue.Request) { r.Queue = name } }

func (s *site) submit(name store.Text, changes ...func(*queue.Request)) queue.EntryNumber {
	s.tb.Helper()
	e, err := s.Submit(s.operator, request(name, changes...))
	s.must(err)
	return e.Number
}

func (s *site) startQueue(name string, change func(*queue.Settings)) {
	s.tb.Helper()
	settings := queue.DefaultSettings()
	change(&settings)
	s.must(s.Initialize(s.operator, name, settings))
	s.must(s.StartQueue(s.operator, name, settings))
}

func (s *site) pass(d time.Duration) {
	time.Sleep(d)
	synctest.Wait()
}

func (s *site) must(err error) {
	s.tb.Helper()
	if err != nil {
		s.tb.Fatal(err)
	}
}

func (s *site) wantError(err error, want status.Status) {
	s.tb.Helper()
	if !errors.Is(err, want) {
		s.tb.Errorf("got %v, want %v", err, want)
	}
}

// gone stands for the state of an entry that no longer exists.
const gone queue.State = ""

func (s *site) wantState(number queue.EntryNumber, want queue.State) queue.Entry {
	s.tb.Helper()
	e, _ := s.Entry(s.operator, number)
	if e.State != want {
		s.tb.Errorf("entry %d is %q, want %q", number, e.State, want)
	}
	return e
}

func (s *site) wantStarted(want ...store.Text) {
	s.tb.Helper()
	synctest.Wait()
	s.mu.Lock()
	defer s.mu.Unlock()
	var names []store.Text
	for _, e := range s.started {
		names = append(names, e.Name)
	}
	if !slices.Equal(names, want) {
		s.tb.Errorf("started %v, want %v", names, want)
	}
}
