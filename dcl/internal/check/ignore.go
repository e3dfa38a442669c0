package check

import (
	"slices"
	"strings"

	"dclsh/dcl/internal/syntax"
)

const (
	ignoreMarker = "dclsh:ignore"
	// fileSuffix after the marker makes a comment apply to the whole file.
	fileSuffix = "-file"
)

type ruleSet map[Rule]bool

// dropIgnored removes the findings that comments silence. A comment applies to
// its own command line, or to the next one if it stands alone.
func (c *checker) dropIgnored() {
	if !slices.ContainsFunc(c.lines, func(line string) bool { return strings.Contains(line, ignoreMarker) }) {
		return
	}
	everywhere, pending, byRecord := ruleSet{}, ruleSet{}, map[int32]ruleSet{}
	record := func(n int) (string, bool) {
		if n >= len(c.lines) {
			return "", false
		}
		return c.lines[n], true
	}
	for first, end := 0, 0; first < len(c.lines); first = end {
		line, _ := syntax.JoinLine(c.lines[first], syntax.Continuations(first, record))
		end = first + line.Records()
		for n := first; n < end; n++ {
			c.readIgnore(n, pending, everywhere)
		}
		if len(pending) == 0 || syntax.StripDollar(line.Text) == "" {
			continue
		}
		for n := first; n < end; n++ {
			byRecord[int32(n)] = pending
		}
		pending = ruleSet{}
	}
	c.findings = slices.DeleteFunc(c.findings, func(f Finding) bool {
		return everywhere[f.Rule] || byRecord[f.Range.Start.Record][f.Rule]
	})
}

// readIgnore adds the rules that the comment of a record names to one of two sets. A reason may follow them.
func (c *checker) readIgnore(n int, forLine, forFile ruleSet) {
	record := c.lines[n]
	code, _ := syntax.CutComment(record)
	_, rest, found := strings.Cut(record[len(code):], ignoreMarker)
	if !found {
		return
	}
	marker := len(record) - len(rest) - len(ignoreMarker)
	rules := forLine
	if after, wholeFile := strings.CutPrefix(rest, fileSuffix); wholeFile {
		rules, rest = forFile, after
	}
	for required := true; ; {
		rest = syntax.SkipBlanks(rest)
		start := len(record) - len(rest)
		length := strings.IndexAny(rest, ", \t:;")
		if length < 0 {
			length = len(rest)
		}
		rule := Rule(strings.ToLower(rest[:length]))
		switch {
		case rule.Exists():
			rules[rule] = true
		case !required:
			return
		case length == 0:
			c.warn(UnknownRule, inRecord(n, marker, marker+len(ignoreMarker)), "%s needs a rule", ignoreMarker)
			return
		default:
			c.warn(UnknownRule, inRecord(n, start, start+length), "there is no rule %s", rule)
			return
		}
		rest, required = strings.CutPrefix(syntax.SkipBlanks(rest[length:]), ",")
	}
}
