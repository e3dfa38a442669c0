package executive_test

import (
	"context"
	"fmt"
	"testing"

	"dclsh/executive"
)

// A pair is one node's view of a cluster of two, which call each other directly.
type pair struct {
	self  executive.Member
	other *executive.System
}

func pairMembers() []executive.Member {
	return []executive.Member{{Name: "A", Number: 1, Incarnation: "1"}, {Name: "B", Number: 2, Incarnation: "1"}}
}

func (c *pair) Self() executive.Member      { return c.self }
func (c *pair) Members() []executive.Member { return pairMembers() }

func (c *pair) Call(_ context.Context, _ executive.Member, request []byte, _ bool) ([]byte, error) {
	return c.other.Serve(c.self, request)
}

// bootPair boots the nodes A and B, and gives B that many processes of ANN's.
func bootPair(t testing.TB, processes int, spec Spec) (a *executive.System) {
	b := boot(t, executive.Config{
		Cluster: &pair{self: pairMembers()[1]}, Parameters: map[string]int64{"MAXPROCESSCNT": 1 << 20},
		Accounts: func(string) (executive.Identity, bool) { return *ann(), true },
	})
	spec.Main = idle
	for range processes {
		login(t, b, ann(), spec)
	}
	return boot(t, executive.Config{Cluster: &pair{pairMembers()[0], b}})
}

func TestListingsOfAnotherNodeKeepEveryByte(t *testing.T) {
	const name = "caf\xe9 \\é\""
	within(t, bootPair(t, 1, Spec{Name: name}), ann(), func(p *Process) {
		listings, err := p.Census("B")
		must(t, err)
		equal(t, "the name in the census", listings[0].Processes[1].Name, name)
		scan, err := p.Scan([]string{"B"})
		must(t, err)
		info, err := scan.Next()
		must(t, err)
		equal(t, "the name in the scan", info.Name, name)
		info, err = p.GetInfo(Target{Name: "B::" + name})
		must(t, err)
		equal(t, "the name that $GETJPI gives", info.Name, name)
	})
}

// BenchmarkRemoteListing reads another node's processes. The time for each must
// not grow with their number.
func BenchmarkRemoteListing(b *testing.B) {
	for _, count := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			within(b, bootPair(b, count, Spec{}), ann(), func(p *Process) {
				for b.Loop() {
					listings, err := p.Census("B")
					must(b, err)
					equal(b, "the length of the listing", len(listings[0].Processes), count+1)
				}
			})
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*count), "µs/process")
		})
	}
}
