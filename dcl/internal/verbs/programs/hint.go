package programs

import (
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
)

// Hint returns the MCR command that a typed line most likely meant, where a
// verb hides a host program that was given an option, as in "du -s".
func Hint(c *interp.Call) string {
	lines := c.Typed()
	if len(lines) != 1 {
		return ""
	}
	words := splitWords(syntax.StripDollar(lines[0]))
	if len(words) < 2 || !isBare(words[0]) || !isOption(words[1]) {
		return ""
	}
	name := syntax.Upcase(words[0])
	verb, match := c.Table().Lookup(name)
	hidesProgram := match >= cld.Abbreviated && !verb.Absent()
	if !hidesProgram || c.Symbol(name).Present() {
		return ""
	}
	if _, found := searchPath(c, words[0], programFile); !found {
		return ""
	}
	return "MCR " + strings.Join(words, " ")
}

func isOption(word string) bool {
	letters := strings.TrimLeft(word, "-")
	return letters != word && letters != "" && syntax.IsNameStart(letters[0])
}
