package server

import (
	"strings"
	"time"

	"dclsh/executive/status"
	"dclsh/loginout/internal/inherit"
)

// A mismatch is how a login's surroundings differ from the system's.
type mismatch struct {
	refusal  error   // Why the login would act on the wrong files.
	warnings []error // What it can live with, but must know.
}

func (m mismatch) exists() bool { return m.refusal != nil || len(m.warnings) > 0 }

func (s *Server) compare(peer inherit.Peer) (m mismatch) {
	if !peer.SameMounts() {
		m.refusal = status.OTHERMOUNTS.With(string(s.folder))
	}
	if !peer.SameGroups() {
		m.warnings = append(m.warnings, status.OTHERGROUPS.With(string(s.folder)))
	}
	var stricter []inherit.Restriction
	for _, each := range s.restrictions {
		if !each.Binds(peer) {
			stricter = append(stricter, each)
		}
	}
	if len(stricter) > 0 {
		m.warnings = append(m.warnings, restricted(stricter))
	}
	return m
}

func restricted(restrictions []inherit.Restriction) error {
	names := make([]string, len(restrictions))
	for i, each := range restrictions {
		names[i] = each.Name
	}
	return status.SYSLIMITED.With(strings.Join(names, " and "))
}

// logoutWarning returns what to tell the first login that leaves work behind
// in a restricted system. Until then that system was the login's own.
func (s *Server) logoutWarning() error {
	if len(s.restrictions) == 0 || s.system.Idle() {
		return nil
	}
	if toldBefore := s.warnedOfLimits.Swap(true); toldBefore {
		return nil
	}
	return restricted(s.restrictions)
}

// closeForLogin closes a system that holds nothing, so that a login which does not
// fit it can start the next. It reports whether it did.
func (s *Server) closeForLogin() bool {
	// The link of a login that has just ended is given a moment to close.
	const tries, pause = 20, 10 * time.Millisecond
	for range tries {
		if s.lifetime != UntilIdle || !s.system.Idle() {
			break
		}
		if s.closeIfUnused() {
			return true
		}
		time.Sleep(pause)
	}
	return false
}

// closeIfUnused spares a system that has yet to admit the login that started
// it, or two logins could end each other's systems in turn.
func (s *Server) closeIfUnused() bool {
	s.mu.Lock()
	used := s.lastUnit != 0
	s.mu.Unlock()
	return used && s.closeIfIdle(0)
}
