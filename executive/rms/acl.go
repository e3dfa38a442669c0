package rms

import (
	"io/fs"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// The host knows nothing of ACLs, and runs every account as one user. So a file that
// has an ACL keeps a mode that lets that user in, and the system itself decides.

// closedACL stands in for a list that cannot be read. The owner and the system can replace it.
func closedACL() security.ACL {
	list, _ := security.NewACL(security.ACE{Identifiers: security.NewRights(security.Anyone)})
	return list
}

// isEnforced reports whether the header binds every account, and not only the confined.
func (h *header) isEnforced() bool {
	widened := h.Protection != nil && h.Mode&ownerAccess&^modeFor(*h.Protection, false) != 0
	return widened || h.ACL.Size() > 0
}

// widen returns a mode under which the host leaves it to the system who may use a
// file. If that is another mode than the one given, the header keeps the code.
func (h *header) widen(code security.Protection, mode fs.FileMode, isDirectory bool) fs.FileMode {
	needed := ownerAccess
	if isDirectory {
		needed |= executeBit << 6
	}
	if mode&needed != needed {
		mode |= needed
		h.Protection, h.Mode = &code, mode
	}
	return mode
}

// profileOf returns what decides access to the file at a host path.
func (p *Process) profileOf(path string, st *folder.State, h *header) security.Profile {
	code, _ := h.protection(st.FileMode())
	profile := security.Profile{Owner: p.ownerOf(path, st, h), Protection: code, ACL: h.ACL}
	if h.unreadable && st.Kind() != folder.Symlink {
		profile.ACL = closedACL()
	}
	return profile
}

// enforce checks a header that binds every account, and lets any other pass.
func (p *Process) enforce(f *folder.Folder, name string, st *folder.State, h *header, want security.Access) error {
	if h.isEnforced() && !p.grants(p.profileOf(entryPath(f, name), st, h), want) {
		return status.PRV
	}
	return nil
}

func entryPath(f *folder.Folder, name string) string {
	if name == "." {
		return f.Path
	}
	return spec.JoinPath(f.Path, name)
}

// fileDefaults returns what a directory's ACL gives to a file with a new name. The
// code is nil if it has no DEFAULT_PROTECTION entry.
func fileDefaults(directory security.ACL) (list security.ACL, code *security.Protection) {
	var entries []security.ACE
	for e := range directory.All() {
		switch {
		case e.IsDefaultProtection():
			code = new(e.Protection)
		case e.Options&security.DefaultACE != 0:
			e.Options &^= security.DefaultACE
			entries = append(entries, e)
		}
	}
	list, _ = security.NewACL(entries...) // A part of a list fits where the whole did.
	return list, code
}

// subdirectoryProtection returns the code of a new directory on a shared disk: as on
// OpenVMS, that of the one above, less delete access. Elsewhere it returns nil.
func (p *Process) subdirectoryProtection(above *folder.Folder, h *header) *security.Protection {
	if !p.isShared(above.Path) {
		return nil
	}
	st, err := above.Lstat(".")
	if err != nil {
		return nil
	}
	code, _ := h.protection(st.FileMode())
	for category := range security.World + 1 {
		code = code.With(category, code.Of(category)&^security.Delete)
	}
	return &code
}

// DefaultProfile returns the owner, protection and ACL that a file or a directory
// would get if it were made now, and had no earlier version.
func (p *Process) DefaultProfile(e *Entry) (profile security.Profile, err error) {
	err = p.visit(e, security.Read, func(f *folder.Folder, name string, st *folder.State) error {
		directory := readHeader(f, ".")
		list, code := fileDefaults(directory.ACL)
		if e.isDir {
			list, code = directory.ACL.Propagated(), p.subdirectoryProtection(f, &directory)
		}
		profile = security.Profile{Owner: p.newOwner(f, directory.Owner, list), Protection: p.Protection(), ACL: list}
		if code != nil {
			profile.Protection = *code
		}
		if profile.Owner == 0 {
			profile.Owner = p.ownerOf(entryPath(f, name), st, &header{})
		}
		return nil
	})
	return profile, err
}

// deniedTo returns which of read and control access the process lacks to a file. What
// belongs to another host user is left to the host, unless its header is enforced.
func (p *Process) deniedTo(f *folder.Folder, st *folder.State, h *header, file security.Profile) security.Access {
	switch {
	case h.isEnforced() || p.isGuest(f):
	case st.Uid == p.system.hostUser:
		file.Owner = p.owner.Subject().UIC
	default:
		return 0
	}
	var denied security.Access
	for _, access := range [...]security.Access{security.Read, security.Control} {
		if !p.grants(file, access) {
			denied |= access
		}
	}
	return denied
}
