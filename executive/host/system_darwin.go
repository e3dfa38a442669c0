package host

import (
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// groupLeader makes a child lead a new process group.
func groupLeader() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true}
}

// killWithLauncher can do nothing on macOS, where a [Ledger] ends the group at
// the next boot.
func killWithLauncher(int) (disarm func()) { return func() {} }

// blockSignal blocks a signal in the calling thread until restore is called.
// Without cgo, the system call is the only way to pthread_sigmask.
func blockSignal(signal syscall.Signal) (restore func()) {
	const block, setMask = 1, 3
	change := func(how uintptr, set uint32) (old uint32) {
		syscall.RawSyscall(syscall.SYS___PTHREAD_SIGMASK, how,
			uintptr(unsafe.Pointer(&set)), uintptr(unsafe.Pointer(&old)))
		return old
	}
	old := change(block, 1<<(signal-1))
	return func() { change(setMask, old) }
}

func ownNiceness() int {
	nice, _ := syscall.Getpriority(syscall.PRIO_PROCESS, 0)
	return nice
}

func bootID() string {
	id, _ := syscall.Sysctl("kern.bootsessionuuid")
	return id
}

func describe(pid int) (member, bool) {
	const zombie = 5 // SZOMB in sys/proc.h.
	info, err := unix.SysctlKinfoProc("kern.proc.pid", pid)
	if err != nil {
		return member{}, false
	}
	session, _ := syscall.Getsid(pid)
	return member{session: session, started: info.Proc.P_starttime.Nano(), zombie: info.Proc.P_stat == zombie}, true
}

// pidsIn lists a group's processes.
func pidsIn(group int) (pids []int) {
	infos, _ := unix.SysctlKinfoProcSlice("kern.proc.pgrp", group)
	for _, info := range infos {
		pids = append(pids, int(info.Proc.P_pid))
	}
	return pids
}

// groupUsage asks ps, since the kernel tells only C programs. It prints a state
// and minutes:seconds for each process.
func groupUsage(group int) (usage Usage) {
	listing, _ := exec.Command("/bin/ps", "-S", "-o", "state=", "-o", "time=", "-g", strconv.Itoa(group)).Output()
	for line := range strings.Lines(string(listing)) {
		state, clock, _ := strings.Cut(line, " ")
		each, _ := time.ParseDuration(strings.Replace(strings.TrimSpace(clock), ":", "m", 1) + "s")
		usage.CPUTime += each
		usage.Computing = usage.Computing || strings.HasPrefix(state, "R")
	}
	return usage
}
