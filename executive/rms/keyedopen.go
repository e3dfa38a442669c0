package rms

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"

	"golang.org/x/sys/unix"

	"dclsh/executive/device"
	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/keyedfile"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// organization returns the organization that is stored, if there is one.
func (a *Attributes) organization() (_ keyed.Organization, stored bool) {
	for _, o := range [...]keyed.Organization{keyed.Sequential, keyed.Relative, keyed.Indexed} {
		if a.Organization == o.String() {
			return o, true
		}
	}
	return keyed.Sequential, false
}

// organizationOf returns the organization that a file's attributes give, or else that which its first bytes show.
func organizationOf(handle *os.File, size int64, attributes *Attributes) keyed.Organization {
	if o, stored := attributes.organization(); stored || size < keyedfile.StartSize {
		return o
	}
	var start [keyedfile.StartSize]byte
	n, _ := unix.Pread(int(handle.Fd()), start[:], 0)
	return keyedfile.Recognize(start[:max(n, 0)])
}

// chooseOrganization settles how a file that has just been opened is read and written.
func (f *File) chooseOrganization() error {
	o := f.options
	if !o.BlockIO && o.Access != Overlay {
		f.organization = organizationOf(f.handle, f.size, &f.attributes)
		return nil
	}
	if stored, _ := f.attributes.organization(); stored == keyed.Sequential || o.Access == Read {
		return nil
	}
	// Another system may have the file open.
	fd := int(f.handle.Fd())
	if unix.Flock(fd, unix.LOCK_EX|unix.LOCK_NB) == unix.EWOULDBLOCK {
		return status.FLK
	}
	_ = unix.Flock(fd, unix.LOCK_UN)
	return nil
}

// partialLayout returns what a file from OpenVMS does not say of itself.
func (a *Attributes) partialLayout(organization keyed.Organization) keyed.Layout {
	return keyed.Layout{
		Organization: organization, Fixed: a.Format == "FIX", RecordSize: a.RecordSize, Carriage: a.Carriage,
	}
}

// TakeLayout gives the attributes the organization and the record format of an
// indexed or relative file. It does nothing with the zero Layout.
func (a *Attributes) TakeLayout(layout *keyed.Layout) {
	if layout.Organization == keyed.Sequential {
		return
	}
	a.Organization, a.Format, a.RecordSize = layout.Organization.String(), "VAR", layout.RecordSize
	a.Carriage = cmp.Or(layout.Carriage, "CR")
	if layout.Fixed {
		a.Format = "FIX"
	}
}

// Layout returns the record format and the keys of an indexed or relative file,
// whoever has it open, and the zero Layout for anything else. With an error the
// result still has the organization, if that is known.
func (p *Process) Layout(e *Entry) (layout keyed.Layout, err error) {
	if !e.OnDisk() {
		return layout, nil
	}
	err = p.visit(e, security.Read, func(in *folder.Folder, name string, st *folder.State) error {
		if behind, err := in.Stat(name); err != nil || !behind.FileMode().IsRegular() {
			return nil
		}
		stored := readHeader(in, name).Attributes
		layout.Organization, _ = stored.organization()
		if err := p.permit(in, name, st, security.Read); err != nil {
			return err
		}
		handle, err := in.OpenFile(name, os.O_RDONLY|unix.O_NONBLOCK)
		if err != nil {
			return err
		}
		defer handle.Close()
		layout, err = p.describeKeyed(in, handle)
		return err
	})
	return layout, hostError(err, status.ACC)
}

func (p *Process) describeKeyed(in *folder.Folder, handle *os.File) (keyed.Layout, error) {
	st, err := folder.StateOf(handle)
	if err != nil {
		return keyed.Layout{}, err
	}
	if p.isPrivate(&st) {
		return keyed.Layout{}, status.PRV
	}
	attributes := headerOf(in, handle).Attributes
	organization := organizationOf(handle, st.Size, &attributes)
	if organization == keyed.Sequential {
		return keyed.Layout{}, nil
	}
	layout, err := keyedfile.Describe(handle, attributes.partialLayout(organization))
	if err != nil {
		layout.Organization = organization
	}
	return layout, err
}

// createKeyed makes a new version that is indexed or relative. It is given its
// name only when it is a sound file.
func (p *Process) createKeyed(ctx context.Context, targets []target, options Options) (device.Stream, error) {
	if err := options.Layout.Check(); err != nil {
		return nil, err
	}
	hidden := options
	hidden.Whole, hidden.Log = true, false
	stream, err := p.createVersion(ctx, targets, hidden)
	file, onDisk := stream.(*File)
	if !onDisk || file.pending == nil {
		return stream, err
	}
	err = keyedfile.Create(file.handle, *options.Layout)
	if err == nil && options.Whole {
		err = file.openKeyed(ctx)
	}
	if err != nil {
		file.Discard()
		return nil, hostError(err, status.CRE)
	}
	if options.Whole {
		return file, nil
	}
	if err := file.Close(ctx); err != nil {
		return nil, err
	}
	if options.Access != Append {
		options.Access = Update
	}
	return p.OpenEntry(ctx, file.Entry(), options)
}

// openKeyed gives an indexed or relative file its records. That may take long,
// so it is done when no folder is locked.
func (f *File) openKeyed(ctx context.Context) error {
	if f.organization == keyed.Sequential {
		return nil
	}
	o := f.options
	handle, err := f.process.system.keyed.Open(ctx, f.handle, keyedfile.Options{
		Write: o.Access != Read, AtEnd: o.Access == Append, Hidden: f.pending != nil,
		AdmitWriters: o.Share == ShareWrite, LockRecords: o.Share != ShareDefault,
		Attributes: f.attributes.partialLayout(f.organization), Account: f.newMeter(),
	})
	unreadable := errors.Is(err, status.CHK) || errors.Is(err, status.PLG) || errors.Is(err, status.PLV) ||
		errors.Is(err, status.NOTSUPP)
	if err != nil && (o.Access != Read || !unreadable) {
		return err
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.keyed = &keyedRecords{handle: handle, damage: err, ignoresLocks: o.Access == Read}
	f.records = f.keyed
	return nil
}

// keyedRecords is the [organization] of an indexed or relative file.
type keyedRecords struct {
	// handle is nil after Release, and for a file whose records cannot be read.
	handle *keyedfile.Handle
	damage error
	// ignoresLocks lets a command that only reads go through a file that is in use.
	ignoresLocks bool
	changed      bool
	record       []byte
	bytes        *io.SectionReader // See [File.snapshot].
}

func (k *keyedRecords) Next() ([]byte, error) {
	if k.handle == nil {
		return nil, k.damage
	}
	record, err := k.handle.Find(keyed.Search{Match: keyed.Next, NoLock: k.ignoresLocks})
	if err == status.EOF {
		return nil, io.EOF
	}
	k.record = append(k.record[:0], record...)
	return k.record, err
}

func (k *keyedRecords) Records(checkpoint func() error) func() ([]byte, error) {
	return func() ([]byte, error) {
		if err := checkpoint(); err != nil {
			return nil, err
		}
		return k.Next()
	}
}

func (k *keyedRecords) Put(record string) error {
	_, err := k.handle.Insert(record)
	return k.noteChange(err)
}

func (k *keyedRecords) Update(record string) error {
	_, err := k.handle.Replace(record)
	return k.noteChange(err)
}

// noteChange takes the outcome of a change, and returns it.
func (k *keyedRecords) noteChange(err error) error {
	k.changed = k.changed || err == nil
	return err
}

func (k *keyedRecords) Buffered() bool { return k.changed }

func (k *keyedRecords) Flush() error {
	if !k.changed || k.handle == nil {
		return nil
	}
	err := k.handle.Flush()
	k.changed = err != nil
	return err
}

func (k *keyedRecords) Release() { _ = k.close() } // Close has called close already, and Discard cares for no error.

func (k *keyedRecords) close() error {
	handle := k.handle
	if handle == nil {
		return nil
	}
	k.handle, k.damage, k.bytes = nil, status.IVCHAN, nil
	return handle.Close()
}

// snapshot returns the bytes of an indexed or relative file as they were when
// they were first asked for, or nil if those of the descriptor will do.
func (f *File) snapshot() (_ *io.SectionReader, err error) {
	k := f.keyed
	if k == nil {
		return nil, nil
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if k.handle != nil && k.bytes == nil {
		k.bytes, err = k.handle.Bytes()
	}
	return k.bytes, readError(err)
}

// A keyedOwner is an [Owner] that has quotas for the use of indexed and relative files.
type keyedOwner interface {
	// ChargeRecordLock takes one of ENQLM.
	ChargeRecordLock() error
	RefundRecordLock()
	// ChargeSpareMemory is ChargeMemory for bytes that the process could do without.
	ChargeSpareMemory(bytes int) bool
}

func (m meter) ChargeLock() error {
	if owner, ok := m.process.owner.(keyedOwner); ok {
		return owner.ChargeRecordLock()
	}
	return nil
}

func (m meter) RefundLock() {
	if owner, ok := m.process.owner.(keyedOwner); ok {
		owner.RefundRecordLock()
	}
}

func (m meter) ChargeSpareMemory(bytes int) bool {
	if owner, ok := m.process.owner.(keyedOwner); ok {
		return owner.ChargeSpareMemory(bytes)
	}
	return m.ChargeMemory(bytes) == nil
}
