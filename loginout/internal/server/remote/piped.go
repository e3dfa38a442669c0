package remote

import (
	"bytes"
	"context"
	"os"
	"sync"
	"syscall"

	"dclsh/executive/device"
	"dclsh/executive/status"
	"dclsh/loginout/internal/descriptor"
)

// maxSkipped is how far to look for the end of a line that is too long. Input
// with none by then, such as /dev/zero, is taken to have ended.
const maxSkipped = 2 * device.MaxRecord

// A pipedInput is a standard input that is not a tty.
type pipedInput struct {
	mu      sync.Mutex // Keeps the file open during a read.
	file    *os.File
	lines   *descriptor.Lines
	partial []byte // The start of a line whose read was cut short.
	begun   bool
	ended   bool
}

// readLine takes LF or CRLF as the end of a line, and skips a byte-order mark.
func (p *pipedInput) readLine(ctx context.Context) (string, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if err := p.gather(ctx); err != nil {
		return "", err
	}
	line := p.partial
	p.partial = line[:0]
	if len(line) == 0 {
		return "", status.EOF
	}
	if !p.begun {
		line, p.begun = bytes.TrimPrefix(line, []byte("\xEF\xBB\xBF")), true
	}
	if text, found := bytes.CutSuffix(line, []byte("\n")); found {
		line = bytes.TrimSuffix(text, []byte("\r"))
	}
	if len(line) > device.MaxRecord {
		return "", status.RTB.With(len(line))
	}
	return string(line), nil
}

// gather reads up to the end of a line.
func (p *pipedInput) gather(ctx context.Context) error {
	if p.lines == nil && !p.ended {
		p.lines = descriptor.NewLines(p.file)
	}
	for !p.ended && !bytes.HasSuffix(p.partial, []byte("\n")) {
		if err := p.await(ctx); err != nil {
			return err
		}
		piece, err := p.lines.Next()
		switch {
		case err == syscall.EAGAIN:
		case err != nil:
			p.ended = true
			return status.RER.Because(err)
		case len(piece) == 0:
			return nil
		}
		p.partial = append(p.partial, piece...)
		p.ended = len(p.partial) > maxSkipped
	}
	return nil
}

func (p *pipedInput) readBytes(ctx context.Context, buffer []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.partial) > 0 {
		n := copy(buffer, p.partial)
		p.partial = p.partial[n:]
		return n, nil
	}
	for !p.ended {
		if err := p.await(ctx); err != nil {
			return 0, err
		}
		n, err := descriptor.Read(int(p.file.Fd()), buffer)
		switch {
		case err == syscall.EAGAIN:
		case err != nil:
			return 0, status.RER.Because(err)
		case n == 0:
			return 0, status.EOF
		default:
			return n, nil
		}
	}
	return 0, status.EOF
}

func (p *pipedInput) await(ctx context.Context) error {
	fd := int(p.file.Fd())
	if descriptor.Ready(fd) {
		return nil
	}
	defer device.Waiting(ctx)()
	return descriptor.AwaitInput(ctx, fd)
}

// close accepts nil, which stands for a tty.
func (p *pipedInput) close() {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.ended = true
	if p.lines != nil {
		p.lines.Close()
	}
	p.file.Close()
}
