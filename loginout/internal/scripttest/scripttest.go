// Package scripttest is dclsh --test. It runs testscript files with no Go
// toolchain, each in a folder and a system of its own.
package scripttest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"syscall"
)

// Run runs the scripts in paths, which are files or folders, and returns the
// exit code. With update, a comparison that fails rewrites the expected output.
func Run(paths []string, update bool, stdout, stderr io.Writer) int {
	// Whatever ends the run, each script's system must still be shut down.
	ctx, stop := signal.NotifyContext(context.Background(),
		os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE)
	defer stop()

	scripts, findErr := findScripts(paths)
	binary, binaryErr := os.Executable()
	if err := errors.Join(findErr, binaryErr); err != nil {
		fmt.Fprintln(stderr, "dclsh:", err)
		return 1
	}
	failures := 0
	for _, pending := range start(ctx, scripts, runner{binary: binary, update: update}) {
		result := <-pending
		result.print(stdout)
		if result.verdict == failed {
			failures++
		}
	}
	if failures > 0 {
		fmt.Fprintf(stdout, "%d of %d failed\n", failures, len(scripts))
		return 1
	}
	return 0
}

// start runs one script at a time on each core, and returns the results in the
// order of the scripts.
func start(ctx context.Context, scripts []string, r runner) []chan result {
	results := make([]chan result, len(scripts))
	waiting := make(chan int, len(scripts))
	for i := range scripts {
		results[i] = make(chan result, 1)
		waiting <- i
	}
	close(waiting)
	for range runtime.NumCPU() {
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
