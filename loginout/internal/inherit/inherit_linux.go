package inherit

import (
	"cmp"
	"os"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// resetThread unblocks all signals, and undoes what ionice and chrt have done.
func resetThread() {
	const ioPriorityOfProcess = 1
	_ = unix.PthreadSigmask(unix.SIG_SETMASK, &unix.Sigset_t{}, nil)
	unix.RawSyscall(unix.SYS_IOPRIO_SET, ioPriorityOfProcess, 0, 0)
	var noPriority int32
	unix.RawSyscall(unix.SYS_SCHED_SETSCHEDULER, 0, unix.SCHED_NORMAL, uintptr(unsafe.Pointer(&noPriority)))
}

// niceness returns zero for a process that cannot be seen.
func niceness(pid int) int {
	const bias = 20 // The system call answers 20 - niceness, to stay positive.
	priority, err := syscall.Getpriority(syscall.PRIO_PROCESS, pid)
	if err != nil {
		return 0
	}
	return bias - priority
}

func peerOf(fd int) Peer {
	credentials, err := unix.GetsockoptUcred(fd, unix.SOL_SOCKET, unix.SO_PEERCRED)
	if err != nil {
		return Peer{}
	}
	peer := Peer{pid: int(credentials.Pid)}
	if supplementary, known := peerGroups(fd); known {
		peer.groups = append(supplementary, int(credentials.Gid))
	}
	return peer
}

func peerGroups(fd int) (groups []int, known bool) {
	const idSize = 4
	for size := uint32(32 * idSize); ; {
		ids := make([]uint32, size/idSize)
		_, _, errno := unix.Syscall6(unix.SYS_GETSOCKOPT, uintptr(fd), unix.SOL_SOCKET, unix.SO_PEERGROUPS,
			uintptr(unsafe.Pointer(&ids[0])), uintptr(unsafe.Pointer(&size)), 0)
		if errno == unix.ERANGE {
			continue // The host has set size to what it needs.
		}
		for _, id := range ids[:size/idSize] {
			groups = append(groups, int(id))
		}
		return groups, errno == 0
	}
}

func (p Peer) hardLimit(resource int) uint64 {
	var its unix.Rlimit
	if p.pid == 0 || unix.Prlimit(p.pid, resource, nil, &its) != nil {
		return unlimited
	}
	return its.Max
}

// SameGroups reports whether the peer is in just the groups that this program is in.
func (p Peer) SameGroups() bool {
	own, _ := os.Getgroups()
	asSet := func(groups []int) []int { return slices.Compact(slices.Sorted(slices.Values(groups))) }
	return p.groups == nil || slices.Equal(asSet(p.groups), asSet(append(own, os.Getegid())))
}

// SameMounts reports whether a path leads the peer and this program to the same
// file. A peer that is hidden from this program is in another container.
func (p Peer) SameMounts() bool {
	const self = "/proc/self/"
	peer := "/proc/" + strconv.Itoa(p.pid) + "/"
	if sameLink(self, peer, "ns/mnt") && sameLink(self, peer, "root") {
		return true
	}
	// Another namespace may still hold the same mounts.
	own := mounts(self)
	return own == nil || slices.Equal(own, mounts(peer))
}

func sameLink(folder, other, name string) bool {
	a, errA := os.Readlink(folder + name)
	b, errB := os.Readlink(other + name)
	return errA == nil && errB == nil && a == b
}

// A mount is the part of a line of proc_pid_mountinfo(5) that two namespaces can share.
type mount struct{ device, root, point, options string }

func mounts(process string) (all []mount) {
	table, _ := os.ReadFile(process + "mountinfo")
	for line := range strings.Lines(string(table)) {
		if fields := strings.Fields(line); len(fields) > 5 {
			all = append(all, mount{device: fields[2], root: fields[3], point: fields[4], options: fields[5]})
		}
	}
	// Of those on one point the last hides the others, so their order is kept.
	slices.SortStableFunc(all, func(a, b mount) int { return cmp.Compare(a.point, b.point) })
	return all
}
