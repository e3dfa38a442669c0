package wallclock

import (
	"sync"
	"time"
)

// Fixed is a time of day that stands still, so that a test prints the same times
// on every run. Waits still take as long as they should, and when one is over
// the time jumps to the moment that it was for. Several clocks may share one.
type Fixed struct {
	mu  sync.Mutex
	now time.Time
}

// FixedAt returns a time that starts at start, or nil if that is zero.
func FixedAt(start time.Time) *Fixed {
	if start.IsZero() {
		return nil
	}
	return &Fixed{now: start}
}

// Now returns the time.
func (f *Fixed) Now() time.Time {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.now
}

// Reach moves the time on to due, unless it is there already.
func (f *Fixed) Reach(due time.Time) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if due.After(f.now) {
		f.now = due
	}
}
