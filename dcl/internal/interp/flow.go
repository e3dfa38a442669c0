package interp

import (
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

// MaxGosubs is how many GOSUB commands may be under way in one level.
const MaxGosubs = 256

// Verbs returns the commands that steer a procedure.
func Verbs() []Verb { return slices.Concat(blockVerbs(), jumpVerbs(), procedureVerbs(), onVerbs()) }

func jumpVerbs() []Verb {
	label := []cld.Param{{Name: "label", Kind: cld.Label}}
	const gosubExample = `$ GOSUB GREET
Hello
$ EXIT
$ GREET:
$ WRITE SYS$OUTPUT "Hello"
$ RETURN`
	return []Verb{{
		Syntax: cld.Syntax{
			Name: "GOTO", Params: label, EndsFlow: true,
			Help: `Goes to a label in the current procedure or subroutine.

Of two labels with one name, the one read last counts. A label inside another IF block cannot be reached. If the label
is not found, the procedure ends.`,
			Example: `$ N = 0
$ AGAIN:
$ N = N + 1
$ IF N .LT. 3 THEN GOTO AGAIN
$ WRITE SYS$OUTPUT N
3`,
		},
		Compile: func(c *Compiler, command *cld.Command) (Op, error) {
			return c.Jump(command.Param(0), status.USGOTO), nil
		},
	}, {
		Syntax: cld.Syntax{
			Name: "GOSUB", Params: label, Example: gosubExample,
			Help: `Goes to a label, and comes back at the next RETURN.

Unlike CALL it starts no new level, so symbols and labels are shared with the caller.`,
		},
		Compile: compileGosub,
	}, {
		Syntax: cld.Syntax{
			Name: "RETURN", Example: gosubExample, EndsFlow: true,
			Help: "Goes back to the command after the latest GOSUB.",
			Params: []cld.Param{{
				Name: "status", Kind: cld.Expressions, Optional: true,
				Help: "The new value of $STATUS. A failure shows its message, and ON sees it.",
			}},
		},
		Compile: compileReturn,
	}, {
		Syntax: cld.Syntax{
			Name: "CONTINUE", Synonyms: []string{"C"},
			Help: `Resumes the command or procedure that Ctrl-Y interrupted.

In a procedure it does nothing, which makes it an action for ON that ignores a failure.`,
			Example: `$ ON ERROR THEN CONTINUE`,
		},
		Compile: func(c *Compiler, _ *cld.Command) (Op, error) {
			in := c.Interp
			return func() error {
				if in.level.suspended() || in.level.stopped != nil {
					return signalContinue
				}
				return nil
			}, nil
		},
	}}
}

func compileGosub(c *Compiler, command *cld.Command) (Op, error) {
	in, jump := c.Interp, c.Jump(command.Param(0), status.USGOSUB)
	return func() error {
		l := in.level
		if len(l.gosubs) == MaxGosubs {
			return status.GOSUBMAX.With(MaxGosubs)
		}
		call := gosub{from: l.current, back: l.next}
		err := jump()
		if err == nil {
			l.gosubs = append(l.gosubs, call)
		}
		return err
	}, nil
}

func compileReturn(c *Compiler, command *cld.Command) (Op, error) {
	in := c.Interp
	result, err := c.statusValue(command)
	return func() error {
		code, given, err := result()
		if err != nil {
			return err
		}
		l := in.level
		if last := len(l.gosubs) - 1; last >= 0 {
			l.next, l.gosubs = l.gosubs[last].back, l.gosubs[:last]
		}
		in.SetStatus(code)
		if given && !code.OK() {
			err = code
		}
		if l.next == withinCommand {
			_ = in.settle(err, builtInStreams) // The command around the GOSUB looks at $STATUS.
			return signalExit
		}
		return err
	}, err
}

// A statusParameter returns a status, and whether the command gave it.
type statusParameter func() (code status.Status, given bool, err error)

// statusValue compiles the parameter of EXIT or RETURN. Without one, the value
// is $STATUS, marked as shown.
func (c *Compiler) statusValue(command *cld.Command) (statusParameter, error) {
	in := c.Interp
	if syntax.TrimBlanks(command.Param(0)) == "" {
		return func() (status.Status, bool, error) { return in.Status().Inhibit(), false, nil }, nil
	}
	expression, err := c.expression(command.Param(0))
	return func() (status.Status, bool, error) {
		value, err := expression()
		return status.Status(value.Int()), true, err
	}, err
}
