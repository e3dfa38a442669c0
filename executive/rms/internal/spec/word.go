package spec

import (
	"slices"
	"strings"
	"unicode/utf8"

	"dclsh/executive/internal/ascii"
)

// A Word is a file name, a file type or one level of a directory, with its
// escapes decoded. Words are shared, and never changed.
type Word []symbol

// A symbol is one byte of a word with flags above it, or a wildcard.
type symbol uint16

const (
	// cased marks a byte whose case is tried first, and is given to a new file.
	cased symbol = 1 << (8 + iota)
	// pinned marks a byte written as ^hh, which matches in no other case.
	pinned

	anyOne   // %
	anyRun   // *
	anyDepth // The whole of the word for ... in a directory.
	parent   // The whole of the word for - in a directory.

	wild = anyOne | anyRun | anyDepth
)

func flaggedWord(text string, flags symbol) Word {
	w := make(Word, len(text))
	for i := range w {
		w[i] = symbol(text[i]) | flags
	}
	return w
}

// TextWord returns a word that has no wildcard and prefers no case.
func TextWord(text string) Word { return flaggedWord(text, 0) }

// Star returns the word that matches every name.
func Star() Word { return Word{anyRun} }

// HostWord returns the word for a name as the host spells it.
func HostWord(name string) Word { return flaggedWord(name, cased) }

// HostPattern is HostWord with * as a wildcard.
func HostPattern(name string) Word {
	w := HostWord(name)
	for i := range w {
		if name[i] == '*' {
			w[i] = anyRun
		}
	}
	return w
}

// HostWords returns the levels of a clean host path.
func HostWords(path string) []Word {
	whole, words, at := HostWord(path), make([]Word, 0, strings.Count(path, "/")), 0
	for name := range strings.SplitSeq(path, "/") {
		if end := at + len(name); name != "" {
			words = append(words, whole[at:end:end])
		}
		at += len(name) + 1
	}
	return words
}

func (w Word) is(s symbol) bool { return len(w) == 1 && w[0] == s }

// IsStar reports whether w is a lone asterisk.
func (w Word) IsStar() bool { return w.is(anyRun) }

// IsWild reports whether w has a wildcard.
func (w Word) IsWild() bool {
	return slices.ContainsFunc(w, func(s symbol) bool { return s&wild != 0 })
}

func isCapital(c byte) bool { return 'A' <= c && c <= 'Z' }

// HasCapitals reports whether w prefers a spelling that another may hide.
func (w Word) HasCapitals() bool {
	return slices.ContainsFunc(w, func(s symbol) bool { return s&cased != 0 && isCapital(byte(s)) })
}

// Spelling returns the host name that w stands for first. Unless w keeps its
// case, that is the last in byte order of the names that it matches.
func (w Word) Spelling() string { return string(w.appendSpelling(make([]byte, 0, 64))) }

func (w Word) appendSpelling(text []byte) []byte {
	for _, s := range w {
		if s&(cased|pinned) != 0 {
			text = append(text, byte(s))
		} else {
			text = append(text, ascii.LowerByte(byte(s)))
		}
	}
	return text
}

// Prefix returns what comes before the first wildcard, in capitals.
func (w Word) Prefix() string {
	text := make([]byte, 0, 64)
	for _, s := range w {
		if s&wild != 0 {
			break
		}
		text = append(text, ascii.UpperByte(byte(s)))
	}
	return string(text)
}

// Pin returns w with its capitals made to match only themselves.
func (w Word) Pin() Word {
	w = slices.Clone(w)
	for i, s := range w {
		if isCapital(byte(s)) {
			w[i] |= pinned
		}
	}
	return w
}

// Uncase returns w with no preference for a case.
func (w Word) Uncase() Word {
	w = slices.Clone(w)
	for i := range w {
		w[i] &^= cased | pinned
	}
	return w
}

func (s symbol) matches(c byte) bool {
	if s&(wild|pinned) != 0 {
		return s&wild == 0 && byte(s) == c
	}
	return byte(s) == c || ascii.UpperByte(byte(s)) == ascii.UpperByte(c)
}

// Match reports whether all of a host name matches w. Only the latest star is
// ever tried again, so many stars cost no more than one.
func (w Word) Match(name string) bool {
	at, in := 0, 0
	star, resume := -1, 0
	for in < len(name) {
		switch {
		case at < len(w) && w[at] == anyRun:
			at++
			star, resume = at, in
		case at < len(w) && w[at] == anyOne:
			_, size := utf8.DecodeRuneInString(name[in:])
			at, in = at+1, in+size
		case at < len(w) && w[at].matches(name[in]):
			at, in = at+1, in+1
		case star >= 0:
			_, size := utf8.DecodeRuneInString(name[resume:])
			resume += size
			at, in = star, resume
		default:
			return false
		}
	}
	for at < len(w) && w[at] == anyRun {
		at++
	}
	return at == len(w)
}
