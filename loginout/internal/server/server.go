// Package server runs a system for its terminals: it admits them, gives each a
// job, and decides when the system ends.
package server

import (
	"sync"
	"sync/atomic"
	"time"

	"dclsh/loginout/internal/inherit"
	"dclsh/loginout/internal/link"
	"dclsh/loginout/internal/root"
	"dclsh/loginout/internal/server/system"
)

// lastOutputTimeout is how long a terminal that is being dropped has to take
// its last output.
const lastOutputTimeout = 2 * time.Second

// A Server is a system together with its terminals.
type Server struct {
	system   *system.System
	folder   root.Folder
	lifetime Lifetime
	sessions sync.WaitGroup

	// restrictions are those of the login that started the system.
	restrictions   []inherit.Restriction
	warnedOfLimits atomic.Bool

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

// admit gives a terminal the next free unit number.
func (s *Server) admit(conn *link.Conn) (unit int, admitted bool) {
	const lastUnit = 9999
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closing {
		return 0, false
	}
	unit = s.lastUnit%lastUnit + 1
	for s.terminals[unit] != nil {
		unit++
	}
	s.terminals[unit], s.lastUnit = conn, unit
	s.sessions.Add(1)
	return unit, true
}

func (s *Server) release(unit int) {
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
	defer time.AfterFunc(lastOutputTimeout, s.dropTerminals).Stop()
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
