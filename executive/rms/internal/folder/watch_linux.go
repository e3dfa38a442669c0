package folder

import (
	"encoding/binary"
	"runtime"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// A watch tells which names have come and gone in a folder, whoever changed it.
type watch struct {
	fd      int
	cleanup runtime.Cleanup
	events  [4096]byte
}

// newWatch returns nil if the host cannot tell of every change to the folder.
func newWatch(f *Folder) (w *watch) {
	const changes = unix.IN_CREATE | unix.IN_DELETE | unix.IN_MOVE | unix.IN_DELETE_SELF
	_ = f.withDescriptor(".", func(folder int) error {
		if !isLocal(folder) {
			return nil
		}
		fd, err := unix.InotifyInit1(unix.IN_CLOEXEC | unix.IN_NONBLOCK)
		if err != nil {
			return err
		}
		if _, err := unix.InotifyAddWatch(fd, "/proc/self/fd/"+strconv.Itoa(folder), changes); err != nil {
			return unix.Close(fd)
		}
		w = &watch{fd: fd}
		w.cleanup = runtime.AddCleanup(w, func(fd int) { unix.Close(fd) }, fd)
		return nil
	})
	return w
}

// close does not wait for the host, which takes milliseconds over it.
func (w *watch) close() {
	w.cleanup.Stop()
	go unix.Close(w.fd)
}

// drain calls changed with each name that has come or gone since it was last
// called. It reports false if some were missed, or the watch has ended.
func (w *watch) drain(changed func(name string)) bool {
	const (
		lost         = unix.IN_Q_OVERFLOW | unix.IN_IGNORED | unix.IN_DELETE_SELF | unix.IN_UNMOUNT
		longestEvent = unix.SizeofInotifyEvent + unix.NAME_MAX + 1
	)
	for {
		n, err := unix.Read(w.fd, w.events[:])
		if err != nil {
			return err == unix.EAGAIN
		}
		for rest := w.events[:n]; len(rest) > 0; {
			mask, length := binary.NativeEndian.Uint32(rest[4:]), binary.NativeEndian.Uint32(rest[12:])
			if mask&lost != 0 {
				return false
			}
			end := unix.SizeofInotifyEvent + int(length)
			changed(strings.TrimRight(string(rest[unix.SizeofInotifyEvent:end]), "\x00"))
			rest = rest[end:]
		}
		if n+longestEvent <= len(w.events) {
			return true // The host had room for another, and gave none.
		}
	}
}
