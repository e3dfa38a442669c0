package interp

import (
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

// onAction is what a level does when a command fails.
type onAction struct {
	severity status.Severity
	// command is empty for the default action, which ends the level.
	command string
	// off is SET NOON.
	off bool
}

func defaultAction() onAction { return onAction{severity: status.SeverityError} }

// describe returns the severity as F$ENVIRONMENT does.
func (a onAction) describe() string {
	switch {
	case a.off:
		return "NONE"
	case a.severity == status.SeverityWarning:
		return "WARNING"
	case a.severity == status.SeverityError:
		return "ERROR"
	}
	return "SEVERE"
}

// onFailure takes the level's action, if $STATUS is grave enough. An action
// fires once, and then the default is back.
func (in *Interp) onFailure(l *level) error {
	action := l.on
	if action.off || l.prompts() || in.Status().Severity() < action.severity {
		return nil
	}
	l.on = defaultAction()
	if action.command == "" {
		in.SetStatus(in.Status().Inhibit())
		return signalExit
	}
	return in.compiled(action.command)()
}

func onVerbs() []Verb {
	return []Verb{{
		Syntax: cld.Syntax{
			Name: "ON",
			Help: `Says what a procedure does when a command fails, or when Ctrl-Y is pressed.

The condition is WARNING, ERROR, SEVERE_ERROR or CONTROL_Y. A severity includes the graver ones. An action for a
severity is taken once, and then the default is back: an error ends the procedure. Each procedure level starts with
the default.`,
			Params: []cld.Param{{Name: "condition THEN command", Prompt: "Condition", Kind: cld.Rest}},
			Example: `$ ON WARNING THEN WRITE SYS$OUTPUT "Carrying on"
$ CLOSE NOT_OPEN
%DCL-W-UNDFIL, file has not been opened by DCL - check logical name
Carrying on`,
		},
		Compile: compileFromTree,
	}, {
		Syntax: cld.Syntax{
			Name: "SET ON", Negatable: true,
			Help: `Turns the checking of $STATUS after each command on or off.

After SET NOON no failure ends the current procedure level. SET ON brings back the action of the latest ON command.`,
			Example: `$ SET NOON
$ WRITE SYS$OUTPUT F$ENVIRONMENT("ON_SEVERITY")
NONE`,
		},
		Control: func(c *Call, in *Interp) error {
			in.level.on.off = c.KeywordNegated
			return nil
		},
		Success: status.CLINormal,
	}}
}

func (c *Compiler) on(node *syntax.OnStmt) (Op, error) {
	switch {
	case c.holes:
		return nil, errShape // The action is kept as text, which must have this line's values.
	case node.Err != nil:
		return nil, node.Err
	}
	// The copy keeps the rest of the line out of memory.
	in, event, command := c.Interp, node.Event, strings.Clone(node.Inner().Source().Raw)
	return func() error { return in.setAction(event, command) }, nil
}

func (in *Interp) setAction(event syntax.Event, command string) error {
	l := in.level
	if l.prompts() {
		return status.ONLEVL
	}
	action, onControlY := l.on, l.onControlY
	switch event {
	case syntax.OnControlY:
		onControlY = command
	case syntax.OnWarning:
		action = onAction{severity: status.SeverityWarning, command: command}
	case syntax.OnError:
		action = onAction{severity: status.SeverityError, command: command}
	case syntax.OnSevereError:
		action = onAction{severity: status.SeverityFatal, command: command}
	}
	if err := l.actionMemory.resize(cacheFirst{in}, len(action.command)+len(onControlY)); err != nil {
		return err
	}
	l.on, l.onControlY = action, onControlY
	in.SetStatus(status.CLINormal)
	return nil
}
