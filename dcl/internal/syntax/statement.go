package syntax

// Stmt is a statement: a [*LabelStmt], [*AssignStmt], [*BadStmt] or one of the
// kinds of [Command]. An empty statement is nil. Trees are shared, so nothing
// may change one.
type Stmt interface {
	// Source returns the text of the statement, from its first word on.
	Source() Text
	Span() Span
	// Inner returns the statement that this one ends with, as IF does, or nil.
	Inner() Stmt
}

// node is what all statements have.
type node struct {
	source Text
	inner  Stmt
}

func (n *node) Source() Text { return n.source }
func (n *node) Span() Span   { return n.source.Span() }
func (n *node) Inner() Stmt  { return n.inner }

// LabelStmt is a label. Its inner statement is the rest of the line.
type LabelStmt struct {
	node
	// Name is in capitals.
	Name     string
	NameSpan Span
}

// AssignStmt is an assignment.
type AssignStmt struct {
	node
	// Name is in capitals, without any asterisk.
	Name     string
	NameSpan Span
	// Shortest is the number of letters before the asterisk, or 0.
	Shortest int
	// Field is what stands between the brackets of an overlay.
	Field   Text
	Overlay bool
	// Literal is set for := and :==, and Global for == and :==.
	Literal, Global bool
	// Value is all that follows the operator.
	Value Text
	// Err is what is wrong with the name.
	Err error
}

// BadStmt is text that is no statement.
type BadStmt struct {
	node
	Err error
}

// Command is a statement that starts with a verb: a [*CommandStmt], [*AtStmt],
// [*IfStmt], [*BlockStmt], [*OnStmt] or [*PipeStmt]. A symbol may take the
// place of any verb, so each kind can also be read as a word and its rest.
type Command interface {
	Stmt
	// Verb returns the first word as it was written. It is empty if the
	// statement starts with something that no verb can, such as a host path.
	Verb() Text
	// Rest returns all that follows the first word.
	Rest() Text
}

// CommandStmt is a command that only the declaration of its verb can explain.
// [ScanWords] reads the parameters and qualifiers in its rest.
type CommandStmt struct {
	node
	verbLength int
}

// Verb implements [Command].
func (s *CommandStmt) Verb() Text { return s.source.upTo(s.verbLength) }

// Rest implements [Command].
func (s *CommandStmt) Rest() Text { return s.source.skip(s.verbLength) }

// AtStmt runs a procedure. Its verb is the at sign.
type AtStmt struct{ CommandStmt }

// IfStmt is an IF. Its inner statement is the one after THEN.
type IfStmt struct {
	CommandStmt
	Condition Text
	// HasThen is not set for the IF of a block, whose THEN is on a later line.
	HasThen bool
}

// BlockStmt is THEN, ELSE, ENDIF, SUBROUTINE or ENDSUBROUTINE. The first two
// may have an inner statement.
type BlockStmt struct {
	CommandStmt
	Role Role
	// InFull is set if the verb is spelt exactly.
	InFull bool
}

// OnStmt is an ON. Its inner statement is the action.
type OnStmt struct {
	CommandStmt
	Event Event
	// Err is what is wrong with the statement, its action aside.
	Err error
}

// Event is what an ON waits for.
type Event uint8

// The events.
const (
	OnWarning Event = iota + 1
	OnError
	OnSevereError
	OnControlY
)

// PipeStmt is a PIPE.
type PipeStmt struct{ CommandStmt }

// Commands returns what follows the verb and its qualifiers, which [ParsePipe] reads.
func (s *PipeStmt) Commands() Text {
	rest := s.Rest()
	if _, qualified := rest.skipBlanks().cutPrefix("/"); qualified {
		_, rest = ScanWords(rest).Cut(0)
	}
	return rest
}
