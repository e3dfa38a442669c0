package analysis

import (
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

// Statement is a statement, and what its first word stands for.
type Statement struct {
	Origin
	// Stmt has the value of any alias in place of its first word.
	Stmt syntax.Stmt
	// Word is the first word of a command, as it was written.
	Word    syntax.Text
	Meaning Meaning
	// Verb is set for a [Declared] command, and so is Form if the command selects one.
	Verb *cld.Verb
	Form *cld.Syntax
	// Command is set if the command matches its declaration.
	Command *cld.Command
	// Value is the text of the symbol that a [Computed] command starts with, if that is plain to see.
	Value string
	// Pipe holds the steps of a well-formed PIPE.
	Pipe *syntax.Sequence
	// Err is why the statement is malformed, or does not match its declaration.
	Err error
	// InDoubt is set if a symbol or a file supplies text that may cure Err.
	InDoubt bool
}

// Meaning is what a statement turns out to be.
type Meaning uint8

const (
	// Grammar is a statement that its tree explains: an assignment, @, IF, ON, PIPE or a mistake.
	Grammar Meaning = iota
	// Declared is a command that the declaration of its verb explains.
	Declared
	// Program is a command that runs a host program.
	Program
	// Computed is a command whose first word is, or may be, a symbol of unknown value.
	Computed
	// Undefined is a command whose first word nothing defines, unless a caller has.
	Undefined
)

func (s Statement) add() { s.line.Statements = append(s.line.Statements, s) }

// addMistake adds a statement whose error, if it has one, lies in text.
func (s Statement) addMistake(err error, text syntax.Text) {
	s.Err, s.InDoubt = err, err != nil && mayChangeShape(text)
	s.add()
}

// mayChangeShape reports whether a substitution or a file may bring more words into text.
func mayChangeShape(text syntax.Text) bool {
	return syntax.HasBareHole(text.Raw) || syntax.FileReference(text.Raw) >= 0
}

// statement reads a statement. Depth counts the commands that it stands inside, as after THEN.
func (a *analyzer) statement(at Origin, statement syntax.Stmt, depth int) {
	if statement == nil || depth > syntax.MaxNesting {
		return
	}
	if label, ok := statement.(*syntax.LabelStmt); ok {
		a.label(at, label, depth)
		a.statement(at, label.Inner(), depth)
		return
	}
	if depth == 0 && a.entry(at).Role > syntax.BlockIf {
		a.blockWord(at, statement)
		a.statement(at, statement.Inner(), 1)
		return
	}
	if a.flowEnded && !at.line.MayBeProse {
		at.line.Unreachable, a.flowEnded = true, false
	}
	a.mayBeIf = false
	if a.waitingIf != nil {
		a.waitingIf.SkipsCommands = true
	}
	s := Statement{Origin: at, Stmt: statement}
	switch node := statement.(type) {
	case *syntax.BadStmt:
		s.addMistake(node.Err, node.Source())
	case *syntax.AssignStmt:
		s.addMistake(node.Err, node.Source())
		if node.Err == nil {
			a.assignment(at, node)
		}
	case *syntax.AtStmt:
		a.ranProcedure = true
		s.add()
	case syntax.Command:
		s.Word = node.Verb()
		a.command(s, node, depth)
	}
}

// command finds what the first word of a command stands for, in the order that DCL looks.
func (a *analyzer) command(s Statement, node syntax.Command, depth int) {
	word := syntax.Upcase(s.Word.Raw)
	value, isSymbol := a.assigned.constants[word]
	if isSymbol {
		a.useSymbol(s.Origin, word, s.Word.Span(), Read)
	}
	if value != "" && a.alias(s, value, node.Rest(), depth) {
		return
	}
	s.Value = value
	verb, match := a.Verbs.Lookup(word)
	if a.assigned.empty[word] && a.Verbs.KeepsVerb(word) {
		isSymbol = false
	}
	_, isIf := node.(*syntax.IfStmt)
	switch {
	case word == "":
		a.wordless(s)
	case isIf:
		a.verb(s, verb, depth)
	case isSymbol, syntax.HasHole(word), verb == nil && syntax.HasBareHole(node.Rest().Raw):
		a.allowFor(node.Rest()) // The word may stand for nothing.
		a.unknown(s, Computed)
	case cld.MayBeProgram(node, verb, match) && a.namesProgram(node):
		a.next, s.Meaning = imageData, Program
		s.add()
	case verb != nil:
		a.verb(s, verb, depth)
	case a.ranProcedure || a.assigned.mayHold(word):
		a.unknown(s, Computed)
	default:
		a.unknown(s, Undefined)
	}
}

// alias reads a command with the value of a symbol in place of its first word.
// It reports false, and does nothing, unless that value starts with a verb.
func (a *analyzer) alias(s Statement, value string, rest syntax.Text, depth int) bool {
	// An alias may use itself twice over, in a PIPE.
	if a.expansions == syntax.MaxNesting || len(value)+len(rest.Raw) > syntax.MaxCommand {
		return false
	}
	// The rest keeps its positions, and the value takes those before it.
	text := syntax.Text{Raw: value + rest.Raw, Start: rest.Start - syntax.Pos(len(value))}
	expanded, ok := syntax.Parse(text).(syntax.Command)
	if !ok {
		return false
	}
	verb, _ := a.Verbs.Lookup(syntax.Upcase(expanded.Verb().Raw))
	if verb == nil {
		return false
	}
	a.expansions++
	s.Stmt, s.alias = expanded, s.written(s.Word.Span())
	a.verb(s, verb, depth)
	return true
}

// wordless takes a command that starts with no word.
func (a *analyzer) wordless(s Statement) {
	text := s.Stmt.Source()
	if strings.IndexByte(`./~"&`, text.Raw[0]) < 0 {
		s.addMistake(text.Span().Blame(status.NOCOMD), text)
		return
	}
	a.next, s.Meaning = dataOrCommand, Computed // It may be the path of a host program.
	s.add()
}

func (a *analyzer) unknown(s Statement, meaning Meaning) {
	a.next, a.mayBeIf = dataOrCommand, true
	s.Meaning = meaning
	s.add()
}

// maxProgramSearches keeps a file of prose from searching the path for each line.
const maxProgramSearches = 4096

// namesProgram reports whether a command starts with the name of a host program.
func (a *analyzer) namesProgram(node syntax.Command) bool {
	word, _ := syntax.FirstWord(node.Source().Raw)
	found, known := a.programs[word]
	if !known && len(a.programs) < maxProgramSearches {
		found = a.IsProgram(word)
		a.programs[word] = found
	}
	return found
}

// verb reads a command whose first word is a verb.
func (a *analyzer) verb(s Statement, verb *cld.Verb, depth int) {
	switch node := s.Stmt.(type) {
	case *syntax.IfStmt:
		a.conditional(s, node, depth)
	case *syntax.OnStmt:
		s.addMistake(node.Err, node.Source())
		if node.Err == nil {
			s.Conditional = true
			a.statement(s.Origin, node.Inner(), depth+1)
		}
		a.next = command // The action runs later, if at all.
	case *syntax.PipeStmt:
		a.pipe(s, node.Commands(), depth)
	case *syntax.BlockStmt:
		a.BlocksInDoubt = true // The outline sees these only at the start of a line.
	case syntax.Command:
		a.declared(s, verb, node.Rest())
	}
}

func (a *analyzer) conditional(s Statement, node *syntax.IfStmt, depth int) {
	sound := a.expressions(s.Origin, node.Condition, oneValue)
	s.add()
	switch {
	case node.HasThen:
		s.Conditional = true
		a.statement(s.Origin, node.Inner(), depth+1)
		if a.next == unreached && node.Inner() != nil {
			a.next = command
		}
	case !sound || syntax.HasBareHole(node.Condition.Raw):
		a.mayBeIf = true // A substitution may bring the THEN, or a mistake may hide it.
	case a.waitingIf == nil:
		a.waitingIf = &OpeningIf{Range: s.Range(node.Span())}
	}
}

func (a *analyzer) pipe(s Statement, commands syntax.Text, depth int) {
	sequence, err := syntax.ParsePipe(commands)
	if err == nil {
		s.Pipe = sequence
	}
	s.addMistake(err, commands)
	s.InPipe = true
	if err == nil && !syntax.HasBareHole(commands.Raw) {
		a.steps(s.Origin, sequence, depth+1)
	}
	a.next = dataOrCommand
}

func (a *analyzer) steps(at Origin, sequence *syntax.Sequence, depth int) {
	for _, step := range sequence.Steps {
		if step.Subshell != nil {
			a.steps(at, step.Subshell, depth)
		} else {
			a.statement(at, step.Stmt, depth)
		}
		at.Conditional = at.Conditional || step.Separator == "&&" || step.Separator == "||"
	}
}
