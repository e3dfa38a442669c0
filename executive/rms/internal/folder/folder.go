// Package folder keeps numbered versions of files in the host's own folders.
//
// A [Folder] makes the host calls on one folder's entries. A [Cache] keeps the
// listings of folders, and lends one out as a [Locked], through which versions
// come and go. versions.go sets out how they are stored.
//
// The errors are the host's own, apart from a few conditions about versions.
package folder

import (
	"errors"
	"io/fs"
	"os"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// A Folder is a host folder that a process may use. Its methods take the name
// of one entry.
type Folder struct {
	Path string
	// An entry is prefix plus its name, seen from the descriptor at. That is
	// the folder itself if it is confined, and otherwise the host's root.
	at       int
	prefix   string
	boundary *boundary // Nil unless it is confined.
	faults   *Faults
	changed  bool // A host call that changes an entry has been made.
}

// Faults makes folders behave as those of a poorer file system do, or stops a
// change half way. Only tests set it.
type Faults struct {
	NoAttributes, NoLinks bool
	// Respell returns the entry that the host would take a name for.
	Respell func(path, name string) string
	// BeforeChange is called before each host call that changes an entry.
	BeforeChange func()
}

// A boundary keeps the links in a folder from leading out of a tree.
type boundary struct {
	root   *os.Root
	within string // The way from the top of the tree to the folder, with a slash at its end.
	handle *os.File
}

// Open returns a folder, with no host call.
func (c *Cache) Open(path string) *Folder {
	return &Folder{Path: path, at: unix.AT_FDCWD, prefix: strings.TrimSuffix(path, "/") + "/", faults: &c.Faults}
}

// OpenConfined opens the folder at path, which within leads to from top. No link
// on the way or in the folder is followed out of top.
func (c *Cache) OpenConfined(path, top, within string) (*Folder, error) {
	root, err := os.OpenRoot(top)
	if err != nil {
		return nil, err
	}
	handle, err := root.OpenFile(within+".", os.O_RDONLY|unix.O_DIRECTORY, 0)
	if err != nil {
		root.Close()
		return nil, boundaryError(err)
	}
	return &Folder{Path: path, at: int(handle.Fd()), boundary: &boundary{root, within, handle}, faults: &c.Faults}, nil
}

// boundaryError turns os.Root's refusal of a path that escapes into a host error.
func boundaryError(err error) error {
	if err == nil {
		return nil
	}
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		return errno
	}
	return syscall.EACCES
}

// Close gives back the descriptors of a confined folder.
func (f *Folder) Close() {
	if f.boundary != nil {
		f.boundary.handle.Close()
		f.boundary.root.Close()
	}
}

// Confined reports whether the folder came from [Cache.OpenConfined].
func (f *Folder) Confined() bool { return f.boundary != nil }

// entry returns what the host calls an entry, seen from f.at.
func (f *Folder) entry(name string) string {
	if f.faults.Respell != nil {
		name = f.faults.Respell(f.Path, name)
	}
	return f.prefix + name
}

// changing is entry for a host call that changes it.
func (f *Folder) changing(name string) string {
	if f.faults.BeforeChange != nil {
		f.faults.BeforeChange()
	}
	f.changed = true
	return f.entry(name)
}

// leaving is entry for a host call that gives it another name.
func (f *Folder) leaving(name string) string {
	f.changed = true
	return f.entry(name)
}

// An ID tells one host file from every other, whatever its names.
type ID struct{ Device, Inode uint64 }

// A State is what the host says about a file.
type State struct{ unix.Stat_t }

// StateOf describes an open file.
func StateOf(file *os.File) (st State, err error) {
	err = unix.Fstat(int(file.Fd()), &st.Stat_t)
	return st, err
}

// StateAt describes what a host path leads to.
func StateAt(path string) (st State, err error) {
	err = unix.Stat(path, &st.Stat_t)
	return st, err
}

// ID returns the file's identity.
func (st *State) ID() ID { return ID{uint64(st.Dev), st.Ino} }

// FileMode returns the file's type and permissions.
func (st *State) FileMode() fs.FileMode {
	mode := fs.FileMode(st.Mode).Perm()
	switch st.Mode & unix.S_IFMT {
	case unix.S_IFREG:
		return mode
	case unix.S_IFDIR:
		return mode | fs.ModeDir
	case unix.S_IFLNK:
		return mode | fs.ModeSymlink
	}
	return mode | fs.ModeIrregular
}

// Kind returns what sort of entry the file is.
func (st *State) Kind() Kind { return kindOf(st.FileMode()) }

// SettledAt reports whether a change time was by then so old that any later
// change must give a different one. The host's clock for files is coarse.
func SettledAt(changed unix.Timespec, then time.Time) bool {
	tick := 50 * time.Millisecond
	if changed.Nsec == 0 {
		tick = 2 * time.Second
	}
	return then.Sub(time.Unix(changed.Unix())) > tick
}

// Lstat describes an entry, and not what it may be a link to.
func (f *Folder) Lstat(name string) (st State, err error) {
	err = unix.Fstatat(f.at, f.entry(name), &st.Stat_t, unix.AT_SYMLINK_NOFOLLOW)
	return st, err
}

// Stat describes what an entry leads to.
func (f *Folder) Stat(name string) (st State, err error) {
	if f.boundary != nil {
		// The boundary vouches for a link before the host follows it.
		if _, err := f.boundary.root.Stat(f.boundary.within + name); err != nil {
			return st, boundaryError(err)
		}
	}
	err = unix.Fstatat(f.at, f.entry(name), &st.Stat_t, 0)
	return st, err
}

// Holds reports whether an entry is the file with this inode.
func (f *Folder) Holds(name string, inode uint64) bool {
	st, err := f.Lstat(name)
	return err == nil && st.Ino == inode
}

// Allows reports whether the host would let an entry be opened for reading or for writing.
func (f *Folder) Allows(name string) (read, write bool) {
	allows := func(how uint32) bool { return unix.Faccessat(f.at, f.entry(name), how, 0) != unix.EACCES }
	return allows(unix.R_OK), allows(unix.W_OK)
}

// Changed reports whether an entry has been made, changed or removed through f.
func (f *Folder) Changed() bool { return f.changed }

// OpenFile opens what an entry leads to.
func (f *Folder) OpenFile(name string, flags int) (*os.File, error) {
	if f.boundary != nil {
		file, err := f.boundary.root.OpenFile(f.boundary.within+name, flags, 0)
		return file, boundaryError(err)
	}
	return f.openFile(f.entry(name), flags, 0)
}

// Create makes a file under a name that is free, or fails with EEXIST.
func (f *Folder) Create(name string, flags int, mode fs.FileMode) (*os.File, error) {
	return f.openFile(f.changing(name), flags|os.O_CREATE|os.O_EXCL, mode)
}

func (f *Folder) openFile(entry string, flags int, mode fs.FileMode) (*os.File, error) {
	fd, err := f.openDescriptor(entry, flags, mode)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(fd), entry), nil
}

func (f *Folder) openDescriptor(entry string, flags int, mode fs.FileMode) (int, error) {
	for {
		fd, err := unix.Openat(f.at, entry, flags|unix.O_CLOEXEC|unix.O_NOCTTY, uint32(mode))
		if err != unix.EINTR {
			return fd, err
		}
	}
}

// withDescriptor calls use with a descriptor for a file or folder itself, never
// for what a link leads to.
func (f *Folder) withDescriptor(name string, use func(fd int) error) error {
	fd, err := f.openDescriptor(f.entry(name), unix.O_RDONLY|unix.O_NOFOLLOW|unix.O_NONBLOCK, 0)
	if err != nil {
		return err
	}
	defer unix.Close(fd)
	return use(fd)
}

// Readlink returns the text of a symbolic link.
func (f *Folder) Readlink(name string) (string, error) {
	text := make([]byte, unix.PathMax)
	n, err := unix.Readlinkat(f.at, f.entry(name), text)
	return string(text[:max(n, 0)]), err
}

// Symlink makes a symbolic link that holds text.
func (f *Folder) Symlink(text, name string) error {
	return unix.Symlinkat(text, f.at, f.changing(name))
}

// SetTimes changes when an entry itself was last read and written.
func (f *Folder) SetTimes(name string, accessed, modified unix.Timespec) error {
	return unix.UtimesNanoAt(f.at, f.changing(name), []unix.Timespec{accessed, modified}, unix.AT_SYMLINK_NOFOLLOW)
}

// Chmod changes the permissions of what an entry leads to.
func (f *Folder) Chmod(name string, bits uint32) error {
	if f.boundary != nil {
		return boundaryError(f.boundary.root.Chmod(f.boundary.within+name, fs.FileMode(bits).Perm()))
	}
	return unix.Chmod(f.changing(name), bits&^unix.S_IFMT)
}

func (f *Folder) unlink(name string) error { return unix.Unlinkat(f.at, f.changing(name), 0) }

// link gives an entry a second name, or fails with EEXIST.
func (f *Folder) link(name string, to *Folder, newName string) error {
	if f.faults.NoLinks {
		return unix.EPERM
	}
	return unix.Linkat(f.at, f.entry(name), to.at, to.changing(newName), 0)
}

// move renames an entry, and fails with EEXIST rather than replace another.
func (f *Folder) move(name string, to *Folder, newName string) error {
	err := renameExclusive(f.at, f.leaving(name), to.at, to.changing(newName))
	if err != unix.EINVAL && err != unix.ENOSYS && err != unix.ENOTSUP {
		return err
	}
	// This file system leaves the check to us, and the folder's lock covers it.
	if _, err := to.Lstat(newName); err == nil {
		return unix.EEXIST
	}
	return f.moveOver(name, to, newName)
}

// moveOver renames an entry over another, in one step.
func (f *Folder) moveOver(name string, to *Folder, replaced string) error {
	return unix.Renameat(f.at, f.leaving(name), to.at, to.changing(replaced))
}
