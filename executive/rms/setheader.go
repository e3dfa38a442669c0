package rms

import (
	"cmp"
	"encoding/json"
	"io/fs"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// SetHeader is [Process.Modify] for a Whole file that is still open, which so
// has its protection, dates and attributes from the moment that it appears. A
// later write changes the date of the last change. Execute access makes the file
// one that the host will run only if isProgram is set.
func (f *File) SetHeader(change Change, isProgram bool) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.released || f.pending == nil {
		return status.IOP
	}
	if err := f.flush(); err != nil {
		return err
	}
	in, err := f.process.openFolder(f.entry.place.path, security.Write)
	if err != nil {
		return err
	}
	defer in.Close()
	st, err := folder.StateOf(f.handle)
	if err == nil {
		err = f.storeHeader(in, &st, change, isProgram)
	}
	if err == nil && cmp.Or(change.Modified, change.Accessed) != nil {
		err = folder.SetFileTimes(f.handle, timeOr(change.Accessed, st.Atim), timeOr(change.Modified, st.Mtim))
	}
	return hostError(err, status.ACC)
}

func (f *File) storeHeader(in *folder.Folder, st *folder.State, change Change, isProgram bool) error {
	const executable, readWrite fs.FileMode = 0o111, 0o600
	p, former := f.process, f.pending.header
	h := former
	if change.Attributes != nil {
		h.Attributes = *change.Attributes
	}
	if owner := change.Owner; owner != nil && *owner != p.ownerOf(f.entry.Path(), st, &h) {
		if !p.mayGive(*owner) {
			return status.PRV
		}
		h.Owner = *owner
	}
	// Where no header can be kept, a file is of use without its creation date and its exact protection.
	needed := h != former
	// The last change stands for the creation of a file that is older than its inode.
	if created := change.Created; created != nil && (change.Modified == nil || !created.Equal(*change.Modified)) {
		h.Created = *created
	}
	now, mode := st.FileMode().Perm(), st.FileMode().Perm()
	if code := change.Protection; code != nil {
		mode = modeFor(*code, false)
		if !isProgram {
			mode &^= executable
		}
		h.Protection, h.Mode = nil, 0
		if protectionOf(mode) != *code {
			h.Protection, h.Mode = code, mode
		}
	}
	if h != former {
		// The host lets only those who may write a file change its attributes.
		if now&readWrite != readWrite {
			now |= readWrite
			_ = f.handle.Chmod(now)
		}
		data, err := json.Marshal(h)
		if err == nil {
			err = in.SetFileAttribute(f.handle, headerAttribute, data)
		}
		if err != nil && needed {
			return err
		}
		f.pending.header = h
	}
	if mode != now {
		_ = f.handle.Chmod(mode) // Some file systems keep no modes.
	}
	return nil
}

// mayGive reports whether the process may make a UIC the owner of a file.
func (p *Process) mayGive(owner security.UIC) bool {
	who := p.owner.Subject()
	return owner == who.UIC || who.Privileges.HasAny(security.SYSPRV, security.BYPASS)
}
