package executive

import "sync"

// wakeState is what other processes have asked of one that may be waiting.
// Wake-ups and resumptions are flags, and not counts.
type wakeState struct {
	mu            sync.Mutex
	changed       chan struct{} // See Process.changes.
	wakePending   bool
	resumePending bool
	hibernating   bool
}

// changes returns a channel that gets a value when the process is woken,
// suspended, resumed, stopped, given an AST or given another priority. Only the
// process's own goroutine may wait on it, and a value may be stale.
func (p *Process) changes() <-chan struct{} {
	w := &p.wakeups
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.changed == nil {
		w.changed = make(chan struct{}, 1)
	}
	return w.changed
}

// update makes a change under the lock, and then has the process look at it.
func (w *wakeState) update(change func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	change()
	select {
	case w.changed <- struct{}{}:
	default:
	}
}

// notify has the process look at a change that was made elsewhere.
func (w *wakeState) notify() { w.update(func() {}) }

func (w *wakeState) wake() { w.update(func() { w.wakePending = true }) }

func (w *wakeState) takeWake() (pending bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	pending, w.wakePending = w.wakePending, false
	return pending
}

func (w *wakeState) markHibernating(on bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.hibernating = on
}

// Hibernate is $HIBER. It returns when the process is woken, and at once if it
// was woken since it last hibernated. ASTs are delivered meanwhile.
func (p *Process) Hibernate() error {
	changes := p.changes()
	defer p.wakeups.markHibernating(false)
	for {
		if err := p.Checkpoint(); err != nil {
			return err
		}
		woken := p.wakeups.takeWake()
		if woken {
			return nil
		}
		p.wakeups.markHibernating(true)
		if _, err := await(p, HIB, changes, nil); err != nil {
			return err
		}
	}
}

func (p *Process) suspend() {
	p.wakeups.update(func() {
		if !p.wakeups.resumePending {
			p.task.Suspend()
		}
		p.wakeups.resumePending = false
	})
}

func (p *Process) resume() {
	p.wakeups.update(func() {
		wasSuspended := p.task.Resume()
		p.wakeups.resumePending = !wasSuspended
	})
}
