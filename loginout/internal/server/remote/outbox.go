package remote

import (
	"context"
	"sync"
	"time"

	"dclsh/executive/device"
	"dclsh/executive/status"
	"dclsh/loginout/internal/link"
)

// batching says how long output is held, and how much.
type batching struct {
	delay time.Duration // How long output waits for more.
	batch int           // So many bytes go at once, and writers wait at twice that.
}

// batchingFor keeps little in flight to a tty, so that Ctrl-Y stops it promptly.
func batchingFor(facts device.TerminalFacts) batching {
	if facts.OutputTTY {
		return batching{delay: time.Millisecond, batch: 4 << 10}
	}
	return batching{delay: 5 * time.Millisecond, batch: 64 << 10}
}

// An outbox holds everything bound for a terminal, in order. A goroutine of
// its own does the sending, so a terminal that does not read holds up only the
// processes that write to it, and STOP can still reach those.
type outbox struct {
	conn     *link.Conn
	batching batching

	mu      sync.Mutex
	queue   []link.Message
	open    *link.Output // The last of the queue, if more can be added to it.
	size    int          // Bytes of output in the queue.
	spare   []byte       // The buffer of an Output that has been sent.
	timer   *time.Timer
	sending bool
	moved   chan struct{} // If anybody waits, closed when the queue is next taken.
	closed  bool
}

// write queues output: data, and then ending.
func (o *outbox) write(ctx context.Context, descriptor int, data, ending string) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	if err := o.awaitRoom(ctx); err != nil {
		return err
	}
	if o.open == nil || o.open.Descriptor != descriptor {
		output := &link.Output{Descriptor: descriptor, Data: o.spare}
		o.add(output)
		o.open, o.spare = output, nil
	}
	o.open.Data = append(append(o.open.Data, data...), ending...)
	o.grow(len(data) + len(ending))
	return nil
}

// writeMessage queues a line that is to be coloured.
func (o *outbox) writeMessage(ctx context.Context, output *link.Output) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	if err := o.awaitRoom(ctx); err != nil {
		return err
	}
	o.add(output)
	o.grow(len(output.Data) + 1)
	return nil
}

// send queues a message that should not wait for more output. It never blocks.
func (o *outbox) send(message link.Message) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if !o.closed {
		o.add(message)
		o.sendNow()
	}
}

// notify queues a notice, unless the terminal is too far behind.
func (o *outbox) notify(text string) bool {
	const backlog = 256 << 10
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.closed || o.size > backlog {
		return false
	}
	o.add(&link.Notice{Text: text})
	o.size += len(text)
	o.sendNow()
	return true
}

// finish sends all that is queued and then a last message, and waits for that.
func (o *outbox) finish(last link.Message) {
	o.mu.Lock()
	defer o.mu.Unlock()
	for o.sending && !o.closed {
		o.awaitMove(context.Background())
	}
	o.add(last)
	o.sending = true
	o.drain()
	o.closed = true
}

// abandon drops what is queued, and fails every later write.
func (o *outbox) abandon() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.closed = true
	o.take()
}

// The methods below are called with the lock held.

func (o *outbox) add(message link.Message) {
	if len(o.queue) == 0 && !o.sending {
		if o.timer == nil {
			o.timer = time.AfterFunc(o.batching.delay, o.timeUp)
		} else {
			o.timer.Reset(o.batching.delay)
		}
	}
	o.queue, o.open = append(o.queue, message), nil
}

func (o *outbox) timeUp() {
	o.mu.Lock()
	defer o.mu.Unlock()
	if !o.sending {
		o.sending = true
		o.drain()
	}
}

func (o *outbox) grow(n int) {
	o.size += n
	if o.size >= o.batching.batch {
		o.sendNow()
	}
}

func (o *outbox) sendNow() {
	if o.sending {
		return
	}
	o.sending = true
	go func() {
		o.mu.Lock()
		defer o.mu.Unlock()
		o.drain()
	}()
}

// drain sends until the queue is empty. It drops the lock while it does.
func (o *outbox) drain() {
	if o.timer != nil {
		o.timer.Stop()
	}
	for len(o.queue) > 0 && !o.closed {
		last := o.open
		batch := o.take()
		o.mu.Unlock()
		err := o.conn.Send(batch...)
		o.mu.Lock()
		if err != nil {
			o.closed = true
			o.conn.Close()
		} else if last != nil {
			o.spare = last.Data[:0]
		}
	}
	o.sending = false
	o.take()
}

// take empties the queue, and wakes whoever waits for that.
func (o *outbox) take() []link.Message {
	batch := o.queue
	o.queue, o.open, o.size = nil, nil, 0
	if o.moved != nil {
		close(o.moved)
		o.moved = nil
	}
	return batch
}

func (o *outbox) awaitRoom(ctx context.Context) error {
	for o.size >= 2*o.batching.batch {
		if err := o.awaitMove(ctx); err != nil {
			return err
		}
	}
	if o.closed {
		return status.NOREADER
	}
	return nil
}

func (o *outbox) awaitMove(ctx context.Context) error {
	if o.moved == nil {
		o.moved = make(chan struct{})
	}
	moved := o.moved
	o.mu.Unlock()
	defer o.mu.Lock()
	defer device.Waiting(ctx)()
	select {
	case <-moved:
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}
