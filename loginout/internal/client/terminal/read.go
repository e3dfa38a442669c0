package terminal

import (
	"context"
	"errors"
	"strings"
	"syscall"
	"time"

	"dclsh/executive/device"
	"dclsh/loginout/internal/client/tty"
	"dclsh/loginout/internal/descriptor"
	"dclsh/loginout/internal/link"
)

var errInterrupted = errors.New("interrupted")

// A reading is a line being read, on a goroutine of its own so that output and
// broadcasts still arrive.
type reading struct {
	request     *link.Read
	cancel      context.CancelCauseFunc
	completions chan device.Completion
	done        chan struct{}
}

func (c *console) startRead(request *link.Read) {
	c.stopRead()
	ctx, cancel := context.WithCancelCause(c.ctx)
	r := &reading{
		request: request, cancel: cancel, completions: make(chan device.Completion, 1), done: make(chan struct{}),
	}
	c.reading = r
	go func() {
		defer close(r.done)
		defer cancel(nil)
		c.conn.Send(c.read(ctx, r))
	}()
}

// stopRead abandons the line that is being read, if there is one.
func (c *console) stopRead() {
	if r := c.reading; r != nil {
		r.cancel(nil)
		<-r.done
	}
}

func (c *console) completed(answer *link.Completed) {
	if r := c.reading; r != nil && r.request.Call == answer.Call {
		select {
		case r.completions <- answer.Completion:
		default:
		}
	}
}

func (c *console) read(ctx context.Context, r *reading) *link.Line {
	c.awaitTTY(ctx)
	mode := tty.Reading
	if r.request.OpenVMSKeys {
		mode = tty.ReadingLinefeed
	}
	c.changeUse(func() { c.cancelRead, c.readMode = r.cancel, mode })
	defer c.changeUse(func() { c.cancelRead = nil })
	defer c.reclaimKeys()()
	if r.request.OpenVMSKeys {
		c.keys.typedAhead = len(c.keys.unread) + c.keyboard.Unread()
	}
	if reply := c.begin(r.request); reply != nil {
		return reply
	}
	for {
		c.suggest()
		key, err := c.keys.next(ctx, r.request)
		if err != nil {
			return c.giveUp(err)
		}
		c.screenLock.Lock()
		message := c.editor.Press(key)
		c.screenLock.Unlock()
		switch message := message.(type) {
		case *link.Line:
			c.resize() // The signal may come only after the command has run.
			return message
		case *link.StatusKey:
			c.askStatus()
		case *link.Complete:
			c.complete(ctx, r, message)
		}
	}
}

// suggest shows a suggestion, unless another key is there already.
func (c *console) suggest() {
	if len(c.keys.unread) > 0 || descriptor.Ready(c.keys.fd) {
		return
	}
	c.screenLock.Lock()
	defer c.screenLock.Unlock()
	c.editor.Suggest()
}

// awaitTTY waits while a host program of another process of the job has the tty.
func (c *console) awaitTTY(ctx context.Context) {
	const pause = 20 * time.Millisecond
	for ctx.Err() == nil && c.lentOut() {
		time.Sleep(pause)
	}
}

func (c *console) begin(request *link.Read) *link.Line {
	c.screenLock.Lock()
	defer c.screenLock.Unlock()
	// The window may have changed while a host program was getting the signals.
	c.noteSize()
	if request.Command {
		c.toMargin()
	}
	known := c.cursor == atMargin
	c.cursor = atMargin
	return c.editor.Begin(request, known)
}

// giveUp ends a line that was never entered, so nothing of it can run.
func (c *console) giveUp(reason error) *link.Line {
	ending := link.Abandoned
	switch reason {
	case errInterrupted:
		ending = link.Interrupted
	case context.DeadlineExceeded:
		ending = link.TimedOut
	case errHungUp:
		c.hangUp(Killed{syscall.SIGHUP})
	}
	c.screenLock.Lock()
	defer c.screenLock.Unlock()
	return c.editor.End(ending)
}

func (c *console) complete(ctx context.Context, r *reading, request *link.Complete) {
	completion := device.Completion{Start: len(request.Text), Candidates: []device.Candidate{{Text: "\t"}}}
	if !isLayout(request.Text, c.keys.afterTabs()) {
		c.conn.Send(request)
		select {
		case completion = <-r.completions:
		case <-ctx.Done():
			return
		}
	}
	c.screenLock.Lock()
	defer c.screenLock.Unlock()
	c.editor.Complete(completion)
}

// isLayout reports whether a Tab is white space in pasted text. More text has
// then arrived with it, and either no word is under way or that text ends it.
func isLayout(before string, next byte) bool {
	if next < ' ' || next == 0x7f {
		return false
	}
	firstWord := strings.TrimLeft(before, "$ \t")
	noWord := firstWord == "" || strings.HasSuffix(before, " ") || strings.HasSuffix(before, "\t")
	afterLabel := strings.HasSuffix(before, ":") && !strings.ContainsAny(firstWord, " \t@")
	return noWord || afterLabel || strings.ContainsRune(`=:!"`, rune(next))
}
