package inherit

import (
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

const unlimited = unix.RLIM_INFINITY

// A limit is one of the host's limits on resources.
type limit struct {
	resource int
	name     string
	usual    uint64 // The soft limit that the system takes, if the hard one allows.
	ample    uint64 // A hard limit below this is one that somebody has lowered.
}

func limits() []limit {
	return []limit{
		{unix.RLIMIT_CPU, "limit on CPU time", unlimited, unlimited},
		{unix.RLIMIT_FSIZE, "limit on file size", unlimited, unlimited},
		{unix.RLIMIT_AS, "limit on virtual memory", unlimited, unlimited},
		{unix.RLIMIT_DATA, "limit on data size", unlimited, unlimited},
		{unix.RLIMIT_NOFILE, "limit on open files", 1 << 19, 4096},
		{unix.RLIMIT_NPROC, "limit on processes", unlimited, 512},
		{unix.RLIMIT_STACK, "limit on stack size", 8 << 20, 8 << 20},
		{unix.RLIMIT_MEMLOCK, "limit on locked memory", unlimited, 0},
		{unix.RLIMIT_CORE, "limit on core files", 0, 0},
	}
}

func (l limit) current() syscall.Rlimit {
	current := syscall.Rlimit{Cur: unlimited, Max: unlimited}
	_ = syscall.Getrlimit(l.resource, &current) // It fails only for an unknown resource.
	return current
}

func (l limit) reset() {
	current := l.current()
	set := func(soft, hard uint64) bool {
		return syscall.Setrlimit(l.resource, &syscall.Rlimit{Cur: soft, Max: hard}) == nil
	}
	// Only the superuser may raise a hard limit, and macOS caps some soft ones.
	if current.Max < l.ample && set(l.usual, l.usual) {
		return
	}
	if !set(min(l.usual, current.Max), current.Max) {
		set(current.Cur, current.Max)
	}
}

// A Restriction is a hard limit or a nice value that this program cannot undo.
type Restriction struct {
	// Name is a phrase such as "limit on file size".
	Name string
	// Binds reports whether a peer is known to be as restricted.
	Binds func(Peer) bool
}

// Restrictions returns those that are left after [Reset].
func Restrictions() (found []Restriction) {
	for _, each := range limits() {
		own := each.current().Max
		if own >= each.ample {
			continue
		}
		found = append(found, Restriction{each.name, func(peer Peer) bool {
			return peer.hardLimit(each.resource) <= own
		}})
	}
	if own := niceness(os.Getpid()); own > usualNiceness() {
		found = append(found, Restriction{"nice value", func(peer Peer) bool {
			return peer.pid != 0 && niceness(peer.pid) >= own
		}})
	}
	return found
}
