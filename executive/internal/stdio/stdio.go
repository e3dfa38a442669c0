// Package stdio turns the streams of a process into the standard descriptors
// of a host program. A stream that has a descriptor of its own lends it, and
// any other is copied to or from a host pipe while the program runs.
package stdio

import (
	"context"
	"errors"
	"os"

	"dclsh/executive/device"
	"dclsh/executive/host"
	"dclsh/executive/status"
)

// Streams are what SYS$INPUT, SYS$OUTPUT and SYS$ERROR stand for.
type Streams struct{ Input, Output, Error device.Stream }

// A Connection joins one run of a program to its streams.
type Connection struct {
	// The program's descriptors. Nil stands for the terminal's own.
	Stdin, Stdout, Stderr *os.File

	lent   []*os.File // Opened only for the program to inherit.
	feeder *feeder
	drains []*drain
}

// The numbers of the standard descriptors that are written.
const stdout, stderr = 1, 2

// Connect prepares the descriptors. The caller ends with [Connection.Close].
func Connect(ctx context.Context, streams Streams) (*Connection, error) {
	c := &Connection{}
	var inputErr, outputErr, errorErr error
	c.Stdin, inputErr = c.input(ctx, streams.Input)
	c.Stdout, outputErr = c.output(ctx, streams.Output, stdout)
	// One descriptor for both keeps what the program writes in order.
	if c.Stdout != nil && device.Base(streams.Error) == device.Base(streams.Output) {
		c.Stderr = c.Stdout
	} else {
		c.Stderr, errorErr = c.output(ctx, streams.Error, stderr)
	}
	for _, err := range []error{inputErr, outputErr, errorErr, c.checkReserve()} {
		if err != nil {
			c.Close()
			return nil, err
		}
	}
	return c, nil
}

// checkReserve fails if the connection has taken a descriptor that is kept for logins.
func (c *Connection) checkReserve() error {
	for _, file := range [...]*os.File{c.Stdin, c.Stdout, c.Stderr} {
		if file != nil && host.InReserve(int(file.Fd())) {
			return status.NOIOCHAN
		}
	}
	return nil
}

func (c *Connection) input(ctx context.Context, stream device.Stream) (*os.File, error) {
	if _, own := device.Base(stream).(device.TerminalStream); own {
		return nil, nil
	}
	if file, err := c.descriptorOf(ctx, stream); file != nil || err != nil {
		return file, err
	}
	programEnd, ownEnd, err := os.Pipe()
	if err == nil {
		c.feeder = &feeder{source: stream, programEnd: blocking(programEnd), ownEnd: ownEnd}
	}
	return programEnd, err
}

func (c *Connection) output(ctx context.Context, stream device.Stream, number int) (*os.File, error) {
	if terminal, ok := device.Base(stream).(device.TerminalStream); ok {
		far := max(terminal.Number(), stdout) // TT: writes to standard output.
		if far == number || terminal.Terminal().Facts().OnePlace {
			return nil, nil
		}
		return c.lend(terminal.Terminal().Descriptor(ctx, far))
	}
	if err := stream.Flush(ctx); err != nil {
		return nil, err
	}
	if file, err := c.descriptorOf(ctx, stream); file != nil || err != nil {
		return file, err
	}
	ownEnd, programEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	c.drains = append(c.drains, &drain{target: stream, ownEnd: ownEnd})
	return c.lend(blocking(programEnd), nil)
}

// descriptorOf returns nil if the stream has to be copied through a pipe.
func (c *Connection) descriptorOf(ctx context.Context, stream device.Stream) (*os.File, error) {
	switch base := device.Base(stream).(type) {
	case device.Null:
		return c.lend(os.OpenFile(os.DevNull, os.O_RDWR, 0))
	case device.HostBacked:
		return base.HostFile(ctx)
	}
	return nil, nil
}

func (c *Connection) lend(file *os.File, err error) (*os.File, error) {
	if err == nil {
		c.lent = append(c.lent, file)
	}
	return file, err
}

// blocking undoes what package os does to a new pipe, which programs do not expect.
func blocking(file *os.File) *os.File {
	file.Fd()
	return file
}

// Started begins the copying, once the program has its descriptors. The
// copying outlasts ctx, whose values it uses.
func (c *Connection) Started(ctx context.Context) {
	c.closeLent()
	ctx = device.WithScheduler(context.WithoutCancel(ctx), nil)
	if c.feeder != nil {
		c.feeder.start(ctx)
	}
	for _, d := range c.drains {
		d.start(ctx)
	}
}

func (c *Connection) closeLent() {
	for _, file := range c.lent {
		file.Close()
	}
	c.lent = nil
}

// Flush waits until all that the ended program wrote has reached its streams.
// As in a shell's pipeline, that includes the output of programs that it left
// running.
func (c *Connection) Flush(ctx context.Context) error {
	for _, d := range c.drains {
		select {
		case <-d.done:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
	return nil
}

// Close stops the copying, and returns the first thing that went wrong with it.
func (c *Connection) Close() (err error) {
	c.closeLent()
	if c.feeder != nil {
		err = c.feeder.close()
	}
	for _, d := range c.drains {
		if failure := d.close(); err == nil {
			err = failure
		}
	}
	return err
}

// A copier is a goroutine that moves bytes between a stream and a pipe.
type copier struct {
	cancel context.CancelFunc
	done   chan struct{}
	err    error
}

func (c *copier) run(ctx context.Context, work func(context.Context) error) {
	ctx, c.cancel = context.WithCancel(ctx)
	c.done = make(chan struct{})
	go func() {
		defer close(c.done)
		c.err = work(ctx)
	}()
}

// stop ends the goroutine. Closing its end of the pipe frees it if it waits there.
func (c *copier) stop(ownEnd *os.File) error {
	ownEnd.Close()
	if c.cancel == nil {
		return nil
	}
	c.cancel()
	<-c.done
	if errors.Is(c.err, context.Canceled) || errors.Is(c.err, os.ErrClosed) {
		return nil
	}
	return c.err
}
