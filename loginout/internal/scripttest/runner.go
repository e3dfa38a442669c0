package scripttest

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"dclsh/loginout/internal/harness"
	"dclsh/loginout/internal/options"
)

// inheritedPrefix marks the variables that reach a script. The library hides all
// others, so a script could not otherwise find the procedures that it tests.
const inheritedPrefix = "DCLSH_TEST_"

// sourceVariable is the folder that dclsh --test was started in, unless the user has set it.
const sourceVariable = inheritedPrefix + "SOURCE"

// runner runs scripts against one dclsh binary.
type runner struct {
	options.Testing
	update, standIns bool
	binary, source   string
}

// A scratch is the folder that holds all that belongs to one run of a script.
// Only the script's own folder, inside it, is where DIRECTORY would look.
type scratch string

const scratchPrefix = "dclsh-test-"

func (s scratch) path(name string) string { return filepath.Join(string(s), name) }

func (r runner) run(ctx context.Context, script string) result {
	began := time.Now()
	s, err := newScratch()
	if err != nil {
		return result{script: script, verdict: failed, log: []string{err.Error()}}
	}
	if r.Timeout > 0 {
		var cancel context.CancelFunc
		late := fmt.Errorf("timed out after %v; --timeout allows more", r.Timeout)
		ctx, cancel = context.WithTimeoutCause(ctx, r.Timeout, late)
		defer cancel()
	}
	cancelEnd := context.AfterFunc(ctx, func() { r.end(s) })
	t := r.runSteps(ctx, script, s)
	if cutShort := !cancelEnd(); cutShort {
		t.verdict, t.cause = failed, context.Cause(ctx).Error()
		t.Log(t.cause)
	}
	r.end(s)
	t.script, t.took = script, time.Since(began)
	if r.Coverage != "" {
		t.counts, err = readCounts(s)
	}
	if err != nil {
		t.verdict = failed
		t.Log(err)
	}
	if r.Keep {
		t.kept = cmp.Or(t.folder, string(s))
	} else {
		s.remove()
	}
	return t
}

func newScratch() (scratch, error) {
	folder, err := os.MkdirTemp("", scratchPrefix)
	if err != nil {
		return "", err
	}
	folder, err = filepath.Abs(folder)
	if err != nil {
		return "", err
	}
	folder, err = filepath.EvalSymlinks(folder)
	return scratch(folder), err
}

// remove deletes the folder, whatever protection a procedure has given its directories.
func (s scratch) remove() {
	filepath.WalkDir(string(s), func(path string, entry fs.DirEntry, _ error) error {
		if entry != nil && entry.IsDir() {
			os.Chmod(path, 0o700)
		}
		return nil
	})
	os.RemoveAll(string(s))
}

// runSteps has the library run a script.
func (r runner) runSteps(ctx context.Context, script string, s scratch) result {
	file, err := r.nameFor(script, s)
	if err != nil {
		return result{verdict: failed, log: []string{err.Error()}}
	}
	t := &result{verdict: passed}
	params := testscript.Params{
		Files: []string{file}, WorkdirRoot: string(s), UpdateScripts: r.update, Cmds: steps(s),
		Setup: func(env *testscript.Env) error {
			t.folder = env.WorkDir
			return r.setUp(ctx, env, s)
		},
	}
	var abandon <-chan time.Time
	if r.Timeout > 0 {
		// The timeout ends the system, and with it each login. The library then signals any other
		// program, starting a tenth early. It would wait for ever for a child of one that holds its output.
		const grace = time.Second
		limit := r.Timeout + r.Timeout/8 + grace
		params.Deadline, abandon = time.Now().Add(limit), time.After(limit+grace)
	}
	done := make(chan struct{})
	// The library ends a script as package testing does, by ending its goroutine.
	go func() {
		defer close(done)
		defer t.failOnPanic()
		testscript.RunT(t, params)
	}()
	select {
	case <-done:
	case <-abandon:
		return result{verdict: failed, log: []string{"a host program that the script started has not ended"}}
	}
	for i := range t.log {
		// The library names the folder first, since it believes that the folder is being kept.
		text := strings.TrimPrefix(t.log[i], "WORK="+t.folder+"\n")
		t.log[i] = strings.ReplaceAll(text, file, script)
	}
	return *t
}

// nameFor returns the path by which the library gets a script. The library names the
// script's folder after it, so under --stable it is a link whose name is always the same.
func (r runner) nameFor(script string, s scratch) (string, error) {
	if !r.Stable {
		return script, nil
	}
	target, err := filepath.Abs(script)
	if err != nil {
		return "", err
	}
	link := s.path("work.txtar")
	return link, os.Symlink(target, link)
}

// setUp gives a script a root of its own, and a PATH on which dclsh is this binary.
func (r runner) setUp(ctx context.Context, env *testscript.Env, s scratch) error {
	if err := context.Cause(ctx); err != nil {
		return fmt.Errorf("not run: %w", err)
	}
	for _, variable := range os.Environ() {
		if strings.HasPrefix(variable, inheritedPrefix) {
			name, value, _ := strings.Cut(variable, "=")
			env.Setenv(name, value)
		}
	}
	os.Remove(env.Getenv("TMPDIR"))
	env.Setenv(sourceVariable, r.source)
	env.Setenv("TMPDIR", s.path("tmp"))
	env.Setenv("HOME", env.WorkDir)
	env.Setenv("DCLSH_ROOT", s.path("root"))
	env.Setenv("DCLSH_OUTBOX", env.WorkDir)
	env.Setenv("PATH", s.path("bin")+string(os.PathListSeparator)+env.Getenv("PATH"))
	env.Setenv(harness.StatusFile, s.path(statusFile))
	if r.standIns {
		env.Setenv(harness.StandIns, "1")
	}
	if r.Stable {
		env.Setenv(harness.StableFolder, string(s))
		env.Setenv("TZ", "UTC")
	}
	if r.Coverage != "" {
		env.Setenv(harness.CoverageFolder, s.path(countsFolder))
	}
	for _, folder := range []string{"bin", "tmp", countsFolder} {
		if err := os.Mkdir(s.path(folder), 0o700); err != nil {
			return err
		}
	}
	return os.Symlink(r.binary, filepath.Join(s.path("bin"), "dclsh"))
}

// end waits for a script's system to end. A failure means that there was none,
// or else removing the root will end it.
func (r runner) end(s scratch) {
	// Without the link, an interrupted script cannot start the system again.
	os.RemoveAll(s.path("bin"))
	command := exec.Command(r.binary, "--shutdown")
	command.Env = append(os.Environ(), "DCLSH_ROOT="+s.path("root"), "TMPDIR="+s.path("tmp"))
	command.Run()
}
