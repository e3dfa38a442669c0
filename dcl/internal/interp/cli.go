// Package interp runs DCL in a process.
//
// Each line is compiled into a closure, an [Op], the first time that it runs.
// The closure holds the slots of the symbols that it uses, so a loop neither
// parses nor looks up names. A [CLI] holds what all processes share, and an
// [Interp] the state of one. The commands that steer a procedure are declared
// here; all others are declared in the packages under verbs.
package interp

import (
	"context"
	"sync"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/mail"
	"dclsh/dcl/internal/operator"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive"
	"dclsh/executive/accounting"
	"dclsh/executive/device"
	"dclsh/executive/queue"
	"dclsh/executive/store"
	"dclsh/executive/uaf"
	"dclsh/lexicals"
)

// Site is what a system has beside its executive. Any of it may be nil.
type Site struct {
	Accounts   *uaf.File
	Queues     *queue.Manager
	Accounting *accounting.Log
	Store      *store.Store
	Version    string
	MailFolder string
	// CoverageFolder, unless it is empty, gets a count of the runs of each line.
	CoverageFolder string

	mail     *mail.Service
	operator *operator.Center
}

// Opened returns the site with the services that DCL itself keeps for the life of a system.
func (s Site) Opened() Site {
	s.mail, s.operator = mail.New(s.MailFolder, s.Accounts, s.Store), new(operator.Center)
	return s
}

// Mail returns the mail of a site that has been opened.
func (s Site) Mail() *mail.Service { return s.mail }

// Operator returns the operator communication of a site that has been opened.
func (s Site) Operator() *operator.Center { return s.operator }

// Hooks reach the packages that are built on this one. Any of them may be nil.
type Hooks struct {
	// Foreign runs a foreign command: image is the symbol's value after its
	// dollar sign, and arguments the rest of the line as it was typed.
	Foreign func(c *Call, image, arguments string) error
	// Search runs the program or procedure that a word names, if there is one.
	Search func(c *Call, word, arguments string) (found bool, err error)
	// StatusLine answers Ctrl-T.
	StatusLine func(p *executive.Process) string
	// Hint returns the command that a typed line most likely meant, or "".
	Hint func(c *Call) string
	// Complete answers Tab.
	Complete func(ctx context.Context, c *Call, text string) device.Completion
	// Begin is called in each process that runs DCL, before its first command.
	Begin func(*Interp)
}

// Begin calls the hook of that name.
func (in *Interp) Begin() {
	if begin := in.cli.hooks.Begin; begin != nil {
		begin(in)
	}
}

// CLI is a command language: verbs, lexical functions, and the trees that have
// been parsed so far. It is safe for concurrent use.
type CLI struct {
	// Uncached makes every line be substituted, parsed and compiled each time
	// that it runs. Tests compare that with the usual way.
	Uncached bool

	site      Site
	hooks     Hooks
	verbs     func() verbTable
	functions func() lexicals.Table

	shapes      syntax.Shapes
	expressions sharedCache[parsed[syntax.Expressions]]
	commands    [2]sharedCache[parsed[*cld.Command]]
}

type verbTable struct {
	*cld.Table
	declared map[*cld.Syntax]*Verb
}

type parsed[T any] struct {
	tree T
	err  error
}

// NewCLI returns a language with the given verbs, which it asks for on first use.
func NewCLI(site Site, hooks Hooks, verbs func() []Verb) *CLI {
	return &CLI{
		site: site, hooks: hooks,
		verbs:     sync.OnceValue(func() verbTable { return newVerbTable(verbs()) }),
		functions: sync.OnceValue(func() lexicals.Table { return lexicals.All() }),
	}
}

func newVerbTable(verbs []Verb) verbTable {
	declared, forms := make(map[*cld.Syntax]*Verb, len(verbs)), make([]*cld.Syntax, len(verbs))
	for i := range verbs {
		forms[i] = &verbs[i].Syntax
		declared[forms[i]] = &verbs[i]
	}
	return verbTable{cld.NewTable(forms), declared}
}

// Table returns the declarations of the verbs.
func (cli *CLI) Table() *cld.Table { return cli.verbs().Table }

// IsImage reports whether a declaration is that of an image, which takes the
// lines after its command as data.
func (cli *CLI) IsImage(form *cld.Syntax) bool { return cli.verbs().declared[form].Image != "" }

// Functions returns the lexical functions.
func (cli *CLI) Functions() lexicals.Table { return cli.functions() }

func (cli *CLI) parseExpressions(text string) (syntax.Expressions, error) {
	if cli.Uncached {
		return syntax.ParseExpressions(syntax.Text{Raw: text}, nil)
	}
	result := cli.expressions.get(text, func(text string) (parsed[syntax.Expressions], bool) {
		tree, err := syntax.ParseExpressions(syntax.Text{Raw: text}, &cli.shapes)
		return parsed[syntax.Expressions]{tree, err}, true
	})
	return result.tree, result.err
}

// parseCommand matches the text after a verb against its declarations.
func (in *Interp) parseCommand(verb *cld.Verb, text string) (*cld.Command, error) {
	options := cld.Options{
		KeepCase: in.files.Extended(),
		Symbol:   func(name syntax.Text) string { return in.Symbol(name.Raw).String() },
	}
	if in.cli.Uncached {
		return verb.Parse(syntax.Text{Raw: text}, options)
	}
	options.Shapes = &in.cli.shapes
	commands := &in.cli.commands[0]
	if options.KeepCase {
		commands = &in.cli.commands[1]
	}
	result := commands.get(verb.Name+" "+text, func(key string) (parsed[*cld.Command], bool) {
		command, err := verb.Parse(syntax.Text{Raw: key[len(verb.Name)+1:]}, options)
		return parsed[*cld.Command]{command, err}, err == nil && !command.Late
	})
	return result.tree, result.err
}
