package interp

import (
	"dclsh/dcl/internal/symbols"
	"dclsh/executive"
	"dclsh/executive/queue"
	"dclsh/executive/uaf"
	"dclsh/lexicals"
)

// lexicalEnv is an interpreter as the lexical functions see it.
type lexicalEnv struct{ in *Interp }

func (e lexicalEnv) Process() *executive.Process       { return e.in.process }
func (e lexicalEnv) Accounts() *uaf.File               { return e.in.cli.site.Accounts }
func (e lexicalEnv) Queues() *queue.Manager            { return e.in.cli.site.Queues }
func (e lexicalEnv) State() *lexicals.State            { return &e.in.lexical }
func (e lexicalEnv) Symbol(name string) lexicals.Value { return e.in.symbols.Lookup(name) }

func (e lexicalEnv) SetSymbol(name string, value lexicals.Value) error {
	return e.in.symbols.Update(name, value)
}

func (e lexicalEnv) Verification() lexicals.Verification     { return e.in.Verification() }
func (e lexicalEnv) SetVerification(v lexicals.Verification) { e.in.SetVerification(v) }

func (e lexicalEnv) Interpreter() lexicals.Interpreter {
	in, l := e.in, e.in.level
	scope := func(use symbols.Use) lexicals.Scope {
		return lexicals.Scope{
			NoLocal:  in.symbols.Hidden(use, symbols.Local),
			NoGlobal: in.symbols.Hidden(use, symbols.Global),
		}
	}
	hasKeys := in.process.Mode() != executive.BatchMode
	return lexicals.Interpreter{
		Procedure: l.name.String(), Depth: l.depth, MaxDepth: MaxDepth,
		OnSeverity: l.on.describe(), OnControlY: l.onControlY != "",
		ControlY: hasKeys && !in.Settings.NoControlY, ControlT: hasKeys && in.Settings.ControlT,
		Prompt: in.Settings.Prompt, PromptControl: !in.Settings.NoCarriageControl,
		Prefix: in.Settings.Prefix, KeyState: in.Settings.Keypad.State(),
		SymbolScope: scope(symbols.General), VerbScope: scope(symbols.Verb),
		MessageFile: in.Settings.MessageFile,
		Captive:     in.Settings.Restriction == Captive, Restricted: in.Settings.Restriction != Unrestricted,
	}
}

// Format is F$FAO with zero for every argument, which to a time directive means now.
func (in *Interp) Format(control string) (string, error) {
	function, err := in.Functions().Find("F$FAO")
	if err != nil {
		return "", err
	}
	args := make([]lexicals.Value, len(function.Args))
	for i := range args {
		args[i] = lexicals.Int(0)
	}
	args[0] = lexicals.Str(control)
	value, err := function.Call(lexicalEnv{in}, args)
	return value.String(), err
}
