package table

import (
	"os"

	"golang.org/x/sys/unix"
)

// allocate has the host set aside the disk for a part of a file, where it can.
func allocate(f *os.File, from, to int64) error {
	err := unix.Fallocate(int(f.Fd()), 0, from, to-from)
	if err == unix.EOPNOTSUPP {
		return nil
	}
	return err
}
