package interp

import (
	"context"

	"dclsh/dcl/internal/cld"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

// This file is all that an ordinary verb can ask of the interpreter, which is
// about what an image can ask of DCL on OpenVMS. None of it changes the flow of
// a procedure or ends the process. A verb that must do so declares [Verb.Control].

// Process returns the process that the command runs in.
func (c *Call) Process() *executive.Process { return c.in.process }

// Context returns the context to pass to whatever blocks.
func (c *Call) Context() context.Context { return c.in.process.Context() }

// Files returns the files as the process sees them.
func (c *Call) Files() *rms.Process { return c.in.files }

// Site returns the accounts, queues and the like of the system.
func (c *Call) Site() Site { return c.in.cli.site }

// Table returns the declarations of the verbs.
func (c *Call) Table() *cld.Table { return c.in.cli.Table() }

// Functions returns the lexical functions.
func (c *Call) Functions() lexicals.Table { return c.in.cli.Functions() }

// Terminal returns the far end of the job's login, or nil.
func (c *Call) Terminal() device.Terminal { return c.in.process.Terminal() }

// Keypad returns the key definitions of the process.
func (c *Call) Keypad() *device.Keypad { return &c.in.Settings.Keypad }

// Restricted returns how far the account is kept from the command prompt.
func (c *Call) Restricted() Restriction { return c.in.Settings.Restriction }

// Status returns $STATUS, which is still that of the previous command.
func (c *Call) Status() status.Status { return c.in.Status() }

// Symbol returns the value of a symbol whose name is in capitals, or the zero Value.
func (c *Call) Symbol(name string) lexicals.Value { return c.in.Symbol(name) }

// SymbolNames returns, in no order, the names of the symbols that are in view.
func (c *Call) SymbolNames() []string {
	var names []string
	for _, symbol := range c.in.symbols.Snapshot(true) {
		names = append(names, symbol.Name)
	}
	return names
}

// SetLocal defines a local symbol.
func (c *Call) SetLocal(name string, value lexicals.Value) error { return c.in.SetLocal(name, value) }

// SetGlobal defines a global symbol, whatever SET SYMBOL has hidden.
func (c *Call) SetGlobal(name string, value lexicals.Value) error { return c.in.SetGlobal(name, value) }

// Interactive reports whether a person is there to answer: SYS$COMMAND is a tty.
func (c *Call) Interactive() bool { return c.in.Interactive() }

// Ask reads a line from SYS$COMMAND.
func (c *Call) Ask(options device.ReadOptions) (string, error) {
	return c.in.Read(c.in.files.Standard(rms.Command), options)
}

// OpenOutput opens a file for /OUTPUT, which may be read while it is written.
func (c *Call) OpenOutput(name rms.Name) (device.Stream, error) { return c.in.openOutput(name) }

// OpenError words the failure to open a file as DCL does. Condition is OPENIN
// or OPENOUT, but $STATUS gets the cause.
func (c *Call) OpenError(condition status.Status, name rms.Name, cause error) error {
	return c.in.OpenError(condition, name, cause)
}

// Resumable runs a wait, and again after each Ctrl-Y that CONTINUE answers.
func (c *Call) Resumable(wait func() error) error { return c.in.Resumable(wait) }

// HeedsControlY reports whether Ctrl-Y interrupts the command.
func (c *Call) HeedsControlY() bool { return !c.in.Settings.NoControlY }

// Interrupted is for a command that can be resumed, when Ctrl-Y has cut its
// wait short or its program has stopped. It reports whether to go on. If not,
// the command cleans up and returns.
func (c *Call) Interrupted() (continued bool) { return c.in.interrupted() }
