package spec

import (
	"fmt"
	"strconv"
	"strings"

	"dclsh/executive/internal/ascii"
	"dclsh/executive/status"
)

// A scanner splits the text of a specification.
type scanner struct {
	rest   string
	flags  symbol // For each byte of a word.
	quoted bool   // Any byte that is not punctuation stands for itself.
	Parts
}

// Parse splits text that has no node and no quotes left in it.
func Parse(text string, keepCase, quoted bool) (Parts, error) {
	s := scanner{rest: text, quoted: quoted}
	if keepCase || quoted {
		s.flags = cased
	}
	if name := LeadingName(s.rest); name != "" && strings.HasPrefix(s.rest[len(name):], ":") {
		s.Device, s.rest = ascii.Upper(name), s.rest[len(name)+1:]
		s.Given |= DeviceField
	}
	for !s.Given.Has(DirectoryField) && s.atBracket() {
		if err := s.scanDirectory(); err != nil {
			return Parts{}, err
		}
	}
	err := s.scanFile()
	return s.Parts, err
}

func (s *scanner) atBracket() bool { return s.rest != "" && (s.rest[0] == '[' || s.rest[0] == '<') }

// TrimBlanks keeps a blank at the end that an escape protects.
func TrimBlanks(text string) string {
	text = strings.TrimLeft(text, " \t")
	if trimmed := strings.TrimRight(text, " \t"); !strings.HasSuffix(trimmed, "^") {
		return trimmed
	}
	return text
}

// LeadingName returns the logical or device name that text starts with.
func LeadingName(text string) string {
	end := 0
	for end < len(text) && isNameByte(text[end]) {
		end++
	}
	return text[:end]
}

// CutNode splits off NODE:: or NODE"access"::, if text starts with one.
func CutNode(text string) (node, rest string) {
	name := LeadingName(text)
	rest = text[len(name):]
	access := ""
	if strings.HasPrefix(rest, `"`) {
		access = rest[:strings.IndexByte(rest[1:], '"')+2]
	}
	if rest, ok := strings.CutPrefix(rest[len(access):], "::"); ok && name != "" {
		return ascii.Upper(name) + access + "::", rest
	}
	return "", text
}

// Unquote removes the double quotes from text, in which two stand for one.
func Unquote(text string) (bare string, quoted bool) {
	if !strings.Contains(text, `"`) {
		return text, false
	}
	var b strings.Builder
	inside := false
	for i := 0; i < len(text); i++ {
		switch {
		case text[i] != '"':
			b.WriteByte(text[i])
		case inside && strings.HasPrefix(text[i+1:], `"`):
			b.WriteByte('"')
			i++
		default:
			inside = !inside
		}
	}
	return b.String(), true
}

// indexUnescaped is strings.IndexByte for a byte that no ^ protects.
func indexUnescaped(text string, c byte) int {
	for i := 0; i < len(text); i++ {
		if text[i] == c {
			return i
		}
		if text[i] == '^' {
			i++
		}
	}
	return -1
}

// splitUnescaped appends what lies between the bytes c that no ^ protects.
func splitUnescaped(pieces []string, text string, c byte) []string {
	for at := indexUnescaped(text, c); at >= 0; at = indexUnescaped(text, c) {
		pieces, text = append(pieces, text[:at]), text[at+1:]
	}
	return append(pieces, text)
}

// scanDirectory reads one pair of brackets, which holds a root or a directory.
func (s *scanner) scanDirectory() error {
	closing := byte(']')
	if s.rest[0] == '<' {
		closing = '>'
	}
	end := indexUnescaped(s.rest, closing)
	if end < 0 {
		return status.DIR
	}
	text := uicDirectory(s.rest[1:end])
	s.rest = s.rest[end+1:]
	pieces := splitUnescaped(make([]string, 0, 8), text, '.')
	relative := pieces[0] == "" || strings.Trim(pieces[0], "-") == ""
	last := len(pieces) - 1
	isRoot := last > 0 && pieces[last] == "" && pieces[last-1] != ""
	if isRoot {
		pieces = pieces[:last]
	}
	levels, err := s.levels(pieces)
	switch {
	case err != nil:
		return err
	case !isRoot:
		s.Directory, s.Relative = levels, relative
		s.Given |= DirectoryField
	case relative || AnyWild(levels):
		return status.DIR
	default:
		s.Root, err = Descend(s.Root, levels)
	}
	return err
}

// uicDirectory turns the old form 1,4 into 001004.
func uicDirectory(text string) string {
	group, member, found := strings.Cut(text, ",")
	if !found {
		return text
	}
	g, groupErr := strconv.ParseUint(group, 8, 9)
	m, memberErr := strconv.ParseUint(member, 8, 9)
	if groupErr != nil || memberErr != nil {
		return text
	}
	return fmt.Sprintf("%03o%03o", g, m)
}

// levels reads what lies between the dots of a directory. Three dots leave two
// empty pieces, and one more at either end of the brackets.
func (s *scanner) levels(pieces []string) ([]Word, error) {
	var levels []Word
	for i := 0; i < len(pieces); i++ {
		piece, last := pieces[i], len(pieces)-1
		switch {
		case piece == TopDirectory, piece == "" && i == 0:
		case piece == "" && i+1 < last && pieces[i+1] == "":
			levels = append(levels, Word{anyDepth})
			i++
			if i+1 == last && pieces[last] == "" {
				i++
			}
		case piece == "":
			return nil, status.DIR
		case strings.Trim(piece, "-") == "":
			for range piece {
				levels = append(levels, Word{parent})
			}
		default:
			w, ok := s.word(piece)
			canExist := w.IsWild() || IsHostName(w.Spelling())
			if !ok || !canExist {
				return nil, status.DIR
			}
			levels = append(levels, w)
		}
	}
	return levels, nil
}

// scanFile reads the name, type and version. Of several dots the last starts
// the type, unless a version follows it.
func (s *scanner) scanFile() (err error) {
	text, versionText, hasVersion := s.rest, "", false
	if at := indexUnescaped(text, ';'); at >= 0 {
		text, versionText, hasVersion = text[:at], text[at+1:], true
	}
	pieces := splitUnescaped(make([]string, 0, 8), text, '.')
	if last := len(pieces) - 1; !hasVersion && !s.quoted && last >= 2 {
		if _, err := ParseVersion(pieces[last]); err == nil {
			pieces, versionText, hasVersion = pieces[:last], pieces[last], true
		}
	}
	ok := true
	if hasVersion {
		s.Given |= VersionField
		if s.Version, err = ParseVersion(versionText); err != nil {
			return err
		}
	}
	if last := len(pieces) - 1; last > 0 {
		s.Given |= TypeField
		if s.Type, ok = s.word(pieces[last]); !ok {
			return status.SYN
		}
		pieces = pieces[:last]
	}
	if s.Name, ok = s.word(strings.Join(pieces, ".")); !ok {
		return status.SYN
	}
	if len(s.Name) > 0 {
		s.Given |= NameField
	}
	return nil
}

// word decodes the wildcards and escapes in text.
func (s *scanner) word(text string) (w Word, ok bool) {
	w = make(Word, 0, len(text))
	for text != "" {
		c := text[0]
		text = text[1:]
		switch {
		case c == '*':
			w = append(w, anyRun)
		case c == '%' || c == '?':
			w = append(w, anyOne)
		case c == '^':
			if w, text, ok = s.escape(w, text); !ok {
				return nil, false
			}
		case c < ' ', strings.IndexByte(":[]<>/", c) >= 0, !s.quoted && strings.IndexByte(`,|\"`, c) >= 0:
			return nil, false
		default:
			w = append(w, symbol(c)|s.flags)
		}
	}
	return w, true
}

// escape decodes what follows a circumflex. No escape may stand for a slash or
// a NUL, which would end a host name.
func (s *scanner) escape(w Word, text string) (longer Word, rest string, ok bool) {
	if text == "" {
		return nil, "", false
	}
	decoded, flags, size := text[:1], s.flags, 1
	if code, ok := leadingHex(text, 2); ok {
		decoded, flags, size = string([]byte{byte(code)}), pinned, 2
	} else if code, ok := leadingHex(text[1:], 4); ok && ascii.UpperByte(text[0]) == 'U' {
		decoded, size = string(rune(code)), 5
	} else if decoded == "_" {
		decoded = " "
	}
	return append(w, flaggedWord(decoded, flags)...), text[size:], decoded != "/" && decoded != "\x00"
}

func leadingHex(text string, digits int) (code uint64, ok bool) {
	if len(text) < digits {
		return 0, false
	}
	code, err := strconv.ParseUint(text[:digits], 16, 16)
	return code, err == nil
}
