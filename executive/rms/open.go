package rms

import (
	"context"
	"errors"
	"os"

	"golang.org/x/sys/unix"

	"dclsh/executive/device"
	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// Access says what a file is opened for.
type Access uint8

// The kinds of access.
const (
	Read    Access = iota // Read an existing file.
	Write                 // Make a new version.
	Append                // Add to an existing file.
	Update                // Read an existing file, rewrite its records and add to its end.
	Overlay               // Replace the contents of an existing version.
)

// Share says what others may do with a file while it is open.
type Share uint8

// The kinds of sharing.
const (
	ShareDefault Share = iota // Readers admit readers; writers admit nobody.
	ShareRead                 // Others may read.
	ShareWrite                // Others may read and write. TYPE, SEARCH and COPY read this way.
)

// Options says how a file is opened.
type Options struct {
	Access Access
	Share  Share
	// IgnoreLocks reads a file whoever has it open, and keeps nobody from opening it.
	IgnoreLocks bool
	// Log marks an output file that anyone may read while it is written, and
	// that needs no Flush.
	Log bool
	// OthersOnly keeps the process that writes a log from opening it again.
	OthersOnly bool
	// Preload reads a short file at once and keeps neither a descriptor nor a
	// lock, so that thousands of processes can have it as their input.
	Preload bool
	// Bounded makes reading end where the file ended when it was opened, so that
	// a command whose output is its own input comes to an end.
	Bounded bool
	// CreateIf makes the file if Append, Update or Overlay finds none.
	CreateIf bool
	// Whole keeps a new version out of sight until Close, so that a failure,
	// Discard or a kill leaves nothing.
	Whole bool
	// Supersede lets an explicit version replace one that exists, where the
	// default is FEX.
	Supersede bool
	// Protection is that of a new file. Nil takes the previous version's, or
	// else the process's default.
	Protection *security.Protection
	// IsProgram says that Protection is only that of a host program which is being
	// copied. On a shared disk or under an ACL, the file inherits its own instead.
	IsProgram bool
	// Layout makes a new file indexed or relative.
	Layout *keyed.Layout
	// BlockIO takes an indexed or relative file for a sequential one, to get at its bytes.
	BlockIO bool
}

// Open opens a file or device. A disk file is a [*File]. The name of an open
// channel or a standard stream gives that stream, borrowed.
func (p *Process) Open(ctx context.Context, name Name, options Options) (device.Stream, error) {
	targets, err := p.expand(name)
	if err != nil {
		return nil, err
	}
	if t := &targets[0]; !t.onDisk() && len(targets) == 1 {
		return p.openDevice(ctx, t, options)
	} else if t.Wild() != 0 {
		return nil, status.WLD
	}
	if options.Access == Write {
		return p.create(ctx, targets, options)
	}
	stream, err := p.openFirst(ctx, targets, options)
	if options.CreateIf && options.Access != Read && errors.Is(err, status.FNF) {
		return p.create(ctx, targets, options)
	}
	return stream, err
}

// openFirst opens the first file that targets name. If that is deleted before it
// is open, another version may have become the one that they name.
func (p *Process) openFirst(ctx context.Context, targets []target, options Options) (stream device.Stream, err error) {
	const tries = 20
	for range tries {
		var e *Entry
		if e, err = p.first(targets); err != nil {
			return nil, err
		}
		stream, err = p.OpenEntry(ctx, e, options)
		if !e.seen.regular || !errors.Is(err, status.FNF) {
			break
		}
	}
	return stream, err
}

// OpenEntry opens the version that a search found, or fails. The one exception is
// a name that asked for the newest, if a newer one has taken its place for good.
func (p *Process) OpenEntry(ctx context.Context, e *Entry, options Options) (device.Stream, error) {
	switch {
	case !e.OnDisk():
		return p.openDevice(ctx, e.place.target, options)
	case options.Access == Write:
		return nil, status.FAC
	case !e.seen.regular:
		return p.openIrregular(ctx, e, options)
	}
	f, err := p.openFolder(e.place.path, options.Access.needs())
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return p.openWith(ctx, options, func(file *File) error {
		if err := file.openInPlace(f, e); err != errMoved {
			return err
		}
		return file.openByNumber(f, e)
	})
}

// needs returns what a protection must allow.
func (a Access) needs() security.Access {
	switch a {
	case Read:
		return security.Read
	case Update:
		return security.Read | security.Write
	}
	return security.Write
}

// openIrregular opens what is not a regular file, or is a symbolic link to anything.
func (p *Process) openIrregular(ctx context.Context, e *Entry, options Options) (stream device.Stream, err error) {
	err = p.visit(e, options.Access.needs(), func(f *folder.Folder, name string, st *folder.State) error {
		behind, err := f.Stat(name)
		if err != nil {
			return hostError(err, status.ACC)
		}
		if !behind.FileMode().IsRegular() {
			stream, err = p.openSpecial(ctx, e, f, name, behind.FileMode(), options)
			return err
		}
		if err := p.permit(f, name, st, options.Access.needs()); err != nil {
			return err
		}
		stream, err = p.openWith(ctx, options, func(file *File) error {
			handle, opened, err := file.openHandle(f, name)
			if err != nil {
				return err
			}
			file.entry = e
			return file.attachExisting(f, name, handle, &opened)
		})
		return err
	})
	return stream, err
}

// openWith charges for a file, and has open give it a descriptor.
func (p *Process) openWith(ctx context.Context, options Options, open func(*File) error) (device.Stream, error) {
	file, err := p.newFile(options)
	if err != nil {
		return nil, status.ACC.With().Because(err)
	}
	err = open(file)
	if err == nil {
		err = file.openKeyed(ctx)
	}
	if err != nil {
		file.fail()
		return nil, hostError(err, status.ACC)
	}
	if options.Preload && options.Access == Read {
		file.preload()
	}
	return file, nil
}

// errMoved says that a host name may not be that of the version which had it.
var errMoved = errors.New("the version has moved")

// openInPlace opens an entry by the host name that it had, with no lock on its
// folder, and then makes sure of what it has opened.
func (f *File) openInPlace(in *folder.Folder, e *Entry) error {
	handle, st, err := f.openHandle(in, e.stored)
	if err == unix.ENOENT || err == unix.EACCES {
		return errMoved
	}
	if err != nil {
		return err
	}
	stamp := func() int { return in.FileStamp(handle, e.host) }
	if !st.FileMode().IsRegular() || !e.isStill(&st, stamp) {
		handle.Close()
		return errMoved
	}
	folders := &f.process.system.folders
	if st.Size == 0 {
		// Whoever has just made the file has the first right to its lock.
		folders.AwaitChanges(in)
	}
	f.entry = e
	if err := f.adopt(in, e.stored, handle, &st); err != nil {
		return err
	}
	if f.options.Access == Read {
		return nil
	}
	// PURGE may have seen no writer just before the lock was taken.
	folders.AwaitChanges(in)
	if now, err := folder.StateOf(handle); err == nil && now.Nlink == 0 && st.Nlink > 0 {
		return status.FNF
	}
	return nil
}

// openByNumber opens an entry while no version can come or go.
func (f *File) openByNumber(in *folder.Folder, e *Entry) error {
	return f.process.withVersion(in, e, func(l *folder.Locked, v *folder.Version) error {
		handle, st, err := f.openHandle(in, v.Stored)
		if err != nil {
			return err
		}
		if !st.FileMode().IsRegular() {
			handle.Close()
			return status.FNF
		}
		f.entry = e.place.entryOf(l.Listing, v)
		return f.adopt(in, v.Stored, handle, &st)
	})
}

// adopt is attach for a file that exists, if its protection allows.
func (f *File) adopt(in *folder.Folder, name string, handle *os.File, st *folder.State) error {
	if err := f.process.permitOpen(in, name, st, f.options.Access.needs()); err != nil {
		handle.Close()
		return err
	}
	if f.options.Access != Read {
		keepCreationTime(in, name, st)
	}
	return f.attachExisting(in, name, handle, st)
}

// attachExisting is attach for a file that may have attributes, if its ACL allows.
func (f *File) attachExisting(in *folder.Folder, name string, handle *os.File, st *folder.State) error {
	h := headerOf(in, handle)
	if err := f.process.enforce(in, name, st, &h, f.options.Access.needs()); err != nil {
		handle.Close()
		return err
	}
	f.attributes = h.Attributes
	if err := f.attach(handle, st); err != nil {
		return err
	}
	if f.options.Access != Overlay || h.Organization == "" {
		return nil
	}
	// The new contents decide what the file is.
	h.Organization = ""
	return setHeader(in, handle, h)
}

func (f *File) openHandle(in *folder.Folder, name string) (handle *os.File, st folder.State, err error) {
	access := f.options.Access
	flags := [...]int{
		Read: os.O_RDONLY, Append: os.O_RDWR | os.O_APPEND, Update: os.O_RDWR, Overlay: os.O_WRONLY | os.O_APPEND,
	}
	handle, err = in.OpenFile(name, flags[access])
	if err == unix.EACCES && access == Append {
		handle, err = in.OpenFile(name, os.O_WRONLY|os.O_APPEND)
	}
	if err != nil {
		return nil, st, err
	}
	if st, err = folder.StateOf(handle); err != nil {
		handle.Close()
		return nil, st, err
	}
	return handle, st, nil
}
