package remote

import (
	"context"

	"dclsh/executive/device"
	"dclsh/executive/status"
	"dclsh/loginout/internal/link"
)

// maxCandidates bounds a completion, so that it fits a frame.
const maxCandidates = 5000

// Read implements [device.Terminal].
func (t *Terminal) Read(ctx context.Context, options device.ReadOptions) (string, error) {
	// A Tab at the command prompt runs the interpreter's code, which must stay on its own goroutine.
	if options.Command || device.ASTs(ctx) == nil {
		return t.read(ctx, options)
	}
	return withASTs(ctx, func(ctx context.Context) (string, error) { return t.read(ctx, options) })
}

// withASTs runs a read on a goroutine of its own, while the process takes ASTs.
// The read ends without the process's help, so an AST that reads too gets the
// next turn, and does not wait for ever.
func withASTs[T any](ctx context.Context, read func(context.Context) (T, error)) (result T, err error) {
	device.CountIO(ctx)
	defer device.Waiting(ctx)()
	detached, cancel := context.WithCancel(device.WithScheduler(ctx, nil))
	done := make(chan struct{})
	go func() {
		defer close(done)
		result, err = read(detached)
	}()
	defer func() { // An AST may exit the image.
		cancel()
		<-done
	}()
	for {
		select {
		case <-done:
			return result, err
		case deliver := <-device.ASTs(ctx):
			deliver()
		}
	}
}

func (t *Terminal) read(ctx context.Context, options device.ReadOptions) (string, error) {
	turn, cancel := ctx, func() {}
	if options.Timed {
		turn, cancel = context.WithTimeoutCause(ctx, options.Timeout, status.TMO)
	}
	defer cancel()
	if err := t.takeTurn(turn); err != nil {
		return "", err
	}
	defer t.endTurn()
	if t.piped != nil {
		return t.piped.readLine(turn)
	}
	return t.readTTY(ctx, options)
}

// takeTurn waits until no other process of the job is reading.
func (t *Terminal) takeTurn(ctx context.Context) error {
	device.CountIO(ctx)
	select {
	case t.reading <- struct{}{}:
		return nil
	default:
	}
	defer device.Waiting(ctx)()
	select {
	case t.reading <- struct{}{}:
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

func (t *Terminal) endTurn() { <-t.reading }

func (t *Terminal) readTTY(ctx context.Context, options device.ReadOptions) (string, error) {
	for ctx.Err() == nil {
		request, history := t.newRead(options)
		line, err := t.exchange(ctx, request)
		if err != nil {
			return "", err
		}
		if options.Keypad != nil {
			options.Keypad.SetState(line.KeyState)
		}
		if history != nil && line.Ending == link.Entered {
			history.addTyped(line.Text)
		} else if history != nil {
			history.dropTyped()
		}
		switch line.Ending {
		case link.Entered:
			return line.Text, nil
		case link.EndOfFile:
			return "", status.EOF
		case link.TimedOut:
			return "", status.TMO
		case link.Interrupted:
			t.interrupt("")
			if options.Command && ctx.Err() == nil {
				return "", status.CANCEL
			}
		case link.Abandoned:
			if options.Command {
				return "", status.CANCEL
			}
		}
	}
	return "", context.Cause(ctx)
}

// newRead returns the request for a line, and the history that it joins, if any.
func (t *Terminal) newRead(options device.ReadOptions) (*link.Read, *history) {
	settings := t.Settings()
	request := &link.Read{
		Prompt:     options.Prompt,
		Command:    options.Command,
		NoEcho:     options.NoEcho || settings.NoEcho,
		NoEditing:  settings.NoLineEditing,
		Overstrike: settings.Overstrike,
		Uppercase:  settings.Uppercase,
		SingleKey:  options.SingleKey,
		Timed:      options.Timed,
		Timeout:    options.Timeout,

		OpenVMSKeys: settings.OpenVMSKeys,
	}
	if options.Keypad != nil {
		request.Keys, request.KeyState = options.Keypad.Definitions(), options.Keypad.State()
	}
	if options.Recall == "" || request.NoEcho {
		return request, nil
	}
	history := t.historyOf(options.Recall)
	request.History, request.Initial = history.Lines(), history.takeOffer()
	return request, history
}

// exchange has the terminal read a line, and answers its Tabs meanwhile.
func (t *Terminal) exchange(ctx context.Context, request *link.Read) (*link.Line, error) {
	call, replies, end := t.newCall()
	defer end()
	request.Call = call
	t.out.send(request)
	for {
		reply, err := t.await(ctx, replies)
		switch reply := reply.(type) {
		case *link.Line:
			return reply, nil
		case *link.Complete:
			t.out.send(&link.Completed{Call: call, Completion: t.complete(ctx, reply.Text)})
		case nil:
			t.out.send(&link.Cancel{Call: call})
			return nil, err
		}
	}
}

// complete leaves out a candidate that holds control codes, as the name of
// somebody else's process might.
func (t *Terminal) complete(ctx context.Context, text string) device.Completion {
	handler := t.currentHandlers().Complete
	if handler == nil {
		return device.Completion{}
	}
	found := handler(ctx, text)
	safe := device.Completion{Start: found.Start}
	for _, candidate := range found.Candidates {
		if device.Printable(candidate.Text) == candidate.Text && len(safe.Candidates) < maxCandidates {
			safe.Candidates = append(safe.Candidates, candidate)
		}
	}
	return safe
}
