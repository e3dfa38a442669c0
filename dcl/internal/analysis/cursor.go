package analysis

import (
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
)

// Cursor says what is being typed at the end of an unfinished line.
type Cursor struct {
	Place Place
	// Word is as much of it as has been typed.
	Word string

	// Verb is the command that it belongs to. Form is nil until the command selects one.
	Verb *cld.Verb
	Form *cld.Syntax
	// MayBeKeyword is set if Argument may also be the keyword of the verb, as TIME is that of SHOW.
	MayBeKeyword bool
	// Argument is all of the parameter or qualifier that Word ends.
	Argument string

	// Kind and Keywords declare a value.
	Kind     cld.Kind
	Keywords []cld.Keyword
	// Topics are those above a topic of HELP, in capitals.
	Topics []string
	// Function and ArgumentIndex say which argument of which call a string is in, if any.
	Function      string
	ArgumentIndex int
}

// Place is the kind of thing that a [Cursor] is in.
type Place uint8

// The places.
const (
	Nowhere Place = iota
	InVerb
	InString
	InOperand
	InProcedureName
	InHostPath
	InTopic
	InQualifierName
	InValue
	InSubstitution
	InProgramName
)

// CursorAfter reads an unfinished line. Alias gives the text that a first word in capitals stands for, if any.
func CursorAfter(line string, verbs *cld.Table, alias func(word string) (string, bool)) Cursor {
	end := syntax.EndingOf(line)
	switch {
	case end.InComment:
		return Cursor{}
	case end.InString && strings.HasSuffix(strings.TrimRightFunc(line, isNamePart), "''"):
		return Cursor{Place: InSubstitution, Word: line[len(strings.TrimRightFunc(line, isNamePart)):]}
	case end.InString:
		return Cursor{Place: InString, Word: end.String, Function: end.Function, ArgumentIndex: end.Argument}
	case end.InSubstitution:
		return Cursor{Place: InSubstitution, Word: end.Name}
	case strings.HasPrefix(syntax.Upcase(end.Name), "F$"):
		return Cursor{Place: InOperand, Word: end.Name}
	}
	text := syntax.LastCommand(syntax.Text{Raw: line})
	if syntax.NameLength(text.Raw) == len(text.Raw) {
		return Cursor{Place: InVerb, Word: text.Raw}
	}
	statement := syntax.Parse(text)
	if node, ok := statement.(syntax.Command); ok {
		word := syntax.Upcase(node.Verb().Raw)
		if value, found := alias(word); found && (value != "" || !verbs.KeepsVerb(word)) {
			statement = syntax.Parse(syntax.Text{Raw: value + node.Rest().Raw})
		}
	}
	cursor := inStatement(statement, verbs, text.Raw[syntax.LastDelimiter(text.Raw, " \t<>")+1:])
	if cursor.Place == InOperand {
		cursor.Word = end.Name
	}
	// What starts in the value of an alias cannot be replaced.
	if !strings.HasSuffix(line, cursor.Word) {
		return Cursor{}
	}
	if !strings.HasSuffix(line, cursor.Argument) {
		cursor.MayBeKeyword, cursor.Argument = false, ""
	}
	return cursor
}

func isNamePart(r rune) bool { return r < 0x80 && syntax.IsNameChar(byte(r)) }

// inStatement finds the cursor in a statement, which ends in the word last.
func inStatement(statement syntax.Stmt, verbs *cld.Table, last string) Cursor {
	switch node := statement.(type) {
	case *syntax.AssignStmt:
		if !node.Literal {
			return Cursor{Place: InOperand}
		}
	case *syntax.IfStmt:
		return Cursor{Place: InOperand}
	case *syntax.AtStmt:
		if syntax.LastDelimiter(node.Rest().Raw, " \t<>") < 0 {
			return Cursor{Place: InProcedureName, Word: node.Rest().Raw}
		}
		return Cursor{Place: InValue, Kind: cld.File, Word: last}
	case syntax.Command:
		if verb, _ := verbs.Lookup(syntax.Upcase(node.Verb().Raw)); verb != nil && !verb.Absent() {
			return inCommand(verb, node.Rest(), last)
		}
	}
	return Cursor{Place: InHostPath, Word: last}
}

// inCommand finds the cursor in what follows a verb.
func inCommand(verb *cld.Verb, rest syntax.Text, last string) Cursor {
	params := verb.Forms[0].Params
	switch {
	case verb.TakesWholeLine() && params[0].Kind == cld.Expressions:
		return Cursor{Place: InOperand}
	case len(params) > 0 && params[0].Role == cld.ProgramLine && syntax.SkipBlanks(rest.Raw) == last:
		return Cursor{Place: InProgramName, Word: last}
	case len(params) > 0 && params[0].Role == cld.ProgramLine:
		return Cursor{Place: InHostPath, Word: last}
	case len(params) > 0 && params[0].Role == cld.HelpTopic && !strings.Contains(last, "/"):
		topics := strings.Fields(syntax.Upcase(strings.TrimSuffix(rest.Raw, last)))
		return Cursor{Place: InTopic, Word: last, Topics: topics}
	}
	argument := syntax.ScanWords(rest).Last()
	c := Cursor{Verb: verb, Argument: argument.Text.Raw}
	c.Form, _ = verb.Form(rest.Before(argument.Text.Start).Raw)
	switch hasValue := len(argument.Owners) > 0; {
	case argument.IsQualifier && !hasValue:
		c.Place, c.Word = InQualifierName, c.Argument[1:]
	case argument.IsQualifier:
		c.inQualifierValue(argument)
	case argument.Parameters == 0 && hasValue:
		// The value is that of the verb's keyword, as in SET BROADCAST=NONE.
		if form, _ := verb.Form(argument.Owners[0]); form != nil && form.Value != nil {
			c.inValue(form.Value.Kind, form.Value.Keywords, argument.Owners[1:], argument.Word)
		}
	default:
		c.inParameter(argument)
	}
	return c
}

func (c *Cursor) inQualifierValue(argument syntax.LastArgument) {
	if c.Form == nil {
		return
	}
	if q, _, err := cld.MatchQualifier(argument.Owners[0], c.Form.Qualifiers); err == nil {
		c.inValue(q.Kind, q.Keywords, argument.Owners[1:], argument.Word)
	}
}

func (c *Cursor) inParameter(argument syntax.LastArgument) {
	n, keyword := argument.Parameters, ""
	if c.Form != nil {
		_, keyword, _ = c.Form.Parts()
	}
	c.MayBeKeyword = n == 0 && keyword == ""
	if keyword != "" {
		n--
	}
	if c.Form == nil || n < 0 || len(c.Form.Params) == 0 {
		return
	}
	switch param := c.Form.Params[min(n, len(c.Form.Params)-1)]; {
	case param.Role == cld.InnerCommand:
		c.Place, c.Word = InVerb, c.Argument
	case param.Kind == cld.Rest:
		c.Place, c.Word = InHostPath, c.Argument
	case param.Kind == cld.Expressions:
		c.Place = InOperand
	case n < len(c.Form.Params):
		c.inValue(param.Kind, param.Keywords, argument.Owners, argument.Word)
	}
}

// inValue follows the keywords that own a word down to the declaration of its value.
func (c *Cursor) inValue(kind cld.Kind, keywords []cld.Keyword, owners []string, word string) {
	for kind == cld.OneOf {
		owner, value, hasValue := strings.Cut(word, ":")
		if len(owners) > 0 {
			owner, owners = owners[0], owners[1:]
		} else if hasValue {
			word = value
		} else {
			break
		}
		keyword, _, err := cld.MatchKeyword(syntax.Upcase(owner), keywords)
		if err != nil {
			return
		}
		kind, keywords = keyword.Kind, keyword.Keywords
	}
	c.Place, c.Kind, c.Keywords, c.Word = InValue, kind, keywords, word
}
