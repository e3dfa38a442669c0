package executive

import (
	"slices"
	"sync"

	"dclsh/executive/security"
	"dclsh/executive/status"
)

// exited is what [Process.Exit] panics with.
type exited struct{ status.Status }

func (e exited) Unwrap() error { return e.Status }

func catchExit(f func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			exit, ok := cause.(exited)
			if !ok {
				panic(cause)
			}
			err = exit
		}
	}()
	return f()
}

// Exit is $EXIT. It ends the running image with a status, from however deep a
// call, and does not return. Deferred functions run, and then exit handlers.
func (p *Process) Exit(code status.Status) { panic(exited{code}) }

// An ExitHandler is a routine that [Process.DeclareExitHandler] has recorded.
type ExitHandler struct {
	routine func(status.Status)
	mode    security.AccessMode
}

// A handlerStack holds a process's exit handlers, oldest first.
type handlerStack struct {
	mu       sync.Mutex
	handlers []*ExitHandler
}

// DeclareExitHandler is $DCLEXH. The routine is called once with the exit
// status, after any that are declared later. An image's handlers run when it
// exits; those declared in an inner mode run when the process ends.
func (p *Process) DeclareExitHandler(routine func(status.Status)) *ExitHandler {
	handler, stack := &ExitHandler{routine, p.AccessMode()}, &p.exitHandlers
	stack.mu.Lock()
	defer stack.mu.Unlock()
	stack.handlers = append(stack.handlers, handler)
	return handler
}

// CancelExitHandler is $CANEXH. With nil it cancels all of the caller's mode.
func (p *Process) CancelExitHandler(handler *ExitHandler) {
	mode, stack := p.AccessMode(), &p.exitHandlers
	stack.mu.Lock()
	defer stack.mu.Unlock()
	stack.handlers = slices.DeleteFunc(stack.handlers, func(h *ExitHandler) bool {
		if handler == nil {
			return h.mode == mode
		}
		return h == handler
	})
}

func (s *handlerStack) empty() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.handlers) == 0
}

// pop takes the latest handler of a mode, or returns nil.
func (s *handlerStack) pop(mode security.AccessMode) *ExitHandler {
	s.mu.Lock()
	defer s.mu.Unlock()
	for i, h := range slices.Backward(s.handlers) {
		if h.mode == mode {
			s.handlers = slices.Delete(s.handlers, i, i+1)
			return h
		}
	}
	return nil
}

// run calls the handlers of each mode from outer in to inner.
func (s *handlerStack) run(outer, inner security.AccessMode, code status.Status) {
	if s.empty() {
		return
	}
	for mode := int(outer); mode >= int(inner); mode-- {
		for h := s.pop(security.AccessMode(mode)); h != nil; h = s.pop(h.mode) {
			_ = catchExit(func() error { // A handler that exits gives way to the next.
				h.routine(code)
				return nil
			})
		}
	}
}

// runImageHandlers calls the handlers of user mode, unless the process is being deleted.
func (p *Process) runImageHandlers(code status.Status) {
	switch stop := p.Stopped(); {
	case stop == nil, stop.Reason == Interrupted:
		p.exitHandlers.run(security.User, security.User, code)
	case stop.Reason == ForcedExit && !p.exitHandlers.empty():
		// The handlers need a live context, and the caller still needs the stop.
		p.Acknowledge()
		p.exitHandlers.run(security.User, security.User, stop.Status)
		p.raise(stop)
	}
}
