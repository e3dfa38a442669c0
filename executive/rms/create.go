package rms

import (
	"context"
	"os"

	"dclsh/executive/device"
	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// destination returns the folder in which a new name goes: that of the first
// member of a search list that has one.
func (p *Process) destination(targets []target) (*place, error) {
	switch t := &targets[0]; {
	case t.Wild() != 0:
		return nil, status.WLD
	case t.Version.Number < 0 || t.Version.Oldest():
		return nil, status.VER
	case !folder.IsPlainName(spec.FileWord(t.Name, t.Type).Spelling()):
		return nil, status.FNM
	}
	var err error
	for i := range targets {
		pl := &place{process: p, target: &targets[i]}
		if !pl.target.onDisk() {
			err = status.DEV
			continue
		}
		pl.path, err = p.locate(pl.target.levels())
		if err == nil {
			return pl, nil
		}
	}
	return nil, err
}

// spellsName reports whether the target's name is to be taken letter for letter.
func (t *target) spellsName() bool { return t.hostPath && t.explicit.Has(spec.NameField) }

// request returns the version that the target asks for in a folder. Only a host
// path can start a family beside one that differs by case, if the host can.
func (t *target) request(l *folder.Locked, supersede bool) folder.Request {
	file := spec.FileWord(t.Name, t.Type)
	r := folder.Request{Name: file.Spelling(), Number: t.Version.Number, Supersede: supersede}
	family := l.Family(r.Name)
	if alike := l.Choose(file, folder.File); alike != nil && !t.spellsName() {
		family = alike
	}
	if family != nil {
		r.Name = family.Name
	}
	return r
}

// entryFor returns the entry of a version that has just been made.
func (pl *place) entryFor(l *folder.Locked, r folder.Request, number int) (*Entry, error) {
	v, err := l.Made(r.Name, number)
	if err != nil {
		return nil, err
	}
	return pl.entryOf(l.Listing, &v), nil
}

// create makes a new version.
func (p *Process) create(ctx context.Context, targets []target, options Options) (device.Stream, error) {
	if options.Layout != nil {
		return p.createKeyed(ctx, targets, options)
	}
	return p.createVersion(ctx, targets, options)
}

func (p *Process) createVersion(ctx context.Context, targets []target, options Options) (device.Stream, error) {
	pl, err := p.destination(targets)
	if err != nil {
		return nil, err
	}
	if e := pl.special(); e != nil {
		return p.OpenEntry(ctx, e, Options{Access: Append})
	}
	file, err := p.newFile(options)
	if err != nil {
		return nil, status.CRE.With().Because(err)
	}
	var madeMeanwhile bool
	err = p.updateFolder(pl.path, func(l *folder.Locked) error {
		r := pl.target.request(l, options.Supersede)
		family := l.Family(r.Name)
		madeMeanwhile = options.Access != Write && r.Number == 0 && family != nil && family.Is(folder.File)
		if madeMeanwhile {
			return status.FEX
		}
		if err := p.checkReplaceable(l, r); err != nil {
			return err
		}
		inherited := p.inheritanceFor(l, r.Name, &options)
		if options.Whole {
			return file.createHidden(l, pl, r, inherited)
		}
		return file.createVisible(l, pl, r, inherited)
	})
	if err == nil {
		return file, nil
	}
	file.fail()
	if madeMeanwhile {
		// Another process has made the file since CreateIf found none.
		return p.openFirst(ctx, targets, options)
	}
	return nil, hostError(err, status.CRE)
}

// special returns the entry of a named pipe or a host device that the target
// names. It is written to, where a file would get a new version.
func (pl *place) special() *Entry {
	e, _ := pl.guess()
	if e == nil || e.seen.regular {
		return nil
	}
	isSpecial := false
	_ = pl.process.visit(e, security.Read, func(f *folder.Folder, name string, _ *folder.State) error {
		st, err := f.Stat(name)
		isSpecial = err == nil && !st.FileMode().IsRegular() && !st.FileMode().IsDir()
		return nil
	})
	if !isSpecial {
		return nil
	}
	return e
}

// checkReplaceable reports whether a new version may push aside or supersede
// the one that is there.
func (p *Process) checkReplaceable(l *folder.Locked, r folder.Request) error {
	if l.Family(r.Name) == nil {
		return nil
	}
	if st, err := l.Lstat(r.Name); err == nil && p.isClosed(l.Folder, r.Name, &st) {
		return status.PRV
	}
	if r.Number == 0 {
		return nil
	}
	v, err := l.Find(r.Name, r.Number)
	switch {
	case err != nil:
		return nil
	case !r.Supersede:
		return status.FEX
	}
	return p.checkDeletable(l.Folder, v.Stored, &v.State)
}

func (f *File) createVisible(l *folder.Locked, pl *place, r folder.Request, inherited inheritance) error {
	flags := os.O_WRONLY | os.O_APPEND
	if f.options.Access == Update {
		flags = os.O_RDWR
	}
	f.entry = &Entry{place: pl, host: r.Name, stored: r.Name} // Until it has a number.
	number, err := l.Admit(r, folder.File, func(name string) error {
		handle, err := l.Create(name, flags, inherited.mode|ownerAccess)
		if err != nil {
			return err
		}
		return f.attachNew(l.Folder, handle, inherited)
	})
	if err != nil {
		return err
	}
	if f.entry, err = pl.entryFor(l, r, number); err != nil {
		return err
	}
	f.process.applyLimit(l, f.entry, inherited.header.VersionLimit)
	return nil
}

// attachNew is attach for a file that has just been made, which it gives its
// protection and attributes.
func (f *File) attachNew(in *folder.Folder, handle *os.File, inherited inheritance) error {
	st, err := folder.StateOf(handle)
	if err != nil {
		handle.Close()
		return err
	}
	if layout := f.options.Layout; layout != nil {
		inherited.header.Organization = layout.Organization.String()
	}
	f.attributes = inherited.header.Attributes
	if err := inherited.applyTo(in, handle, &st); err != nil {
		handle.Close()
		return err
	}
	return f.attach(handle, &st)
}

// A pending is a new version that has no place in its folder yet.
type pending struct {
	*folder.Hidden
	limit  int    // The version limit that it inherits.
	header header // What is stored with it.
}

func (f *File) createHidden(l *folder.Locked, pl *place, r folder.Request, inherited inheritance) error {
	// It can be read back, so that it can serve as a work file.
	hidden, err := l.CreateHidden(os.O_RDWR|os.O_APPEND, inherited.mode|ownerAccess)
	if err != nil {
		return err
	}
	number := r.Number
	if family := l.Family(r.Name); number == 0 && family != nil {
		number = l.NewestNumber(family) + 1
	}
	f.pending = &pending{hidden, inherited.header.VersionLimit, inherited.header}
	f.entry = &Entry{place: pl, host: r.Name, stored: r.Name, naming: naming{complete: true, number: max(number, 1)}}
	return f.attachNew(l.Folder, hidden.File, inherited)
}

// publish makes a pending file the version that it was opened as. It is unlocked
// first, so that no reader finds the newest version locked.
func (f *File) publish() error {
	p, pl := f.process, f.entry.place
	p.system.locks.release(f)
	if f.pending.Named() {
		// A network file system may tell of a failure only now.
		if err := f.detach(); err != nil {
			return writeError(err)
		}
	}
	err := p.updateFolder(pl.path, func(l *folder.Locked) error {
		r := pl.target.request(l, f.options.Supersede)
		if err := p.checkReplaceable(l, r); err != nil {
			return err
		}
		number, err := l.Publish(f.pending.Hidden, r)
		if err != nil {
			return err
		}
		e, err := pl.entryFor(l, r, number)
		if err != nil {
			return err
		}
		f.entry = e
		p.applyLimit(l, e, f.pending.limit)
		return nil
	})
	return hostError(err, status.CRE)
}

// abandon removes what there is of a pending file.
func (f *File) abandon() {
	if !f.pending.Named() {
		return
	}
	if in, err := f.process.openFolder(f.entry.place.path, security.Write); err == nil {
		in.Abandon(f.pending.Hidden)
		in.Close()
	}
}
