package check

import (
	"errors"
	"strings"

	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

// line checks what one command line shows by itself, and gathers the facts for the rules that need the whole text.
func (c *checker) line(line *analysis.Line) {
	if line.MayBeProse {
		return
	}
	if line.Err != nil {
		c.failIn(line.Origin(), Syntax, syntax.Span{}, "the command is longer than %d bytes", syntax.MaxCommand)
	}
	c.continuation(line)
	c.unreachable(line)
	c.noteApostrophes(line)
	c.symbols.copying = assignmentOf(line) != nil
	for _, list := range line.Expressions {
		c.expressions(list)
	}
	for i := range line.Statements {
		s := &line.Statements[i]
		c.statement(s)
		c.noteEffects(s)
		c.hostUse(s)
	}
}

// continuation finds a hyphen that has nothing to join, or that joins another command.
func (c *checker) continuation(line *analysis.Line) {
	first, end := line.Records()
	for n := first; n < end; n++ {
		if n == end-1 && end < len(c.lines) {
			return
		}
		code, _ := syntax.CutComment(c.lines[n])
		before, continues := strings.CutSuffix(strings.TrimRight(code, " \t"), "-")
		if !continues || strings.Count(before, `"`)%2 == 1 {
			continue
		}
		hyphen := inRecord(n, len(before), len(before)+1)
		if n+1 == len(c.lines) {
			c.warn(Continuation, hyphen, "no line follows this hyphen")
		} else if startsCommand(c.lines[n+1]) && !mayPrecedeCommand(before) {
			c.warn(Continuation, hyphen, "this hyphen makes the command on the next line a part of this one")
		}
	}
}

func startsCommand(record string) bool {
	return strings.HasPrefix(record, "$ ") || strings.HasPrefix(record, "$\t")
}

func mayPrecedeCommand(code string) bool {
	code = syntax.Upcase(syntax.StripDollar(syntax.TrimBlanks(code)))
	ends := func(suffix string) bool { return strings.HasSuffix(code, suffix) }
	return code == "" || ends("THEN") || ends("ELSE") || ends(":")
}

func (c *checker) unreachable(line *analysis.Line) {
	if !line.Unreachable || len(line.Statements) == 0 {
		return
	}
	s := &line.Statements[0]
	isSpareExit := s.Form != nil && s.Form.EndsFlow
	// A substitution may bring an ELSE or a comment.
	if !isSpareExit && !syntax.HasHole(s.Word.Raw) {
		c.warn(Unreachable, s.Range(s.Stmt.Span()), "this command can never run")
	}
}

func (c *checker) statement(s *analysis.Statement) {
	switch {
	case splitVerb(s) != "":
		c.warn(UnknownCommand, s.Range(s.Stmt.Span()), "%s is one word", splitVerb(s))
	case s.InDoubt:
	case s.Err != nil && c.onlyStartsLikeVerb(s):
		if !c.callsProcedure {
			c.undefinedWord(s)
		}
	case s.Err != nil && s.Meaning == analysis.Declared:
		c.mismatch(s)
	case s.Err != nil:
		c.failIn(s.Origin, Syntax, spanOf(s.Err, s.Stmt.Span()), "%s", describe(s.Err))
	case s.Meaning == analysis.Undefined:
		c.undefinedWord(s)
	case s.Meaning == analysis.Grammar:
		c.missingPart(s)
	case s.Command != nil:
		c.values(s)
	}
}

// splitVerb returns the verb that a command spells as two words, or "". The first may well name a host program.
func splitVerb(s *analysis.Statement) string {
	command, ok := s.Stmt.(syntax.Command)
	if !ok || s.Meaning == analysis.Computed || len(s.Word.Raw) > len("END") {
		return ""
	}
	switch words := syntax.Upcase(s.Word.Raw + " " + firstWord(command.Rest()).Raw); words {
	case "GO TO", "GO SUB", "END IF", "END SUBROUTINE":
		return strings.Replace(words, " ", "", 1)
	}
	return ""
}

// onlyStartsLikeVerb reports whether a first word is taken as a verb for its first four letters, as
// CHECK_DISKS is for CHECKSUM. If the command does not fit that verb, a symbol was most likely meant.
func (c *checker) onlyStartsLikeVerb(s *analysis.Statement) bool {
	_, match := c.Verbs.Lookup(syntax.Upcase(s.Word.Raw))
	return s.Meaning == analysis.Declared && match == cld.Overlong && !c.symbols.isAssigned(syntax.Upcase(s.Word.Raw))
}

// missingPart reports a statement that stops short.
func (c *checker) missingPart(s *analysis.Statement) {
	switch node := s.Stmt.(type) {
	case *syntax.AtStmt:
		if node.Rest().IsBlank() {
			c.failIn(s.Origin, Parameters, node.Span(), "@ needs the name of a procedure")
		}
	case *syntax.IfStmt:
		if node.HasThen && node.Inner() == nil {
			c.warn(OddIf, s.Range(node.Span()), "this IF does nothing: to start a block, put THEN on a line of its own")
		}
	}
}

// undefinedWord takes a first word that is no verb. It may be a symbol that was
// defined elsewhere, so it is never an error.
func (c *checker) undefinedWord(s *analysis.Statement) {
	word := syntax.Upcase(s.Word.Raw)
	if c.undefined[word] || strings.Contains(word, "$") {
		return
	}
	c.undefined[word] = true
	finding := Finding{Rule: UnknownCommand, Range: s.Range(s.Word.Span()), Unless: SharedName{Name: word}}
	c.add(finding, "%s is not a verb, a host program or a symbol that this procedure defines", word)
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
	whole, span := s.Stmt.Span(), spanOf(s.Err, s.Stmt.Span())
	// Another procedure may have made the verb a symbol.
	finding := Finding{Range: s.Range(span), Unless: SharedName{Name: syntax.Upcase(s.Word.Raw)}}
	switch err := s.Err; {
	case errors.Is(err, status.NOVERB):
		c.lacks(s.Range(whole), name)
	case errors.Is(err, status.NOTSUPP):
		refused, _, _ := strings.Cut(describe(err), " ")
		c.lacks(finding.Range, name+" "+syntax.Upcase(refused))
	case errors.Is(err, status.IVQUAL), errors.Is(err, status.NOQUAL):
		finding.Rule = UnknownQualifier
		c.add(finding, "%s has no qualifier /%s", name, blamedWord(err))
	case errors.Is(err, status.INSFPRM) && surelyBuiltIn:
		c.failIn(s.Origin, Parameters, whole, "%s needs another parameter", name)
	case errors.Is(err, status.INSFPRM):
		finding.Rule, finding.Range = Parameters, s.Range(whole)
		c.add(finding, "%s needs another parameter", name)
	case errors.Is(err, status.NOPAREN):
		c.failIn(s.Origin, Syntax, span, "%s", describe(err))
	default:
		finding.Rule = ruleOf(err)
		c.add(finding, "%s: %s", name, describe(err))
	}
}

func ruleOf(mismatch error) Rule {
	for _, condition := range []status.Status{status.MAXPARM, status.PARMDEL, status.NOLIST, status.NOCCAT} {
		if errors.Is(mismatch, condition) {
			return Parameters
		}
	}
	return BadValue
}
