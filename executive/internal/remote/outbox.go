package remote

import (
	"context"
	"sync"
	"time"
)

const (
	retryInterval = time.Second
	// deliveryTimeout is how long a node may be away before its notices are given up.
	deliveryTimeout = 24 * time.Hour
)

// An Outbox sends notices to other nodes, in order, until they are acknowledged.
// A notice may arrive twice.
type Outbox[T any] struct {
	endpoint *Endpoint
	call     Call[[]T, struct{}]
	rebooted func(Node) bool
	closing  chan struct{}
	senders  sync.WaitGroup

	mu      sync.Mutex
	waiting map[Node][]T // Each list has a goroutine that sends it.
}

// NewOutbox returns an outbox that delivers by the given call. Rebooted reports
// whether a node has a later incarnation, which ends the attempts to reach it.
func NewOutbox[T any](e *Endpoint, call Call[[]T, struct{}], rebooted func(Node) bool) *Outbox[T] {
	return &Outbox[T]{
		endpoint: e, call: call, rebooted: rebooted, closing: make(chan struct{}), waiting: map[Node][]T{},
	}
}

// Post queues a notice, and does not wait.
func (o *Outbox[T]) Post(to Node, notice T) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if _, sending := o.waiting[to]; !sending {
		o.senders.Go(func() { o.deliver(to) })
	}
	o.waiting[to] = append(o.waiting[to], notice)
}

// Close waits for the attempts that are under way, and has none repeated.
func (o *Outbox[T]) Close() {
	close(o.closing)
	o.senders.Wait()
}

// next drops the notices that are dealt with, and returns some more.
func (o *Outbox[T]) next(to Node, dealtWith int) []T {
	o.mu.Lock()
	defer o.mu.Unlock()
	list := o.waiting[to][dealtWith:]
	if len(list) == 0 {
		delete(o.waiting, to)
		return nil
	}
	o.waiting[to] = list
	return list[:min(len(list), pageLength)]
}

func (o *Outbox[T]) deliver(to Node) {
	reachable := true
	for batch := o.next(to, 0); len(batch) > 0; batch = o.next(to, len(batch)) {
		if reachable {
			reachable = o.send(to, batch)
		}
	}
}

// send reports false if it gave up.
func (o *Outbox[T]) send(to Node, batch []T) bool {
	for deadline := time.Now().Add(deliveryTimeout); time.Now().Before(deadline); {
		if _, err := o.call.Send(context.Background(), o.endpoint, to, batch); err == nil {
			return true
		}
		if o.rebooted(to) {
			return false
		}
		select {
		case <-time.After(retryInterval):
		case <-o.closing:
			return false
		}
	}
	return false
}
