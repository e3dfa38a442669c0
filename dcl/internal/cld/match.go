package cld

import (
	"slices"
	"strings"

	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

// Match says how well a word names something. A greater Match is a better one.
type Match uint8

const (
	// NoMatch is a word that names nothing.
	NoMatch Match = iota
	// Overlong agrees with a name in its first four letters, which is all that
	// DCL once checked. Procedures use it to get past a user's symbols.
	Overlong
	// Ambiguous abbreviates more than one name.
	Ambiguous
	// Abbreviated starts one name and no other.
	Abbreviated
	// Exact is a name or a synonym in full.
	Exact
)

const significantLetters = 4

// An option is one of the names that a word may stand for.
type option struct {
	name    string
	index   int
	yields  bool
	negated bool
}

// chooser finds the best of the options that it is offered for one word.
type chooser struct {
	option
	match Match
	// shared is how many letters an overlong word has in common with the name.
	shared int
}

func (c *chooser) offer(word string, offered option) {
	candidate, name := chooser{option: offered}, offered.name
	for candidate.shared < min(len(word), len(name)) && word[candidate.shared] == name[candidate.shared] {
		candidate.shared++
	}
	switch {
	case word == "":
		return
	case word == name:
		candidate.match = Exact
	case candidate.shared == len(word):
		candidate.match = Abbreviated
	case candidate.shared >= significantLetters:
		candidate.match = Overlong
	default:
		return
	}
	older := c.yields && !candidate.yields
	bothAbbreviate := candidate.match == Abbreviated && (c.match == Abbreviated || c.match == Ambiguous)
	bothOverlong := candidate.match == Overlong && c.match == Overlong
	switch {
	case bothAbbreviate && older:
		*c = candidate
	case bothAbbreviate:
		if candidate.yields == c.yields && candidate.index != c.index {
			c.match = Ambiguous
		}
	case bothOverlong:
		if candidate.shared > c.shared || (candidate.shared == c.shared && older) {
			*c = candidate
		}
	case candidate.match > c.match:
		*c = candidate
	}
}

// offerBoth offers a name as it is and with NO before it.
func (c *chooser) offerBoth(word string, offered option) {
	c.offer(word, offered)
	if positive, negated := strings.CutPrefix(word, "NO"); negated {
		offered.negated = true
		c.offer(positive, offered)
	}
}

// MayBeProgram reports whether a host program of that name comes before DCL's
// reading of a command's first word, for which [Table.Lookup] gave verb and match.
func MayBeProgram(command syntax.Command, verb *Verb, match Match) bool {
	switch word, rest := command.Verb().Raw, command.Rest().Raw; {
	case word == "":
		return strings.IndexByte("./~", rest[0]) >= 0
	case word == "@":
		return false
	case rest != "" && strings.IndexByte("-.+", rest[0]) >= 0:
		return true
	case match == Abbreviated:
		wasAbsent := slices.ContainsFunc(verb.Forms, func(form *Syntax) bool { return form.WasAbsent })
		return wasAbsent || verb.yields || verb.Absent()
	case match == Exact:
		return verb.yields && verb.Absent()
	}
	return match < Abbreviated
}

// MatchQualifier finds the qualifier that a word in capitals names.
func MatchQualifier(word string, qualifiers []Qualifier) (q *Qualifier, negated bool, err error) {
	var best chooser
	for i := range qualifiers {
		best.offerBoth(word, option{name: qualifiers[i].Name, index: i, yields: qualifiers[i].Yields})
	}
	switch {
	case word == "":
		return nil, false, status.NOKEYW
	case best.match == NoMatch:
		return nil, false, status.IVQUAL.At(word)
	case best.match == Ambiguous:
		return nil, false, status.ABKEYW.At(word)
	case best.negated && qualifiers[best.index].Positive:
		return nil, false, status.NOTNEG.At(word)
	}
	return &qualifiers[best.index], best.negated, nil
}

// MatchKeyword finds the keyword that a word in capitals names.
func MatchKeyword(word string, keywords []Keyword) (k *Keyword, negated bool, err error) {
	var best chooser
	for i := range keywords {
		best.offerBoth(word, option{name: keywords[i].Name, index: i, yields: keywords[i].Yields})
	}
	if err := best.keywordError(word); err != nil {
		return nil, false, err
	}
	if best.negated && !keywords[best.index].Negatable {
		return nil, false, status.NOTNEG.At(word)
	}
	return &keywords[best.index], best.negated, nil
}

// keywordError refuses a poor match. Unlike a qualifier, a keyword in a value is
// checked to its last letter.
func (c *chooser) keywordError(word string) error {
	switch c.match {
	case NoMatch, Overlong:
		return status.IVKEYW.At(word)
	case Ambiguous:
		return status.ABKEYW.At(word)
	}
	return nil
}
