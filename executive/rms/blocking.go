package rms

import (
	"context"
	"os"
	"slices"
	"sync"
	"sync/atomic"

	"dclsh/executive/device"
	"dclsh/executive/records"
	"dclsh/executive/status"
)

// A blockingStream is a pipe or a host device, on which any call may block for ever.
// The descriptor may be shared with other programs and must stay blocking, so
// each call is made in the background, where an interrupt can leave it behind.
type blockingStream struct {
	owner  Owner
	name   string
	handle *os.File
	access Access
	close  func() error
	holders

	turn    chan struct{} // Holds a value while a process is reading.
	ctx     context.Context
	reader  *records.Reader
	reading background[[]byte]
	unread  []byte
}

func (p *Process) newBlockingStream(name string, handle *os.File, options Options) (device.Stream, error) {
	if err := p.owner.ChargeOpen(false); err != nil {
		handle.Close()
		return nil, status.ACC.With().Because(err)
	}
	c := &blockingStream{owner: p.owner, name: name, handle: handle, access: options.Access}
	c.turn = make(chan struct{}, 1)
	c.reader = records.NewReader(c)
	var charged atomic.Int64
	c.reader.Reserve(func(size int) error {
		err := meter{p}.ChargeMemory(size)
		if err == nil {
			meter{p}.RefundMemory(int(charged.Swap(int64(size))))
		}
		return err
	})
	c.close = sync.OnceValue(func() error {
		meter{p}.RefundMemory(int(charged.Swap(0)))
		p.owner.RefundOpen(false)
		return hostError(handle.Close(), status.WER)
	})
	return c, nil
}

// A background is a host call that is under way.
type background[T any] chan outcome[T]

type outcome[T any] struct {
	value T
	err   error
}

func inBackground[T any](call func() (T, error)) background[T] {
	b := make(background[T], 1)
	go func() {
		value, err := call()
		b <- outcome[T]{value, err}
	}()
	return b
}

// wait returns the result of the call, unless ctx ends first.
func (b background[T]) wait(ctx context.Context) (value T, done bool, err error) {
	defer device.Waiting(ctx)()
	select {
	case result := <-b:
		return result.value, true, result.err
	case <-ctx.Done():
		return value, false, context.Cause(ctx)
	}
}

// takeTurn makes the caller the one reader, until it calls endTurn.
func (c *blockingStream) takeTurn(ctx context.Context) error {
	if c.access != Read && c.access != Update {
		return status.FAC
	}
	defer device.Waiting(ctx)()
	select {
	case c.turn <- struct{}{}:
		c.ctx = ctx
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

func (c *blockingStream) endTurn() { <-c.turn }

// Read is for whoever has the turn. What an interrupted read brings in goes to
// the next.
func (c *blockingStream) Read(buffer []byte) (int, error) {
	if len(c.unread) == 0 {
		if c.reading == nil {
			c.owner.CountIO(false)
			const longestRead = 64 << 10
			data := make([]byte, min(len(buffer), longestRead))
			c.reading = inBackground(func() ([]byte, error) {
				n, err := c.handle.Read(data)
				return data[:n], err
			})
		}
		data, done, err := c.reading.wait(c.ctx)
		if done {
			c.reading, c.unread = nil, data
		}
		if err != nil {
			return 0, err
		}
	}
	n := copy(buffer, c.unread)
	c.unread = c.unread[n:]
	return n, nil
}

func (c *blockingStream) Get(ctx context.Context) (string, error) {
	if err := c.takeTurn(ctx); err != nil {
		return "", err
	}
	defer c.endTurn()
	record, err := c.reader.Next()
	return string(record), readError(err)
}

func (c *blockingStream) ReadBytes(ctx context.Context, buffer []byte) (int, error) {
	if err := c.takeTurn(ctx); err != nil {
		return 0, err
	}
	defer c.endTurn()
	n, err := c.Read(buffer)
	return n, readError(err)
}

func (c *blockingStream) Put(ctx context.Context, record string) error {
	return c.WriteBytes(ctx, []byte(record+"\n"))
}

func (c *blockingStream) WriteBytes(ctx context.Context, data []byte) error {
	if c.access == Read {
		return status.FAC
	}
	c.owner.CountIO(false)
	data = slices.Clone(data)
	_, _, err := inBackground(func() (int, error) { return c.handle.Write(data) }).wait(ctx)
	return hostError(err, status.WER)
}

func (c *blockingStream) Name() string                               { return c.name }
func (c *blockingStream) HostFile(context.Context) (*os.File, error) { return c.handle, nil }
func (c *blockingStream) Flush(context.Context) error                { return nil }

func (c *blockingStream) Close(context.Context) error {
	if !c.ownerLeaves() {
		return nil
	}
	return c.close()
}

func (c *blockingStream) dropHolder(context.Context) error {
	if !c.holderLeaves() {
		return nil
	}
	return c.close()
}
