package syntax

import (
	"strings"

	"dclsh/executive/status"
)

// Parse returns the tree of a statement that has lost its dollar sign. It takes
// any text: a node holds its own mistake, and keeps what could be read.
func Parse(text Text) Stmt { return parse(text, 1) }

// parse reads a statement that is number depth of those on its line.
func parse(text Text, depth int) Stmt {
	text = text.skipBlanks()
	if rest, dollar := text.cutPrefix("$"); dollar && (rest.Raw == "" || IsBlank(rest.Raw[0])) {
		text = rest.skipBlanks()
	}
	whole := node{source: text}
	word, rest := text.cut(leading(text.Raw, isWordChar))
	switch {
	case text.Raw == "":
		return nil
	case depth > MaxNesting:
		return &BadStmt{whole, text.Span().Blame(status.COMPLX)}
	case text.Raw[0] == '@':
		return &AtStmt{CommandStmt{whole, len("@")}}
	case word.Raw == "":
		return &CommandStmt{node: whole}
	}
	if assignment := parseAssignment(text, word, rest); assignment != nil {
		return assignment
	}
	after, colon := rest.skipBlanks().cutPrefix(":")
	switch {
	case !colon || startsWithTime(rest.Raw):
		return parseCommand(CommandStmt{whole, len(word.Raw)}, depth)
	case len(word.Raw) > MaxName:
		return &BadStmt{whole, word.Span().Blame(status.SYMLNG)}
	}
	return &LabelStmt{node{text, parse(after, depth+1)}, Upcase(word.Raw), word.Span()}
}

// startsWithTime tells the text after WAIT in WAIT ::5 from the end of a label.
func startsWithTime(text string) bool {
	time := SkipBlanks(text)
	return len(time) < len(text) && len(time) > 1 && (time[1] == ':' || isDigit(time[1]))
}

// parseAssignment returns nil if the first word of a statement and its rest are no assignment.
func parseAssignment(text, word, rest Text) *AssignStmt {
	a := AssignStmt{node: node{source: text}, Name: word.Raw}
	if after, found := rest.cutPrefix("*"); found {
		var optional Text
		optional, rest = after.cut(leading(after.Raw, isWordChar))
		a.Shortest, a.Name = len(word.Raw), word.Raw+optional.Raw
	}
	a.NameSpan = Span{word.Start, rest.Start}
	if strings.HasPrefix(rest.Raw, "[") {
		length := fieldLength(rest.Raw)
		if length == 0 {
			return nil
		}
		a.Overlay, a.Field, rest = true, rest.upTo(length-1).skip(1), rest.skip(length)
	}
	rest, a.Literal = rest.skipBlanks().cutPrefix(":")
	rest, found := rest.cutPrefix("=")
	if !found {
		return nil
	}
	a.Value, a.Global = rest.cutPrefix("=")
	a.Name = Upcase(a.Name)
	a.Err = a.NameSpan.Blame(a.checkName())
	return new(a)
}

// fieldLength measures the brackets of an overlay, or returns 0 if they are not closed.
func fieldLength(text string) int {
	for at := 0; at < len(text); at++ {
		switch text[at] {
		case '"':
			at += stringLength(text[at:]) - 1
		case ']':
			return at + 1
		}
	}
	return 0
}

func (a *AssignStmt) checkName() error {
	switch {
	case isDigit(a.Name[0]):
		return status.IVSYMB.At(a.Name)
	case len(a.Name) > MaxName:
		return status.SYMLNG
	case a.Overlay && a.Shortest > 0:
		return status.SYMABR
	}
	return nil
}

func parseCommand(command CommandStmt, depth int) Stmt {
	switch verb := command.Verb().Raw; {
	case isVerb(verb, "IF", 2):
		condition, inner, found := cutAtThen(command.Rest())
		command.inner = parse(inner, depth+1)
		return &IfStmt{command, condition, found}
	case isVerb(verb, "ON", 2):
		return parseOn(command, depth)
	case isVerb(verb, "PIPE", 2):
		return &PipeStmt{command}
	}
	for _, block := range [...]struct {
		verb     string
		shortest int
		role     Role
	}{
		{"THEN", 3, Then}, {"ELSE", 2, Else}, {"ENDIF", 4, EndIf},
		{"SUBROUTINE", 4, Subroutine}, {"ENDSUBROUTINE", 4, EndSubroutine},
	} {
		if !isVerb(command.Verb().Raw, block.verb, block.shortest) {
			continue
		}
		if block.role == Then || block.role == Else {
			command.inner = parse(command.Rest().StripDollar(), depth+1)
		}
		return &BlockStmt{command, block.role, strings.EqualFold(command.Verb().Raw, block.verb)}
	}
	return new(command)
}

// isVerb reports whether a word is the verb, abbreviated to no fewer than
// shortest letters or with anything after its first four.
func isVerb(word, verb string, shortest int) bool {
	word = word[:min(len(word), 4)]
	return shortest <= len(word) && len(word) <= len(verb) && strings.EqualFold(word, verb[:len(word)])
}

// cutAtThen cuts the text after IF or ON at the word THEN. The command loses
// the dollar sign that may start it.
func cutAtThen(text Text) (condition, command Text, found bool) {
	const then = "THEN"
	for at := 0; at < len(text.Raw); {
		rest := text.Raw[at:]
		word := rest[:leading(rest, isWordChar)]
		beforeDollar, _, _ := strings.Cut(word, "$")
		switch {
		case rest[0] == '"':
			at += stringLength(rest)
		case strings.EqualFold(beforeDollar, then):
			return text.upTo(at), text.skip(at + len(then)).StripDollar(), true
		default:
			at += max(len(word), 1)
		}
	}
	return text, Text{}, false
}

func parseOn(command CommandStmt, depth int) *OnStmt {
	before, action, found := cutAtThen(command.Rest())
	command.inner = parse(action, depth+1)
	on := &OnStmt{CommandStmt: command}
	word, extra := before.firstWord()
	for i, name := range [...]string{"WARNING", "ERROR", "SEVERE_ERROR", "CONTROL_Y"} {
		if isVerb(word.Raw, name, 1) {
			on.Event = OnWarning + Event(i)
		}
	}
	switch {
	case word.Raw == "":
		on.Err = on.Span().Blame(status.ONERR.At(" "))
	case on.Event == 0:
		on.Err = word.Span().Blame(status.ONERR.At(" " + Upcase(word.Raw)))
	case !found || !extra.IsBlank():
		on.Err = on.Span().Blame(status.NOTHEN)
	case on.inner == nil:
		on.Err = on.Span().Blame(status.INSFPRM)
	}
	return on
}
