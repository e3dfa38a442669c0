package interp

import "dclsh/dcl/internal/cld"

// An Exception is the one use of an absent verb that is provided, as LINK is for
// a message file. Every other use is refused as before, or goes to a stand-in.
type Exception struct {
	Verb
	// Applies reports whether a command that matches the declaration is that use.
	Applies func(*Call) bool
}

// exception returns a way to run a command of an absent form, or nil.
func (in *Interp) exception(form *cld.Syntax, text string) Op {
	declared := in.cli.verbs().declared[form]
	if declared == nil || declared.Exception == nil {
		return nil
	}
	e := declared.Exception
	command, err := in.parseCommand(cld.NewTable([]*cld.Syntax{&e.Syntax}).Verbs()[0], text)
	if err != nil || !e.Applies(&Call{Command: command, in: in}) {
		return nil
	}
	return func() error { return in.run(&e.Verb, command) }
}
