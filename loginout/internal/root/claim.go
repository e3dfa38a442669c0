package root

import (
	"errors"
	"net"
	"os"
	"syscall"
	"time"

	"dclsh/loginout/internal/descriptor"
	"dclsh/loginout/internal/inherit"
	"dclsh/loginout/internal/link"
)

// The descriptors on which a background system finds its claim.
const (
	lockDescriptor = 3 + iota
	listenerDescriptor
	firstFreeDescriptor
)

// maxLog is the size beyond which a new system starts the log afresh.
const maxLog = 1 << 20

// A Claim is the right to be a root's system: its lock and its socket.
type Claim struct {
	Folder   Folder
	lock     *os.File
	listener *net.UnixListener
	spare    *os.File // A descriptor that Accept gives up when there is no other.
}

// claim makes the root if need be, locks it and listens in it. It returns no
// claim and no error if another program holds the root.
func (f Folder) claim() (*Claim, error) {
	if err := f.create(); err != nil {
		return nil, f.unusable(err)
	}
	lock, err := f.lock()
	if err != nil {
		return nil, f.unusable(err)
	} else if lock == nil {
		return nil, nil
	}
	recordHost(lock)
	claim := &Claim{Folder: f, lock: lock}
	os.Remove(f.file(socketName))
	err = f.withAddress(func(address *net.UnixAddr) (err error) {
		claim.listener, err = net.ListenUnix("unix", address)
		return err
	})
	if err != nil {
		lock.Close()
		return nil, f.unusable(err)
	}
	claim.listener.SetUnlinkOnClose(false)
	os.Chmod(f.file(socketName), 0o600)
	return claim, nil
}

// HandOver starts this program again in the background with the given option,
// and gives it the claim. Terminals can connect at once: they wait in the
// socket's queue while the system boots.
func (c *Claim) HandOver(option string) error {
	defer c.Release()
	defer c.listener.Close()
	program, err := os.Executable()
	if err != nil {
		return err
	}
	null, err := os.OpenFile(os.DevNull, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	defer null.Close()
	log, err := c.openLog()
	if err != nil {
		return err
	}
	defer log.Close()
	listener, err := c.listener.File()
	if err != nil {
		return err
	}
	defer listener.Close()
	process, err := inherit.Start(program, []string{program, option, string(c.Folder)}, os.ProcAttr{
		Dir:   "/",
		Files: []*os.File{null, null, log, lockDescriptor: c.lock, listenerDescriptor: listener},
		Sys:   &syscall.SysProcAttr{Setsid: true},
	})
	if err == nil {
		go process.Wait()
	}
	return err
}

func (c *Claim) openLog() (*os.File, error) {
	flags := os.O_WRONLY | os.O_CREATE | os.O_APPEND
	if info, err := os.Stat(c.Folder.Log()); err == nil && info.Size() > maxLog {
		flags |= os.O_TRUNC
	}
	return os.OpenFile(c.Folder.Log(), flags, 0o600)
}

// TakeOver returns the claim that [Claim.HandOver] gave to this program. It
// closes whatever else came along, or a pipe of the first terminal's would
// stay open for as long as the system runs.
func (f Folder) TakeOver() (*Claim, error) {
	if !descriptor.Inherited(lockDescriptor) || !descriptor.Inherited(listenerDescriptor) {
		return nil, errors.New("no socket was handed over")
	}
	descriptor.CloseInherited(firstFreeDescriptor)
	syscall.CloseOnExec(lockDescriptor)
	file := os.NewFile(listenerDescriptor, socketName)
	defer file.Close()
	listener, err := net.FileListener(file)
	if err != nil {
		return nil, err
	}
	socket, ok := listener.(*net.UnixListener)
	if !ok {
		return nil, errors.New("what was handed over is not a Unix socket")
	}
	return &Claim{Folder: f, lock: os.NewFile(lockDescriptor, lockName), listener: socket}, nil
}

// Accept returns the next link from this Unix user, or nil once the claim has
// stopped listening.
func (c *Claim) Accept() *link.Conn {
	for {
		c.keepSpare()
		socket, err := c.listener.AcceptUnix()
		if errors.Is(err, syscall.EMFILE) && c.spare != nil && c.callWaiting() {
			c.dropSpare()
			socket, err = c.listener.AcceptUnix()
		}
		switch {
		case errors.Is(err, net.ErrClosed):
			c.dropSpare()
			return nil
		case err != nil:
			const pause = 20 * time.Millisecond // Lets a shortage pass.
			time.Sleep(pause)
		case sameUser(socket):
			return link.New(socket)
		default:
			socket.Close()
		}
	}
}

func (c *Claim) keepSpare() {
	if c.spare == nil {
		c.spare, _ = os.Open("/") // The next call tries again.
	}
}

func (c *Claim) dropSpare() {
	c.spare.Close()
	c.spare = nil
}

// callWaiting is needed because the host reports a lack of descriptors whether
// or not there is anything to accept.
func (c *Claim) callWaiting() (waiting bool) {
	if raw, err := c.listener.SyscallConn(); err == nil {
		raw.Control(func(fd uintptr) { waiting = descriptor.Ready(int(fd)) })
	}
	return waiting
}

// Intact reports whether terminals can still find this system, which they
// cannot once its root has been removed or replaced.
func (c *Claim) Intact() bool {
	held, _ := c.lock.Stat()
	named, err := os.Stat(c.Folder.file(lockName))
	if err != nil {
		return !errors.Is(err, os.ErrNotExist) && !errors.Is(err, syscall.ENOTDIR)
	}
	return os.SameFile(held, named)
}

// StopListening turns new terminals away. They try again until the claim is
// released, and then start the next system.
func (c *Claim) StopListening() {
	if c.Intact() {
		os.Remove(c.Folder.file(socketName))
	}
	c.listener.Close()
}

// Release gives up the lock.
func (c *Claim) Release() { c.lock.Close() }
