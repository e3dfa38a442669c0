package executive_test

import (
	"encoding/binary"
	"errors"
	"strings"
	"testing"
	"time"

	"dclsh/executive"
	"dclsh/executive/internal/mailbox"
	"dclsh/executive/logical"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

type MailboxSpec = executive.MailboxSpec

func newMailbox(t testing.TB, p *Process, spec MailboxSpec) *executive.MailboxChannel {
	t.Helper()
	channel, err := p.CreateMailbox(spec)
	must(t, err)
	return channel
}

func TestRefusedMailboxLeavesNothing(t *testing.T) {
	powerless := ann()
	powerless.Default = 0
	for name, c := range map[string]struct {
		who  *executive.Identity
		spec MailboxSpec
		want status.Status
	}{
		"buffer":      {ann(), MailboxSpec{BufferQuota: 65325}, status.BADPARAM},
		"message":     {ann(), MailboxSpec{MessageSize: 65536}, status.BADPARAM},
		"BYTLM":       {limited(ann(), executive.BYTLM, 1024), MailboxSpec{BufferQuota: 1000}, status.EXBYTLM},
		"name":        {ann(), MailboxSpec{Name: strings.Repeat("N", 256)}, status.IVLOGNAM},
		"lifetime":    {ann(), MailboxSpec{Lifetime: 2}, status.IVSTSFLG},
		"TMPMBX":      {powerless, MailboxSpec{}, status.NOPRIV},
		"PRMMBX":      {ann(), MailboxSpec{Lifetime: executive.Permanent}, status.NOPRIV},
		"SYSNAM":      {ann(security.PRMMBX), MailboxSpec{Lifetime: executive.Permanent, Name: "POST"}, status.NOPRIV},
		"table quota": {limited(ann(), executive.JTQUOTA, 1), MailboxSpec{Name: "POST"}, status.EXLNMQUOTA},
	} {
		t.Run(name, func(t *testing.T) {
			as(t, c.who, func(t *testing.T, p *Process) {
				before := p.Info().Remaining
				fails(t, second(p.CreateMailbox(c.spec)), c.want)
				equal(t, "what remains", p.Info().Remaining, before)
				equal(t, "the number of mailboxes", len(p.System().Mailboxes()), 0)
			})
		})
	}
}

func TestTemporaryMailbox(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		ctx, before := p.Context(), p.Info().Remaining
		writer := newMailbox(t, p, MailboxSpec{Name: "POST", MessageSize: 8, BufferQuota: 100, Access: security.Write})
		reader := newMailbox(t, p, MailboxSpec{Name: "POST", Access: security.Read})
		equal(t, "the logical name", p.Names().Value("POST"), "MBA1:")
		equal(t, "the charge", before[executive.BYTLM]-p.Info().Remaining[executive.BYTLM], 100+mailbox.Overhead+4)

		fails(t, second(writer.Get(ctx)), status.ILLIOFUNC)
		fails(t, reader.Put(ctx, "x"), status.ILLIOFUNC)
		fails(t, writer.Put(ctx, "nine long"), status.MBTOOSML)
		must(t, errors.Join(writer.Put(ctx, "hello"), writer.PutEOF(ctx), writer.Close(ctx)))
		fails(t, writer.Put(ctx, "x"), status.IVCHAN)
		message, sender, _ := reader.Receive(ctx)
		equal(t, "the message", message, "hello")
		equal(t, "its sender", sender, p.PID())
		fails(t, second(reader.Get(ctx)), status.EOF)

		must(t, reader.Close(ctx))
		equal(t, "the logical name afterwards", p.Names().Value("POST"), "")
		equal(t, "what remains", p.Info().Remaining, before)
		fails(t, second(p.OpenMailbox("MBA1:", 0)), status.NOSUCHDEV)
	})
}

func TestPermanentMailbox(t *testing.T) {
	system := boot(t, executive.Config{})
	keeper := ann(security.PRMMBX, security.SYSNAM)
	within(t, system, keeper, func(p *Process) {
		protection := security.NewProtection(0, security.AllAccess, security.Write, 0)
		newMailbox(t, p, MailboxSpec{Name: "POST", Lifetime: executive.Permanent, Protection: protection})
	})
	equal(t, "Idle", system.Idle(), false)
	within(t, system, user("BOB", 0o300, 2), func(p *Process) {
		fails(t, second(p.OpenMailbox("POST", security.Read)), status.NOPRIV)
		fails(t, second(p.DeleteMailbox("POST")), status.NOPRIV)
		must(t, second(p.OpenMailbox("POST:", security.Write)))
	})
	within(t, system, keeper, func(p *Process) {
		newMailbox(t, p, MailboxSpec{Name: "POST", Lifetime: executive.Permanent})
		must(t, second(p.DeleteMailbox("POST")))
		equal(t, "the number of mailboxes while one is open", len(system.Mailboxes()), 1)
	})
	equal(t, "the logical name", system.Swapper().Names().Value("POST"), "")
	equal(t, "Idle", system.Idle(), true)
}

func TestFullMailbox(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		ctx, box := p.Context(), newMailbox(t, p, MailboxSpec{Name: "POST", BufferQuota: 4})
		must(t, box.Put(ctx, "full"))
		equal(t, "resource wait at first", p.SetResourceWait(false), true)
		fails(t, box.Put(ctx, ""), status.MBFULL)
		writer := func(p *Process) error { return newMailbox(t, p, MailboxSpec{Name: "POST"}).Put(p.Context(), "more") }
		patient := spawn(t, p, Spec{Main: writer})
		settle(p)
		equal(t, "the writer's state", patient.Summary().State, executive.MWAIT)
		must(t, second(box.Get(ctx)))
		equal(t, "the writer's status", await(t, p, patient), status.NORMAL)

		stuck := spawn(t, p, Spec{Main: writer})
		settle(p)
		must(t, p.DeleteProcess(at(stuck)))
		equal(t, "the number of channels", box.Info().Channels, 1)
	})
}

func TestMailboxLimits(t *testing.T) {
	as(t, ann(security.PRMMBX), func(t *testing.T, p *Process) {
		must(t, second(p.Names().Define(logical.ProcessTable, logical.NewName("LOOP", security.User, "LOOP"))))
		fails(t, second(p.OpenMailbox("LOOP", 0)), status.TOOMANYLNAM)
		for range mailbox.MaxUnit {
			must(t, newMailbox(t, p, MailboxSpec{Lifetime: executive.Permanent}).Close(p.Context()))
		}
		fails(t, second(p.CreateMailbox(MailboxSpec{})), status.INSFMEM)
		must(t, second(p.DeleteMailbox("MBA7")))
		equal(t, "the unit after wrapping round", newMailbox(t, p, MailboxSpec{}).Unit(), 7)
		var err error
		for err == nil {
			_, err = p.OpenMailbox("MBA1", 0)
		}
		fails(t, err, status.NOIOCHAN)
	})
}

func TestMailboxAsFile(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		box := newMailbox(t, p, MailboxSpec{Name: "POST"})
		spawn(t, p, Spec{Output: "POST", Main: func(p *Process) error {
			return p.Files().Standard(rms.Output).Put(p.Context(), "hello")
		}})
		text, _ := box.Get(p.Context())
		equal(t, "the record", text, "hello")
		fails(t, second(box.Get(p.Context())), status.EOF)
	})
}

func TestTerminationMessage(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		start, box := p.Now(), newMailbox(t, p, MailboxSpec{})
		child := spawn(t, p, Spec{Name: "WORKER", Mailbox: box.Unit(), Main: func(p *Process) error {
			p.CountIO(false)
			p.CountIO(true)
			p.CountIO(true)
			time.Sleep(time.Second) // It keeps its slot, so on this clock it computes.
			return errors.Join(p.ChargeMemory(1<<20), p.Sleep(time.Second))
		}})
		message, sender, err := box.Receive(p.Context())
		must(t, err)
		spawn(t, p, Spec{Name: "WORKER"}) // The name is free by the time that the message comes.

		bytes := []byte(message)
		equal(t, "the length", len(bytes), 84)
		equal(t, "the sender", sender, child.PID())
		equal(t, "the names", message[24:44], "TESTS   ANN         ")
		for offset, want := range map[int]uint32{0: 3, 4: 1, 8: uint32(child.PID()), 44: 100, 60: 1, 64: 2, 68: 0, 80: uint32(p.PID())} {
			equal(t, "a longword", binary.LittleEndian.Uint32(bytes[offset:]), want)
		}
		for offset, want := range map[int]time.Time{16: start.Add(2 * time.Second), 72: start} {
			equal(t, "a time", vmstime.System(binary.LittleEndian.Uint64(bytes[offset:])), vmstime.ToSystem(want))
		}
		parsed, err := executive.ParseTermination(message, p.Location())
		must(t, err)
		equal(t, "the peak in MiB", parsed.PeakPagelets/2048, 1)
		fails(t, second(executive.ParseTermination("hello", time.UTC)), status.BADPARAM)
	})
}

func TestTerminationMessageThatCannotBeSent(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		small := newMailbox(t, p, MailboxSpec{MessageSize: 83})
		for _, unit := range []int{small.Unit(), 999} {
			equal(t, "the final status", await(t, p, spawn(t, p, Spec{Mailbox: unit, Main: nothing})), status.NORMAL)
		}
		equal(t, "the number of messages", small.Info().Messages, 0)
	})
}

func TestMessagesAreChargedAsMemory(t *testing.T) {
	as(t, limited(ann(), executive.PGFLQUOTA, 4096), func(t *testing.T, p *Process) {
		left := func() int64 { return p.Info().Remaining[executive.PGFLQUOTA] }
		before := left()
		boxes := []*executive.MailboxChannel{
			newMailbox(t, p, MailboxSpec{BufferQuota: 60_000}), newMailbox(t, p, MailboxSpec{BufferQuota: 60_000}),
		}
		var err error
		for i := 0; err == nil && i < 120_000; i++ {
			err = boxes[i%2].Put(p.Context(), "")
		}
		fails(t, err, status.EXPGFLQUOTA)
		must(t, second(boxes[0].Get(p.Context())))
		must(t, boxes[1].Put(p.Context(), ""))
		for _, box := range boxes {
			must(t, box.Close(p.Context()))
		}
		equal(t, "PGFLQUOTA afterwards", left(), before)
	})
}
