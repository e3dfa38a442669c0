// Package descriptor reads and writes descriptors that other programs share.
//
// Such a descriptor must not be made non-blocking, since the flag would reach
// those programs too. That rules out Go's own poller and its deadlines.
package descriptor

import (
	"context"
	"os"
	"strconv"

	"golang.org/x/sys/unix"

	"dclsh/executive/host"
)

// Ready reports whether a read would return at once.
func Ready(fd int) bool { return poll(0, forInput(fd)) }

// AwaitInput returns when a read would return at once, or with the cause of
// ctx when that ends first.
func AwaitInput(ctx context.Context, fd int) error {
	if Ready(fd) {
		return nil
	}
	wake, waker, err := pipe()
	if err != nil {
		return awaitInTurns(ctx, fd)
	}
	defer wake.Close()
	defer waker.Close()
	defer context.AfterFunc(ctx, func() { waker.Close() })()
	poll(-1, forInput(fd), forInput(int(wake.Fd())))
	return context.Cause(ctx)
}

// awaitInTurns is [AwaitInput] with no descriptor to be woken by.
func awaitInTurns(ctx context.Context, fd int) error {
	const turn = 100 // In milliseconds.
	for ready := false; !ready && ctx.Err() == nil; {
		ready = poll(turn, forInput(fd))
	}
	return context.Cause(ctx)
}

// pipe returns one that a login can do without, and so only while descriptors
// are plentiful.
func pipe() (reader, writer *os.File, err error) {
	reader, writer, err = os.Pipe()
	if err == nil && int(writer.Fd()) >= host.DescriptorLimit()/4 {
		reader.Close()
		writer.Close()
		return nil, nil, unix.EMFILE
	}
	return reader, writer, err
}

func forInput(fd int) unix.PollFd { return unix.PollFd{Fd: int32(fd), Events: unix.POLLIN} }

func poll(timeout int, fds ...unix.PollFd) bool {
	for {
		if n, err := unix.Poll(fds, timeout); err != unix.EINTR {
			return n != 0
		}
	}
}

// Read reads once. It returns zero bytes and no error at the end of the file.
func Read(fd int, buffer []byte) (int, error) {
	for {
		if n, err := unix.Read(fd, buffer); err != unix.EINTR {
			return max(n, 0), err
		}
	}
}

// Write writes all of data. A broken pipe gives EPIPE, and no fatal signal.
func Write(fd int, data []byte) error {
	for len(data) > 0 {
		n, err := unix.Write(fd, data)
		switch err {
		case nil:
			data = data[n:]
		case unix.EAGAIN:
			poll(-1, unix.PollFd{Fd: int32(fd), Events: unix.POLLOUT})
		case unix.EINTR:
		default:
			return err
		}
	}
	return nil
}

// Inherited reports whether this program was started with the descriptor.
// Those that Go opens are closed on exec, which an inherited one cannot be.
func Inherited(fd int) bool {
	flags, err := unix.FcntlInt(uintptr(fd), unix.F_GETFD, 0)
	return err == nil && flags&unix.FD_CLOEXEC == 0
}

// CloseInherited closes the inherited descriptors from the given one up.
func CloseInherited(from int) {
	folder, err := os.Open("/dev/fd")
	if err != nil {
		return
	}
	defer folder.Close()
	names, _ := folder.Readdirnames(0)
	for _, name := range names {
		if fd, _ := strconv.Atoi(name); fd >= from && Inherited(fd) {
			unix.Close(fd)
		}
	}
}

// Copy returns a new descriptor for the same open file.
func Copy(fd int) (*os.File, error) {
	copied, err := unix.FcntlInt(uintptr(fd), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(copied), "/dev/fd/"+strconv.Itoa(fd)), nil
}
