package remote

import (
	"context"
	"slices"

	"dclsh/executive/device"
	"dclsh/executive/status"
	"dclsh/loginout/internal/link"
)

const (
	standardInput = iota
	standardOutput
	standardError
)

// A stream implements [device.TerminalStream].
type stream struct {
	terminal *Terminal
	number   int
	unread   []byte // What is left of a line of the tty after ReadBytes.
}

// Input implements [device.Terminal].
func (t *Terminal) Input() device.TerminalStream { return &t.streams[standardInput] }

// Output implements [device.Terminal].
func (t *Terminal) Output() device.TerminalStream { return &t.streams[standardOutput] }

// ErrorOutput implements [device.Terminal].
func (t *Terminal) ErrorOutput() device.TerminalStream {
	if t.Facts().OnePlace {
		return t.Output()
	}
	return &t.streams[standardError]
}

func (s *stream) Name() string              { return "_" + s.terminal.name }
func (s *stream) Terminal() device.Terminal { return s.terminal }
func (s *stream) Number() int               { return s.number }

// Flush does not wait, since output is on its way already and stays in order.
func (s *stream) Flush(context.Context) error { return nil }
func (s *stream) Close(context.Context) error { return nil }

func (s *stream) destination() int { return max(s.number, standardOutput) }

func (s *stream) Get(ctx context.Context) (string, error) {
	return s.terminal.Read(ctx, device.ReadOptions{})
}

func (s *stream) Put(ctx context.Context, record string) error {
	device.CountIO(ctx)
	return s.terminal.out.write(ctx, s.destination(), record, "\n")
}

func (s *stream) PutMessage(ctx context.Context, line string, severity status.Severity) error {
	device.CountIO(ctx)
	return s.terminal.out.writeMessage(ctx, &link.Output{
		Descriptor: s.destination(), Data: []byte(line), IsMessage: true, Severity: severity,
	})
}

func (s *stream) WriteBytes(ctx context.Context, data []byte) error {
	device.CountIO(ctx)
	for piece := range slices.Chunk(data, s.terminal.out.batching.batch) {
		if err := s.terminal.out.write(ctx, s.destination(), string(piece), ""); err != nil {
			return err
		}
	}
	return nil
}

func (s *stream) ReadBytes(ctx context.Context, buffer []byte) (int, error) {
	if device.ASTs(ctx) == nil {
		return s.readBytes(ctx, buffer)
	}
	return withASTs(ctx, func(ctx context.Context) (int, error) { return s.readBytes(ctx, buffer) })
}

func (s *stream) readBytes(ctx context.Context, buffer []byte) (int, error) {
	t := s.terminal
	if err := t.takeTurn(ctx); err != nil {
		return 0, err
	}
	defer t.endTurn()
	if t.piped != nil {
		return t.piped.readBytes(ctx, buffer)
	}
	if len(s.unread) == 0 {
		line, err := t.readTTY(ctx, device.ReadOptions{})
		if err != nil {
			return 0, err
		}
		s.unread = []byte(line + "\n")
	}
	n := copy(buffer, s.unread)
	s.unread = s.unread[n:]
	return n, nil
}
