// Package root finds the folder that a system lives in, and brings terminals
// and that system together.
//
// A lock file decides who the system is. Whoever takes the lock clears any
// stale socket and listens on a new one, so a terminal that cannot connect and
// cannot take the lock need only try again.
package root

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"dclsh/executive/status"
	"dclsh/loginout/internal/caller"
)

const (
	lockName   = "system.lock"
	socketName = caller.SocketName
	logName    = "system.log"
)

// A Folder is the absolute path of a root.
type Folder string

// Find returns the root that the environment names. It need not exist yet.
func Find() (Folder, error) {
	path, err := caller.Root()
	if err != nil {
		return "", status.NOROOT.With("~/.local/state/dclsh").Because(err)
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return "", Folder(path).unusable(err)
	}
	return Folder(absolute), nil
}

// Log is the file that takes what a background system prints.
func (f Folder) Log() string { return f.file(logName) }

// Histories is the folder that holds each account's command history.
func (f Folder) Histories() string { return f.file("history") }

func (f Folder) file(name string) string { return filepath.Join(string(f), name) }

func (f Folder) unusable(cause error) error { return status.NOROOT.With(string(f)).Because(cause) }

// create makes the folder if need be. One that belongs to somebody else is
// refused, since its owner could plant start-up procedures in it.
func (f Folder) create() error {
	if err := os.MkdirAll(string(f), 0o700); err != nil {
		return err
	}
	info, err := os.Stat(string(f))
	if err != nil {
		return err
	}
	if int(info.Sys().(*syscall.Stat_t).Uid) != os.Geteuid() {
		return errors.New("it belongs to another user")
	}
	if info.Mode().Perm()&0o022 != 0 && info.Mode()&fs.ModeSticky == 0 {
		return os.Chmod(string(f), 0o700)
	}
	return nil
}

// lock takes the system's lock. It returns no file if another holds it.
func (f Folder) lock() (*os.File, error) {
	file, err := os.OpenFile(f.file(lockName), os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, err
	}
	err = syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
	if err == nil {
		return file, nil
	}
	file.Close()
	if err == syscall.EWOULDBLOCK {
		return nil, nil
	}
	return nil, err
}

// held reports whether a system is starting, running or ending in the folder.
func (f Folder) held() bool {
	lock, err := f.lock()
	if lock != nil {
		lock.Close()
	}
	return lock == nil && err == nil
}
