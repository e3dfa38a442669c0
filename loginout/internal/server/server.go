// Package server runs a system for its terminals: it admits them, gives each a
// job, and decides when the system ends.
package server

import (
	"context"
	"strconv"
	"sync"
	"time"

	"dclsh/executive/status"
	"dclsh/loginout/internal/link"
	"dclsh/loginout/internal/root"
	"dclsh/loginout/internal/server/login"
	"dclsh/loginout/internal/server/remote"
	"dclsh/loginout/internal/server/system"
)

// farewell is how long a terminal has, at shutdown, to take its last output.
const farewell = 2 * time.Second

// A Server is a system together with its terminals.
type Server struct {
	system   *system.System
	folder   root.Folder
	sessions sync.WaitGroup

	mu         sync.Mutex
	terminals  map[int]*link.Conn // By unit number.
	lastUnit   int
	lastLogout time.Time
	closing    bool
}

// Boot starts a system.
func Boot(config system.Config) (*Server, error) {
	booted, err := system.Boot(config)
	if err != nil {
		return nil, err
	}
	return &Server{
		system:     booted,
		folder:     root.Folder(config.Root),
		terminals:  map[int]*link.Conn{},
		lastLogout: time.Now(),
	}, nil
}

// System returns the system that s serves.
func (s *Server) System() *system.System { return s.system }

// Connect returns a link to the system from within this program.
func (s *Server) Connect() (*link.Conn, error) {
	near, far, err := link.Pair()
	if err == nil {
		go s.greet(far, nil)
	}
	return near, err
}

// greet serves a new link. One that asks for a shutdown goes to shutdown.
func (s *Server) greet(conn *link.Conn, shutdown func(asker *link.Conn)) {
	first, _ := conn.Receive()
	switch first := first.(type) {
	case *link.Shutdown:
		shutdown(conn)
		return
	case *link.Hello:
		if first.Protocol != link.Protocol {
			refuse(conn, status.OTHERBUILD.With(link.Protocol, first.Protocol))
			return
		}
		second, _ := conn.Receive()
		if request, ok := second.(*link.Login); ok && s.serve(conn, request) {
			return
		}
	}
	conn.Discard()
	conn.Close()
}

// refuse gives a terminal the reason why it cannot log in. It reads on until
// the terminal has gone, since closing on unread input may lose the reply.
func refuse(conn *link.Conn, reason error) {
	defer conn.Close()
	conn.SetDeadline(time.Now().Add(farewell))
	conn.Send(&link.Refused{Text: reason.Error()})
	for buffer := make([]byte, 4096); ; {
		if _, err := conn.Read(buffer); err != nil {
			break
		}
	}
	conn.Discard()
}

// serve runs a terminal's job to its end, unless the system is ending.
func (s *Server) serve(conn *link.Conn, request *link.Login) (admitted bool) {
	unit, admitted := s.admit(conn)
	if !admitted {
		request.Input.Close()
		return false
	}
	defer s.dismiss(unit)
	conn.Send(&link.Accepted{})
	terminal := remote.New(conn, request, "FTA"+strconv.Itoa(unit)+":", s.folder.Histories())

	ctx, cancel := context.WithCancelCause(context.Background())
	go func() {
		<-terminal.HungUp()
		cancel(status.HANGUP)
	}()
	final, err := s.system.Login(ctx, login.Request{Job: request.Job, Environment: request.Environment, Terminal: terminal})
	if s.isClosing() {
		err = status.SYSSHUTDOWN
	}
	exit := &link.Exit{Status: final}
	if err != nil {
		exit = &link.Exit{Status: status.Of(err), Text: err.Error()}
	}
	terminal.Close(exit)
	return true
}

// admit gives a terminal the next free unit number.
func (s *Server) admit(conn *link.Conn) (unit int, admitted bool) {
	const lastUnit = 9999
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closing {
		return 0, false
	}
	for unit = s.lastUnit%lastUnit + 1; s.terminals[unit] != nil; {
		unit++
	}
	s.terminals[unit], s.lastUnit = conn, unit
	s.sessions.Add(1)
	return unit, true
}

func (s *Server) dismiss(unit int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.terminals, unit)
	s.lastLogout = time.Now()
	s.sessions.Done()
}

func (s *Server) isClosing() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.closing
}

// Shutdown deletes every process, and returns a line on each.
func (s *Server) Shutdown() []string {
	s.mu.Lock()
	s.closing = true
	s.mu.Unlock()
	// A terminal that is stopped must not hold up the end.
	defer time.AfterFunc(farewell, s.dropTerminals).Stop()
	ended := s.system.Shutdown()
	s.sessions.Wait()
	return ended
}

func (s *Server) dropTerminals() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, conn := range s.terminals {
		conn.Close()
	}
}
