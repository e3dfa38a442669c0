package syntax

import "strings"

// Outline is the structure of a procedure: its labels, IF blocks and
// subroutines. It is built a record at a time, so that it serves a procedure
// that is still arriving through a pipe.
//
// Blocks are matched by their place in the text and not as they run. So a GOTO
// out of a block leaves nothing behind.
type Outline struct {
	// DollarOptional takes every record outside a deck as a command.
	DollarOptional bool

	// Entries has an entry for each record that has been added.
	Entries []Entry
	top     Scope
	scope   *Scope
	block   *Block

	// inData is set where a record without a dollar sign is data or prose.
	inData bool
	// expectsData is set after a command that plainly reads the records below it.
	expectsData bool
	deck        *Deck
	// lastLabel is the label that a SUBROUTINE command on a later line would take.
	lastLabel string
}

// Entry is the place of a record in the structure.
type Entry struct {
	Role Role
	// Block is the innermost block around the record, which includes its THEN,
	// ELSE and ENDIF. It is nil outside any.
	Block *Block
	// Scope is the innermost subroutine around the record, from SUBROUTINE to
	// ENDSUBROUTINE, or else the scope of the procedure.
	Scope *Scope
}

// Role is what a record does to the structure.
type Role uint8

// The roles. Data is also the role of a record that continues a command.
const (
	Data Role = iota
	Plain
	BlockIf
	Then
	Else
	EndIf
	Subroutine
	EndSubroutine
)

// Block is a THEN with its ELSE and ENDIF, as record numbers. Those that have
// not been found are 0.
type Block struct {
	Outer           *Block
	Then, Else, End int
	Depth           int
}

// Scope is a subroutine or a whole procedure. Labels are local to it.
type Scope struct {
	Outer *Scope
	// Start and End are the records of SUBROUTINE and ENDSUBROUTINE. End is 0
	// until that is found.
	Start, End int
	// Labels are in the order of the text.
	Labels      []Label
	Subroutines map[string]*Scope
	// Places holds the last record of each label. It has fewer entries than
	// Labels if a name is repeated.
	Places map[string]int

	outerBlock *Block
}

// Label is a label and the number of its record.
type Label struct {
	Name   string
	Record int
}

// Top returns the scope of the whole procedure.
func (o *Outline) Top() *Scope { return &o.top }

// Settled reports whether nothing added so far can be returned to or is still open.
func (o *Outline) Settled() bool {
	return len(o.top.Labels) == 0 && o.top.Subroutines == nil && o.block == nil && o.deck == nil &&
		(o.scope == nil || o.scope == &o.top)
}

// InBlock reports whether the records so far end inside an IF block.
func (o *Outline) InBlock() bool { return o.block != nil }

// Add takes in the next record, with any that continue it, and judges whether
// it is a command or data. Record gives the text of a record by number, and
// false past the end; so does Add.
func (o *Outline) Add(record func(n int) (string, bool)) bool {
	n := len(o.Entries)
	text, ok := record(n)
	switch {
	case !ok:
		return false
	case o.deck != nil:
		if o.deck.Ends(text) {
			o.deck = nil
		}
		o.AddData()
	case o.isCommand(text):
		line, _ := JoinLine(text, Continuations(n, record))
		statement := o.AddCommand(Parse(Text{Raw: line.Text}.StripDollar()), line.Records())
		o.expectData(statement, line.Text)
	default:
		o.AddData()
	}
	return true
}

// AddData takes in a record that is no command.
func (o *Outline) AddData() {
	if o.scope == nil {
		o.scope = &o.top
	}
	o.Entries = append(o.Entries, Entry{Block: o.block, Scope: o.scope})
}

// AddCommand takes in a statement that fills so many records, and returns it without its labels.
func (o *Outline) AddCommand(statement Stmt, records int) Stmt {
	n := len(o.Entries)
	o.AddData()
	for {
		label, ok := statement.(*LabelStmt)
		if !ok {
			break
		}
		o.addLabel(label.Name, n)
		statement = label.Inner()
	}
	o.Entries[n].Role = Plain
	switch s := statement.(type) {
	case *IfStmt:
		if !s.HasThen {
			o.Entries[n].Role = BlockIf
		}
	case *BlockStmt:
		o.addBlockWord(s.Role, n)
	}
	if statement != nil {
		o.lastLabel = ""
	}
	for range records - 1 {
		o.AddData()
	}
	return statement
}

func (o *Outline) isCommand(record string) bool {
	if StartsWithDollar(record) || !o.inData || o.DollarOptional {
		return true
	}
	return !o.expectsData && looksLikeCommand(record)
}

// looksLikeCommand reports whether a record has an indented dollar sign, or is
// just a word of a block. Whether the command before it takes it as data shows
// only when that runs, which it does not in a branch that is skipped.
func looksLikeCommand(record string) bool {
	code, _ := CutComment(record)
	code = Upcase(TrimBlanks(code))
	return strings.HasPrefix(code, "$") || code == "ELSE" || code == "ENDIF"
}

// readsData reports whether a command names its input, or creates a file from it.
func readsData(command string) bool {
	command = Upcase(command)
	return strings.Contains(command, "SYS$INPUT") || strings.Contains(command, "CREA")
}

// Continuations returns what [JoinLine] needs for the command that starts at
// record first. A hyphen in an unclosed string continues it only if no command follows.
func Continuations(first int, record func(n int) (string, bool)) func(int, bool) (string, bool) {
	return func(n int, inString bool) (string, bool) {
		text, ok := record(first + n)
		return text, ok && !(inString && StartsWithDollar(text))
	}
}

// expectData notes whether data may follow a line, of which statement is what follows the labels.
func (o *Outline) expectData(statement Stmt, line string) {
	switch s := statement.(type) {
	case nil, *BadStmt:
		o.inData = o.inData && !StartsWithDollar(line)
		return
	case *AssignStmt, *OnStmt:
		o.inData = false
	case *IfStmt:
		o.inData = s.HasThen
	case *BlockStmt:
		hasCommand := (s.Role == Then || s.Role == Else) && !s.Rest().IsBlank()
		o.inData = hasCommand || s.Role == EndSubroutine
	case Command:
		verb := s.Verb().Raw
		o.inData = !isVerb(verb, "WRITE", 2) && !isVerb(verb, "OPEN", 2) && !isVerb(verb, "CLOSE", 3)
		o.deck, _ = ParseDeck(line)
	}
	o.expectsData = o.inData && readsData(line)
}

func (o *Outline) addLabel(name string, n int) {
	o.scope.Labels = append(o.scope.Labels, Label{name, n})
	if o.scope.Places == nil {
		o.scope.Places = map[string]int{}
	}
	o.scope.Places[name] = n
	o.lastLabel = name
}

func (o *Outline) addBlockWord(role Role, n int) {
	entry := &o.Entries[n]
	entry.Role = role
	switch {
	case role == Then:
		o.openBlock(entry, n)
	case role == Else && o.block != nil && o.block.Else == 0:
		o.block.Else = n
	case role == EndIf && o.block != nil:
		o.block.End = n
		o.block = o.block.Outer
	case role == Subroutine:
		o.openScope(entry, n, o.lastLabel)
	case role == EndSubroutine && o.scope.Outer != nil:
		o.scope.End = n
		o.block, o.scope = o.scope.outerBlock, o.scope.Outer
	}
}

func (o *Outline) openBlock(entry *Entry, n int) {
	block := &Block{Outer: o.block, Then: n, Depth: 1}
	if o.block != nil {
		block.Depth += o.block.Depth
	}
	entry.Block, o.block = block, block
}

func (o *Outline) openScope(entry *Entry, n int, name string) {
	scope := &Scope{Outer: o.scope, Start: n, outerBlock: o.block}
	if o.scope.Subroutines == nil {
		o.scope.Subroutines = map[string]*Scope{}
	}
	if o.scope.Subroutines[name] == nil {
		o.scope.Subroutines[name] = scope
	}
	entry.Scope = scope
	o.scope, o.block = scope, nil
}

// Encloses reports whether inner is b or lies within it. A nil block encloses everything.
func (b *Block) Encloses(inner *Block) bool {
	for inner != nil && inner != b {
		inner = inner.Outer
	}
	return inner == b
}
