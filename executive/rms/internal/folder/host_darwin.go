package folder

import (
	"io/fs"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

const noSuchAttribute = unix.ENOATTR

// othersUseOurLock is true, as any program may hold a folder's flock, for as long as it likes.
const othersUseOurLock = true

// tryLock locks a folder against other systems.
func tryLock(fd int) bool { return unix.Flock(fd, unix.LOCK_EX|unix.LOCK_NB) != unix.EWOULDBLOCK }

func unlock(fd int) { _ = unix.Flock(fd, unix.LOCK_UN) }

// isLocal reports whether only this machine uses the file system of a descriptor.
func isLocal(fd int) bool {
	var st unix.Statfs_t
	return unix.Fstatfs(fd, &st) == nil && st.Flags&unix.MNT_LOCAL != 0
}

// HostHasWriter is false, as macOS does not tell who has a file open.
func (f *Folder) HostHasWriter(string) bool { return false }

func renameExclusive(fromAt int, from string, toAt int, to string) error {
	return unix.RenameatxNp(fromAt, from, toAt, to, unix.RENAME_EXCL)
}

// createUnnamed returns nil, as macOS has no files without names.
func (f *Folder) createUnnamed(int, fs.FileMode) *os.File { return nil }

func (f *Folder) linkUnnamed(*os.File, string) error { return unix.ENOTSUP }

// BirthTime returns when an entry was made.
func (f *Folder) BirthTime(_ string, st *State) time.Time { return time.Unix(st.Btim.Unix()) }
