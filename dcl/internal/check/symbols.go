package check

import (
	"strings"

	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
)

// symbolFacts are what the lines have shown of symbols.
type symbolFacts struct {
	// assigned says of each symbol that is given a value whether it is ever global.
	assigned map[string]bool
	// reads holds the symbols that expressions read.
	reads map[string]*symbolReads
	// copied holds the symbols that an assignment reads, and copying is set in the line of one.
	copied  map[string]bool
	copying bool
	// apostrophes are the names in strings that have one apostrophe before them.
	apostrophes []apostrophe
}

func newSymbolFacts() symbolFacts {
	return symbolFacts{assigned: map[string]bool{}, reads: map[string]*symbolReads{}, copied: map[string]bool{}}
}

type symbolReads struct {
	first syntax.Range
	count int
	// excused is set if something that cannot be seen may have set the symbol.
	excused bool
}

type apostrophe struct {
	name string
	at   syntax.Range
	// target is the symbol that the line assigns, if any.
	target string
}

func (f *symbolFacts) readsOf(name string) *symbolReads {
	if f.reads[name] == nil {
		f.reads[name] = &symbolReads{}
	}
	return f.reads[name]
}

// excuse takes note of a symbol that a lexical function tests or sets.
func (f *symbolFacts) excuse(name string) { f.readsOf(name).excused = true }

func (f *symbolFacts) assign(name string, global bool) {
	f.assigned[name] = f.assigned[name] || global
}

func (f *symbolFacts) isAssigned(name string) bool {
	_, found := f.assigned[name]
	return found
}

func (c *checker) noteRead(origin analysis.Origin, symbol *syntax.Expr) {
	if c.symbols.copying {
		c.symbols.copied[symbol.Text] = true
	}
	if c.symbols.isAssigned(symbol.Text) {
		return
	}
	reads := c.symbols.readsOf(symbol.Text)
	at := origin.Range(symbol.Span())
	// A tree yields its nodes from right to left.
	isEarlier := at.Start.Record == reads.first.Start.Record && at.Start.Column < reads.first.Start.Column
	if reads.count == 0 || isEarlier {
		reads.first = at
		reads.excused = reads.excused || c.ranUnknown
	}
	reads.count++
}

// noteEffects takes note of the symbols that a statement sets, or may set.
func (c *checker) noteEffects(s *analysis.Statement) {
	switch node := s.Stmt.(type) {
	case *syntax.AssignStmt:
		c.symbols.assign(node.Name, node.Global)
		for length := node.Shortest; 0 < length && length < min(len(node.Name), syntax.MaxName); length++ {
			c.symbols.assign(node.Name[:length], node.Global)
		}
	case *syntax.AtStmt:
		c.callsProcedure, c.ranUnknown = true, true
	}
	switch {
	case s.Meaning == analysis.Computed, s.Meaning == analysis.Undefined:
		c.ranUnknown = true
	case s.Meaning != analysis.Declared:
	case s.Form == nil, s.Form.Absent, s.Form.Name == "RUN", s.Form.Name == "MCR":
		c.ranUnknown = true
	case s.Command != nil:
		for i := range s.Form.Params {
			if s.Form.Params[i].Role == cld.AssignedSymbol {
				c.symbols.assign(s.Command.Param(i), s.Command.Has("GLOBAL"))
			}
		}
	}
}

// isParameter reports whether name is one of P1 to P16.
func isParameter(name string) bool {
	number, found := strings.CutPrefix(name, "P")
	isOneDigit := len(number) == 1 && "1" <= number && number <= "9"
	isTwoDigits := len(number) == 2 && "10" <= number && number <= "16"
	return found && (isOneDigit || isTwoDigits)
}

func (c *checker) unsetSymbols(p *analysis.Procedure, suspicions *suspicions) {
	for name, reads := range c.symbols.reads {
		finding := Finding{Rule: UnsetSymbol, Range: reads.first, Unless: SharedName{Name: name}}
		switch {
		case reads.count == 0, c.symbols.isAssigned(name), isParameter(name):
		case c.isFunction(name):
			c.warn(MisspeltLexical, reads.first, "%s needs parentheses, or it is taken as a symbol", name)
		case reads.excused, p.MayAssign(name):
		case strings.Contains(name, "$"):
			// The system and its utilities set such names, as with $STATUS and CHECKSUM$CHECKSUM.
		default:
			suspicions.add(name, reads.count, finding, "nothing sets the symbol %s")
		}
	}
}

func (c *checker) isFunction(name string) bool {
	if !strings.HasPrefix(name, "F$") {
		return false
	}
	function, err := c.Functions.Find(name)
	return err == nil && function.Name == name
}

// noteApostrophes finds each 'NAME' and 'F$NAME( inside the strings of a line.
func (c *checker) noteApostrophes(line *analysis.Line) {
	text := line.Masked
	if !strings.Contains(text, "'") || len(line.Statements) == 0 {
		return
	}
	last := &line.Statements[len(line.Statements)-1]
	if mayWriteCode(last, text) {
		return
	}
	target := ""
	if assignment := assignmentOf(line); assignment != nil {
		target = assignment.Name
	}
	// Masking has left only the apostrophes that are in strings and substitute nothing.
	for at := 1; at < len(text); at++ {
		if text[at] != '\'' || isLetter(text[at-1]) {
			continue
		}
		end := at + 1 + syntax.NameLength(text[at+1:])
		name := syntax.Upcase(text[at+1 : end])
		isCall := strings.HasPrefix(text[end:], "(") && c.isFunction(name)
		if !isCall && !strings.HasPrefix(text[end:], "'") {
			continue
		}
		if !isCall {
			end++
		}
		place := line.Origin().Range(syntax.Span{Start: syntax.Pos(at), End: syntax.Pos(end)})
		c.symbols.apostrophes = append(c.symbols.apostrophes, apostrophe{name, place, target})
		at = end - 1
	}
}

// assignmentOf returns the assignment that a line ends with, or nil.
func assignmentOf(line *analysis.Line) *syntax.AssignStmt {
	if len(line.Statements) == 0 {
		return nil
	}
	assignment, _ := line.Statements[len(line.Statements)-1].Stmt.(*syntax.AssignStmt)
	return assignment
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

// mayWriteCode reports whether the strings of a statement may be meant for DCL or a program to read later.
func mayWriteCode(s *analysis.Statement, line string) bool {
	if s.Meaning != analysis.Grammar && s.Command == nil {
		return true
	}
	if s.Command != nil && s.Form.Name == "WRITE" && !strings.HasPrefix(s.Command.Param(0), "SYS$") {
		return true
	}
	runsCommand := s.Command != nil && (s.Form.Name == "SPAWN" || s.Form.Name == "MCR" || s.Form.Name == "DEFINE/KEY")
	return runsCommand || strings.Contains(line, `"$`) || strings.Contains(line, " $ ")
}

func (c *checker) loneApostrophes(p *analysis.Procedure) {
	if len(c.symbols.apostrophes) == 0 {
		return
	}
	// DCL scans the value of a substituted symbol again, and one apostrophe is then enough.
	substituted := map[string]bool{}
	for _, use := range p.Symbols {
		if use.Substituted {
			substituted[use.Name] = true
		}
	}
	for _, each := range c.symbols.apostrophes {
		isKnown := c.symbols.isAssigned(each.name) || isParameter(each.name) || c.isFunction(each.name)
		isGlobal := c.symbols.assigned[each.target]
		mayBeScannedAgain := substituted[each.target] || c.symbols.copied[each.target] || isGlobal
		if isKnown && !mayBeScannedAgain {
			c.warn(LoneApostrophe, each.at, "%s is not substituted: in a string it needs two apostrophes before it",
				each.name)
		}
	}
}
