package interp

import (
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

func blockVerbs() []Verb {
	optionalCommand := []cld.Param{{Name: "command", Kind: cld.Rest, Optional: true}}
	const blockExample = `$ IF 2 + 2 .EQ. 5
$ THEN
$   WRITE SYS$OUTPUT "five"
$ ELSE
$   WRITE SYS$OUTPUT "four"
four
$ ENDIF`
	return []Verb{{
		Syntax: cld.Syntax{
			Name: "IF",
			Help: `Runs a command, or a block of commands, if an expression is true.

An odd integer is true, and so is a string that starts with T or Y. With THEN on the same line, IF runs one command.
Otherwise THEN starts a block on a later line, ELSE may start another, and ENDIF ends them.`,
			Params: []cld.Param{{Name: "expression [THEN command]", Prompt: "Expression", Kind: cld.Rest}},
			Example: `$ IF F$LENGTH("four") .EQ. 4 THEN WRITE SYS$OUTPUT "yes"
yes`,
		},
		Compile: compileFromTree,
	}, {
		Syntax: cld.Syntax{
			Name: "THEN", Params: optionalCommand, Example: blockExample,
			Help: "Starts the commands that run when the expression of a block IF is true.",
		},
		Compile: compileFromTree,
	}, {
		Syntax: cld.Syntax{
			Name: "ELSE", Params: optionalCommand, Example: blockExample,
			Help: "Starts the commands that run when the expression of a block IF is false.",
		},
		Compile: compileFromTree,
	}, {
		Syntax:  cld.Syntax{Name: "ENDIF", Help: "Ends a block IF.", Example: blockExample},
		Compile: compileEndif,
	}}
}

func (c *Compiler) conditional(node *syntax.IfStmt) (Op, error) {
	condition, err := c.single(node.Condition.Raw)
	if err != nil {
		return nil, err
	}
	in, code, oneLine := c.Interp, condition.integer, node.HasThen
	then := c.later(node.Inner())
	return func() error {
		value, known := int32(0), false
		if code != nil {
			value, known = code.run()
		}
		if !known {
			result, err := condition.general()
			if err != nil {
				return err
			}
			value = result.Int()
		}
		switch truth := value&1 == 1; {
		case !oneLine:
			return in.level.branch(truth)
		case truth:
			return then.run()
		}
		return nil
	}, nil
}

// branch goes to the THEN of a block, or else to its ELSE or ENDIF.
func (l *level) branch(truth bool) error {
	at := l.next
	entry, ok := l.program.entry(at)
	for ; ok && entry.Role <= syntax.BlockIf; entry, ok = l.program.entry(at) {
		at++
	}
	if at > l.next && l.in.Settings.Verify && l.echoes() && !l.in.inTracer {
		if err := l.in.echo(l.program.records[l.next:at]); err != nil {
			return err
		}
	}
	switch block := entry.Block; {
	case entry.Role != syntax.Then:
		l.next = min(at, len(l.program.records))
		if entry.Role == syntax.EndIf {
			l.next++
		}
		return status.INVIFNEST
	case block.Depth > syntax.MaxNesting:
		_ = l.leave(block) // The depth is the fault to report, even if ENDIF is missing too.
		return status.INVIFNEST.Because(status.LIMIT.With("the nesting of IF blocks", syntax.MaxNesting))
	case truth:
		l.next, l.branched = block.Then, block.Then
		return nil
	default:
		for block.Else == 0 && block.End == 0 && l.program.extend() {
		}
		if block.Else == 0 {
			return l.leave(block)
		}
		l.next, l.branched = block.Else, block.Else
		return nil
	}
}

// leave goes to the ENDIF of a block.
func (l *level) leave(block *syntax.Block) error {
	for block.End == 0 {
		if !l.program.extend() {
			l.next = len(l.program.records)
			return status.INVIFNEST
		}
	}
	l.next = block.End
	return nil
}

// arrived reports whether an IF has sent the level to the current record.
func (l *level) arrived() bool {
	arrived := l.branched == l.current && l.branched > 0
	l.branched = 0
	return arrived
}

func (c *Compiler) thenBranch(inner syntax.Stmt) Op {
	in, first := c.Interp, c.later(inner)
	return func() error {
		if !in.level.arrived() {
			return status.INVIFNEST
		}
		return first.run()
	}
}

func (c *Compiler) elseBranch(inner syntax.Stmt) Op {
	in, first := c.Interp, c.later(inner)
	return func() error {
		l := in.level
		if l.arrived() {
			return first.run()
		}
		if entry, _ := l.program.entry(l.current); entry.Block != nil {
			return l.leave(entry.Block)
		}
		return status.INVIFNEST
	}
}

func compileEndif(c *Compiler, _ *cld.Command) (Op, error) {
	in := c.Interp
	return func() error {
		if entry, _ := in.level.program.entry(in.level.current); entry.Block == nil {
			return status.INVIFNEST
		}
		return nil
	}, nil
}
