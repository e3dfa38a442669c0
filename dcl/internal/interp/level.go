package interp

import (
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
	seen []int
	// returns holds where each GOSUB under way goes back to.
	returns []int

	on         onAction
	onControlY string
	// announce is set when EXIT gave a status whose message is still to be shown.
	announce bool
	data     dataLines
	// typed holds the lines of a continued command that the program has yet to take.
	typed []string
}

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
	if l.data.level = l; l.outer != nil {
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
	deeper, seen, returns := callee.callee, callee.seen, callee.returns
	clear(seen)
	*callee = level{
		in: l.in, outer: l, callee: deeper, program: l.program, name: l.name, depth: l.depth, kind: l.kind,
		next: scope.Start, scope: scope, seen: seen[:0], returns: returns[:0], on: defaultAction(),
	}
	callee.data.level = callee
	return callee
}

func (l *level) prompts() bool { return l.kind >= promptLevel }

// suspended reports whether an interrupted command is waiting under the level.
func (l *level) suspended() bool { return l.kind == interruptLevel }

// mayBeProse reports whether the current command is a line of a file with no dollar sign.
func (l *level) mayBeProse() bool {
	return l.kind == procedureLevel && l.current < len(l.program.records) &&
		!strings.HasPrefix(syntax.SkipBlanks(l.program.records[l.current]), "$")
}

// runLevel runs the commands of a level until it ends. It returns nil at the
// end of the text, and otherwise the signal that ended it.
func (in *Interp) runLevel(l *level) error {
	in.level = l
	defer func() { in.level = l.outer }()
	for p := l.program; ; {
		var err error
		if in.process.Attention() {
			err = in.attend()
		} else if l.next < len(p.steps) && p.steps[l.next].run != nil && !in.Settings.Verify && !in.symbols.Littered() {
			next := p.steps[l.next]
			l.current, l.next = l.next, next.next
			err = next.run()
		} else if l.more() {
			err = in.runSlowly(l)
		} else if !in.process.Attention() {
			return nil
		}
		if err != nil {
			if err = in.recover(l, err); err != nil {
				return err
			}
		}
	}
}

// recover deals with whatever a command returned. It returns a signal only if
// the level must end.
func (in *Interp) recover(l *level, err error) error {
	for {
		switch err = in.settle(err); {
		case err == failed:
			err = in.onFailure(l)
		case err == controlY && l.onControlY != "":
			err = in.compiled(l.onControlY)()
		case l.outlasts(err):
			err = in.runDeferred()
		default:
			return err
		}
	}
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

// runLoaded runs the level of a file, whose text is charged to the process meanwhile.
func (in *Interp) runLoaded(l *level, parameters []string, output string) error {
	if err := in.process.ChargeMemory(l.program.size); err != nil {
		return in.OpenError(status.OPENIN, rms.Name{Spec: l.name.String()}, err)
	}
	defer in.process.RefundMemory(l.program.size)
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
		if listing, err = in.openOutput(rms.Name{Spec: output, Default: ".LIS"}); err != nil {
			return err
		}
	}
	l.depth++
	in.symbols.Push()
	in.lexical.Push()
	outside := in.files.Enter(&l.data, listing)
	if err = in.symbols.SetParameters(parameters); err == nil {
		err = in.runLevel(l)
	}
	failure := in.files.Leave(in.Context(), outside)
	in.lexical.Pop()
	if in.symbols.Pop(); listing != nil && failure == nil {
		failure = listing.Close(in.Context())
	}
	if err != nil && err != exit {
		return err
	}
	if failure != nil {
		return failure
	}
	return in.outcome(l)
}

// outcome returns what the command that ran a level must return.
func (in *Interp) outcome(ended *level) error {
	switch {
	case in.Status().OK():
		return nil
	case ended.announce:
		return in.Status()
	case in.atCaughtEnd():
		return nil
	}
	return failed
}
