package durable

import "golang.org/x/sys/unix"

// syncFile empties the drive's own cache too, which fsync does not on macOS.
func syncFile(fd int) error {
	if _, err := unix.FcntlInt(uintptr(fd), unix.F_FULLFSYNC, 0); err == nil {
		return nil
	}
	return unix.Fsync(fd)
}

// syncFileSystem syncs them all, as macOS has no system call for one.
func syncFileSystem(fd int) error {
	if err := unix.Sync(); err != nil {
		return err
	}
	return Descriptor(fd)
}
