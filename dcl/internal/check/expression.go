package check

import (
	"errors"
	"fmt"
	"slices"

	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

func (c *checker) expressions(list analysis.Expressions) {
	if list.Err != nil && !list.InDoubt {
		c.fail(list.Range(spanOf(list.Err, syntax.Span{})), "%s", describe(list.Err))
	}
	for _, item := range list.Items {
		c.calls(list.Origin, item)
	}
}

// calls checks the lexical calls in a tree. One finding is enough for it, as it may hold thousands.
func (c *checker) calls(origin analysis.Origin, tree *syntax.Expr) {
	for node := range tree.Nodes() {
		if node.Op != syntax.Call || syntax.HasHole(node.Text) {
			continue
		}
		if mistake := c.callMistake(node); mistake != "" {
			c.fail(origin.Range(node.NameSpan()), "%s", mistake)
			return
		}
	}
}

// callMistake says what is wrong with a lexical call, or returns "".
func (c *checker) callMistake(call *syntax.Expr) string {
	function, err := c.Functions.Find(call.Text)
	switch {
	case errors.Is(err, status.ABFNAM):
		return call.Text + " is short for more than one lexical function"
	case err != nil:
		return "there is no lexical function " + call.Text
	}
	given, least, most := len(call.Operands), required(function), len(function.Args)
	tooFew := given < least && !slices.ContainsFunc(call.Operands, mayBeSeveral)
	if tooFew || given > most {
		return fmt.Sprintf("%s takes %s, not %d", function.Name, argumentCount(least, most), given)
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
