// Package remote is the protocol by which the nodes of a cluster call each
// other's services. Package cluster carries its messages.
//
// A service declares each of its calls as a [Call], gives the node's [Endpoint]
// a handler for it at boot, and then uses [Call.Send]:
//
//	call := remote.Call[question, answer]{Name: "lock.enqueue", Once: true}
//	call.Handle(endpoint, serveEnqueue)
//	reply, err := call.Send(ctx, endpoint, node, question{...})
//
// Messages are JSON, which carries only valid UTF-8, so a field that can hold a
// user's bytes must be a store.Text. A node answers a call that it does not know
// with INCOMPAT, so a call can be added freely. A change that an older node would
// misread needs a higher [Version].
package remote

import (
	"context"
	"encoding/json"
	"errors"
	"log/slog"

	"dclsh/executive/device"
	"dclsh/executive/status"
)

// Version numbers the protocol. Members that differ in it see each other, but
// their calls fail with INCOMPAT.
const Version = 2

// A Node is one boot of one member of the cluster.
type Node struct{ Name, Incarnation string }

// A Transport sends a request and waits, for a bounded time, for the reply. With
// once set, the node must not serve the request twice however often it is sent.
type Transport func(ctx context.Context, to Node, request []byte, once bool) (reply []byte, err error)

// An Endpoint is one node's end of the protocol, and the registry of its calls.
type Endpoint struct {
	transport Transport
	log       *slog.Logger
	handlers  map[string]handler // It does not change once the node serves.
}

// A handler's error means that the arguments are malformed.
type handler func(from Node, arguments json.RawMessage) (reply []byte, err error)

// NewEndpoint returns an endpoint that knows no call.
func NewEndpoint(transport Transport, log *slog.Logger) *Endpoint {
	return &Endpoint{transport, log, map[string]handler{}}
}

type request[A any] struct {
	Call      string
	Arguments A
}

type reply[R any] struct {
	Status status.Status
	Result R `json:",omitzero"`
}

// A Call is one call of a service, with arguments of type A and a result of type R.
type Call[A, R any] struct {
	// Name has the form service.call.
	Name string
	// Once is for a call that changes something, and so must not be served twice.
	Once bool
}

// Handle has the endpoint serve the call. Only the condition value of an error
// reaches the caller. It must be called before the first [Endpoint.Serve].
func (c Call[A, R]) Handle(e *Endpoint, serve func(from Node, arguments A) (R, error)) {
	if e.handlers[c.Name] != nil {
		panic("remote: two handlers for " + c.Name)
	}
	e.handlers[c.Name] = func(from Node, encoded json.RawMessage) ([]byte, error) {
		var arguments A
		if err := json.Unmarshal(encoded, &arguments); err != nil {
			return nil, err
		}
		result, err := serve(from, arguments)
		return json.Marshal(reply[R]{status.Of(err), result})
	}
}

// Send makes the call on another node. The process behind ctx waits meanwhile.
func (c Call[A, R]) Send(ctx context.Context, e *Endpoint, to Node, arguments A) (R, error) {
	var none R
	body, err := json.Marshal(request[A]{c.Name, arguments})
	if err != nil {
		return none, status.BADPARAM // A time beyond the year 9999.
	}
	defer device.Waiting(ctx)()
	body, err = e.transport(ctx, to, body, c.Once)
	if err != nil {
		return none, err
	}
	var answer reply[R]
	if err := json.Unmarshal(body, &answer); err != nil || answer.Status == 0 {
		e.log.Warn("dropped a malformed reply", "node", to.Name, "error", err)
		return none, status.UNREACHABLE
	}
	if answer.Status != status.NORMAL {
		return none, answer.Status
	}
	return answer.Result, nil
}

// Serve carries out a request from another node, and returns the reply. There
// is an error, and no reply, only if the request is malformed.
func (e *Endpoint) Serve(from Node, body []byte) ([]byte, error) {
	var r request[json.RawMessage]
	if err := json.Unmarshal(body, &r); err != nil {
		return nil, err
	}
	if r.Call == "" {
		return nil, errors.New("the request names no call")
	}
	serve := e.handlers[r.Call]
	if serve == nil {
		return json.Marshal(reply[struct{}]{Status: status.INCOMPAT})
	}
	return serve(from, r.Arguments)
}
