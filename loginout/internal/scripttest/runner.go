package scripttest

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

// inheritedPrefix marks the variables that reach a script. The library hides all
// others, so a script could not otherwise find the procedures that it tests.
const inheritedPrefix = "DCLSH_TEST_"

// runner runs scripts against one dclsh binary.
type runner struct {
	binary string
	update bool
}

func (r runner) run(ctx context.Context, script string) result {
	t := &result{script: script, verdict: passed}
	began := time.Now()
	done := make(chan struct{})
	// The library ends a script as package testing does, by ending its goroutine.
	go func() {
		defer close(done)
		defer t.failOnPanic()
		testscript.RunT(t, testscript.Params{
			Files:         []string{script},
			UpdateScripts: r.update,
			Setup:         func(env *testscript.Env) error { return r.setUp(ctx, env) },
		})
	}()
	<-done
	t.took = time.Since(began)
	return *t
}

// setUp gives a script a root of its own, and a PATH on which dclsh is this
// binary. Both lie outside the script's folder, where DIRECTORY would list them.
func (r runner) setUp(ctx context.Context, env *testscript.Env) error {
	if err := context.Cause(ctx); err != nil {
		return fmt.Errorf("not run: %w", err)
	}
	scratch, err := os.MkdirTemp("", "dclsh-test-")
	if err != nil {
		return err
	}
	root, bin, tmp := filepath.Join(scratch, "root"), filepath.Join(scratch, "bin"), filepath.Join(scratch, "tmp")
	end := func() {
		// Without the link, an interrupted script cannot start the system again.
		os.RemoveAll(bin)
		r.shutDown(root, tmp)
	}
	cancelEnd := context.AfterFunc(ctx, end)
	env.Defer(func() {
		cancelEnd()
		end()
		os.RemoveAll(scratch)
	})

	for _, variable := range os.Environ() {
		if strings.HasPrefix(variable, inheritedPrefix) {
			name, value, _ := strings.Cut(variable, "=")
			env.Setenv(name, value)
		}
	}
	os.Remove(env.Getenv("TMPDIR"))
	env.Setenv("TMPDIR", tmp)
	env.Setenv("HOME", env.WorkDir)
	env.Setenv("DCLSH_ROOT", root)
	env.Setenv("DCLSH_OUTBOX", env.WorkDir)
	env.Setenv("PATH", bin+string(os.PathListSeparator)+env.Getenv("PATH"))
	for _, folder := range []string{bin, tmp} {
		if err := os.Mkdir(folder, 0o700); err != nil {
			return err
		}
	}
	return os.Symlink(r.binary, filepath.Join(bin, "dclsh"))
}

// shutDown waits for a script's system to end. A failure means that there was
// none, or else removing the root will end it.
func (r runner) shutDown(root, tmp string) {
	command := exec.Command(r.binary, "--shutdown")
	command.Env = append(os.Environ(), "DCLSH_ROOT="+root, "TMPDIR="+tmp)
	command.Run()
}
