package executive_test

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"dclsh/executive"
	"dclsh/executive/logical"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

func TestRefusedCreationLeavesNothing(t *testing.T) {
	long := strings.Repeat("X", 256)
	for name, c := range map[string]struct {
		spec Spec
		want status.Status
	}{
		"name in use":      {Spec{Name: "TAKEN"}, status.DUPLNAM},
		"long name":        {Spec{Name: "SIXTEEN_LETTERS_"}, status.IVLOGNAM},
		"control code":     {Spec{Name: "A\x1b[2J"}, status.IVLOGNAM},
		"long image":       {Spec{Image: long}, status.IVLOGNAM},
		"long input":       {Spec{Input: long}, status.IVLOGNAM},
		"long output":      {Spec{Output: long}, status.IVLOGNAM},
		"long error":       {Spec{Error: long}, status.IVLOGNAM},
		"unknown quota":    {Spec{Quotas: Quotas{{Quota: 15, Value: 1}}}, status.IVQUOTAL},
		"negative quota":   {Spec{Quotas: Quotas{{Quota: executive.FILLM, Value: -1}}}, status.IVQUOTAL},
		"reserved flag":    {Spec{Flags: 1 << 27}, status.IVSTSFLG},
		"priority":         {Spec{Priority: new(64)}, status.BADPARAM},
		"interval":         {Spec{Interval: -time.Second}, status.IVTIME},
		"another UIC":      {Spec{UIC: security.NewUIC(0o300, 2)}, status.NOPRIV},
		"batch":            {Spec{Flags: executive.Batch}, status.NOPRIV},
		"network":          {Spec{Flags: executive.Network}, status.NOPRIV},
		"trusted":          {Spec{Flags: executive.Trusted}, status.NOPRIV},
		"no swapping":      {Spec{Flags: executive.NoSwapping}, status.NOPRIV},
		"no accounting":    {Spec{Flags: executive.NoAccounting}, status.NOPRIV},
		"unknown node":     {Spec{Flags: executive.Detached, Node: "NOSUCH"}, status.NOSUCHNODE},
		"all the CPU time": {Spec{Quotas: Quotas{{Quota: executive.CPULM, Value: 9000}}}, status.EXQUOTA},
	} {
		t.Run(name, func(t *testing.T) {
			as(t, limited(ann(), executive.CPULM, 1000), func(t *testing.T, p *Process) {
				spawn(t, p, Spec{Name: "TAKEN"})
				settle(p)
				before, count := p.Info(), p.System().Count()
				c.spec.Main = nothing
				fails(t, second(p.CreateProcess(c.spec)), c.want)
				equal(t, "what remains", p.Info().Remaining, before.Remaining)
				equal(t, "the count of processes", p.System().Count(), count)
			})
		})
	}
}

func TestPrivilegesAllowTheirFlags(t *testing.T) {
	as(t, ann(security.IMPERSONATE, security.PSWAPM, security.ACNT), func(t *testing.T, p *Process) {
		other := security.NewUIC(0o400, 7)
		flags := executive.Batch | executive.Trusted | executive.NoSwapping | executive.NoAccounting | executive.NoResourceWait
		info := spawn(t, p, Spec{UIC: other, Flags: flags}).Info()
		equal(t, "the UIC", info.UIC, other)
		equal(t, "the user", info.Username, "ANN")
		equal(t, "the owner", info.Owner, 0)
		equal(t, "the mode", info.Mode(), executive.BatchMode)
		want := executive.BitBatch | executive.BitNoSwapping | executive.BitNoAccounting | executive.BitNoResourceWait
		equal(t, "the status bits", info.Bits&want, want)
	})
}

func TestChildPrivileges(t *testing.T) {
	asked := security.Of(security.TMPMBX, security.WORLD)
	who := ann(security.NETMBX)
	who.Authorized |= security.Of(security.WORLD, security.SETPRV)
	as(t, who, func(t *testing.T, p *Process) {
		own, only := p.Privileges(), security.Of(security.TMPMBX)
		equal(t, "the default", spawn(t, p, Spec{}).Masks(),
			executive.Masks{Authorized: own, Permanent: own, Current: own})
		equal(t, "the cut mask", spawn(t, p, Spec{Privileges: &asked}).Masks().Authorized, only)
		equal(t, "the inherited mask", spawn(t, p, Spec{InheritAuthorized: true}).Masks().Authorized, who.Authorized)
		must(t, second(p.SetPrivileges(true, security.Of(security.SETPRV), executive.Temporary)))
		equal(t, "the mask with SETPRV", spawn(t, p, Spec{Privileges: &asked}).Privileges(), asked)
		equal(t, "the permanent part", spawn(t, p, Spec{Flags: executive.NoImagePrivs}).Privileges(), own)
	})
}

func TestChildPriority(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		equal(t, "a higher priority", spawn(t, p, Spec{Priority: new(9)}).Priority(), 4)
		equal(t, "a lower priority", spawn(t, p, Spec{Priority: new(0)}).Priority(), 0)
		must(t, second(p.SetPriority(Target{}, 2)))
		equal(t, "the default priority", spawn(t, p, Spec{}).Priority(), 2)
	})
	as(t, ann(security.ALTPRI), func(t *testing.T, p *Process) {
		equal(t, "the priority with ALTPRI", spawn(t, p, Spec{Priority: new(63)}).Priority(), 63)
	})
}

func TestNames(t *testing.T) {
	as(t, user("TWELVELETTER", 0o300, 1, security.CMKRNL), func(t *testing.T, p *Process) {
		var last *Process
		for range 10 {
			last = spawn(t, p, Spec{NumberedName: true})
		}
		equal(t, "the tenth name", last.Name(), "TWELVELETTER_10")
		fails(t, p.SetName("TWELVELETTER_1"), status.DUPLNAM)
		fails(t, p.SetName("SIXTEEN_LETTERS_"), status.IVLOGNAM)

		elsewhere := security.NewUIC(0o400, 1)
		must(t, p.SetName("TWIN"))
		spawn(t, p, Spec{Name: "TWIN", UIC: elsewhere})
		fails(t, p.SetUIC(elsewhere), status.DUPLNAM)
		must(t, p.SetName(""))
		spawn(t, p, Spec{Name: "TWIN"})
		must(t, p.SetUIC(elsewhere))
	})
}

func TestSubprocessLimit(t *testing.T) {
	as(t, limited(ann(), executive.PRCLM, 3), func(t *testing.T, p *Process) {
		depth := 0
		var again executive.Image
		again = func(p *Process) error {
			depth++
			child, err := p.Spawn(Spec{Main: again})
			if err != nil {
				return err
			}
			return await(t, p, child)
		}
		fails(t, again(p), status.EXQUOTA)
		equal(t, "the depth", depth, 4)
		equal(t, "what remains", p.Info().Remaining[executive.PRCLM], 3)
	})
}

func TestDetachedLimit(t *testing.T) {
	who := ann()
	who.Limits.MaxDetached, who.Authorized = 1, security.AllPrivileges
	as(t, who, func(t *testing.T, p *Process) {
		detached := Spec{Flags: executive.Detached, Main: idle}
		first := spawn(t, p, detached)
		fails(t, second(p.Spawn(detached)), status.EXPRCLM)
		must(t, p.DeleteProcess(at(first)))
		spawn(t, p, detached)
		must(t, second(p.SetPrivileges(true, security.Of(security.IMPERSONATE), executive.Temporary)))
		spawn(t, p, detached)
	})
}

func TestAssume(t *testing.T) {
	system := boot(t, executive.Config{})
	who := limited(ann(), executive.FILLM, 1)
	who.Limits = executive.JobLimits{MaxJobs: 1, MaxAccountJobs: 1}
	within(t, system, nil, func(p *Process) {
		must(t, p.Assume(*who))
		equal(t, "the user", p.Username(), "ANN")
		equal(t, "FILLM, at its minimum", p.Info().Limits[executive.FILLM], 2)
		defer p.Waiting()()
		within(t, system, nil, func(p *Process) {
			fails(t, p.Assume(*who), status.USEREXC)
			colleague := *who
			colleague.Username = "BOB"
			fails(t, p.Assume(colleague), status.ACNTEXC)
			equal(t, "the user after a refusal", p.Username(), "SYSTEM")
		})
	})
	within(t, system, nil, func(p *Process) { must(t, p.Assume(*who)) })
}

func TestFullSystemStillAdmitsALogin(t *testing.T) {
	system := boot(t, executive.Config{Parameters: map[string]int64{"MAXPROCESSCNT": 3}})
	within(t, system, ann(), func(p *Process) {
		spawn(t, p, Spec{Flags: executive.Detached})
		fails(t, second(p.Spawn(Spec{Flags: executive.Detached, Main: idle})), status.NOSLOT)
		fails(t, second(system.CreateProcess(Spec{Main: idle}, executive.Origin{})), status.NOSLOT)
		must(t, second(system.CreateProcess(Spec{Main: idle}, executive.Origin{Terminal: &screen{name: "FTA1:"}})))
	})
	equal(t, "the number ended at shutdown", len(system.Shutdown()), 2)
	fails(t, second(system.CreateProcess(Spec{Main: idle}, executive.Origin{})), status.SHUT)
}

func TestErrorsThatShowOnlyInTheChild(t *testing.T) {
	system := boot(t, executive.Config{})
	within(t, system, ann(), func(p *Process) {
		folder := t.TempDir()
		log := filepath.Join(folder, "child.log")
		equal(t, "a missing image", await(t, p, spawn(t, p, Spec{Image: "NO_SUCH_IMAGE"})), status.FNF)
		child := spawn(t, p, Spec{Main: nothing, Input: filepath.Join(folder, "none.com"), Output: log})
		equal(t, "a missing input", await(t, p, child), status.FNF)
		if text, _ := os.ReadFile(log); !strings.Contains(string(text), "-OPENIN, ") {
			t.Errorf("the log holds %q", text)
		}
		child = spawn(t, p, Spec{Main: nothing, Output: filepath.Join(folder, "no", "folder.log")})
		equal(t, "a missing folder", await(t, p, child), status.DNF)
	})
}

func TestRegisteredImage(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		p.System().Register("Probe", func(p *Process) error {
			equal(t, "the command line", p.CommandLine(), "/ALL")
			equal(t, "the image's privileges", p.Masks().Image, security.Of(security.WORLD))
			equal(t, "WORLD", p.Has(security.WORLD), true)
			return status.Status(44)
		}, security.WORLD)
		for _, spec := range []string{"SYS$SYSTEM:PROBE", "sys$system:probe.exe;1", "SYS$SYSROOT:[SYSEXE]PROBE.EXE"} {
			equal(t, spec, await(t, p, spawn(t, p, Spec{Image: spec, CommandLine: "/ALL"})), 44)
		}
		_, found := p.FindImage("SYS$MANAGER:PROBE.EXE")
		equal(t, "an image in another directory", found, false)
		p.BecomeCLI("TEST")
		fails(t, p.RunImage("PROBE", "/ALL"), 44)
		equal(t, "WORLD after the image", p.Has(security.WORLD), false)
		fails(t, p.RunImage("NONE", ""), status.FNF)
	})
}

func TestCopyNames(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		must(t, second(p.Names().Define(logical.ProcessTable, logical.NewName("SHAPE", security.Supervisor, "round"))))
		equal(t, "a copied name", spawn(t, p, Spec{CopyNames: true}).Names().Value("SHAPE"), "round")
		equal(t, "a name that was not copied", spawn(t, p, Spec{}).Names().Value("SHAPE"), "")
	})
}

func TestDelayAndInterval(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		start, runs := time.Now(), make(chan time.Duration, 10)
		child := spawn(t, p, Spec{WakeAt: start.Add(time.Hour), Interval: time.Minute, Main: func(*Process) error {
			runs <- time.Since(start)
			return nil
		}})
		settle(p)
		equal(t, "the state", child.Summary().State, executive.HIB)
		must(t, p.Sleep(time.Hour+90*time.Second))
		must(t, p.CancelWake(at(child)))
		must(t, p.Sleep(time.Hour))
		equal(t, "the number of runs", len(runs), 2)
		equal(t, "the first run", <-runs, time.Hour)
		equal(t, "the second run", <-runs, time.Hour+time.Minute)

		once := spawn(t, p, Spec{Flags: executive.Hibernate, Main: nothing})
		settle(p)
		must(t, p.Wake(at(once)))
		equal(t, "the final status", await(t, p, once), status.NORMAL)
	})
}

func TestPanicEndsOneProcess(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		output := &transcript{}
		child := spawn(t, p, Spec{Streams: executive.Streams{Output: output}, Main: func(p *Process) error {
			must(t, p.ChargeMemory(1000))
			panic("out of cheese")
		}})
		before := p.Info().Limits[executive.PGFLQUOTA] - (p.Summary().Memory+511)/512
		equal(t, "the final status", await(t, p, child), status.BUGCHECK)
		equal(t, "what remains", p.Info().Remaining[executive.PGFLQUOTA], before)
		if !strings.Contains(output.text, "out of cheese") {
			t.Errorf("the output is %q", output.text)
		}
		child = spawn(t, p, Spec{Main: func(*Process) error {
			runtime.Goexit()
			return nil
		}})
		equal(t, "the status after Goexit", await(t, p, child), status.ABORT)
	})
}

func TestAccounting(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var names []string
		system := boot(t, executive.Config{Accounting: func(info *executive.Info) { names = append(names, info.Name) }})
		within(t, system, ann(security.ACNT), func(p *Process) {
			must(t, p.SetName("PARENT"))
			await(t, p, spawn(t, p, Spec{Name: "HIDDEN", Main: nothing, Flags: executive.NoAccounting}))
			spawn(t, p, Spec{Name: "CHILD"})
			equal(t, "Idle", system.Idle(), false)
		})
		equal(t, "the records", strings.Join(names, " "), "CHILD PARENT")
		equal(t, "Idle", system.Idle(), true)
	})
}
