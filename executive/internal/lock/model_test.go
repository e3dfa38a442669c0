package lock_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"dclsh/executive/internal/lock"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// compatible is the table of the manuals, in the order NL, CR, CW, PR, PW, EX.
func compatible(a, b lock.Mode) bool {
	return [...]string{"yyyyyy", "yyyyy-", "yyy---", "yy-y--", "yy----", "y-----"}[a][b] == 'y'
}

const modes = 6

// A process counts its charges, and drops its ASTs.
type process struct {
	owner       lock.Owner
	locks, asts atomic.Int64
}

func (p *process) Owner() *lock.Owner            { return &p.owner }
func (*process) ID() uint32                      { return 1 }
func (*process) Subject() security.Subject       { return security.Subject{} }
func (*process) AccessMode() security.AccessMode { return security.User }
func (p *process) RefundLock()                   { p.locks.Add(-1) }
func (p *process) RefundAST()                    { p.asts.Add(-1) }
func (p *process) QueueAST(func())               { p.asts.Add(-1) }

func (p *process) ChargeLock() error {
	p.locks.Add(1)
	return nil
}

func (p *process) ChargeAST() error {
	p.asts.Add(1)
	return nil
}

func (p *process) requireRepaid(t *testing.T) {
	t.Helper()
	if p.locks.Load() != 0 || p.asts.Load() != 0 {
		t.Errorf("%d locks and %d ASTs are still charged", p.locks.Load(), p.asts.Load())
	}
}

type entry struct {
	id           lock.ID
	process      *process
	state        lock.State
	held, wanted lock.Mode
}

// A model is one resource, as a list in the order of its latest requests.
type model []*entry

func (m model) fits(e *entry, mode lock.Mode) bool {
	return !slices.ContainsFunc(m, func(other *entry) bool {
		return other != e && other.state != lock.Waiting && !compatible(mode, other.held)
	})
}

func (m model) first(state lock.State) *entry {
	if i := slices.IndexFunc(m, func(e *entry) bool { return e.state == state }); i >= 0 {
		return m[i]
	}
	return nil
}

func (m model) serve() {
	for _, state := range []lock.State{lock.Converting, lock.Waiting} {
		for e := m.first(state); e != nil; e = m.first(state) {
			if !m.fits(e, e.wanted) {
				return
			}
			e.state, e.held = lock.Granted, e.wanted
		}
	}
}

func (m model) without(gone func(*entry) bool) model { return slices.DeleteFunc(m, gone) }

// step does one random thing to both the manager and the model, and returns the model.
func (m model) step(t *testing.T, manager *lock.Manager, random *rand.Rand, p *process) model {
	request := lock.Request{Name: "R", Mode: lock.Mode(random.IntN(modes)), AST: func(error) {}, Blocking: func() {}}
	if random.IntN(4) == 0 {
		request.Flags = lock.NoQueue
	}
	e, action := &entry{process: p, state: lock.Waiting}, random.IntN(10)
	if len(m) > 0 && action >= 3 {
		e = m[random.IntN(len(m))]
	}
	isIt := func(other *entry) bool { return other == e }
	var got, want error
	switch {
	case e.id == 0 || action < 6:
		request.Convert = e.id
		idle := m.first(lock.Converting) == nil && m.first(lock.Waiting) == nil
		atOnce := (idle || e.id != 0) && m.fits(e, request.Mode)
		var result *lock.Result
		result, got = manager.Enqueue(e.process, request)
		switch {
		case e.id != 0 && e.state != lock.Granted:
			want = status.CVTUNGRANT
		case !atOnce && request.Flags == lock.NoQueue:
			want = status.NOTQUEUED
		case got == nil:
			e.id, e.wanted, m = result.ID, request.Mode, append(m.without(isIt), e)
			if atOnce {
				e.state, e.held = lock.Granted, request.Mode
			} else if e.state == lock.Granted {
				e.state = lock.Converting
			}
		}
	case action == 6:
		got = manager.Dequeue(e.process, e.id, nil, lock.Cancel)
		switch e.state {
		case lock.Granted:
			want = status.CANCELGRANT
		case lock.Converting:
			e.state, e.wanted = lock.Granted, e.held
		default:
			m = m.without(isIt)
		}
	case action < 9:
		got, m = manager.Dequeue(e.process, e.id, nil, 0), m.without(isIt)
	default:
		manager.Rundown(p.Owner(), security.User)
		m = m.without(func(other *entry) bool { return other.process == p })
	}
	if got != want {
		t.Fatalf("action %d on %+v gave %v, want %v", action, e, got, want)
	}
	m.serve()
	return m
}

func TestManagerAgreesWithModel(t *testing.T) {
	for seed := range uint64(20) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			manager, random := lock.New(func() time.Duration { return 0 }), rand.New(rand.NewPCG(seed, 0))
			processes := []*process{{}, {}, {}, {}}
			var m model
			for range 1000 {
				p := processes[random.IntN(len(processes))]
				m = m.step(t, manager, random, p)
				if ids, _ := manager.List(p, 0); len(ids) != len(m) {
					t.Fatalf("there are %d locks, want %d", len(ids), len(m))
				}
				for _, e := range m {
					info, err := manager.Info(p, e.id)
					if got := (entry{e.id, e.process, info.State, info.Granted, info.Requested}); err != nil || got != *e {
						t.Fatalf("a lock is %+v (%v), want %+v", got, err, *e)
					}
				}
			}
			for _, p := range processes {
				manager.Rundown(p.Owner(), security.User)
				p.requireRepaid(t)
			}
		})
	}
}

// A ledger is what the workers believe that they hold of one resource.
type ledger struct {
	mu   sync.Mutex
	held map[lock.ID]lock.Mode
}

func (l *ledger) enter(t *testing.T, id lock.ID, mode lock.Mode) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for other, held := range l.held {
		if other != id && !compatible(mode, held) {
			t.Errorf("modes %d and %d are held together", mode, held)
		}
	}
	l.held[id] = mode
}

func (l *ledger) leave(id lock.ID) {
	l.mu.Lock()
	defer l.mu.Unlock()
	delete(l.held, id)
}

// The workers lock in any order, so they finish only if every deadlock is broken.
func TestConcurrentHoldersAreCompatible(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		manager := lock.New(func() time.Duration { return time.Second })
		ledgers := make([]ledger, 3)
		for i := range ledgers {
			ledgers[i].held = map[lock.ID]lock.Mode{}
		}
		var deadlocks atomic.Int64
		var workers sync.WaitGroup
		for seed := range uint64(8) {
			workers.Go(func() {
				p, random := &process{}, rand.New(rand.NewPCG(seed, 1))
				for range 200 {
					err := transact(t, manager, p, random, ledgers)
					if errors.Is(err, status.DEADLOCK) {
						deadlocks.Add(1)
					} else if err != nil {
						t.Error(err)
					}
				}
				p.requireRepaid(t)
			})
		}
		workers.Wait()
		if deadlocks.Load() == 0 {
			t.Error("no deadlock arose, so none was tried")
		}
	})
}

// transact takes or converts three locks, and then frees them.
func transact(t *testing.T, manager *lock.Manager, p *process, random *rand.Rand, ledgers []ledger) error {
	ids := make([]lock.ID, len(ledgers))
	defer func() {
		for i, id := range ids {
			ledgers[i].leave(id)
		}
		manager.Rundown(p.Owner(), security.User)
	}()
	for range 3 {
		i, mode := random.IntN(len(ledgers)), lock.Mode(random.IntN(modes))
		ledgers[i].leave(ids[i]) // A conversion may give up the old mode at any moment.
		result, err := manager.Enqueue(p, lock.Request{Name: fmt.Sprint(i), Convert: ids[i], Mode: mode})
		if err != nil {
			return err
		}
		if result.Done != nil {
			select {
			case <-result.Done:
			case <-time.After(time.Hour):
				return errors.New("a deadlock was not found")
			}
		}
		if result.Err != nil {
			return result.Err
		}
		ids[i] = result.ID
		ledgers[i].enter(t, result.ID, mode)
		time.Sleep(time.Duration(random.IntN(3)) * time.Millisecond)
	}
	return nil
}
