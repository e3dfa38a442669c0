// Package eventflag keeps event flags: the 64 that are a process's own, and the
// named clusters of 32 that the processes of a UIC group share.
package eventflag

import (
	"sync"

	"dclsh/executive/security"
	"dclsh/executive/status"
)

const (
	// maxName is the length of the longest name of a common cluster.
	maxName = 15
	// maxPermanent bounds the clusters that no quota pays for.
	maxPermanent = 10_000
)

// A Caller is the process that calls a service.
type Caller interface {
	UIC() security.UIC
	Has(privileges ...security.Privilege) bool
}

// A Meter is the quota that pays for a temporary cluster. It must outlive the caller, as the cluster may.
type Meter interface {
	Charge(amount int) error
	Refund(amount int)
}

// A Table holds the common clusters of a system. The zero value is an empty one.
type Table struct {
	mu        sync.Mutex // Guards every cluster and every Flags too.
	clusters  map[key]*cluster
	permanent int
}

type key struct {
	group uint16
	name  string
}

// A cluster is 32 flags. A local one uses only the first two fields.
type cluster struct {
	bits    uint32
	waiters map[*Waiter]struct{}

	key       key
	creator   security.UIC
	private   bool
	permanent bool
	payer     Meter // Nil if it was made permanent.
	users     int
}

// A Request holds the arguments of $ASCEFC. All but the name apply only if the cluster has to be made.
type Request struct {
	Name               string
	Private, Permanent bool
	Payer              Meter
}

func keyOf(caller Caller, name string) (key, error) {
	if name == "" || len(name) > maxName {
		return key{}, status.IVLOGNAM
	}
	return key{caller.UIC().Group(), name}, nil
}

// join finds or makes a cluster, and counts one more user of it. The caller holds t.mu.
func (t *Table) join(caller Caller, request Request) (*cluster, error) {
	k, err := keyOf(caller, request.Name)
	if err != nil {
		return nil, err
	}
	c := t.clusters[k]
	if c == nil {
		c, err = t.create(caller, k, request)
		if err != nil {
			return nil, err
		}
	}
	if c.private && c.creator != caller.UIC() {
		return nil, status.NOPRIV
	}
	c.users++
	return c, nil
}

func (t *Table) create(caller Caller, k key, request Request) (*cluster, error) {
	c := &cluster{key: k, creator: caller.UIC(), private: request.Private, permanent: request.Permanent}
	switch {
	case !c.permanent:
		if err := request.Payer.Charge(1); err != nil {
			return nil, err
		}
		c.payer = request.Payer
	case !caller.Has(security.PRMCEB):
		return nil, status.NOPRIV
	case t.permanent == maxPermanent:
		return nil, status.INSFMEM
	default:
		t.permanent++
	}
	if t.clusters == nil {
		t.clusters = map[key]*cluster{}
	}
	t.clusters[k] = c
	return c, nil
}

// removeIfUnused deletes a cluster that nothing keeps. The caller holds t.mu.
func (t *Table) removeIfUnused(c *cluster) {
	if c.users > 0 || c.permanent {
		return
	}
	delete(t.clusters, c.key)
	if c.payer != nil {
		c.payer.Refund(1)
	}
}

// Delete is $DLCEFC. It makes a permanent cluster go with its last user.
func (t *Table) Delete(caller Caller, name string) error {
	k, err := keyOf(caller, name)
	if err != nil {
		return err
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	c := t.clusters[k]
	switch {
	case c == nil:
	case c.creator != caller.UIC() && !caller.Has(security.PRMCEB):
		return status.NOPRIV
	case c.permanent:
		c.permanent = false
		t.permanent--
		t.removeIfUnused(c)
	}
	return nil
}

// HasPermanent reports whether there is a cluster that needs no user to stay.
func (t *Table) HasPermanent() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.permanent > 0
}
