// Package match decides which records SEARCH selects and how it shows them.
// Nothing in it allocates for each record, so a search runs in flat memory.
package match

import (
	"bytes"

	"dclsh/executive/wildcard"
)

// Rule says how many of the strings a record must contain.
type Rule uint8

// The rules.
const (
	Or   Rule = iota // At least one.
	And              // All.
	Nor              // None.
	Nand             // Not all.
	Xor              // Some but not all.
	Eqv              // All or none.
)

// Wildcards says what * and % mean in a string.
type Wildcards uint8

// The meanings of wildcards.
const (
	Literal Wildcards = iota // They are ordinary characters.
	Relaxed                  // The pattern may match anywhere in the record.
	Strict                   // The pattern must match the whole record.
)

// Options describe a search.
type Options struct {
	Rule      Rule
	Exact     bool // Capitals and small letters differ.
	Wildcards Wildcards
	Offset    int // Only the bytes from here on are searched,
	Size      int // and only this many, unless it is zero.
}

// Matcher tests records against a set of strings.
type Matcher struct {
	options  Options
	strings  [][]byte
	literals []literal // The same, for a search that ignores case and has no wildcard.
	patterns []string
	folded   []byte
}

// New returns a Matcher for the given strings.
func New(strings []string, options Options) *Matcher {
	m := &Matcher{options: options}
	for _, text := range strings {
		wanted := bytes.Clone(m.fold([]byte(text)))
		m.strings = append(m.strings, wanted)
		switch options.Wildcards {
		case Literal:
			if !options.Exact {
				m.literals = append(m.literals, newLiteral(wanted))
			}
		case Relaxed:
			m.patterns = append(m.patterns, "*"+string(wanted)+"*")
		case Strict:
			m.patterns = append(m.patterns, string(wanted))
		}
	}
	return m
}

// fold returns text with its ASCII letters in capitals, unless case counts.
// The result is valid until the next call.
func (m *Matcher) fold(text []byte) []byte {
	if m.options.Exact {
		return text
	}
	folded := append(m.folded[:0], text...)
	for i, c := range folded {
		if c-'a' <= 'z'-'a' {
			folded[i] = c - 'a' + 'A'
		}
	}
	m.folded = folded
	return folded
}

// field returns the part of record that is searched.
func (m *Matcher) field(record []byte) []byte {
	record = record[min(m.options.Offset, len(record)):]
	if m.options.Size > 0 {
		record = record[:min(m.options.Size, len(record))]
	}
	return record
}

// Matches reports whether the record is selected.
func (m *Matcher) Matches(record []byte) bool {
	field := m.field(record)
	found, known := m.countLiterals(field)
	if !known {
		found = m.count(m.fold(field))
	}
	some, all := found > 0, found == len(m.strings)
	if m.options.Rule == Or {
		return some
	}
	partly := some && !all
	return [...]bool{And: all, Nor: !some, Nand: !all, Xor: partly, Eqv: !partly}[m.options.Rule]
}

// countLiterals is count for a field that has not been folded, if that can be done cheaply.
func (m *Matcher) countLiterals(field []byte) (count int, known bool) {
	for i := range m.literals {
		found, known := m.literals[i].in(field)
		if !known {
			return 0, false
		}
		if found {
			count++
		}
	}
	return count, m.literals != nil
}

// count returns how many of the strings a folded field holds.
func (m *Matcher) count(field []byte) (found int) {
	for i, wanted := range m.strings {
		if m.patterns == nil {
			if bytes.Contains(field, wanted) {
				found++
			}
		} else if wildcard.Match(m.patterns[i], string(field)) {
			found++
		}
	}
	return found
}

// Marks reports for each byte of record whether it is part of one of the strings.
func (m *Matcher) Marks(record []byte) []bool {
	marks, field := make([]bool, len(record)), m.fold(m.field(record))
	for _, wanted := range m.strings {
		for at := 0; len(wanted) > 0; {
			i := bytes.Index(field[at:], wanted)
			if i < 0 {
				break
			}
			at += i
			for range wanted {
				marks[m.options.Offset+at] = true
				at++
			}
		}
	}
	return marks
}
