package syntax

import "strings"

// Deck is a stretch of data that may hold records with a dollar sign.
type Deck struct {
	// marker starts the record that ends the deck. If it is empty, EOD ends it.
	marker string
}

// ParseDeck reports whether a record is a DECK command, and returns its deck.
func ParseDeck(record string) (*Deck, bool) {
	word, rest := dataCommand(record)
	if !isVerb(word, "DECK", 3) {
		return nil, false
	}
	rest = withoutComment(rest)
	if rest != "" && rest[0] != '/' {
		return nil, false
	}
	deck := &Deck{}
	if at := strings.IndexAny(rest, "=:"); at >= 0 {
		deck.marker = Unquote(SkipBlanks(rest[at+1:]))
	}
	return deck, true
}

// Ends reports whether a record is the one that ends the deck.
func (d *Deck) Ends(record string) bool {
	if d.marker != "" {
		return strings.HasPrefix(record, d.marker)
	}
	return IsEOD(record)
}

// IsEOD reports whether a record is the EOD command.
func IsEOD(record string) bool {
	word, rest := dataCommand(record)
	return strings.EqualFold(word, "EOD") && withoutComment(rest) == ""
}

// dataCommand cuts a record after its first word, if it has a dollar sign.
func dataCommand(record string) (word, rest string) {
	if !StartsWithDollar(record) {
		return "", ""
	}
	text := StripDollar(record)
	length := NameLength(text)
	return text[:length], text[length:]
}

func withoutComment(text string) string {
	code, _ := CutComment(text)
	return TrimBlanks(code)
}
