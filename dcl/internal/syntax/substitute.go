package syntax

import (
	"strings"

	"dclsh/executive/status"
)

// Evaluator gives the text that a substitution pastes. The item is a symbol
// name or a lexical call, as it was written.
type Evaluator func(item string, quoted bool) (string, error)

// Paste is one substitution: the bytes that it replaced, and with what.
type Paste struct {
	Start, End int
	Text       string
}

// Substitute replaces 'ITEM' outside quotes, and an item after two apostrophes
// inside them. The closing apostrophe may be left out. What is pasted outside
// quotes is scanned again, and may start a comment or a string.
func Substitute(text string, evaluate Evaluator) (string, []Paste, error) {
	if !strings.Contains(text, "'") {
		return text, nil, nil
	}
	s := substitution{evaluate: evaluate, budget: new(int(MaxTokens))}
	if err := s.scan(text, 0); err != nil {
		return "", nil, err
	}
	return string(s.out), s.pastes, nil
}

type substitution struct {
	evaluate Evaluator
	out      []byte
	pastes   []Paste
	quoted   bool
	// comment is where a pasted exclamation mark stands in out, plus one.
	comment int
	// budget is how many more substitutions the line may make. Values that
	// name each other twice over would otherwise take for ever.
	budget *int
}

func (s *substitution) scan(text string, depth int) error {
	for at := 0; at < len(text); {
		c, opening := text[at], 0
		switch {
		case s.comment > 0:
		case c == '"':
			s.quoted = !s.quoted
		case c == '!' && !s.quoted:
			s.comment = len(s.out) + 1
		case c == '\'':
			opening = openingLength(text[at:], s.quoted)
		}
		if opening == 0 {
			s.out = append(s.out, c)
			at++
			continue
		}
		start := len(s.out)
		length, err := s.paste(text[at+opening:], depth)
		if err != nil {
			return err
		}
		if depth == 0 {
			s.pastes = append(s.pastes, Paste{at, at + opening + length, string(s.out[start:])})
		}
		at += opening + length
	}
	if depth == 0 && s.comment > 0 {
		s.out = s.out[:s.comment-1]
	}
	return nil
}

// openingLength measures what opens a substitution at the start of text, or returns 0.
func openingLength(text string, quoted bool) int {
	switch {
	case !quoted:
		return leading(text, func(c byte) bool { return c == '\'' })
	case !strings.HasPrefix(text, "''"):
		return 0
	case NameLength(text[2:]) > 0:
		return 2
	}
	// Blanks may come before a name that is closed. An open one is more likely prose or SQL.
	rest := SkipBlanks(text[2:])
	name := rest[:NameLength(rest)]
	if IsName(name) && strings.HasPrefix(rest[len(name):], "'") {
		return len(text) - len(rest)
	}
	return 0
}

// cutItem returns the name or lexical call that starts text, and its length with any closing apostrophe.
func cutItem(text string) (item string, length int) {
	item = text[:NameLength(text)]
	if callOpening(text) > 0 {
		item = text[:callLength(text)]
	}
	if item != "" && strings.HasPrefix(text[len(item):], "'") {
		return item, len(item) + 1
	}
	return item, len(item)
}

// paste replaces the item that starts text, and returns how much of text it took.
func (s *substitution) paste(text string, depth int) (length int, err error) {
	item, length := cutItem(text)
	if length == 0 {
		return 0, nil
	}
	*s.budget--
	if *s.budget < 0 || depth >= MaxNesting {
		return 0, status.EXPSYN.At("'" + Upcase(item[:NameLength(item)]))
	}
	if strings.Contains(item, "'") {
		inner := substitution{evaluate: s.evaluate, budget: s.budget}
		if err := inner.scan(item, depth+1); err != nil {
			return 0, err
		}
		item = string(inner.out)
	}
	value, err := s.evaluate(item, s.quoted)
	switch {
	case err != nil:
		return 0, err
	case len(s.out)+len(value) > MaxCommand:
		return 0, Overflow()
	case !s.quoted:
		return length, s.scan(value, depth+1)
	}
	s.out = append(s.out, value...)
	s.quoted = strings.Count(value, `"`)%2 == 0
	return length, nil
}

// Mask is [Substitute] for a line that is read but not run. It puts a hole of
// the same length in place of each substitution, so that positions stay true.
// It also returns the items, each a name or a lexical call, masked in their turn.
func Mask(line string) (masked Text, items []Text) {
	if !strings.Contains(line, "'") {
		return Text{Raw: line}, nil
	}
	m := masker{out: []byte(line)}
	m.mask(Text{Raw: line}, 1)
	return Text{Raw: string(m.out)}, m.items
}

type masker struct {
	out   []byte
	items []Text
}

// maxMaskedNesting bounds the copies of a line that items within items make.
const maxMaskedNesting = 8

func (m *masker) mask(text Text, depth int) {
	quoted := false
	for text.Raw != "" {
		opening := openingLength(text.Raw, quoted)
		if opening == 0 {
			quoted = quoted != (text.Raw[0] == '"')
			text = text.skip(1)
			continue
		}
		rest := text.skip(opening)
		item, length := cutItem(rest.Raw)
		if item != "" && depth <= maxMaskedNesting {
			m.mask(rest.upTo(len(item)), depth+1)
			m.items = append(m.items, Text{string(m.out[rest.Start:][:len(item)]), rest.Start})
		}
		hole := m.out[text.Start:][:opening+length]
		for i := range hole {
			hole[i] = '_'
		}
		hole[0] = BareHole
		if quoted {
			hole[0] = QuotedHole
		}
		text = rest.skip(length)
	}
}

// Overflow is the error for a value that has outgrown its limit. OpenVMS only
// warns, but a loop that has come this far has run away and is better stopped.
func Overflow() error { return status.BUFOVF.WithSeverity(status.SeverityError) }
