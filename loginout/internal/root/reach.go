package root

import (
	"os"
	"syscall"
	"time"

	"dclsh/executive/status"
	"dclsh/loginout/internal/link"
)

// Reach returns a link to the root's system or, if there is none, the claim to
// become it.
func (f Folder) Reach() (conn *link.Conn, claim *Claim, err error) {
	err = f.retry(func() (settled bool, err error) {
		conn, err = f.Dial()
		if conn == nil && err == nil {
			claim, err = f.claim()
		}
		return conn != nil || claim != nil, err
	})
	return conn, claim, err
}

// DialRunning returns a link to the root's system, or none if there is no system.
func (f Folder) DialRunning() (conn *link.Conn, err error) {
	err = f.retry(func() (settled bool, err error) {
		conn, err = f.Dial()
		return conn != nil || !f.held(), err
	})
	return conn, err
}

// AwaitRelease returns when no system holds the root.
func (f Folder) AwaitRelease() error {
	lock, err := os.OpenFile(f.file(lockName), os.O_RDWR, 0)
	if err != nil {
		return f.unusable(err)
	}
	defer lock.Close()
	for {
		switch err := syscall.Flock(int(lock.Fd()), syscall.LOCK_EX); err {
		case nil:
			return nil
		case syscall.EINTR:
		default:
			return f.unusable(err)
		}
	}
}

// How long a root may be locked with nobody listening.
const (
	// endingTimeout is enough for a system to delete its processes.
	endingTimeout = 30 * time.Second
	// deadSocketTimeout is enough for a new system to replace a stale socket.
	deadSocketTimeout = 3 * time.Second
	// otherHostTimeout is enough for a new system to record its machine.
	otherHostTimeout = 500 * time.Millisecond
)

// retry tries again while a system holds the lock and does not listen, as it
// does for a moment at its start and for as long as it takes to end. One on
// another machine will never listen here.
func (f Folder) retry(try func() (settled bool, err error)) error {
	const longestPause = 50 * time.Millisecond
	begun := time.Now()
	lastWithoutSocket := begun
	for pause := time.Millisecond; ; pause = min(2*pause, longestPause) {
		if settled, err := try(); settled || err != nil {
			return err
		}
		if !f.hasSocket() {
			lastWithoutSocket = time.Now()
		}
		host, elsewhere := f.otherHost()
		switch waited := time.Since(begun); {
		case elsewhere && waited > otherHostTimeout:
			return status.OTHERHOST.With(string(f), host)
		case waited > endingTimeout, time.Since(lastWithoutSocket) > deadSocketTimeout:
			return status.NOANSWER.With(string(f))
		}
		time.Sleep(pause)
	}
}
