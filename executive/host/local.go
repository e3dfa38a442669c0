package host

import (
	"cmp"
	"io/fs"
	"os"
	"runtime"
	"sync"
	"syscall"
	"time"
)

// Local is the [Launcher] that starts programs from the calling OS process.
type Local struct{}

// Start implements [Launcher].
func (Local) Start(program Program) (Child, error) {
	c := &child{stops: make(chan struct{}, 1), ended: make(chan struct{}), disarm: func() {}}
	started := make(chan error)
	go func() {
		// Linux ties the parent-death signal to the thread that forked.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		err := c.start(program)
		started <- err
		if err == nil {
			c.watch()
		}
	}()
	if err := <-started; err != nil {
		return nil, &fs.PathError{Op: "start", Path: program.Path, Err: err}
	}
	return c, nil
}

// A child is a program that Local started. It usually leads its process group.
type child struct {
	pid     int
	group   Group         // Zero if it is in its launcher's group.
	disarm  func()        // Undoes killWithLauncher.
	stops   chan struct{} // Holds a keyboard stop until Wait takes it.
	ended   chan struct{} // Closed once outcome is set.
	outcome Outcome

	mu         sync.Mutex
	tty        *terminal // Nil unless the program may have the terminal.
	ownStop    bool      // The next SIGSTOP comes from Suspend.
	wantsTTY   bool      // The program gets the terminal whenever it runs.
	terminated bool      // The group's number may by now be somebody else's.
}

func (c *child) start(program Program) error {
	stdio := [...]*os.File{
		cmp.Or(program.Stdin, os.Stdin),
		cmp.Or(program.Stdout, os.Stdout),
		cmp.Or(program.Stderr, os.Stderr),
	}
	attributes := &syscall.ProcAttr{Dir: program.Dir, Env: program.Env, Sys: groupLeader()}
	for _, file := range stdio {
		attributes.Files = append(attributes.Files, file.Fd())
	}
	attributes.Sys.Setpgid = !program.CallersGroup
	if program.Foreground && !program.CallersGroup {
		c.tty = openTerminal()
	}
	// A program that is part of a pipeline gets the terminal only when it asks,
	// because a pager further along may need it more.
	if c.tty != nil && isControlling(stdio[0]) && isControlling(stdio[1]) {
		c.wantsTTY = c.tty.reserve()
	}
	if c.wantsTTY {
		attributes.Sys.Foreground, attributes.Sys.Ctty = true, c.tty.fd
	}
	var err error
	withUmask(program.Umask, func(fs.FileMode) {
		c.pid, err = syscall.ForkExec(program.Path, program.Args, attributes)
	})
	runtime.KeepAlive(stdio)
	if err != nil {
		c.tty.close(true)
		return err
	}
	if !program.CallersGroup {
		c.disarm = killWithLauncher(c.pid)
		c.group = groupLedBy(c.pid)
	}
	if program.Nice != 0 {
		c.Renice(program.Nice)
	}
	return nil
}

// watch follows the program to its end, so that it is reaped even if nobody waits.
func (c *child) watch() {
	for {
		var state syscall.WaitStatus
		var usage syscall.Rusage
		_, err := syscall.Wait4(c.pid, &state, syscall.WUNTRACED, &usage)
		const stoppedMark = 0x7f // WaitStatus.Stopped leaves out SIGSTOP on macOS.
		switch {
		case err == syscall.EINTR:
		case err == nil && state&stoppedMark == stoppedMark:
			c.stopped(syscall.Signal(state >> 8 & 0xff))
		default:
			c.finish(state, time.Duration(usage.Utime.Nano()+usage.Stime.Nano()))
			return
		}
	}
}

// stopped does what a shell's job control does when a signal stops a program.
func (c *child) stopped(by syscall.Signal) {
	c.mu.Lock()
	defer c.mu.Unlock()
	switch {
	case by == syscall.SIGSTOP && c.ownStop:
		c.ownStop = false
	case c.tty == nil:
	case by == syscall.SIGTTIN || by == syscall.SIGTTOU:
		c.wantsTTY = true
		c.continueWithTerminal()
	case c.tty.lent:
		c.tty.takeBack(true)
		select {
		case c.stops <- struct{}{}:
		default:
		}
	}
}

// continueWithTerminal lets the program run as soon as it can have the
// terminal, which another program may hold for now.
func (c *child) continueWithTerminal() {
	if c.terminated {
		return
	}
	if c.wantsTTY {
		c.tty.lend(c.group.ID)
	}
	if c.wantsTTY && !c.tty.lent {
		const retry = 100 * time.Millisecond
		time.AfterFunc(retry, c.Resume)
		return
	}
	c.kill(syscall.SIGCONT)
}

// kill signals the program's group, or the program if it has none of its own.
func (c *child) kill(signal syscall.Signal) { syscall.Kill(cmp.Or(-c.group.ID, c.pid), signal) }

func (c *child) finish(state syscall.WaitStatus, used time.Duration) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.terminated = true
	c.disarm()
	c.outcome = Outcome{ExitCode: state.ExitStatus(), CPUTime: used, Keyboard: c.tty != nil && c.tty.lent}
	if state.Signaled() {
		c.outcome.Signal = state.Signal()
		c.outcome.ExitCode = 128 + int(state.Signal())
	}
	// Modes that a program leaves on purpose stay, or stty could not work.
	c.tty.close(state.Signaled())
	close(c.ended)
}

func (c *child) Wait() Outcome {
	select {
	case <-c.stops:
		return Outcome{Stopped: true}
	case <-c.ended:
		return c.outcome
	}
}

// whileAlive calls f under the lock, unless the program has ended.
func (c *child) whileAlive(f func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.terminated {
		f()
	}
}

func (c *child) Signal(signal syscall.Signal) {
	c.whileAlive(func() { c.kill(signal) })
}

func (c *child) Suspend() {
	c.whileAlive(func() {
		c.ownStop = true
		c.kill(syscall.SIGSTOP)
		if c.tty != nil {
			c.tty.takeBack(true)
		}
	})
}

func (c *child) Resume() { c.whileAlive(c.continueWithTerminal) }

func (c *child) Renice(nice int) {
	which := syscall.PRIO_PGRP
	if c.group.ID == 0 {
		which = syscall.PRIO_PROCESS
	}
	c.whileAlive(func() { syscall.Setpriority(which, c.pid, ownNiceness()+nice) })
}

func (c *child) Group() Group { return c.group }
