package table

import (
	"os"

	"golang.org/x/sys/unix"
)

// allocate has the host set aside the disk for a part of a file, where it can.
func allocate(f *os.File, from, to int64) error {
	request := unix.Fstore_t{Flags: unix.F_ALLOCATEALL, Posmode: unix.F_PEOFPOSMODE, Length: to - from}
	if err := unix.FcntlFstore(f.Fd(), unix.F_PREALLOCATE, &request); err != nil && err != unix.ENOTSUP {
		return err
	}
	return f.Truncate(to)
}
