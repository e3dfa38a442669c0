package analysis

import (
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
)

// Label is the definition of a label.
type Label struct {
	// Name is in capitals.
	Name  string
	Range syntax.Range
	// Scope is the subroutine or procedure that it belongs to.
	Scope *syntax.Scope
	// Block is the innermost IF block around it, or nil.
	Block *syntax.Block
}

// Jump is a place that names a label, as GOTO and /ERROR do.
type Jump struct {
	// Label is in capitals.
	Label string
	Range syntax.Range
	Scope *syntax.Scope
	// Calls is set for the name of a subroutine, which may lie in another scope.
	Calls bool
	// Conditional is set if its line can run without taking it.
	Conditional bool
}

// BlockWord is a THEN, ELSE, ENDIF, SUBROUTINE or ENDSUBROUTINE that starts a line.
type BlockWord struct {
	// Entry has its role, and the block and the scope that it opens, parts or closes.
	syntax.Entry
	Range syntax.Range
	// Record is the first of its line.
	Record int
	// If is the IF of a THEN, if that is plain to see.
	If *OpeningIf
	// MayFollowIf is set if the command before it may turn out to be an IF.
	MayFollowIf bool
	// InDoubt is set if its line may be prose, or one above may open or close a block.
	InDoubt bool
}

// OpeningIf is the IF of a block.
type OpeningIf struct {
	Range syntax.Range
	// SkipsCommands is set if other commands stand between it and its THEN.
	SkipsCommands bool
}

// Reach says whether a jump finds its label.
type Reach uint8

const (
	// Reachable is a label in the scope of the jump, or one that may be there.
	Reachable Reach = iota
	// InOtherScope is a label that only other subroutines have, or only the procedure around this one.
	InOtherScope
	// Missing is a label that is nowhere.
	Missing
)

// Reach looks for the label of a jump.
func (p *Procedure) Reach(jump Jump) Reach {
	switch labels := &p.labels; {
	case labels.inScope[scopedName{jump.Scope, jump.Label}], labels.possible.mayHold(jump.Label):
		return Reachable
	case !labels.anywhere[jump.Label]:
		return Missing
	case jump.Calls:
		return Reachable
	}
	return InOtherScope
}

// MayBeComputed reports whether a jump with a substitution in its label may lead to name.
func (p *Procedure) MayBeComputed(name string) bool { return p.labels.computedJumps.mayHold(name) }

type scopedName struct {
	scope *syntax.Scope
	name  string
}

type labelIndex struct {
	inScope  map[scopedName]bool
	anywhere map[string]bool
	// possible holds the labels that are computed, or stand where they may not count.
	possible nameSet
	// computedJumps holds the labels of the jumps that have a substitution.
	computedJumps nameSet
}

func (x *labelIndex) index(labels []Label) {
	x.inScope = make(map[scopedName]bool, len(labels))
	x.anywhere = make(map[string]bool, len(labels))
	for _, label := range labels {
		x.inScope[scopedName{label.Scope, label.Name}] = true
		x.anywhere[label.Name] = true
	}
}

func (a *analyzer) label(at Origin, node *syntax.LabelStmt, depth int) {
	a.flowEnded = false
	if depth > 0 || syntax.HasHole(node.Name) {
		a.labels.possible.add(node.Name)
		return
	}
	entry := a.entry(at)
	scope := entry.Scope
	if entry.Role == syntax.Subroutine {
		scope = scope.Outer
	}
	a.Labels = append(a.Labels, Label{node.Name, at.Range(node.NameSpan), scope, entry.Block})
}

func (a *analyzer) jump(at Origin, value cld.Value, calls bool) {
	name := strings.TrimSuffix(syntax.Upcase(value.Text), ":")
	if syntax.HasBareHole(name) {
		a.labels.computedJumps.add(name)
	}
	isLabel := name != "" && syntax.NameLength(name) == len(name)
	if isLabel && !at.line.MayBeProse {
		a.Jumps = append(a.Jumps, Jump{name, at.Range(value.Span), a.entry(at).Scope, calls, at.Conditional})
	}
}

func (a *analyzer) blockWord(at Origin, statement syntax.Stmt) {
	word := BlockWord{
		Entry: a.entry(at), Range: at.Range(statement.Span()), Record: at.line.first,
		MayFollowIf: a.mayBeIf, InDoubt: a.BlocksInDoubt || at.line.MayBeProse,
	}
	if node, ok := statement.(syntax.Command); ok {
		word.Range = at.Range(node.Verb().Span())
	}
	if word.Role == syntax.Then {
		word.If, a.waitingIf = a.waitingIf, nil
	}
	a.BlockWords = append(a.BlockWords, word)
	a.mayBeIf, a.flowEnded = false, false
}

// allowFor takes note of text that may turn out to be a command.
func (a *analyzer) allowFor(text syntax.Text) {
	statement := syntax.Parse(text)
	if label, ok := statement.(*syntax.LabelStmt); ok {
		a.labels.possible.add(label.Name)
		a.flowEnded = false
		statement = label.Inner()
	}
	switch node := statement.(type) {
	case *syntax.IfStmt:
		a.mayBeIf = true
	case *syntax.BlockStmt:
		a.flowEnded = false
		// Much prose starts with "the", which abbreviates THEN.
		if node.InFull && node.Role != syntax.Else {
			a.BlocksInDoubt = true
		}
	}
}
