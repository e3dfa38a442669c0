package queue_test

import (
	"slices"
	"testing"
	"time"

	"dclsh/executive/queue"
)

func TestFailedJobsAndStoppedQueuesAreReported(t *testing.T) {
	inBubble(t, func(s *site) {
		s.submit("GOOD")
		s.submit("FAIL")
		s.pass(time.Hour)
		s.must(s.Delete(s.operator, s.submit("DELETED")))
		s.submit("CUT_SHORT")
		s.crash()
		s.must(s.StopQueue(s.operator, queue.DefaultQueue))
		s.pass(time.Second)

		var got []string
		for _, incident := range s.incidents {
			if incident.Job == nil {
				got = append(got, incident.Queue.Name+" by "+incident.By)
			} else {
				got = append(got, string(incident.Job.Name)+" "+incident.Job.Result.Error())
			}
		}
		want := []string{
			"FAIL %SYSTEM-F-ABORT, abort", "CUT_SHORT %JBC-F-SYSFAIL, system failed during execution",
			"SYS$BATCH by SYSTEM",
		}
		if !slices.Equal(got, want) {
			t.Errorf("reported %q, want %q", got, want)
		}
	})
}
