package check

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

func (c *checker) expressions(list analysis.Expressions) {
	if list.Err != nil && !list.InDoubt {
		c.failIn(list.Origin, Syntax, spanOf(list.Err, syntax.Span{}), "%s", describe(list.Err))
	}
	for _, item := range list.Items {
		c.tree(list.Origin, item)
	}
}

// mostInTree is how many findings are enough for one expression, which may hold thousands of mistakes.
const mostInTree = 8

func (c *checker) tree(origin analysis.Origin, tree *syntax.Expr) {
	enough := len(c.findings) + mostInTree
	for node := range tree.Nodes() {
		switch {
		case len(c.findings) >= enough:
			return
		case syntax.HasHole(node.Text):
		case node.Op == syntax.Call:
			c.call(origin, node)
		case node.Op == syntax.Symbol:
			c.noteRead(origin, node)
		case syntax.Equal <= node.Op && node.Op <= syntax.GreaterOrEqual:
			c.comparison(origin, node)
		}
	}
}

// literal returns the text of a string that has no substitution in it.
func literal(node *syntax.Expr) (text string, ok bool) {
	if node == nil || node.Op != syntax.String || syntax.HasHole(node.Text) {
		return "", false
	}
	return node.Text, true
}

// comparison finds text that is compared as a number.
func (c *checker) comparison(origin analysis.Origin, node *syntax.Expr) {
	for _, operand := range node.Operands {
		text, isLiteral := literal(operand)
		_, isNumber := lexicals.ParseInt(text)
		// These count as 1 and 0, as do the answers of lexical functions that they are compared with.
		isTruthValue := strings.EqualFold(text, "TRUE") || strings.EqualFold(text, "FALSE")
		if isLiteral && !isNumber && !isTruthValue {
			name := [...]string{"EQ", "NE", "LT", "LE", "GT", "GE"}[node.Op-syntax.Equal]
			c.warn(TextAsNumber, origin.Range(operand.Span()), ".%s. takes %s as the number %d: use .%[1]sS. for text",
				name, syntax.Quote(text), lexicals.Str(text).Int())
			return
		}
	}
}

func (c *checker) call(origin analysis.Origin, call *syntax.Expr) {
	function, err := c.Functions.Find(call.Text)
	switch {
	case errors.Is(err, status.ABFNAM):
		c.failIn(origin, LexicalCall, call.NameSpan(), "%s is short for more than one lexical function", call.Text)
		return
	case err != nil:
		c.failIn(origin, LexicalCall, call.NameSpan(), "there is no lexical function %s%s",
			call.Text, c.nearestFunction(call.Text))
		return
	case !strings.HasPrefix(function.Name+"S", call.Text):
		// A plural passes, as shipped procedures say F$PRIVILEGES.
		c.warn(MisspeltLexical, origin.Range(call.NameSpan()), "%s is taken as %s", call.Text, function.Name)
	}
	if function.Extension {
		c.warn(Portable, origin.Range(call.NameSpan()), "OpenVMS has no %s", function.Name)
	}
	given, least, most := len(call.Operands), required(function), len(function.Args)
	tooFew := given < least && !slices.ContainsFunc(call.Operands, mayBeSeveral)
	if tooFew || given > most {
		c.failIn(origin, LexicalCall, call.NameSpan(), "%s takes %s, not %d",
			function.Name, argumentCount(least, most), given)
		return
	}
	c.arguments(origin, function, call.Operands)
}

func (c *checker) nearestFunction(name string) string {
	names := make([]string, len(c.Functions))
	for i := range c.Functions {
		names[i] = c.Functions[i].Name
	}
	return c.suggestion(name, names)
}

// suggestion returns the end of a finding that offers the nearest of names, or "".
func (c *checker) suggestion(word string, names []string) string {
	// The search is slow, and nobody reads so far.
	const lastWithSuggestion = 100
	if len(c.findings) >= lastWithSuggestion {
		return ""
	}
	if nearest := cld.Nearest(word, names); nearest != "" {
		return "; did you mean " + nearest + "?"
	}
	return ""
}

func argumentCount(least, most int) string {
	switch {
	case least < most:
		return fmt.Sprintf("%d to %d arguments", least, most)
	case most == 1:
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", most)
}

// required returns how many arguments a call needs, up to the last that cannot be left out.
func required(function *lexicals.Function) int {
	count := len(function.Args)
	for count > 0 && function.Args[count-1].Optional {
		count--
	}
	return count
}

// mayBeSeveral reports whether an argument holds a substitution, which may bring commas.
func mayBeSeveral(argument *syntax.Expr) bool {
	for node := range argument.Nodes() {
		if syntax.HasBareHole(node.Text) {
			return true
		}
	}
	return false
}
