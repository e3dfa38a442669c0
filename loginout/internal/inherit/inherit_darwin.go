package inherit

import (
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// resetThread unblocks all signals.
func resetThread() {
	const setMask = 3
	var none uint32
	syscall.RawSyscall(syscall.SYS___PTHREAD_SIGMASK, setMask, uintptr(unsafe.Pointer(&none)), 0)
}

// niceness returns zero for a process that cannot be seen.
func niceness(pid int) int {
	nice, err := syscall.Getpriority(syscall.PRIO_PROCESS, pid)
	if err != nil {
		return 0
	}
	return nice
}

func peerOf(fd int) Peer {
	pid, _ := unix.GetsockoptInt(fd, unix.SOL_LOCAL, unix.LOCAL_PEERPID)
	return Peer{pid: pid}
}

// hardLimit takes a peer to have none, as macOS does not tell.
func (Peer) hardLimit(int) uint64 { return unlimited }

// SameGroups is true, because macOS looks up a user's groups at each access.
func (Peer) SameGroups() bool { return true }

// SameMounts is true, because macOS has one set of mounts.
func (Peer) SameMounts() bool { return true }
