package sched

import (
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

// compute keeps a task busy on the test's clock, with a checkpoint each millisecond.
func compute(t *Task, until time.Time) {
	for time.Now().Before(until) {
		time.Sleep(time.Millisecond)
		if t.Raised(Yield) {
			t.Yield()
		}
	}
}

// race runs a busy task at each priority, and returns the time that each got.
func race(slots int, length time.Duration, priorities ...int) []time.Duration {
	s, end := New(slots), time.Now().Add(length)
	used := make([]time.Duration, len(priorities))
	var tasks sync.WaitGroup
	for i, priority := range priorities {
		tasks.Go(func() {
			var t Task
			t.Init(s, priority)
			t.Unblock()
			compute(&t, end)
			t.Block()
			used[i] = t.Report().Used
		})
	}
	tasks.Wait()
	return used
}

func between(t *testing.T, what string, got, low, high time.Duration) {
	t.Helper()
	if got < low || got > high {
		t.Errorf("%s is %v, want %v to %v", what, got, low, high)
	}
}

func TestEqualsShare(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for _, used := range race(2, 4*time.Second, 4, 4, 4, 4, 4, 4, 4, 4) {
			between(t, "a share", used, 900*time.Millisecond, 1100*time.Millisecond)
		}
	})
}

func TestHigherPriorityRunsAndNobodyStarves(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		used := race(1, 5*time.Second, 0, 1, 1, 1, 2, 63)
		between(t, "the highest priority's time", used[5], 4*time.Second, 5*time.Second)
		for _, low := range used[:5] {
			between(t, "a low priority's time", low, 50*time.Millisecond, 250*time.Millisecond)
		}
	})
}

func TestWakingTaskGoesAheadOfBusyEquals(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s, end := New(1), time.Now().Add(2*time.Second)
		busy := make([]Task, 20)
		var tasks sync.WaitGroup
		for i := range busy {
			busy[i].Init(s, 4)
			tasks.Go(func() {
				busy[i].Unblock()
				compute(&busy[i], end)
				busy[i].Block()
			})
		}
		var prompt Task
		prompt.Init(s, 4)
		time.Sleep(time.Second)
		start := time.Now()
		prompt.Unblock()
		between(t, "the wait for a slot", time.Since(start), 0, 3*quantum)
		activities := map[Activity]int{}
		for i := range busy {
			activities[busy[i].Report().Activity]++
		}
		if activities[Ready] != len(busy) || prompt.Report().Activity != Running {
			t.Errorf("the busy tasks are %v and the other is %v", activities, prompt.Report().Activity)
		}
		prompt.Block()
		tasks.Wait()
	})
}

func TestStuckTaskLosesItsSlot(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s, start := New(1), time.Now()
		var stuck, other Task
		stuck.Init(s, 9)
		other.Init(s, 1)
		stuck.Unblock()
		other.Unblock()
		between(t, "the wait for a slot", time.Since(start), yieldTimeout, 2*yieldTimeout)
	})
}

func TestFavourIsAHeadStartOnly(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s, end := New(1), time.Now().Add(5*time.Second)
		crowd := make([]Task, 10)
		var tasks sync.WaitGroup
		for i := range crowd {
			if crowd[i].Init(s, 4); i == 0 {
				crowd[i].Favour()
			}
			tasks.Go(func() {
				crowd[i].Unblock()
				compute(&crowd[i], end)
				crowd[i].Block()
			})
		}
		time.Sleep(fullCredit)
		between(t, "its time at first", crowd[0].Report().Used, fullCredit*3/4, fullCredit)
		tasks.Wait()
		between(t, "its lead at the end", crowd[0].Report().Used-crowd[1].Report().Used, fullCredit/2, fullCredit*3/2)
	})
}

func TestAPauseIsChargedToNobody(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := New(1)
		var task Task
		task.Init(s, 4)
		task.Limit(time.Minute, func() { t.Error("the pause used up the limit") })
		task.Unblock()
		time.Sleep(time.Second)
		synctest.Wait()
		s.mu.Lock()
		s.epoch = s.epoch.Add(-time.Hour) // An hour passes in which nothing runs.
		s.mu.Unlock()
		time.Sleep(time.Second)
		task.Block()
		if used := task.Report().Used; used < 2*time.Second-heartbeat || used > 2*time.Second {
			t.Errorf("two seconds of work were charged as %v", used)
		}
	})
}
