package device

import (
	"bytes"
	"context"
	"sync"

	"dclsh/executive/status"
)

// pipeCapacity is how far a writer may run ahead of its reader, in bytes.
const pipeCapacity = 64 << 10

// NewPipe returns the two ends of a pipe, which carries bytes with a line feed
// after each record. The reader gets [status.EOF] once the writer is closed,
// and the writer [status.NOREADER] once the reader is.
func NewPipe(name string) (reader, writer Stream) {
	p := &pipe{name: name}
	return pipeReader{p}, pipeWriter{p}
}

type pipe struct {
	name string

	mu                         sync.Mutex
	buffer                     bytes.Buffer
	readerClosed, writerClosed bool
	changed                    chan struct{} // Made by the first to wait.
}

// wait blocks until the other end does something, or an AST has run. The caller holds the lock.
func (p *pipe) wait(ctx context.Context) error {
	if p.changed == nil {
		p.changed = make(chan struct{})
	}
	changed := p.changed
	p.mu.Unlock()
	defer p.mu.Lock()
	defer waitingOnPipe(ctx)()
	select {
	case <-changed:
		return nil
	case deliver := <-ASTs(ctx):
		deliver()
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

func (p *pipe) signal() {
	if p.changed != nil {
		close(p.changed)
		p.changed = nil
	}
}

func (p *pipe) closeEnd(closed *bool) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	*closed = true
	p.signal()
	return nil
}

func (p *pipe) Name() string                { return p.name }
func (p *pipe) Flush(context.Context) error { return nil }

type pipeReader struct{ *pipe }

func (r pipeReader) Get(ctx context.Context) (string, error) {
	CountIO(ctx)
	r.mu.Lock()
	defer r.mu.Unlock()
	defer r.signal()
	var start []byte // The part of a long record that has left the buffer.
	for {
		if end := bytes.IndexByte(r.buffer.Bytes(), '\n'); end >= 0 {
			record := r.buffer.Next(end + 1)[:end]
			if start != nil {
				record = append(start, record...)
			}
			return string(bytes.TrimSuffix(record, []byte("\r"))), nil
		}
		if r.writerClosed || r.buffer.Len() >= pipeCapacity {
			start = append(start, r.buffer.Next(r.buffer.Len())...)
			r.signal()
		}
		switch {
		case len(start) > MaxRecord:
			return "", status.RTB.With(len(start))
		case r.writerClosed && len(start) == 0:
			return "", status.EOF
		case r.writerClosed:
			return string(start), nil
		}
		if err := r.wait(ctx); err != nil {
			return "", err
		}
	}
}

func (r pipeReader) ReadBytes(ctx context.Context, buffer []byte) (int, error) {
	CountIO(ctx)
	r.mu.Lock()
	defer r.mu.Unlock()
	for r.buffer.Len() == 0 {
		if r.writerClosed || r.readerClosed {
			return 0, status.EOF
		}
		if err := r.wait(ctx); err != nil {
			return 0, err
		}
	}
	r.signal()
	return r.buffer.Read(buffer)
}

func (pipeReader) Put(context.Context, string) error        { return status.FAC }
func (pipeReader) WriteBytes(context.Context, []byte) error { return status.FAC }
func (r pipeReader) Close(context.Context) error            { return r.closeEnd(&r.readerClosed) }

type pipeWriter struct{ *pipe }

// awaitRoom returns when the buffer is below its capacity. A write then goes
// in whole, so that records from several writers never mix.
func (w pipeWriter) awaitRoom(ctx context.Context) error {
	CountIO(ctx)
	for !w.readerClosed {
		if w.buffer.Len() < pipeCapacity {
			w.signal()
			return nil
		}
		if err := w.wait(ctx); err != nil {
			return err
		}
	}
	return status.NOREADER
}

func (w pipeWriter) Put(ctx context.Context, record string) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if err := w.awaitRoom(ctx); err != nil {
		return err
	}
	w.buffer.WriteString(record)
	return w.buffer.WriteByte('\n')
}

func (w pipeWriter) WriteBytes(ctx context.Context, data []byte) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if err := w.awaitRoom(ctx); err != nil {
		return err
	}
	_, err := w.buffer.Write(data)
	return err
}

func (pipeWriter) Get(context.Context) (string, error)            { return "", status.FAC }
func (pipeWriter) ReadBytes(context.Context, []byte) (int, error) { return 0, status.FAC }
func (w pipeWriter) Close(context.Context) error                  { return w.closeEnd(&w.writerClosed) }
