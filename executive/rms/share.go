package rms

import (
	"errors"
	"path/filepath"
	"strings"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// On a shared disk each file and directory says for itself what a confined process
// may do. A link there counts as the place that it leads to, so each check is made
// on a path with no link in it.

// isShared reports whether a host path lies on a shared disk.
func (p *Process) isShared(path string) bool {
	if len(p.system.volumeSet().site) == 0 {
		return false
	}
	r, _, _ := p.regionOf(path)
	return r.share != ""
}

// isGuest reports whether the process is confined, and has a folder open on a shared disk.
func (p *Process) isGuest(f *folder.Folder) bool { return f.Confined() && p.isShared(f.Path) }

// openShared opens a folder on a shared disk, if the process may pass through
// each directory on the way to it.
func (p *Process) openShared(path, share string) (*folder.Folder, error) {
	within := strings.TrimPrefix(path[min(len(share), len(path)):], "/")
	f, err := p.system.folders.OpenConfined(path, share, "./"+within+"/")
	if err != nil {
		return nil, p.missingFolder(path, share, folderError(err))
	}
	if !p.mayPass(realPath(filepath.Join(share, within)), share) {
		f.Close()
		return nil, status.PRV
	}
	return f, nil
}

// missingFolder keeps a process from learning what a directory that is closed to it lacks.
func (p *Process) missingFolder(path, share string, failure error) error {
	if len(path) <= len(share) || !errors.Is(failure, status.DNF) {
		return failure
	}
	above, err := p.openShared(filepath.Dir(path), share)
	if err != nil {
		return err
	}
	above.Close()
	return failure
}

// mayPass reports whether the process may look names up in a folder, and in each
// above it as far as the top of the disk or its own login folder.
func (p *Process) mayPass(path, share string) bool {
	for ; ; path = filepath.Dir(path) {
		r, _, _ := p.regionOf(path)
		f := p.system.folders.Open(path)
		st, err := f.Lstat(".")
		if err != nil || r.share != share || p.isPrivate(&st) {
			return false
		}
		directory := p.objectAt(f, ".", path, &st)
		if !p.grants(directory, security.Execute) && !p.grants(directory, security.Read) {
			return false
		}
		if path == share || path == p.owner.Home() {
			return true
		}
	}
}

// objectAt returns the owner and protection of an entry whose path has no link in it.
func (p *Process) objectAt(f *folder.Folder, name, path string, st *folder.State) object {
	h := readHeader(f, name)
	code, _ := h.protection(st.FileMode())
	return object{owner: p.ownerOf(path, st, &h), protection: code}
}

func (p *Process) sharedObject(f *folder.Folder, name string, st *folder.State) object {
	return p.objectAt(f, name, filepath.Join(realPath(f.Path), name), st)
}

// permitGuest is permit on a shared disk.
func (p *Process) permitGuest(f *folder.Folder, name string, st *folder.State, want security.Access) error {
	if st.Kind() == folder.Symlink && want != security.Delete {
		return p.permitBehindLink(f, name, want)
	}
	if !p.grants(p.sharedObject(f, name, st), want) {
		return status.PRV
	}
	return nil
}

func (p *Process) permitBehindLink(f *folder.Folder, name string, want security.Access) error {
	st, err := f.Stat(name)
	if err != nil {
		return hostError(err, status.ACC)
	}
	r, _, _ := p.regionOf(f.Path)
	path := realPath(spec.JoinPath(f.Path, name))
	above := filepath.Dir(path)
	file := p.objectAt(p.system.folders.Open(above), filepath.Base(path), path, &st)
	if p.isPrivate(&st) || !p.mayPass(above, r.share) || !p.grants(file, want) {
		return status.PRV
	}
	return nil
}

// permitFolder checks a directory's own protection on a shared disk: read access
// to list it, and write access to add or remove a name.
func (p *Process) permitFolder(f *folder.Folder, want security.Access) error {
	if !p.isGuest(f) {
		return nil
	}
	st, err := f.Lstat(".")
	if err != nil {
		return folderError(err)
	}
	return p.permitGuest(f, ".", &st, want)
}

// permitControl checks that the process may change the attributes of a file on a
// shared disk, as its owner and the system may.
func (p *Process) permitControl(f *folder.Folder, name string, st *folder.State) error {
	if !p.isGuest(f) {
		return nil
	}
	file := p.sharedObject(f, name, st)
	file.protection = security.NewProtection(security.AllAccess, security.AllAccess, 0, 0)
	if !p.grants(file, security.Write) {
		return status.PRV
	}
	return nil
}

// changesHands reports whether a file that a confined process moved from one folder
// to another would come under other rules, or under another owner if none is stored.
func (p *Process) changesHands(from, to *folder.Folder) bool {
	if !p.isGuest(from) && !p.isGuest(to) {
		return false
	}
	a, _, _ := p.regionOf(realPath(from.Path))
	b, _, _ := p.regionOf(realPath(to.Path))
	return a.share != b.share || a.owner != b.owner
}

// newOwner returns the owner to store with a file that is made in a folder, or zero.
func (p *Process) newOwner(f *folder.Folder) security.UIC {
	if p.isShared(f.Path) {
		return p.owner.Subject().UIC
	}
	return 0
}
