package rms

import (
	"fmt"
	"io/fs"
	"strings"
	"time"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// BlockSize is the size of a disk block, in bytes.
const BlockSize = 512

// Info describes one version of a file.
type Info struct {
	Size, Allocated             int64 // In bytes.
	Created, Modified, Accessed time.Time
	Changed                     time.Time // When the attributes last changed.
	Owner                       security.UIC
	Protection                  security.Protection
	ID                          FileID
	Links                       int
	Mode                        fs.FileMode
	Target                      string // The text of a symbolic link.
	Locked                      bool   // Someone has it open for writing.
	Attributes
	ACL security.ACL
	// Denied holds whichever of Read and Control the process is known to lack.
	Denied security.Access
}

// Profile returns the owner, protection and ACL.
func (i Info) Profile() security.Profile {
	return security.Profile{Owner: i.Owner, Protection: i.Protection, ACL: i.ACL}
}

// Blocks returns the size in blocks.
func (i Info) Blocks() int64 { return (i.Size + BlockSize - 1) / BlockSize }

// A FileID is the host's inode number.
type FileID uint64

// The bits of an inode number that make each part of a file ID.
const (
	fileNumberBits = 24
	sequenceBits   = 16
)

// String returns the form (number,sequence,volume).
func (id FileID) String() string {
	number, sequence := id%(1<<fileNumberBits), id>>fileNumberBits%(1<<sequenceBits)+1
	return fmt.Sprintf("(%d,%d,%d)", number, sequence, id>>(fileNumberBits+sequenceBits))
}

// ParseFileID reads the form that [FileID.String] gives, with or without its
// parentheses.
func ParseFileID(text string) (id FileID, ok bool) {
	var number, sequence, volume FileID
	_, err := fmt.Sscanf(strings.Trim(text, "() ")+";", "%d,%d,%d;", &number, &sequence, &volume)
	return number | (sequence-1)<<fileNumberBits | volume<<(fileNumberBits+sequenceBits), err == nil && sequence > 0
}

// FolderID returns the file ID of the directory that holds an entry.
func (p *Process) FolderID(e *Entry) (id FileID, err error) {
	err = p.visit(e, security.Read, func(f *folder.Folder, _ string, _ *folder.State) error {
		st, err := f.Lstat(".")
		id = FileID(st.Ino)
		return hostError(err, status.ACC)
	})
	return id, err
}

// Stat describes a file. It does not follow a symbolic link.
func (p *Process) Stat(e *Entry) (info Info, err error) {
	err = p.visit(e, security.Read, func(f *folder.Folder, name string, st *folder.State) error {
		info = p.describe(f, name, st)
		if st.Kind() == folder.Symlink {
			info.Target, err = f.Readlink(name)
		}
		return hostError(err, status.ACC)
	})
	return info, err
}

// StatTarget is Stat for the file that a symbolic link leads to.
func (p *Process) StatTarget(e *Entry) (info Info, err error) {
	err = p.visit(e, security.Read, func(f *folder.Folder, name string, st *folder.State) (err error) {
		if st.Kind() == folder.Symlink {
			if *st, err = f.Stat(name); err != nil {
				return hostError(err, status.ACC)
			}
		}
		info = p.describe(f, name, st)
		return nil
	})
	return info, err
}

func (p *Process) describe(f *folder.Folder, name string, st *folder.State) Info {
	writers := p.system.locks.writers(st.ID())
	for _, w := range writers {
		if !w.options.Log {
			continue
		}
		w.flushQuietly()
		if now, err := f.Stat(name); err == nil && now.ID() == st.ID() {
			*st = now
		}
	}
	h := readHeader(f, name)
	info := Info{
		Size: st.Size, Allocated: st.Blocks * BlockSize,
		Created: h.creationTime(f, name, st), Modified: time.Unix(st.Mtim.Unix()),
		Accessed: time.Unix(st.Atim.Unix()), Changed: time.Unix(st.Ctim.Unix()),
		Owner: p.ownerOf(spec.JoinPath(f.Path, name), st, &h), ID: FileID(st.Ino), Links: int(st.Nlink),
		Mode: st.FileMode(), Locked: len(writers) > 0, Attributes: h.Attributes,
	}
	info.Protection, _ = h.protection(info.Mode)
	info.ACL = h.ACL
	p.system.fixDates(&info)
	info.Denied = p.deniedTo(f, st, &h, info.Profile())
	return info
}
