package rms

import (
	"context"
	"os"
	"sync"
	"time"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/sequential"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// A File is an open disk file. It is a device.Stream, a device.Raw and a
// device.HostBacked.
type File struct {
	process *Process
	options Options
	id      folder.ID
	size    int64    // When it was opened.
	pending *pending // Set for a Whole file.
	holders
	// These are as they were when it was opened.
	attributes   Attributes
	organization keyed.Organization

	mu       sync.Mutex
	entry    *Entry
	handle   *os.File // Nil once a short file has been preloaded.
	counted  bool     // The handle counts against Config.MaxOpen.
	released bool
	records  organization
	bytes    *sequential.File
	keyed    *keyedRecords // It is records too, or nil for a sequential file.

	timer    *time.Timer // Flushes a log.
	flushDue bool        // The timer is running.
}

// newFile charges the process for a file that is about to be opened.
func (p *Process) newFile(options Options) (*File, error) {
	if err := p.owner.ChargeOpen(options.Share != ShareDefault); err != nil {
		return nil, err
	}
	f := &File{process: p, options: options}
	if err := f.takeDescriptor(); err != nil {
		p.owner.RefundOpen(options.Share != ShareDefault)
		return nil, err
	}
	return f, nil
}

// attach takes over a descriptor, and the lock that goes with it.
func (f *File) attach(handle *os.File, st *folder.State) error {
	f.handle = handle
	if f.process.isPrivate(st) {
		return status.PRV
	}
	f.id, f.size = st.ID(), st.Size
	if err := f.chooseOrganization(); err != nil {
		return err
	}
	// Others flush a file as soon as it is in the table.
	f.mu.Lock()
	logs, err := f.process.system.locks.acquire(f)
	if err == nil {
		err = f.prepare()
	}
	f.mu.Unlock()
	if err != nil {
		return err
	}
	f.process.remember(f)
	return f.catchUpWith(logs)
}

func (f *File) prepare() error {
	if f.options.Access == Overlay && f.size > 0 {
		f.size = 0
		if err := f.handle.Truncate(0); err != nil {
			return err
		}
	}
	return f.organize()
}

// catchUpWith makes the file as long as those who write it as a log take it to be.
func (f *File) catchUpWith(logs []*File) error {
	if len(logs) == 0 {
		return nil
	}
	for _, log := range logs {
		log.flushQuietly()
	}
	st, err := folder.StateOf(f.handle)
	f.mu.Lock()
	defer f.mu.Unlock()
	f.size, f.bytes.Size = st.Size, st.Size
	return err
}

// release gives back the descriptor, the lock and the quota.
func (f *File) release() (err error) {
	p := f.process
	if f.timer != nil {
		f.timer.Stop()
	}
	if f.pending != nil {
		f.abandon()
	}
	err = f.detach()
	f.returnDescriptor()
	p.forget(f)
	p.owner.RefundOpen(f.options.Share != ShareDefault)
	f.released = true
	return hostError(err, status.WER)
}

// detach undoes attach.
func (f *File) detach() error {
	if f.records != nil {
		f.records.Release()
	}
	if f.bytes != nil {
		f.bytes.Release()
	}
	return f.closeHandle()
}

func (f *File) closeHandle() error {
	// The lock goes first, as the host may give the inode to a new file.
	f.process.system.locks.release(f)
	handle := f.handle
	if handle == nil {
		return nil
	}
	f.handle = nil
	return handle.Close()
}

// fail gives back what a file that could not be opened has taken.
func (f *File) fail() {
	f.mu.Lock()
	defer f.mu.Unlock()
	_ = f.release() // Nothing has been written.
}

// Name returns the full specification of the file.
func (f *File) Name() string { return f.Entry().String() }

// Entry returns the file's entry. That of a Whole file is final only after Close.
func (f *File) Entry() *Entry {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.entry
}

// Size returns how many bytes the file had when it was opened.
// That of an indexed or relative file is the size of what ReadBytes and ReadAt give.
func (f *File) Size() int64 {
	if snapshot, _ := f.snapshot(); snapshot != nil {
		return snapshot.Size()
	}
	return f.size
}

// Close writes what is buffered and releases the file. It does not wait for the
// disk: see [Process.Sync]. Closing it again does nothing.
func (f *File) Close(ctx context.Context) error {
	if !f.ownerLeaves() {
		return f.Flush(ctx)
	}
	return f.close()
}

func (f *File) dropHolder(ctx context.Context) error {
	if !f.holderLeaves() {
		return f.Flush(ctx)
	}
	return f.close()
}

func (f *File) close() error {
	written, err := f.finish()
	if written != nil {
		f.process.noteUnsynced(f.id, written)
	}
	return err
}

// finish is close, and returns the entry of a file that was open for writing.
func (f *File) finish() (written *Entry, err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.released {
		return nil, nil
	}
	err = f.flush()
	if f.keyed != nil {
		err = firstError(err, writeError(f.keyed.close()))
	}
	if err == nil && f.pending != nil {
		err = f.publish()
	}
	if f.options.Access != Read {
		written = f.entry
	}
	return written, firstError(err, f.release())
}

// Discard closes the file and undoes what it can: a Whole file never appears,
// and one that was appended to is cut back.
func (f *File) Discard() {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.released {
		return
	}
	if f.options.Access == Append && f.options.Share != ShareWrite && f.isSequential() {
		_ = f.handle.Truncate(f.bytes.Size)
	}
	_ = f.release()
}

func (f *File) isSequential() bool { return f.organization == keyed.Sequential }
