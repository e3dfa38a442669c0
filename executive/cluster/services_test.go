package cluster

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"dclsh/executive"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
)

// patient is a lease that no loaded machine will miss.
const patient = time.Minute

func TestProcessControlAcrossNodes(t *testing.T) {
	r := newRig(t, patient)
	b, c, a := r.join("B"), r.join("C"), r.join("a")
	a.as(t, ann(0), func(p *executive.Process) {
		box := newInbox(t, p)
		box.expect(box.create("b::", "QUIT"), status.ABORT)
		box.expect(box.create("B", "NO_SUCH_IMAGE"), status.FNF)

		spec := on("B", "IDLE")
		spec.Name, spec.Mailbox = "CAF\xC9", box.Unit()
		pid, byName := create(t, p, spec), executive.Target{Name: "B::CAF\xC9"}
		fails(t, second(p.CreateProcess(spec)), status.DUPLNAM)
		spec.Node = "C"
		twin := create(t, p, spec)
		equal(t, "the node of the PID", pid.CSID(), b.node.Self().CSID())
		equal(t, "the node of its twin", twin.CSID(), c.node.Self().CSID())

		must(t, p.Suspend(byName))
		must(t, second(p.SetPriority(executive.Target{PID: pid}, 2)))
		info, err := p.GetInfo(byName)
		must(t, err)
		equal(t, "the process", fmt.Sprint(info.PID, info.Node, info.Name, info.State, info.Priority),
			fmt.Sprint(pid, "B", spec.Name, executive.SUSP, 2))
		must(t, p.DeleteProcess(byName))
		box.expect(pid, status.EXITFORCED)
		fails(t, p.Wake(executive.Target{PID: pid}), status.NONEXPR)
		must(t, p.ForceExit(executive.Target{PID: twin}, status.HANGUP))
		box.expect(twin, status.HANGUP)

		create(t, p, executive.Spec{Name: "B::LOOKALIKE", Image: "SYS$SYSTEM:IDLE"})
		info, err = p.GetInfo(executive.Target{Name: "B::LOOKALIKE"})
		must(t, err)
		equal(t, "the node of a name that only looks remote", info.Node, "A")

		fails(t, second(p.CreateProcess(on("NOSUCH", "IDLE"))), status.NOSUCHNODE)
		fails(t, p.Wake(executive.Target{Name: "NOSUCH::X"}), status.NOSUCHNODE)
		fails(t, second(p.CreateProcess(executive.Spec{Node: "B", Image: "SYS$SYSTEM:IDLE"})), status.BADPARAM)
	})
}

func TestScanAndCensusAcrossNodes(t *testing.T) {
	const many = 600 // More than two replies hold.
	r := newRig(t, patient)
	_, c, a := r.join("B"), r.join("C"), r.join("A")
	c.accounts.Delete("ANN")
	a.as(t, ann(0), func(p *executive.Process) {
		for range many {
			create(t, p, on("B", "IDLE"))
		}
		scan, err := p.Scan([]string{"*"})
		must(t, err)
		found := map[string]int{}
		for info, err := scan.Next(); err == nil; info, err = scan.Next() {
			found[info.Node]++
		}
		equal(t, "what the scan found", fmt.Sprint(found), "map[A:1 B:600]")

		listings, err := p.Census("*")
		must(t, err)
		for _, listing := range listings {
			found[listing.Node] = len(listing.Processes)
		}
		equal(t, "the census", fmt.Sprint(found), "map[A:2 B:601 C:1]")
	})
}

func TestQuotasComeFromBothNodes(t *testing.T) {
	r := newRig(t, patient)
	b := r.joinAt("B", r.url(), map[string]int64{"PQL_DBIOLM": 999, "PQL_MDIOLM": 77})
	a, spec := r.join("A"), on("B", "IDLE")
	spec.Quotas = []executive.QuotaValue{
		{Quota: executive.FILLM, Value: 5}, {Quota: executive.FILLM, Value: 9999}, {Quota: executive.DIOLM, Value: 5},
	}
	for privileges, files := range map[security.Privileges]int64{0: 50, security.Of(security.IMPERSONATE): 9999} {
		who := ann(privileges)
		who.Quotas = []executive.QuotaValue{{Quota: executive.FILLM, Value: 50}}
		a.as(t, who, func(p *executive.Process) {
			limits := b.Process(create(t, p, spec)).Info().Limits
			equal(t, "FILLM", limits[executive.FILLM], files)
			equal(t, "BIOLM, the target's default", limits[executive.BIOLM], 999)
			equal(t, "DIOLM, the target's minimum", limits[executive.DIOLM], 77)
		})
	}
}

func TestTargetGrantsNothingBeyondItsRecord(t *testing.T) {
	r := newRig(t, patient)
	b, a := r.join("B"), r.join("A")
	record := *ann(security.Of(security.TMPMBX, security.OPER))
	record.UIC, record.Rights, record.Limits.MaxDetached = security.NewUIC(0o310, 1), nil, 1
	b.accounts.Store("ANN", record)
	namesake, err := b.CreateProcess(executive.Spec{Main: idle, UIC: ann(0).UIC}, executive.Origin{})
	must(t, err)

	a.as(t, ann(security.AllPrivileges), func(p *executive.Process) {
		spec := on("B", "IDLE")
		spec.Privileges, spec.Priority = new(security.AllPrivileges), new(30)
		spec.Quotas = []executive.QuotaValue{{Quota: executive.FILLM, Value: 9999}}
		info := b.Process(create(t, p, spec)).Info()
		equal(t, "the privileges", info.Privileges.Authorized, record.Authorized)
		equal(t, "the UIC", info.UIC, record.UIC)
		equal(t, "the priority", info.Priority, 4)
		equal(t, "FILLM", info.Limits[executive.FILLM], 1024)
		equal(t, "HOST$ACCESS", slices.Contains(info.Rights, uaf.HostAccess), false)

		fails(t, second(p.CreateProcess(spec)), status.EXPRCLM)
		spec.UIC = security.SystemUIC
		fails(t, second(p.CreateProcess(spec)), status.NOPRIV)
		fails(t, p.DeleteProcess(executive.Target{PID: namesake.PID()}), status.NOPRIV)
		b.accounts.Delete("ANN")
		fails(t, second(p.CreateProcess(on("B", "IDLE"))), status.NOSUCHUSER)
		fails(t, p.DeleteProcess(executive.Target{PID: info.PID}), status.NOSUCHUSER)
	})

	b.accounts.Store("ANN", *ann(security.AllPrivileges))
	confined := ann(0)
	confined.Rights = nil
	a.as(t, confined, func(p *executive.Process) {
		child := b.Process(create(t, p, on("B", "IDLE")))
		equal(t, "the privileges of a powerless creator's process", child.Masks().Authorized, p.Privileges())
		equal(t, "its HOST$ACCESS", child.HostAccess(), false)
		fails(t, second(p.GetInfo(executive.Target{PID: b.Swapper().PID()})), status.NOPRIV)
	})
}

// BenchmarkRemote compares the creation of a process on another node with a
// bare request and reply through the same server.
func BenchmarkRemote(b *testing.B) {
	r := newRig(b, patient)
	r.join("B")
	perSecond := func(b *testing.B, once func() error) {
		start := time.Now()
		for b.Loop() {
			if err := once(); err != nil {
				b.Fatal(err)
			}
		}
		b.ReportMetric(float64(b.N)/time.Since(start).Seconds(), "ops/s")
	}
	b.Run("RoundTrip", func(b *testing.B) {
		echo, caller := r.spy(), r.spy()
		must(b, second(echo.Subscribe("echo", func(m *nats.Msg) { m.Respond(m.Data) })))
		must(b, echo.Flush())
		perSecond(b, func() error { return second(caller.Request("echo", []byte("hello"), time.Minute)) })
	})
	a := r.join("A")
	b.Run("Create", func(b *testing.B) {
		a.as(b, ann(0), func(p *executive.Process) {
			perSecond(b, func() error { return second(p.CreateProcess(on("B", "QUIT"))) })
		})
	})
}
