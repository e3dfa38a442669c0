package remote

import (
	"context"
	"io/fs"
	"sync"
	"syscall"
	"time"

	"dclsh/executive/host"
	"dclsh/loginout/internal/link"
)

// killTimeout is how long a terminal has to report the death of a program
// before the system sees to it, as it must if the terminal is stopped.
const killTimeout = time.Second

// A child is a host program that the terminal side started. Other jobs call
// its methods, so none but Wait waits for the terminal.
type child struct {
	terminal *Terminal
	call     link.Call
	group    host.Group
	stops    chan struct{}
	once     sync.Once
	ended    chan struct{} // Closed once outcome is set.
	outcome  host.Outcome
}

// Start implements [host.Launcher].
func (t *Terminal) Start(program host.Program) (host.Child, error) {
	call, replies, end := t.newCall()
	defer end()
	c := &child{terminal: t, call: call, stops: make(chan struct{}, 1), ended: make(chan struct{})}
	t.mu.Lock()
	t.children[call] = c
	t.mu.Unlock()

	t.out.send(&link.Start{Call: call, Program: program})
	reply, _ := t.await(context.Background(), replies)
	started, ok := reply.(*link.Started)
	if !ok {
		started = &link.Started{Errno: syscall.EIO}
	}
	if started.Errno != 0 {
		c.finish(host.Outcome{})
		return nil, &fs.PathError{Op: "start", Path: program.Path, Err: started.Errno}
	}
	c.group = started.Group
	return c, nil
}

func (t *Terminal) programEnded(report *link.Ended) {
	t.mu.Lock()
	c := t.children[report.Call]
	t.mu.Unlock()
	switch {
	case c == nil:
	case report.Outcome.Stopped:
		select {
		case c.stops <- struct{}{}:
		default:
		}
	default:
		c.finish(report.Outcome)
	}
}

func (c *child) finish(outcome host.Outcome) {
	c.once.Do(func() {
		c.terminal.mu.Lock()
		defer c.terminal.mu.Unlock()
		delete(c.terminal.children, c.call)
		c.outcome = outcome
		close(c.ended)
	})
}

func (c *child) hasEnded() bool {
	select {
	case <-c.ended:
		return true
	default:
		return false
	}
}

// kill ends the program without the terminal's help.
func (c *child) kill() {
	if c.hasEnded() {
		return
	}
	used := c.group.Usage().CPUTime
	c.group.Kill()
	c.finish(host.Outcome{ExitCode: 128 + int(syscall.SIGKILL), Signal: syscall.SIGKILL, CPUTime: used})
}

func (c *child) Wait() host.Outcome {
	select {
	case <-c.stops:
		return host.Outcome{Stopped: true}
	case <-c.terminal.hungUp:
		c.kill()
	case <-c.ended:
	}
	return c.outcome
}

func (c *child) control(action link.Action, value int) {
	if !c.hasEnded() {
		c.terminal.out.send(&link.Control{Call: c.call, Action: action, Value: value})
	}
}

func (c *child) Signal(signal syscall.Signal) {
	c.control(link.Signal, int(signal))
	if signal == syscall.SIGKILL {
		time.AfterFunc(killTimeout, c.kill)
	}
}

func (c *child) Suspend()          { c.control(link.Suspend, 0) }
func (c *child) Resume()           { c.control(link.Resume, 0) }
func (c *child) Renice(nice int)   { c.control(link.Renice, nice) }
func (c *child) Group() host.Group { return c.group }
