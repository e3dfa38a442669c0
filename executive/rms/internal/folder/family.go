package folder

import (
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"dclsh/executive/rms/internal/spec"
)

// A Kind is what the plain host name of a family is.
type Kind uint8

// The kinds.
const (
	Absent    Kind = 0 // There are only numbered versions, if any.
	File      Kind = 1
	Subfolder Kind = 2
	Symlink        = File | Subfolder // It may lead to either.
)

func kindOf(mode fs.FileMode) Kind {
	switch {
	case mode.IsDir():
		return Subfolder
	case mode&fs.ModeSymlink != 0:
		return Symlink
	}
	return File
}

// A Family is the versions of one file: name.type, and each name.type;N.
type Family struct {
	Name    string // The plain host name.
	Kind    Kind
	older   numberSet // The numbered versions.
	markers numberSet
	serials [2]uint64 // For the index, as a file and as a folder: one more than its name's serial, or 0.
}

// Clone returns a copy that later changes to the folder leave alone.
func (f *Family) Clone() Family {
	return Family{Name: f.Name, Kind: f.Kind, older: slices.Clone(f.older), markers: slices.Clone(f.markers)}
}

// HasPlain reports whether a file has the plain name.
func (f *Family) HasPlain() bool { return f.Kind&File != 0 }

// Is reports whether the family can be taken for a File or for a Subfolder.
func (f *Family) Is(k Kind) bool {
	if k == File && len(f.older) > 0 {
		return true
	}
	return f.Kind&k != 0
}

// Older returns the numbered versions, ascending. The caller does not change them.
func (f *Family) Older() []int { return f.older }

// A numberSet is ascending.
type numberSet []int

func (s numberSet) has(number int) bool {
	_, found := slices.BinarySearch(s, number)
	return found
}

// highest returns the highest number, or 0.
func (s numberSet) highest() int { return s.below(spec.MaxVersion + 1) }

// below returns the highest number under a limit, or 0.
func (s numberSet) below(limit int) int {
	at, _ := slices.BinarySearch(s, limit)
	if at == 0 {
		return 0
	}
	return s[at-1]
}

// above returns the lowest number over a limit, or 0.
func (s numberSet) above(limit int) int {
	at, _ := slices.BinarySearch(s, limit+1)
	if at == len(s) {
		return 0
	}
	return s[at]
}

func (s *numberSet) add(number int) {
	if at, found := slices.BinarySearch(*s, number); !found {
		*s = slices.Insert(*s, at, number)
	}
}

func (s *numberSet) drop(number int) {
	if at, found := slices.BinarySearch(*s, number); found {
		*s = slices.Delete(*s, at, at+1)
	}
}

// NumberedName returns the host name of a version that is not the newest.
func NumberedName(plain string, number int) string { return plain + ";" + strconv.Itoa(number) }

// cutNumber splits name.type;N, if that is what name is.
func cutNumber(name string) (plain string, number int, ok bool) {
	at := strings.LastIndexByte(name, ';')
	if at < 0 || !spec.IsHostName(name[:at]) {
		return name, 0, false
	}
	number, ok = parseNumber(name[at+1:])
	return name[:at], number, ok
}

func parseNumber(text string) (number int, ok bool) {
	if text == "" || text[0] < '1' || text[0] > '9' {
		return 0, false
	}
	number, err := strconv.Atoi(text)
	return number, err == nil && number <= spec.MaxVersion
}

// markerPrefix starts the name of an empty file that tells the newest version's number.
const markerPrefix = ".dclsh;"

func markerName(plain string, number int) string {
	return markerPrefix + strconv.Itoa(number) + ";" + plain
}

func cutMarker(name string) (plain string, number int, ok bool) {
	rest, ok := strings.CutPrefix(name, markerPrefix)
	if !ok {
		return "", 0, false
	}
	digits, plain, _ := strings.Cut(rest, ";")
	number, ok = parseNumber(digits)
	return plain, number, ok && spec.IsHostName(plain)
}

// A part is what a host name is to its family.
type part uint8

const (
	plainPart part = iota
	olderPart
	markerPart
	scratchPart // It has no family.
)

// classify returns the family and the number that a host name belongs to.
func classify(name string, kind Kind) (plain string, number int, p part) {
	if kind == Subfolder {
		return name, 0, plainPart
	}
	if plain, number, ok := cutMarker(name); ok {
		return plain, number, markerPart
	}
	if plain, number, ok := cutNumber(name); ok {
		return plain, number, olderPart
	}
	if isScratch(name) {
		return name, 0, scratchPart
	}
	return name, 0, plainPart
}

func (f *Family) numbers(p part) *numberSet {
	if p == markerPart {
		return &f.markers
	}
	return &f.older
}

// IsPlainName reports whether a family can have this name, which the store would
// not take for a numbered version or for a file of its own.
func IsPlainName(name string) bool {
	_, _, p := classify(name, File)
	return spec.IsHostName(name) && p == plainPart
}
