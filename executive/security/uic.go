// Package security holds the values that OpenVMS decides access by: user
// identification codes, privileges, access modes, protection codes and ACLs.
package security

import (
	"strconv"
	"strings"
)

// A UIC is a user identification code: a group number in the high 16 bits and
// a member number in the low 16. The zero UIC means "not given".
type UIC uint32

const (
	// SystemUIC is [1,4], the UIC of the operating system itself.
	SystemUIC UIC = 1<<16 | 4

	// MaxSystemGroup is the highest group whose members count as system users.
	MaxSystemGroup = 0o10

	maxGroup  = 0o37776
	maxMember = 0o177776
)

// NewUIC returns the UIC [group,member].
func NewUIC(group, member uint16) UIC { return UIC(group)<<16 | UIC(member) }

// ParseUIC reads the numeric form, [group,member] or <group,member>, whose
// numbers are octal. Groups run from 1 to 37776 and members from 0 to 177776.
func ParseUIC(text string) (uic UIC, ok bool) {
	text = strings.TrimSpace(text)
	if len(text) < 2 {
		return 0, false
	}
	if ends := text[:1] + text[len(text)-1:]; ends != "[]" && ends != "<>" {
		return 0, false
	}
	left, right, _ := strings.Cut(text[1:len(text)-1], ",")
	group, err := strconv.ParseUint(strings.TrimSpace(left), 8, 16)
	if err != nil || group == 0 || group > maxGroup {
		return 0, false
	}
	member, err := strconv.ParseUint(strings.TrimSpace(right), 8, 16)
	if err != nil || member > maxMember {
		return 0, false
	}
	return NewUIC(uint16(group), uint16(member)), true
}

// Group returns the group number.
func (u UIC) Group() uint16 { return uint16(u >> 16) }

// Member returns the member number.
func (u UIC) Member() uint16 { return uint16(u) }

// String returns the numeric form, such as [200,1].
func (u UIC) String() string {
	return "[" + strconv.FormatUint(uint64(u.Group()), 8) + "," + strconv.FormatUint(uint64(u.Member()), 8) + "]"
}
