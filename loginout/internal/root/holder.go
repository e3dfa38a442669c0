package root

import (
	"io"
	"os"
	"strings"
)

// recordHost writes this machine's name in the lock file that it has just
// locked, unless it is there already. Only a message depends on it.
func recordHost(lock *os.File) {
	name, _ := os.Hostname()
	// Where locks are those of fcntl(2), closing a second descriptor would unlock.
	if recorded, _ := io.ReadAll(lock); string(recorded) != name+"\n" {
		_ = lock.Truncate(0)
		_, _ = lock.WriteAt([]byte(name+"\n"), 0)
	}
}

// otherHost returns the machine that last locked the root, if it is not this one.
func (f Folder) otherHost() (name string, other bool) {
	recorded, _ := os.ReadFile(f.file(lockName))
	name = strings.TrimSpace(string(recorded))
	own, _ := os.Hostname()
	return name, name != "" && name != own
}

// hasSocket reports whether the socket's file exists. A system that is ending
// removes it first, and a socket that another machine has made takes no calls.
func (f Folder) hasSocket() bool {
	_, err := os.Lstat(f.file(socketName))
	return err == nil
}
