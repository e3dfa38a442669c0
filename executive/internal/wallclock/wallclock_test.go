package wallclock

import (
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestAlarmsFollowTheTimeOfDay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var step, rung atomic.Int64
		clock := Clock{Source: func() time.Time { return time.Now().Add(time.Duration(step.Load())) }}
		expect := func(after time.Duration, want int64) {
			t.Helper()
			time.Sleep(after)
			synctest.Wait()
			if got := rung.Load(); got != want {
				t.Fatalf("%d alarms have rung, want %d", got, want)
			}
		}
		set := func(after time.Duration) *Alarm { return clock.At(clock.Now().Add(after), func() { rung.Add(1) }) }
		set(9 * time.Hour)
		set(8 * time.Hour)
		set(time.Minute).Stop()
		set(time.Millisecond)
		expect(time.Millisecond, 1)

		step.Add(int64(8 * time.Hour))
		expect(PollInterval, 2)

		step.Add(int64(-time.Minute))
		expect(time.Hour, 2)
		expect(time.Minute, 3)
	})
}
