package folder

import (
	"os"

	"golang.org/x/sys/unix"
)

// SetFileTimes sets the dates of an open file, to the microsecond.
func SetFileTimes(file *os.File, accessed, modified unix.Timespec) error {
	timeval := func(t unix.Timespec) unix.Timeval { return unix.Timeval{Sec: t.Sec, Usec: int32(t.Nsec / 1000)} }
	return unix.Futimes(int(file.Fd()), []unix.Timeval{timeval(accessed), timeval(modified)})
}
