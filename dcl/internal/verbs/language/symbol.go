package language

import (
	"fmt"
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/symbols"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
	"dclsh/executive/wildcard"
)

func symbolVerbs() []interp.Verb {
	name := []cld.Param{{Name: "symbol", Kind: cld.SymbolName, Optional: true}}
	return []interp.Verb{{
		Syntax: cld.Syntax{
			Name: "SHOW SYMBOL", Params: name,
			Help: `Shows the value of a symbol.

One equals sign marks a local symbol and two a global one. The name may hold the wildcards * and %.`,
			Qualifiers: []cld.Qualifier{
				{Name: "ALL", Help: "Shows every local symbol of the current level, or with /GLOBAL every global one."},
				{Name: "GLOBAL", Help: "Looks only among the global symbols."},
				{Name: "LOCAL", Help: "Looks only among the local symbols of the current level."},
				{
					Name: "LOG", Support: cld.Meaningless,
					Help: "A value is never cut short, so there is nothing to report.",
				},
			},
			Conflicts: [][]string{{"GLOBAL", "LOCAL"}},
			Example: `$ COUNT = 10
$ SHOW SYMBOL COUNT
  COUNT = 10   Hex = 0000000A  Octal = 00000000012`,
		},
		Control: showSymbol,
	}, {
		Syntax: cld.Syntax{
			Name: "DELETE/SYMBOL", Params: name,
			Help: "Deletes a symbol.",
			Qualifiers: []cld.Qualifier{
				{
					Name: "ALL",
					Help: "Deletes every local symbol of the current level, or with /GLOBAL every global one.",
				},
				{Name: "GLOBAL", Help: "Deletes a global symbol."},
				{Name: "LOCAL", Help: "Deletes a local symbol of the current level, which is the default."},
				{Name: "LOG", Help: "Names each symbol that is deleted."},
			},
			Conflicts: [][]string{{"GLOBAL", "LOCAL"}},
			Example: `$ SAY == "WRITE SYS$OUTPUT"
$ DELETE/SYMBOL/GLOBAL/LOG SAY
%DCL-I-DELSYM, GLOBAL symbol SAY has been deleted`,
		},
		Control: deleteSymbol, Success: status.CLINormal,
	}, {
		Syntax: cld.Syntax{
			Name: "SET SYMBOL",
			Help: `Hides the symbols of outer levels from a procedure, or shows them again.

The setting holds for the current level and those that it calls, and ends with the level.`,
			Qualifiers: []cld.Qualifier{
				{
					Name: "SCOPE", Kind: cld.OneOf, List: true, Positive: true, Help: "Says which symbols are in view.",
					Keywords: []cld.Keyword{
						{Name: "LOCAL", Negatable: true, Help: "The local symbols of outer levels."},
						{Name: "GLOBAL", Negatable: true, Help: "The global symbols."},
					},
				},
				{Name: "ALL", Help: "Applies the scope to every use of a symbol, which is the default."},
				{Name: "GENERAL", Help: "Applies it to all but the first word of a command."},
				{Name: "VERB", Help: "Applies it only to the first word of a command."},
			},
			Conflicts: [][]string{{"ALL", "GENERAL", "VERB"}},
			Example: `$ DELETE == "DELETE/CONFIRM"
$ SET SYMBOL/SCOPE=(NOLOCAL,NOGLOBAL)
$ WRITE SYS$OUTPUT "<", F$TYPE(DELETE), ">"
<>`,
		},
		Control: setSymbol, Success: status.CLINormal,
	}}
}

func symbolKind(c *interp.Call) symbols.Kind {
	if c.Has("GLOBAL") {
		return symbols.Global
	}
	return symbols.Local
}

func showSymbol(c *interp.Call, in *interp.Interp) error {
	name, table := syntax.Upcase(c.Param(0)), in.Symbols()
	var found []symbols.Symbol
	switch {
	case name == "" && !c.Has("ALL"):
		return status.INSFPRM
	case name == "":
		found = table.All(symbolKind(c))
	case wildcard.In(name):
		if !c.Has("GLOBAL") {
			found = table.All(symbols.Local)
		}
		if !c.Has("LOCAL") {
			found = append(found, table.All(symbols.Global)...)
		}
		found = slices.DeleteFunc(found, func(symbol symbols.Symbol) bool { return !wildcard.Match(name, symbol.Name) })
	default:
		symbol, defined := table.Visible(name)
		if c.Has("LOCAL") || c.Has("GLOBAL") {
			symbol, defined = table.Describe(name, symbolKind(c))
		}
		if defined {
			found = append(found, symbol)
		}
	}
	if len(found) == 0 && name != "" {
		return status.UNDSYM
	}
	for _, symbol := range found {
		if err := c.Print(symbolLine(symbol)); err != nil {
			return err
		}
	}
	return interp.Done
}

func symbolLine(symbol symbols.Symbol) string {
	operator := "="
	if symbol.Kind == symbols.Global {
		operator = "=="
	}
	if value := symbol.Value; value.IsInt() {
		return fmt.Sprintf("  %s %s %d   Hex = %08X  Octal = %011o",
			symbol.Spelling(), operator, value.Int(), uint32(value.Int()), uint32(value.Int()))
	}
	text := []byte(symbol.Value.String())
	for i, c := range text {
		if c < ' ' || c == 0x7F {
			text[i] = '.'
		}
	}
	return fmt.Sprintf(`  %s %s "%s"`, symbol.Spelling(), operator, text)
}

func deleteSymbol(c *interp.Call, in *interp.Interp) error {
	kind, names := symbolKind(c), []string{syntax.Upcase(c.Param(0))}
	switch {
	case names[0] != "":
	case !c.Has("ALL"):
		return status.INSFPRM
	default:
		names = nil
		for _, symbol := range in.Symbols().All(kind) {
			names = append(names, symbol.Name)
		}
	}
	for _, name := range names {
		switch err := in.Symbols().Delete(name, kind); {
		case err == status.PERMSYM && c.Has("ALL"):
		case err != nil:
			return err
		case c.Has("LOG"):
			c.Report(status.DELSYM.With([...]string{symbols.Local: "LOCAL", symbols.Global: "GLOBAL"}[kind], name))
		}
	}
	return nil
}

func setSymbol(c *interp.Call, in *interp.Interp) error {
	for _, scope := range c.Values("SCOPE") {
		kind := symbols.Local
		if scope.Text == "GLOBAL" {
			kind = symbols.Global
		}
		if !c.Has("VERB") {
			in.Symbols().Hide(symbols.General, kind, scope.Negated)
		}
		if !c.Has("GENERAL") {
			in.Symbols().Hide(symbols.Verb, kind, scope.Negated)
		}
	}
	return nil
}
