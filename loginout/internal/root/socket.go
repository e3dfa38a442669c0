package root

import (
	"net"
	"os"
	"path/filepath"
	"runtime"
	"strconv"

	"dclsh/executive/status"
	"dclsh/loginout/internal/link"
)

// maxAddress is the longest path of a socket on macOS, which allows least.
const maxAddress = 103

// Dial connects to the system. It returns no link and no error if none listens.
func (f Folder) Dial() (*link.Conn, error) {
	var socket *net.UnixConn
	err := f.withAddress(func(address *net.UnixAddr) (err error) {
		socket, err = net.DialUnix("unix", nil, address)
		return err
	})
	if err != nil {
		return nil, nil
	}
	if !sameUser(socket) {
		socket.Close()
		return nil, status.OTHERUSER
	}
	return link.New(socket), nil
}

// withAddress calls use with a name of the socket that is short enough.
func (f Folder) withAddress(use func(*net.UnixAddr) error) error {
	through := func(folder string) error {
		return use(&net.UnixAddr{Net: "unix", Name: filepath.Join(folder, socketName)})
	}
	if len(f.file(socketName)) <= maxAddress {
		return through(string(f))
	}
	if runtime.GOOS == "linux" {
		folder, err := os.Open(string(f))
		if err != nil {
			return err
		}
		defer folder.Close()
		return through("/proc/self/fd/" + strconv.Itoa(int(folder.Fd())))
	}
	scratch, err := os.MkdirTemp("/tmp", "dclsh")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	shortcut := filepath.Join(scratch, "root")
	if err := os.Symlink(string(f), shortcut); err != nil {
		return err
	}
	return through(shortcut)
}

// sameUser reports whether the far end runs as this Unix user.
func sameUser(socket *net.UnixConn) (same bool) {
	if raw, err := socket.SyscallConn(); err == nil {
		raw.Control(func(fd uintptr) {
			user, err := peerUser(int(fd))
			same = err == nil && user == os.Geteuid()
		})
	}
	return same
}
