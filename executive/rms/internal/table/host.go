package table

import (
	"os"
	"time"

	"golang.org/x/sys/unix"

	"dclsh/executive/host"
	"dclsh/executive/status"
)

// duplicate returns another descriptor for a file. The two share the host's lock.
func duplicate(f *os.File) (*os.File, error) {
	fd, err := unix.FcntlInt(f.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	if host.InReserve(fd) {
		_ = unix.Close(fd)
		return nil, unix.EMFILE
	}
	return os.NewFile(uintptr(fd), f.Name()), nil
}

// hostLock takes the lock by which systems keep out of each other's files.
func hostLock(f *os.File, kind int) error {
	err := unix.Flock(int(f.Fd()), kind|unix.LOCK_NB)
	if err == unix.EWOULDBLOCK {
		return status.FLK
	}
	return err
}

// unlock is explicit because other descriptors, even a starting host program's, may share the lock.
func unlock(f *os.File) { _ = unix.Flock(int(f.Fd()), unix.LOCK_UN) }

func closeLocked(f *os.File) {
	unlock(f)
	_ = f.Close() // All that was written has been synced.
}

// A Stamp stands for one state of a file's contents. The zero Stamp matches no file.
type Stamp struct {
	size              int64
	modified, changed unix.Timespec
}

func stampOf(f *os.File) (Stamp, error) {
	var st unix.Stat_t
	err := unix.Fstat(int(f.Fd()), &st)
	return Stamp{st.Size, st.Mtim, st.Ctim}, err
}

// lastingStamp returns a stamp that any later write is sure to change, or else
// the zero one. The host dates writes by a coarse clock, so a file that has just
// been written is given a date from the fine one.
func lastingStamp(f *os.File, written bool) Stamp {
	const coarsestClock = 2 * time.Second
	now := unix.NsecToTimeval(time.Now().UnixNano())
	if written {
		_ = unix.Futimes(int(f.Fd()), []unix.Timeval{now, now}) // Only the file's owner may.
	}
	stamp, err := stampOf(f)
	dated := stamp.modified.Nano() == now.Nano()
	old := now.Nano()-stamp.changed.Nano() > int64(coarsestClock)
	if err == nil && (dated || old) {
		return stamp
	}
	return Stamp{}
}
