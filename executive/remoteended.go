package executive

import (
	"sync"
	"time"

	"dclsh/executive/internal/remote"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/store"
)

// A termination message crosses the cluster like this. The creator's node keeps
// a watch, and the process's node sends a notice until it is acknowledged.
// Whichever comes first, the notice or the news that the node has left, takes
// the watch away and writes the message. So there is exactly one.

// A terminationNotice reports the end of a process to the node that created it.
type terminationNotice struct {
	Watch uint64
	Termination
	Account store.Text // In JSON it hides the field of that name.
}

func newTerminationNotice(watch uint64, info *Info) terminationNotice {
	return terminationNotice{watch, info.termination(info.Ended.Location()), store.Text(info.Account)}
}

func endedCall() remote.Call[[]terminationNotice, struct{}] {
	return remote.Call[[]terminationNotice, struct{}]{Name: "process.ended"}
}

// A watch is a creator's wait for the end of a process on another node.
type watch struct {
	incarnation string
	unit        int
	creator     security.Subject
	zone        *time.Location
	// simulated is the message for when the node leaves. It has no PID until
	// the creation has been answered.
	simulated Termination
	nodeLeft  bool // The node left before that.
}

type watches struct {
	mu   sync.Mutex
	last uint64
	open map[uint64]*watch
}

func (w *watches) add(creator *Process, on Member, unit int) uint64 {
	who := creator.persona.Load()
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.open == nil {
		w.open = map[uint64]*watch{}
	}
	w.last++
	w.open[w.last] = &watch{
		incarnation: on.Incarnation, unit: unit, creator: creator.Subject(), zone: creator.Location(),
		simulated: Termination{
			Status: status.NODELEAVE, Account: who.account, Username: who.username, Created: time.Now(),
		},
	}
	return w.last
}

// settleWatch records the answer to a creation: a PID, or zero for a failure.
func (s *System) settleWatch(id uint64, pid PID) {
	s.watches.mu.Lock()
	defer s.watches.mu.Unlock()
	switch w := s.watches.open[id]; {
	case w == nil:
	case pid == 0:
		delete(s.watches.open, id)
	default:
		w.simulated.PID = pid
		if w.nodeLeft {
			s.simulate(id, w)
		}
	}
}

// MemberLeft tells the system that a member has left the cluster. Each creator
// that waits for the end of a process there gets a termination message with the
// status NODELEAVE.
func (s *System) MemberLeft(m Member) {
	s.watches.mu.Lock()
	defer s.watches.mu.Unlock()
	for id, w := range s.watches.open {
		if w.incarnation != m.Incarnation {
			continue
		}
		w.nodeLeft = true
		if w.simulated.PID != 0 {
			s.simulate(id, w)
		}
	}
}

func (s *System) simulate(id uint64, w *watch) {
	w.simulated.Ended = time.Now()
	s.closeWatch(id, w, w.simulated)
}

func (s *System) serveEnded(from remote.Node, notices []terminationNotice) (struct{}, error) {
	s.watches.mu.Lock()
	defer s.watches.mu.Unlock()
	for _, notice := range notices {
		if w := s.watches.open[notice.Watch]; w != nil && w.incarnation == from.Incarnation {
			notice.Termination.Account = string(notice.Account)
			s.closeWatch(notice.Watch, w, notice.Termination)
		}
	}
	return struct{}{}, nil
}

// closeWatch is called with s.watches.mu held.
func (s *System) closeWatch(id uint64, w *watch, message Termination) {
	delete(s.watches.open, id)
	message.Created, message.Ended = message.Created.In(w.zone), message.Ended.In(w.zone)
	s.sendTermination(w.unit, w.creator, message)
}
