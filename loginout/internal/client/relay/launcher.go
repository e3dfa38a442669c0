package relay

import (
	"io/fs"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"sync"
	"syscall"

	"dclsh/executive/host"
	"dclsh/loginout/internal/client/tty"
	"dclsh/loginout/internal/link"
)

// A leader is the process that runs [Lead], as the login sees it.
type leader struct {
	command *exec.Cmd
	conn    *link.Conn
	started chan *link.Started
	done    chan struct{} // Closed when the link has.

	mu       sync.Mutex
	lastCall link.Call
	children map[link.Call]*child
}

func startLeader(slave *os.File, interrupt func()) (*leader, error) {
	self, err := os.Executable()
	if runtime.GOOS == "linux" {
		self, err = "/proc/self/exe", nil // This is the running build, even after an upgrade.
	}
	if err != nil {
		return nil, err
	}
	conn, other, err := link.PairWithFile()
	if err != nil {
		return nil, err
	}
	l := &leader{
		conn: conn, started: make(chan *link.Started, 1), done: make(chan struct{}), children: map[link.Call]*child{},
	}
	l.command = &exec.Cmd{
		Path: self, Args: []string{"dclsh", LeadFlag}, Dir: "/", Stdin: other, Stdout: slave,
		SysProcAttr: &syscall.SysProcAttr{Setsid: true, Setctty: true, Ctty: 1},
	}
	err = l.command.Start()
	other.Close()
	if err != nil {
		conn.Close()
		return nil, err
	}
	greeting, _ := l.conn.Receive()
	if hello, ok := greeting.(*link.Hello); !ok || hello.Protocol != link.Protocol {
		l.close()
		return nil, syscall.ENOEXEC
	}
	go l.receive(interrupt)
	return l, nil
}

func (l *leader) pid() int { return l.command.Process.Pid }

func (l *leader) close() {
	l.conn.Close()
	l.command.Process.Kill()
	l.command.Wait()
}

func (l *leader) gone() bool {
	select {
	case <-l.done:
		return true
	default:
		return false
	}
}

func (l *leader) receive(interrupt func()) {
	defer close(l.done)
	for {
		message, err := l.conn.Receive()
		if err != nil {
			return
		}
		switch m := message.(type) {
		case *link.Interrupt:
			go interrupt()
		case *link.Started:
			l.started <- m
		case *link.Ended:
			l.mu.Lock()
			c := l.children[m.Call]
			if !m.Outcome.Stopped {
				delete(l.children, m.Call)
			}
			l.mu.Unlock()
			c.outcomes <- m.Outcome
		}
	}
}

// Start implements [host.Launcher]. The program's three files must be given.
// Only one call may be under way, and each child must be waited for.
func (r *Relay) Start(program host.Program) (host.Child, error) {
	for _, file := range [...]**os.File{&program.Stdin, &program.Stdout, &program.Stderr} {
		if tty.SameFile(*file, r.keyboard) {
			*file = r.slave
		}
	}
	// GnuPG asks for a passphrase at the tty that this names.
	if i := slices.IndexFunc(program.Env, func(v string) bool { return strings.HasPrefix(v, "GPG_TTY=") }); i >= 0 {
		program.Env[i] = "GPG_TTY=" + r.slave.Name()
	}
	l := r.leader
	l.mu.Lock()
	l.lastCall++
	c := &child{leader: l, call: l.lastCall, outcomes: make(chan host.Outcome, 1)}
	l.children[c.call] = c
	l.mu.Unlock()

	l.conn.Send(&link.Start{Call: c.call, Program: program})
	reply := &link.Started{Errno: syscall.EIO}
	select {
	case reply = <-l.started:
	case <-l.done:
	}
	if reply.Errno != 0 {
		l.mu.Lock()
		defer l.mu.Unlock()
		delete(l.children, c.call)
		return nil, &fs.PathError{Op: "start", Path: program.Path, Err: reply.Errno}
	}
	c.group = reply.Group
	return c, nil
}

// A child is a program that the leader has started.
type child struct {
	leader   *leader
	call     link.Call
	group    host.Group
	outcomes chan host.Outcome
}

func (c *child) Wait() host.Outcome {
	select {
	case outcome := <-c.outcomes:
		return outcome
	case <-c.leader.done:
		c.group.Kill()
		return host.Outcome{ExitCode: 128 + int(syscall.SIGKILL), Signal: syscall.SIGKILL}
	}
}

func (c *child) control(action link.Action, value int) {
	c.leader.conn.Send(&link.Control{Call: c.call, Action: action, Value: value})
}

func (c *child) Signal(signal syscall.Signal) { c.control(link.Signal, int(signal)) }
func (c *child) Suspend()                     { c.control(link.Suspend, 0) }
func (c *child) Resume()                      { c.control(link.Resume, 0) }
func (c *child) Renice(nice int)              { c.control(link.Renice, nice) }
func (c *child) Group() host.Group            { return c.group }
