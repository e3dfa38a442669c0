package executive_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"dclsh/executive"
	"dclsh/executive/logical"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// services lists every service that takes a target, the destructive ones last.
func services(p *Process) []func(Target) error {
	return []func(Target) error{
		func(t Target) error { return second(p.GetInfo(t)) },
		func(t Target) error { return second(p.SetPriority(t, 1)) },
		func(t Target) error { return p.ScheduleWake(t, time.Now().Add(time.Hour), 0) },
		p.CancelWake, p.Wake, p.Resume, p.Suspend, p.Suspend,
		func(t Target) error { return p.ForceExit(t, status.ABORT) },
		p.DeleteProcess,
	}
}

func TestWhoMayActOnWhom(t *testing.T) {
	for name, c := range map[string]struct {
		caller *executive.Identity
		want   status.Status
	}{
		"same UIC":         {user("TWIN", 0o300, 1), status.NORMAL},
		"same group":       {user("BOB", 0o300, 2), status.NOPRIV},
		"GROUP":            {user("BOB", 0o300, 2, security.GROUP), status.NORMAL},
		"GROUP, elsewhere": {user("CAL", 0o400, 1, security.GROUP, security.SYSPRV, security.BYPASS), status.NOPRIV},
		"WORLD":            {user("CAL", 0o400, 1, security.WORLD), status.NORMAL},
	} {
		t.Run(name, func(t *testing.T) {
			as(t, c.caller, func(t *testing.T, p *Process) {
				target := login(t, p.System(), ann(), Spec{Main: idle})
				for i, service := range services(p) {
					settle(p)
					equal(t, fmt.Sprint("service ", i), status.Of(service(at(target))), c.want)
				}
				equal(t, "Ended", target.Ended(), c.want.OK())
			})
		})
	}
}

func TestPIDAgainstName(t *testing.T) {
	as(t, ann(security.WORLD), func(t *testing.T, p *Process) {
		one, two := spawn(t, p, Spec{Name: "ONE"}), spawn(t, p, Spec{Name: "LOCAL::ONE"})
		login(t, p.System(), user("CAL", 0o400, 1), Spec{Name: "FAR", Main: idle})
		for target, want := range map[Target]*Process{
			{}:                            p,
			{Name: "ONE"}:                 one,
			{PID: two.PID(), Name: "ONE"}: two,
			{Name: "LOCAL::ONE"}:          two,
			{Name: "local::ONE"}:          one,
		} {
			info, err := p.GetInfo(target)
			must(t, err)
			equal(t, fmt.Sprint(target), info.PID, want.PID())
		}
		for target, want := range map[Target]status.Status{
			{Name: "FAR"}:                 status.NONEXPR,
			{Name: "one"}:                 status.NONEXPR,
			{PID: 0x7777}:                 status.NONEXPR,
			{PID: 0x20200101}:             status.NONEXPR,
			{Name: "SIXTEEN_LETTERS_"}:    status.IVLOGNAM,
			{Name: "OTHER::ONE"}:          status.NOSUCHNODE,
			{Name: "SEVENCH::ANY_LENGTH"}: status.IVLOGNAM,
		} {
			for _, service := range services(p) {
				fails(t, service(target), want)
			}
		}
		fails(t, p.DeleteProcess(at(p.System().Swapper())), status.NOPRIV)
	})
}

func TestWakeIsAFlag(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		start := time.Now()
		must(t, errors.Join(p.Wake(Target{}), p.Wake(Target{}), p.CancelWake(Target{})))
		must(t, p.ScheduleWake(Target{}, start.Add(time.Minute), time.Second))
		for _, want := range []time.Duration{0, time.Minute, time.Minute + time.Second} {
			must(t, p.Hibernate())
			equal(t, "the time of waking", time.Since(start), want)
		}
		fails(t, p.ScheduleWake(Target{}, start, -1), status.IVTIME)
	})
}

func TestSuspension(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		woken := make(chan struct{}, 9)
		child := spawn(t, p, Spec{Main: func(p *Process) error {
			for p.Hibernate() == nil {
				woken <- struct{}{}
			}
			return nil
		}})
		after := func(want executive.State, wakings int, services ...func(Target) error) {
			t.Helper()
			for _, service := range services {
				must(t, service(at(child)))
			}
			settle(p)
			equal(t, "the state", child.Summary().State, want)
			equal(t, "the number of wakings", len(woken), wakings)
		}
		after(executive.HIB, 0, p.Resume, p.Resume, p.Suspend)
		after(executive.SUSP, 0, p.Suspend, p.Suspend, p.Wake)
		after(executive.HIB, 1, p.Resume)
		after(executive.SUSP, 1, p.Suspend, func(t Target) error { return p.ForceExit(t, 44) })
		must(t, p.DeleteProcess(at(child)))
		equal(t, "the final status", child.FinalStatus(), status.EXITFORCED)
	})
}

func TestSuspendingItself(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		child := spawn(t, p, Spec{Main: func(p *Process) error { return p.Suspend(Target{}) }})
		settle(p)
		equal(t, "the state", child.Summary().State, executive.SUSP)
		must(t, p.Resume(at(child)))
		equal(t, "the final status", await(t, p, child), status.NORMAL)
	})
}

func TestExitHandlers(t *testing.T) {
	for name, c := range map[string]struct {
		end  func(*Process, Target) error
		want string
	}{
		"$EXIT":   {(*Process).Wake, "late:44 early:44 exec:44"},
		"$FORCEX": {func(p *Process, t Target) error { return p.ForceExit(t, 12) }, "late:12 early:12 exec:12"},
		"$DELPRC": {(*Process).DeleteProcess, "exec:11220"},
		"user mode": {
			func(p *Process, t Target) error { return p.DeleteProcessAt(t, security.User) },
			"late:11220 early:11220 exec:11220",
		},
		"none": {func(p *Process, t Target) error { return p.DeleteProcessAt(t, security.Kernel) }, ""},
	} {
		t.Run(name, func(t *testing.T) {
			as(t, ann(security.CMEXEC), func(t *testing.T, p *Process) {
				var calls []string
				child := spawn(t, p, Spec{Main: func(p *Process) error {
					declare := func(name string) *executive.ExitHandler {
						return p.DeclareExitHandler(func(code status.Status) {
							must(t, p.Sleep(time.Millisecond))
							calls = append(calls, fmt.Sprint(name, ":", uint32(code)))
						})
					}
					declare("early")
					must(t, p.ChangeMode(security.Executive, func() error { return second(declare("exec"), nil) }))
					p.CancelExitHandler(declare("cancelled"))
					declare("late")
					if p.Hibernate() == nil {
						p.Exit(44)
					}
					return nil
				}})
				settle(p)
				must(t, c.end(p, at(child)))
				await(t, p, child)
				equal(t, "the calls", strings.Join(calls, " "), c.want)
			})
		})
	}
}

func TestInterpreterOutlivesInterruptAndForcedExit(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		p.BecomeCLI("TEST")
		time.AfterFunc(time.Second, p.Interrupt)
		fails(t, p.Sleep(time.Hour), status.CONTROLY)
		equal(t, "the reason", p.Acknowledge().Reason, executive.Interrupted)
		must(t, p.ForceExit(Target{}, 44))
		equal(t, "Attention without an image", p.Attention(), false)
		equal(t, "FORCPEN", p.Info().Bits&executive.BitForcePending != 0, true)
		p.BeginImage("IMAGE").End(status.NORMAL)
		equal(t, "Attention", p.Attention(), true)
		equal(t, "the reason", p.Acknowledge().Reason, executive.ForcedExit)
		must(t, errors.Join(p.Checkpoint(), context.Cause(p.Context()), p.Sleep(time.Second)))

		child := spawn(t, p, Spec{Main: func(p *Process) error {
			fails(t, p.DeleteProcess(Target{}), status.EXITFORCED)
			equal(t, "the reason", p.Acknowledge().Reason, executive.Deleted)
			fails(t, p.Checkpoint(), status.EXITFORCED)
			return nil
		}})
		equal(t, "the final status", await(t, p, child), status.EXITFORCED)
	})
}

func TestChildrenGoFirst(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		var order []string
		var chain func(depth int) Spec
		chain = func(depth int) Spec {
			return Spec{Name: fmt.Sprint(depth),
				Ended: func(info *executive.Info) { order = append(order, info.Name) }, Main: func(p *Process) error {
					if depth < 3 {
						spawn(t, p, chain(depth+1))
					}
					return idle(p)
				}}
		}
		top := spawn(t, p, chain(1))
		settle(p)
		must(t, errors.Join(p.Suspend(Target{Name: "2"}), p.DeleteProcess(at(top))))
		equal(t, "the order", strings.Join(order, ""), "321")
	})
}

func TestTimers(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		start := time.Now()
		must(t, second(p.SetTimer(start.Add(time.Second), 1, func() { t.Error("a cancelled timer fired") })))
		must(t, second(p.SetTimer(start.Add(2*time.Second), 2, func() { p.CancelTimer(3) })))
		must(t, second(p.SetTimer(start.Add(4*time.Second), 2, func() { must(t, p.Wake(Target{})) })))
		cancelled, _ := p.SetTimer(start.Add(time.Hour), 3, nil)
		due, _ := p.SetTimer(start.Add(3*time.Second), 4, nil)
		p.CancelTimer(1)
		fails(t, cancelled.Wait(), status.CANCEL)
		must(t, due.Wait())
		equal(t, "the end of the wait", time.Since(start), 3*time.Second)
		must(t, p.Hibernate())
		equal(t, "the end of hibernation", time.Since(start), 4*time.Second)
		info := p.Info()
		equal(t, "the ASTs left", info.Remaining[executive.ASTLM], info.Limits[executive.ASTLM])
	})
}

func TestSetPriority(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		must(t, second(p.SetPriority(Target{}, 1)))
		previous, _ := p.SetPriority(Target{}, 9)
		equal(t, "the previous priority", previous, 1)
		equal(t, "the priority without ALTPRI", p.Priority(), 4)
		fails(t, second(p.SetPriority(Target{}, 64)), status.BADPARAM)
		fails(t, second(p.SetSwapping(false)), status.NOPRIV)
		fails(t, p.SetUIC(security.SystemUIC), status.NOCMKRNL)
		fails(t, p.ChangeMode(security.Executive, nil), status.NOPRIV)
	})
	as(t, ann(security.ALTPRI), func(t *testing.T, p *Process) {
		must(t, second(p.SetPriority(Target{}, 9)))
		equal(t, "the priority with ALTPRI", p.Priority(), 9)
	})
}

func TestSetPrivileges(t *testing.T) {
	oper, world, tmpmbx := security.Of(security.OPER), security.Of(security.WORLD), security.Of(security.TMPMBX)
	who := ann()
	who.Authorized |= oper | security.Of(security.CMEXEC)
	as(t, who, func(t *testing.T, p *Process) {
		p.BecomeCLI("TEST")
		image := p.BeginImage("IMAGE")
		must(t, second(p.Names().Define(logical.ProcessTable, logical.NewName("BRIEF", security.User, "x"))))
		previous, err := p.SetPrivileges(true, oper|world, executive.Temporary)
		fails(t, err, status.NOTALLPRIV)
		equal(t, "the previous mask", previous, tmpmbx)
		equal(t, "the current mask", p.Privileges(), tmpmbx|oper)
		previous, _ = p.SetPrivileges(false, tmpmbx, executive.Permanent)
		equal(t, "the previous permanent mask", previous, tmpmbx)
		fails(t, second(p.SetPrivileges(true, oper, 2)), status.IVSTSFLG)
		image.End(status.NORMAL)
		equal(t, "the masks after the image", p.Masks(), executive.Masks{Authorized: who.Authorized})
		equal(t, "a user-mode name after the image", p.Names().Value("BRIEF"), "")

		must(t, second(p.SetPrivileges(true, security.Of(security.CMEXEC), executive.Permanent)))
		must(t,
			p.ChangeMode(security.Executive,
				func() error { return second(p.SetPrivileges(true, world, executive.Permanent)) }))
	})
	as(t, ann(security.SETPRV), func(t *testing.T, p *Process) {
		must(t, second(p.SetPrivileges(false, security.AllPrivileges, executive.Permanent)))
		must(t, second(p.SetPrivileges(true, world, executive.Permanent)))
	})
}

func TestScan(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		system := boot(t, executive.Config{})
		login(t, system, user("BOB", 0o300, 2), Spec{Name: "BOB", Main: idle})
		within(t, system, ann(), func(p *Process) {
			must(t, p.SetName("ANN"))
			gone, _ := spawn(t, p, Spec{Name: "GONE"}), spawn(t, p, Spec{Name: "BEE"})
			all, _ := p.Scan(nil)
			children, _ := p.Scan([]string{"*"}, func(info *executive.Info) bool { return info.Owner != 0 })
			must(t, p.DeleteProcess(at(gone)))
			equal(t, "the walk", walk(t, all), "ANN BEE")
			equal(t, "the selection", walk(t, children), "BEE")
			listings, _ := p.Census()
			equal(t, "the length of the census", len(listings[0].Processes), 4)
			fails(t, second(p.Scan([]string{"OTHER"})), status.NOSUCHNODE)
		})
	})
}

func walk(t *testing.T, scan *executive.Scan) string {
	var names []string
	for {
		info, err := scan.Next()
		if err != nil {
			fails(t, err, status.NOMOREPROC)
			return strings.Join(names, " ")
		}
		names = append(names, info.Name)
	}
}
