package rms

import (
	"context"
	"slices"
	"strings"
	"sync/atomic"

	"dclsh/executive/device"
	"dclsh/executive/logical"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// firstChannel is the number of the first channel after the standard streams.
const firstChannel = standardCount + 1

func channelName(name string, mode security.AccessMode, deviceName string, channel logical.Channel) logical.Name {
	return logical.Name{
		Name: name, Mode: mode, Channel: channel, Attributes: logical.Confine,
		Values: []logical.Value{{Text: deviceName, Attributes: logical.Terminal}},
	}
}

// maxChannels bounds the names that are open, since FILLM does not count NL: or a terminal.
const maxChannels = 1 << 14

// Assign makes stream a process-permanent file under a logical name, as OPEN
// does. It takes the stream over, unless it fails.
func (p *Process) Assign(name string, stream device.Stream) error {
	at := slices.Index(p.channels, nil)
	if at < 0 && len(p.channels) == maxChannels {
		return status.LIMIT.With("the number of open files", maxChannels)
	}
	if at < 0 {
		at, p.channels = len(p.channels), append(p.channels, nil)
	}
	deviceName := strings.TrimSuffix(p.deviceOf(stream), ":")
	n := channelName(name, security.Supervisor, deviceName, logical.Channel(firstChannel+at))
	if _, err := p.names.Define(logical.ProcessTable, n); err != nil {
		return err
	}
	p.channels[at] = stream
	return nil
}

func (p *Process) channel(number logical.Channel) device.Stream {
	if number < firstChannel {
		return p.Standard(Standard(number - 1))
	}
	if at := int(number - firstChannel); at < len(p.channels) {
		return p.channels[at]
	}
	return nil
}

// channelOf follows logical names to one that has a channel, or returns nil.
func (p *Process) channelOf(name string) *logical.Name {
	for range logical.MaxDepth {
		n := p.names.Lookup(name)
		if n != nil && n.Mode == security.User {
			// A user-mode name is for the next image, and hides no open file.
			if inner, _, _ := p.names.Translate(logical.Query{Name: name, Inner: logical.Within(security.Supervisor)}); inner != nil {
				n = inner
			}
		}
		if n == nil || n.Channel != 0 {
			return n
		}
		name = strings.TrimSuffix(n.Text(), ":")
	}
	return nil
}

// Stream returns the open stream that a logical name in capitals leads to, or
// nil: a channel or a standard stream.
func (p *Process) Stream(name string) device.Stream {
	if n := p.channelOf(name); n != nil {
		return p.channel(n.Channel)
	}
	return nil
}

// Deassign closes a channel and deletes its name, as CLOSE does. It reports
// whether the name was open. A standard stream counts as open, and stays so.
func (p *Process) Deassign(ctx context.Context, name string) (open bool, err error) {
	n := p.channelOf(name)
	if n == nil || n.Channel < firstChannel {
		return n != nil, nil
	}
	_ = p.names.Deassign(logical.ProcessTable, n.Name, security.Supervisor)
	return true, p.Release(ctx, n.Channel)
}

// Release closes a channel whose logical name has been deleted or superseded.
func (p *Process) Release(ctx context.Context, number logical.Channel) error {
	if number < firstChannel {
		return p.restore(ctx, Standard(number-1))
	}
	stream := p.channel(number)
	if stream == nil {
		return nil
	}
	p.channels[number-firstChannel] = nil
	return stream.Close(ctx)
}

// A held stream is the file of a redirection. One redirection may be defined as
// another, as SYS$ERROR often is as SYS$OUTPUT, so the last to end closes it.
type held struct {
	device.Stream
	holders atomic.Int32
}

// hold takes over a stream, or joins those who hold the one that it borrows.
func hold(stream device.Stream) device.Stream {
	h := &held{Stream: stream}
	if wrapper, ok := stream.(device.Wrapper); ok {
		if other, ok := wrapper.Unwrap().(*held); ok {
			h = other
		}
	}
	h.holders.Add(1)
	return h
}

func (h *held) Unwrap() device.Stream { return h.Stream }

func (h *held) addHolder() bool {
	h.holders.Add(1)
	return true
}

func (h *held) dropHolder(ctx context.Context) error { return h.Close(ctx) }

func (h *held) Close(ctx context.Context) error {
	if h.holders.Add(-1) > 0 {
		return h.Flush(ctx)
	}
	return h.Stream.Close(ctx)
}
