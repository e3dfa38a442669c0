// Package analysis says what a command procedure means without running it:
// which records are commands, what each first word stands for, where labels and
// symbols are defined and used, and how control flows. It reports nothing; the
// checker and Tab decide what to make of its facts.
//
// What a verb does comes from its declaration. What depends on the value of a
// symbol is left in doubt: each substitution is hidden by [syntax.Mask].
//
// The work is linear in the size of the procedure. The trees of a line are
// handed to the caller and not kept, since they are many times its size.
package analysis

import (
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
)

// Language is what a procedure is read against.
type Language struct {
	Verbs *cld.Table
	// IsImage reports whether a form of a verb is an image, which owns the data lines below it.
	IsImage func(form *cld.Syntax) bool
	// IsProgram reports whether a word names a host program.
	IsProgram func(word string) bool
}

// Procedure is what is known of a whole procedure. Each list is in the order of the lines.
type Procedure struct {
	Labels  []Label
	Jumps   []Jump
	Symbols []SymbolUse
	// BlockWords are the THEN, ELSE, ENDIF, SUBROUTINE and ENDSUBROUTINE commands.
	BlockWords []BlockWord
	// UnfinishedIf is an IF that no THEN follows, or nil.
	UnfinishedIf *syntax.Range
	// BlocksInDoubt is set if some line may or may not open or close a block.
	BlocksInDoubt bool
	// Strays are the records that look like commands, and lack their dollar sign.
	Strays []Stray
	// UnclosedDeck is a DECK that runs to the end of the file, or nil.
	UnclosedDeck *syntax.Range

	labels   labelIndex
	assigned assignedSymbols
}

// analyzer is the state of the analysis of one procedure.
type analyzer struct {
	Language
	Procedure
	records []string
	shapes  syntax.Shapes
	outline syntax.Outline

	// ranProcedure is set once a procedure has run, which may have defined any symbol.
	ranProcedure bool
	// programs holds the words that have been looked for on the host.
	programs map[string]bool

	// next is what a record without a dollar sign would be here.
	next nextRecord
	// waitingIf is the IF that no THEN has followed yet.
	waitingIf *OpeningIf
	// mayBeIf is set while the last command is one that could be an IF.
	mayBeIf bool
	// flowEnded is set while control cannot reach the next command.
	flowEnded bool
	// expansions counts the aliases that the current line has had replaced.
	expansions int
}

// Analyze reads the records of a procedure, and hands each command line to visit.
func (l Language) Analyze(records []string, visit func(*Line)) *Procedure {
	a := analyzer{Language: l, records: records, programs: map[string]bool{}}
	a.outline.Entries = make([]syntax.Entry, 0, len(records))
	a.Symbols = make([]SymbolUse, 0, len(records))
	a.gatherAssignments()
	a.readRecords(visit)
	if a.waitingIf != nil {
		a.UnfinishedIf = &a.waitingIf.Range
	}
	a.labels.index(a.Labels)
	return new(a.Procedure)
}
