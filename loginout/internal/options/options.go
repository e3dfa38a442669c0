// Package options reads the command line of dclsh.
package options

import (
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"dclsh/executive/cluster"
	"dclsh/executive/status"
	"dclsh/loginout/internal/caller"
	"dclsh/loginout/internal/link"
)

// An Action is what a command line asks for.
type Action uint8

// The actions.
const (
	LogIn Action = iota
	Check
	Test
	Boot
	Shutdown
	Status
	LanguageServer
	Help
	Version
	// Serve is how a terminal starts the system. Its one path is the root.
	Serve
)

// ServeFlag asks for [Serve].
const ServeFlag = "--serve"

// Options are a command line that makes sense.
type Options struct {
	Action  Action
	Job     link.Job // Without its directory.
	Private bool
	Paths   []string
	Update  bool
	Wait    bool // Boot once the system that is running has ended.
	Metrics bool // Print the status for Prometheus, and not as JSON.
	Cluster cluster.Config

	Checking Checking
	Testing  Testing
	StandIns bool
}

// An action is the flag that chooses an Action, and what may go with it.
type action struct {
	Action
	flag, help string
	with       []string
	paths      bool   // It takes one or more.
	usual      string // If it is set, the flag may have a value, and this is the default.
}

func actions() []action {
	return []action{
		{Action: LogIn, with: []string{
			"command", "batch", "login", "nocommand", "private", "traceback", "login-shell", "interactive",
			"debug", "stand-ins",
		}},
		{Action: Check, flag: "check", help: "check procedures without running them", with: checkFlags(), paths: true},
		{
			Action: Test, flag: "test", help: "run testscript files, each in a fresh system",
			with: testFlags(), paths: true,
		},
		{
			Action: Boot, flag: "boot", help: "run the system in the foreground until it is told to stop",
			with: append(clusterFlags(), "wait"),
		},
		{Action: Shutdown, flag: "shutdown", help: "delete every process and stop the system"},
		{Action: Status, flag: "status", help: "describe the running system; `FORM` is json or prometheus", usual: "json"},
		{Action: LanguageServer, flag: "lsp", help: "serve an editor, on standard input and output"},
		{Action: Version, flag: "version", help: "print the version"},
		{Action: Serve, flag: ServeFlag[2:], paths: true},
	}
}

func clusterFlags() []string {
	return []string{"node", "cluster", "cluster-credentials", "cluster-ca", "cluster-cert", "cluster-key"}
}

func (o *Options) flags() *pflag.FlagSet {
	flags := pflag.NewFlagSet("dclsh", pflag.ContinueOnError)
	flags.SortFlags = false
	flags.SetOutput(io.Discard)
	flags.StringP("command", "c", "", "run one command `LINE`")
	flags.BoolVar(&o.Job.Batch, "batch", false, "run FILE as a batch job, with its log on standard output")
	flags.BoolVar(&o.Job.Authenticate, "login", false, "ask for a user name and password")
	flags.BoolVar(&o.Job.NoCommand, "nocommand", false, "skip LOGIN.COM")
	flags.BoolVar(&o.Private, "private", false, "use a throw-away system that no other login can join")
	flags.BoolVar(&o.Job.Traceback, "traceback", false, "add to messages the file and line, and the calls that led there")
	flags.BoolVar(&o.Job.Debug, "debug", false, "run FILE under the debugger")
	flags.BoolVar(&o.StandIns, "stand-ins", false, "let CC, LINK and their like check and make files, compiling nothing")
	for _, each := range actions()[1:] {
		if each.usual == "" {
			flags.Bool(each.flag, false, each.help)
			continue
		}
		flags.String(each.flag, "", each.help)
		flags.Lookup(each.flag).NoOptDefVal = each.usual
	}
	flags.BoolVar(&o.Update, "update", false, "with --test: rewrite the expected output")
	o.Testing.addFlags(flags)
	o.Checking.addFlags(flags)
	flags.BoolVar(&o.Wait, "wait", false, "with --boot: if a system is running, take over when it ends")
	flags.StringVar(&o.Cluster.URL, "cluster", "", "with --boot: join the cluster on the NATS server at `URL`")
	flags.StringVar(&o.Cluster.Node, "node", "", "this member's `NAME`: up to six letters and digits")
	flags.StringVar(&o.Cluster.Credentials, "cluster-credentials", "", "log in to the server with this `FILE`")
	flags.StringVar(&o.Cluster.CA, "cluster-ca", "", "use TLS, and trust the certificates in `FILE`")
	flags.StringVar(&o.Cluster.Certificate, "cluster-cert", "", "show the server the certificate in `FILE`")
	flags.StringVar(&o.Cluster.Key, "cluster-key", "", "the `FILE` that holds that certificate's key")
	flags.BoolP("help", "h", false, "print this summary")
	// Programs pass these to any shell, and dclsh needs neither.
	flags.BoolP("login-shell", "l", false, "")
	flags.BoolP("interactive", "i", false, "")
	flags.VisitAll(func(flag *pflag.Flag) { flag.Hidden = flag.Usage == "" })
	return flags
}

// Usage returns what --help prints.
func Usage() string {
	// Nobody gives a switch a value, so the summary does not offer one.
	const value = "[=true|false]"
	switches := strings.ReplaceAll(new(Options).flags().FlagUsages(), value, strings.Repeat(" ", len(value)))
	return `Usage: dclsh [OPTION...]                     log in and prompt, or run piped lines
       dclsh [OPTION...] FILE [P1...P8]      run a command procedure
       dclsh [OPTION...] -c LINE             run one command
       dclsh --check PATH... | --test PATH... | --boot | --shutdown | --status

` + switches + `
The exit code is 0 for success, 1 for a warning, 2 for an error and 4 for a
fatal error. The system lives in $DCLSH_ROOT, or else ~/.local/state/dclsh.
At the prompt, HELP describes the commands and LOGOUT leaves.
`
}

// Parse reads the arguments that follow the program's name.
func Parse(args []string) (Options, error) {
	var o Options
	flags := o.flags()
	// Whatever follows a procedure's name belongs to the procedure.
	flags.SetInterspersed(false)
	err := flags.Parse(args)
	chosen := choose(flags)
	if err == nil && chosen.paths {
		flags.SetInterspersed(true)
		err = flags.Parse(args)
	}
	switch {
	case err != nil:
		return o, status.USAGE.With(err.Error())
	case flags.Changed("help"):
		return Options{Action: Help}, nil
	}
	o.Action = chosen.Action
	if problem := o.takeArguments(flags, chosen); problem != "" {
		return o, status.USAGE.With(problem)
	}
	if form, _ := flags.GetString("status"); o.Action == Status {
		o.Metrics = form == "prometheus"
		if !o.Metrics && form != chosen.usual {
			return o, status.USAGE.With("--status is json or prometheus")
		}
	}
	if slices.ContainsFunc(clusterFlags(), flags.Changed) {
		if o.Cluster.Node == "" || o.Cluster.URL == "" {
			return o, status.USAGE.With("a member of a cluster needs both --node and --cluster")
		}
		return o, o.Cluster.Check()
	}
	return o, nil
}

func choose(flags *pflag.FlagSet) action {
	all := actions()
	return all[max(0, slices.IndexFunc(all, func(each action) bool { return flags.Changed(each.flag) }))]
}

// takeArguments returns what is wrong with the command line, if anything is.
func (o *Options) takeArguments(flags *pflag.FlagSet, chosen action) (problem string) {
	flags.Visit(func(flag *pflag.Flag) {
		if flag.Name != chosen.flag && !slices.Contains(chosen.with, flag.Name) {
			problem = misfit(flag.Name, chosen)
		}
	})
	rest := flags.Args()
	takesProcedure := chosen.Action == LogIn && !flags.Changed("command")
	switch {
	case problem != "":
		return problem
	case chosen.paths && len(rest) == 0:
		return "--" + chosen.flag + " needs a file"
	case chosen.paths:
		o.Paths = rest
	case o.Job.Debug && o.Job.Batch:
		return "--debug does not go with --batch"
	case o.Job.Debug && len(rest) == 0:
		return "--debug needs a file"
	case len(rest) > 0 && !takesProcedure:
		return "unexpected argument " + rest[0]
	case len(rest) > 0 && rest[0] == "":
		return "the name of the procedure is empty"
	case len(rest) > 0:
		o.Job.Procedure, o.Job.Parameters = rest[0], caller.Parameters(rest[0], rest[1:])
	case o.Job.Batch:
		return "--batch needs a file"
	case flags.Changed("command"):
		command, _ := flags.GetString("command")
		o.Job.Command = &command
	}
	return ""
}

func misfit(flag string, chosen action) string {
	if chosen.Action != LogIn {
		return "--" + flag + " does not go with --" + chosen.flag
	}
	all := actions()
	owner := slices.IndexFunc(all, func(each action) bool { return slices.Contains(each.with, flag) })
	return "--" + flag + " needs --" + all[owner].flag
}
