package server

import (
	"context"
	"time"

	"dclsh/loginout/internal/link"
	"dclsh/loginout/internal/root"
	"dclsh/loginout/internal/server/system"
)

const (
	// linger is how long a system that holds nothing waits for the next
	// login, so that a run of commands boots only once.
	linger = 4 * time.Second
	// patrol is how often a system sees whether it should end.
	patrol = time.Second
)

// A Lifetime says whether a system ends by itself.
type Lifetime bool

// The lifetimes.
const (
	UntilIdle Lifetime = false
	UntilTold Lifetime = true
)

// Run boots a system in a claimed root, and serves its socket until ctx ends,
// a terminal asks for a shutdown, the root is removed, or the lifetime is over.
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
	askers := make(chan *link.Conn)
	go func() {
		for conn := claim.Accept(); conn != nil; conn = claim.Accept() {
			go s.greet(conn, func(asker *link.Conn) { askers <- asker })
		}
	}()
	asker := s.awaitEnd(ctx, claim, lifetime, askers)
	claim.StopListening()
	ended := s.Shutdown()
	if asker != nil {
		asker.SetDeadline(time.Now().Add(farewell))
		asker.Send(&link.Stopped{Processes: ended})
	}
	return ended, nil
}

// reportFailure tells the terminal that started the system why it did not
// boot. Any other that waits will start a system, and be told, in its turn.
func reportFailure(claim *root.Claim, reason error) {
	defer time.AfterFunc(farewell, claim.StopListening).Stop()
	if conn := claim.Accept(); conn != nil {
		refuse(conn, reason)
	}
}

// awaitEnd returns when the system should end, with the link that asked, if any.
func (s *Server) awaitEnd(ctx context.Context, claim *root.Claim, lifetime Lifetime, askers <-chan *link.Conn) *link.Conn {
	ticker := time.NewTicker(patrol)
	defer ticker.Stop()
	for {
		select {
		case asker := <-askers:
			return asker
		case <-ctx.Done():
			return nil
		case <-ticker.C:
			if !claim.Intact() || lifetime == UntilIdle && s.closeIfIdle() {
				return nil
			}
		}
	}
}

// closeIfIdle decides under the lock that admits terminals. So a login either
// keeps the system up, or is turned away before it starts and tries again.
func (s *Server) closeIfIdle() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closing = len(s.terminals) == 0 && time.Since(s.lastLogout) >= linger && s.system.Idle()
	return s.closing
}
