package lexicals

import (
	"strings"

	"dclsh/executive"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// Verification holds the two settings of SET VERIFY.
type Verification struct{ Procedure, Image bool }

// Scope says which symbols SET SYMBOL has hidden.
type Scope struct{ NoLocal, NoGlobal bool }

// Interpreter is the state of DCL, as F$ENVIRONMENT reports it.
type Interpreter struct {
	// Procedure is the full name of the file that is running, if there is one.
	Procedure       string
	Depth, MaxDepth int
	// OnSeverity is NONE, WARNING, ERROR or SEVERE.
	OnSeverity             string
	OnControlY             bool
	ControlY, ControlT     bool
	Prompt, Prefix         string
	PromptControl          bool
	KeyState               string
	SymbolScope, VerbScope Scope
	Captive, Restricted    bool
	// MessageFile is that of SET MESSAGE, or nil.
	MessageFile *status.File
}

func interpreterFunctions() []Function {
	items := environmentItems()
	keywords := make([]Keyword, len(items))
	for i, item := range items {
		keywords[i] = Keyword{item.name, item.help}
	}
	return []Function{{
		Name: "F$ENVIRONMENT",
		Help: "Returns a setting of the command interpreter.",
		Args: []Arg{{Name: "item", Help: "The setting to return.", Keywords: keywords}},
		Example: `$ WRITE SYS$OUTPUT F$ENVIRONMENT("ON_SEVERITY")
ERROR`,
		Call: func(env Env, args []Value) (Value, error) {
			index := keywordIndex(trimBlanks(args[0].String()), keywords)
			if index < 0 {
				return Value{}, status.IVKEYW.At(keyword(args[0]))
			}
			return items[index].get(env), nil
		},
	}, {
		Name: "F$TYPE",
		Help: `Returns the type of a symbol: INTEGER, STRING or PROCESS_CONTEXT, or "" if it is not defined.

A string that is a valid number counts as an INTEGER.`,
		Args: []Arg{{Name: "symbol", Symbol: true, Help: "The name of the symbol, without quotes."}},
		Example: `$ YEAR = "1977"
$ WRITE SYS$OUTPUT F$TYPE(YEAR)
INTEGER`,
		Call: symbolType,
	}, {
		Name: "F$VERIFY",
		Help: `Returns 1 if procedure lines are being echoed and 0 if not, and may change the setting.

Written between apostrophes, it takes effect before its own line is echoed, and it works even in a comment.`,
		Args: []Arg{
			{Name: "procedure", Optional: true, Help: "True to echo commands. Given alone, it sets both."},
			{Name: "image", Optional: true, Help: "True to echo data lines."},
		},
		Example: `$ SAVED = F$VERIFY(0)
$ WRITE SYS$OUTPUT SAVED
0`,
		Call: verify,
	}}
}

func symbolType(env Env, args []Value) (Value, error) {
	value := env.Symbol(args[0].String())
	if !value.Present() {
		return Str(""), nil
	}
	if env.State().scans.isContext(value) {
		return Str("PROCESS_CONTEXT"), nil
	}
	if _, number := ParseInt(value.text); number || value.IsInt() {
		return Str("INTEGER"), nil
	}
	return Str("STRING"), nil
}

func verify(env Env, args []Value) (Value, error) {
	was := env.Verification()
	if procedure, image := args[0], args[1]; procedure.Present() {
		if !image.Present() {
			image = procedure
		}
		env.SetVerification(Verification{Procedure: procedure.Int()&1 == 1, Image: image.Int()&1 == 1})
	}
	if was.Procedure {
		return Int(1), nil
	}
	return Int(0), nil
}

type environmentItem struct {
	name, help string
	get        func(Env) Value
}

func environmentItems() []environmentItem {
	return []environmentItem{
		{"CAPTIVE", "TRUE in a captive account.", func(e Env) Value { return Bool(e.Interpreter().Captive) }},
		{"CONTROL", "The control keys that are on, such as T,Y.",
			func(e Env) Value { return e.Interpreter().controlKeys(true) }},
		{"DEFAULT", "The default device and directory.",
			func(e Env) Value { return Str(e.Process().Files().Default()) }},
		{"DEPTH", "The procedure level, which is 0 at the prompt.",
			func(e Env) Value { return Int(int32(e.Interpreter().Depth)) }},
		{"DISIMAGE", "TRUE if the account may not run images of its own.",
			func(e Env) Value { return Bool(!e.Process().HostAccess()) }},
		{"INTERACTIVE", "TRUE in an interactive process.",
			func(e Env) Value { return Bool(e.Process().Mode() == executive.InteractiveMode) }},
		{"KEY_STATE", "The state of the keypad.", func(e Env) Value { return Str(e.Interpreter().KeyState) }},
		{"MAX_DEPTH", "The number of procedure levels.",
			func(e Env) Value { return Int(int32(e.Interpreter().MaxDepth)) }},
		{"MESSAGE", "The qualifiers that make SET MESSAGE restore the current setting.", messageQualifiers},
		{"NOCONTROL", "The control keys that are off.",
			func(e Env) Value { return e.Interpreter().controlKeys(false) }},
		{"ON_CONTROL_Y", "TRUE if this level has an ON CONTROL_Y action.",
			func(e Env) Value { return Bool(e.Interpreter().OnControlY) }},
		{"ON_SEVERITY", "The severity of the ON action: WARNING, ERROR, SEVERE, or NONE after SET NOON.",
			func(e Env) Value { return Str(e.Interpreter().OnSeverity) }},
		{"OUTPUT_RATE", "In a batch job, what SET OUTPUT_RATE gave, or else a minute.", outputRate},
		{"PROCEDURE", "The full name of the current procedure's file.",
			func(e Env) Value { return Str(e.Interpreter().Procedure) }},
		{"PROMPT", "The command prompt.", func(e Env) Value { return Str(e.Interpreter().Prompt) }},
		{"PROMPT_CONTROL", "FALSE after SET PROMPT/NOCARRIAGE_CONTROL.",
			func(e Env) Value { return Bool(e.Interpreter().PromptControl) }},
		{"PROTECTION", "The protection of new files, as SET PROTECTION/DEFAULT takes it.",
			func(e Env) Value { return Str(e.Process().Files().Protection().Long(security.FileLetters)) }},
		{"RESTRICTED", "TRUE in a restricted or captive account.",
			func(e Env) Value { return Bool(e.Interpreter().Restricted) }},
		{"SYMBOL_SCOPE", "Which symbols expressions see, such as LOCAL,GLOBAL.",
			func(e Env) Value { return e.Interpreter().SymbolScope.value() }},
		{"VERB_SCOPE", "Which symbols may be the first word of a command.",
			func(e Env) Value { return e.Interpreter().VerbScope.value() }},
		{"VERIFY_IMAGE", "TRUE if data lines are echoed.", func(e Env) Value { return Bool(e.Verification().Image) }},
		{"VERIFY_PREFIX", "The control string of SET PREFIX.",
			func(e Env) Value { return Str(e.Interpreter().Prefix) }},
		{"VERIFY_PROCEDURE", "TRUE if commands are echoed.",
			func(e Env) Value { return Bool(e.Verification().Procedure) }},
	}
}

func (i Interpreter) controlKeys(on bool) Value {
	var keys []string
	if i.ControlT == on {
		keys = append(keys, "T")
	}
	if i.ControlY == on {
		keys = append(keys, "Y")
	}
	return Str(strings.Join(keys, ","))
}

func (s Scope) value() Value {
	return Str(negatedIf(s.NoLocal, "LOCAL") + "," + negatedIf(s.NoGlobal, "GLOBAL"))
}

func messageQualifiers(env Env) Value {
	parts := env.Process().Settings().Messages
	return Str("/" + negatedIf(parts&status.FacilityPart == 0,
		"FACILITY") + "/" + negatedIf(parts&status.SeverityPart == 0, "SEVERITY") +
		"/" + negatedIf(parts&status.IdentPart == 0, "IDENTIFICATION") + "/" + negatedIf(parts&status.TextPart == 0,
		"TEXT"))
}

func negatedIf(negated bool, word string) string {
	if negated {
		return "NO" + word
	}
	return word
}
