package lock

// serve follows every change to a resource. It grants what can be granted, tells
// the holders who are in the way of the rest, and drops a resource with no locks.
func (m *Manager) serve(r *resource) {
	for l := r.next(); l != nil && r.fits(l, l.request.mode); l = r.next() {
		l.grant()
	}
	switch {
	case r.contended() && r.blockingASTs > 0:
		for l := range each(&r.granted) {
			if l.blocking != nil && r.wanted.conflictWith(l.mode) {
				m.queueBlockingAST(l)
			}
		}
	case !r.contended() && r.granted.length == 0:
		delete(m.resources, r.key)
	}
}

func (l *lock) grant() {
	r, request := l.resource, l.request
	r.unlink(l)
	l.state, l.mode, l.flags = Granted, request.mode, request.flags
	l.grants++
	refundIfSet(l.process, l.blocking != nil)
	l.setBlocking(request.blocking)
	request.blocking = nil
	request.Value, request.Invalid = r.value, r.invalid
	r.link(l)
	l.complete(nil)
}

func (l *lock) setBlocking(routine func()) {
	if l.blocking != nil {
		l.resource.blockingASTs--
	}
	l.blocking = routine
	if routine != nil {
		l.resource.blockingASTs++
	}
}

// complete tells the process how a lock's request has ended.
func (l *lock) complete(err error) {
	request := l.request
	l.request = nil
	request.Err = err
	refundIfSet(l.process, request.blocking != nil)
	if ast := request.ast; ast != nil {
		l.process.QueueAST(func() { ast(err) })
	}
	if request.Done == nil {
		return
	}
	delete(l.process.Owner().requests, l)
	request.deadlock.Stop()
	if request.timeout != nil {
		request.timeout.Stop()
	}
	close(request.Done)
}

// queueBlockingAST tells a holder that it is in the way. The routine is not
// called if the lock has been converted or released by the time it is due.
func (m *Manager) queueBlockingAST(l *lock) {
	routine, grants := l.blocking, l.grants
	l.setBlocking(nil)
	l.process.QueueAST(func() {
		m.mu.Lock()
		current := m.locks[l.id] == l && l.grants == grants
		m.mu.Unlock()
		if current {
			routine()
		}
	})
}
