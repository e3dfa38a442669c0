package operator

import (
	"context"
	"fmt"
	"slices"

	"dclsh/executive"
	"dclsh/executive/status"
)

// An Outcome is what an operator does with a request.
type Outcome string

// The outcomes. A request that is pending goes on waiting.
const (
	Completed Outcome = "completed"
	Aborted   Outcome = "aborted"
	Pending   Outcome = "pending"
)

// An Answer is an operator's reply to a request.
type Answer struct {
	Outcome  Outcome
	Text     string
	Operator string
}

// A Request waits for an answer.
type Request struct {
	Number  int
	Classes Classes
	// Lines are the request as operators saw it.
	Lines []string

	answers []Answer      // It is guarded by the center's lock.
	arrived chan struct{} // It holds a value while there may be answers.
}

// Ask puts a request to the operators, and reports whether any of them saw it.
// The caller ends it with [Center.Withdraw], whatever the result.
func (c *Center) Ask(p *executive.Process, to Classes, text string) (request *Request, shown bool, err error) {
	defer p.Waiting()()
	c.mu.Lock()
	c.lastNumber++
	heading := fmt.Sprintf("Request %d, from user %s on %s", c.lastNumber, p.Username(), p.System().Node())
	request = &Request{
		Number: c.lastNumber, Classes: to, Lines: []string{heading, oneLine(text)}, arrived: make(chan struct{}, 1),
	}
	c.requests = append(c.requests, request)
	c.mu.Unlock()
	shown, err = c.publish(p.System(), to, request.Lines...)
	return request, shown, err
}

// Await returns the next answers to a request.
func (c *Center) Await(p *executive.Process, request *Request) ([]Answer, error) {
	ctx := p.Context()
	resume := p.Waiting()
	select {
	case <-request.arrived:
	case <-ctx.Done():
	}
	resume()
	c.mu.Lock()
	defer c.mu.Unlock()
	answers := request.answers
	request.answers = nil
	if len(answers) > 0 {
		return answers, nil
	}
	return nil, context.Cause(ctx)
}

// Withdraw cancels a request, if it is still open.
func (c *Center) Withdraw(p *executive.Process, request *Request) error {
	c.mu.Lock()
	index := slices.Index(c.requests, request)
	if index >= 0 {
		c.requests = slices.Delete(c.requests, index, index+1)
	}
	c.mu.Unlock()
	if index < 0 {
		return nil
	}
	_, err := c.publish(p.System(), request.Classes, fmt.Sprintf("Request %d was canceled", request.Number))
	return err
}

// Requests returns the open requests to any of these classes, oldest first.
func (c *Center) Requests(classes Classes) []*Request {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(c.requests), func(r *Request) bool { return r.Classes&classes == 0 })
}

// Answer replies to an open request to any of these classes.
func (c *Center) Answer(p *executive.Process, classes Classes, number int, outcome Outcome, text string) error {
	const mostUnread = 16 // A requester who is suspended reads none.
	defer p.Waiting()()
	c.mu.Lock()
	index := slices.IndexFunc(c.requests, func(r *Request) bool { return r.Number == number && r.Classes&classes != 0 })
	if index < 0 {
		c.mu.Unlock()
		return status.NOREQUEST.With(number)
	}
	request, answer := c.requests[index], Answer{outcome, oneLine(text), nameOf(p)}
	request.answers = append(request.answers[max(len(request.answers)-mostUnread, 0):], answer)
	if outcome != Pending {
		c.requests = slices.Delete(c.requests, index, index+1)
	}
	c.mu.Unlock()
	lines := []string{
		fmt.Sprintf("Request %d %s by operator %s, username %s", number, outcome, answer.Operator, p.Username()),
	}
	if text != "" {
		lines = append(lines, text)
	}
	_, err := c.publish(p.System(), request.Classes, lines...)
	select {
	case request.arrived <- struct{}{}:
	default:
	}
	return err
}
