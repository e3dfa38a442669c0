package rms

import (
	"syscall"

	"dclsh/executive/host"
	"dclsh/executive/status"
)

const (
	// manyFiles is how many files a job may have open before it must leave the
	// last quarter of Config.MaxOpen to the others.
	manyFiles = 16
	// loginFiles is how many a job with a terminal may always have, so that
	// somebody can log in and put things right.
	loginFiles = 2
)

// takeDescriptor counts the file against [Config.MaxOpen].
func (f *File) takeDescriptor() error {
	p := f.process
	limit := int64(p.system.config.MaxOpen)
	if limit == 0 {
		return nil
	}
	inAll, inJob := p.system.open.Add(1), p.job.open.Add(1)
	f.counted = true
	if inJob > manyFiles {
		limit -= limit / 4
	}
	isLogin := p.terminal != nil && inJob <= loginFiles
	full := inAll > limit || (inAll > manyFiles && onlyReserveLeft())
	if full && !isLogin {
		f.returnDescriptor()
		return status.NOIOCHAN
	}
	return nil
}

// onlyReserveLeft reports whether the next descriptor is one that is kept for
// logins. Counting files cannot tell, since logins and pipes hold some too.
func onlyReserveLeft() bool {
	next, err := syscall.Open("/", syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return err == syscall.EMFILE
	}
	syscall.Close(next)
	return host.InReserve(next)
}

func (f *File) returnDescriptor() {
	if f.counted {
		f.process.system.open.Add(-1)
		f.process.job.open.Add(-1)
		f.counted = false
	}
}

// preload swaps the descriptor of a short file for its bytes.
func (f *File) preload() {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.isSequential() && f.bytes.Preload() {
		_ = f.closeHandle() // It was only read.
		f.returnDescriptor()
	}
}
