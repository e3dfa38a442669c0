package interp

import (
	"context"
	"sync/atomic"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/symbols"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

// Interp is the interpreter of one process. Only that process's goroutine uses it.
type Interp struct {
	Settings Settings
	// messageFileCost is what this process has been charged for its message file.
	messageFileCost int

	cli     *CLI
	process *executive.Process
	files   *rms.Process
	symbols *symbols.Table
	level   *level
	lexical lexicals.State

	// lines holds the lines that are known only by their text, and programs the
	// procedures that have run.
	lines     cache[Op]
	linesSize codeSize
	programs  cache[*program]
	// loaded leads from the names that @ was given to those programs.
	loaded map[string]*loadedFile
	// cacheSize is the sum of every codeSize, and cacheMemory the charge for it.
	cacheSize   int
	cacheMemory charge

	tracers   []Tracer
	spareStep *Step
	// inTracer is set while a tracer runs a command.
	inTracer bool

	// holes holds what the substitutions of the current line gave.
	holes []lexicals.Value
	// scratch is nil until a record is written.
	scratch []byte
	// growing is nil until a piece is added to a long string.
	growing *growingStrings
	// nesting counts the calls of Execute that are under way.
	nesting int
	// inStandIn is set while a symbol stands in for a command that is not provided.
	inStandIn bool
	// listing is the file of the innermost @/OUTPUT or CALL/OUTPUT, or nil.
	listing device.Stream
	// unanswered counts the questions that have met the end of the input.
	unanswered int
	// endCaught is set if the latest end of file went to a label.
	endCaught bool
	// typedForParent is the SPAWN or PIPE command that made the process, if a person typed it.
	typedForParent []string

	interruption
	ending Ending
}

// Settings are the choices of a process that its subprocesses inherit.
type Settings struct {
	// Verify echoes the commands of procedures, and VerifyImage their data.
	// [Interp.SetVerification] changes them.
	Verify, VerifyImage bool
	// Prefix is the F$FAO control string of SET PREFIX.
	Prefix string
	Prompt string
	// NoCarriageControl is SET PROMPT/NOCARRIAGE_CONTROL.
	NoCarriageControl bool
	NoControlY        bool
	ControlT          bool
	Keypad            device.Keypad
	// Traceback adds the file and line to messages even off a terminal.
	Traceback   bool
	Restriction Restriction
	// MessageFile may be nil. [Interp.SetMessageFile] changes it.
	MessageFile *status.File
}

// Restriction is how far an account is kept from the command prompt.
type Restriction uint8

// The restrictions, as the flags of an account give them.
const (
	Unrestricted Restriction = iota
	Restricted
	Captive
)

// DefaultPrompt is the prompt that a login starts with.
const DefaultPrompt = "$ "

// interruption is the state of Ctrl-Y.
type interruption struct {
	// noControlY and controlT mirror NoControlY and ControlT for the terminal's goroutine.
	noControlY, controlT atomic.Bool
	// pending is what a command that was interrupted must go on to do.
	pending error
	// deferred is the command that ended an interrupted procedure, and runs
	// once that has been unwound.
	deferred Op
	// offForLogin is set while Ctrl-Y is off only until the login procedures
	// end, and promptFollows while cutting them short leads to the prompt.
	offForLogin, promptFollows bool
}

// New returns an interpreter for a process, at level 0.
func New(cli *CLI, p *executive.Process, settings Settings) *Interp {
	in := &Interp{Settings: settings, cli: cli, process: p, files: p.Files()}
	in.symbols = symbols.New(cacheFirst{in})
	in.level = newLevel(in, in.newProgram(nil), nil)
	in.SetControlY(!settings.NoControlY)
	in.SetControlT(settings.ControlT)
	in.SetVerification(in.Verification())
	return in
}

// Process returns the process that the interpreter runs in.
func (in *Interp) Process() *executive.Process { return in.process }

// Context returns the context to pass to whatever blocks.
func (in *Interp) Context() context.Context { return in.process.Context() }

// Files returns the files as the process sees them.
func (in *Interp) Files() *rms.Process { return in.files }

// Table returns the declarations of the verbs.
func (in *Interp) Table() *cld.Table { return in.cli.Table() }

// Functions returns the lexical functions.
func (in *Interp) Functions() lexicals.Table { return in.cli.Functions() }

// Terminal returns the far end of the job's login, or nil.
func (in *Interp) Terminal() device.Terminal { return in.process.Terminal() }

// Symbols returns the symbol table.
func (in *Interp) Symbols() *symbols.Table { return in.symbols }

// Status returns $STATUS.
func (in *Interp) Status() status.Status { return in.symbols.Status }

// SetStatus sets $STATUS.
func (in *Interp) SetStatus(s status.Status) { in.symbols.Status = s }

// CatchEnd sets $STATUS for an end of file that goes to a label. That is no
// failure, so the level does not pass it on when it ends.
func (in *Interp) CatchEnd() { in.symbols.Status, in.endCaught = status.EOF, true }

func (in *Interp) atCaughtEnd() bool { return in.Status() == status.EOF && in.endCaught }

// Symbol returns the value of a symbol whose name is in capitals, or the zero Value.
func (in *Interp) Symbol(name string) lexicals.Value { return in.symbols.Lookup(name) }

// SetLocal defines a local symbol.
func (in *Interp) SetLocal(name string, value lexicals.Value) error {
	return in.symbols.Set(in.symbols.Slot(name), symbols.Local, value)
}

// SetGlobal defines a global symbol, whatever SET SYMBOL has hidden.
func (in *Interp) SetGlobal(name string, value lexicals.Value) error {
	defer in.symbols.Hide(symbols.General, symbols.Global, in.symbols.Hidden(symbols.General, symbols.Global))
	in.symbols.Hide(symbols.General, symbols.Global, false)
	return in.symbols.Set(in.symbols.Slot(name), symbols.Global, value)
}
