package spec

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"dclsh/executive/internal/ascii"
)

// Show returns w as a specification spells it.
func (w Word) Show(keepCase bool) string { return string(w.appendTo(make([]byte, 0, 64), keepCase)) }

func (w Word) appendTo(text []byte, keepCase bool) []byte {
	for i := 0; i < len(w); i++ {
		switch s, c := w[i], byte(w[i]); {
		case c >= utf8.RuneSelf:
			size, printable := w[i:].character()
			for _, s := range w[i : i+size] {
				if printable {
					text = append(text, byte(s))
				} else {
					text = appendHex(text, byte(s))
				}
			}
			i += size - 1
		case s == anyOne:
			text = append(text, '%')
		case s == anyRun:
			text = append(text, '*')
		case s&pinned != 0 && ascii.UpperByte(c) != ascii.LowerByte(c):
			text = appendHex(text, c)
		case isNameByte(c) || c == '~':
			if !keepCase {
				c = ascii.UpperByte(c)
			}
			text = append(text, c)
		case c == ' ':
			text = append(text, "^_"...)
		case strings.IndexByte(".,;[]%^&#`()+@{}=", c) >= 0:
			text = append(text, '^', c)
		default:
			// An apostrophe or an exclamation mark would be DCL's own again
			// once the name was substituted into a command.
			text = appendHex(text, c)
		}
	}
	return text
}

// character returns the length of the UTF-8 or Latin-1 character that w starts
// with, and whether a terminal would show it and not obey it.
func (w Word) character() (size int, printable bool) {
	r, size := utf8.DecodeRune(w[:min(len(w), utf8.UTFMax)].appendSpelling(make([]byte, 0, utf8.UTFMax)))
	if size == 1 {
		r = rune(byte(w[0]))
	}
	return size, !unicode.IsControl(r) && !unicode.Is(unicode.Bidi_Control, r)
}

func appendHex(text []byte, c byte) []byte {
	const digits = "0123456789ABCDEF"
	return append(text, '^', digits[c>>4], digits[c&15])
}

// isNameByte reports whether c may be in a device or a logical name that a
// specification translates.
func isNameByte(c byte) bool {
	return isCapital(ascii.UpperByte(c)) || isDigit(c) || c == '$' || c == '_' || c == '-'
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// TopDirectory names the top of a disk or of a root.
const TopDirectory = "000000"

// ShowDirectory returns levels in brackets.
func ShowDirectory(levels []Word, keepCase bool) string { return showLevels(levels, keepCase, "]") }

// ShowRoot returns levels as the root of a directory, such as [A.B.].
func ShowRoot(levels []Word, keepCase bool) string { return showLevels(levels, keepCase, ".]") }

func showLevels(levels []Word, keepCase bool, closing string) string {
	text := append(make([]byte, 0, 64), '[')
	if len(levels) == 0 || levels[0].is(anyDepth) {
		text = append(text, TopDirectory...)
	}
	for i, w := range levels {
		if w.is(anyDepth) {
			text = append(text, "..."...)
			continue
		}
		if i > 0 && !levels[i-1].is(anyDepth) {
			text = append(text, '.')
		}
		start := len(text)
		text = w.appendTo(text, keepCase)
		if shown := string(text[start:]); shown == TopDirectory || strings.Trim(shown, "-") == "" {
			text = append(appendHex(text[:start], shown[0]), shown[1:]...)
		}
	}
	return string(append(text, closing...))
}

// ShowRelative spells a directory that starts from another node's default.
func ShowRelative(levels []Word, keepCase bool) string {
	text := "["
	for i, w := range levels {
		switch {
		case w.is(anyDepth):
			text += "..."
			continue
		case i == 0 && w.is(parent), i > 0 && levels[i-1].is(anyDepth):
		default:
			text += "."
		}
		if w.is(parent) {
			w = Word{'-'}
		}
		text += w.Show(keepCase)
	}
	return text + "]"
}
