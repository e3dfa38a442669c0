package rms

import (
	"bytes"
	"context"
	"errors"
	"io"

	"golang.org/x/sys/unix"

	"dclsh/executive/device"
	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// An Edition is a cache key for a file's contents and displayed name. It changes
// when the file is written or replaced, or when the caller's rights change.
type Edition struct {
	folder, stored string
	inode          uint64
	changed        unix.Timespec

	volume            *volume
	device, concealed string
	root, hidden      int
	extended          bool
	who               security.Subject
	hostAccess        bool
}

// Edition returns the state that the file had when it was found, with no host
// call. There is none for anything but a regular file, nor while the file is
// being written or could still change without its time doing so.
func (e *Entry) Edition() (edition Edition, ok bool) {
	p, t := e.place.process, e.place.target
	if !e.seen.regular || !e.seen.conclusive || len(p.system.locks.writers(e.seen.id)) > 0 {
		return Edition{}, false
	}
	return Edition{
		folder: e.place.path, stored: e.stored, inode: e.seen.id.Inode, changed: e.seen.changed,
		volume: t.volume, device: t.Device, concealed: t.concealed, root: len(t.Root), hidden: t.hidden,
		extended: p.Extended(), who: p.owner.Subject(), hostAccess: p.owner.HostAccess(),
	}, true
}

// FindOne is [Process.Find] for a name that may have no wildcard.
func (p *Process) FindOne(name Name) (*Entry, error) {
	before, known := p.lookupState()
	targets, err := p.expand(name)
	if err != nil {
		return nil, err
	}
	if t := &targets[0]; t.onDisk() && t.Wild() != 0 {
		return nil, status.WLD
	}
	e, err := p.first(targets)
	if err == nil && known && e.seen.regular && e.knownNumber() == 0 && e.place.target == &targets[0] {
		// Nothing but the file itself decides whether it is found again.
		if top, rest, _ := p.startingPoint(targets[0].levels()); spec.SpellPath(top, rest) == e.place.path {
			e.found = &lookupResult{before, e.Path()}
		}
	}
	return e, err
}

// A lookupState is all that decides how a process expands a name.
type lookupState struct {
	names    uint64
	volumes  *volumeSet
	defaults *defaults
	who      security.Subject
}

func (p *Process) lookupState() (c lookupState, ok bool) {
	names, ok := p.names.Changes()
	return lookupState{names, p.system.volumeSet(), p.defaults.Load(), p.owner.Subject()}, ok && p.owner.HostAccess()
}

// A lookupResult is how a name led to a file at the first try.
type lookupResult struct {
	lookupState
	path string
}

// Stands reports, with one host call, that [Process.FindOne] would now give for
// the same name an entry of the same edition. False says only that it is not sure.
func (e *Entry) Stands() bool {
	p := e.place.process
	if now, ok := p.lookupState(); !ok || e.found == nil || now != e.found.lookupState {
		return false
	}
	var st folder.State
	if unix.Lstat(e.found.path, &st.Stat_t) != nil {
		return false
	}
	return st.ID() == e.seen.id && st.Ctim == e.seen.changed && len(p.system.locks.writers(st.ID())) == 0
}

// ReadAll returns the bytes of a disk file of at most limit bytes. For a device, a
// channel or a stored format it returns the records up to end of file, each with a line feed.
func (p *Process) ReadAll(ctx context.Context, e *Entry, limit int) ([]byte, error) {
	stream, err := p.OpenEntry(ctx, e, Options{Share: ShareWrite})
	if err != nil {
		return nil, err
	}
	defer stream.Close(ctx)
	if e.OnDisk() {
		e.noteStamp() // The version may be asked for when the file has gone.
	}
	var data []byte
	if file, ok := stream.(*File); !ok {
		data, err = readRecords(ctx, stream, limit)
	} else if file.size <= int64(limit) {
		// The caller charges for what it keeps. This refuses a file that could never fit.
		if err := (meter{p}).ChargeMemory(int(file.size)); err != nil {
			return nil, err
		}
		defer meter{p}.RefundMemory(int(file.size))
		data, err = file.readText(ctx, limit)
	} else {
		err = status.LIMIT.With("the size of the file", limit)
	}
	if err == nil && len(data) > limit {
		err = status.LIMIT.With("the size of the file", limit)
	}
	return data, err
}

// readText returns the file's bytes, or its records if only its stored format tells them apart.
func (f *File) readText(ctx context.Context, limit int) ([]byte, error) {
	if form := f.bytes.Stored; form.Stored && !form.Binary {
		return readRecords(ctx, f, limit)
	}
	buffer := bytes.NewBuffer(make([]byte, 0, f.size+bytes.MinRead))
	_, err := buffer.ReadFrom(io.LimitReader(f.bytes, int64(limit)+1))
	return buffer.Bytes(), hostError(err, status.RER)
}

// readRecords stops at end of file, or once it has more than limit bytes.
func readRecords(ctx context.Context, stream device.Stream, limit int) (data []byte, err error) {
	for len(data) <= limit {
		record, err := stream.Get(ctx)
		if errors.Is(err, status.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		data = append(append(data, record...), '\n')
	}
	return data, nil
}
