package queue_test

import (
	"testing"
	"time"

	"dclsh/executive"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

func TestASTArrivesWhileSynchronizing(t *testing.T) {
	inBubble(t, func(s *site) {
		s.as("ANN", security.NewUIC(0o300, 1), func(p *executive.Process) error {
			entry, err := s.Submit(p, request("HELD", held))
			s.must(err)
			start, delay := time.Now(), time.Duration(0)
			_, err = p.SetTimer(start.Add(time.Second), 0, func() { delay = time.Since(start) })
			s.must(err)
			_, err = s.Synchronize(p, entry.Number, start.Add(time.Minute))
			s.wantError(err, status.TMOEXP)
			if delay != time.Second {
				t.Errorf("the AST came after %v", delay)
			}
			return nil
		})
	})
}
