package rms

import (
	"cmp"
	"io/fs"
	"time"

	"golang.org/x/sys/unix"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// A Change lists what [Process.Modify] sets. Nil fields stay as they are.
type Change struct {
	Protection         *security.Protection
	Owner              *security.UIC // It is recorded and shown; the host's owner stays.
	Modified, Accessed *time.Time
	Attributes         *Attributes
	Created            *time.Time
	// ACL takes the place of the whole list.
	ACL *security.ACL
}

// Modify changes a file's protection, ACL, dates or attributes. A symbolic link has
// only dates, and what it leads to is left alone.
func (p *Process) Modify(e *Entry, change Change) error {
	return p.visit(e, security.Write, func(f *folder.Folder, name string, st *folder.State) error {
		if p.isPrivate(st) {
			return status.PRV
		}
		if err := p.permitControl(f, name, st, change); err != nil {
			return err
		}
		if st.Kind() == folder.Symlink && change.ACL != nil && change.ACL.Size() > 0 {
			return status.IOP
		}
		if st.Kind() != folder.Symlink {
			if err := p.changeHeader(f, name, st, change); err != nil {
				return hostError(err, status.ACC)
			}
		}
		p.noteUnsynced(st.ID(), e)
		if change.Modified == nil && change.Accessed == nil {
			return nil
		}
		accessed, modified := timeOr(change.Accessed, st.Atim), timeOr(change.Modified, st.Mtim)
		return hostError(f.SetTimes(name, accessed, modified), status.ACC)
	})
}

func timeOr(t *time.Time, otherwise unix.Timespec) unix.Timespec {
	if t == nil {
		return otherwise
	}
	return unix.Timespec{Sec: t.Unix(), Nsec: int64(t.Nanosecond())}
}

func (p *Process) changeHeader(f *folder.Folder, name string, st *folder.State, change Change) error {
	former := readHeader(f, name)
	h := former
	if change.Attributes != nil {
		h.Attributes = *change.Attributes
	}
	if st.Kind() == folder.Subfolder && h.VersionLimit != former.VersionLimit {
		h.LimitIsCopied = true
	}
	if change.Created != nil {
		h.Created = *change.Created
	}
	owner := p.ownerOf(spec.JoinPath(f.Path, name), st, &h)
	if change.Owner != nil && *change.Owner != owner {
		if !p.owner.Subject().MayGiveTo(*change.Owner) {
			return status.PRV
		}
		h.Owner = *change.Owner
	}
	if change.ACL != nil && *change.ACL != h.ACL {
		h.ACL, h.Owner = *change.ACL, cmp.Or(h.Owner, owner)
	}
	needed := h != former
	mode := st.FileMode().Perm()
	if change.Protection != nil || h.ACL != former.ACL {
		mode = p.protect(&h, f, st, change.Protection)
	}
	// The header goes first, so that a mode is never widened with nothing to hold others back.
	// Mode bits say enough of a protection where no header can be kept.
	if h != former {
		switch err := writeHeader(f, name, h); {
		case err != nil && needed:
			return err
		case err != nil && change.Protection != nil:
			mode = modeFor(*change.Protection, st.FileMode().IsDir())
		}
	}
	if change.Protection == nil && mode == st.FileMode().Perm() {
		return nil
	}
	return f.Chmod(name, uint32(st.Mode)&^uint32(fs.ModePerm)|uint32(mode))
}

// protect records a protection in a header, or with nil keeps the one that the file
// has, and returns the mode that goes with it and with the header's ACL.
func (p *Process) protect(h *header, f *folder.Folder, st *folder.State, asked *security.Protection) fs.FileMode {
	isDirectory, mode := st.FileMode().IsDir(), st.FileMode().Perm()
	code, _ := h.protection(mode)
	if asked != nil {
		code, mode = *asked, modeFor(*asked, isDirectory)
		h.Protection, h.Mode = asked, mode
	}
	if h.ACL.Size() > 0 || p.isShared(f.Path) {
		return h.widen(code, mode, isDirectory)
	}
	if h.Protection != nil && h.Mode == mode {
		// The host decides again, once the last entry is gone.
		h.Mode &= modeFor(code, isDirectory)
		return h.Mode
	}
	return mode
}
