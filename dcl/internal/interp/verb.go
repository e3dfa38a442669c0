package interp

import (
	"errors"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/symbols"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// Verb is a command: its declaration, and the code that carries it out.
type Verb struct {
	cld.Syntax
	// Run carries the command out. A [*status.Error] is shown. A bare status is
	// shown only if it is a failure that is not marked as shown.
	Run func(*Call) error
	// Control stands in for Run in a command that changes the interpreter
	// itself: its flow, symbols, settings or subprocesses.
	Control func(*Call, *Interp) error
	// Compile stands in for Control in a command that loops use. It does once
	// what need not be done on each pass.
	Compile func(*Compiler, *cld.Command) (Op, error)
	// Inner returns the commands that this one starts and that would share its
	// data lines, where that depends on its declaration.
	Inner func(*cld.Command) []syntax.Stmt
	// Computed names a qualifier of the kind [cld.Text] whose value Compile takes
	// from [Compiler.QualifierText], so that a substitution there costs little.
	Computed string
	// Exception, in an absent verb, is the one use of it that is provided.
	Exception *Exception
	// Image is the name of the image that does the work on OpenVMS. It is empty
	// for a built-in command. An image owns the data lines after its command,
	// and user-mode logical names end with it.
	Image string
	// Success is $STATUS when Run returns nil. Zero means [status.NORMAL].
	Success status.Status
	// Listing is the default name for /OUTPUT. If it is set, that qualifier
	// redirects what the command prints.
	Listing string
}

// OutputQualifier declares /OUTPUT for a verb that has a Listing.
func OutputQualifier() cld.Qualifier {
	return cld.Qualifier{
		Name: "OUTPUT", Kind: cld.File, Optional: true,
		Help: "Writes the output to a file in place of SYS$OUTPUT. /NOOUTPUT discards it.",
	}
}

// verb compiles a command whose first word is not a symbol.
func (c Compiler) verb(node syntax.Command) Op {
	text, word := node.Source().Raw, syntax.Upcase(node.Verb().Raw)
	verb, match := c.cli.Table().Lookup(word)
	mayBeProgram := cld.MayBeProgram(node, verb, match)
	if at := syntax.FileReference(text); at >= 0 && match >= cld.Abbreviated && !takesText(verb) && !mayBeProgram {
		return c.fromFile(text, at)
	}
	var op Op
	var err error
	switch {
	case verb != nil:
		op, err = c.knownVerb(verb, node)
	case text[0] == '%' || text[0] == '*':
		// To DCL's scanner the wildcards are letters.
		wild := len(text) - len(strings.TrimLeft(text, "%*"))
		err = status.IVVERB.At(syntax.Upcase(text[:wild+syntax.NameLength(text[wild:])]))
	default:
		err = cld.UnknownVerb(word, match)
	}
	switch {
	case !mayBeProgram:
		return c.finish(text, op, err)
	case c.holes:
		return c.guarded(text, nil)
	}
	return c.searchFirst(text, c.finish(text, op, err))
}

// knownVerb compiles a command from its tree if that explains it, and otherwise from its declaration.
func (c *Compiler) knownVerb(verb *cld.Verb, command syntax.Command) (Op, error) {
	rest := command.Rest()
	switch node := command.(type) {
	case *syntax.AtStmt:
		return c.declared(verb, quoteHostPath(rest.Raw))
	case *syntax.IfStmt:
		if !rest.IsBlank() {
			return c.conditional(node)
		}
	case *syntax.OnStmt:
		if !rest.IsBlank() {
			return c.on(node)
		}
	case *syntax.BlockStmt:
		switch node.Role {
		case syntax.Then:
			return c.thenBranch(node.Inner()), nil
		case syntax.Else:
			return c.elseBranch(node.Inner()), nil
		}
	}
	return c.declared(verb, rest.Raw)
}

// compileFromTree is the Compile of a verb that has a node of its own. It is
// reached only when there is no such node yet, as after a prompt for the parameter.
func compileFromTree(c *Compiler, command *cld.Command) (Op, error) {
	again := *c
	again.noAlias = true
	return again.statement(command.Syntax.Name + " " + command.Param(0)), nil
}

// quoteHostPath lets @ take a path that plainly is one without quotes.
func quoteHostPath(text string) string {
	word, rest := syntax.FirstWord(text)
	relative := strings.HasPrefix(word, "./") || strings.HasPrefix(word, "../")
	absolute := strings.HasPrefix(word, "/") && strings.Count(word, "/") > 1 && !strings.ContainsAny(word, `="`)
	if relative || absolute {
		return syntax.Quote(word) + rest
	}
	return text
}

// declared compiles the text after a verb.
func (c *Compiler) declared(verb *cld.Verb, text string) (Op, error) {
	in := c.Interp
	command, err := in.parseCommand(verb, text)
	switch {
	case err != nil && !c.holes:
		return func() error { return in.refuse(verb, text, err) }, nil
	case err != nil:
		return nil, err
	}
	declaration := c.cli.verbs().declared[command.Syntax]
	if c.holes && !keepsShape(verb, declaration, command, text) {
		return nil, errShape
	}
	if declaration.Compile != nil && !command.Late {
		return declaration.Compile(c, command)
	}
	extended, last := in.files.Extended(), len(command.Syntax.Params)-1
	if c.holes {
		before, rest := strings.TrimSuffix(text, command.Param(last)), c.computedRest(command.Param(last))
		return func() error {
			if extended != in.files.Extended() {
				return in.runVerb(verb, before+rest.take())
			}
			return in.run(declaration, command.WithRest(rest.take()))
		}, nil
	}
	return func() error {
		if command.Late || extended != in.files.Extended() {
			return in.runVerb(verb, text)
		}
		return in.run(declaration, command)
	}, nil
}

// runVerb matches the text after a verb afresh, and runs it.
func (in *Interp) runVerb(verb *cld.Verb, text string) error {
	command, err := in.parseCommand(verb, text)
	if err != nil {
		return in.refuse(verb, text, err)
	}
	declaration := in.cli.verbs().declared[command.Syntax]
	if declaration.Compile == nil {
		return in.run(declaration, command)
	}
	op, err := declaration.Compile(&Compiler{Interp: in}, command)
	if err != nil {
		return err
	}
	return op()
}

// refuse deals with a command that does not match its declaration. At a
// terminal it asks for a missing parameter.
func (in *Interp) refuse(verb *cld.Verb, text string, err error) error {
	if missing, ok := errors.AsType[*cld.Missing](err); ok && in.level.prompts() {
		// Each answer is added to the text, and the hint belongs before the first question.
		typed := strings.Join(in.typedLines(), "")
		if hint := in.hint(); hint != "" && strings.Contains(typed, text) {
			if err := in.files.Standard(rms.Error).Put(in.Context(), didYouMean(hint)); err != nil {
				return err
			}
		}
		answer, err := in.askParameter(missing.Prompt)
		if err != nil {
			return err
		}
		return in.runVerb(verb, text+" "+answer)
	}
	form, _ := verb.Form(text)
	if value, rest := in.standIn(form, text, err); value != "" {
		in.inStandIn = true
		defer func() { in.inStandIn = false }()
		return Compiler{Interp: in}.alias("", value, rest)()
	}
	if run := in.exception(form, text); run != nil {
		return run()
	}
	isImage := form != nil && in.cli.IsImage(form)
	if isImage || status.Of(err).Matches(status.NOVERB) {
		// The data was meant for the image, and must not run as commands.
		in.level.skipData()
	}
	return withChoices(err, verb, form)
}

// standIn returns the symbol to use for a command that is not provided. Build
// procedures often define CC = "CC/NOLIST", which hides the user's own symbol,
// so a global symbol with the command's name is looked for once more.
func (in *Interp) standIn(form *cld.Syntax, text string, refusal error) (value, rest string) {
	if form == nil || in.inStandIn {
		return "", ""
	}
	replaced := form.Replaceable && errors.Is(refusal, status.NOTSUPP)
	if !form.Absent && !replaced {
		return "", ""
	}
	name, keyword, _ := form.Parts()
	if keyword != "" {
		name += "_" + keyword
		_, after := syntax.ScanWords(syntax.Text{Raw: text}).CutAfter(0)
		text = after.Raw
	}
	value = syntax.SkipBlanks(in.symbols.Own(in.symbols.Slot(name), symbols.Global).String())
	namesItself := strings.HasPrefix(syntax.Upcase(value), name) && syntax.NameLength(value) == len(name)
	if value == "" || namesItself {
		return "", ""
	}
	return value, text
}

// run carries out a command that has no compiled form.
func (in *Interp) run(verb *Verb, command *cld.Command) error {
	call := &Call{Command: command, in: in}
	if verb.Image == "" {
		return call.finish(verb, call.perform(verb))
	}
	return in.asImage(func() error {
		image := in.process.BeginImage("SYS$SYSROOT:[SYSEXE]" + verb.Image + ".EXE;1")
		call.mode = imageStreams
		err := in.closeImageStreams(call.finish(verb, call.perform(verb)))
		image.End(in.Status())
		return err
	})
}

// asImage runs a command that takes the process over. It cannot run on top of
// an interrupted procedure, and the data lines after it are its own.
func (in *Interp) asImage(run Op) error {
	if in.level.suspended() {
		in.deferred = func() error { return in.asImage(run) }
		return signalStop
	}
	err := run()
	if !in.level.skipData() {
		return err
	}
	switch err {
	case nil:
		return status.SKPDAT
	case signalFailed:
		_ = in.show(status.SKPDAT, builtInStreams) // $STATUS already holds a failure.
	}
	return err
}
