package executive

import (
	"sync"
	"time"
)

// flushDelay is how long a process's buffers can stay unwritten in a wait that
// does not write them at once.
const flushDelay = 50 * time.Millisecond

// A flushTimer writes out a process's buffers after flushDelay.
type flushTimer struct {
	mu    sync.Mutex
	timer *time.Timer // Nil unless it is running.
}

// flushSoon never touches a file itself, so the caller may hold a file's lock.
func (p *Process) flushSoon() {
	f := &p.lateFlush
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.timer == nil {
		f.timer = time.AfterFunc(flushDelay, func() {
			f.cancel()
			p.files.Flush()
		})
	}
}

func (f *flushTimer) cancel() {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.timer != nil {
		f.timer.Stop()
		f.timer = nil
	}
}

// deviceUser is a process as package device needs it.
type deviceUser struct{ *Process }

// WaitingOnPipe puts off the flush, because a segment of a pipeline may wait for
// every record, and would then write its output a record at a time.
func (u deviceUser) WaitingOnPipe() (resume func()) {
	u.flushSoon()
	return u.block(LEF)
}

// ASTs is for [device.ASTs].
func (u deviceUser) ASTs() <-chan func() { return u.astsInWait() }
