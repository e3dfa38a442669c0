package rms

import (
	"sync/atomic"

	"dclsh/executive/rms/internal/durable"
	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/security"
)

// jobState is what a process shares with those that it creates.
type jobState struct {
	open       atomic.Int64 // Its share of Config.MaxOpen.
	unsynced   durable.Changes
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
		f.flushBeforeWait()
	}
}

// HandOver is called before a host program runs. It writes out the buffers of
// the process's files. One that fails is left for its next write to report,
// since the program may be the one that makes room.
func (p *Process) HandOver() {
	p.system.folders.ProgramStarts()
	p.system.locatorFolders.ProgramStarts()
	p.job.ranProgram.Store(true)
	for _, f := range p.openFiles() {
		f.flushQuietly()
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
			p.job.unsynced.AddFileSystem(path)
		}
	}
	return firstError(err, writeError(p.job.unsynced.Sync()))
}

// SyncEntry waits until a file and its name are on the disk, whoever wrote it.
func (p *Process) SyncEntry(e *Entry) error {
	if !e.OnDisk() {
		return nil
	}
	var changes durable.Changes
	err := p.visit(e, security.Read, func(f *folder.Folder, name string, _ *folder.State) error {
		for _, path := range [...]string{spec.JoinPath(f.Path, name), f.Path} {
			if st, err := folder.StateAt(path); err == nil {
				changes.Add(st.ID(), path, "")
			}
		}
		return nil
	})
	for _, writer := range p.system.locks.writers(e.seen.id) {
		writer.flushQuietly()
	}
	return firstError(err, writeError(changes.Sync()))
}

// noteUnsynced remembers a file that has been written, for Sync.
func (p *Process) noteUnsynced(id folder.ID, e *Entry) {
	numbered := ""
	if number := e.knownNumber(); number > 0 {
		numbered = spec.JoinPath(e.place.path, folder.NumberedName(e.host, number))
	}
	p.job.unsynced.Add(id, e.Path(), numbered)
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
	return firstError(f.flush(), writeError(durable.Descriptor(int(f.handle.Fd()))))
}
