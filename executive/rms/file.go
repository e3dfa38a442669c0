package rms

import (
	"bytes"
	"context"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/sys/unix"

	"dclsh/executive/records"
	"dclsh/executive/rms/internal/durable"
	"dclsh/executive/status"
)

// A File is an open disk file. It is a device.Stream, a device.Raw and a
// device.HostBacked.
type File struct {
	process  *Process
	options  Options
	identity identity
	start    int64    // The size when it was opened.
	pending  *pending // Set for a Whole file.
	holders

	mu       sync.Mutex
	entry    *Entry
	handle   *os.File
	released bool

	rationed  bool          // The handle counts against Config.MaxOpen.
	preloaded *bytes.Reader // Takes the place of the handle.

	reader  *records.Reader
	origin  int64 // Where in the file the reader began.
	begun   bool  // The reader has given a record.
	current int   // The length of the record that Update may replace, or -1.

	buffer   []byte
	form     *records.Form // Of the records that are written; nil until the first.
	timer    *time.Timer
	flushDue bool  // The timer is running.
	stalled  bool  // The host refused the buffer when it was last offered.
	ruined   error // Why a Whole file can no longer be completed.
}

// newFile charges the process for a file that is about to be opened.
func (p *Process) newFile(options Options) (*File, error) {
	if err := p.owner.ChargeOpen(options.Share != ShareDefault); err != nil {
		return nil, err
	}
	f := &File{process: p, options: options, current: -1}
	if err := f.takeDescriptor(); err != nil {
		p.owner.RefundOpen(options.Share != ShareDefault)
		return nil, err
	}
	return f, nil
}

// attach takes over a descriptor, and the lock that goes with it.
func (f *File) attach(handle *os.File) error {
	var st unix.Stat_t
	f.handle = handle
	if err := unix.Fstat(int(handle.Fd()), &st); err != nil {
		return err
	}
	if f.process.isPrivate(&st) {
		return status.PRV
	}
	f.identity, f.start = identityOf(&st), st.Size
	logs, err := f.process.system.locks.acquire(f)
	if err != nil {
		return err
	}
	for _, log := range logs {
		log.flushQuietly()
	}
	f.process.remember(f)
	return nil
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
	err = f.dropDescriptor()
	p.forget(f)
	p.owner.RefundOpen(f.options.Share != ShareDefault)
	f.released, f.reader, f.buffer = true, nil, nil
	return hostError(err, status.WER)
}

// Name returns the full specification of the file.
func (f *File) Name() string { return f.Entry().String() }

// Entry returns the file's entry. That of a Whole file is final only after Close.
func (f *File) Entry() *Entry {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.entry
}

// Close writes what is buffered and releases the file. Closing it again does nothing.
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
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.released {
		return nil
	}
	err := f.flush()
	if err == nil && f.pending != nil {
		err = f.publish()
	}
	if f.options.Access != Read {
		e := f.entry
		f.process.job.changes.Add(durable.ID{Device: f.identity.device, Inode: f.identity.inode}, e.Path(), "")
	}
	return firstError(err, f.release())
}

// Discard closes the file and undoes what it can: a Whole file never appears,
// and one that was appended to is cut back.
func (f *File) Discard() {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.released {
		return
	}
	if f.options.Access == Append && f.options.Share != ShareWrite {
		_ = f.handle.Truncate(f.start)
	}
	_ = f.release()
}

func (f *File) checkReadable() error {
	switch {
	case f.released:
		return status.IVCHAN
	case f.options.Access != Read && f.options.Access != Update:
		return status.FAC
	}
	return nil
}

func (f *File) records() (*records.Reader, error) {
	if f.reader == nil {
		if err := f.checkReadable(); err != nil {
			return nil, err
		}
		f.origin, _ = f.contents().Seek(0, io.SeekCurrent)
		f.reader, f.begun = records.NewReader(counted{f}), false
	}
	return f.reader, nil
}

// counted reads a file's descriptor, and counts each read against its process.
type counted struct{ file *File }

func (c counted) Read(buffer []byte) (int, error) {
	c.file.process.owner.CountIO(true)
	return c.file.contents().Read(buffer)
}

// Get returns the next record, in whatever form the file holds its text.
func (f *File) Get(context.Context) (string, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	reader, err := f.records()
	if err == status.FAC {
		// A file that is being written is always at its end.
		return "", status.EOF
	}
	if err != nil {
		return "", err
	}
	f.begun, f.current = true, -1
	record, err := reader.Next()
	if err != nil {
		return "", readError(err)
	}
	f.current = len(record)
	return string(record), nil
}

func readError(err error) error {
	if err == io.EOF {
		return status.EOF
	}
	return hostError(err, status.RER)
}

// Form returns the form of the text in a file that is open for reading.
func (f *File) Form(context.Context) (records.Form, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	reader, err := f.records()
	if err != nil {
		return records.Form{}, err
	}
	form, err := reader.Form()
	return form, readError(err)
}

// unread moves the descriptor back to the first byte that Get has not given.
func (f *File) unread() (err error) {
	switch {
	case f.reader == nil:
	case f.begun:
		_, err = f.contents().Seek(-int64(f.reader.Buffered()), io.SeekCurrent)
	default:
		_, err = f.contents().Seek(f.origin, io.SeekStart)
	}
	f.reader, f.current = nil, -1
	return err
}

// ReadBytes reads the file's own bytes.
func (f *File) ReadBytes(_ context.Context, buffer []byte) (int, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if err := firstError(f.checkReadable(), f.unread()); err != nil {
		return 0, readError(err)
	}
	n, err := counted{f}.Read(buffer)
	return n, readError(err)
}

// HostFile returns the descriptor, or nil for a preloaded file and for text
// that a host program could not read as it is stored.
func (f *File) HostFile(context.Context) (*os.File, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.released {
		return nil, status.IVCHAN
	}
	if reader, err := f.records(); err == nil {
		if form, _ := reader.Form(); !form.Binary && (form.Format > records.StreamCRLF || form.Encoding != records.Bytes) {
			return nil, nil
		}
	}
	return f.handle, firstError(f.flush(), readError(f.unread()))
}
