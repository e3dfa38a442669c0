package rms

import (
	"context"
	"sync"

	"dclsh/executive/device"
)

// Hold returns a view of a stream that keeps the file behind it open until the
// view is closed too, so that a subprocess can outlast a redirection. Closing
// the view of a stream that is no file only flushes it.
func Hold(stream device.Stream) device.Stream {
	for inner := stream; inner != nil; inner = unwrap(inner) {
		if h, ok := inner.(holdable); ok && h.addHolder() {
			return &holdingView{Stream: stream, held: h}
		}
	}
	return device.Borrow(stream)
}

func unwrap(stream device.Stream) device.Stream {
	if wrapper, ok := stream.(device.Wrapper); ok {
		return wrapper.Unwrap()
	}
	return nil
}

// A holdable stream stays open until its owner and all its holders have closed it.
type holdable interface {
	// addHolder reports false if the stream has been closed already.
	addHolder() bool
	dropHolder(ctx context.Context) error
}

type holdingView struct {
	device.Stream
	held holdable
	once sync.Once
}

func (v *holdingView) Unwrap() device.Stream { return v.Stream }

func (v *holdingView) Close(ctx context.Context) (err error) {
	v.once.Do(func() { err = v.held.dropHolder(ctx) })
	return err
}

// holders counts those who keep a stream open beside its owner.
type holders struct {
	mu          sync.Mutex
	count       int
	ownerClosed bool
}

func (h *holders) addHolder() bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.ownerClosed && h.count == 0 {
		return false
	}
	h.count++
	return true
}

// holderLeaves reports whether the stream is now to be closed.
func (h *holders) holderLeaves() (last bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.count--
	return h.ownerClosed && h.count == 0
}

// ownerLeaves reports whether the stream is now to be closed.
func (h *holders) ownerLeaves() (last bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.ownerClosed = true
	return h.count == 0
}
