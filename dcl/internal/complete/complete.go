// Package complete finds what the end of a partly typed command may become. It
// works from the declarations of verbs and lexical functions, and from what the
// process can see.
//
// Package analysis says what kind of word is being typed; this one lists them.
package complete

import (
	"context"
	"slices"
	"strings"

	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/device"
)

// A completer gathers the candidates for one word.
type completer struct {
	ctx context.Context
	// call is nil in an editor, which has no process to ask.
	call        *interp.Call
	table       *cld.Table
	symbolNames func() []string
	images      Images
	// lower is set if the user types in lower case, and so should be answered in it.
	lower bool
	word  string
	found []device.Candidate
}

// Images returns the names of the programs that are built into SYS$SYSTEM.
type Images func() []string

// Line completes the last word of text.
func (images Images) Line(ctx context.Context, call *interp.Call, text string) device.Completion {
	c := &completer{
		ctx: ctx, call: call, table: call.Table(), symbolNames: call.SymbolNames, images: images,
		lower: typedInLowerCase(text),
	}
	c.complete(analysis.CursorAfter(text, call.Table(), c.alias))
	return c.completion(text)
}

func (c *completer) completion(text string) device.Completion {
	slices.SortStableFunc(c.found, func(a, b device.Candidate) int { return strings.Compare(a.Text, b.Text) })
	unique := slices.CompactFunc(c.found, func(a, b device.Candidate) bool { return a.Text == b.Text })
	return device.Completion{Start: len(text) - len(c.word), Candidates: unique}
}

func typedInLowerCase(text string) bool {
	last := strings.LastIndexFunc(text, func(r rune) bool { return r|' ' >= 'a' && r|' ' <= 'z' })
	return last >= 0 && text[last] >= 'a'
}

// offer adds a name that DCL reads in either case, if the word starts it.
func (c *completer) offer(name, suffix string) {
	if len(name) < len(c.word) || syntax.Upcase(name[:len(c.word)]) != syntax.Upcase(c.word) {
		return
	}
	if c.lower {
		name = lowerCase(name)
	}
	c.found = append(c.found, device.Candidate{Text: name, Suffix: suffix})
}

// lowerCase leaves all but ASCII letters alone, as DCL could not change them back.
func lowerCase(name string) string {
	return strings.Map(func(r rune) rune {
		if 'A' <= r && r <= 'Z' {
			return r + 'a' - 'A'
		}
		return r
	}, name)
}

// offerExact adds text whose case matters, if the word starts it.
func (c *completer) offerExact(text, suffix string) {
	if strings.HasPrefix(text, c.word) {
		c.found = append(c.found, device.Candidate{Text: text, Suffix: suffix})
	}
}

// alias returns the value of a symbol that would replace the first word of a command.
func (c *completer) alias(word string) (string, bool) {
	value := c.call.Symbol(word)
	return value.String(), value.Present() && !value.IsInt()
}

func (c *completer) complete(at analysis.Cursor) {
	c.word = at.Word
	switch at.Place {
	case analysis.InVerb:
		c.verbs()
	case analysis.InString:
		c.quoted(at.Function, at.ArgumentIndex)
	case analysis.InOperand:
		c.operands("")
	case analysis.InSubstitution:
		c.operands("'")
	case analysis.InProgramName:
		c.programs(at.Word)
	case analysis.InProcedureName:
		c.files(at.Word, ".COM")
	case analysis.InHostPath:
		c.hostArgument(at.Word)
	case analysis.InTopic:
		c.helpTopics(at.Topics)
	case analysis.InQualifierName:
		c.qualifiers(at.Verb, at.Form)
	case analysis.InValue:
		c.value(at.Kind, at.Keywords)
	}
	// All candidates must replace the same word.
	if at.MayBeKeyword && (len(c.found) == 0 || c.word == at.Argument) {
		c.word = at.Argument
		c.verbKeywords(at.Verb)
	}
}
