package executive_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"dclsh/executive"
	"dclsh/executive/status"
)

// A puppet is a process that does what the model tells it, with what the model
// believes of it.
type puppet struct {
	*Process
	strings                  chan func(*Process)
	parent, master           *puppet
	name                     string
	suspended, resumePending bool
}

func (u *puppet) main(p *Process) error {
	for p.Checkpoint() == nil {
		var act func(*Process)
		resume := p.Waiting()
		select {
		case act = <-u.strings:
		case <-p.Context().Done():
		}
		if resume(); act != nil {
			act(p)
		}
	}
	return nil
}

const modelSubprocesses, modelProcesses = 8, 40

// A model predicts the result of each service, and the state that it leaves.
type model struct {
	*testing.T
	random *rand.Rand
	root   *Process
	live   []*puppet
}

func (m *model) count(chosen func(*puppet) bool) int {
	return len(slices.DeleteFunc(slices.Clone(m.live), func(u *puppet) bool { return !chosen(u) }))
}

func (m *model) taken(name string, by *puppet) bool {
	return m.count(func(u *puppet) bool { return u != by && u.name == name }) > 0
}

// do has a puppet call a service, and checks the result.
func (m *model) do(u *puppet, want status.Status, service func(*Process) error) {
	u.strings <- func(p *Process) { equal(m, "the result", status.Of(service(p)), want) }
	settle(m.root)
}

func (m *model) create(creator *puppet, name string) {
	child := &puppet{strings: make(chan func(*Process), 1), name: name, parent: creator, master: creator.master}
	spec := Spec{Name: name, Main: child.main, Priority: new(m.random.IntN(5))}
	if m.random.IntN(4) == 0 {
		child.parent, child.master, spec.Flags = nil, child, executive.Detached
	}
	want := status.NORMAL
	switch inJob := m.count(func(u *puppet) bool { return u.master == child.master }); {
	case len(m.live)+2 >= modelProcesses:
		want = status.NOSLOT
	case m.taken(name, nil):
		want = status.DUPLNAM
	case inJob > modelSubprocesses:
		want = status.EXQUOTA
	}
	m.do(creator, want, func(p *Process) (err error) {
		child.Process, err = p.Spawn(spec)
		return err
	})
	if child.Process != nil {
		m.live = append(m.live, child)
	}
}

func (m *model) bury(victim *puppet) {
	m.live = slices.DeleteFunc(m.live, func(u *puppet) bool {
		for u != nil && u != victim {
			u = u.parent
		}
		return u != nil
	})
}

func (m *model) step() {
	u, name := m.live[m.random.IntN(len(m.live))], fmt.Sprint("P", m.random.IntN(100))
	switch choice := m.random.IntN(12); {
	case choice < 2 && u != m.live[0]:
		must(m, m.root.DeleteProcess(Target{Name: u.name}))
		m.bury(u)
	case choice == 2:
		must(m, m.root.Suspend(at(u.Process)))
		u.suspended, u.resumePending = u.suspended || !u.resumePending, false
	case choice == 3, u.suspended:
		must(m, m.root.Resume(at(u.Process)))
		u.suspended, u.resumePending = false, !u.suspended
	case choice == 4 && m.taken(name, u):
		m.do(u, status.DUPLNAM, func(p *Process) error { return p.SetName(name) })
	case choice == 4:
		m.do(u, status.NORMAL, func(p *Process) error { return p.SetName(name) })
		u.name = name
	case choice == 5 && u != m.live[0]:
		m.do(u, status.NORMAL, acquire)
	default:
		m.create(u, name)
	}
}

// acquire takes a little of several quotas, and never gives it back.
func acquire(p *Process) error {
	later := time.Now().Add(time.Hour)
	return errors.Join(
		p.ChargeMemory(100), second(p.SetTimer(later, 0, func() {})), p.ScheduleWake(Target{}, later, time.Hour),
		second(p.CreateMailbox(MailboxSpec{Name: fmt.Sprint("BOX", p.PID()%4)})),
	)
}

func (m *model) check() {
	equal(m, "the count of processes", m.root.System().Count(), len(m.live)+2)
	for _, u := range m.live {
		info := u.Info()
		equal(m, "a name", info.Name, u.name)
		equal(m, "a suspension", info.State == executive.SUSP, u.suspended)
		equal(m, "a count of children", info.Subprocesses,
			m.count(func(other *puppet) bool { return other.parent == u }))
	}
}

// The bubble fails the test if a goroutine is left when it ends.
func TestModel(t *testing.T) {
	for seed := range uint64(3) {
		synctest.Test(t, func(t *testing.T) {
			system := boot(t, executive.Config{Slots: 2, Parameters: map[string]int64{"MAXPROCESSCNT": modelProcesses}})
			who := limited(ann(), executive.PRCLM, modelSubprocesses)
			first := &puppet{strings: make(chan func(*Process), 1), name: "FIRST"}
			first.Process, first.master = login(t, system, who, Spec{Name: first.name, Main: first.main}), first
			within(t, system, who, func(p *Process) {
				settle(p)
				before := first.Info().Remaining
				m := &model{T: t, random: rand.New(rand.NewPCG(seed, 0)), root: p, live: []*puppet{first}}
				for i := 0; i < 2000 && !t.Failed(); i++ {
					m.step()
					m.check()
				}
				for len(m.live) > 1 {
					must(t, p.DeleteProcess(at(m.live[1].Process)))
					m.bury(m.live[1])
				}
				equal(t, fmt.Sprint("what remains with seed ", seed), first.Info().Remaining, before)
				equal(t, "the number of mailboxes", len(system.Mailboxes()), 0)
			})
		})
	}
}

// Here nothing is predicted: processes act on each other all at once, for the
// race detector, and at the end everything must have been given back.
func TestRiot(t *testing.T) {
	system := boot(t, executive.Config{Slots: 2})
	within(t, system, limited(ann(), executive.PRCLM, 30), func(root *Process) {
		before := root.Info().Remaining
		ended := make(chan struct{}, 1<<16)
		for round := uint64(0); len(ended) < 2000; round++ {
			if rioter, err := root.Spawn(riot(round, ended)); err == nil {
				_ = root.Sleep(time.Millisecond)
				_ = root.DeleteProcess(at(rioter)) // It may have gone already.
				await(t, root, rioter)
			}
		}
		equal(t, "what remains", root.Info().Remaining, before)
		equal(t, "the count of processes", system.Count(), 2)
	})
}

func riot(seed uint64, ended chan<- struct{}) Spec {
	return Spec{Ended: func(*executive.Info) { ended <- struct{}{} }, Main: func(p *Process) error {
		random := rand.New(rand.NewPCG(seed, 1))
		for range 40 {
			name := fmt.Sprint("R", random.IntN(8))
			acts := append(services(p),
				func(Target) error { return p.SetName(name) },
				func(Target) error { return acquire(p) },
				func(Target) error { return second(p.Census()) },
			)
			for range 3 {
				acts = append(acts, func(Target) error { return second(p.Spawn(riot(random.Uint64(), ended))) })
			}
			_ = acts[random.IntN(len(acts))](Target{Name: name}) // Refusals are expected.
			if err := p.Checkpoint(); err != nil {
				return err
			}
		}
		return nil
	}}
}
