package rms

import (
	"encoding/json"
	"io/fs"
	"os"
	"time"

	"golang.org/x/sys/unix"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/security"
)

// Attributes are what OpenVMS keeps about a file and the host does not. They
// live in an extended attribute.
type Attributes struct {
	// VersionLimit is enforced when a version is made. A directory's is given to
	// each name that is made in it afterwards.
	VersionLimit int `json:"versionLimit,omitzero"`
	// Format and Carriage are as F$FILE_ATTRIBUTES gives RFM and RAT. Empty
	// means as the content shows.
	Format   string `json:"format,omitzero"`
	Carriage string `json:"carriage,omitzero"`
	// ObeyFormat says that the bytes are laid out as Format says, and ObeyCarriage
	// that Carriage applies to the records. Otherwise each is only reported, as it
	// is for a text file that was asked to be of variable length.
	ObeyFormat   bool `json:"obeyFormat,omitzero"`
	ObeyCarriage bool `json:"obeyCarriage,omitzero"`
	// ControlSize is the length of the control bytes of a VFC record. Zero means two.
	ControlSize int `json:"controlSize,omitzero"`

	RecordSize int       `json:"recordSize,omitzero"`
	Expires    time.Time `json:"expires,omitzero"`
	BackedUp   time.Time `json:"backedUp,omitzero"`
	NoBackup   bool      `json:"noBackup,omitzero"`
	Erase      bool      `json:"erase,omitzero"`
	// Organization is as F$FILE_ATTRIBUTES gives ORG. Empty means as the file's first bytes show.
	Organization string `json:"organization,omitzero"`
}

const headerAttribute = "user.dclsh.header"

// A header is the stored form of everything that mode bits cannot say.
type header struct {
	Attributes
	Owner security.UIC `json:"owner,omitzero"`
	// Protection holds only while the file's mode is still Mode, so that chmod
	// has the last word.
	Protection *security.Protection `json:"protection,omitzero"`
	Mode       fs.FileMode          `json:"mode,omitzero"`
	// Created is kept where the host's own date would be wrong.
	Created time.Time `json:"created,omitzero"`
	// LimitIsCopied is set on a directory whose files were each given its version
	// limit as they were made. Format 1 left them without, so there it binds them all.
	LimitIsCopied bool         `json:"limitIsCopied,omitzero"`
	ACL           security.ACL `json:"acl,omitzero"`

	// unreadable is set if the host would not give the header, which must then not be written over.
	unreadable bool
}

func readHeader(f *folder.Folder, name string) header {
	return decodeHeader(f.Attribute(name, headerAttribute))
}

// headerOf is readHeader for a file that is open.
func headerOf(f *folder.Folder, handle *os.File) header {
	return decodeHeader(f.FileAttribute(handle, headerAttribute))
}

func decodeHeader(data []byte, err error) header {
	if err == unix.EIO {
		return header{ACL: closedACL(), unreadable: true}
	}
	if len(data) == 0 {
		return header{unreadable: err != nil}
	}
	var h header
	if json.Unmarshal(data, &h) != nil {
		return header{ACL: closedACL()}
	}
	return h
}

func (h *header) encode() ([]byte, error) {
	if h.unreadable {
		return nil, unix.EACCES
	}
	return json.Marshal(h)
}

// setHeader is writeHeader for a file that is open.
func setHeader(f *folder.Folder, handle *os.File, h header) error {
	data, err := h.encode()
	if err != nil {
		return err
	}
	return f.SetFileAttribute(handle, headerAttribute, data)
}

func writeHeader(f *folder.Folder, name string, h header) error {
	data, err := h.encode()
	if err != nil {
		return err
	}
	return f.SetAttribute(name, headerAttribute, data)
}

// creationTime returns when a file with this header was made.
func (h *header) creationTime(f *folder.Folder, name string, st *folder.State) time.Time {
	if !h.Created.IsZero() {
		return h.Created
	}
	// A file that was unpacked or touched can be older than its inode.
	born, modified := f.BirthTime(name, st), time.Unix(st.Mtim.Unix())
	if born.IsZero() || born.After(modified) {
		return modified
	}
	return born
}

// keepCreationTime stores a file's creation date if that is known only from the
// date of its last change, which is about to move.
func keepCreationTime(f *folder.Folder, name string, st *folder.State) {
	modified := time.Unix(st.Mtim.Unix())
	if born := f.BirthTime(name, st); !born.IsZero() && !born.After(modified) {
		return
	}
	if h := readHeader(f, name); h.Created.IsZero() {
		h.Created = modified
		_ = writeHeader(f, name, h) // The file is of use without it.
	}
}
