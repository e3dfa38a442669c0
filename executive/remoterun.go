package executive

import (
	"bytes"
	"context"
	"errors"
	"sync"
	"time"

	"dclsh/executive/device"
	"dclsh/executive/internal/remote"
	"dclsh/executive/status"
)

const (
	// outputChunk is the most output that one reply carries, and the longest line.
	outputChunk = 64 << 10
	// outputWait is how long a node waits for output before it replies that there is none.
	outputWait = 20 * time.Millisecond
	// longestPollPause is the longest pause between two requests for output.
	longestPollPause = 500 * time.Millisecond
	// abandonTimeout is how long a process outlives the last request for its output.
	abandonTimeout = 10 * time.Minute
)

// RunOn creates a detached process on another node for the caller, as
// [Process.CreateProcess] does, copies what it prints to output, and returns its
// final status. If the wait is cut short, or ctx ends, the process is deleted.
func (s *System) RunOn(ctx context.Context, caller *Process, spec Spec, output device.Stream) (status.Status, error) {
	member, err := s.Member(spec.Node)
	if err != nil {
		return 0, err
	}
	spec.Flags |= Detached
	c, err := caller.creation(&spec)
	if err != nil {
		return 0, err
	}
	pid, err := startCall().Send(ctx, s.endpoint, member.node(), *c)
	if err != nil {
		return 0, err
	}
	final, err := s.copyOutput(ctx, caller, member.node(), pid, output)
	if err != nil {
		// If this is lost too, the node gives up after abandonTimeout.
		go outputCall().Send(context.Background(), s.endpoint, member.node(), outputRequest{PID: pid, Abandon: true})
	}
	return final, err
}

func (s *System) copyOutput(
	ctx context.Context, caller *Process, node remote.Node, pid PID, output device.Stream,
) (status.Status, error) {
	var pending []byte
	for pause := time.Duration(0); ; pause = min(pause+outputWait, longestPollPause) {
		reply, err := outputCall().Send(ctx, s.endpoint, node, outputRequest{PID: pid})
		if err != nil {
			return 0, err
		}
		pending, err = putLines(caller.Context(), output, append(pending, reply.Text...), reply.Ended)
		if err != nil || reply.Ended {
			return reply.Final, err
		}
		if len(reply.Text) > 0 {
			pause = 0
		} else if err := caller.Sleep(pause); err != nil {
			return 0, err
		}
	}
}

// putLines writes the lines of text, and returns the start of one that is still to come.
func putLines(ctx context.Context, output device.Stream, text []byte, last bool) (rest []byte, err error) {
	for len(text) > 0 {
		line, after, complete := bytes.Cut(text, []byte{'\n'})
		if !complete && !last && len(text) < outputChunk {
			break
		}
		if err := output.Put(ctx, string(line)); err != nil {
			return nil, err
		}
		text = after
	}
	return text, nil
}

type outputRequest struct {
	PID     PID
	Abandon bool
}

type outputReply struct {
	Text  []byte
	Ended bool
	Final status.Status
}

func startCall() remote.Call[creation, PID] {
	return remote.Call[creation, PID]{Name: "run.start", Once: true}
}

func outputCall() remote.Call[outputRequest, outputReply] {
	return remote.Call[outputRequest, outputReply]{Name: "run.output", Once: true}
}

// A servedRun is a process whose output another node reads.
type servedRun struct {
	process *Process
	reader  remote.Node
	output  device.Stream
	expiry  *time.Timer
}

// servedRuns holds each *servedRun by PID.
type servedRuns struct{ byPID sync.Map }

func (runs *servedRuns) end(run *servedRun) {
	runs.byPID.Delete(run.process.pid)
	run.process.Delete(status.EXITFORCED)
	_ = run.output.Close(context.Background()) // Closing a pipe cannot fail.
}

func (s *System) serveStart(from remote.Node, c creation) (PID, error) {
	reader, writer := device.NewPipe("MPA0:")
	p, err := s.createFor(from, &c, Streams{Output: writer})
	if err != nil {
		return 0, err
	}
	run := &servedRun{process: p, reader: from, output: reader}
	run.expiry = time.AfterFunc(abandonTimeout, func() { s.runs.end(run) })
	s.runs.byPID.Store(p.pid, run)
	return p.pid, nil
}

func (s *System) serveOutput(from remote.Node, request outputRequest) (outputReply, error) {
	found, _ := s.runs.byPID.Load(request.PID)
	run, _ := found.(*servedRun)
	if run == nil || run.reader != from {
		return outputReply{}, status.NONEXPR
	}
	if request.Abandon {
		run.expiry.Reset(0)
		return outputReply{}, nil
	}
	run.expiry.Reset(abandonTimeout)
	ctx, cancel := context.WithTimeout(context.Background(), outputWait)
	defer cancel()
	text := make([]byte, outputChunk)
	length, err := run.output.(device.Raw).ReadBytes(ctx, text)
	if errors.Is(err, status.EOF) && run.process.Ended() {
		run.expiry.Reset(0)
		return outputReply{Ended: true, Final: run.process.FinalStatus()}, nil
	}
	return outputReply{Text: text[:length]}, nil
}
