package check

import (
	"slices"
	"strings"

	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
)

// hostUse checks where a statement meets the host: its programs and paths, and what dclsh adds or lacks.
func (c *checker) hostUse(s *analysis.Statement) {
	if s.Pipe != nil {
		c.redirections(s, s.Pipe)
	}
	if assignment, ok := s.Stmt.(*syntax.AssignStmt); ok {
		image, isForeign := strings.CutPrefix(strings.TrimLeft(assignment.Value.Raw, " \t\""), "$")
		if isForeign && isHostPath(image) {
			c.hostPath(s, assignment.Value.Span())
		}
	}
	command, ok := s.Stmt.(syntax.Command)
	if !ok {
		return
	}
	_, isAt := command.(*syntax.AtStmt)
	switch source := command.Source(); {
	case isAt:
		if path := firstWord(command.Rest()); isHostPath(path.Raw) && !isOutputQualifier(path.Raw) {
			c.hostPath(s, path.Span())
		}
	case s.Meaning == analysis.Program, s.Meaning == analysis.Computed && isHostPath(source.Raw):
		program := firstWord(source)
		c.warn(Portable, s.Range(program.Span()), "%s is a host program", s.Written(program.Span()))
		c.shellOperators(s, command.Rest())
	case s.Meaning == analysis.Computed:
		c.symbolAsVerb(s, command.Rest())
	case s.Command == nil:
	case s.Form.Extension:
		c.warn(Portable, s.Range(command.Span()), "OpenVMS has no %s", s.Form.Name)
	case s.Form.Name == "MCR":
		c.mcr(s)
	case s.Form.Name == "RUN":
		file := s.Command.Params(0).First()
		c.systemImage(s.Range(file.Span), file.Text)
	}
}

func firstWord(text syntax.Text) syntax.Text {
	text = text.From(text.Start + syntax.Pos(len(text.Raw)-len(syntax.SkipBlanks(text.Raw))))
	if end := strings.IndexAny(text.Raw, " \t"); end >= 0 {
		text.Raw = text.Raw[:end]
	}
	return text
}

func isHostPath(text string) bool {
	text = strings.TrimPrefix(text, `"`)
	starts := func(prefix string) bool { return strings.HasPrefix(text, prefix) }
	return starts("/") || starts("./") || starts("../") || starts("~/")
}

func isOutputQualifier(word string) bool {
	return strings.HasPrefix(syntax.Upcase(word), "/OUT") && strings.ContainsAny(word, "=:")
}

func (c *checker) hostPath(s *analysis.Statement, at syntax.Span) {
	c.warn(Portable, s.Range(at), "%s names a file by its host path", s.Written(at))
}

func (c *checker) hostFile(s *analysis.Statement, file cld.Value) {
	if isHostPath(file.Text) {
		c.hostPath(s, file.Span)
	} else if strings.HasPrefix(file.Text, "HOST0:") {
		c.warn(Portable, s.Range(file.Span), "OpenVMS has no disk HOST0:")
	}
}

func (c *checker) redirections(s *analysis.Statement, sequence *syntax.Sequence) {
	for _, step := range sequence.Steps {
		if step.Subshell != nil {
			c.redirections(s, step.Subshell)
		}
		for _, each := range slices.Concat(step.Before, step.After) {
			if strings.HasSuffix(each.Operator, ">>") || each.File == "&1" {
				c.warn(Portable, s.Range(each.Span()), "PIPE on OpenVMS has no such redirection")
			} else if isHostPath(each.File) {
				c.hostPath(s, each.Span())
			}
		}
	}
}

// symbolAsVerb takes a command whose first word is a symbol that does not plainly stand for a verb.
func (c *checker) symbolAsVerb(s *analysis.Statement, arguments syntax.Text) {
	if image, isForeign := strings.CutPrefix(s.Value, "$"); isForeign {
		// A program of OpenVMS may do its own redirection, as Perl does.
		if !strings.ContainsAny(image, ":[") {
			c.shellOperators(s, arguments)
		}
		image, _, _ = strings.Cut(image, " ")
		c.systemImage(s.Range(s.Word.Span()), image)
		return
	}
	// A build procedure gives the name of a compiler to a symbol that adds qualifiers to it.
	if c.Unsupported && s.Value == "" {
		word := syntax.Upcase(strings.Trim(s.Written(s.Word.Span()), "'"))
		if verb, match := c.Verbs.Lookup(word); match == cld.Exact && verb.Absent() {
			c.lacks(s.Range(s.Word.Span()), verb.Name)
		}
	}
}

func (c *checker) mcr(s *analysis.Statement) {
	value := s.Command.Params(0).First()
	line := syntax.Text{Raw: value.Text, Start: value.Span.Start}
	program := firstWord(line)
	switch {
	case isHostPath(program.Raw):
		c.hostPath(s, program.Span())
		c.shellOperators(s, line)
	case !syntax.IsName(syntax.Upcase(program.Raw)):
		c.systemImage(s.Range(program.Span()), program.Raw)
	case slices.Contains(c.Images, syntax.Upcase(program.Raw)):
	case c.IsProgram(program.Raw):
		c.warn(Portable, s.Range(program.Span()), "%s is a host program", program.Raw)
		c.shellOperators(s, line)
	default:
		c.systemImage(s.Range(program.Span()), "SYS$SYSTEM:"+program.Raw)
	}
}

// systemImage takes the file of an image, and counts it as missing if it is one that SYS$SYSTEM lacks.
func (c *checker) systemImage(at syntax.Range, file string) {
	name, inSystem := strings.CutPrefix(syntax.Upcase(file), "SYS$SYSTEM:")
	name = strings.TrimSuffix(name, ".EXE")
	if inSystem && syntax.IsName(name) && !slices.Contains(c.Images, name) {
		c.lacks(at, "SYS$SYSTEM:"+name+".EXE")
	}
}

func (c *checker) lacks(at syntax.Range, feature string) {
	c.add(Finding{Rule: Unsupported, Range: at, Feature: feature}, "dclsh cannot run %s", feature)
}

// shellOperators reports the first argument of a host program that only a shell or PIPE would act on.
func (c *checker) shellOperators(s *analysis.Statement, arguments syntax.Text) {
	if s.InPipe {
		return
	}
	text, quoted := arguments.Raw, false
	for at := 1; at < len(text); at++ {
		quoted = quoted != (text[at-1] == '"')
		if quoted || !syntax.IsBlank(text[at-1]) || syntax.IsBlank(text[at]) {
			continue
		}
		word := firstWord(arguments.From(arguments.Start + syntax.Pos(at)))
		if operator := shellOperator(word.Raw); operator != "" {
			span := syntax.Span{Start: word.Start, End: word.Start + syntax.Pos(len(operator))}
			c.warn(ShellOperator, s.Range(span), "the program gets %s as an argument: put PIPE before the command",
				operator)
			return
		}
	}
}

// shellOperator returns the operator that a word starts with, or "".
func shellOperator(word string) string {
	if word == "&" {
		return word
	}
	if strings.HasPrefix(word, "<") && strings.Contains(word, ">") {
		return "" // It is a directory.
	}
	for _, operator := range []string{"||", "|", "&&", "2>&1", "2>>", "2>", ">>", ">", "<"} {
		if strings.HasPrefix(word, operator) {
			return operator
		}
	}
	return ""
}
