package loginout

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"dclsh/executive/host"
	"dclsh/executive/status"
	"dclsh/loginout/internal/client/relay"
	"dclsh/loginout/internal/client/terminal"
	"dclsh/loginout/internal/harness"
	"dclsh/loginout/internal/options"
	"dclsh/loginout/internal/root"
	"dclsh/loginout/internal/scripttest"
	"dclsh/loginout/internal/server/memlimit"
)

// Main runs the dclsh command with the arguments that follow the program's
// name, and returns its exit code. It takes over the program's signals, and may
// start the program again to be the system. The file begun is what
// [dclsh/loginout/early.Login] returns, or nil in a program without that package.
func Main(args []string, begun *os.File) int {
	if len(args) == 1 && args[0] == relay.LeadFlag {
		if err := relay.Lead(); err != nil {
			return fail(status.USAGE.With(relay.LeadFlag + " is for dclsh's own use"))
		}
		return 0
	}
	given, err := options.Parse(args)
	if err != nil {
		return fail(err)
	}
	switch given.Action {
	case options.Help:
		fmt.Print(options.Usage())
	case options.Version:
		fmt.Println("dclsh", Version)
	case options.Check:
		return checkProcedures(given)
	case options.Test:
		return scripttest.Run(given, os.Stdout, os.Stderr)
	case options.LanguageServer:
		return serveEditor()
	case options.Boot:
		err = boot(given)
	case options.Serve:
		err = serve(root.Folder(given.Paths[0]))
	case options.Shutdown:
		err = shutDown()
	case options.Status:
		err = printStatus(given.Metrics)
	case options.LogIn:
		var final status.Status
		final, err = logIn(given, begun)
		if err == nil {
			return host.ExitCode(final)
		}
	}
	if err != nil {
		return fail(err)
	}
	return 0
}

// fail shows an error and returns its exit code. As in any Unix program, a
// signal or a closed pipe gets no message.
func fail(err error) int {
	if killed, ok := errors.AsType[terminal.Killed](err); ok {
		return killed.ExitCode()
	}
	fmt.Fprintln(os.Stderr, err)
	return host.ExitCode(status.Of(err))
}

func logIn(given options.Options, begun *os.File) (status.Status, error) {
	config := terminal.Config{
		Job:         given.Job,
		Environment: host.CurrentEnvironment(),
		Stdin:       os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr,
		Standalone: true,
	}
	config.Job.Directory = workingDirectory()
	if given.StandIns {
		others := slices.DeleteFunc(config.Environment.Variables, func(variable string) bool {
			return strings.HasPrefix(variable, harness.StandIns+"=")
		})
		config.Environment.Variables = append(others, harness.StandIns+"=1")
	}
	if begun != nil {
		return resume(begun, config)
	}
	if !given.Private {
		return join(config)
	}
	memlimit.Apply()
	private, err := Start()
	if err != nil {
		return 0, err
	}
	defer private.Close()
	return private.logIn(context.Background(), config, nil)
}

// workingDirectory names a folder that has been removed too. A shell must still
// start there, and its commands must not act on some other folder.
func workingDirectory() string {
	if folder, err := os.Getwd(); err == nil {
		return folder
	}
	if folder := os.Getenv("PWD"); filepath.IsAbs(folder) {
		if _, err := os.Stat(folder); err != nil {
			return folder
		}
	}
	return "/nonexistent"
}
