package backup

import (
	"path"
	"slices"
	"strconv"
	"strings"

	"dclsh/dcl/internal/formats/ods"
	"dclsh/executive/rms"
)

// A directory is a device and the folders below it, as the host spells them.
type directory struct {
	device string
	levels []string
}

// directoryAt returns the directory of a specification whose folder has a host path.
// The specification does not show the case of the levels, and the path does.
func directoryAt(spec rms.Spec, folder string) directory {
	levels := strings.FieldsFunc(path.Clean(folder), func(r rune) bool { return r == '/' })
	return directory{spec.Node + spec.Device, levels[max(len(levels)-ods.Depth(spec.Directory), 0):]}
}

func (d directory) below(level string) directory {
	return directory{d.device, append(slices.Clip(d.levels), level)}
}

// String returns the directory as messages show it.
func (d directory) String() string { return d.device + ods.DirectoryText(d.levels) }

// spec returns the specification that leads to this directory and no other.
// With exact set its last level matches only in its own case.
func (d directory) spec(exact bool) string {
	text := append([]byte(d.device), "[000000"...)
	for i, level := range d.levels {
		text = appendLiteral(append(text, '.'), level, exact && i == len(d.levels)-1)
	}
	return string(append(text, ']'))
}

// fileSpec returns the specification of a file, without its version.
func fileSpec(name ods.Name, exact bool) string {
	return string(appendLiteral(append(appendLiteral(nil, name.Name, exact), '.'), name.Type, exact))
}

func versionSpec(version int) string { return ";" + strconv.Itoa(version) }

// appendLiteral escapes every byte that could mean anything but itself: a
// wildcard, a parent, a device or a path. An escaped letter keeps its case.
func appendLiteral(text []byte, part string, exact bool) []byte {
	for i, c := range []byte(part) {
		isSmall, isDigit := 'a' <= c && c <= 'z', '0' <= c && c <= '9'
		if (isSmall && !exact) || (isDigit && i > 0) || c == '_' {
			text = append(text, c)
		} else {
			text = ods.AppendHex(text, c)
		}
	}
	return text
}

// A tree is a specification whose directory ends in an ellipsis.
type tree struct {
	// top is the specification without the ellipsis.
	top string
	// belowTop is set for [A.*...], which is all of [A...] but [A] itself.
	belowTop bool
	// wholeDisk is set for [*...].
	wholeDisk bool
}

func cutTree(text string) (t tree, ok bool) {
	start, rest, found := strings.Cut(text, "...")
	if !found || strings.IndexAny(rest, "]>") != 0 {
		return tree{top: text}, false
	}
	switch {
	case strings.HasSuffix(start, "[*"), strings.HasSuffix(start, "<*"):
		start, t.belowTop, t.wholeDisk = strings.TrimSuffix(start, "*")+"000000", true, true
	case strings.HasSuffix(start, ".*"):
		start, t.belowTop = strings.TrimSuffix(start, ".*"), true
	}
	t.top = start + rest
	return t, true
}

func isHostPath(text string) bool { return strings.Contains(text, "/") }
