package executive_test

import (
	"sync/atomic"
	"testing"
	"time"
)

// steppedClock lets a test move the time of day while no time passes, which is
// also how the host's sleep looks to a program.
func steppedClock(p *Process) (step func(time.Duration)) {
	var offset atomic.Int64
	p.System().SetTimeOfDay(func() time.Time { return time.Now().Add(time.Duration(offset.Load())) })
	return func(d time.Duration) { offset.Add(int64(d)) }
}

func TestScheduledRunsFollowTheTimeOfDay(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		step := steppedClock(p)
		var runs atomic.Int64
		expect := func(after time.Duration, what string, want int64) {
			must(t, p.Sleep(after))
			settle(p)
			equal(t, "the number of runs "+what, runs.Load(), want)
		}
		spawn(t, p, Spec{WakeAt: time.Now().Add(time.Hour), Interval: time.Hour, Main: func(*Process) error {
			runs.Add(1)
			return nil
		}})
		step(3*time.Hour + 59*time.Minute)
		expect(time.Second, "after the host has slept through three", 1)
		step(-time.Minute)
		expect(118*time.Second, "just before the hour, with the clock set back", 1)
		expect(2*time.Second, "just after the hour", 2)
		step(-5 * time.Second)
		expect(time.Minute, "when the hour has struck twice", 2)
	})
}

func TestSleepCountsTheHostsSleep(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		step := steppedClock(p)
		for _, test := range []struct{ step, want time.Duration }{{time.Hour, time.Second}, {-time.Hour, time.Minute}} {
			start := time.Now()
			time.AfterFunc(time.Millisecond, func() { step(test.step) })
			must(t, p.Sleep(time.Minute))
			equal(t, "the length of the sleep", time.Since(start), test.want)
		}
	})
}
