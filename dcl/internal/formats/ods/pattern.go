package ods

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// ellipsis is the level that stands for any number of levels.
const ellipsis = "..."

// fields is a specification in its parts, with their escapes.
type fields struct {
	device                  string
	hasDirectory, hasType   bool
	levels                  []string
	name, fileType, version string
}

// cutUnescaped is strings.Cut at the first of some bytes that no circumflex protects.
func cutUnescaped(text, separators string) (before, after string, found bool) {
	for i := 0; i < len(text); i++ {
		if text[i] == '^' {
			i++
		} else if strings.IndexByte(separators, text[i]) >= 0 {
			return text[:i], text[i+1:], true
		}
	}
	return text, "", false
}

func splitFields(text string) (f fields, ok bool) {
	if device, rest, found := cutUnescaped(text, ":"); found {
		f.device, text = device+":", rest
	}
	for strings.HasPrefix(text, "[") || strings.HasPrefix(text, "<") {
		directory, rest, closed := cutUnescaped(text[1:], "]>")
		if !closed {
			return f, false
		}
		f.hasDirectory, f.levels, text = true, appendLevels(f.levels, directory), rest
	}
	if _, _, stray := cutUnescaped(text, "[]<>:"); stray {
		return f, false
	}
	text, f.version, _ = cutUnescaped(text, ";")
	f.name = text
	// Of several dots the last starts the type.
	for rest, found := text, true; ; {
		_, rest, found = cutUnescaped(rest, ".")
		if !found {
			return f, true
		}
		f.name, f.fileType, f.hasType = text[:len(text)-len(rest)-1], rest, true
	}
}

func appendLevels(levels []string, directory string) []string {
	for directory != "" {
		if rest, found := strings.CutPrefix(directory, ellipsis); found {
			levels, directory = append(levels, ellipsis), rest
			continue
		}
		level, _, _ := cutUnescaped(strings.TrimPrefix(directory, "."), ".")
		directory = strings.TrimPrefix(directory, ".")[len(level):]
		if level != "" && level != topDirectory {
			levels = append(levels, level)
		}
	}
	return levels
}

func isWild(level string) bool {
	_, _, found := cutUnescaped(level, "*%?")
	return found || level == ellipsis
}

// A Pattern is a specification with wildcards, for the names in an archive. A
// field that it lacks matches anything, and case does not count.
type Pattern struct {
	// HasDirectory reports whether a directory was given, and Depth how many of
	// its levels come before the first wildcard.
	HasDirectory bool
	Depth        int

	path    *regexp.Regexp
	version int // Zero for any.
	newest  bool
}

// ParsePattern reads a specification such as [A...]*.TXT. A device is ignored,
// as an archive records none.
func ParsePattern(text string) (p *Pattern, ok bool) {
	f, ok := splitFields(text)
	if !ok {
		return nil, false
	}
	p = &Pattern{HasDirectory: f.hasDirectory, Depth: Depth(text)}
	if f.version == "0" || strings.HasSuffix(text, ";") {
		p.newest = true
	} else if f.version != "" && f.version != "*" {
		number, err := strconv.Atoi(f.version)
		if err != nil || number <= 0 {
			return nil, false
		}
		p.version = number
	}
	if !f.hasDirectory {
		f.levels = []string{ellipsis}
	}
	if f.name == "" {
		f.name = "*"
	}
	if !f.hasType {
		f.fileType = "*"
	}
	expression := "^"
	for _, level := range f.levels {
		if level == ellipsis {
			expression += "(?:[^/]*/)*"
		} else {
			expression += wordExpression(level) + "/"
		}
	}
	path, err := regexp.Compile(expression + wordExpression(f.name) + "/" + wordExpression(f.fileType) + "$")
	p.path = path
	return p, err == nil
}

func wordExpression(word string) string {
	var expression strings.Builder
	for word != "" {
		character, rest := cutCharacter(word)
		switch word[0] {
		case '*':
			expression.WriteString("[^/]*")
		case '%', '?':
			expression.WriteString("[^/]")
		default:
			expression.WriteString(regexp.QuoteMeta(Upper(character)))
		}
		word = rest
	}
	return strings.ToValidUTF8(expression.String(), "\uFFFD")
}

// Match reports whether the pattern covers a name. Newest says whether that is
// the highest version in its archive.
func (p *Pattern) Match(n Name, newest bool) bool {
	otherVersion := p.version != 0 && p.version != max(n.Version, 1)
	if otherVersion || (p.newest && !newest) {
		return false
	}
	return p.path.MatchString(Upper(strings.Join(append(slices.Clip(n.Directory), n.Name, n.Type), "/")))
}
