package rms

import (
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
}

// Modify changes a file's protection, dates or attributes. A symbolic link has
// only dates, and what it leads to is left alone.
func (p *Process) Modify(e *Entry, change Change) error {
	return p.visit(e, security.Write, func(f *folder.Folder, name string, st *folder.State) error {
		if p.isPrivate(st) {
			return status.PRV
		}
		if err := p.permitControl(f, name, st); err != nil {
			return err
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
	if owner := change.Owner; owner != nil && *owner != p.ownerOf(spec.JoinPath(f.Path, name), st, &h) {
		if !p.mayGive(*owner) {
			return status.PRV
		}
		h.Owner = *owner
	}
	needed := h != former
	if change.Protection != nil {
		h.Protection, h.Mode = change.Protection, modeFor(*change.Protection, st.FileMode().IsDir())
		if err := f.Chmod(name, uint32(st.Mode)&^uint32(fs.ModePerm)|uint32(h.Mode)); err != nil {
			return err
		}
	}
	if h == former {
		return nil
	}
	// Mode bits say enough of a protection where no header can be kept.
	if err := writeHeader(f, name, h); needed {
		return err
	}
	return nil
}
