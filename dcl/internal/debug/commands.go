package debug

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/help"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

// An action carries out a command of the debugger.
type action func(*debugger, *cld.Command) error

type command struct {
	cld.Syntax
	run action
}

const placeHelp = `A label, or %LINE and a number. For another procedure, put its name and a backslash first, as in
SETUP\%LINE 12.`

func commands() []command {
	symbols := []cld.Param{{Name: "symbol", Kind: cld.SymbolName, List: true, Help: "One or more symbols."}}
	return []command{
		{cld.Syntax{
			Name: "STEP", Synonyms: []string{"S"}, Help: "Runs one command, and stops before the next.",
			Params: []cld.Param{{
				Name: "count", Kind: cld.Number, Optional: true, Default: "1", Help: "How many commands to run.",
			}},
			Qualifiers: []cld.Qualifier{
				{Name: "OVER", Positive: true, Help: "Runs an @, CALL or GOSUB as one command. This is the default."},
				{Name: "INTO", Positive: true, Help: "Stops at the first command of an @, CALL or GOSUB."},
				{Name: "RETURN", Positive: true, Help: "Runs until the current @, CALL or GOSUB has returned."},
			},
			Conflicts: [][]string{{"OVER", "INTO", "RETURN"}},
		}, (*debugger).step},
		{cld.Syntax{
			Name: "GO", Synonyms: []string{"G"}, Help: "Runs until a breakpoint, a watch or the end.",
		}, (*debugger).resume},
		{cld.Syntax{
			Name: "SET BREAK",
			Help: `Stops before a label or a line.

With WHEN (expression) after the place, it stops only if the expression is true.`,
			Params: []cld.Param{{Name: "place", Kind: cld.Rest, Help: placeHelp}},
		}, (*debugger).setBreak},
		{cld.Syntax{
			Name: "SET BREAK/EXCEPTION", Help: "Stops after any command that fails, before ON acts.",
		}, breakOnFailure(true)},
		{cld.Syntax{
			Name: "SET WATCH", Params: symbols, Help: "Stops after a command that changes a symbol.",
		}, (*debugger).setWatch},
		{cld.Syntax{
			Name: "CANCEL BREAK", Help: "Removes a breakpoint.",
			Params: []cld.Param{{Name: "place", Kind: cld.Rest, Help: placeHelp}},
		}, (*debugger).cancelBreak},
		{cld.Syntax{Name: "CANCEL BREAK/ALL", Help: "Removes every breakpoint."}, (*debugger).cancelAllBreaks},
		{cld.Syntax{Name: "CANCEL BREAK/EXCEPTION", Help: "Undoes SET BREAK/EXCEPTION."}, breakOnFailure(false)},
		{cld.Syntax{Name: "CANCEL WATCH", Params: symbols, Help: "Removes a watch."}, (*debugger).cancelWatch},
		{cld.Syntax{Name: "SHOW BREAK", Help: "Lists the breakpoints."}, (*debugger).showBreaks},
		{cld.Syntax{Name: "SHOW WATCH", Help: "Lists the symbols that are watched."}, (*debugger).showWatches},
		{cld.Syntax{
			Name: "SHOW CALLS", Help: "Lists the current line, and each GOSUB, CALL and @ that led to it.",
		}, (*debugger).showCalls},
		{cld.Syntax{
			Name: "EXAMINE", Synonyms: []string{"E", "EX"}, Params: symbols, Help: "Shows the value of a symbol.",
		}, (*debugger).examine},
		{cld.Syntax{
			Name: "EVALUATE", Help: "Shows the value of an expression.",
			Params: []cld.Param{{Name: "expression", Kind: cld.Rest, Help: "What may follow = in an assignment."}},
		}, (*debugger).evaluate},
		{cld.Syntax{
			Name: "TYPE", Help: "Shows lines of the current procedure.",
			Params: []cld.Param{{
				Name: "lines", Kind: cld.Rest, Optional: true,
				Help: "A line, or a range such as 10:20. The default is the lines around the current one.",
			}},
		}, (*debugger).typeLines},
		{cld.Syntax{
			Name: "DCL",
			Help: `Runs a DCL command with the procedure's symbols, which it may change.

The procedure keeps its $STATUS and its place. The substitutions of the current line have already been made.`,
			Params: []cld.Param{{Name: "command", Kind: cld.Rest, Help: "The command, as at the DCL prompt."}},
		}, (*debugger).runDCL},
		{cld.Syntax{
			Name: "HELP", Help: "Lists the debugger's commands, or describes one.",
			Params: []cld.Param{{Name: "command", Kind: cld.Rest, Optional: true, Help: "A command of the debugger."}},
		}, (*debugger).help},
		{cld.Syntax{
			Name: "EXIT", Synonyms: []string{"QUIT"}, Help: "Ends the procedure and the debugger, as STOP would.",
		}, (*debugger).exit},
	}
}

func declare() (*cld.Table, map[*cld.Syntax]action) {
	all := commands()
	forms, actions := make([]*cld.Syntax, len(all)), map[*cld.Syntax]action{}
	for i := range all {
		forms[i] = &all[i].Syntax
		actions[forms[i]] = all[i].run
	}
	return cld.NewTable(forms), actions
}

// Commands returns the declarations of the debugger's commands.
func Commands() *cld.Table {
	table, _ := declare()
	return table
}

func (d *debugger) step(c *cld.Command) error {
	count := int(lexicals.Str(c.Param(0)).Int())
	if count < 1 {
		return status.DBGSYNTAX.With("the count of steps must be at least 1")
	}
	d.steps, d.deepest, d.intoCalls, d.reason = count, d.at.Nesting(), c.Has("INTO"), "Stepped to"
	switch {
	case c.Has("INTO"):
		d.deepest = math.MaxInt
	case c.Has("RETURN"):
		d.deepest--
	}
	d.resumed = true
	return nil
}

func (d *debugger) resume(*cld.Command) error {
	d.steps, d.resumed = 0, true
	return nil
}

func (d *debugger) exit(*cld.Command) error {
	d.in.RemoveTracer(d)
	d.onFailure, d.watches = false, nil // The calls that are under way still reach After.
	return d.at.Stop()
}

func (d *debugger) showCalls(*cld.Command) error {
	for _, frame := range d.at.Calls() {
		if frame.File != "" {
			d.printf("  %s", frame)
		}
	}
	return nil
}

func (d *debugger) examine(c *cld.Command) error {
	for _, name := range c.Params(0).Texts() {
		value := d.in.Symbol(name)
		if !value.Present() {
			return status.UNDSYM.At(name)
		}
		d.printf("  %s = %s", name, describe(value))
	}
	return nil
}

func (d *debugger) evaluate(c *cld.Command) error {
	value, err := d.valueOf(c.Param(0))
	if err == nil {
		d.printf("  %s", describe(value))
	}
	return err
}

func (d *debugger) valueOf(expression string) (lexicals.Value, error) {
	expression, err := d.in.Substitute(expression)
	if err != nil {
		return lexicals.Value{}, err
	}
	return d.at.Evaluate(expression)
}

// describe quotes a string, so that it cannot be taken for an integer.
func describe(value lexicals.Value) string {
	switch {
	case !value.Present():
		return "undefined"
	case value.IsInt():
		return fmt.Sprint(value.Int())
	}
	return syntax.Quote(value.String())
}

func (d *debugger) typeLines(c *cld.Command) error {
	const around = 5
	text := syntax.TrimBlanks(c.Param(0))
	if text == "" {
		d.showLines(max(1, d.at.Line()-around), d.at.LastLine()+around)
		return nil
	}
	from, to, isRange := strings.Cut(text, ":")
	if !isRange {
		to = from
	}
	first, badFirst := strconv.Atoi(syntax.TrimBlanks(from))
	last, badLast := strconv.Atoi(syntax.TrimBlanks(to))
	if badFirst != nil || badLast != nil || last < first {
		return status.DBGSYNTAX.With("TYPE takes a line, or a range such as 10:20")
	}
	if _, found := d.at.Source(first); !found {
		return status.NOSUCHPLACE.With(fmt.Sprintf("line %d", first))
	}
	d.showLines(first, last)
	return nil
}

func (d *debugger) runDCL(c *cld.Command) error {
	if d.at.WithinImage() {
		return status.IMAGEWAITS.With()
	}
	_, err := d.at.Run(c.Param(0))
	for _, w := range d.watches {
		w.value = describe(d.in.Symbol(w.name)) // A change by hand is no reason to stop.
	}
	return err
}

func (d *debugger) help(c *cld.Command) error {
	lines := help.Commands(d.table).Page(c.Param(0))
	if lines == nil {
		return status.DBGSYNTAX.With("the debugger has no such command - HELP lists them")
	}
	for _, line := range lines {
		d.printf("%s", line)
	}
	return nil
}
