package executive_test

import (
	"testing"
	"testing/synctest"
	"time"

	"dclsh/executive"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

type Common = executive.CommonFlagsSpec

func readFlags(t *testing.T, p *Process, flag executive.EventFlag) uint32 {
	t.Helper()
	cluster, err := p.EventFlags().Read(flag)
	if err != nil {
		t.Error(err)
	}
	return cluster
}

func TestLocalEventFlags(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		flags := p.EventFlags()
		for _, step := range []struct {
			change func(executive.EventFlag) (bool, error)
			was    bool
		}{{flags.Set, false}, {flags.Set, true}, {flags.Clear, true}, {flags.Clear, false}, {flags.Set, false}} {
			was, err := step.change(33)
			must(t, err)
			equal(t, "the old state", was, step.was)
		}
		must(t, flags.Wait(33))
		equal(t, "the second cluster", readFlags(t, p, 63), 2)
		equal(t, "the first cluster", readFlags(t, p, 0), 0)
		equal(t, "$GETJPI's flags", p.Info().LocalFlags, 1<<33)
		fails(t, second(flags.Set(64)), status.UNASEFC)
		fails(t, flags.Wait(127), status.UNASEFC)
		fails(t, second(flags.Read(128)), status.ILLEFC)

		start := time.Now()
		must(t, second(p.SetTimer(start.Add(time.Second), 0, func() { must(t, second(flags.Set(1))) })))
		must(t, flags.Wait(1))
		equal(t, "the wait", time.Since(start), time.Second)

		child := spawn(t, p, Spec{Main: func(p *Process) error { return p.EventFlags().Wait(1) }})
		settle(p)
		equal(t, "the state of a process whose own flag is clear", child.Summary().State, executive.LEF)
		child.Interrupt()
		equal(t, "its end", await(t, p, child), status.CONTROLY)
	})
}

func TestCommonEventFlags(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		flags := p.EventFlags()
		must(t, flags.Associate(64, Common{Name: "Work"}))
		waiter := func(wait func(executive.EventFlags, executive.EventFlag, uint32) error) *Process {
			return spawn(t, p, Spec{Main: func(p *Process) error {
				if err := p.EventFlags().Associate(100, Common{Name: "Work"}); err != nil {
					return err
				}
				return wait(p.EventFlags(), 96, 0b110)
			}})
		}
		first, other := waiter(executive.EventFlags.WaitAny), waiter(executive.EventFlags.WaitAny)
		both := waiter(executive.EventFlags.WaitAll)
		must(t, second(flags.Set(64)))
		settle(p)
		equal(t, "the state", first.Summary().State, executive.CEF)
		equal(t, "the wait mask", first.Info().FlagWaitMask, ^uint32(0b110))

		must(t, second(flags.Set(65)))
		must(t, second(flags.Clear(65)))
		equal(t, "a wait for a flag that was set briefly", await(t, p, first), status.NORMAL)
		equal(t, "a second such wait", await(t, p, other), status.NORMAL)
		must(t, second(flags.Set(66)))
		settle(p)
		equal(t, "the state while one flag is missing", both.Summary().State, executive.CEF)
		must(t, second(flags.Set(65)))
		equal(t, "the wait for both", await(t, p, both), status.NORMAL)
		equal(t, "the flags after the waits", readFlags(t, p, 95), 0b111)

		must(t, flags.Associate(96, Common{Name: "WORK"}))
		equal(t, "a name in another case", readFlags(t, p, 96), 0)
		must(t, second(p.SetTimer(time.Now().Add(time.Second), 0, func() { must(t, flags.Disassociate(96)) })))
		fails(t, flags.Wait(96), status.UNASEFC)

		fails(t, flags.Associate(63, Common{Name: "A"}), status.ILLEFC)
		fails(t, flags.Disassociate(128), status.ILLEFC)
		fails(t, flags.Associate(64, Common{}), status.IVLOGNAM)
		fails(t, flags.Associate(64, Common{Name: "SIXTEEN_LETTERS_"}), status.IVLOGNAM)
		fails(t, flags.Associate(64, Common{Name: "A", Lifetime: 2}), status.BADPARAM)
		equal(t, "the association after those failures", readFlags(t, p, 64), 0b111)
	})
}

func TestTemporaryClusterTakesTQELM(t *testing.T) {
	as(t, limited(ann(), executive.TQELM, 1), func(t *testing.T, p *Process) {
		flags, left := p.EventFlags(), func() int64 { return p.Info().Remaining[executive.TQELM] }
		creator := spawn(t, p, Spec{Main: func(p *Process) error {
			fails(t, second(p.EventFlags().Read(64)), status.UNASEFC)
			if err := p.EventFlags().Associate(64, Common{Name: "A"}); err != nil {
				return err
			}
			return p.EventFlags().Wait(64)
		}})
		settle(p)
		p.BecomeCLI("TEST")
		image := p.BeginImage("IMAGE")
		must(t, flags.Associate(64, Common{Name: "A"}))
		fails(t, flags.Associate(96, Common{Name: "B"}), status.EXTQELM)
		must(t, p.DeleteProcess(at(creator)))
		await(t, p, creator)
		equal(t, "TQELM once the creator has gone", left(), 0)
		must(t, second(flags.Set(64)))
		must(t, second(flags.Set(1)))
		image.End(status.NORMAL)

		equal(t, "TQELM after the last user's image", left(), 1)
		equal(t, "the local flags after the image", readFlags(t, p, 0), 2)
		fails(t, second(flags.Read(64)), status.UNASEFC)
		must(t, flags.Associate(64, Common{Name: "A"}))
		equal(t, "the cluster made anew", readFlags(t, p, 64), 0)
	})
}

func TestPermanentAndPrivateClusters(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		system := boot(t, executive.Config{})
		permanent := Common{Name: "KEPT", Lifetime: executive.Permanent, Private: true}
		within(t, system, ann(), func(p *Process) { fails(t, p.EventFlags().Associate(64, permanent), status.NOPRIV) })
		equal(t, "idleness at first", system.Idle(), true)
		within(t, system, limited(ann(security.PRMCEB), executive.TQELM, 0), func(p *Process) {
			must(t, p.EventFlags().Associate(64, permanent))
			must(t, second(p.EventFlags().Set(67)))
		})
		equal(t, "idleness with a permanent cluster", system.Idle(), false)
		within(t, system, user("BOB", 0o300, 2), func(p *Process) {
			fails(t, p.EventFlags().Associate(64, Common{Name: "KEPT"}), status.NOPRIV)
			fails(t, p.EventFlags().Delete("KEPT"), status.NOPRIV)
		})
		within(t, system, user("CY", 0o301, 1, security.PRMCEB), func(p *Process) {
			must(t, p.EventFlags().Delete("KEPT"))
			must(t, p.EventFlags().Associate(64, Common{Name: "KEPT"}))
			equal(t, "another group's cluster", readFlags(t, p, 64), 0)
		})
		within(t, system, ann(), func(p *Process) {
			must(t, p.EventFlags().Associate(64, permanent))
			must(t, p.EventFlags().Delete("KEPT"))
			must(t, p.EventFlags().Associate(96, Common{Name: "KEPT"}))
			equal(t, "a marked cluster that is in use", readFlags(t, p, 96), 8)
		})
		equal(t, "idleness after the deletion", system.Idle(), true)
		within(t, system, ann(), func(p *Process) {
			must(t, p.EventFlags().Associate(64, Common{Name: "KEPT"}))
			equal(t, "the cluster made anew", readFlags(t, p, 64), 0)
		})
	})
}
