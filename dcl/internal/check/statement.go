package check

import (
	"errors"

	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

// line checks what one command line shows by itself.
func (c *checker) line(line *analysis.Line) {
	if line.MayBeProse {
		return
	}
	if line.Err != nil {
		c.fail(line.Origin().Range(syntax.Span{}), "the command is longer than %d bytes", syntax.MaxCommand)
	}
	for _, list := range line.Expressions {
		c.expressions(list)
	}
	for i := range line.Statements {
		c.statement(&line.Statements[i])
	}
}

func (c *checker) statement(s *analysis.Statement) {
	switch {
	case s.InDoubt:
	case s.Err != nil && s.Meaning == analysis.Declared:
		c.mismatch(s)
	case s.Err != nil:
		c.fail(s.Range(spanOf(s.Err, s.Stmt.Span())), "%s", describe(s.Err))
	case s.Meaning == analysis.Undefined:
		c.undefinedWord(s)
	case s.Meaning == analysis.Grammar:
		c.missingPart(s)
	}
}

// missingPart reports a statement that stops short.
func (c *checker) missingPart(s *analysis.Statement) {
	switch node := s.Stmt.(type) {
	case *syntax.AtStmt:
		if node.Rest().IsBlank() {
			c.fail(s.Range(node.Span()), "@ needs the name of a procedure")
		}
	case *syntax.IfStmt:
		if node.HasThen && node.Inner() == nil {
			c.warn(s.Range(node.Span()), "this IF does nothing: to start a block, put THEN on a line of its own")
		}
	}
}

// undefinedWord takes a first word that is no verb. It may be a symbol that was
// defined elsewhere, so it is never an error.
func (c *checker) undefinedWord(s *analysis.Statement) {
	word := syntax.Upcase(s.Word.Raw)
	if !c.undefined[word] {
		c.undefined[word] = true
		c.warn(s.Range(s.Word.Span()), "%s is not a verb, a host program or a symbol that this procedure defines", word)
	}
}

// longestAlias is the length up to which an abbreviation of a verb is as likely
// to be a symbol from someone's LOGIN.COM.
const longestAlias = 2

// mismatch reports a command that does not match its declaration. OpenVMS may
// take more than is declared here, so only what is malformed is an error.
func (c *checker) mismatch(s *analysis.Statement) {
	name := s.Verb.Name
	if s.Form != nil {
		name = s.Form.Name
	}
	// An image of OpenVMS, such as MONITOR, may read the rest as its input.
	surelyBuiltIn := s.Form != nil && !c.IsImage(s.Form) && len(s.Word.Raw) > longestAlias
	whole, at := s.Range(s.Stmt.Span()), s.Range(spanOf(s.Err, s.Stmt.Span()))
	switch err := s.Err; {
	case errors.Is(err, status.NOVERB):
		c.warn(whole, "dclsh cannot run %s", name)
	case errors.Is(err, status.IVQUAL), errors.Is(err, status.NOQUAL):
		c.warn(at, "%s has no qualifier /%s", name, blamedWord(err))
	case errors.Is(err, status.INSFPRM) && surelyBuiltIn:
		c.fail(whole, "%s needs another parameter", name)
	case errors.Is(err, status.INSFPRM):
		c.warn(whole, "%s needs another parameter", name)
	case errors.Is(err, status.NOPAREN):
		c.fail(at, "%s", describe(err))
	case errors.Is(err, status.NOTSUPP):
		c.warn(at, "%s", describe(err))
	default:
		c.warn(at, "%s: %s", name, describe(err))
	}
}
