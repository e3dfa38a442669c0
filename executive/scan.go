package executive

import (
	"cmp"
	"slices"
	"time"

	"dclsh/executive/internal/proctable"
	"dclsh/executive/status"
	"dclsh/executive/wildcard"
)

// A Scan is a walk through processes, this node's first, each node's in order of PID.
type Scan struct {
	caller   *Process
	criteria []Criterion
	local    *proctable.Cursor[PID, *Process] // Nil when there are no more.
	remote   []*Info
}

// A Criterion selects processes for a [Scan].
type Criterion func(*Info) bool

// Scan is $PROCESS_SCAN, and with no criteria the wildcard walk of $GETJPI. It
// covers the processes that exist now, that the caller may read, and that meet
// every criterion when their turn comes. The nodes are patterns for the members
// of the cluster to cover; with none, that is this node. A silent member
// gives UNREACHABLE, unless a pattern has a wildcard.
func (p *Process) Scan(nodes []string, criteria ...Criterion) (*Scan, error) {
	scan := &Scan{caller: p, criteria: criteria}
	here, others, err := p.system.chooseNodes(nodes)
	if err != nil {
		return nil, err
	}
	if here {
		scan.local = p.system.processes.After(0)
	}
	scan.remote, err = p.scanRemote(others)
	if err == status.UNREACHABLE && slices.ContainsFunc(nodes, wildcard.In) {
		err = nil
	}
	return scan, err
}

// Next returns the next process, or NOMOREPROC after the last.
func (s *Scan) Next() (*Info, error) {
	for {
		info := s.take()
		if info == nil {
			return nil, status.NOMOREPROC
		}
		if !slices.ContainsFunc(s.criteria, func(meets Criterion) bool { return !meets(info) }) {
			return info, nil
		}
	}
}

func (s *Scan) take() *Info {
	for s.local != nil {
		p, found := s.local.Next()
		if !found {
			s.local = nil
		} else if mayActOn(s.caller.Subject(), p.UIC()) {
			return new(p.Info())
		}
	}
	if len(s.remote) == 0 {
		return nil
	}
	info := s.remote[0]
	s.remote = s.remote[1:]
	return info
}

// Summaries lists every process of this node, in order of PID.
func (s *System) Summaries() []Summary {
	list := make([]Summary, 0, s.Count())
	for p := range s.processes.After(0).Each {
		list = append(list, p.Summary())
	}
	return list
}

// A Listing is the processes of one node.
type Listing struct {
	Node      string
	Booted    time.Time
	Processes []Summary
}

// Census lists every process on the chosen nodes, and needs no privilege. The
// nodes are as for [Process.Scan]. If one does not answer, the error says so
// and the listings of the others are still returned.
func (p *Process) Census(nodes ...string) ([]Listing, error) {
	here, others, err := p.system.chooseNodes(nodes)
	if err != nil {
		return nil, err
	}
	listings, err := p.censusRemote(others)
	if here {
		listings = append(listings, Listing{p.system.config.Node, p.system.booted, p.system.Summaries()})
	}
	slices.SortFunc(listings, func(a, b Listing) int { return cmp.Compare(a.Node, b.Node) })
	return listings, err
}
