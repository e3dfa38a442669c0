package interp

import (
	"strings"

	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

// Op is a compiled command. It sets $STATUS itself when it succeeds, and leaves
// a failure to its caller to show.
type Op func() error

// Compiler compiles one statement for a process.
type Compiler struct {
	*Interp
	// holes is set if the text is a template, and guards gathers what its shape depends on.
	holes  bool
	guards []guard
	// noAlias is set once a symbol has replaced the first word, which happens only once.
	noAlias bool
	// size is the part of the cache that keeps the code, or nil if none does.
	size *codeSize
	// depth counts the labels, IFs and aliases around the statement.
	depth int
}

func nothing() error { return nil }

func failWith(err error) Op { return func() error { return err } }

// compiled returns the op for a command line whose substitutions have been made.
func (in *Interp) compiled(line string) Op {
	if op, found := in.lines.entries[line]; found {
		return op
	}
	if in.cli.Uncached || len(line) > lineBytes {
		return Compiler{Interp: in}.statement(line)
	}
	if in.lines.full(len(line), lineBytes) {
		in.shrinkCache(&in.linesSize, int(in.linesSize))
	}
	// The line may be a piece of something large.
	line = strings.Clone(line)
	op := Compiler{Interp: in, size: &in.linesSize}.statement(line)
	in.lines.put(line, op, lineBytes)
	return op
}

// statement compiles text. A mistake in it shows only when the op runs.
func (c Compiler) statement(text string) Op {
	if c.holes && strings.HasPrefix(syntax.SkipBlanks(text), "$") {
		// The tree drops that dollar sign, and a pasted one would then be dropped too.
		return c.guarded(text, nil)
	}
	return c.tree(syntax.Parse(syntax.Text{Raw: text}))
}

// tree compiles a statement, which may be empty.
func (c Compiler) tree(statement syntax.Stmt) Op {
	if statement == nil {
		return nothing
	}
	text := statement.Source().Raw
	c.guards, c.holes = nil, c.holes && syntax.HasHole(text)
	c.depth++
	if c.depth > syntax.MaxNesting {
		return failWith(status.COMPLX)
	}
	cost := costOf(text)
	c.growCache(c.size, cost)
	if c.holes && holeDecidesKind(statement) {
		return c.charging(cost, c.guarded(text, nil))
	}
	var op Op
	var err error
	switch node := statement.(type) {
	case *syntax.BadStmt:
		err = node.Err
	case *syntax.LabelStmt:
		op = c.labelled(node.Name, node.Inner())
	case *syntax.AssignStmt:
		if at := syntax.FileReference(text); at >= 0 && !node.Literal && node.Err == nil {
			return c.fromFile(text, at)
		}
		op, err = c.assignment(node)
	case syntax.Command:
		op = c.command(node)
	}
	return c.charging(cost, c.finish(text, op, err))
}

// holeDecidesKind reports whether what is pasted may make a statement into one of another kind.
func holeDecidesKind(statement syntax.Stmt) bool {
	if inner := statement.Inner(); inner != nil && startsWithBareHole(inner.Source().Raw) {
		return true // The value may start with a dollar sign, or be the rest of an assignment.
	}
	switch node := statement.(type) {
	case *syntax.LabelStmt:
		return syntax.HasHole(node.Name)
	case syntax.Command:
		// What is pasted after a word may be an equals sign, which makes the word no verb.
		return syntax.HasHole(node.Verb().Raw) || startsWithBareHole(node.Rest().Raw)
	}
	return false
}

// finish turns the outcome of compiling text into an op.
func (c *Compiler) finish(text string, op Op, err error) Op {
	switch {
	case c.holes && err != nil:
		return c.guarded(text, nil)
	case c.holes:
		return c.guarded(text, op)
	case err != nil:
		return failWith(err)
	}
	return op
}

func startsWithBareHole(text string) bool {
	return strings.HasPrefix(syntax.SkipBlanks(text), string(syntax.BareHole))
}

// A laterOp is a command inside another, which compiles itself when it is first run.
type laterOp struct{ run Op }

func (c *Compiler) later(statement syntax.Stmt) *laterOp {
	if statement == nil {
		return &laterOp{nothing}
	}
	inner, op := Compiler{Interp: c.Interp, holes: c.holes, size: c.size, depth: c.depth}, &laterOp{}
	op.run = func() error {
		op.run = inner.tree(statement)
		return op.run()
	}
	return op
}

// command compiles a statement that starts with a word. Whether that word is a
// symbol can change from one run to the next, so each run looks.
func (c Compiler) command(node syntax.Command) Op {
	word := node.Verb().Raw
	if c.noAlias || !syntax.IsName(word) {
		return c.verb(node)
	}
	table, slot := c.symbols, c.symbols.Slot(syntax.Upcase(word))
	var direct, aliased Op
	var alias lexicals.Value
	aliasCost := 0
	choose := func() error {
		value := table.Alias(slot)
		if !value.Present() {
			if direct == nil {
				direct = c.verb(node)
			}
			return direct()
		}
		if value != alias {
			c.shrinkCache(c.size, aliasCost)
			before := c.cacheSize
			c.growCache(c.size, value.Size())
			alias, aliased = value, c.aliasOrVerb(node, value.String())
			aliasCost = max(c.cacheSize-before, 0)
		}
		return aliased()
	}
	return func() error {
		if direct != nil && slot.Unused() {
			return direct()
		}
		return choose()
	}
}

// aliasOrVerb compiles a command whose first word is a symbol. Procedures make
// that symbol empty to be rid of a user's own meaning for a verb.
func (c Compiler) aliasOrVerb(node syntax.Command, value string) Op {
	if syntax.SkipBlanks(value) == "" && c.cli.Table().KeepsVerb(syntax.Upcase(node.Verb().Raw)) {
		return c.verb(node)
	}
	return c.alias(node.Source().Raw, value, node.Rest().Raw)
}

func (c Compiler) alias(text, value, rest string) Op {
	value = syntax.SkipBlanks(value)
	image, foreign := strings.CutPrefix(value, "$")
	switch {
	case c.holes && (foreign || syntax.HasHole(value) || strings.Count(value, `"`)%2 == 1):
		return c.guarded(text, nil)
	case foreign:
		return c.foreign(image, rest)
	case len(value)+len(rest) > syntax.MaxCommand:
		return failWith(syntax.Overflow())
	}
	if code, commented := syntax.CutComment(value); commented {
		value, rest = code, ""
	}
	c.noAlias = value != ""
	if passesQualifiers(value, rest) {
		if c.holes {
			return c.guarded(text, nil)
		}
		word, after := syntax.FirstWord(syntax.SkipBlanks(rest))
		rest = " " + syntax.Quote(syntax.UpcaseUnquoted(word)) + after
	}
	return c.statement(value + rest)
}

// passesQualifiers reports whether a symbol is a bare procedure, and its command
// starts with qualifiers that are not those of @. They are then its first
// parameter, so that a procedure can stand in for CC/NOLIST.
func passesQualifiers(value, rest string) bool {
	qualifiers, found := strings.CutPrefix(syntax.SkipBlanks(rest), "/")
	if !found || !strings.HasPrefix(value, "@") {
		return false
	}
	_, parameters := syntax.FirstWord(syntax.SkipBlanks(value[1:]))
	name := syntax.Upcase(qualifiers[:min(syntax.NameLength(qualifiers), len("OUTP"))])
	return syntax.SkipBlanks(parameters) == "" && !strings.HasPrefix("OUTP", name)
}
