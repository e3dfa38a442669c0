package rms

import (
	"io/fs"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// The three mode bits of one class of user.
const (
	readBit    fs.FileMode = 4
	writeBit   fs.FileMode = 2
	executeBit fs.FileMode = 1
)

// protectionOf returns the code that mode bits stand for. System has the
// owner's access, and delete access goes with write access.
func protectionOf(mode fs.FileMode) security.Protection {
	access := func(bits fs.FileMode) (a security.Access) {
		if bits&readBit != 0 {
			a |= security.Read
		}
		if bits&writeBit != 0 {
			a |= security.Write | security.Delete
		}
		if bits&executeBit != 0 {
			a |= security.Execute
		}
		return a
	}
	return security.NewProtection(access(mode>>6), access(mode>>6), access(mode>>3), access(mode))
}

// modeFor returns the mode bits for a code. Whoever may read a directory may
// also look names up in it, which the host calls execute.
func modeFor(code security.Protection, isDirectory bool) (mode fs.FileMode) {
	for _, category := range [...]security.Category{security.Owner, security.Group, security.World} {
		access := code.Of(category)
		mode <<= 3
		if access&security.Read != 0 {
			mode |= readBit
		}
		if access&security.Write != 0 {
			mode |= writeBit
		}
		maySearch := isDirectory && access&security.Read != 0
		if access&security.Execute != 0 || maySearch {
			mode |= executeBit
		}
	}
	return mode
}

// protection returns the code of a file that has this header and mode, and
// whether a command chose it.
func (h *header) protection(mode fs.FileMode) (code security.Protection, chosen bool) {
	if h.Protection != nil && h.Mode == mode.Perm() {
		return *h.Protection, true
	}
	return protectionOf(mode), false
}

// grants is the one place where a process's rights meet those that an object gives.
func (p *Process) grants(object security.Profile, want security.Access) bool {
	return object.Allows(p.owner.Subject(), want)
}

// permit checks a file's own protection and ACL, where the host does not.
func (p *Process) permit(f *folder.Folder, name string, st *folder.State, want security.Access) error {
	if p.leavesToHost(f, st, want) {
		h := readHeader(f, name)
		return p.enforce(f, name, st, &h, want)
	}
	if p.isPrivate(st) {
		return status.PRV
	}
	if p.isGuest(f) {
		return p.permitGuest(f, name, st, want)
	}
	h := readHeader(f, name)
	if h.isEnforced() || st.Uid != p.system.hostUser {
		return p.enforce(f, name, st, &h, want)
	}
	code, chosen := h.protection(st.FileMode())
	owner := p.owner.Subject().UIC
	if chosen && f.Confined() {
		r, _, _ := p.regionOf(f.Path)
		owner = r.owner
	}
	if !p.grants(security.Profile{Owner: owner, Protection: code}, want) {
		return status.PRV
	}
	return nil
}

// permitOpen is permit for a caller that reads and enforces the header anyway.
func (p *Process) permitOpen(f *folder.Folder, name string, st *folder.State, want security.Access) error {
	if p.leavesToHost(f, st, want) {
		return nil
	}
	return p.permit(f, name, st, want)
}

// leavesToHost reports whether the host's own check of a protection is enough. It is not
// for delete access, for the accounts that share one host user, or for the superuser.
func (p *Process) leavesToHost(f *folder.Folder, st *folder.State, want security.Access) bool {
	ownerMay := protectionOf(st.FileMode()).Of(security.Owner)&want == want
	hostWouldAgree := p.system.hostUser != 0 || ownerMay
	return want&security.Delete == 0 && !f.Confined() && hostWouldAgree && !p.isPrivate(st)
}

// isClosed reports whether the process may neither read nor write a file, and so
// may not make a new version of it either.
func (p *Process) isClosed(f *folder.Folder, name string, st *folder.State) bool {
	if p.isPrivate(st) || !st.FileMode().IsRegular() {
		return p.isPrivate(st)
	}
	if p.isGuest(f) {
		return p.permitGuest(f, name, st, security.Write) != nil
	}
	h := readHeader(f, name)
	if h.isEnforced() {
		return p.enforce(f, name, st, &h, security.Write) != nil
	}
	hostReads, hostWrites := st.FileMode()&0o400 != 0, st.FileMode()&0o200 != 0
	if st.Uid != p.system.hostUser || (p.system.hostUser == 0 && !hostReads) {
		hostReads, hostWrites = f.Allows(name)
	}
	if hostReads && p.permitOpen(f, name, st, security.Read) == nil {
		return false
	}
	return !hostWrites || p.permitOpen(f, name, st, security.Write) != nil
}

// ownerOf returns the UIC that a file is shown to belong to.
func (p *Process) ownerOf(path string, st *folder.State, h *header) security.UIC {
	const maxGroup, maxMember = 0o37776, 0o177776
	r, _, found := p.regionOf(path)
	switch {
	case r.isHome && r.share != "" && r.path == path:
		return r.owner // A login folder is its account's, whoever made it.
	case h.Owner != 0:
		return h.Owner
	case st.Uid == p.system.hostUser && found && !r.private:
		return r.owner
	case st.Uid == p.system.hostUser:
		return p.owner.Subject().UIC
	case st.Uid == 0:
		return security.SystemUIC
	}
	return security.NewUIC(uint16(min(max(st.Gid, 1), maxGroup)), uint16(min(st.Uid, maxMember)))
}
