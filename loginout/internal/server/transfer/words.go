package transfer

import (
	"slices"
	"strings"
)

// A word is one argument, with its POSIX quoting removed.
type word struct {
	text      string
	wildcards []int // The offsets in text of each unquoted * and ?.
}

// quoted returns the word in DCL's quoting.
func (w word) quoted() string {
	quote := func(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }
	var result strings.Builder
	start := 0
	for _, at := range w.wildcards {
		result.WriteString(quote(w.text[start:at]) + w.text[at:at+1])
		start = at + 1
	}
	return result.String() + quote(w.text[start:])
}

// A scanner reads a simple command by the rules of POSIX.1-2017, XCU 2.2.
type scanner struct {
	rest        string
	unsupported string
}

// split returns the words of a line, up to the first character that asks for
// more than quoting, a tilde and the wildcards * and ?.
func split(line, home string) (words []word, unsupported string) {
	s := scanner{rest: strings.Trim(line, "\n")}
	for s.unsupported == "" {
		s.rest = strings.TrimLeft(s.rest, " \t")
		if s.rest == "" {
			break
		}
		words = append(words, s.word(home))
	}
	return words, s.unsupported
}

func (s *scanner) next() byte {
	c := s.rest[0]
	s.rest = s.rest[1:]
	return c
}

func (s *scanner) word(home string) word {
	var text []byte
	var wildcards []int
	if slices.Contains([]string{"~", "~/", "~ ", "~\t"}, s.rest[:min(2, len(s.rest))]) {
		text, s.rest = []byte(home), s.rest[1:]
	} else if s.rest[0] == '~' || s.rest[0] == '#' {
		s.unsupported = s.rest[:1]
	}
	for s.unsupported == "" && s.rest != "" && s.rest[0] != ' ' && s.rest[0] != '\t' {
		switch c := s.next(); {
		case c == '\'':
			text = s.appendSingleQuoted(text)
		case c == '"':
			text = s.appendDoubleQuoted(text)
		case c == '\\' && s.rest != "":
			text = s.appendEscaped(text)
		case c == '\n':
			s.unsupported = "a second line"
		case strings.IndexByte("|&;<>()$`", c) >= 0:
			s.unsupported = string(c)
		case c == '*' || c == '?':
			wildcards = append(wildcards, len(text))
			fallthrough
		default:
			text = append(text, c)
		}
	}
	return word{string(text), wildcards}
}

// appendEscaped takes the byte after a backslash. A newline there joins two lines.
func (s *scanner) appendEscaped(text []byte) []byte {
	if c := s.next(); c != '\n' {
		return append(text, c)
	}
	return text
}

func (s *scanner) appendSingleQuoted(text []byte) []byte {
	inside, rest, closed := strings.Cut(s.rest, "'")
	s.rest = rest
	if !closed {
		s.unsupported = "an unclosed '"
	}
	return append(text, inside...)
}

func (s *scanner) appendDoubleQuoted(text []byte) []byte {
	for s.rest != "" {
		switch c := s.next(); {
		case c == '"':
			return text
		case c == '$' || c == '`':
			s.unsupported = string(c)
			return text
		case c == '\\' && s.rest != "" && strings.IndexByte("$`\"\\\n", s.rest[0]) >= 0:
			text = s.appendEscaped(text)
		default:
			text = append(text, c)
		}
	}
	s.unsupported = `an unclosed "`
	return text
}
