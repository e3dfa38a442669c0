package terminal

import (
	"context"
	"errors"
	"slices"
	"syscall"
	"time"

	"dclsh/loginout/internal/client/editor"
	"dclsh/loginout/internal/descriptor"
	"dclsh/loginout/internal/link"
)

var errHungUp = errors.New("the tty has hung up")

// keys reads the tty a byte at a time, so that it takes nothing beyond a line.
type keys struct {
	fd     int
	unread []byte
	// typedAhead counts the bytes still to come that were typed between two
	// lines, when the host turns Return into a linefeed.
	typedAhead int
}

// next waits for a key. As on OpenVMS, a time limit starts afresh with each one.
func (k *keys) next(ctx context.Context, request *link.Read) (editor.Key, error) {
	if ctx.Err() != nil {
		return editor.Key{}, context.Cause(ctx)
	}
	if request.Timed {
		var cancel func()
		ctx, cancel = context.WithTimeout(ctx, request.Timeout)
		defer cancel()
	}
	first, err := k.nextByte(ctx)
	if err != nil {
		return editor.Key{}, err
	}
	return editor.Decode(first, k), nil
}

func (k *keys) nextByte(ctx context.Context) (byte, error) {
	b, err := k.readByte(ctx)
	if err == nil && k.typedAhead > 0 {
		k.typedAhead--
		if b == '\n' {
			b = '\r'
		}
	}
	return b, err
}

func (k *keys) readByte(ctx context.Context) (byte, error) {
	if len(k.unread) > 0 {
		b := k.unread[0]
		k.unread = k.unread[1:]
		return b, nil
	}
	for {
		if err := descriptor.AwaitInput(ctx, k.fd); err != nil {
			return 0, err
		}
		var b [1]byte
		if n, err := descriptor.Read(k.fd, b[:]); n == 1 {
			return b[0], nil
		} else if err != syscall.EAGAIN {
			return 0, errHungUp
		}
	}
}

// afterTabs returns, without taking it, the first byte other than Tab that has
// arrived already. It returns zero if there is none.
func (k *keys) afterTabs() byte {
	for i := 0; ; i++ {
		if i == len(k.unread) {
			if !descriptor.Ready(k.fd) {
				return 0
			}
			var b [1]byte
			n, _ := descriptor.Read(k.fd, b[:])
			if n == 0 {
				return 0
			}
			k.unread = append(k.unread, b[0])
		}
		if k.unread[i] != '\t' {
			return k.unread[i]
		}
	}
}

// Following implements [editor.Bytes].
func (k *keys) Following() (byte, bool) { return k.within(100 * time.Millisecond) }

// Pasting implements [editor.Bytes].
func (k *keys) Pasting() (byte, bool) { return k.within(2 * time.Second) }

func (k *keys) within(timeout time.Duration) (byte, bool) {
	ctx, cancel := context.WithTimeout(context.Background(), timeout)
	defer cancel()
	b, err := k.nextByte(ctx)
	return b, err == nil
}

// Unread implements [editor.Bytes].
func (k *keys) Unread(b byte) { k.unread = slices.Insert(k.unread, 0, b) }
