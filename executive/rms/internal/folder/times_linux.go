package folder

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// SetFileTimes sets the dates of an open file. Package unix has only a call that
// goes by way of /proc and drops the nanoseconds.
func SetFileTimes(file *os.File, accessed, modified unix.Timespec) error {
	times := [...]unix.Timespec{accessed, modified}
	_, _, errno := unix.Syscall6(unix.SYS_UTIMENSAT, file.Fd(), 0, uintptr(unsafe.Pointer(&times)), 0, 0, 0)
	if errno != 0 {
		return errno
	}
	return nil
}
