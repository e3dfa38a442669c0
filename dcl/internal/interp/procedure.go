package interp

import (
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

func procedureVerbs() []Verb {
	parameters := cld.Param{
		Name: "parameters", Kind: cld.Rest, Optional: true,
		Help: "Up to eight words, which become P1 to P8. Quotes keep blanks and lower case.",
	}
	output := []cld.Qualifier{{
		Name: "OUTPUT", Kind: cld.File, Positive: true,
		Help: "Points SYS$OUTPUT at a file until the level ends. The default type is .LIS.",
	}}
	const callExample = `$ CALL GREET "world"
Hello, world
$ GREET: SUBROUTINE
$   WRITE SYS$OUTPUT "Hello, ", P1
$ ENDSUBROUTINE`
	const deckExample = `$ CREATE GREET.COM
$ DECK
$ WRITE SYS$OUTPUT "Hello"
$ EOD
$ @GREET
Hello`
	return []Verb{{
		Syntax: cld.Syntax{
			Name: "@",
			Help: `Runs a command procedure one level down.

The level has its own local symbols, labels and ON action. It reads the locals of outer levels but cannot change them.`,
			Params: []cld.Param{
				{Name: "file-spec", Kind: cld.File, Optional: true, Help: "The default type is .COM."}, parameters,
			},
			Qualifiers: output,
			Example: `$ OPEN/WRITE OUT HELLO.COM
$ WRITE OUT "$ WRITE SYS$OUTPUT P1"
$ CLOSE OUT
$ @HELLO there
THERE`,
		},
		Control: func(c *Call, in *Interp) error {
			if c.Param(0) == "" {
				return status.NOATFIL
			}
			c.ranProcedure = true
			return in.runProcedure(c.Param(0), syntax.AppendParameters(nil, c.Param(1)), c.Text("OUTPUT"))
		},
	}, {
		Syntax: cld.Syntax{
			Name: "CALL", Example: callExample,
			Help:       "Runs a subroutine of the current procedure one level down, as @ runs a file.",
			Params:     []cld.Param{{Name: "label", Kind: cld.Label, Role: cld.CalledSubroutine}, parameters},
			Qualifiers: output,
		},
		Compile: compileCall,
	}, {
		Syntax: cld.Syntax{
			Name: "SUBROUTINE", Example: callExample,
			Help: `Starts a subroutine, whose name is the label before it.

Only CALL enters a subroutine. A procedure that comes to one steps over it.`,
		},
		Compile: compileSubroutine,
	}, {
		Syntax: cld.Syntax{
			Name: "ENDSUBROUTINE", Example: callExample,
			Help: "Ends a subroutine, and returns to its caller with success.",
		},
		Compile: func(c *Compiler, _ *cld.Command) (Op, error) {
			in := c.Interp
			return func() error {
				if in.level.scope.Outer == nil {
					return status.INVCALL
				}
				in.SetStatus(status.CLINormal)
				return signalExit
			}, nil
		},
	}, {
		Syntax: cld.Syntax{
			Name: "EXIT", Synonyms: []string{"EX"}, EndsFlow: true,
			Help: `Ends the current procedure or subroutine.

At the prompt that Ctrl-Y gave, it ends what was interrupted.`,
			Params: []cld.Param{{
				Name: "status", Kind: cld.Expressions, Optional: true,
				Help: "The new value of $STATUS. An even value is a failure, " +
					"whose message is shown unless bit 28 is set.",
			}},
			Example: `$ EXIT 44
%SYSTEM-F-ABORT, abort`,
		},
		Compile: compileExit,
	}, {
		Syntax: cld.Syntax{
			Name: "DECK", Example: deckExample,
			Help: `Starts data whose lines may begin with a dollar sign.

It follows a command that reads SYS$INPUT, such as CREATE or TYPE. The data runs up to EOD.`,
			Qualifiers: []cld.Qualifier{{
				Name: "DOLLARS", Kind: cld.Text, Optional: true, Positive: true,
				Help: "Gives the text that ends the data in place of EOD, when it starts a line.",
			}},
		},
		Run: func(*Call) error { return status.IVVALU },
	}, {
		Syntax: cld.Syntax{
			Name: "EOD", Example: deckExample, Help: "Ends the data that a command reads from a procedure.",
		},
		Compile: func(*Compiler, *cld.Command) (Op, error) { return nothing, nil },
	}}
}

func compileCall(c *Compiler, command *cld.Command) (Op, error) {
	in, name, output := c.Interp, newLabelRef(command.Param(0)).name, command.Text("OUTPUT")
	parameters, computed := syntax.AppendParameters(nil, command.Param(1)), c.computedRest(command.Param(1))
	var caller, scope *syntax.Scope
	return func() error {
		if computed != nil {
			parameters = syntax.AppendParameters(parameters[:0], computed.take())
			defer clear(parameters)
		}
		if err := in.checkCall(parameters); err != nil {
			return err
		}
		if l := in.level; caller != l.scope || scope == nil || l.prompts() {
			caller, scope = l.scope, l.subroutine(name)
		}
		if scope == nil {
			return in.abandon(status.USCALL.With(name))
		}
		return in.descend(in.level.enter(scope), parameters, output)
	}, nil
}

func compileSubroutine(c *Compiler, _ *cld.Command) (Op, error) {
	in := c.Interp
	return func() error {
		l := in.level
		entry, _ := l.program.entry(l.current)
		switch {
		case entry.Role != syntax.Subroutine || l.prompts():
			return status.INVCALL
		case entry.Scope == l.scope:
			return nil
		}
		for entry.Scope.End == 0 {
			if !l.program.extend() {
				l.next = len(l.program.records)
				return status.MSNGENDS.With()
			}
		}
		l.next = entry.Scope.End + 1
		return nil
	}, nil
}

func compileExit(c *Compiler, command *cld.Command) (Op, error) {
	in := c.Interp
	result, err := c.statusValue(command)
	return func() error {
		code, given, err := result()
		l := in.level
		switch {
		case err != nil:
			return err
		case l.kind == promptLevel:
			return code
		case !given && in.atCaughtEnd():
			code = status.CLINormal.Inhibit()
		}
		in.SetStatus(code)
		l.showsStatus = given
		return signalExit
	}, err
}
