package security

import (
	"encoding/binary"
	"iter"
)

// An Identifier is the value of a rights identifier: a UIC, a UIC with wildcards
// or, with its top bit set, a general identifier.
type Identifier uint32

// The wildcards. [200,*] is a group with AnyMember, and [*,*] is AnyGroup|AnyMember.
const (
	AnyMember Identifier = 0xFFFF
	AnyGroup  Identifier = 0x3FFF << 16
	Anyone    Identifier = 0xFFFFFFFF

	generalIdentifier Identifier = 1 << 31
	identifierSize               = 4
)

// Rights is a list of identifiers that can be compared, and so be part of a cache key.
type Rights struct{ packed string }

// NewRights returns the list of the given identifiers.
func NewRights[ID ~uint32](ids ...ID) Rights {
	packed := make([]byte, 0, identifierSize*len(ids))
	for _, id := range ids {
		packed = binary.LittleEndian.AppendUint32(packed, uint32(id))
	}
	return Rights{string(packed)}
}

// All yields the identifiers in order.
func (r Rights) All() iter.Seq[Identifier] {
	return func(yield func(Identifier) bool) {
		for rest := r.packed; rest != ""; rest = rest[identifierSize:] {
			if !yield(Identifier(longword(rest))) {
				return
			}
		}
	}
}

func longword(bytes string) uint32 { return binary.LittleEndian.Uint32([]byte(bytes[:4])) }

func (who Subject) holdsAll(wanted Rights) bool {
	for id := range wanted.All() {
		if !who.holds(id) {
			return false
		}
	}
	return true
}

func (who Subject) holds(id Identifier) bool {
	if id&generalIdentifier == 0 {
		inGroup := id&AnyGroup == AnyGroup || UIC(id).Group() == who.UIC.Group()
		isMember := id&AnyMember == AnyMember || UIC(id).Member() == who.UIC.Member()
		return inGroup && isMember
	}
	for held := range who.Rights.All() {
		if held == id {
			return true
		}
	}
	return id == Anyone
}
