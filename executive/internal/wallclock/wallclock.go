// Package wallclock has alarms that go off at a time of day.
//
// Go's timers measure a length of time on a clock that stands still while the
// host sleeps and ignores changes of the date. So a [Clock] also reads the time
// of day once a second while any alarm is set, however many there are.
package wallclock

import (
	"container/heap"
	"sync"
	"time"
)

// PollInterval is how late an alarm can be after the time of day has jumped.
const PollInterval = time.Second

// A Clock holds alarms. The zero value follows the host's time of day.
type Clock struct {
	// Source stands in for [time.Now] in tests. Set it before the first alarm.
	Source func() time.Time
	// Fixed, unless it is nil, is the time that the clock tells. Set it before the first alarm.
	Fixed *Fixed

	mu     sync.Mutex
	alarms alarmHeap
	timer  *time.Timer
}

// An Alarm is one call that is waiting for its time.
type Alarm struct {
	clock *Clock
	due   time.Time
	call  func()
	index int // Its place in the heap, or -1.
}

// Now returns the time of day, with no monotonic reading.
func (c *Clock) Now() time.Time {
	if c.Fixed != nil {
		return c.Fixed.Now()
	}
	return c.running()
}

// running returns the time by which alarms go off.
func (c *Clock) running() time.Time {
	if c.Source != nil {
		return c.Source().Round(0)
	}
	return time.Now().Round(0)
}

// At has call made, on another goroutine, once the time of day has reached due.
// A call that blocks delays the alarms that are due with it.
func (c *Clock) At(due time.Time, call func()) *Alarm {
	alarm := &Alarm{clock: c, due: due.Round(0), call: call}
	if c.Fixed != nil {
		alarm.due = c.running().Add(due.Sub(c.Fixed.Now()))
		alarm.call = func() {
			c.Fixed.Reach(due)
			call()
		}
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	heap.Push(&c.alarms, alarm)
	if alarm.index == 0 {
		c.resetTimer()
	}
	return alarm
}

// Stop cancels the alarm. It does not wait for a call that is already being made.
func (a *Alarm) Stop() {
	c := a.clock
	c.mu.Lock()
	defer c.mu.Unlock()
	if a.index < 0 {
		return
	}
	heap.Remove(&c.alarms, a.index)
	if len(c.alarms) == 0 {
		c.timer.Stop()
	}
}

// resetTimer is called with c.mu held and at least one alarm set.
func (c *Clock) resetTimer() {
	wait := min(c.alarms[0].due.Sub(c.running()), PollInterval)
	if c.timer == nil {
		c.timer = time.AfterFunc(wait, c.ring)
	} else {
		c.timer.Reset(wait)
	}
}

func (c *Clock) ring() {
	for _, alarm := range c.takeDue() {
		alarm.call()
	}
}

func (c *Clock) takeDue() (due []*Alarm) {
	c.mu.Lock()
	defer c.mu.Unlock()
	now := c.running()
	for len(c.alarms) > 0 && !c.alarms[0].due.After(now) {
		due = append(due, heap.Pop(&c.alarms).(*Alarm))
	}
	if len(c.alarms) > 0 {
		c.resetTimer()
	}
	return due
}

// An alarmHeap is a [heap.Interface] with the earliest alarm first.
type alarmHeap []*Alarm

func (h alarmHeap) Len() int           { return len(h) }
func (h alarmHeap) Less(i, j int) bool { return h[i].due.Before(h[j].due) }

func (h alarmHeap) Swap(i, j int) {
	h[i], h[j] = h[j], h[i]
	h[i].index, h[j].index = i, j
}

func (h *alarmHeap) Push(item any) {
	alarm := item.(*Alarm)
	alarm.index = len(*h)
	*h = append(*h, alarm)
}

func (h *alarmHeap) Pop() any {
	last := len(*h) - 1
	alarm := (*h)[last]
	alarm.index = -1
	(*h)[last] = nil
	*h = (*h)[:last]
	return alarm
}
