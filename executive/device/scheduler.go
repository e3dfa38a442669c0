package device

import "context"

// Scheduler is what a device needs to know of the process that calls it. It
// travels in the context because processes share their streams.
type Scheduler interface {
	// Waiting gives up the processor until the returned function is called.
	Waiting() (resume func())
	// Checkpoint lets a more deserving process run, and returns an error if
	// the caller must stop what it is doing.
	Checkpoint() error
}

type schedulerKey struct{}

// WithScheduler returns a context in which [Waiting] and [Checkpoint] reach s.
// A nil s detaches the context from its process, for a goroutine that works
// beside the process's own.
func WithScheduler(ctx context.Context, s Scheduler) context.Context {
	return context.WithValue(ctx, schedulerKey{}, s)
}

// Waiting announces that the process behind ctx is about to block. The caller
// calls the returned function as soon as the wait is over.
func Waiting(ctx context.Context) (resume func()) {
	if s, ok := ctx.Value(schedulerKey{}).(Scheduler); ok {
		return s.Waiting()
	}
	return func() {}
}

// WaitingForRoom is [Waiting] for a write to a device that is full, which a
// process may show as a state of its own.
func WaitingForRoom(ctx context.Context) (resume func()) {
	if s, ok := ctx.Value(schedulerKey{}).(interface{ WaitingForRoom() func() }); ok {
		return s.WaitingForRoom()
	}
	return Waiting(ctx)
}

// waitingOnPipe is [Waiting] for the other end of a pipe. Such waits are short
// and many, so a process may do less for each.
func waitingOnPipe(ctx context.Context) (resume func()) {
	if s, ok := ctx.Value(schedulerKey{}).(interface{ WaitingOnPipe() func() }); ok {
		return s.WaitingOnPipe()
	}
	return Waiting(ctx)
}

// ASTs lets ASTs reach the process behind ctx during a wait. Between [Waiting] and
// its deferred end, the caller selects on the result too, calls the function that
// arrives, and selects again with a fresh result. It holds no lock that an AST
// might need. The channel is nil if no AST can come.
func ASTs(ctx context.Context) <-chan func() {
	if s, ok := ctx.Value(schedulerKey{}).(interface{ ASTs() <-chan func() }); ok {
		return s.ASTs()
	}
	return nil
}

// Checkpoint is called now and then by long computations, so that priority,
// suspension, STOP and Ctrl-Y reach them. After an error the caller gives up.
func Checkpoint(ctx context.Context) error {
	if s, ok := ctx.Value(schedulerKey{}).(Scheduler); ok {
		if err := s.Checkpoint(); err != nil {
			return err
		}
	}
	return context.Cause(ctx)
}

// CountIO counts one buffered I/O operation for the process behind ctx.
func CountIO(ctx context.Context) {
	if counter, ok := ctx.Value(schedulerKey{}).(interface{ CountIO(direct bool) }); ok {
		counter.CountIO(false)
	}
}
