package files

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/verbs/files/compare"
	"dclsh/dcl/internal/verbs/files/dump"
	"dclsh/executive/status"
)

func comparisonQualifiers() []cld.Qualifier {
	return []cld.Qualifier{
		{Name: "COMMENT_DELIMITER", Kind: cld.Text, List: true, Optional: true,
			Help: "Ignores comments that start with these characters, given as themselves or by names such as " +
				"EXCLAMATION. The default depends on the first file's type, and is none for a type such as .TXT."},
		{Name: "COMMENT_DELIMITERS", Kind: cld.Text, List: true, Optional: true, Yields: true,
			Help: "The same as /COMMENT_DELIMITER."},
		{Name: "IGNORE", Kind: cld.OneOf, List: true, Help: "What does not count as a difference.",
			Keywords: []cld.Keyword{
				{Name: "BLANK_LINES", Help: "Empty lines, and with TRAILING_SPACES those that hold only blanks."},
				{Name: "CASE"}, {Name: "COMMENTS"}, {Name: "FORM_FEEDS"},
				{Name: "HEADER", Kind: cld.Number, Default: "2", Help: "So many lines from each form feed on."},
				{Name: "SPACING", Help: "How many blanks and tabs stand together."},
				{Name: "TRAILING_SPACES"}, {Name: "WHITE_SPACE"},
				{Name: "EDITED", Help: "Lists lines without what was ignored, which is the default."},
				{Name: "EXACT", Help: "Lists lines as they are."},
				{Name: "PRETTY", Help: "Lists tabs as blanks, and other control characters by name or as dots."},
			}},
		{Name: "MATCH", Kind: cld.Number, Help: "How many lines must agree to end a difference; 3 by default."},
		{Name: "MAXIMUM_DIFFERENCES", Kind: cld.Number, Help: "Stops with a warning once so many lines differ."},
		{Name: "WINDOW", Kind: cld.Number,
			Help: "How many lines one file may be ahead of the other; by default, as many as PGFLQUOTA has room for."},
	}
}

func differenceListingQualifiers() []cld.Qualifier {
	return []cld.Qualifier{
		{Name: "CHANGE_BAR", Kind: cld.Text, List: true, Optional: true, Positional: true,
			Help: "Lists the file that it follows, or else the first, with a mark on the lines that differ. " +
				"It takes the mark, and NUMBER or NONUMBER."},
		{Name: "MERGED", Kind: cld.Number, Default: "1",
			Help: "Lists each difference from both files, with so many lines that agree. It is the default."},
		{Name: "MODE", Kind: cld.OneOf, List: true, Keywords: keywords("ASCII", "HEXADECIMAL", "OCTAL"),
			Help: "Lists lines as text or as numbers, once for each keyword."},
		{Name: "NUMBER", Help: "/NONUMBER leaves out the line numbers."},
		{Name: "PARALLEL", Kind: cld.Number, Optional: true,
			Help: "Lists the files side by side, with so many lines that agree; none by default."},
		{Name: "SEPARATED", Kind: cld.OneOf, List: true, Keywords: keywords("MASTER", "REVISION"),
			Default: "(MASTER,REVISION)", Help: "Lists the differing lines of one file, then those of the other."},
		{Name: "SLP", Help: "Writes the commands with which the SLP editor would turn the first file into the " +
			"second. " +
			"Without /OUTPUT they go to a file with the first one's name and the type .DIF."},
		{Name: "WIDTH", Kind: cld.Number, Help: "The columns at which lines are cut; the screen's by default, or 132."},
	}
}

// differenceOptions is what the qualifiers of DIFFERENCES ask for.
type differenceOptions struct {
	rules  compare.Rules
	ignore compare.Ignore
	// merged and parallel are the matching records that those listings show, or notListed.
	merged, parallel int
	bars             [2]*changeBar // Nil for a file that has none.
}

const notListed = -1

// A changeBar is what /CHANGE_BAR asks for one file.
type changeBar struct {
	mark    string // Empty for the default.
	numbers bool
}

func (c *comparer) readOptions() (err error) {
	const mostMatched = 1000
	for _, limits := range []struct {
		qualifier   string
		least, most int
	}{
		{"MATCH", 0, mostMatched}, {"MAXIMUM_DIFFERENCES", 0, math.MaxInt32},
		{"WIDTH", 0, widestLine}, {"WINDOW", 1, math.MaxInt32},
	} {
		if n := c.Int(limits.qualifier, limits.least); n < limits.least || n > limits.most {
			return c.own(status.BadKeywordValue, status.SeverityFatal).With(strconv.Itoa(n))
		}
	}
	match := c.Int("MATCH", 3)
	c.rules = compare.Rules{Match: max(match, 1), Window: c.Int("WINDOW", 0), Maximum: c.Int("MAXIMUM_DIFFERENCES", 0)}
	if c.ignore, err = c.ignored(); err != nil {
		return err
	}
	if err := c.readChangeBars(); err != nil {
		return err
	}
	c.merged, c.parallel = notListed, notListed
	anotherListing := c.Has("PARALLEL") || c.Has("SEPARATED") || c.Has("SLP") || c.bars != [2]*changeBar{}
	if c.Flag("MERGED", !anotherListing) {
		c.merged = c.matchedRecords(c.Int("MERGED", 1), match, status.MRGGTMTCH)
	}
	if c.Has("PARALLEL") {
		c.parallel = c.matchedRecords(c.Int("PARALLEL", 0), match, status.PARGTMTCH)
	}
	return nil
}

// matchedRecords cuts the records that are to follow a section down to those that are known to agree.
func (c *comparer) matchedRecords(wanted, match int, warning status.Status) int {
	if wanted > match {
		c.Report(warning.With(wanted, match, match))
	}
	return max(0, min(wanted, match))
}

func (c *comparer) readChangeBars() error {
	for side := range c.bars {
		var given cld.List
		if side == compare.Master {
			given = c.List
		}
		if side < len(c.files) {
			given = slices.Concat(given, c.files[side].Qualifiers)
		}
		if !given.Has("CHANGE_BAR") {
			continue
		}
		if c.Has("SLP") {
			return status.CONFLICT.At("SLP")
		}
		bar := &changeBar{numbers: c.Flag("NUMBER", true)}
		for _, word := range given.Values("CHANGE_BAR").Texts() {
			switch {
			case len(word) == 1:
				bar.mark = word
			case word != "" && strings.HasPrefix("NUMBER", word):
				bar.numbers = true
			case word != "" && strings.HasPrefix("NONUMBER", word):
				bar.numbers = false
			default:
				return badSegment(word)
			}
		}
		c.bars[side] = bar
	}
	return nil
}

func badSegment(word string) error { return status.DIFFSyntax.Because(status.DIFFSegment.With(word)) }

// ignored returns what does not count as a difference.
func (c *comparer) ignored() (compare.Ignore, error) {
	given := c.Values("IGNORE")
	ignore := compare.Ignore{
		BlankLines: given.Has("BLANK_LINES"), Case: given.Has("CASE"), FormFeeds: given.Has("FORM_FEEDS"),
		Spacing: given.Has("SPACING"), TrailingSpaces: given.Has("TRAILING_SPACES"),
		WhiteSpace: given.Has("WHITE_SPACE"), Header: given.Int("HEADER", 0),
		// An editor must be given the lines themselves.
		ListExact: given.Has("EXACT") || c.Has("SLP"),
	}
	for _, word := range slices.Concat(c.Values("COMMENT_DELIMITER"), c.Values("COMMENT_DELIMITERS")).Texts() {
		character := delimiterNamed(word)
		if character == "" {
			return ignore, badSegment(word)
		}
		ignore.Comments.Anywhere += character
	}
	if ignore.Comments.Anywhere == "" && c.ignoresComments() {
		ignore.Comments = commentsOf(c.inputs[compare.Master].entry.Spec().Type)
	}
	return ignore, nil
}

func (c *comparer) ignoresComments() bool {
	return c.Values("IGNORE").Has("COMMENTS") || c.hasDelimiters()
}

func (c *comparer) hasDelimiters() bool {
	return c.Has("COMMENT_DELIMITER") || c.Has("COMMENT_DELIMITERS")
}

// delimiters returns the characters that have names, by name.
func delimiters() map[string]string {
	return map[string]string{
		"COLON": ":", "COMMA": ",", "EXCLAMATION": "!", "FORM_FEED": "\f", "LEFT": "[", "RIGHT": "]",
		"SEMI_COLON": ";", "SLASH": "/", "SPACE": " ", "TAB": "\t",
	}
}

// delimiterNamed returns the character that a word is or names, or "" if it names none or several.
func delimiterNamed(word string) (found string) {
	if len(word) == 1 {
		return word
	}
	for name, character := range delimiters() {
		if !strings.HasPrefix(name, word) {
			continue
		}
		if found != "" {
			return ""
		}
		found = character
	}
	return found
}

// commentsOf returns how comments start in the language of a file type.
func commentsOf(fileType string) compare.Comments {
	switch strings.ToUpper(fileType) {
	case ".B2S", ".B32", ".BAS", ".BLI", ".COM", ".COR", ".HLP", ".R32", ".REQ":
		return compare.Comments{Anywhere: "!"}
	case ".CBL", ".CMD":
		return compare.Comments{Anywhere: "!;"}
	case ".COB":
		return compare.Comments{FirstColumn: "*/"}
	case ".FOR":
		return compare.Comments{Anywhere: "!", FirstColumn: "CcDd"}
	case ".MAC", ".MAR":
		return compare.Comments{Anywhere: ";"}
	}
	return compare.Comments{}
}

// width returns the columns at which the lines of a listing are cut.
func (c *comparer) width() int {
	const narrowest = 12
	return max(c.Int("WIDTH", c.screenWidth(printerWidth)), narrowest)
}

// listsText reports whether there are listings in text, and not only in numbers.
func (c *comparer) listsText() bool { return !c.Has("MODE") || c.Values("MODE").Has("ASCII") }

// listings returns those that were asked for, in the order in which they are
// shown. It calls output for the place of each.
func (c *comparer) listings(output func(first bool) func(line string)) (all []compare.Listing) {
	style := func(radix dump.Radix) compare.Style {
		return compare.Style{
			Names:   [2]string{c.inputs[compare.Master].entry.String(), c.inputs[compare.Revision].entry.String()},
			Numbers: c.Flag("NUMBER", true), Pretty: c.Values("IGNORE").Has("PRETTY"),
			Width: c.width(), Radix: radix, Print: output(len(all) == 0),
		}
	}
	if c.Has("SLP") {
		return []compare.Listing{style(0).SLP()}
	}
	if c.parallel != notListed {
		all = append(all, style(0).Parallel(c.parallel))
	}
	for _, radix := range c.radixes() {
		if c.merged != notListed {
			all = append(all, style(radix).Merged(c.merged))
		}
		for side, keyword := range [...]string{"MASTER", "REVISION"} {
			if c.Values("SEPARATED").Has(keyword) {
				all = append(all, style(radix).Separated(side))
			}
		}
		for side, bar := range c.bars {
			if bar != nil {
				barred := style(radix)
				barred.Numbers = bar.numbers
				all = append(all, barred.ChangeBar(side, cmp.Or(bar.mark, "!")))
			}
		}
	}
	return all
}

// radixes returns the forms of /MODE in the order in which they are shown. Zero is text.
func (c *comparer) radixes() (radixes []dump.Radix) {
	if c.listsText() {
		radixes = append(radixes, 0)
	}
	if c.Values("MODE").Has("HEXADECIMAL") {
		radixes = append(radixes, dump.Hexadecimal)
	}
	if c.Values("MODE").Has("OCTAL") {
		radixes = append(radixes, dump.Octal)
	}
	return radixes
}
