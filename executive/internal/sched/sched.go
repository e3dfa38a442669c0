// Package sched decides which processes may compute.
//
// A task computes only while it holds one of a fixed number of slots, and its
// processor time is the time for which it held one. Go cannot take a processor
// from a goroutine, so the scheduler raises the task's [Yield] flag and the
// task gives up its slot at its next checkpoint.
//
// A free slot goes to the ready task of the highest priority. Among equals, one
// that has just finished a wait goes ahead of those that have used up a
// quantum, and a favoured one goes ahead of both while its credit lasts. That
// keeps a prompt lively beside busy loops and crowds. Once in every starvation
// limit the task that has been ready longest goes first whatever its
// priority, so that nobody starves. A task that ignores its flag, being stuck
// in a host call, loses its slot and carries on without one.
//
// The clock ticks only while some task is ready and has no slot. A slower
// heartbeat runs while any task computes. When beats are missed the whole program
// has been paused, and that time is charged to nobody.
package sched

import (
	"math/bits"
	"runtime"
	"slices"
	"sync"
	"time"
)

// MaxPriority is the highest priority. The lowest is zero.
const MaxPriority = 63

const (
	quantum         = 10 * time.Millisecond
	starvationLimit = 10 * quantum
	yieldTimeout    = 5 * quantum // How long a task may take to heed its Yield flag.

	heartbeat     = 10 * quantum
	shortestPause = 3 * heartbeat

	fullCredit = 25 * quantum // See Task.Favour.

	levels       = ranks * (MaxPriority + 1)
	starvedLevel = levels // Nothing preempts a task that was let in because it starved.

	// spareThreads is how far GOMAXPROCS is kept above the number of slots, so
	// that timers and terminals are served while every slot is busy.
	spareThreads = 2
)

// The ranks of the tasks of one priority.
const (
	busy = iota
	woken
	favoured
	ranks
)

// A Scheduler shares its slots among tasks.
type Scheduler struct {
	slots      int
	addThreads sync.Once

	mu          sync.Mutex
	epoch       time.Time // It moves on by the length of each pause.
	running     []*Task
	ready       [levels]queue
	occupied    [levels / 64]uint64 // A bit for each queue that is not empty.
	clock       *time.Timer
	ticking     bool
	lastStarved time.Duration

	computing int // Tasks in the phase running, with a slot or without.
	heart     *time.Timer
	beating   bool
	lastRead  time.Duration // What now last returned.
}

// New returns a scheduler with the given number of slots.
func New(slots int) *Scheduler { return &Scheduler{slots: slots, epoch: time.Now()} }

// Slots returns how many tasks may compute at once.
func (s *Scheduler) Slots() int { return s.slots }

// now returns the time for which the program has run. The caller holds s.mu.
func (s *Scheduler) now() time.Duration {
	gap := time.Since(s.epoch) - s.lastRead
	if s.beating && gap >= shortestPause {
		s.epoch = s.epoch.Add(gap)
	} else {
		s.lastRead += gap
	}
	return s.lastRead
}

func (s *Scheduler) scheduleBeat() {
	s.beating = true
	if s.heart == nil {
		s.heart = time.AfterFunc(heartbeat, s.beat)
	} else {
		s.heart.Reset(heartbeat)
	}
}

func (s *Scheduler) beat() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.now()
	s.beating = false
	if s.computing > 0 {
		s.scheduleBeat()
	}
}

// admit gives t a slot if one is free, and otherwise queues it.
func (s *Scheduler) admit(t *Task, now time.Duration) {
	if len(s.running) < s.slots {
		s.start(t, now)
		return
	}
	s.enqueue(t, now)
	s.preempt(now)
}

func (s *Scheduler) start(t *Task, now time.Duration) {
	t.phase, t.since = running, now
	s.running = append(s.running, t)
	s.computing++
	if !s.beating {
		s.scheduleBeat()
	}
	t.watchLimit(now)
	t.unpark()
}

// stop charges t for its time and frees its slot, if it still has one.
func (s *Scheduler) stop(t *Task, now time.Duration) {
	t.used += now - t.since
	t.slice += now - t.since
	t.credit = max(t.credit-(now-t.since), 0)
	t.phase, t.since = waiting, now
	t.Lower(Yield)
	s.computing--
	s.vacate(t)
}

func (s *Scheduler) vacate(t *Task) {
	if i := slices.Index(s.running, t); i >= 0 {
		s.running = slices.Delete(s.running, i, i+1)
	}
}

// dispatch fills the free slots.
func (s *Scheduler) dispatch(now time.Duration) {
	for len(s.running) < s.slots {
		best := s.best()
		if best == nil {
			return
		}
		if starved := s.starved(now); starved != nil {
			s.dequeue(starved)
			starved.level, s.lastStarved = starvedLevel, now
			s.start(starved, now)
			continue
		}
		s.dequeue(best)
		s.start(best, now)
	}
}

// best returns the first task of the highest level, or nil if none is ready.
func (s *Scheduler) best() *Task {
	for word, set := range slices.Backward(s.occupied[:]) {
		if set != 0 {
			return s.ready[64*word+bits.Len64(set)-1].head
		}
	}
	return nil
}

// starved returns the task that has waited beyond the starvation limit, if there is one.
func (s *Scheduler) starved(now time.Duration) *Task {
	if now-s.lastStarved < starvationLimit {
		return nil
	}
	var oldest *Task
	for word, set := range s.occupied {
		for ; set != 0; set &= set - 1 {
			t := s.ready[64*word+bits.TrailingZeros64(set)].head
			older := oldest == nil || t.since < oldest.since
			if older && now-t.since >= starvationLimit {
				oldest = t
			}
		}
	}
	return oldest
}

// preempt asks the least deserving holder of a slot to make way, if a better
// task is ready.
func (s *Scheduler) preempt(now time.Duration) {
	best := s.best()
	if best == nil {
		return
	}
	var weakest *Task
	for _, t := range s.running {
		weaker := weakest == nil || t.level < weakest.level
		if weaker && t.level < best.level && !t.Raised(Yield) {
			weakest = t
		}
	}
	if weakest != nil {
		weakest.askToYield(now)
	}
}

func (s *Scheduler) enqueue(t *Task, now time.Duration) {
	t.phase, t.since = ready, now
	s.ready[t.level].push(t)
	s.occupied[t.level/64] |= 1 << (t.level % 64)
	switch {
	case s.ticking:
	case s.clock == nil:
		s.clock = time.AfterFunc(quantum, s.tick)
	default:
		s.clock.Reset(quantum)
	}
	s.ticking = true
}

func (s *Scheduler) dequeue(t *Task) {
	q := &s.ready[t.level]
	q.remove(t)
	if q.head == nil {
		s.occupied[t.level/64] &^= 1 << (t.level % 64)
	}
}

// tick ends the quanta of the running tasks while others are ready.
func (s *Scheduler) tick() {
	s.addThreads.Do(func() {
		if runtime.GOMAXPROCS(0) <= s.slots {
			runtime.GOMAXPROCS(s.slots + spareThreads)
		}
	})
	s.mu.Lock()
	defer s.mu.Unlock()
	s.ticking = s.best() != nil
	if !s.ticking {
		return
	}
	now := s.now()
	for _, t := range slices.Clone(s.running) {
		switch {
		case !t.Raised(Yield):
			if t.slice+now-t.since >= quantum {
				t.askToYield(now)
			}
		case now-t.asked >= yieldTimeout:
			s.vacate(t)
		}
	}
	s.dispatch(now)
	s.clock.Reset(quantum)
}

// A queue is a list of ready tasks, oldest first.
type queue struct{ head, tail *Task }

func (q *queue) push(t *Task) {
	t.previous, t.next = q.tail, nil
	if q.tail == nil {
		q.head = t
	} else {
		q.tail.next = t
	}
	q.tail = t
}

func (q *queue) remove(t *Task) {
	if t.previous == nil {
		q.head = t.next
	} else {
		t.previous.next = t.next
	}
	if t.next == nil {
		q.tail = t.previous
	} else {
		t.next.previous = t.previous
	}
	t.previous, t.next = nil, nil
}
