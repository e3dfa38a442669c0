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

// objectAt returns the profile of an entry whose path has no link in it.
func (p *Process) objectAt(f *folder.Folder, name, path string, st *folder.State) security.Profile {
	h := readHeader(f, name)
	return p.profileOf(path, st, &h)
}

func (p *Process) sharedObject(f *folder.Folder, name string, st *folder.State) security.Profile {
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

// permitFolder checks a directory on a shared disk, or one that has an ACL: read access
// to list it, execute or read access to look a name up, and write access to add or remove one.
func (p *Process) permitFolder(f *folder.Folder, want security.Access) error {
	if !p.isGuest(f) {
		if h := readHeader(f, "."); !h.isEnforced() {
			return nil
		}
	}
	st, err := f.Lstat(".")
	if err != nil {
		return folderError(err)
	}
	directory := p.sharedObject(f, ".", &st)
	mayList := want == security.Execute && p.grants(directory, security.Read)
	if !mayList && !p.grants(directory, want) {
		return status.PRV
	}
	return nil
}

// permitControl checks that the process may change a file's header. The host decides
// that, except on a shared disk and for a file that has an ACL or is to get one.
func (p *Process) permitControl(f *folder.Folder, name string, st *folder.State, change Change) error {
	if change.ACL == nil && !p.isGuest(f) {
		h := readHeader(f, name)
		return p.enforce(f, name, st, &h, security.Control)
	}
	if !p.grants(p.sharedObject(f, name, st), security.Control) {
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
// One who may give files away makes it for the owner of its last version or its
// directory, which is heir. An ACL means little unless the owner is on record.
func (p *Process) newOwner(f *folder.Folder, heir security.UIC, list security.ACL) security.UIC {
	switch {
	case list.Size() == 0 && !p.isShared(f.Path):
		return 0
	case heir != 0 && p.owner.Subject().MayGiveTo(heir):
		return heir
	}
	return p.owner.Subject().UIC
}
