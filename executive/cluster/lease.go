package cluster

import (
	"encoding/json"
	"errors"
	"hash/crc32"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats.go"

	"dclsh/executive"
	"dclsh/executive/status"
)

const (
	// nameBucket has a lease for each member, under its name.
	nameBucket   = "dclsh-members"
	heardSubject = "dclsh.lease."

	// numberBucket has a lease on each node number. These last far longer,
	// because a node that is cut off still has processes whose PIDs hold its number.
	numberBucket  = "dclsh-numbers"
	numberLife    = 30 * 24 * time.Hour
	numberRenewal = time.Hour

	// replicas is how many copies the buckets have, where there are that many
	// servers. It is the fewest that outlast the loss of one.
	replicas = 3
)

// A lease is a member's claim to its name. Every protocol must be able to read it.
type lease struct {
	executive.Member
	Protocol int    `json:"protocol"`
	Site     string `json:"site,omitzero"`
	// Uptime is the member's clock when it wrote the lease.
	Uptime time.Duration `json:"uptime"`
}

func parseLease(name string, data []byte) (l lease, err error) {
	if err := json.Unmarshal(data, &l); err != nil {
		return l, err
	}
	fitsSubject := l.Incarnation != "" && !strings.ContainsAny(l.Incarnation, ".*> \t\r\n")
	if l.Name != name || !validName(name) || l.Number == 0 || !fitsSubject {
		return l, errors.New("it does not describe that node")
	}
	return l, nil
}

// leases is a node's hold on the buckets. One goroutine uses it at a time.
type leases struct {
	names, numbers nats.KeyValue
	revision       uint64 // Of the node's own lease.
	numberRenewed  time.Time
	trouble        string // The last that was logged.
}

// open finds the buckets, and makes them if the server has none.
func (l *leases) open(conn *nats.Conn, life time.Duration) error {
	js, err := conn.JetStream(nats.MaxWait(max(life/3, time.Second)))
	if err != nil {
		return err
	}
	bucket := func(config nats.KeyValueConfig) (nats.KeyValue, error) {
		if kv, err := js.KeyValue(config.Bucket); !errors.Is(err, nats.ErrBucketNotFound) {
			return kv, err
		}
		if conn.ConnectedClusterName() != "" && len(conn.Servers()) >= replicas {
			config.Replicas = replicas
		}
		return js.CreateKeyValue(&config)
	}
	names, err := bucket(nats.KeyValueConfig{
		Bucket: nameBucket, TTL: life, Storage: nats.MemoryStorage,
		RePublish: &nats.RePublish{Source: "$KV." + nameBucket + ".*", Destination: heardSubject + "{{wildcard(1)}}"},
	})
	if err != nil {
		return err
	}
	numbers, err := bucket(nats.KeyValueConfig{Bucket: numberBucket, TTL: numberLife})
	if err == nil {
		l.names, l.numbers = names, numbers
	}
	return err
}

func (l *leases) release(name string) {
	_ = l.names.Delete(name, nats.LastRevision(l.revision)) // If this fails, the lease runs out.
}

func (n *Node) lease() []byte {
	data, _ := json.Marshal(lease{n.self, protocol, n.config.Site, n.uptime()}) // Every field can be encoded.
	return data
}

// claim takes a number and the name for a new node. If a former holder of the
// name does not answer, it waits to see whether that lease runs out.
func (n *Node) claim() error {
	if err := n.leases.open(n.conn, n.config.Lease); err != nil {
		return err
	}
	if err := n.chooseNumber(); err != nil {
		return err
	}
	pause := n.config.Lease / beatsPerLease
	for deadline := time.Now().Add(n.config.Lease + 2*pause); ; time.Sleep(pause / 4) {
		holder, err := n.takeName(func(holder lease) bool {
			return holder.Site != "" && holder.Site == n.config.Site && n.ping(holder.Member) == nats.ErrNoResponders
		})
		if holder == nil || time.Now().After(deadline) || n.ping(holder.Member) == nil {
			return err
		}
	}
}

// chooseNumber starts its search at a hash of the name. So a node gets the same
// number at each boot, nearly always even if the server has lost its store.
func (n *Node) chooseNumber() error {
	start := crc32.ChecksumIEEE([]byte(n.self.Name)) % math.MaxUint8
	for i := range uint32(math.MaxUint8) {
		n.self.Number = uint8((start+i)%math.MaxUint8 + 1)
		if taken, err := n.takeNumber(); taken || err != nil {
			return err
		}
	}
	return status.NONUMBER
}

func (n *Node) takeNumber() (taken bool, err error) {
	key, name := strconv.Itoa(int(n.self.Number)), []byte(n.self.Name)
	_, err = n.leases.numbers.Create(key, name)
	if errors.Is(err, nats.ErrKeyExists) {
		var entry nats.KeyValueEntry
		entry, err = n.leases.numbers.Get(key)
		if err != nil || string(entry.Value()) != n.self.Name {
			return false, err
		}
		_, err = n.leases.numbers.Put(key, name)
	}
	if err == nil {
		n.leases.numberRenewed = time.Now()
	}
	return err == nil, err
}

// takeName writes the node's lease, unless another incarnation holds the name
// and is not known to be dead. It then returns that holder, and NODEINUSE.
func (n *Node) takeName(dead func(holder lease) bool) (*lease, error) {
	names, name := n.leases.names, n.self.Name
	var revision uint64
	entry, err := names.Get(name)
	switch {
	case errors.Is(err, nats.ErrKeyNotFound):
		revision, err = names.Create(name, n.lease())
	case err == nil:
		holder, malformed := parseLease(name, entry.Value())
		if malformed == nil && holder.Incarnation != n.self.Incarnation && !dead(holder) {
			return &holder, status.NODEINUSE.With(name)
		}
		revision, err = names.Update(name, n.lease(), entry.Revision())
	}
	if errors.Is(err, nats.ErrKeyExists) {
		return nil, status.NODEINUSE.With(name) // Another was quicker.
	}
	if err == nil {
		n.leases.revision = revision
	}
	return nil, err
}

// renew extends the node's lease, or takes it anew if it has been lost.
func (n *Node) renew() {
	l := &n.leases
	revision, err := l.names.Update(n.self.Name, n.lease(), l.revision)
	if err == nil {
		l.revision = revision
	}
	switch {
	case err != nil && !n.conn.IsConnected():
		err = nats.ErrDisconnected
	case err != nil, time.Since(l.numberRenewed) > numberRenewal:
		err = n.reclaim()
	}
	if err == nil {
		n.noteRenewal()
	}
	switch {
	case err == nil && l.trouble != "":
		l.trouble = ""
		n.config.Log.Info("this node is in touch with the cluster again")
	case err != nil && l.trouble != err.Error():
		l.trouble = err.Error()
		n.config.Log.Warn("this node is cut off from the cluster", "error", err)
	}
}

func (n *Node) reclaim() error {
	if err := n.leases.open(n.conn, n.config.Lease); err != nil {
		return err
	}
	if taken, err := n.takeNumber(); err != nil {
		return err
	} else if !taken {
		return status.NONUMBER
	}
	_, err := n.takeName(func(lease) bool { return false })
	return err
}

// readLeases meets the members that were there first, so that a new node need
// not wait to hear from them.
func (n *Node) readLeases() error {
	watcher, err := n.leases.names.WatchAll(nats.IgnoreDeletes())
	if err != nil {
		return err
	}
	defer watcher.Stop()
	for timeout := time.After(n.config.Lease / 2); ; {
		select {
		case entry := <-watcher.Updates():
			if entry == nil {
				return nil
			}
			if !n.knows(entry.Key()) {
				n.notePeer(entry.Key(), entry.Value())
			}
		case <-timeout:
			return nil // Their next renewals will do.
		}
	}
}

func (n *Node) knows(name string) bool {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.peers[name] != nil
}
