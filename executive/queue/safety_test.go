package queue_test

import (
	"testing"
	"time"

	"dclsh/executive/queue"
	"dclsh/executive/status"
)

func TestJobIsHeldAfterThreeCrashesInARow(t *testing.T) {
	inBubble(t, func(s *site) {
		number := s.submit("HUNGRY", restartable)
		crashTwice := func() {
			s.crash()
			s.crash()
			s.wantState(number, queue.Executing)
		}
		crashTwice()
		s.halt()
		s.boot()
		crashTwice()
		s.must(s.Requeue(s.operator, number, s.wantState(number, queue.Executing).Request))
		crashTwice()
		s.crash()
		s.crash()
		e := s.wantState(number, queue.Holding)
		if e.HeldFor != queue.RepeatedCrashes {
			t.Errorf("the job is held for %q", e.HeldFor)
		}

		e.Hold = false
		s.must(s.Alter(s.operator, number, queue.Alteration{Request: e.Request}))
		crashTwice()
		if cause := s.wantState(number, queue.Executing).HeldFor; cause != "" {
			t.Errorf("the released job is still marked %q", cause)
		}
	})
}

func TestAbort(t *testing.T) {
	inBubble(t, func(s *site) {
		kept := s.submit("KEPT", restartable, func(r *queue.Request) { r.Retain = queue.RetainErrors })
		plain := s.submit("PLAIN")
		s.wantError(s.Abort(s.operator, plain), status.JOBNOTEXEC)
		s.wantStarted("KEPT")

		s.must(s.Abort(s.operator, kept))
		s.wantError(s.wantState(kept, queue.Retained).Result, status.JOBABORT)
		s.wantStarted("KEPT", "PLAIN")
		s.must(s.Abort(s.operator, plain))
		s.wantState(plain, gone)
		result, err := s.Synchronize(s.operator, plain, time.Time{})
		s.must(err)
		s.wantError(result, status.JOBABORT)

		s.crash()
		s.wantState(kept, queue.Retained)
		s.wantStarted("KEPT", "PLAIN")
	})
}

func TestFailureAfterTheLastCommandFailsTheJob(t *testing.T) {
	inBubble(t, func(s *site) {
		number := s.submit("FULL_DISK", func(r *queue.Request) { r.Retain = queue.RetainErrors })
		result, err := s.Synchronize(s.operator, number, time.Time{})
		s.must(err)
		s.wantError(result, status.WER)
		s.crash()
		s.wantError(s.wantState(number, queue.Retained).Result, status.WER)
	})
}

func TestDeadlinesFollowTheWallClock(t *testing.T) {
	inBubble(t, func(s *site) {
		retained := s.submit("RETAINED", func(r *queue.Request) { r.RetainUntil = time.Now().Add(time.Hour) })
		timed := s.submit("TIMED", after(time.Hour))

		s.clockStep.Store(int64(-time.Hour))
		s.pass(90 * time.Minute)
		s.wantState(retained, queue.Retained)
		s.wantState(timed, queue.Timed)

		s.clockStep.Store(int64(8 * time.Hour))
		s.pass(time.Second)
		s.wantState(retained, gone)
		s.wantState(timed, queue.Executing)
	})
}
