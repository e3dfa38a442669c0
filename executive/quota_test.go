package executive_test

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"dclsh/executive"
	"dclsh/executive/logical"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

func quota(q executive.Quota, value int64) executive.QuotaValue {
	return executive.QuotaValue{Quota: q, Value: value}
}

func TestQuotaList(t *testing.T) {
	const astlm, fillm, cpulm, jtquota = executive.ASTLM, executive.FILLM, executive.CPULM, executive.JTQUOTA
	for name, c := range map[string]struct {
		detached, impersonate bool
		list                  Quotas
		want                  executive.QuotaValue
	}{
		"default":                   {want: quota(executive.BIOLM, 150)},
		"last entry wins":           {list: Quotas{quota(astlm, 10), quota(astlm, 20)}, want: quota(astlm, 20)},
		"minimum":                   {list: Quotas{quota(astlm, 1)}, want: quota(astlm, 4)},
		"cut to the creator's":      {list: Quotas{quota(astlm, 99)}, want: quota(astlm, 50)},
		"subprocess is cut even so": {impersonate: true, list: Quotas{quota(astlm, 99)}, want: quota(astlm, 50)},
		"pooled value is ignored":   {list: Quotas{quota(fillm, 5)}, want: quota(fillm, 40)},
		"job table is shared":       {list: Quotas{quota(jtquota, 5)}, want: quota(jtquota, 2048)},
		"detached has a pool":       {detached: true, list: Quotas{quota(fillm, 5)}, want: quota(fillm, 5)},
		"detached is cut":           {detached: true, list: Quotas{quota(fillm, 99)}, want: quota(fillm, 40)},
		"unlimited table is cut":    {detached: true, list: Quotas{quota(jtquota, 0)}, want: quota(jtquota, 2048)},
		"IMPERSONATE is not cut": {
			detached: true, impersonate: true, list: Quotas{quota(fillm, 99)}, want: quota(fillm, 99),
		},
		"half the CPU time":         {want: quota(cpulm, 500)},
		"zero is half":              {list: Quotas{quota(cpulm, 0)}, want: quota(cpulm, 500)},
		"detached has no CPU limit": {detached: true, want: quota(cpulm, 0)},
		"detached zero is half":     {detached: true, list: Quotas{quota(cpulm, 0)}, want: quota(cpulm, 500)},
		"default set within its size": {
			list: Quotas{quota(executive.WSQUOTA, 100)}, want: quota(executive.WSDEFAULT, 100),
		},
	} {
		t.Run(name, func(t *testing.T) {
			who, spec := ann(), Spec{Quotas: c.list}
			if c.impersonate {
				who = ann(security.IMPERSONATE)
			}
			if c.detached {
				spec.Flags = executive.Detached
			}
			who.Quotas = Quotas{quota(astlm, 50), quota(fillm, 40), quota(cpulm, 1000), quota(jtquota, 2048)}
			as(t, who, func(t *testing.T, p *Process) {
				equal(t, c.want.Quota.String(), spawn(t, p, spec).Info().Limits[c.want.Quota], c.want.Value)
			})
		})
	}
}

func TestUnusedCPUTimeIsReturned(t *testing.T) {
	as(t, limited(ann(), executive.CPULM, 1000), func(t *testing.T, p *Process) {
		spawn(t, p, Spec{Flags: executive.Detached, Quotas: Quotas{quota(executive.CPULM, 100)}})
		child := spawn(t, p, Spec{Quotas: Quotas{quota(executive.CPULM, 300)}, Main: func(*Process) error {
			time.Sleep(time.Second) // It keeps its slot, so on this clock it computes.
			return nil
		}})
		equal(t, "the limit while the child lives", p.Info().Limits[executive.CPULM], 700)
		await(t, p, child)
		equal(t, "the limit afterwards", p.Info().Limits[executive.CPULM], 900)
	})
}

func TestCPULimit(t *testing.T) {
	p := login(t, boot(t, executive.Config{}), limited(ann(), executive.CPULM, 3), Spec{Main: spin})
	equal(t, "the final status", p.FinalStatus(), status.EXCPUTIM)
	if used := p.CPUTime(); used < 3*executive.CPUTick {
		t.Errorf("it was deleted after %v", used)
	}
}

func TestWaitingUsesNoCPUTime(t *testing.T) {
	as(t, limited(ann(), executive.CPULM, 1), func(t *testing.T, p *Process) {
		must(t, p.Sleep(time.Hour))
		equal(t, "the CPU time", p.CPUTime(), 0)
	})
}

func TestTimerQuotas(t *testing.T) {
	as(t, limited(limited(ann(), executive.TQELM, 5), executive.ASTLM, 4), func(t *testing.T, p *Process) {
		later := time.Now().Add(time.Hour)
		for range 3 {
			must(t, second(p.SetTimer(later, 1, func() {})))
		}
		must(t, p.ScheduleWake(Target{}, later, 0))
		fails(t, p.ScheduleWake(Target{}, later, 0), status.EXASTLM)
		fails(t, second(p.SetTimer(later, 1, func() {})), status.EXASTLM)
		must(t, second(p.SetTimer(later, 2, nil)))
		spawn(t, p, Spec{Main: func(p *Process) error { return p.Sleep(time.Hour) }})
		settle(p)
		fails(t, p.Sleep(time.Second), status.EXTQELM)
		p.CancelTimer(1)
		equal(t, "the timers left", p.Info().Remaining[executive.TQELM], 3)
		equal(t, "the ASTs left", p.Info().Remaining[executive.ASTLM], 3)
	})
}

func TestMemoryIsPooled(t *testing.T) {
	const size = 4096 * executive.Pagelet
	as(t, limited(ann(), executive.PGFLQUOTA, 0), func(t *testing.T, p *Process) {
		child := spawn(t, p, Spec{Main: func(p *Process) error {
			must(t, p.ChargeMemory(size*3/4))
			return idle(p)
		}})
		settle(p)
		fails(t, p.ChargeMemory(size/2), status.EXPGFLQUOTA)
		must(t, p.DeleteProcess(at(child)))
		must(t, p.ChargeMemory(size/2))
		child.RefundMemory(size) // Too late to count.
		fails(t, p.ChargeMemory(size*3/4), status.EXPGFLQUOTA)
	})
}

func TestJobTableQuota(t *testing.T) {
	big := logical.NewName("BIG", security.Supervisor, strings.Repeat("x", 2000))
	as(t, limited(ann(), executive.JTQUOTA, 1024), func(t *testing.T, p *Process) {
		fails(t, second(p.Names().Define(logical.JobTable, big)), status.EXLNMQUOTA)
	})
	as(t, limited(ann(), executive.JTQUOTA, 0), func(t *testing.T, p *Process) {
		must(t, second(p.Names().Define(logical.JobTable, big)))
	})
}

func TestFileQuotas(t *testing.T) {
	for _, c := range []struct {
		limit executive.QuotaValue
		want  status.Status
	}{{quota(executive.FILLM, 3), status.EXFILLM}, {quota(executive.ENQLM, 30), status.EXENQLM}} {
		within(t, boot(t, executive.Config{}), limited(ann(), c.limit.Quota, c.limit.Value), func(p *Process) {
			name := rms.Name{Spec: filepath.Join(t.TempDir(), "shared.dat")}
			options := rms.Options{Access: rms.Append, CreateIf: true, Share: rms.ShareWrite}
			await(t, p, spawn(t, p, Spec{Main: func(p *Process) error {
				for range c.limit.Value {
					must(t, second(p.Files().Open(p.Context(), name, options)))
				}
				fails(t, second(p.Files().Open(p.Context(), name, options)), c.want)
				return nil
			}}))
			equal(t, "what remains", p.Info().Remaining[c.limit.Quota], c.limit.Value)
		})
	}
}

func TestParameters(t *testing.T) {
	as(t, ann(), func(t *testing.T, p *Process) {
		fails(t, p.SetParameters(map[string]int64{"PQL_DBIOLM": 9}), status.NOCMKRNL)
	})
	as(t, ann(security.CMKRNL), func(t *testing.T, p *Process) {
		fails(t, p.SetParameters(map[string]int64{"PQL_DBIOLM": 9, "MAXPROCESSCNT": 0}), status.BADPARAM)
		fails(t, p.SetParameters(map[string]int64{"NO_SUCH": 9}), status.BADPARAM)
		equal(t, "PQL_DBIOLM after a refusal", p.System().Parameters()["PQL_DBIOLM"], 150)
		must(t, p.SetParameters(map[string]int64{"PQL_DBIOLM": 9, "PQL_MDIOLM": 777}))
		limits := spawn(t, p, Spec{Flags: executive.Detached}).Info().Limits
		equal(t, "BIOLM", limits[executive.BIOLM], 9)
		equal(t, "DIOLM", limits[executive.DIOLM], 777)
	})
}

func TestJobsShareOnePageFile(t *testing.T) {
	const megabyte = 1 << 20
	system := boot(t, executive.Config{})
	system.SetMemoryLimit(64 * megabyte)
	for range 2 { // The second job finds that the first has given everything back.
		within(t, system, limited(ann(), executive.PRCLM, 1000), func(p *Process) {
			fails(t, p.ChargeMemory(30*megabyte), status.INSFMEM)
			must(t, p.ChargeMemory(20*megabyte))
			within(t, system, ann(), func(other *Process) {
				fails(t, other.ChargeMemory(20*megabyte), status.INSFMEM)
				must(t, other.ChargeMemory(megabyte))
			})
			var err error
			for err == nil {
				_, err = p.CreateProcess(Spec{Main: idle})
			}
			fails(t, err, status.INSFMEM)
		})
	}
}
