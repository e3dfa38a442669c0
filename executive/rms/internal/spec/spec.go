// Package spec is the syntax of file specifications: it splits their text into
// parts, matches those against host names, and spells them out again. It knows
// no logical name and makes no host call.
package spec

import (
	"strconv"
	"strings"

	"dclsh/executive/status"
)

const (
	// MaxLength is the length of the longest specification, in bytes.
	MaxLength = 4095
	// MaxVersion is the highest version number.
	MaxVersion = 32767
)

// Fields is a set of the fields of a specification.
type Fields uint8

// The fields.
const (
	NodeField Fields = 1 << iota
	DeviceField
	DirectoryField
	NameField
	TypeField
	VersionField

	AllFields = ^Fields(0)
)

// Has reports whether any of some fields is in the set.
func (f Fields) Has(some Fields) bool { return f&some != 0 }

// Parts is a specification as it is written.
type Parts struct {
	Given     Fields
	Node      string // With its two colons.
	Device    string // In capitals, with no colon.
	Root      []Word
	Directory []Word
	Relative  bool // The directory starts from the default one.
	Name      Word
	Type      Word // With no dot.
	Version   Version
}

// Take copies those of the wanted fields that from has and p lacks. The device
// is not among them, as it brings more with it.
func (p *Parts) Take(from *Parts, wanted Fields) {
	wanted &= from.Given &^ p.Given &^ DeviceField
	p.Given |= wanted
	if wanted.Has(NodeField) {
		p.Node = from.Node
	}
	if wanted.Has(DirectoryField) {
		p.Directory, p.Relative = from.Directory, from.Relative
	}
	if wanted.Has(NameField) {
		p.Name = from.Name
	}
	if wanted.Has(TypeField) {
		p.Type = from.Type
	}
	if wanted.Has(VersionField) {
		p.Version = from.Version
	}
}

// Wild returns the fields that hold a wildcard.
func (p *Parts) Wild() (wild Fields) {
	if AnyWild(p.Directory) {
		wild |= DirectoryField
	}
	if p.Name.IsWild() {
		wild |= NameField
	}
	if p.Type.IsWild() {
		wild |= TypeField
	}
	if p.Version.All() {
		wild |= VersionField
	}
	return wild
}

// A Version selects among the versions of a file. The zero value is the newest.
type Version struct {
	Text   string // As written, with no semicolon.
	Number int    // If negative, how far below the newest.
}

// Exactly returns the Version that selects one number.
func Exactly(number int) Version { return Version{strconv.Itoa(number), number} }

// All reports whether v is the wildcard.
func (v Version) All() bool { return v.Text == "*" }

// Oldest reports whether v is -0.
func (v Version) Oldest() bool { return v.Number == 0 && strings.HasPrefix(v.Text, "-") }

// Newest reports whether v is missing or 0.
func (v Version) Newest() bool { return v.Number == 0 && !v.All() && !v.Oldest() }

// ParseVersion reads what follows the semicolon.
func ParseVersion(text string) (Version, error) {
	if text == "" || text == "*" {
		return Version{Text: text}, nil
	}
	number, err := strconv.Atoi(text)
	if err != nil || text[0] == '+' {
		return Version{}, status.SYN
	}
	if len(strings.TrimPrefix(text, "-")) > len(strconv.Itoa(MaxVersion)) {
		return Version{}, status.VER
	}
	return Version{text, number}, nil
}

// AnyWild reports whether a level of a directory has a wildcard.
func AnyWild(levels []Word) bool { return FirstWild(levels) < len(levels) }

// FirstWild returns the number of levels before the first with a wildcard.
func FirstWild(levels []Word) int {
	for i, w := range levels {
		if w.IsWild() {
			return i
		}
	}
	return len(levels)
}

// Descend returns the directory that steps lead to from base.
func Descend(base, steps []Word) ([]Word, error) {
	if len(steps) == 0 {
		return base, nil
	}
	levels := append(make([]Word, 0, len(base)+len(steps)), base...)
	for _, step := range steps {
		switch last := len(levels) - 1; {
		case !step.is(parent):
			levels = append(levels, step)
		case last < 0 || levels[last].is(anyDepth):
			return nil, status.DIR
		default:
			levels = levels[:last]
		}
	}
	return levels, nil
}
