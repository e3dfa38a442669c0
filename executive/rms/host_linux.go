package rms

import (
	"io/fs"
	"os"
	"strconv"
	"time"

	"golang.org/x/sys/unix"
)

// hostMindsCase is true where names that differ only by case are different files.
const hostMindsCase = true

func renameExclusive(fromAt int, from string, toAt int, to string) error {
	return unix.Renameat2(fromAt, from, toAt, to, unix.RENAME_NOREPLACE)
}

// createUnnamed makes a file that has no name until enter gives it one, so
// that nothing is left of it after a kill. It returns nil if it cannot.
func (f *folder) createUnnamed(mode fs.FileMode) (file *os.File, enter func(*folder, string) error) {
	fd, err := f.openAt(".", unix.O_TMPFILE|unix.O_RDWR|unix.O_APPEND, mode)
	if err != nil {
		return nil, nil
	}
	alias := "/proc/self/fd/" + strconv.Itoa(fd)
	if unix.Access(alias, unix.F_OK) != nil {
		unix.Close(fd)
		return nil, nil
	}
	return os.NewFile(uintptr(fd), f.path), func(in *folder, name string) error {
		return unix.Linkat(unix.AT_FDCWD, alias, in.at, in.prefix+name, unix.AT_SYMLINK_FOLLOW)
	}
}

// birthTime returns when an entry was made, or the zero time.
func (f *folder) birthTime(name string, _ *unix.Stat_t) time.Time {
	var st unix.Statx_t
	if unix.Statx(f.at, f.prefix+name, unix.AT_SYMLINK_NOFOLLOW, unix.STATX_BTIME, &st) != nil || st.Mask&unix.STATX_BTIME == 0 || st.Btime.Sec == 0 {
		return time.Time{}
	}
	return time.Unix(st.Btime.Sec, int64(st.Btime.Nsec))
}
