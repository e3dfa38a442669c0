package rms

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strings"

	"golang.org/x/sys/unix"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// beside returns the place for a new name of e, whose gaps e fills.
func (p *Process) beside(e *Entry, to Name) (*place, error) {
	if !e.OnDisk() {
		return nil, status.IOP
	}
	here := e.place.spec()
	to.Source, to.Related = e, cmp.Or(to.Related, here.Node+here.Device+here.Directory)
	targets, err := p.expand(to)
	if err != nil {
		return nil, err
	}
	return p.destination(targets)
}

// Rename moves a version or a directory. What the name lacks comes from e,
// device and directory too. With no version it becomes the newest of its new
// name, unless e was found by ;* and keeps its own. One that exists is FEX.
func (p *Process) Rename(e *Entry, to Name) (renamed *Entry, err error) {
	pl, err := p.beside(e, to)
	if err != nil {
		return nil, err
	}
	number := e.Version()
	if t := pl.target; !t.Given.Has(spec.VersionField) && e.place.target.Version.All() {
		t.Version = spec.Exactly(number)
	}
	err = p.updateFolders(e.place.path, pl.path, func(from, into *folder.Locked) (err error) {
		if e.isDir {
			renamed, err = p.moveDirectory(from, e, into, pl)
		} else {
			renamed, err = p.moveVersion(from, e.host, number, into, pl)
		}
		return err
	})
	if err == unix.EXDEV && !e.isDir {
		return p.moveByCopying(e, pl)
	}
	if err != nil {
		return nil, hostError(err, status.ENT)
	}
	if p.job.unsynced.Remove(renamed.seen.id) {
		p.noteUnsynced(renamed.seen.id, renamed)
	}
	return renamed, nil
}

// checkMovable keeps a confined process from carrying off a region that lies
// inside its own.
func (p *Process) checkMovable(f *folder.Folder, name string, st *folder.State) error {
	path := spec.JoinPath(f.Path, name)
	if p.isGuest(f) {
		path = spec.JoinPath(realPath(f.Path), name)
	}
	inside := func(r region) bool { return strings.HasPrefix(r.path+"/", path+"/") }
	if f.Confined() && slices.ContainsFunc(p.regions(), inside) {
		return status.PRV
	}
	if p.permit(f, name, st, security.Delete) != nil {
		return status.RMV.With().Because(status.NOPRIV)
	}
	return nil
}

func (p *Process) moveDirectory(from *folder.Locked, e *Entry, into *folder.Locked, pl *place) (*Entry, error) {
	st, err := from.Lstat(e.stored)
	if err != nil {
		return nil, err
	}
	if err := p.checkMovable(from.Folder, e.stored, &st); err != nil {
		return nil, err
	}
	w := pl.target.Name
	if !pl.target.namesDirectory() {
		w = spec.JoinName(w, pl.target.Type)
	}
	host := w.Spelling()
	if !spec.IsHostName(host) {
		return nil, status.FNM
	}
	if taken := into.Choose(w, folder.Subfolder); taken != nil && taken != from.Family(e.host) {
		return nil, status.FEX
	}
	if err := from.MoveSubfolder(e.host, into, host); err != nil {
		return nil, err
	}
	return &Entry{
		place: pl, host: host, stored: host, isDir: true, newest: true,
		seen: seenAs(&st, false), naming: namingIn(into.Listing, host, true, 1),
	}, nil
}

func (p *Process) moveVersion(from *folder.Locked, host string, number int, into *folder.Locked, pl *place) (*Entry, error) {
	v, err := from.Find(host, number)
	if err != nil {
		return nil, err
	}
	if err := p.checkMovable(from.Folder, v.Stored, &v.State); err != nil {
		return nil, err
	}
	t := pl.target
	r := t.request(into, false)
	sameName := into == from && r.Name == v.Family.Name
	if asked := spec.FileWord(t.Name, t.Type).Spelling(); sameName && t.spellsName() && asked != r.Name {
		// Only the case changes, on a file system that ignores it.
		if err := from.Respell(v.Family, asked); err != nil {
			return nil, err
		}
		return p.moveVersion(from, asked, number, into, pl.withVersion(cmp.Or(r.Number, number)))
	}
	if err := p.checkReplaceable(into, folder.Request{Name: r.Name}); err != nil {
		return nil, err
	}
	limit := p.inheritance(into, r.Name, nil).header.VersionLimit
	number, err = from.Move(v, into, r)
	if err != nil {
		return nil, err
	}
	moved, err := pl.entryFor(into, r, number)
	if err == nil && limit > 0 && moved.seen.regular {
		keepLimit(into.Folder, moved.stored, limit)
	}
	return moved, err
}

// withVersion returns the place with a target that names one version.
func (pl *place) withVersion(number int) *place {
	t := *pl.target
	t.Version = spec.Exactly(number)
	return &place{process: pl.process, target: &t, path: pl.path}
}

// keepLimit gives a renamed file the version limit of its new name, unless it has one.
func keepLimit(f *folder.Folder, name string, limit int) {
	if h := readHeader(f, name); h.VersionLimit == 0 {
		h.VersionLimit = limit
		_ = writeHeader(f, name, h) // The file is of use without it.
	}
}

// moveByCopying renames a file to another of the host's file systems. The
// original goes only once the copy is on the disk.
func (p *Process) moveByCopying(e *Entry, pl *place) (*Entry, error) {
	info, err := p.Stat(e)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode.IsRegular():
		return nil, status.DEV
	case info.Locked:
		return nil, status.FLK // What its writer has yet to write would be lost.
	}
	ctx := context.Background()
	input, err := p.OpenEntry(ctx, e, Options{})
	if err != nil {
		return nil, err
	}
	defer input.Close(ctx)
	original, isFile := input.(*File)
	if !isFile {
		return nil, status.DEV
	}
	copied, err := p.copyWhole(ctx, original, pl, info)
	if err != nil {
		return nil, err
	}
	if err := p.SyncEntry(copied); err != nil {
		return nil, err
	}
	return copied, p.Delete(original.Entry())
}

// copyWhole makes a version that is like another in its bytes, dates and attributes.
func (p *Process) copyWhole(ctx context.Context, original *File, pl *place, info Info) (*Entry, error) {
	output, err := p.create(ctx, []target{*pl.target}, Options{Access: Write, Whole: true, Protection: &info.Protection})
	if err != nil {
		return nil, err
	}
	copied, isFile := output.(*File)
	if !isFile {
		return nil, firstError(output.Close(ctx), status.DEV)
	}
	if _, err := io.Copy(copied.handle, original.handle); err != nil {
		copied.Discard()
		return nil, writeError(err)
	}
	if info.ACL.Size() > 0 {
		if err := copied.SetHeader(Change{Owner: &info.Owner, ACL: &info.ACL}, false); err != nil {
			copied.Discard()
			return nil, err
		}
	}
	if err := copied.Close(ctx); err != nil {
		return nil, err
	}
	e := copied.Entry()
	// The other file system may keep no attributes, and most files are of use without them.
	err = p.Modify(e, Change{Attributes: &info.Attributes, Created: &info.Created})
	if err != nil && info.ObeyFormat {
		return nil, firstError(p.Delete(e), err)
	}
	return e, p.Modify(e, Change{Modified: &info.Modified, Accessed: &info.Accessed})
}
