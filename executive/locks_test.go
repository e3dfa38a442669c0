package executive_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"dclsh/executive"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

type LockRequest = executive.LockRequest

func exclusive(name string) LockRequest { return LockRequest{Name: name, Mode: executive.LockEX} }

func enqueue(t testing.TB, p *Process, r LockRequest) *executive.LockStatus {
	t.Helper()
	s, err := p.Enqueue(r)
	must(t, err)
	return s
}

// holding returns an image that takes the locks, a second apart, and then hibernates.
func holding(requests ...LockRequest) Spec {
	return Spec{Main: func(p *Process) error {
		for _, r := range requests {
			s, err := p.Enqueue(r)
			if err != nil {
				return err
			}
			if err := s.Wait(); err != nil {
				return err
			}
			if err := p.Sleep(time.Second); err != nil {
				return err
			}
		}
		return idle(p)
	}}
}

func TestLockRequestsAreChecked(t *testing.T) {
	as(t, limited(ann(), executive.ENQLM, 30), func(t *testing.T, p *Process) {
		held := enqueue(t, p, exclusive("A")).ID()
		waiting := enqueue(t, p, exclusive("A")).ID()
		for _, c := range []struct {
			request LockRequest
			want    status.Status
		}{
			{LockRequest{}, status.IVBUFLEN},
			{LockRequest{Name: "B", Mode: 6}, status.BADPARAM},
			{LockRequest{Name: "B", Flags: 1}, status.BADPARAM},
			{LockRequest{Name: "B", Mode: executive.LockCR, Flags: executive.LockExpedite}, status.BADPARAM},
			{LockRequest{Name: "B", Flags: executive.LockSystem}, status.NOSYSLCK},
			{LockRequest{Name: "B", Parent: 999}, status.IVLOCKID},
			{LockRequest{Name: "B", Parent: waiting}, status.PARNOTGRANT},
			{LockRequest{Name: "A", Flags: executive.LockNoQueue}, status.NOTQUEUED},
			{LockRequest{Convert: waiting}, status.CVTUNGRANT},
		} {
			fails(t, second(p.Enqueue(c.request)), c.want)
		}
		equal(t, "queued", enqueue(t, p, LockRequest{Name: "A", Flags: executive.LockExpedite}).Queued(), false)
		fails(t, p.Dequeue(0, nil, 0), status.IVLOCKID)
		thief := spawn(t, p, Spec{Main: func(p *Process) error { return p.Dequeue(held, nil, 0) }})
		equal(t, "another's $DEQ", await(t, p, thief), status.IVLOCKID)
		for range 27 {
			enqueue(t, p, LockRequest{Name: "B"})
		}
		fails(t, second(p.Enqueue(exclusive("C"))), status.EXENQLM)
		must(t, p.Dequeue(0, nil, executive.DequeueAll))
		enqueue(t, p, exclusive("C"))
	})
}

func TestSublocks(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		one, other := enqueue(t, p, LockRequest{Name: "F"}).ID(), enqueue(t, p, LockRequest{Name: "F"}).ID()
		record := exclusive("R")
		enqueue(t, p, record)
		record.Parent = one
		equal(t, "queued behind a lock with no parent", enqueue(t, p, record).Queued(), false)
		record.Parent = other
		rival := enqueue(t, p, record)
		equal(t, "queued behind a sublock", rival.Queued(), true)
		fails(t, p.Dequeue(one, nil, 0), status.SUBLOCKS)
		must(t, p.Dequeue(one, nil, executive.DequeueAll))
		must(t, rival.Wait())
		must(t, p.Dequeue(one, nil, 0))
		deep := LockRequest{Name: "D"}
		for range 128 {
			deep.Parent = enqueue(t, p, deep).ID()
		}
		fails(t, second(p.Enqueue(deep)), status.EXDEPTH)
	})
}

func TestValueBlocks(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		id := enqueue(t, p, exclusive("V")).ID()
		convert := func(mode executive.LockMode, value *executive.LockValue) (byte, error) {
			s := enqueue(t, p, LockRequest{Convert: id, Mode: mode, Value: value})
			must(t, s.Wait())
			got, err := s.Value()
			return got[0], err
		}
		expect := func(mode executive.LockMode, value *executive.LockValue, want byte) {
			t.Helper()
			got, err := convert(mode, value)
			must(t, err)
			equal(t, "the value", got, want)
		}
		expect(executive.LockPR, &executive.LockValue{1}, 1)
		expect(executive.LockNL, &executive.LockValue{2}, 1) // A reader cannot store.
		must(t, p.Dequeue(enqueue(t, p, exclusive("V")).ID(), &executive.LockValue{3}, 0))
		expect(executive.LockNL, nil, 3)

		writer := spawn(t, p, holding(exclusive("V")))
		settle(p)
		must(t, p.DeleteProcess(at(writer)))
		fails(t, second(convert(executive.LockPW, nil)), status.VALNOTVALID)
		expect(executive.LockPW, &executive.LockValue{4}, 4)
		must(t, p.Dequeue(id, nil, 0))
		id = enqueue(t, p, exclusive("V")).ID()
		expect(executive.LockEX, nil, 0)
	})
}

func TestLockASTs(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		var events []string
		note := func(what string) func(error) {
			return func(err error) { events = append(events, fmt.Sprint(what, " ", status.Of(err).Message().Ident)) }
		}
		var held executive.LockID
		first := exclusive("A")
		first.Flags, first.AST = executive.LockSyncStatus, note("first")
		first.Blocking = func() {
			note("blocking")(nil)
			must(t, p.Dequeue(held, nil, 0))
		}
		held = enqueue(t, p, first).ID()
		next := exclusive("A")
		next.AST, next.Blocking = note("next"), func() { note("stale")(nil) }
		granted := enqueue(t, p, next)
		must(t, granted.Wait())

		next.AST = note("aborted")
		must(t, p.Dequeue(enqueue(t, p, next).ID(), nil, 0))
		must(t, p.Dequeue(granted.ID(), nil, 0))
		must(t, p.Checkpoint())
		equal(t, "the ASTs", fmt.Sprint(events), "[blocking NORMAL next NORMAL aborted ABORT]")
	})
}

func TestQueuedConversionWaitsItsTurn(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		enqueue(t, p, LockRequest{Name: "A", Mode: executive.LockPR})
		writer, reader := enqueue(t, p, LockRequest{Name: "A"}).ID(), enqueue(t, p, LockRequest{Name: "A"}).ID()
		writing := enqueue(t, p, LockRequest{Convert: writer, Mode: executive.LockEX})
		reading := enqueue(t, p, LockRequest{Convert: reader, Mode: executive.LockPR, Flags: executive.LockQueueConversion})
		info, err := p.GetLockInfo(reader)
		must(t, err)
		equal(t, "waiting for the writer", slices.Equal(info.WaitsFor, []executive.LockID{writer}), true)
		must(t, p.Dequeue(writer, nil, executive.DequeueCancel))
		fails(t, writing.Wait(), status.CANCEL)
		must(t, reading.Wait())
	})
}

func TestDeadlocks(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		enqueue(t, p, exclusive("A"))
		bystander := spawn(t, p, holding(exclusive("A")))
		victim := spawn(t, p, holding(exclusive("B"), exclusive("A")))
		must(t, p.Sleep(time.Minute)) // A long wait is no deadlock.
		equal(t, "ended early", victim.Ended(), false)
		must(t, enqueue(t, p, exclusive("B")).Wait())
		equal(t, "the victim's status", await(t, p, victim), status.DEADLOCK)
		equal(t, "the bystander ended", bystander.Ended(), false)

		again := exclusive("B")
		again.Timeout = time.Minute
		fails(t, enqueue(t, p, again).Wait(), status.DEADLOCK)
		again.Flags = executive.LockNoDeadlockWait
		fails(t, enqueue(t, p, again).Wait(), status.TIMEOUT)
		again.Name, again.Flags = "C", executive.LockNoDeadlockBlock
		enqueue(t, p, again)
		fails(t, enqueue(t, p, again).Wait(), status.TIMEOUT)
	})
}

func TestLocksEndWithTheirHolder(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		free := func(name string) bool {
			_, err := p.Enqueue(LockRequest{Name: name, Mode: executive.LockEX, Flags: executive.LockNoQueue})
			return err == nil
		}
		await(t, p, spawn(t, p, Spec{Main: func(p *Process) error {
			enqueue(t, p, exclusive("PANIC"))
			panic("on purpose")
		}}))
		equal(t, "free after a panic", free("PANIC"), true)

		spawn(t, p, Spec{Main: func(p *Process) error {
			p.BecomeCLI("TEST")
			own := enqueue(t, p, exclusive("CLI")).ID()
			image := p.BeginImage("IMAGE")
			enqueue(t, p, exclusive("IMAGE"))
			waiting := exclusive("CLI")
			waiting.AST = func(error) { t.Error("an AST outlived its image") }
			enqueue(t, p, waiting)
			fails(t, p.Dequeue(own, nil, 0), status.IVLOCKID)
			image.End(status.NORMAL)
			return idle(p)
		}})
		settle(p)
		equal(t, "the image's lock is free", free("IMAGE"), true)
		equal(t, "the interpreter's lock is free", free("CLI"), false)
	})
}

func TestLocksOfOtherGroups(t *testing.T) {
	as(t, ann(security.SYSLCK), func(t *testing.T, p *Process) {
		ours := enqueue(t, p, exclusive("A")).ID()
		shared := enqueue(t, p, LockRequest{Name: "A", Flags: executive.LockSystem}).ID()
		defer p.Waiting()()
		within(t, p.System(), user("BOB", 0o400, 1), func(p *Process) {
			equal(t, "queued", enqueue(t, p, exclusive("A")).Queued(), false)
			fails(t, second(p.GetLockInfo(ours)), status.NOWORLD)
			fails(t, second(p.GetLockInfo(shared)), status.NOSYSLCK)
			ids, _ := p.ListLocks(0)
			equal(t, "the locks in view", len(ids), 1)
		})
		within(t, p.System(), user("EVE", 0o400, 2, security.WORLD, security.SYSLCK), func(p *Process) {
			ids, _ := p.ListLocks(0)
			equal(t, "the locks in view", len(ids), 2)
			ids, _ = p.ListLocks(shared)
			equal(t, "the locks on one resource", len(ids), 1)
		})
	})
}

// BenchmarkLocks takes and releases one exclusive lock, in one process and in four that compete.
func BenchmarkLocks(b *testing.B) {
	for _, count := range []int{1, 4} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			system := boot(b, executive.Config{})
			work := func(p *Process) error {
				for range b.N/count + 1 {
					s, err := p.Enqueue(exclusive("A"))
					if err != nil {
						return err
					}
					if err := s.Wait(); err != nil {
						return err
					}
					if err := p.Dequeue(s.ID(), nil, 0); err != nil {
						return err
					}
				}
				return nil
			}
			b.ResetTimer()
			var workers []*Process
			for range count {
				workers = append(workers, login(b, system, ann(), Spec{Main: work}))
			}
			for _, p := range workers {
				equal(b, "a worker's status", p.FinalStatus(), status.NORMAL)
			}
			b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "locks/s")
		})
	}
}
