package server

import (
	"context"
	"sync/atomic"
	"time"

	"dclsh/loginout/internal/inherit"
	"dclsh/loginout/internal/link"
	"dclsh/loginout/internal/root"
	"dclsh/loginout/internal/server/system"
)

const (
	// idleTimeout is how long a system that holds nothing waits for the next
	// login, so that a run of commands boots only once.
	idleTimeout = 4 * time.Second
	// checkInterval is how often a system sees whether it should end.
	checkInterval = time.Second
)

// A Lifetime says whether a system ends by itself.
type Lifetime bool

// The lifetimes.
const (
	UntilIdle Lifetime = false
	UntilTold Lifetime = true
)

// Run boots a system in a claimed root, and serves its socket until ctx ends,
// a terminal or SHUTDOWN.COM asks for a shutdown, the root is removed, or the lifetime is over.
// It returns the processes that it had to end.
func Run(ctx context.Context, claim *root.Claim, config system.Config, lifetime Lifetime) ([]string, error) {
	defer claim.Release()
	s, err := Boot(config)
	if err != nil {
		if lifetime == UntilIdle {
			reportFailure(claim, err)
		}
		claim.StopListening()
		return nil, err
	}
	var current atomic.Pointer[Server]
	current.Store(s.living(lifetime))
	enders := make(chan ender)
	go func() {
		for conn := claim.Accept(); conn != nil; conn = claim.Accept() {
			go current.Load().greet(conn, enders)
		}
	}()
	cause := s.awaitEnd(ctx, claim, enders)
	for cause.reboot {
		// A login that comes meanwhile is turned away, and tries again.
		s.Shutdown()
		s, err = Boot(config)
		if err != nil {
			claim.StopListening()
			return nil, err
		}
		current.Store(s.living(lifetime))
		cause = s.awaitEnd(ctx, claim, enders)
	}
	claim.StopListening()
	ended := s.Shutdown()
	if cause.asked {
		cause.conn.SetDeadline(time.Now().Add(lastOutputTimeout))
		cause.conn.Send(&link.Stopped{Processes: ended})
	} else if cause.conn != nil {
		cause.conn.Close()
	}
	return ended, nil
}

// living gives a server that has just booted its lifetime, and returns it.
func (s *Server) living(lifetime Lifetime) *Server {
	s.lifetime = lifetime
	if lifetime == UntilIdle {
		s.restrictions = inherit.Restrictions()
	}
	return s
}

// An ender is the link for which a system ends. Either it asked for that, or it
// is a login that will try again and start the next system.
type ender struct {
	conn  *link.Conn
	asked bool
	// reboot is set, with no link, if SHUTDOWN.COM asked for a new system.
	reboot bool
}

// reportFailure tells the terminal that started the system why it did not
// boot. Any other that waits will start a system, and be told, in its turn.
func reportFailure(claim *root.Claim, reason error) {
	defer time.AfterFunc(lastOutputTimeout, claim.StopListening).Stop()
	if conn := claim.Accept(); conn != nil {
		refuse(conn, reason)
	}
}

// awaitEnd returns when the system should end, with the link that it ends for, if any.
func (s *Server) awaitEnd(ctx context.Context, claim *root.Claim, enders <-chan ender) ender {
	ticker := time.NewTicker(checkInterval)
	defer ticker.Stop()
	for {
		select {
		case cause := <-enders:
			return cause
		case request := <-s.system.StopRequests():
			return ender{reboot: request.Reboot}
		case <-ctx.Done():
			return ender{}
		case <-ticker.C:
			if !claim.Intact() {
				return ender{}
			}
			if s.lifetime == UntilIdle && !s.system.Stable() && s.closeIfIdle(idleTimeout) {
				return ender{}
			}
		}
	}
}

// closeIfIdle closes a system that holds nothing and has had no login for the
// given time. It decides under the lock that admits terminals. So a login either
// keeps the system up, or is turned away before it starts and tries again.
func (s *Server) closeIfIdle(quiet time.Duration) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.terminals) == 0 && time.Since(s.lastLogout) >= quiet && s.system.Idle() {
		s.closing = true
	}
	return s.closing
}
