package interp

import (
	"slices"
	"strings"

	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

// labelNumbers numbers the labels of one scope, so that a level can remember
// them in a slice.
type labelNumbers map[string]int

// labelRef is a label's name, and its number in the scope that last used it.
type labelRef struct {
	name   string
	scope  *syntax.Scope
	number int
}

func newLabelRef(name string) *labelRef {
	return &labelRef{name: strings.TrimSuffix(name, ":")}
}

// slot returns where the level keeps the record of a label.
func (l *level) slot(ref *labelRef) *int {
	if !l.knows(ref) {
		l.learn(ref)
	}
	return &l.seen[ref.number]
}

// knows reports whether a label's number is that of the level's scope. The
// numbers of a program that is still arriving may change.
func (l *level) knows(ref *labelRef) bool {
	return ref.scope == l.scope && ref.number < len(l.seen) && l.program.source == nil && l.program.dropped == 0
}

func (l *level) learn(ref *labelRef) {
	if ref.scope != l.scope || l.labels == nil || l.program.source != nil || l.program.dropped > 0 {
		ref.scope, ref.number = l.scope, l.number(ref.name)
	}
	if ref.number >= len(l.seen) {
		l.seen = append(l.seen, make([]int, len(l.labels)-len(l.seen))...)
	}
}

func (l *level) number(name string) int {
	if p := l.program; l.labels == nil {
		if p.labels == nil {
			p.labels = map[*syntax.Scope]labelNumbers{}
		}
		if p.labels[l.scope] == nil {
			p.labels[l.scope] = labelNumbers{}
		}
		l.labels = p.labels[l.scope]
	}
	number, known := l.labels[name]
	if !known {
		number = len(l.labels)
		l.labels[strings.Clone(name)] = number
		l.program.grow(cacheFirst{l.in}, labelNumberCost+len(name))
	}
	return number
}

// labelled compiles a statement that has a label. A label is recorded each
// time that it is read, so that of two with one name the latest counts.
func (c *Compiler) labelled(name string, inner syntax.Stmt) Op {
	in, ref, rest := c.Interp, newLabelRef(name), c.later(inner)
	return func() error {
		l := in.level
		if l.prompts() {
			if err := in.show(status.NOLBLS.At(name+":"), builtInStreams); err != nil {
				return err
			}
		}
		if !l.knows(ref) {
			l.learn(ref)
		}
		l.seen[ref.number] = l.current + 1
		return rest.run()
	}
}

// jump makes a label's record the next to run.
func (l *level) jump(ref *labelRef) bool {
	record := *l.slot(ref) - 1
	if record < 0 && !l.prompts() {
		record = l.find(ref.name)
	}
	if record >= 0 {
		l.next, l.jumped = record, true
	}
	return record >= 0
}

// find returns the record of a label that has not been read, or -1.
func (l *level) find(name string) int {
	p, scope := l.program, l.scope
	for p.source == nil && scope.End == 0 && p.extend() {
	}
	// The order in which labels are read matters only if a name is repeated.
	if p.source != nil || len(scope.Places) < len(scope.Labels) {
		if record := l.scan(name); record >= 0 {
			return record
		}
	}
	record, found := scope.Places[name]
	if !found {
		return -1
	}
	// A label that a false IF skipped, or one whose block lacks its ENDIF, is
	// still better than ending the procedure.
	from, _ := p.entry(l.current)
	if block := p.outline.Entries[record].Block; block.Encloses(from.Block) || block.End == 0 {
		return record
	}
	return l.skipped(name)
}

// skipped returns the record of the nearest label before the current command, or -1.
func (l *level) skipped(name string) int {
	if record := l.scope.Places[name]; record <= l.current {
		return record
	}
	for _, label := range slices.Backward(l.scope.Labels) {
		if label.Name == name && label.Record <= l.current {
			return label.Record
		}
	}
	return -1
}

// scan searches forward for a label, and records the labels that it passes. It
// steps over other IF blocks. It returns -1 if it reaches the end of the scope.
func (l *level) scan(name string) int {
	p, scope := l.program, l.scope
	from, _ := p.entry(l.current)
	i, _ := slices.BinarySearchFunc(scope.Labels, l.current+1, func(label syntax.Label, record int) int {
		return label.Record - record
	})
	for {
		for ; i < len(scope.Labels) && p.err == nil; i++ {
			if label := scope.Labels[i]; p.outline.Entries[label.Record].Block.Encloses(from.Block) {
				*l.slot(&labelRef{name: label.Name}) = label.Record + 1
				if label.Name == name {
					return label.Record
				}
			}
		}
		if scope.End != 0 || !p.extend() {
			return -1
		}
	}
}

// Jump compiles a GOTO. Missing is the condition for a label that is not there,
// which ends the level.
func (c *Compiler) Jump(label string, missing status.Status) Op {
	in, ref := c.Interp, newLabelRef(label)
	return func() error {
		l := in.level
		if l.knows(ref) && l.seen[ref.number] > 0 {
			l.next, l.jumped = l.seen[ref.number]-1, true
			return nil
		}
		if l.jump(ref) {
			return nil
		}
		return in.abandon(missing)
	}
}

// Goto is the GOTO command.
func (in *Interp) Goto(label string) error {
	return (&Compiler{Interp: in}).Jump(label, status.USGOTO)()
}

// abandon reports a target that is missing. That is only a warning, but the
// search has used up the procedure.
func (in *Interp) abandon(missing error) error {
	if in.process.Stopped() != nil || in.level.program.err != nil {
		return nil
	}
	switch {
	case !in.level.prompts():
	case status.Of(missing) == status.USGOSUB:
		return status.INVGOSUB
	case status.Of(missing) == status.USCALL:
		return status.INVCALL
	default:
		return missing
	}
	_ = in.show(missing, builtInStreams) // The level ends in failure in any case.
	in.SetStatus(status.USGOTO.Inhibit())
	return signalExit
}

// subroutine finds a subroutine of the current scope, or of one around it.
func (l *level) subroutine(name string) *syntax.Scope {
	for scope := l.scope; scope != nil && !l.prompts(); scope = scope.Outer {
		for scope.Subroutines[name] == nil && scope.End == 0 && l.program.extend() {
		}
		if found := scope.Subroutines[name]; found != nil {
			return found
		}
	}
	return nil
}
