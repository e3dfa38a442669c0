package rms

import (
	"errors"
	"slices"

	"golang.org/x/sys/unix"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// openFolder opens a folder for reading or changing what it holds.
func (p *Process) openFolder(path string, want security.Access) (*folder.Folder, error) {
	if want&security.Write != 0 && p.system.volumeSet().isWriteLocked(path) {
		return nil, status.WLK
	}
	if p.owner.HostAccess() {
		return p.system.folders.Open(path), nil
	}
	return p.openConfined(path, want)
}

// openToChange opens a folder in which names are to come or go.
func (p *Process) openToChange(path string) (*folder.Folder, error) {
	f, err := p.openFolder(path, security.Write)
	if err != nil {
		return nil, err
	}
	if err := p.permitFolder(f, security.Write); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// listings returns the cache that the process reads folders through.
func (p *Process) listings() *folder.Cache {
	if _, isLocator := p.owner.(withHostAccess); isLocator {
		return &p.system.locatorFolders
	}
	return &p.system.folders
}

// readFolder calls use with a folder and its listing, which it will not change.
func (p *Process) readFolder(path string, use func(*folder.Locked) error) error {
	f, err := p.openFolder(path, security.Read)
	if err != nil {
		return err
	}
	defer f.Close()
	return listError(p.listings().Read(f, use))
}

// updateFolder calls use with a folder that it may change.
func (p *Process) updateFolder(path string, use func(*folder.Locked) error) error {
	f, err := p.openToChange(path)
	if err != nil {
		return err
	}
	defer f.Close()
	return listError(p.system.folders.Update(f, func(l *folder.Locked) error {
		defer p.noteChanged(l)
		return use(l)
	}))
}

// updateFolders is updateFolder for two folders, which may be one.
func (p *Process) updateFolders(fromPath, toPath string, use func(from, to *folder.Locked) error) error {
	if fromPath == toPath {
		return p.updateFolder(fromPath, func(l *folder.Locked) error { return use(l, l) })
	}
	from, err := p.openToChange(fromPath)
	if err != nil {
		return err
	}
	defer from.Close()
	to, err := p.openToChange(toPath)
	if err != nil {
		return err
	}
	defer to.Close()
	if p.changesHands(from, to) {
		return unix.EXDEV // The file must be copied, as it is between file systems.
	}
	return listError(p.system.folders.UpdateBoth(from, to, func(from, to *folder.Locked) error {
		defer p.noteChanged(from)
		defer p.noteChanged(to)
		return use(from, to)
	}))
}

// noteChanged remembers a folder whose names have changed, for Sync.
func (p *Process) noteChanged(l *folder.Locked) {
	if l.Changed() {
		p.job.unsynced.Add(l.ID(), l.Path, "")
	}
}

// checkFolder reports whether path leads to a folder that the process may see.
func (p *Process) checkFolder(path string) error {
	f, err := p.openFolder(path, security.Read)
	if err != nil {
		return err
	}
	defer f.Close()
	if !f.Confined() {
		_, err = f.Stat("")
	}
	return folderError(err)
}

// locate returns the host path of a directory that has no wildcard.
func (p *Process) locate(levels []spec.Word) (string, error) {
	path, _, err := p.locateSome(levels)
	return path, err
}

// inFolder calls use with the host path of a directory that has no wildcard.
// The first spelling is nearly always right, so the host is asked about the
// path only if use fails with DNF.
func (p *Process) inFolder(levels []spec.Word, use func(path string) error) error {
	top, rest, err := p.startingPoint(levels)
	if err != nil {
		return err
	}
	if err := use(spec.SpellPath(top, rest)); !errors.Is(err, status.DNF) {
		return err
	}
	path, err := p.locate(levels)
	if err != nil {
		return err
	}
	return use(path)
}

// locateSome follows levels as far as there are folders for them, and returns
// the rest. It lists a folder only where the first spelling is wrong.
func (p *Process) locateSome(levels []spec.Word) (path string, missing []spec.Word, err error) {
	path, missing, err = p.startingPoint(levels)
	if err != nil {
		return "", levels, err
	}
	guess := spec.SpellPath(path, missing)
	if err := p.checkFolder(guess); err == nil || len(missing) == 0 {
		return guess, nil, err
	}
	for ; len(missing) > 0; missing = missing[1:] {
		next, err := p.subfolder(path, missing[0])
		if err != nil {
			return path, missing, err
		}
		path = next
	}
	return path, nil, nil
}

func (p *Process) subfolder(path string, w spec.Word) (string, error) {
	guess := spec.JoinPath(path, w.Spelling())
	failure := p.checkFolder(guess)
	if !errors.Is(failure, status.DNF) {
		return guess, failure
	}
	var names []string
	_ = p.readFolder(path, func(l *folder.Locked) error {
		for _, family := range slices.Backward(l.Alike(w.Spelling())) {
			if w.Match(family.Name) {
				names = append(names, family.Name)
			}
		}
		return nil
	})
	for _, name := range names {
		if next := spec.JoinPath(path, name); p.checkFolder(next) == nil {
			return next, nil
		}
	}
	return "", failure
}
