package rms

import (
	"cmp"
	"io/fs"
	"os"
	"slices"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/security"
)

// ownerAccess is what a new file's mode has at first, so that it can be given attributes.
const ownerAccess fs.FileMode = 0o600

// An inheritance is what a new version takes from the one before, or from defaults.
type inheritance struct {
	mode   fs.FileMode
	header header
	// isSitePolicy is set on a shared disk, and where an ACL has had a say.
	isSitePolicy bool
}

func (p *Process) inheritanceFor(l *folder.Locked, host string, options *Options) inheritance {
	if options.IsProgram {
		if in := p.inheritance(l, host, nil); in.isSitePolicy {
			code, _ := in.header.protection(in.mode)
			in.mode |= executeBit << 6
			in.header.Protection, in.header.Mode = &code, in.mode
			return in
		}
	}
	return p.inheritance(l, host, options.Protection)
}

func (p *Process) inheritance(l *folder.Locked, host string, asked *security.Protection) inheritance {
	const executable = 0o111
	d := p.defaults.Load()
	// Execute access means little on OpenVMS and is in every default, so it
	// makes a host file executable only when it is asked for.
	in := inheritance{mode: modeFor(d.protection, false) &^ executable}
	if d.chosen {
		in.header.Protection = &d.protection
	}
	var former header
	directory := readHeader(l.Folder, ".")
	family := l.Family(host)
	exists := family != nil && family.Is(folder.File)
	if directory.ACL.Size() > 0 {
		list, code := fileDefaults(directory.ACL)
		in.header.ACL = list
		if code != nil {
			in.mode, in.header.Protection = modeFor(*code, false)&^executable, code
		}
	}
	if exists {
		former = in.takeFrom(l.Folder, host)
	}
	if asked != nil {
		in.mode, in.header.Protection = modeFor(*asked, false), asked
	}
	if in.header.Protection != nil {
		in.header.Mode = in.mode
	}
	in.header.VersionLimit = versionLimit(&directory, &former, exists)
	in.header.Owner = p.newOwner(l.Folder, cmp.Or(former.Owner, directory.Owner), in.header.ACL)
	in.isSitePolicy = in.header.Owner != 0 || directory.ACL.Size() > 0
	if in.header.Owner != 0 {
		code, _ := in.header.protection(in.mode)
		in.mode = in.header.widen(code, in.mode, false)
	}
	return in
}

// takeFrom inherits the protection and ACL of a plain file, and returns its header.
func (in *inheritance) takeFrom(f *folder.Folder, host string) header {
	st, err := f.Lstat(host)
	if err != nil || !st.FileMode().IsRegular() {
		return header{}
	}
	former := readHeader(f, host)
	in.mode, in.header.Protection, in.header.ACL = st.FileMode(), nil, former.ACL.Propagated()
	if code, chosen := former.protection(in.mode); chosen {
		in.header.Protection = &code
	}
	return former
}

// versionLimit returns the limit of a new version: that of the one before, or
// for a new name that of its directory.
func versionLimit(directory, former *header, nameExists bool) int {
	if former.VersionLimit != 0 {
		return former.VersionLimit
	}
	if nameExists && directory.LimitIsCopied {
		return 0
	}
	return directory.VersionLimit
}

// applyTo gives a new file its inheritance. Some file systems keep neither modes
// nor attributes, and a file is of use without them, unless it is to have an ACL.
func (in inheritance) applyTo(f *folder.Folder, handle *os.File, st *folder.State) error {
	if in.header != (header{}) {
		if err := setHeader(f, handle, in.header); err != nil && in.header.ACL.Size() > 0 {
			return err
		}
	}
	// The system's own umask may not be that of the job.
	if st.FileMode().Perm() != in.mode {
		_ = handle.Chmod(in.mode)
	}
	return nil
}

// applyLimit deletes the oldest version to make room for a new one. As on OpenVMS
// it deletes no more than one, however many are over the limit. It passes over
// those that PURGE would not delete.
func (p *Process) applyLimit(l *folder.Locked, made *Entry, limit int) {
	older := l.Family(made.host).Older()
	if limit <= 0 || !made.newest || len(older) < limit {
		return
	}
	for _, number := range slices.Clone(older[:len(older)-limit+1]) {
		v, err := l.Find(made.host, number)
		if err == nil && p.checkPurgeable(l.Folder, &v) == nil && p.removeVersion(l, v) == nil {
			return
		}
	}
}
