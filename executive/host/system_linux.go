package host

import (
	"bytes"
	"os"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// groupLeader makes a child lead a new process group and die with its launcher.
func groupLeader() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

// killWithLauncher has the kernel kill a whole process group when the calling OS
// process dies, until disarm is called. The parent-death signal reaches only the
// leader.
//
// Nothing is ever written to the pipe. When one of its ends closes, the kernel
// signals the owner of the other, which is the group; see F_SETSIG in fcntl(2).
func killWithLauncher(group int) (disarm func()) {
	var ends [2]int
	if unix.Pipe2(ends[:], unix.O_CLOEXEC) != nil {
		return func() {} // A ledger still ends the group at the next boot.
	}
	set := func(command, value int) {
		for _, end := range ends {
			unix.FcntlInt(uintptr(end), command, value)
		}
	}
	set(unix.F_SETSIG, int(unix.SIGKILL))
	set(unix.F_SETOWN, -group)
	set(unix.F_SETFL, unix.O_ASYNC)
	return func() {
		set(unix.F_SETOWN, 0)
		unix.Close(ends[0])
		unix.Close(ends[1])
	}
}

// blockSignal blocks a signal in the calling thread until restore is called.
func blockSignal(signal syscall.Signal) (restore func()) {
	var set, old unix.Sigset_t
	set.Val[0] = 1 << (signal - 1)
	unix.PthreadSigmask(unix.SIG_BLOCK, &set, &old)
	return func() { unix.PthreadSigmask(unix.SIG_SETMASK, &old, nil) }
}

func ownNiceness() int {
	const bias = 20 // The system call answers 20 - niceness, to stay positive.
	priority, _ := syscall.Getpriority(syscall.PRIO_PROCESS, os.Getpid())
	return bias - priority
}

func bootID() string {
	id, _ := os.ReadFile("/proc/sys/kernel/random/boot_id")
	return string(bytes.TrimSpace(id))
}

// A procStat is the fields of /proc/PID/stat that follow the command name.
type procStat []string

// Fields of a procStat; see proc_pid_stat(5).
const (
	statState    = 0
	statSession  = 3
	statFirstCPU = 11 // User and system time, then the same for reaped children.
	statLastCPU  = 14
	statStarted  = 19
)

func readStat(pid int) (procStat, bool) {
	text, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat")
	fields := strings.Fields(string(text[bytes.LastIndexByte(text, ')')+1:]))
	return fields, len(fields) > statStarted
}

func (s procStat) number(field int) int64 {
	n, _ := strconv.ParseInt(s[field], 10, 64)
	return n
}

func describe(pid int) (member, bool) {
	stat, found := readStat(pid)
	if !found {
		return member{}, false
	}
	return member{
		session: int(stat.number(statSession)),
		started: stat.number(statStarted),
		zombie:  stat[statState] == "Z",
	}, true
}

// pidsIn lists a group's processes. Asking each process for its group costs far
// less than reading its stat file.
func pidsIn(group int) (pids []int) {
	entries, _ := os.ReadDir("/proc")
	for _, entry := range entries {
		if pid, err := strconv.Atoi(entry.Name()); err == nil {
			if its, _ := syscall.Getpgid(pid); its == group {
				pids = append(pids, pid)
			}
		}
	}
	return pids
}

func groupUsage(group int) (usage Usage) {
	const tick = 10 * time.Millisecond // USER_HZ is 100 on every port that we build for.
	for _, pid := range pidsIn(group) {
		stat, found := readStat(pid)
		for field := statFirstCPU; found && field <= statLastCPU; field++ {
			usage.CPUTime += time.Duration(stat.number(field)) * tick
		}
		usage.Computing = usage.Computing || (found && stat[statState] == "R")
	}
	return usage
}
