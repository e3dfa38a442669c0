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
		Control: on, Success: status.CLINormal,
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

// ParseOn reads the text after ON. The condition is its keyword in full.
func ParseOn(text string) (condition, command string, err error) {
	before, command, found := syntax.SplitCondition(text)
	word, extra := syntax.FirstWord(before)
	word = syntax.Upcase(word)
	for _, name := range [...]string{"WARNING", "ERROR", "SEVERE_ERROR", "CONTROL_Y"} {
		if word != "" && strings.HasPrefix(name, word[:min(len(word), 4)]) {
			condition = name
		}
	}
	switch {
	case condition == "":
		err = status.ONERR.At(" " + word)
	case !found || syntax.TrimBlanks(extra) != "":
		err = status.NOTHEN
	case command == "":
		err = status.INSFPRM
	}
	return condition, command, err
}

func on(c *Call, in *Interp) error {
	condition, command, err := ParseOn(c.Param(0))
	l := in.level
	switch {
	case err != nil:
		return err
	case l.prompts():
		return status.ONLEVL
	}
	action, onControlY := l.on, l.onControlY
	// The copy keeps the rest of the line out of memory.
	command = strings.Clone(command)
	switch condition {
	case "CONTROL_Y":
		onControlY = command
	case "WARNING":
		action = onAction{severity: status.SeverityWarning, command: command}
	case "ERROR":
		action = onAction{severity: status.SeverityError, command: command}
	default:
		action = onAction{severity: status.SeverityFatal, command: command}
	}
	if err := l.actionMemory.resize(cacheFirst{in}, len(action.command)+len(onControlY)); err != nil {
		return err
	}
	l.on, l.onControlY = action, onControlY
	return nil
}
