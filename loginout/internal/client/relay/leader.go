package relay

import (
	"errors"
	"os"
	"os/signal"
	"sync"
	"syscall"

	"dclsh/executive/host"
	"dclsh/loginout/internal/link"
)

// LeadFlag is the one argument with which dclsh is started to be the leader.
const LeadFlag = "--lead-terminal"

// Lead is the leader's whole life. It starts and controls programs as the link
// on standard input asks, until that closes.
func Lead() error {
	conn, err := link.Adopt(os.Stdin)
	if err != nil {
		return err
	}
	// Keys send these here while no program is in the foreground.
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGQUIT, syscall.SIGTSTP)
	go func() {
		for received := range signals {
			if received == syscall.SIGINT {
				conn.Send(&link.Interrupt{})
			}
		}
	}()
	conn.Send(&link.Hello{Protocol: link.Protocol})
	var children sync.Map // From a link.Call to a host.Child.
	for {
		message, err := conn.Receive()
		if err != nil {
			return nil
		}
		switch m := message.(type) {
		case *link.Start:
			startChild(conn, m, &children)
		case *link.Control:
			if child, found := children.Load(m.Call); found {
				m.Apply(child.(host.Child))
			}
		}
	}
}

func startChild(conn *link.Conn, request *link.Start, children *sync.Map) {
	program := request.Program
	child, err := host.Local{}.Start(program)
	for _, passed := range [...]*os.File{program.Stdin, program.Stdout, program.Stderr} {
		passed.Close()
	}
	if err != nil {
		reply := &link.Started{Call: request.Call, Errno: syscall.EINVAL}
		errors.As(err, &reply.Errno)
		conn.Send(reply)
		return
	}
	children.Store(request.Call, child)
	conn.Send(&link.Started{Call: request.Call, Group: child.Group()})
	go func() {
		defer children.Delete(request.Call)
		for stopped := true; stopped; {
			outcome := child.Wait()
			conn.Send(&link.Ended{Call: request.Call, Outcome: outcome})
			stopped = outcome.Stopped
		}
	}()
}
