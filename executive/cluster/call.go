package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"dclsh/executive"
	"dclsh/executive/status"
)

const (
	// attempts is how often a call is sent. Each waits a quarter of a lease.
	attempts = 3
	// maxServing is how many calls a node works on at once.
	maxServing = 4096
)

// An envelope carries a call, or with no body a test of life.
type envelope struct {
	Protocol    int    `json:"protocol"`
	From        string `json:"from"`
	Incarnation string `json:"incarnation"`
	// Serial is the same in each attempt at a call that must be served only
	// once, and zero in other calls.
	Serial uint64 `json:"serial,omitzero"`
	// Deadline is when the caller gives up, by the receiver's uptime. A node
	// that was frozen must not act on what it finds waiting.
	Deadline time.Duration   `json:"deadline"`
	Body     json.RawMessage `json:"body,omitzero"`
}

// An answer has a reply, or the reason why the call was not served.
type answer struct {
	Status status.Status   `json:"status"`
	Body   json.RawMessage `json:"body,omitzero"`
}

// callSubject includes the incarnation, so that a call never reaches a later
// boot of the node that it was meant for.
func callSubject(m executive.Member) string { return "dclsh.call." + m.Name + "." + m.Incarnation }

func (n *Node) attemptTime() time.Duration { return n.config.Lease / 4 }

// Call implements [executive.Cluster]. The error is UNREACHABLE if the member
// does not answer, INCOMPAT if it speaks another protocol, and REMRSRC if it is
// too busy.
func (n *Node) Call(ctx context.Context, to executive.Member, request []byte, once bool) ([]byte, error) {
	call, err := n.address(to)
	if err != nil {
		return nil, err
	}
	call.Body = request
	if once {
		call.Serial = n.lastCall.Add(1)
	}
	data, err := json.Marshal(call)
	if err != nil {
		return nil, err
	}
	for range attempts {
		reply, err := n.attempt(ctx, to, data)
		switch {
		case ctx.Err() != nil:
			return nil, context.Cause(ctx)
		case errors.Is(err, nats.ErrMaxPayload):
			return nil, status.BADPARAM
		case err != nil:
		case reply.Status != status.NORMAL:
			return nil, reply.Status
		default:
			return reply.Body, nil
		}
	}
	return nil, status.UNREACHABLE
}

// address returns an empty envelope for a member that can be called.
func (n *Node) address(to executive.Member) (envelope, error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	p := n.peers[to.Name]
	switch {
	case p == nil, p.Incarnation != to.Incarnation, n.cutOff():
		return envelope{}, status.UNREACHABLE
	case p.Protocol != protocol:
		return envelope{}, status.INCOMPAT
	}
	deadline := p.Uptime + time.Since(p.heard) + attempts*n.attemptTime()
	return envelope{Protocol: protocol, From: n.self.Name, Incarnation: n.self.Incarnation, Deadline: deadline}, nil
}

// attempt takes its full time to fail, so that a short break in the connection
// does not use up every attempt.
func (n *Node) attempt(ctx context.Context, to executive.Member, data []byte) (reply answer, err error) {
	ctx, cancel := context.WithTimeout(ctx, n.attemptTime())
	defer cancel()
	message, err := n.conn.RequestWithContext(ctx, callSubject(to), data)
	if err == nil {
		err = json.Unmarshal(message.Data, &reply)
		if err == nil && reply.Status != 0 {
			return reply, nil
		}
		n.config.Log.Warn("dropped a malformed reply", "node", to.Name, "error", err)
		err = status.UNREACHABLE
	}
	if !errors.Is(err, nats.ErrMaxPayload) && !n.conn.IsClosed() {
		<-ctx.Done()
	}
	return reply, err
}

func (n *Node) ping(m executive.Member) error {
	data, _ := json.Marshal(envelope{Protocol: protocol, From: n.self.Name}) // Every field can be encoded.
	_, err := n.conn.Request(callSubject(m), data, n.attemptTime())
	return err
}

// receive is called for one message at a time, so it leaves the work to a goroutine.
func (n *Node) receive(message *nats.Msg) {
	var call envelope
	err := json.Unmarshal(message.Data, &call)
	system := n.system.Load()
	switch {
	case err != nil, call.Protocol == 0:
		n.config.Log.Warn("dropped a malformed message", "subject", message.Subject, "error", err)
	case call.Protocol != protocol:
		respond(message, &answer{Status: status.INCOMPAT})
	case call.Body == nil:
		respond(message, &answer{Status: status.NORMAL})
	case n.uptime() > call.Deadline:
		n.config.Log.Warn("dropped a call that came too late", "node", call.From)
	case system == nil:
	default:
		work, first := n.served.begin(&call)
		if work == nil {
			respond(message, &answer{Status: status.REMRSRC})
			return
		}
		go func() {
			defer n.served.end()
			if first {
				work.answer = n.serve(system, &call)
				close(work.done)
			}
			<-work.done
			respond(message, work.answer)
		}()
	}
}

// serve returns nil for a call that is dropped.
func (n *Node) serve(system *executive.System, call *envelope) *answer {
	body, err := func() (body []byte, err error) {
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("panic: %v", cause)
			}
		}()
		return system.Serve(executive.Member{Name: call.From, Incarnation: call.Incarnation}, call.Body)
	}()
	if err != nil {
		n.config.Log.Warn("dropped a malformed message", "node", call.From, "error", err)
		return nil
	}
	return &answer{Status: status.NORMAL, Body: body}
}

func respond(message *nats.Msg, a *answer) {
	if data, err := json.Marshal(a); a != nil && err == nil {
		_ = message.Respond(data) // The caller tries again if this is lost.
	}
}

// served remembers the calls that must not be served twice, until their
// deadlines make that impossible.
type served struct {
	mu    sync.Mutex
	calls map[callID]*servedCall
	busy  int
}

type callID struct {
	incarnation string
	serial      uint64
}

type servedCall struct {
	deadline time.Duration
	done     chan struct{}
	answer   *answer
}

// begin returns the record of a call and whether this is its first attempt, or
// nil if the node is too busy for a new one.
func (s *served) begin(call *envelope) (work *servedCall, first bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	id := callID{call.Incarnation, call.Serial}
	work = s.calls[id]
	if work == nil {
		if s.busy >= maxServing {
			return nil, false
		}
		work, first = &servedCall{deadline: call.Deadline, done: make(chan struct{})}, true
	}
	if s.calls == nil {
		s.calls = map[callID]*servedCall{}
	}
	if call.Serial != 0 {
		s.calls[id] = work
	}
	s.busy++
	return work, first
}

func (s *served) end() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.busy--
}

func (s *served) forget(now time.Duration) {
	const margin = time.Second // For an attempt that has just passed the test of its deadline.
	s.mu.Lock()
	defer s.mu.Unlock()
	for id, work := range s.calls {
		if now-margin > work.deadline {
			delete(s.calls, id)
		}
	}
}
