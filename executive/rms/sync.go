package rms

import (
	"sync/atomic"

	"golang.org/x/sys/unix"

	"dclsh/executive/rms/internal/durable"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// jobState is what a process shares with those that it creates.
type jobState struct {
	changes    durable.Changes
	ranProgram atomic.Bool // A host program may have written files since the last Sync.
}

// Flush writes out the buffers of the process's files, and is called when it is
// about to wait. It costs next to nothing if they are empty. A failure is left
// for the file's next write, or its Close, to report.
func (p *Process) Flush() {
	if !p.buffering.Load() {
		return
	}
	p.buffering.Store(false)
	for _, f := range p.openFiles() {
		f.flushIfIdle()
	}
}

// Sync waits until the disk has all that the process, and the others of its job,
// have closed, renamed or deleted, and all that it has written to files that are
// still open. After a host program it syncs the file system of the default
// directory whole, as it cannot know what the program wrote.
func (p *Process) Sync() (err error) {
	for _, f := range p.openFiles() {
		err = firstError(err, f.sync())
	}
	if p.job.ranProgram.Swap(false) {
		if path, err := p.Folder(); err == nil {
			p.job.changes.AddFileSystem(path)
		}
	}
	return firstError(err, hostError(p.job.changes.Sync(), status.WER))
}

// SyncEntry waits until a file and its name are on the disk, whoever wrote it.
func (p *Process) SyncEntry(e *Entry) error {
	if !e.OnDisk() {
		return nil
	}
	var changes durable.Changes
	err := p.visit(e, security.Read, func(f *folder, name string, st *unix.Stat_t) error {
		for _, writer := range p.system.locks.writers(identityOf(st)) {
			writer.flushQuietly()
		}
		for _, path := range [...]string{joinPath(f.path, name), f.path} {
			if unix.Stat(path, st) == nil {
				changes.Add(durable.ID{Device: uint64(st.Dev), Inode: st.Ino}, path, "")
			}
		}
		return nil
	})
	return firstError(err, hostError(changes.Sync(), status.WER))
}

func (f *File) sync() error {
	if f.options.Access == Read || f.options.Whole {
		return nil
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.released {
		return nil
	}
	return firstError(f.flush(), hostError(durable.Descriptor(int(f.handle.Fd())), status.WER))
}

// flushIfIdle is flushQuietly for a caller who may be in the middle of using the file.
func (f *File) flushIfIdle() {
	if !f.mu.TryLock() {
		f.process.buffering.Store(true)
		return
	}
	defer f.mu.Unlock()
	if f.pending == nil {
		_ = f.flush()
	}
}
