package files

import (
	"fmt"
	"unicode/utf8"

	"dclsh/dcl/internal/verbs/files/compare"
)

// printTrailer ends a listing with the counts, and with the command as it was understood.
func (c *comparer) printTrailer(result compare.Result) {
	if c.lines > 0 {
		c.print("")
	}
	t := &trailer{print: c.print, width: c.width()}
	t.add(fmt.Sprint("Number of difference sections found: ", result.Sections))
	t.endLine()
	t.add(fmt.Sprint("Number of difference records found: ", result.Records))
	t.endLine()
	c.print("")
	t.add("DIFFERENCES ")
	t.addList("/IGNORE=", c.ignoredKeywords())
	c.addQualifiers(t, result)
	for side, in := range c.inputs {
		t.continueLine()
		t.add(in.entry.String())
		switch bar := c.bars[side]; {
		case bar == nil:
		case bar.mark == "":
			t.add("/CHANGE_BAR")
		default:
			t.addList("/CHANGE_BAR=", []string{`"` + bar.mark + `"`})
		}
	}
	t.endLine()
}

func (c *comparer) ignoredKeywords() (shown []string) {
	given := c.Values("IGNORE")
	for _, keyword := range []string{
		"WHITE_SPACE", "SPACING", "TRAILING_SPACES", "PRETTY", "HEADER", "FORM_FEEDS", "CASE", "EXACT", "COMMENTS",
		"BLANK_LINES",
	} {
		switch {
		case keyword == "HEADER" && given.Has(keyword):
			shown = append(shown, fmt.Sprint("HEADER=", c.ignore.Header))
		case given.Has(keyword), keyword == "COMMENTS" && c.ignoresComments():
			shown = append(shown, keyword)
		}
	}
	return shown
}

// addQualifiers adds those that follow /IGNORE, in the order that OpenVMS has.
func (c *comparer) addQualifiers(t *trailer, result compare.Result) {
	number := func(qualifier string, n int, shown bool) {
		if shown {
			t.add(fmt.Sprintf("/%s=%d", qualifier, n))
		}
	}
	if len(c.Values("COMMENT_DELIMITER"))+len(c.Values("COMMENT_DELIMITERS")) > 0 {
		t.addList("/COMMENT_DELIMITERS=", delimiterWords(c.ignore.Comments.Anywhere))
	} else if c.hasDelimiters() {
		t.add("/COMMENT_DELIMITERS")
	}
	number("WIDTH", c.width(), c.Has("WIDTH"))
	number("MATCH", c.Int("MATCH", 0), c.Has("MATCH"))
	number("MAXIMUM_DIFFERENCES", c.rules.Maximum, c.Has("MAXIMUM_DIFFERENCES"))
	// No matching records follow the section at which a comparison stops.
	number("MERGED", 0, c.merged != notListed && result.Stopped)
	number("MERGED", c.merged, c.merged != notListed && !result.Stopped)
	c.addModes(t)
	if c.Has("OUTPUT") {
		t.add("/OUTPUT=")
		t.add(c.stream.Name())
	}
	if c.parallel == 0 {
		t.add("/PARALLEL")
	}
	number("PARALLEL", c.parallel, c.parallel > 0)
	switch sides := c.Values("SEPARATED"); {
	case sides.Has("MASTER") && sides.Has("REVISION"):
		t.add("/SEPARATED")
	case len(sides) > 0:
		t.add("/SEPARATED=" + sides.First().Text)
	}
	number("WINDOW", c.rules.Window, c.Has("WINDOW"))
	if c.Negated("NUMBER") {
		t.add("/NONUMBER")
	}
}

func (c *comparer) addModes(t *trailer) {
	var modes []string
	for _, mode := range []string{"OCTAL", "HEXADECIMAL"} {
		if c.Values("MODE").Has(mode) {
			modes = append(modes, mode)
		}
	}
	if len(modes) == 0 {
		return
	}
	if c.listsText() || c.parallel != notListed {
		modes = append(modes, "ASCII")
	}
	t.addList("/MODE=", modes)
}

// delimiterWords returns each character by its name, or in quotes if it has none or is a semicolon.
func delimiterWords(characters string) (words []string) {
	for i := range len(characters) {
		word := `"` + characters[i:i+1] + `"`
		for name, character := range delimiters() {
			if character == characters[i:i+1] && character != ";" {
				word = name
			}
		}
		words = append(words, word)
	}
	return words
}

// A trailer fills lines with the pieces of a command, and continues them with hyphens.
type trailer struct {
	print func(line string)
	width int
	line  string
}

const trailerIndent = "    "

// add moves a piece that does not fit to the next line, and splits one that fits on none.
func (t *trailer) add(piece string) {
	room := t.width - len("-")
	begun := t.line != "" && t.line != trailerIndent
	if begun && utf8.RuneCountInString(t.line+piece) > room {
		t.continueLine()
	}
	line := []rune(t.line + piece)
	for ; len(line) > room; line = line[room:] {
		t.print(string(line[:room]) + "-")
	}
	t.line = string(line)
}

func (t *trailer) addList(qualifier string, words []string) {
	piece := qualifier + "("
	for i, word := range words {
		if i > 0 {
			t.add(piece + ",")
			piece = ""
		}
		piece += word
	}
	t.add(piece + ")")
}

func (t *trailer) continueLine() {
	t.print(t.line + "-")
	t.line = trailerIndent
}

func (t *trailer) endLine() {
	t.print(t.line)
	t.line = ""
}
