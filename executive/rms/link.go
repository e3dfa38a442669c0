package rms

import (
	"golang.org/x/sys/unix"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// Link gives a file a second name, as SET FILE/ENTER does.
func (p *Process) Link(e *Entry, to Name) (linked *Entry, err error) {
	pl, err := p.beside(e, to)
	if err != nil {
		return nil, err
	}
	if e.isDir {
		return nil, hostError(unix.EPERM, status.ENT) // No host allows it.
	}
	number := e.Version()
	err = p.updateFolders(e.place.path, pl.path, func(from, into *folder.Locked) error {
		v, err := from.Find(e.host, number)
		if err != nil {
			return err
		}
		if err := p.permit(from.Folder, v.Stored, &v.State, security.Read); err != nil {
			return err
		}
		linked, err = p.enterName(into, pl, func(r folder.Request) (int, error) { return from.Link(v, into, r) })
		return err
	})
	return linked, hostError(err, status.ENT)
}

// Symlink makes a symbolic link that holds text. A confined process may not,
// since others who follow the link are not confined.
func (p *Process) Symlink(text string, name Name) (link *Entry, err error) {
	if !p.owner.HostAccess() {
		return nil, status.PRV
	}
	targets, err := p.expand(name)
	if err != nil {
		return nil, err
	}
	pl, err := p.destination(targets)
	if err != nil {
		return nil, err
	}
	err = p.updateFolder(pl.path, func(l *folder.Locked) error {
		link, err = p.enterName(l, pl, func(r folder.Request) (int, error) {
			return l.Admit(r, folder.Symlink, func(name string) error { return l.Symlink(text, name) })
		})
		return err
	})
	return link, hostError(err, status.CRE)
}

// enterName has enter make the version that a place's target names.
func (p *Process) enterName(l *folder.Locked, pl *place, enter func(folder.Request) (int, error)) (*Entry, error) {
	r := pl.target.request(l, false)
	if err := p.checkReplaceable(l, r); err != nil {
		return nil, err
	}
	number, err := enter(r)
	if err != nil {
		return nil, err
	}
	return pl.entryFor(l, r, number)
}
