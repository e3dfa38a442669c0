// Package dcl is the command language interpreter.
//
// A [CLI] serves a whole system. An image gives its process DCL by calling
// [CLI.Start], and then runs procedures or commands in the [Session] that it gets.
package dcl

import (
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/verbs/standins"
	"dclsh/executive"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
	"dclsh/lexicals"
)

// Site is what a system has beside its executive. Its fields, any of which may be left out, are:
//
//	Accounts   *uaf.File
//	Queues     *queue.Manager
//	Accounting *accounting.Log
//	Store      *store.Store
//	Version    string // of the program
//	MailFolder string // the host folder for the Maildirs, which no confined account may reach
//	CoverageFolder string // the host folder in which dclsh --test has the runs of each line counted
type Site interp.Site

// CLI is DCL for one system. It is safe for concurrent use.
type CLI struct {
	site     interp.Site
	language *interp.CLI

	withStandIns  *interp.CLI
	standInImages standins.Images
}

// New returns the interpreter of a system.
func New(site Site) *CLI {
	opened := interp.Site(site).Opened()
	cli := &CLI{site: opened}
	siteHooks := cli.hooksFor(opened)
	cli.language = interp.NewCLI(opened, siteHooks, verbs)
	cli.withStandIns = interp.NewCLI(opened, siteHooks, verbsWithStandIns)
	go cli.language.Table() // The first command needs it, and a boot leaves a processor free.
	return cli
}

// Images returns, by name, the utilities that a system registers beside DCL.
func (cli *CLI) Images() map[string]executive.Image { return images(cli.site) }

// Options changes how a session behaves.
type Options struct {
	// Traceback adds the file and line to messages even off a terminal.
	Traceback bool
	// Verify starts the session as if after SET VERIFY.
	Verify bool
	// Restarted is $RESTART, and RestartValue, unless it is empty, BATCH$RESTART.
	Restarted    bool
	RestartValue string
}

// Session is DCL in one process. Only that process's goroutine may use it.
// Its methods show any messages themselves, and leave the result in [Session.Status].
type Session struct {
	in *interp.Interp
}

// Start makes DCL the command interpreter of a process.
func (cli *CLI) Start(p *executive.Process, options Options) *Session {
	p.BecomeCLI("DCL")
	settings, flags := interp.Settings{Prompt: interp.DefaultPrompt, Traceback: options.Traceback}, p.Login().Flags
	switch {
	case flags&uaf.Captive != 0:
		settings.Restriction = interp.Captive
	case flags&uaf.Restricted != 0:
		settings.Restriction = interp.Restricted
	}
	settings.NoControlY = flags.Has(uaf.Captive | uaf.DisableControlY)
	settings.Verify, settings.VerifyImage = options.Verify, options.Verify
	in := interp.New(cli.languageOf(p), p, settings)
	in.Begin()
	in.Symbols().Restarted = options.Restarted
	if options.RestartValue != "" {
		// The least PGFLQUOTA has room for it.
		_ = in.SetGlobal("BATCH$RESTART", lexicals.Str(options.RestartValue))
	}
	if p.Parent() == nil {
		in.Listen()
	}
	return &Session{in}
}

// RunSubprocess is LOGINOUT for a subprocess: it runs the commands in
// SYS$INPUT, and no login procedure.
func (cli *CLI) RunSubprocess(p *executive.Process) error {
	s := cli.Start(p, Options{})
	s.ReadCommands()
	s.Logout()
	return s.Status()
}

// LogIn calls procedures, which runs the login procedures, under the rules that
// the account has for them. If a prompt follows, Ctrl-Y and STOP lead to it.
func (s *Session) LogIn(promptFollows bool, procedures func() error) error {
	return s.in.LogIn(promptFollows, procedures)
}

// Procedure runs a procedure, as @ does. The parameters are taken as they are.
func (s *Session) Procedure(spec string, parameters ...string) { s.in.Procedure(spec, parameters) }

// JobFile is [Session.Procedure] for a batch job's own procedure, which runs at
// depth 0 and whose data lines answer INQUIRE.
func (s *Session) JobFile(spec string, parameters ...string) { s.in.JobFile(spec, parameters) }

// Command runs one or more command lines. Their dollar signs are optional.
func (s *Session) Command(line string) { s.in.Command(line) }

// ReadCommands runs the commands in SYS$INPUT, and prompts if that is a terminal.
func (s *Session) ReadCommands() { s.in.ReadCommands() }

// Ended reports whether the process has logged out or been stopped. Nothing
// more may then be run.
func (s *Session) Ended() bool { return s.in.Ending() != interp.NotEnded }

// Status returns $STATUS.
func (s *Session) Status() status.Status { return s.in.Status() }

// Logout prints the last lines of the process: the line of a logout on a
// terminal, or the trailer in the log of a job.
func (s *Session) Logout() { s.in.Farewell() }
