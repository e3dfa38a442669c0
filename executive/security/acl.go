package security

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"iter"
)

// ACEOptions are the options of an access control entry, with the bits of $ACEDEF.
type ACEOptions uint16

// The options.
const (
	// DefaultACE is given to the files made in a directory, and decides no access itself.
	DefaultACE ACEOptions = 0x100
	// ProtectedACE stays when the list is deleted as a whole.
	ProtectedACE ACEOptions = 0x200
	// NoPropagateACE is not passed on to a new version or a subdirectory.
	NoPropagateACE ACEOptions = 0x800
)

// An ACE is an access control entry. It gives Access to whoever holds all of
// Identifiers. One with no identifiers is a directory's DEFAULT_PROTECTION.
type ACE struct {
	Identifiers Rights
	Options     ACEOptions
	Access      Access
	Protection  Protection
}

// IsDefaultProtection reports whether the entry is the protection of new files.
func (e ACE) IsDefaultProtection() bool { return e.Identifiers == Rights{} }

// An entry is stored as OpenVMS stores it: its size, its type, two bytes of options
// and four of access, then four for each identifier or each category of a protection.
const (
	identifierEntry = 1
	protectionEntry = 9

	entryHeadSize       = 8
	protectionEntrySize = entryHeadSize + 4*4
	maxEntrySize        = 255
	// maxACLSize leaves a file's list room in the 4 KiB that ext4 has for its attributes.
	maxACLSize = 2048
)

func (e ACE) appendTo(data []byte) []byte {
	size, kind := entryHeadSize+len(e.Identifiers.packed), identifierEntry
	if e.IsDefaultProtection() {
		size, kind = protectionEntrySize, protectionEntry
	}
	data = append(data, byte(size), byte(kind))
	data = binary.LittleEndian.AppendUint16(data, uint16(e.Options))
	data = binary.LittleEndian.AppendUint32(data, uint32(e.Access))
	if !e.IsDefaultProtection() {
		return append(data, e.Identifiers.packed...)
	}
	for category := range World + 1 {
		denied := (AllAccess | Control) &^ e.Protection.Of(category)
		data = binary.LittleEndian.AppendUint32(data, uint32(denied))
	}
	return data
}

func decodeEntry(data string) ACE {
	e := ACE{Options: ACEOptions(longword(data) >> 16), Access: Access(longword(data[4:]))}
	if data[1] == identifierEntry {
		e.Identifiers = Rights{data[entryHeadSize:]}
		return e
	}
	for category := range World + 1 {
		e.Protection = e.Protection.With(category, ^Access(data[entryHeadSize+4*category]))
	}
	return e
}

// An ACL is an access control list. It can be compared, and its zero value is empty.
type ACL struct{ encoded string }

// NewACL returns the list of the given entries, and false if they do not fit in one.
func NewACL(entries ...ACE) (list ACL, ok bool) {
	var data []byte
	for _, e := range entries {
		data = e.appendTo(data)
		if entryHeadSize+len(e.Identifiers.packed) > maxEntrySize || len(data) > maxACLSize {
			return ACL{}, false
		}
	}
	return ACL{string(data)}, true
}

// Size returns how many bytes the list takes. An empty one takes none.
func (l ACL) Size() int { return len(l.encoded) }

// All yields the entries in order.
func (l ACL) All() iter.Seq[ACE] {
	return func(yield func(ACE) bool) {
		for rest := l.encoded; rest != ""; rest = rest[rest[0]:] {
			if !yield(decodeEntry(rest[:rest[0]])) {
				return
			}
		}
	}
}

// Propagated returns the entries that a new version or a subdirectory takes over.
func (l ACL) Propagated() ACL {
	var data []byte
	for e := range l.All() {
		if e.Options&NoPropagateACE == 0 {
			data = e.appendTo(data)
		}
	}
	return ACL{string(data)}
}

// MarshalText returns the stored form of the list.
func (l ACL) MarshalText() ([]byte, error) {
	return base64.StdEncoding.AppendEncode(nil, []byte(l.encoded)), nil
}

var errDamagedACL = errors.New("damaged access control list")

// UnmarshalText reads the stored form of a list.
func (l *ACL) UnmarshalText(text []byte) error {
	data, err := base64.StdEncoding.AppendDecode(nil, text)
	if err != nil || len(data) > maxACLSize {
		return errDamagedACL
	}
	for rest := data; len(rest) > 0; rest = rest[rest[0]:] {
		size := int(rest[0])
		if size <= entryHeadSize || size > len(rest) || size%identifierSize != 0 {
			return errDamagedACL
		}
		isProtection := rest[1] == protectionEntry && size == protectionEntrySize
		if rest[1] != identifierEntry && !isProtection {
			return errDamagedACL
		}
	}
	l.encoded = string(data)
	return nil
}

// A Profile is all that decides who may use an object, of whatever class.
type Profile struct {
	Owner      UIC
	Protection Protection
	ACL        ACL
}

// Allows reports whether who may use the object in all the wanted ways. The first
// entry that applies to who takes the place of the group's and the world's access.
// The owner and the system keep theirs, and always have Control.
func (p Profile) Allows(who Subject, want Access) bool {
	code := p.Protection
	for e := range p.ACL.All() {
		if !e.IsDefaultProtection() && e.Options&DefaultACE == 0 && who.holdsAll(e.Identifiers) {
			want &^= e.Access
			code = code.With(Group, 0).With(World, 0)
			break
		}
	}
	ownerAndSystem := NewProtection(AllAccess, AllAccess, 0, 0)
	if want&Control != 0 && !ownerAndSystem.Allows(who, p.Owner, Write) {
		return false
	}
	return code.Allows(who, p.Owner, want&^Control)
}

// MayGiveTo reports whether the subject may make a UIC the owner of an object that it controls.
func (who Subject) MayGiveTo(owner UIC) bool {
	return owner == who.UIC || who.UIC.Group() <= MaxSystemGroup || who.Privileges.HasAny(SYSPRV, BYPASS)
}
