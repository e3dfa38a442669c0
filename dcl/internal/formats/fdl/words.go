package fdl

import (
	"strings"

	"dclsh/executive/rms/keyed"
)

// A vocabulary gives the meaning of each keyword that may stand in some place.
type vocabulary[T any] []term[T]

type term[T any] struct {
	word    string
	meaning T
}

// find returns the term that a word spells or abbreviates, and how many it fits.
func (v vocabulary[T]) find(word string) (found term[T], matches int) {
	word = strings.ToUpper(word)
	for _, t := range v {
		if t.word == word {
			return t, 1
		}
		if strings.HasPrefix(t.word, word) {
			found, matches = t, matches+1
		}
	}
	return found, matches
}

// values are a vocabulary that can be read both ways.
type values[T comparable] vocabulary[T]

// word returns the first keyword with a meaning.
func (v values[T]) word(meaning T) string {
	for _, t := range v {
		if t.meaning == meaning {
			return strings.ToLower(t.word)
		}
	}
	return "none"
}

// set stores the meaning of a word, and reports whether it has one.
func (v values[T]) set(field *T, word string) bool {
	t, matches := vocabulary[T](v).find(word)
	if matches == 1 {
		*field = t.meaning
	}
	return matches == 1
}

func switches() values[bool] {
	return values[bool]{{"YES", true}, {"NO", false}, {"TRUE", true}, {"FALSE", false}}
}

func organizations() values[keyed.Organization] {
	return values[keyed.Organization]{
		{"INDEXED", keyed.Indexed}, {"RELATIVE", keyed.Relative}, {"SEQUENTIAL", keyed.Sequential},
	}
}

func formats() values[string] {
	return values[string]{
		{"FIXED", "FIX"}, {"STREAM", "STM"}, {"STREAM_CR", "STMCR"}, {"STREAM_LF", "STMLF"},
		{"UNDEFINED", "UDF"}, {"VARIABLE", "VAR"}, {"VFC", "VFC"},
	}
}

func carriages() values[string] {
	return values[string]{{"CARRIAGE_RETURN", "CR"}, {"FORTRAN", "FTN"}, {"NONE", "NONE"}, {"PRINT", "PRN"}}
}

// A keyType is what TYPE says of a key.
type keyType struct {
	keyed.Type
	size       int // Of an integer.
	descending bool
	collated   bool
}

func typeOf(k *keyed.Key) keyType {
	t := keyType{Type: k.Type, descending: k.Descending}
	if k.Type == keyed.Signed || k.Type == keyed.Unsigned {
		t.size = k.Size()
	}
	return t
}

func keyTypes() values[keyType] {
	types := values[keyType]{
		{"STRING", keyType{}}, {"COLLATED", keyType{collated: true}}, {"DECIMAL", keyType{Type: keyed.Decimal}},
	}
	for _, size := range []int{2, 4, 8} {
		digit := string(rune('0' + size))
		types = append(types,
			term[keyType]{"BIN" + digit, keyType{Type: keyed.Unsigned, size: size}},
			term[keyType]{"INT" + digit, keyType{Type: keyed.Signed, size: size}})
	}
	for _, t := range types {
		t.word, t.meaning.descending = "D"+t.word, true
		types = append(types, t)
	}
	return types
}
