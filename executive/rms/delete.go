package rms

import (
	"errors"

	"golang.org/x/sys/unix"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// Delete deletes one version, an empty directory, or a symbolic link itself.
func (p *Process) Delete(e *Entry) error {
	if e.isDir {
		return p.deleteDirectory(e)
	}
	return p.updateVersion(e, func(l *folder.Locked, v folder.Version) error {
		if err := p.checkDeletable(l.Folder, v.Stored, &v.State); err != nil {
			return err
		}
		return p.removeVersion(l, v)
	})
}

// Purge is Delete, except that it leaves alone a directory and what is now the
// newest version, and refuses with FLK a file that is open for writing. It reports
// whether it deleted.
func (p *Process) Purge(e *Entry) (removed bool, err error) {
	if e.isDir {
		return false, nil
	}
	err = p.updateVersion(e, func(l *folder.Locked, v folder.Version) error {
		if v.IsNewest() {
			return nil
		}
		if err := p.checkPurgeable(l.Folder, &v); err != nil {
			return err
		}
		removed = true
		return p.removeVersion(l, v)
	})
	return removed && err == nil, err
}

// updateVersion calls change with an entry's version, in its folder.
func (p *Process) updateVersion(e *Entry, change func(*folder.Locked, folder.Version) error) error {
	if !e.OnDisk() {
		return status.IOP
	}
	number := e.Version()
	return p.updateFolder(e.place.path, func(l *folder.Locked) error {
		v, err := l.Find(e.host, number)
		if err != nil {
			return hostError(err, status.ACC)
		}
		return change(l, v)
	})
}

func (p *Process) removeVersion(l *folder.Locked, v folder.Version) error {
	if err := l.Remove(v); err != nil {
		return hostError(err, status.MKD)
	}
	if v.State.Nlink == 1 {
		p.job.unsynced.Remove(v.State.ID())
	}
	return nil
}

func (p *Process) deleteDirectory(e *Entry) error {
	err := p.removeSubfolder(e)
	if errors.Is(err, unix.ENOTEMPTY) {
		// All that it holds may be hidden files of our own.
		_ = p.updateFolder(e.Path(), func(l *folder.Locked) error {
			l.Sweep()
			return nil
		})
		err = p.removeSubfolder(e)
	}
	return hostError(err, status.MKD)
}

func (p *Process) removeSubfolder(e *Entry) error {
	return p.updateFolder(e.place.path, func(l *folder.Locked) error {
		st, err := l.Lstat(e.stored)
		if err != nil {
			return err
		}
		if err := p.permit(l.Folder, e.stored, &st, security.Delete); err != nil {
			return err
		}
		if err := l.RemoveSubfolder(e.stored, &st); err != nil {
			return err
		}
		p.job.unsynced.Remove(st.ID())
		return nil
	})
}

func (p *Process) checkDeletable(f *folder.Folder, name string, st *folder.State) error {
	if p.system.locks.isExclusive(st.ID()) {
		return status.FLK
	}
	return p.permit(f, name, st, security.Delete)
}

// checkPurgeable is checkDeletable for a version that nobody has named, and whose
// writer, if it has one, would therefore lose the rest of its output unawares.
func (p *Process) checkPurgeable(f *folder.Folder, v *folder.Version) error {
	if err := p.permit(f, v.Stored, &v.State, security.Delete); err != nil {
		return err
	}
	if len(p.system.locks.writers(v.State.ID())) > 0 {
		return status.FLK
	}
	if v.State.FileMode().IsRegular() && f.HostHasWriter(v.Stored) {
		return status.FLK
	}
	return nil
}
