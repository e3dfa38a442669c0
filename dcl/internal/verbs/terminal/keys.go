package terminal

import (
	"cmp"
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/device"
	"dclsh/executive/status"
)

// Key definitions travel with every prompt, and are charged to no quota.
const maxKeyDefinitions, maxKeyText = 500, 1024

const keyNames = "PF1 PF2 PF3 PF4 KP0 KP1 KP2 KP3 KP4 KP5 KP6 KP7 KP8 KP9 PERIOD COMMA MINUS ENTER LEFT RIGHT " +
	"E1 E2 E3 E4 E5 E6 HELP DO F5 F6 F7 F8 F9 F10 F11 F12 F13 F14 F17 F18 F19 F20"

// keyNamed returns the usual name of a key, some of which have two.
func keyNamed(name string) (string, error) {
	name = cmp.Or(map[string]string{
		"FIND": "E1", "INSERT_HERE": "E2", "REMOVE": "E3", "SELECT": "E4", "PREV_SCREEN": "E5", "NEXT_SCREEN": "E6",
		"F1": "PF1", "F2": "PF2", "F3": "PF3", "F4": "PF4", "F15": "HELP", "F16": "DO",
	}[name], name)
	if !slices.Contains(strings.Fields(keyNames), name) {
		return "", status.IVKEYNAM.At(name)
	}
	return name, nil
}

func keyVerbs() []interp.Verb {
	key := cld.Param{Name: "key-name", Prompt: "Key name", Help: "One of " + strings.ReplaceAll(keyNames, " ", ", ") +
		". On a PC keyboard, F1 to F4 are PF1 to PF4. The keypad's keys need SET TERMINAL/APPLICATION_KEYPAD."}
	anyKey := cld.Param{Name: "key-name", Optional: true, Help: "The key, unless /ALL is given."}
	log := cld.Qualifier{Name: "LOG", Help: "Reports the change. This is the default."}
	states := cld.Qualifier{
		Name: "STATE", Kind: cld.Text, List: true,
		Help: "The states to look in, in place of the current one.",
	}
	return []interp.Verb{
		{Run: defineKey, Syntax: cld.Syntax{
			Name: "DEFINE/KEY",
			Help: "Makes a function key type a piece of text at the prompt.",
			Example: `$ DEFINE/KEY/TERMINATE PF2 "SHOW TIME"
%DCL-I-DEFKEY, DEFAULT key PF2 has been defined`,
			Params: []cld.Param{key, {
				Name: "equivalence-string", Prompt: "Equivalence",
				Help: "The text. Quotes keep its blanks and its case.",
			}},
			Qualifiers: []cld.Qualifier{
				{Name: "ECHO", Help: "Shows the text. This is the default; /NOECHO needs /TERMINATE."},
				{Name: "ERASE", Help: "Empties the line first."},
				{
					Name: "IF_STATE", Kind: cld.Text, List: true,
					Help: "The states in which the definition applies, in place of the current one.",
				},
				{Name: "LOCK_STATE", Help: "Keeps the state of /SET_STATE until something changes it."},
				log,
				{Name: "SET_STATE", Kind: cld.Text, Help: "The state for the next key."},
				{Name: "TERMINATE", Help: "Ends the line after the text, as Return does."},
			},
		}},
		{Run: deleteKey, Syntax: cld.Syntax{
			Name: "DELETE/KEY",
			Help: "Removes what DEFINE/KEY gave a key.",
			Example: `$ DEFINE/KEY/NOLOG PF2 "SHOW TIME"
$ DELETE/KEY PF2
%DCL-I-DELKEY, DEFAULT key PF2 has been deleted`,
			Params: []cld.Param{anyKey},
			Qualifiers: []cld.Qualifier{
				{Name: "ALL", Positive: true, Help: "Removes every definition of the state."}, log, states,
			},
		}},
		{Run: setKey, Syntax: cld.Syntax{
			Name: "SET KEY",
			Help: "Chooses which set of key definitions is in force.",
			Example: `$ SET KEY/STATE=GOLD
%DCL-I-SETKEY, keypad state has been set to GOLD`,
			Qualifiers: []cld.Qualifier{log, {Name: "STATE", Kind: cld.Text, Help: "The new state."}},
		}},
		{Run: showKey, Syntax: cld.Syntax{
			Name: "SHOW KEY",
			Help: "Shows key definitions.",
			Example: `$ DEFINE/KEY/NOLOG/TERMINATE PF2 "SHOW TIME"
$ SHOW KEY/FULL PF2
DEFAULT keypad definitions:
  PF2 = "SHOW TIME"  (echo,terminate,noerase,nolock)`,
			Params: []cld.Param{anyKey},
			Qualifiers: []cld.Qualifier{
				{
					Name: "ALL", Positive: true,
					Help: "Shows every definition of the state. So does leaving out the key.",
				},
				{Name: "BRIEF", Help: "Shows only the text. This is the default."},
				{Name: "DIRECTORY", Positive: true, Help: "Lists the states that have definitions."},
				{Name: "FULL", Help: "Shows the qualifiers of each definition too."},
				states,
			},
		}},
	}
}

// statesIn returns the states that a qualifier names, or else the current one.
func statesIn(c *interp.Call, qualifier string) []string {
	if states := c.Values(qualifier).Texts(); len(states) > 0 {
		return states
	}
	return []string{c.Keypad().State()}
}

func logChange(c *interp.Call, message error) {
	if !c.Negated("LOG") {
		c.Report(message)
	}
}

func defineKey(c *interp.Call) error {
	key, err := keyNamed(c.Param(0))
	if err != nil {
		return err
	}
	definition := device.KeyDefinition{
		Key: key, Text: c.Param(1), NextState: c.Text("SET_STATE"),
		Lock: c.Has("LOCK_STATE"), Terminate: c.Has("TERMINATE"), Erase: c.Has("ERASE"), NoEcho: c.Negated("ECHO"),
	}
	if definition.NoEcho && !definition.Terminate {
		return status.CONFLICT.At("NOECHO")
	}
	keypad := c.Keypad()
	for _, definition.State = range statesIn(c, "IF_STATE") {
		_, replaces := keypad.Lookup(definition.State, key)
		switch {
		case max(len(definition.Text), len(definition.State), len(definition.NextState)) > maxKeyText:
			return status.LIMIT.With("the length of a key definition", maxKeyText)
		case !replaces && len(keypad.Definitions()) >= maxKeyDefinitions:
			return status.LIMIT.With("the number of key definitions", maxKeyDefinitions)
		}
		keypad.Define(definition)
		logChange(c, status.DEFKEY.With(definition.State, key))
	}
	return nil
}

// chosenKeys returns the definitions in a state of the key that the command
// names, or of every key if it names none.
func chosenKeys(c *interp.Call, state string) ([]device.KeyDefinition, error) {
	if c.Param(0) == "" {
		elsewhere := func(d device.KeyDefinition) bool { return d.State != state }
		return slices.DeleteFunc(c.Keypad().Definitions(), elsewhere), nil
	}
	key, err := keyNamed(c.Param(0))
	if err != nil {
		return nil, err
	}
	definition, defined := c.Keypad().Lookup(state, key)
	if !defined {
		return nil, status.UNDKEY.With(state, key)
	}
	return []device.KeyDefinition{definition}, nil
}

func deleteKey(c *interp.Call) error {
	if c.Param(0) == "" && !c.Has("ALL") {
		return status.INSFPRM
	}
	for _, state := range statesIn(c, "STATE") {
		definitions, err := chosenKeys(c, state)
		if err != nil {
			c.Report(err)
		}
		for _, definition := range definitions {
			c.Keypad().Delete(state, definition.Key)
			logChange(c, status.DELKEY.With(state, definition.Key))
		}
	}
	return nil
}

func setKey(c *interp.Call) error {
	state := statesIn(c, "STATE")[0]
	c.Keypad().SetState(state)
	logChange(c, status.SETKEY.With(state))
	return nil
}

func showKey(c *interp.Call) error {
	var lines []string
	if c.Has("DIRECTORY") {
		for _, definition := range c.Keypad().Definitions() {
			lines = append(lines, definition.State)
		}
		return c.Print(slices.Compact(lines)...)
	}
	for _, state := range statesIn(c, "STATE") {
		definitions, err := chosenKeys(c, state)
		if err != nil {
			c.Report(err)
			continue
		}
		lines = []string{state + " keypad definitions:"}
		for _, definition := range definitions {
			lines = append(lines, describeKey(definition, c.Has("FULL") || c.Negated("BRIEF")))
		}
		if err := c.Print(lines...); err != nil {
			return err
		}
	}
	return nil
}

func describeKey(d device.KeyDefinition, full bool) string {
	line := "  " + d.Key + " = " + syntax.Quote(d.Text)
	if !full {
		return line
	}
	details := []string{
		choose(d.NoEcho, "noecho", "echo"), choose(d.Terminate, "terminate", "noterminate"),
		choose(d.Erase, "erase", "noerase"), choose(d.Lock, "lock", "nolock"),
	}
	if d.NextState != "" {
		details = append(details, "state="+d.NextState)
	}
	return line + "  (" + strings.Join(details, ",") + ")"
}
