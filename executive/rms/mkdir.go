package rms

import (
	"errors"

	"golang.org/x/sys/unix"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/status"
)

// MakeDirectory makes a directory and those above it. It returns the NAME.DIR
// entry, and whether it was missing.
func (p *Process) MakeDirectory(name Name) (e *Entry, created bool, err error) {
	targets, err := p.expand(name)
	if err != nil {
		return nil, false, err
	}
	t := &targets[0]
	if t.spellsName() {
		t.Directory = append(t.Directory[:len(t.Directory):len(t.Directory)], spec.JoinName(t.Name, t.Type))
	} else if t.explicit.Has(spec.NameField|spec.TypeField) && len(t.Name)+len(t.Type) > 0 {
		return nil, false, status.DIR
	}
	switch {
	case !t.onDisk():
		return nil, false, p.notOnDisk(t)
	case spec.AnyWild(t.Directory):
		return nil, false, status.WLD
	}
	path, missing, err := p.locateSome(t.levels())
	canBeMade := errors.Is(err, status.DNF) && len(missing) > 0
	if err != nil && !canBeMade {
		return nil, false, err
	}
	for _, w := range missing {
		if err := p.makeFolder(path, w.Spelling()); err != nil {
			return nil, false, err
		}
		path = spec.JoinPath(path, w.Spelling())
	}
	return p.folderEntry(t, path), len(missing) > 0, nil
}

func (p *Process) makeFolder(path, name string) error {
	const ownerAccess = 0o700
	return p.updateFolder(path, func(l *folder.Locked) error {
		parent := readHeader(l.Folder, ".")
		h := header{Attributes: Attributes{VersionLimit: parent.VersionLimit}, LimitIsCopied: parent.VersionLimit > 0}
		h.ACL = parent.ACL.Propagated()
		h.Owner = p.newOwner(l.Folder, parent.Owner, h.ACL)
		bits := modeFor(p.Protection(), true) | ownerAccess
		if code := p.subdirectoryProtection(l.Folder, &parent); code != nil {
			bits = modeFor(*code, true) | ownerAccess
			h.Protection, h.Mode = code, bits
		}
		mode := uint32(bits)
		switch err := l.MakeSubfolder(name, mode); {
		case err == unix.EEXIST && p.checkFolder(spec.JoinPath(path, name)) == nil:
			return nil
		case err == unix.EEXIST:
			return status.CRE.With().Because(status.DUPFILENAME)
		case err != nil:
			return hostError(err, status.CRE)
		}
		// Some file systems keep neither modes nor attributes, and a folder is of use without them.
		if st, err := l.Lstat(name); err == nil && uint32(st.FileMode().Perm()) != mode {
			_ = l.Chmod(name, uint32(st.Mode)&unix.S_ISGID|mode)
		}
		if h == (header{}) {
			return nil
		}
		if err := writeHeader(l.Folder, name, h); err != nil && h.ACL.Size() > 0 {
			if st, statErr := l.Lstat(name); statErr == nil {
				_ = l.RemoveSubfolder(name, &st) // The first failure is the one to tell.
			}
			return hostError(err, status.CRE)
		}
		return nil
	})
}

// folderEntry returns the entry that a folder has in the one above it.
func (p *Process) folderEntry(t *target, path string) *Entry {
	levels, above, top := spec.HostWords(path), *t, len(t.volume.folder)
	if len(levels) <= top+len(t.Root) {
		above.Root, above.concealed = nil, ""
	}
	host, stored := spec.TopDirectory, "."
	if last := len(levels) - 1; last >= top {
		host, levels = levels[last].Spelling(), levels[:last]
		stored = host
	}
	pl := &place{process: p, target: &above, path: spec.SpellPath("/", levels)}
	return &Entry{place: pl, host: host, stored: stored, isDir: true, newest: true, naming: naming{number: 1}}
}
