package folder

import (
	"io/fs"
	"os"
	"strconv"
	"time"

	"golang.org/x/sys/unix"
)

const noSuchAttribute = unix.ENODATA

// othersUseOurLock is false, as programs lock folders with flock, which is
// another kind of lock than tryLock's.
const othersUseOurLock = false

// tryLock locks a folder against other systems. A folder cannot be opened for
// writing, which an exclusive lock needs. So each system takes a shared lock,
// and gives way if it then sees another's.
func tryLock(fd int) bool {
	if unix.FcntlFlock(uintptr(fd), unix.F_OFD_SETLK, &unix.Flock_t{Type: unix.F_RDLCK, Len: 1}) != nil {
		return true // This file system has no locks to wait for.
	}
	other := unix.Flock_t{Type: unix.F_WRLCK, Len: 1}
	if unix.FcntlFlock(uintptr(fd), unix.F_OFD_GETLK, &other) != nil || other.Type == unix.F_UNLCK {
		return true
	}
	unlock(fd)
	return false
}

func unlock(fd int) {
	_ = unix.FcntlFlock(uintptr(fd), unix.F_OFD_SETLK, &unix.Flock_t{Type: unix.F_UNLCK, Len: 1})
}

// isLocal reports whether only this machine uses the file system of a descriptor.
func isLocal(fd int) bool {
	const zfs = 0x2FC12FC1
	var st unix.Statfs_t
	if unix.Fstatfs(fd, &st) != nil {
		return false
	}
	switch uint32(st.Type) {
	case unix.EXT4_SUPER_MAGIC, unix.XFS_SUPER_MAGIC, unix.BTRFS_SUPER_MAGIC, unix.F2FS_SUPER_MAGIC, zfs,
		unix.TMPFS_MAGIC, unix.RAMFS_MAGIC, unix.OVERLAYFS_SUPER_MAGIC, unix.MSDOS_SUPER_MAGIC:
		return true
	}
	return false
}

// HostHasWriter reports whether any program of this machine is known to have an
// entry open for writing. The host refuses a read lease on such a file. A network
// file system refuses one for other reasons too, so it is not asked.
func (f *Folder) HostHasWriter(name string) (found bool) {
	// A program that is being started has copies of descriptors that we have just closed.
	const tries, pause = 4, 2 * time.Millisecond
	_ = f.withDescriptor(name, func(fd int) error {
		for try := range tries {
			time.Sleep(time.Duration(try) * pause)
			_, err := unix.FcntlInt(uintptr(fd), unix.F_SETLEASE, unix.F_RDLCK)
			if err == nil {
				_, _ = unix.FcntlInt(uintptr(fd), unix.F_SETLEASE, unix.F_UNLCK)
			}
			if err != unix.EAGAIN || !isLocal(fd) {
				return nil
			}
		}
		found = true
		return nil
	})
	return found
}

func renameExclusive(fromAt int, from string, toAt int, to string) error {
	return unix.Renameat2(fromAt, from, toAt, to, unix.RENAME_NOREPLACE)
}

// createUnnamed makes a file that has no name until linkUnnamed gives it one, so
// that nothing is left of it after a kill. It returns nil if it cannot.
func (f *Folder) createUnnamed(flags int, mode fs.FileMode) *os.File {
	if f.faults.NoLinks {
		return nil
	}
	file, err := f.openFile(f.entry("."), unix.O_TMPFILE|flags, mode)
	if err != nil {
		return nil
	}
	if unix.Access(descriptorPath(file), unix.F_OK) != nil {
		file.Close()
		return nil
	}
	return file
}

func (f *Folder) linkUnnamed(file *os.File, name string) error {
	return unix.Linkat(unix.AT_FDCWD, descriptorPath(file), f.at, f.changing(name), unix.AT_SYMLINK_FOLLOW)
}

func descriptorPath(file *os.File) string { return "/proc/self/fd/" + strconv.Itoa(int(file.Fd())) }

// BirthTime returns when an entry was made, or the zero time.
func (f *Folder) BirthTime(name string, _ *State) time.Time {
	var st unix.Statx_t
	err := unix.Statx(f.at, f.entry(name), unix.AT_SYMLINK_NOFOLLOW, unix.STATX_BTIME, &st)
	if err != nil || st.Mask&unix.STATX_BTIME == 0 || st.Btime.Sec == 0 {
		return time.Time{}
	}
	return time.Unix(st.Btime.Sec, int64(st.Btime.Nsec))
}
