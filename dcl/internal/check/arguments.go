package check

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/syntax"
	"dclsh/lexicals"
)

// arguments checks those of a lexical call that are plain to see.
func (c *checker) arguments(origin analysis.Origin, function *lexicals.Function, arguments []*syntax.Expr) {
	for i, argument := range arguments {
		declared := &function.Args[i]
		text, isLiteral := literal(argument)
		switch {
		case argument == nil:
		case declared.Symbol:
			c.symbols.excuse(argument.Text)
		case !isLiteral:
		case len(declared.Keywords) > 0:
			c.items(origin, function, declared, argument)
		case strings.HasSuffix(declared.Name, "-time") && !isTime(text) && !isDelta(text):
			c.warn(BadTime, origin.Range(argument.Span()), "%s is not a time", text)
		case declared.Name == "control-string":
			c.directives(origin, argument, arguments[1:])
		}
		if mayShiftArguments(argument) {
			return
		}
	}
}

// mayShiftArguments reports whether an argument is a substitution, which may bring commas.
func mayShiftArguments(argument *syntax.Expr) bool {
	return argument != nil && syntax.HasBareHole(argument.Text)
}

// within returns the place of some bytes of a string's value, or of the whole string if it has doubled quotes.
func within(text *syntax.Expr, start, end int) syntax.Span {
	span := text.Span()
	if int(span.End-span.Start) != len(text.Text)+len(`""`) {
		return span
	}
	return syntax.Span{Start: span.Start + 1 + syntax.Pos(start), End: span.Start + 1 + syntax.Pos(end)}
}

// items reports the first word of a list that an argument does not take.
func (c *checker) items(origin analysis.Origin, function *lexicals.Function, arg *lexicals.Arg, list *syntax.Expr) {
	start := 0
	for typed := range strings.SplitSeq(list.Text, ",") {
		word := syntax.Upcase(syntax.TrimBlanks(typed))
		if word != "" && !takes(arg, word) {
			names := make([]string, len(arg.Keywords))
			for i, keyword := range arg.Keywords {
				names[i] = keyword.Name
			}
			at := start + len(typed) - len(syntax.SkipBlanks(typed))
			c.warn(BadItem, origin.Range(within(list, at, at+len(word))), "%s has no %s %s%s",
				function.Name, arg.Name, word, c.suggestion(word, names))
			return
		}
		start += len(typed) + len(",")
	}
}

func takes(arg *lexicals.Arg, word string) bool {
	if slices.ContainsFunc(arg.Keywords, func(k lexicals.Keyword) bool { return k.Name == word }) {
		return true
	}
	return arg.Unlisted != nil && arg.Unlisted(word)
}

// faoDirective matches a directive at the start of a text. Its group is the code of one that takes one argument.
var faoDirective = sync.OnceValue(func() *regexp.Regexp {
	const (
		count  = `(?:\d+|#)?`
		single = `A[SCZ]|%[UI]|[USZXOB][BWLAIQHJ]`
		other  = `[!/_^<>+-]|\*(?s:.)|A[DF]|%[SDTCEF]`
	)
	return regexp.MustCompile(`^!` + count + `(?:@?(?:(` + single + `)|` + other + `)|` +
		`\(` + count + `@?(?:` + single + `|` + other + `)\))`)
})

// directives checks the control string of F$FAO.
func (c *checker) directives(origin analysis.Origin, control *syntax.Expr, values []*syntax.Expr) {
	text, needed := control.Text, 0
	for at := 0; at < len(text); {
		if text[at] != '!' {
			at++
			continue
		}
		match := faoDirective().FindStringSubmatch(text[at:])
		if match == nil {
			end := at + 1 + syntax.NameLength(text[at+1:])
			c.warn(BadFAO, origin.Range(within(control, at, end)), "F$FAO has no directive %s", text[at:end])
			return
		}
		if match[1] != "" {
			needed++
		}
		at += len(match[0])
	}
	// An argument may be used again, and a directive may be skipped.
	countIsKnown := !strings.Contains(text, "!-") && !strings.Contains(text, "%C")
	if countIsKnown && needed > len(values) && !slices.ContainsFunc(values, mayBeSeveral) {
		c.warn(BadFAO, origin.Range(control.Span()), "this control string needs %s, and has %d",
			argumentCount(needed, needed), len(values))
	}
}
