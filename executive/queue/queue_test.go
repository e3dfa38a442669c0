package queue_test

import (
	"fmt"
	"testing"
	"time"

	"dclsh/executive"
	"dclsh/executive/queue"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/store"
	"dclsh/executive/vmstime"
)

func TestJobsRunByPriorityWithinTheLimit(t *testing.T) {
	inBubble(t, func(s *site) {
		s.submit("FIRST")
		s.submit("LOW", func(r *queue.Request) { r.Priority = 1 })
		s.submit("PLAIN")
		s.submit("URGENT", func(r *queue.Request) { r.Priority = 200 })
		s.submit("HELD", held)
		s.submit("TIMED", after(time.Hour))
		s.wantStarted("FIRST")
		s.pass(59 * time.Minute)
		s.wantStarted("FIRST", "URGENT", "PLAIN", "LOW")
		if !s.Busy() {
			t.Error("a timed job does not keep the system up")
		}
		s.pass(3 * time.Minute)
		s.wantStarted("FIRST", "URGENT", "PLAIN", "LOW", "TIMED")
		if s.Busy() {
			t.Error("a held job keeps the system up")
		}
	})
}

func TestRestartSettlesEveryKindOfJob(t *testing.T) {
	inBubble(t, func(s *site) {
		s.startQueue("OTHER", func(*queue.Settings) {})
		s.submit("DONE")
		s.pass(time.Minute)
		plain := s.submit("PLAIN")
		s.pass(time.Second)
		s.submit("AGAIN", restartable, on("OTHER"))
		holding := s.submit("HELD", held)
		due := s.submit("DUE", after(time.Hour), on("OTHER"))
		later := s.submit("LATER", after(3*time.Hour))
		last := s.submit("DELETED", held)
		s.must(s.Delete(s.operator, last))
		s.pass(time.Second)

		s.halt()
		s.pass(2 * time.Hour)
		s.boot()

		s.wantStarted("DONE", "PLAIN", "AGAIN", "AGAIN")
		if again := s.started[3]; !again.Restarted || again.RestartValue != "HALFWAY" {
			t.Errorf("the second try has Restarted %v and the value %q", again.Restarted, again.RestartValue)
		}
		s.wantError(s.wantState(plain, queue.Retained).Result, status.JBCSYSFAIL)
		s.wantState(holding, queue.Holding)
		s.wantState(due, queue.Pending)
		s.wantState(later, queue.Timed)
		if next := s.submit("NEXT", held); next != last+1 {
			t.Errorf("entry %d follows %d", next, last)
		}
	})
}

func TestRetention(t *testing.T) {
	inBubble(t, func(s *site) {
		s.startQueue("WIDE", func(q *queue.Settings) { q.JobLimit, q.Retain = 9, queue.RetainErrors })
		plain, failed := s.submit("PLAIN", on("WIDE")), s.submit("FAIL", on("WIDE"))
		always := s.submit("ALWAYS", on("WIDE"), func(r *queue.Request) { r.Retain = queue.RetainAll })
		awhile := s.submit("AWHILE", on("WIDE"), func(r *queue.Request) { r.RetainFor = time.Hour })
		s.pass(time.Hour)
		s.wantState(plain, gone)
		s.wantError(s.wantState(failed, queue.Retained).Result, status.ABORT)
		s.wantState(awhile, queue.Retained)
		s.pass(2 * time.Minute)
		s.wantState(awhile, gone)

		e := s.wantState(always, queue.Retained)
		s.must(s.Alter(s.operator, always, queue.Alteration{Request: e.Request, Rerun: true}))
		s.wantState(always, queue.Executing)
	})
}

func TestPausingStoppingAndResetting(t *testing.T) {
	inBubble(t, func(s *site) {
		const name = queue.DefaultQueue
		first, second := s.submit("FIRST"), s.submit("SECOND", restartable)
		s.must(s.PauseQueue(s.operator, name))
		s.pass(time.Hour)
		if !s.wantState(first, queue.Executing).Suspended {
			t.Error("the job of a paused queue is not suspended")
		}
		s.must(s.StopQueue(s.operator, name))
		s.wantError(s.DeleteQueue(s.operator, name), status.QUENOTSTOP)
		s.pass(time.Hour)
		s.wantState(first, gone)
		s.wantState(second, queue.Pending)

		s.must(s.StartQueue(s.operator, name, queue.DefaultSettings()))
		s.wantState(second, queue.Executing)
		s.must(s.ResetQueue(s.operator, name))
		s.wantState(second, queue.Pending)
		s.must(s.DeleteQueue(s.operator, name))
		s.wantState(second, gone)
	})
}

func TestGenericQueueSpreadsItsJobs(t *testing.T) {
	inBubble(t, func(s *site) {
		fast, _ := queue.NewCharacteristics("FAST")
		s.startQueue("A", func(*queue.Settings) {})
		s.startQueue("B", func(q *queue.Settings) { q.Characteristics = fast })
		s.startQueue("ANY", func(q *queue.Settings) { q.Generic, q.Targets = true, []string{"A", "B"} })
		choosy := s.submit("CHOOSY", on("ANY"), func(r *queue.Request) { r.Characteristics = fast })
		second, third := s.submit("SECOND", on("ANY")), s.submit("THIRD", on("ANY"))
		got := s.wantState(choosy, queue.Executing).Queue + s.wantState(second, queue.Executing).Queue +
			s.wantState(third, queue.Pending).Queue
		if got != "BAANY" {
			t.Errorf("the jobs are in %s", got)
		}
		s.must(s.ResetQueue(s.operator, "A"))
		s.wantError(s.DeleteQueue(s.operator, "A"), status.REFERENCED)
	})
}

func TestOtherUsersJobsAreClosed(t *testing.T) {
	inBubble(t, func(s *site) {
		var anns queue.Entry
		s.as("ANN", security.NewUIC(0o300, 1), func(p *executive.Process) (err error) {
			anns, err = s.Submit(p, request("SECRET", held, func(r *queue.Request) { r.Priority = 255 }))
			return err
		})
		if anns.Priority != queue.DefaultPriority {
			t.Errorf("an ordinary user got priority %d", anns.Priority)
		}
		s.as("BOB", security.NewUIC(0o400, 1), func(p *executive.Process) error {
			if seen, _ := s.Entry(p, anns.Number); !seen.Inaccessible || seen.Name != "" {
				t.Errorf("another group sees %+v", seen)
			}
			s.wantError(s.Delete(p, anns.Number), status.JBCNOPRIV)
			s.wantError(s.PauseQueue(p, queue.DefaultQueue), status.JBCNOPRIV)
			s.wantError(s.Initialize(p, "MINE", queue.DefaultSettings()), status.JBCNOOPER)
			_, err := s.Synchronize(p, anns.Number, time.Time{})
			s.wantError(err, status.JBCNOPRIV)
			_, err = s.SubmitFor(p, anns.Owner, request("FORGED"))
			s.wantError(err, status.JBCNOCMKRNL)
			return nil
		})
	})
}

func TestResultOutlastsAWaitThatGaveUp(t *testing.T) {
	inBubble(t, func(s *site) {
		number := s.submit("FAIL")
		_, err := s.Synchronize(s.operator, number, time.Now().Add(time.Second))
		s.wantError(err, status.TMOEXP)
		s.pass(time.Hour)
		result, err := s.Synchronize(s.operator, number, time.Time{})
		s.must(err)
		s.wantError(result, status.ABORT)
		_, err = s.Synchronize(s.operator, number, time.Time{})
		s.wantError(err, status.NOSUCHENT)
	})
}

func TestFailedWriteChangesNothing(t *testing.T) {
	inBubble(t, func(s *site) {
		holding := s.submit("HELD", held)
		s.must(s.db.Close())
		_, err := s.Submit(s.operator, request("LOST"))
		s.wantError(err, status.DBERROR)
		s.wantError(s.Delete(s.operator, holding), status.DBERROR)
		s.wantState(holding, queue.Holding)
		s.wantState(holding+1, gone)
		s.wantStarted()
	})
}

// The job is due at 02:30, an hour that spring skips in Berlin and autumn repeats.
func TestNightlyJobRunsOnceADayThroughSummerTime(t *testing.T) {
	berlin, err := time.LoadLocation("Europe/Berlin")
	if err != nil {
		t.Skip(err)
	}
	inBubble(t, func(s *site) {
		for _, month := range []time.Month{time.March, time.October} {
			s.pass(time.Until(time.Date(2000, month, 24, 12, 0, 0, 0, berlin)))
			for day := 25; day <= 31; day++ {
				due, _ := vmstime.Parse("TOMORROW+2:30", time.Now().In(berlin))
				number := s.submit("NIGHTLY", func(r *queue.Request) { r.After = due })
				_, err := s.Synchronize(s.operator, number, time.Time{})
				s.must(err)
				hour := 2
				if month == time.March && day == 26 {
					hour = 3
				}
				got, want := time.Now().In(berlin).Format("2 15:04"), fmt.Sprintf("%d 0%d:31", day, hour)
				if got != want {
					t.Errorf("in %v the job ended on %s, want %s", month, got, want)
				}
			}
		}
	})
}

// BenchmarkSubmit times one durable submission to a queue that already holds many.
func BenchmarkSubmit(b *testing.B) {
	for _, waiting := range []int{1_000, 10_000} {
		b.Run(fmt.Sprint("waiting=", waiting), func(b *testing.B) {
			s := newSite(b, store.Throwaway)
			s.must(s.StopQueue(s.operator, queue.DefaultQueue))
			for range waiting / 2 {
				s.submit("PENDING")
				s.submit("TIMED", after(time.Hour))
			}
			s.halt()
			s.durability = store.Durable
			s.boot()
			for b.Loop() {
				number := s.submit("ANOTHER")
				b.StopTimer()
				s.must(s.Delete(s.operator, number))
				b.StartTimer()
			}
		})
	}
}
