package keyedfile

import (
	"context"
	"io"
	"os"
	"sync"

	"dclsh/executive/rms/internal/indexed"
	"dclsh/executive/rms/internal/recordstream"
	"dclsh/executive/rms/internal/relative"
	"dclsh/executive/rms/internal/table"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// An Account pays for a writer's memory and record locks.
type Account interface {
	table.Account
	recordstream.LockQuota
}

// Options says how a file is opened.
type Options struct {
	// Write needs a descriptor that can both read and write, and an Account.
	Write bool
	// Hidden marks a new file that has no name until it is closed.
	Hidden bool
	// AtEnd starts after the last record.
	AtEnd bool
	// AdmitWriters lets others write the file meanwhile.
	AdmitWriters bool
	// LockRecords is for a writer that others may read beside.
	LockRecords bool
	// Attributes supply what a file from OpenVMS does not say of itself.
	Attributes keyed.Layout
	Account    Account
}

// A Handle is one opener's use of a file. It serves one goroutine at a time.
type Handle struct {
	*recordstream.Stream
	file    *recordstream.File
	options Options

	// These are nil for a file from OpenVMS.
	shared   *sharedFile
	table    *table.Table
	snapshot *table.Snapshot
}

// Open opens the file behind a descriptor, which must stay open until Close.
func (r *Registry) Open(ctx context.Context, f *os.File, o Options) (*Handle, error) {
	ours, err := isOurs(f)
	if err != nil {
		return nil, err
	}
	if !ours {
		return openReadOnly(f, o)
	}
	s, err := r.find(f)
	if err != nil {
		return nil, err
	}
	if err := s.join(ctx, f, o); err != nil {
		s.release()
		return nil, err
	}
	stream := recordstream.Options{AtEnd: o.AtEnd}
	if o.Write {
		stream.Changer = s.store(o.Account)
	}
	if o.Write && o.LockRecords {
		stream.Locks = o.Account
	}
	return &Handle{Stream: s.file.NewStream(stream), file: &s.file, options: o, shared: s, table: s.table}, nil
}

func openReadOnly(f *os.File, o Options) (*Handle, error) {
	foreign, err := openForeign(f, o.Attributes)
	if err != nil {
		return nil, err
	}
	if o.Write {
		return nil, status.FAC.Because(status.VMSFormat)
	}
	file := &recordstream.File{Layout: foreign.Layout(), Store: foreign, Mutex: new(sync.Mutex)}
	return &Handle{Stream: file.NewStream(recordstream.Options{}), file: file, options: o}, nil
}

type changeableStore interface {
	recordstream.Store
	recordstream.Changer
}

func (s *sharedFile) store(account table.Account) changeableStore {
	if s.file.Layout.Organization == keyed.Relative {
		return &relative.Store{Table: s.table, Account: account}
	}
	return &indexed.Store{Table: s.table, Keys: s.file.Layout.Keys, Account: account}
}

// Layout returns the file's layout, whose keys the caller must not change.
func (h *Handle) Layout() keyed.Layout { return h.file.Layout }

// Flush puts a writer's changes on the disk.
func (h *Handle) Flush() error {
	if !h.options.Write {
		return nil
	}
	h.table.Lock()
	defer h.table.Unlock()
	return h.table.Commit()
}

// Verify examines the whole file, and returns how many records each key has.
func (h *Handle) Verify(ctx context.Context) (counts []int, err error) {
	h.file.Mutex.Lock()
	defer h.file.Mutex.Unlock()
	if h.table != nil {
		// No commit can come while it lasts. A failure is for the writers to meet.
		_ = h.table.Commit()
		if err := h.table.Check(ctx); err != nil {
			return nil, err
		}
	}
	return h.file.Verify(ctx)
}

// Bytes returns the file's own bytes as they are at the first call, whatever is
// written later. It returns nil for a file from OpenVMS, which never changes.
func (h *Handle) Bytes() (_ *io.SectionReader, err error) {
	if h.table == nil {
		return nil, nil
	}
	h.table.Lock()
	defer h.table.Unlock()
	if h.snapshot == nil {
		h.snapshot, err = h.table.Snapshot()
	}
	if err != nil {
		return nil, err
	}
	return io.NewSectionReader(snapshotReader{h}, 0, h.snapshot.Size()), nil
}

type snapshotReader struct{ *Handle }

func (r snapshotReader) ReadAt(buffer []byte, offset int64) (int, error) {
	r.table.Lock()
	defer r.table.Unlock()
	return r.snapshot.ReadAt(buffer, offset)
}

// Close frees the record lock, and puts a writer's changes on the disk.
func (h *Handle) Close() error {
	h.Free()
	if h.shared == nil {
		return nil
	}
	if h.snapshot != nil {
		h.table.Lock()
		h.snapshot.Close()
		h.table.Unlock()
	}
	defer h.shared.release()
	return h.shared.leave(h.options)
}
