package rms

import (
	"cmp"
	"encoding/json"
	"io/fs"
	"os"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/spec"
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
	n := newHeader{in: in, handle: f.handle, name: f.entry.host, stored: f.pending.header}
	n.inherited.header = n.stored
	f.pending.header, err = f.process.setHeader(n, change, isProgram)
	return hostError(err, status.ACC)
}

// A newHeader is a new file that is open, and what it has so far.
type newHeader struct {
	in     *folder.Folder
	handle *os.File
	name   string
	stored header
	// inherited is what it is to have, apart from a change. A zero mode is the one that it has.
	inherited inheritance
}

// setHeader applies a change, and returns the header that is then stored.
func (p *Process) setHeader(n newHeader, change Change, isProgram bool) (header, error) {
	st, err := folder.StateOf(n.handle)
	if err == nil {
		err = p.storeHeader(&n, &st, change, isProgram)
	}
	if err == nil && cmp.Or(change.Modified, change.Accessed) != nil {
		err = folder.SetFileTimes(n.handle, timeOr(change.Accessed, st.Atim), timeOr(change.Modified, st.Mtim))
	}
	return n.stored, err
}

func (p *Process) storeHeader(n *newHeader, st *folder.State, change Change, isProgram bool) error {
	const executable, readWrite fs.FileMode = 0o111, 0o600
	h := n.inherited.header
	if change.Attributes != nil {
		h.Attributes = *change.Attributes
	}
	if owner := change.Owner; owner != nil && *owner != p.ownerOf(spec.JoinPath(n.in.Path, n.name), st, &h) {
		if !p.owner.Subject().MayGiveTo(*owner) {
			return status.PRV
		}
		h.Owner = *owner
	}
	if change.ACL != nil {
		h.ACL, h.Owner = *change.ACL, cmp.Or(h.Owner, p.owner.Subject().UIC)
	}
	// Where no header can be kept, a file is of use without its creation date and its exact protection.
	needed := h != n.inherited.header || h.ACL.Size() > 0
	// The last change stands for the creation of a file that is older than its inode.
	if created := change.Created; created != nil && (change.Modified == nil || !created.Equal(*change.Modified)) {
		h.Created = *created
	}
	now, mode := st.FileMode().Perm(), cmp.Or(n.inherited.mode, st.FileMode().Perm())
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
	if h.ACL.Size() > 0 {
		code, _ := h.protection(mode)
		mode = h.widen(code, mode, false)
	}
	if h != n.stored {
		// The host lets only those who may write a file change its attributes.
		if now&readWrite != readWrite {
			now |= readWrite
			_ = n.handle.Chmod(now)
		}
		data, err := json.Marshal(h)
		if err == nil {
			err = n.in.SetFileAttribute(n.handle, headerAttribute, data)
		}
		if err != nil && needed {
			return err
		}
		n.stored = h
	}
	if mode != now {
		_ = n.handle.Chmod(mode) // Some file systems keep no modes.
	}
	return nil
}
