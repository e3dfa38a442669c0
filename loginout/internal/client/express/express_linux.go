package express

import (
	"os"
	"syscall"
	"unsafe"

	"dclsh/loginout/internal/caller"
)

const (
	// replyTimeout, in microseconds, bounds the time in which a job runs and its
	// terminal handles no signals.
	replyTimeout = 10_000
	// maxReply is as much as a pipe takes either whole or not at all.
	maxReply = 4096
)

// Run logs in as the program's arguments ask, if it can. Either the job has
// then ended with success, or Run returns its socket, or nothing has run.
func Run(args []string) (unfinished *os.File, done bool) {
	request, ok := loginFor(args)
	if !ok || isTTY(0) || isTTY(1) || isTTY(2) {
		return nil, false
	}
	socket, err := syscall.Socket(syscall.AF_UNIX, syscall.SOCK_STREAM|syscall.SOCK_CLOEXEC, 0)
	if err != nil {
		return nil, false
	}
	if !connect(socket) || !admitted(socket, request.frames()) {
		syscall.Close(socket)
		return nil, false
	}
	if finish(socket) {
		return nil, true
	}
	return os.NewFile(uintptr(socket), caller.SocketName), false
}

func isTTY(fd uintptr) bool {
	var modes syscall.Termios
	_, _, errno := syscall.RawSyscall(syscall.SYS_IOCTL, fd, syscall.TCGETS, uintptr(unsafe.Pointer(&modes)))
	return errno == 0
}

// connect reports whether a system of this Unix user listens in the root.
func connect(socket int) bool {
	root, err := caller.Root()
	if err != nil || syscall.Connect(socket, &syscall.SockaddrUnix{Name: root + "/" + caller.SocketName}) != nil {
		return false
	}
	peer, err := syscall.GetsockoptUcred(socket, syscall.SOL_SOCKET, syscall.SO_PEERCRED)
	return err == nil && int(peer.Uid) == os.Geteuid()
}

// admitted sends a login with standard input, and awaits its acceptance.
// Without that nothing has run, so package terminal can start afresh.
func admitted(socket int, login []byte) bool {
	if n, _ := syscall.SendmsgN(socket, login, syscall.UnixRights(0), nil, syscall.MSG_NOSIGNAL); n != len(login) {
		return false
	}
	answer := make([]byte, len(accepted))
	for {
		if _, err := syscall.Read(socket, answer); err != syscall.EINTR {
			return string(answer) == accepted
		}
	}
}

// finish writes the output of a job whose end is at hand.
func finish(socket int) bool {
	timeout := syscall.Timeval{Usec: replyTimeout}
	if syscall.SetsockoptTimeval(socket, syscall.SOL_SOCKET, syscall.SO_RCVTIMEO, &timeout) != nil {
		return false
	}
	reply := make([]byte, maxReply)
	n, _, _ := syscall.Recvfrom(socket, reply, syscall.MSG_PEEK)
	output, whole := successfulJob(reply[:max(n, 0)])
	if !whole || len(output) == 0 {
		return whole
	}
	n, _ = syscall.Write(1, output)
	return n == len(output)
}
