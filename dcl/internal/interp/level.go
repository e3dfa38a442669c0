package interp

import (
	"cmp"
	"strings"

	"dclsh/dcl/internal/symbols"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

const (
	// MaxDepth is the number of procedure levels, the outermost included.
	MaxDepth = 32
	// MaxParameters is how many parameters a procedure has.
	MaxParameters = symbols.Parameters
)

// level is a procedure or subroutine that is running, or a source of commands
// at depth 0.
type level struct {
	in      *Interp
	outer   *level
	program *program
	// callee is the level of the latest CALL from here, which the next one uses again.
	callee *level
	// name is the full specification of the procedure's file.
	name  fileName
	depth int
	kind  levelKind
	// fromKeyboard is set for a procedure that a person types, as after @TT:.
	fromKeyboard bool
	// stopped is the host program that waits under a stoppedLevel.
	stopped *stoppedProgram

	// current is the first record of the command that is running, and next the
	// first record that has not been read.
	current, next int
	// branched is the record of the THEN or ELSE that an IF has led to, or 0.
	branched int
	// jumped is set by each jump to a label, for a command that runs others.
	jumped bool

	scope  *syntax.Scope
	labels labelNumbers
	// seen holds, for each label by number, one more than the record where it was last read.
	seen   []int
	gosubs []gosub

	on         onAction
	onControlY string
	// actionMemory is the charge for the commands of both ON actions.
	actionMemory charge
	// showsStatus is set when EXIT gave a status whose message is still to be shown.
	showsStatus bool

	data dataLines
	// lateData is where piped data starts that must be dropped, or 0. It counts every record that has arrived.
	lateData int
	// typed holds the lines of a continued command that the program has yet to take.
	typed []string
}

// A gosub is a GOSUB that is under way: its own record, and the one that RETURN goes to.
type gosub struct{ from, back int }

type levelKind uint8

const (
	// procedureLevel reads a file.
	procedureLevel levelKind = iota
	// commandLevel runs what a command line or a pipe gave.
	commandLevel
	// promptLevel asks a person for each command.
	promptLevel
	// interruptLevel is a prompt on top of an interrupted command.
	interruptLevel
	// stoppedLevel is a prompt on top of a host program that Ctrl-Z has stopped.
	stoppedLevel
)

func newLevel(in *Interp, p *program, name fileName) *level {
	l := &level{in: in, outer: in.level, program: p, name: name, scope: p.outline.Top(), on: defaultAction()}
	l.data.level = l
	if l.outer != nil {
		l.depth = l.outer.depth
	}
	return l
}

// enter returns a level for a subroutine of l's procedure.
func (l *level) enter(scope *syntax.Scope) *level {
	if l.callee == nil {
		l.callee = new(level)
	}
	callee := l.callee
	deeper, seen, gosubs := callee.callee, callee.seen, callee.gosubs
	clear(seen)
	var labels labelNumbers
	if callee.scope == scope {
		labels = callee.labels
	}
	*callee = level{
		in: l.in, outer: l, callee: deeper, program: l.program, name: l.name, depth: l.depth, kind: l.kind,
		next: scope.Start, scope: scope, labels: labels, seen: seen[:0], gosubs: gosubs[:0], on: defaultAction(),
	}
	callee.data.level = callee
	return callee
}

func (l *level) prompts() bool { return l.kind >= promptLevel }

// suspended reports whether an interrupted command is waiting under the level.
func (l *level) suspended() bool { return l.kind == interruptLevel }

// lineNumber returns the line of the current command, counting from 1.
func (l *level) lineNumber() int { return l.program.dropped + l.current + 1 }

// mayBeProse reports whether the current command is a line of a file with no dollar sign.
func (l *level) mayBeProse() bool {
	return l.kind == procedureLevel && l.current < len(l.program.records) &&
		!strings.HasPrefix(syntax.SkipBlanks(l.program.records[l.current]), "$")
}

// runProcedure is the @ command.
func (in *Interp) runProcedure(spec string, parameters []string, output string) error {
	if err := in.checkCall(parameters); err != nil {
		return err
	}
	if l := in.typedLevel(spec); l != nil {
		return in.descend(l, parameters, output)
	}
	p, name, err := in.load(spec)
	if err != nil {
		return err
	}
	return in.runLoaded(newLevel(in, p, name), parameters, output)
}

// runLoaded runs the level of a file.
func (in *Interp) runLoaded(l *level, parameters []string, output string) error {
	// User-mode logical names neither enter a procedure nor outlive it.
	in.process.Names().Rundown()
	defer in.process.Names().Rundown()
	return in.descend(l, parameters, output)
}

func (in *Interp) checkCall(parameters []string) error {
	switch {
	case len(parameters) > MaxParameters:
		return status.DEFOVF
	case in.level.depth+1 >= MaxDepth:
		return status.STKOVF
	}
	return nil
}

// descend runs a level one deeper, with its own symbols and data lines.
func (in *Interp) descend(l *level, parameters []string, output string) (err error) {
	var listing device.Stream
	if output != "" {
		listing, err = in.openOutput(rms.Name{Spec: output, Default: ".LIS"})
		if err != nil {
			return err
		}
	}
	l.depth++
	in.symbols.Push()
	in.lexical.Push()
	outside, outerListing := in.files.Enter(&l.data, listing), in.listing
	in.listing = cmp.Or(listing, outerListing)
	err = in.symbols.SetParameters(parameters)
	if isSubroutine := l.scope.Outer != nil; err == nil && isSubroutine {
		err = in.runLevel(l)
	} else if err == nil {
		err = in.runProgram(l)
	}
	in.listing = outerListing
	failure := in.files.Leave(in.Context(), outside)
	in.lexical.Pop()
	in.symbols.Pop()
	if listing != nil {
		failure = cmp.Or(failure, listing.Close(in.Context()))
	}
	return in.withFailure(in.levelOutcome(l, err), failure, builtInStreams)
}
