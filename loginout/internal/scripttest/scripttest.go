// Package scripttest is dclsh --test. It runs testscript files with no Go
// toolchain, each in a folder and a system of its own.
package scripttest

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"

	"dclsh/loginout/internal/options"
)

// Run runs the scripts in the paths of a command line, which are files or folders, and returns the exit code.
func Run(given options.Options, stdout, stderr io.Writer) int {
	// Whatever ends the run, each script's system must still be shut down.
	ctx, stop := signal.NotifyContext(context.Background(),
		os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE)
	defer stop()

	scripts, findErr := findScripts(given.Paths)
	r, runnerErr := newRunner(given)
	if err := errors.Join(findErr, runnerErr); err != nil {
		fmt.Fprintln(stderr, "dclsh:", err)
		return 1
	}
	var results []result
	failures := 0
	for _, pending := range start(ctx, scripts, r) {
		result := <-pending
		result.print(stdout)
		results = append(results, result)
		if result.verdict == failed {
			failures++
		}
	}
	err := r.report(results, stdout)
	if err != nil {
		fmt.Fprintln(stderr, "dclsh:", err)
	}
	if failures > 0 {
		fmt.Fprintf(stdout, "%d of %d failed\n", failures, len(scripts))
	}
	if failures > 0 || err != nil {
		return 1
	}
	return 0
}

func newRunner(given options.Options) (runner, error) {
	r := runner{Testing: given.Testing, update: given.Update, standIns: given.StandIns}
	if r.Timeout < 0 || r.Parallel < 0 {
		return r, errors.New("--timeout and --parallel cannot be negative")
	}
	if r.Stable {
		syscall.Umask(0o022) // It decides the protection that DIRECTORY shows.
	}
	// The library's conditions, such as [short] and [net], ask package testing for its flags.
	testing.Init()
	flagErr := flag.CommandLine.Parse([]string{"-test.short=" + strconv.FormatBool(r.Short)})
	var binaryErr, sourceErr error
	r.binary, binaryErr = os.Executable()
	r.source, sourceErr = filepath.Abs(os.Getenv(sourceVariable))
	return r, errors.Join(flagErr, binaryErr, sourceErr)
}

// report writes the files that the command line has asked for.
func (r runner) report(results []result, out io.Writer) (err error) {
	if r.Coverage != "" {
		err = writeCoverage(r.Coverage, r.source, results, out)
	}
	if r.JUnit != "" {
		err = errors.Join(err, writeJUnit(r.JUnit, results))
	}
	return err
}

// start runs the scripts side by side, and returns the results in the
// order of the scripts.
func start(ctx context.Context, scripts []string, r runner) []chan result {
	results := make([]chan result, len(scripts))
	waiting := make(chan int, len(scripts))
	for i := range scripts {
		results[i] = make(chan result, 1)
		waiting <- i
	}
	close(waiting)
	for range min(r.AtOnce(), len(scripts)) {
		go func() {
			for i := range waiting {
				results[i] <- r.run(ctx, scripts[i])
			}
		}()
	}
	return results
}

// findScripts returns each path that is a file, and the .txtar files in and
// below each that is a folder.
func findScripts(paths []string) ([]string, error) {
	if len(paths) == 0 {
		return nil, errors.New("--test needs a .txtar file or a folder")
	}
	var scripts []string
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, errors.Unwrap(err))
		}
		found := []string{path}
		if info.IsDir() {
			found, err = scriptsBelow(path)
			if err != nil {
				return nil, err
			}
		}
		scripts = append(scripts, found...)
	}
	return scripts, nil
}

func scriptsBelow(folder string) (scripts []string, err error) {
	// With a final slash, the walk enters a folder that is named by a link.
	err = filepath.WalkDir(folder+"/", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && filepath.Ext(path) == ".txtar" {
			scripts = append(scripts, path)
		}
		return err
	})
	if err == nil && len(scripts) == 0 {
		err = fmt.Errorf("%s: no .txtar files", folder)
	}
	return scripts, err
}
