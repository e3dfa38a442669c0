// Package cluster joins systems into a cluster through a NATS server.
//
// Calls between members are NATS requests. Membership is a lease in a JetStream
// key-value bucket, which each member renews several times within its life. The
// server republishes every renewal, so each member hears the others and judges
// by its own clock when one has gone. A member that cannot renew its own lease
// judges nobody, since the silence may be on its side.
//
// A system joins in three steps, because its PIDs depend on its node number:
//
//	node, err := cluster.Join(config)
//	system, err := executive.NewSystem(executive.Config{Cluster: node, Accounts: accounts})
//	node.Serve(system)
//
// It leaves with system.Shutdown and then node.Leave.
package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"log/slog"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"dclsh/executive"
	"dclsh/executive/host"
	"dclsh/executive/internal/ascii"
	"dclsh/executive/internal/remote"
	"dclsh/executive/status"
)

// protocol covers the envelope of a call as well as its body.
const protocol = remote.Version

// A Node is a system's membership of a cluster. It is an [executive.Cluster].
type Node struct {
	config Config
	self   executive.Member
	conn   *nats.Conn
	leases leases
	system atomic.Pointer[executive.System]

	lastCall atomic.Uint64
	served   served
	stop     context.CancelFunc
	working  sync.WaitGroup

	mu    sync.Mutex
	peers map[string]*peer
	// renewed is when the node last renewed its lease, and steady since when it
	// has done so without a gap.
	renewed, steady time.Time
}

// A peer is another member, as it was last heard.
type peer struct {
	lease
	heard time.Time
}

// Join makes a node a member. The error is NODEINUSE if a live member has its
// name, and otherwise what [Config.Check] gives or NOJOIN with the cause.
func Join(config Config) (*Node, error) {
	if err := config.Check(); err != nil {
		return nil, err
	}
	config.Node, config.Lease = ascii.Upper(config.Node), cmp.Or(config.Lease, DefaultLease)
	config.Log = cmp.Or(config.Log, slog.New(slog.DiscardHandler))
	n := &Node{config: config, peers: map[string]*peer{}, self: executive.Member{
		Name: config.Node, Incarnation: rand.Text(), Booted: time.Now(), Software: config.Software,
		Hardware: host.Hardware(), CPUs: runtime.NumCPU(), Memory: host.ReadMemory().Total,
	}}
	if err := n.connect(); err != nil {
		if n.conn != nil {
			n.conn.Close()
		}
		return nil, joinFailure(config.URL, err)
	}
	config.Log.Info("this node has joined the cluster", "node", config.Node)
	ctx, stop := context.WithCancel(context.Background())
	n.stop = stop
	n.working.Go(func() { n.every(ctx, n.renew) })
	n.working.Go(func() { n.every(ctx, n.dropSilentPeers) })
	return n, nil
}

func joinFailure(url string, cause error) error {
	switch {
	case status.Of(cause) == status.NODEINUSE:
		return cause
	case errors.Is(cause, nats.ErrNoServers):
		cause = errors.New("no server answers there; start one with nats-server -js")
	case errors.Is(cause, nats.ErrJetStreamNotEnabled), errors.Is(cause, nats.ErrNoResponders):
		cause = errors.New("the server does not run JetStream; start it with -js")
	}
	return status.NOJOIN.With(url).Because(cause)
}

func (n *Node) connect() error {
	options, err := n.config.options()
	if err != nil {
		return err
	}
	// The server may have been started in the same breath as this node.
	for deadline := time.Now().Add(n.config.Lease / 2); ; time.Sleep(n.config.Lease / beatsPerLease / 10) {
		n.conn, err = nats.Connect(n.config.URL, options...)
		if !errors.Is(err, nats.ErrNoServers) || time.Now().After(deadline) {
			break
		}
	}
	if err != nil {
		return err
	}
	if _, err := n.conn.Subscribe(heardSubject+"*", n.hear); err != nil {
		return err
	}
	if _, err := n.conn.Subscribe(callSubject(n.self), n.receive); err != nil {
		return err
	}
	if err := n.claim(); err != nil {
		return err
	}
	n.noteRenewal()
	return n.readLeases()
}

// Serve starts to pass other members' calls to the system. Until then they go
// unanswered, and their callers try again.
func (n *Node) Serve(system *executive.System) { n.system.Store(system) }

// Leave gives up the node's lease, so that the others know at once.
func (n *Node) Leave() {
	n.stop()
	n.working.Wait()
	n.leases.release(n.self.Name)
	n.conn.Close()
}

// Self implements [executive.Cluster].
func (n *Node) Self() executive.Member { return n.self }

// Members implements [executive.Cluster].
func (n *Node) Members() []executive.Member {
	n.mu.Lock()
	defer n.mu.Unlock()
	members, cutOff := []executive.Member{n.self}, n.cutOff()
	for _, p := range n.peers {
		m := p.Member
		m.Silent = cutOff
		members = append(members, m)
	}
	slices.SortFunc(members, func(a, b executive.Member) int { return cmp.Compare(a.Name, b.Name) })
	return members
}

// beatsPerLease is how often a lease is renewed within its life.
const beatsPerLease = 6

func (n *Node) every(ctx context.Context, work func()) {
	ticker := time.NewTicker(n.config.Lease / beatsPerLease)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			work()
		case <-ctx.Done():
			return
		}
	}
}

// uptime is the node's own clock, which never jumps.
func (n *Node) uptime() time.Duration { return time.Since(n.self.Booted) }

// cutOff is called with n.mu held.
func (n *Node) cutOff() bool { return time.Since(n.renewed) > n.config.Lease/2 }

func (n *Node) noteRenewal() {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.cutOff() {
		n.steady = time.Now()
	}
	n.renewed = time.Now()
}

// hear takes note of a lease that the server has accepted, or has deleted.
func (n *Node) hear(message *nats.Msg) {
	name := message.Subject[len(heardSubject):]
	if message.Header.Get("KV-Operation") != "" {
		n.drop(name, "it gave up its lease")
	} else {
		n.notePeer(name, message.Data)
	}
}

func (n *Node) notePeer(name string, data []byte) {
	l, err := parseLease(name, data)
	if err != nil {
		n.config.Log.Warn("dropped a malformed lease", "node", name, "error", err)
		return
	}
	if name == n.config.Node {
		return
	}
	n.mu.Lock()
	former := n.peers[name]
	n.peers[name] = &peer{l, time.Now()}
	n.mu.Unlock()
	if former != nil && former.Incarnation == l.Incarnation {
		return
	}
	if former != nil {
		n.reportDeparture(former, "it has booted again")
	}
	n.config.Log.Info("a node has joined the cluster", "node", name)
}

func (n *Node) drop(name, why string) {
	n.mu.Lock()
	former := n.peers[name]
	delete(n.peers, name)
	n.mu.Unlock()
	if former != nil {
		n.reportDeparture(former, why)
	}
}

// dropSilentPeers drops the members that have been silent for a whole lease, all
// through which this node was in touch with the server.
func (n *Node) dropSilentPeers() {
	n.served.forget(n.uptime())
	var gone []*peer
	n.mu.Lock()
	for name, p := range n.peers {
		if !n.cutOff() && min(time.Since(p.heard), time.Since(n.steady)) > n.config.Lease {
			gone = append(gone, p)
			delete(n.peers, name)
		}
	}
	n.mu.Unlock()
	for _, p := range gone {
		n.reportDeparture(p, "its lease ran out")
	}
}

func (n *Node) reportDeparture(p *peer, why string) {
	n.config.Log.Info("a node has left the cluster", "node", p.Name, "reason", why)
	if system := n.system.Load(); system != nil {
		system.MemberLeft(p.Member)
	}
}
