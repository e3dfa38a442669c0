package scripttest

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"

	"dclsh/executive/status"
)

// statusFile is where, in a [scratch], the system leaves the final status of each login.
const statusFile = "status"

// steps returns those that dclsh adds to the library's.
func steps(s scratch) map[string]func(*testscript.TestScript, bool, []string) {
	return map[string]func(*testscript.TestScript, bool, []string){
		"exits": s.exits, "status": s.status, "cptree": s.copyTree,
	}
}

// exits is exec for a program that must end with a certain code.
func (s scratch) exits(ts *testscript.TestScript, negated bool, args []string) {
	const usage = "usage: exits CODE PROGRAM [ARGS...]"
	if negated || len(args) < 2 {
		ts.Fatalf(usage)
	}
	want, err := strconv.Atoi(args[0])
	if err != nil {
		ts.Fatalf(usage)
	}
	got, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ended := errors.AsType[*exec.ExitError](err); ended {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if got != want {
		ts.Fatalf("the exit code is %d, and not %d", got, want)
	}
}

// status checks the final $STATUS of the latest login. It leaves out the bit that
// marks a message as shown, unless the value that is wanted has it.
func (s scratch) status(ts *testscript.TestScript, negated bool, args []string) {
	const usage = "usage: status VALUE, such as 44 or %%X2C"
	if len(args) != 1 {
		ts.Fatalf(usage)
	}
	want, err := parseStatus(args[0])
	if err != nil {
		ts.Fatalf(usage)
	}
	text, err := os.ReadFile(s.path(statusFile))
	if err != nil {
		ts.Fatalf("no login of dclsh has ended yet")
	}
	got, err := parseStatus(string(text))
	ts.Check(err)
	switch matches := got == want || got == want.Inhibit(); {
	case matches && negated:
		ts.Fatalf("$STATUS is %s", got.Hex())
	case !matches && !negated:
		ts.Fatalf("$STATUS is %s, and not %s", got.Hex(), want.Hex())
	}
}

func parseStatus(text string) (status.Status, error) {
	base := 10
	digits, isHex := strings.CutPrefix(strings.ToUpper(text), "%X")
	if isHex {
		base = 16
	}
	value, err := strconv.ParseUint(digits, base, 32)
	return status.Status(value), err
}

// copyTree copies what is in and below one folder into another, except for .git.
func (s scratch) copyTree(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		ts.Fatalf("usage: cptree FROM TO")
	}
	from, err := filepath.EvalSymlinks(ts.MkAbs(args[0]))
	ts.Check(err)
	to := ts.MkAbs(args[1])
	ts.Check(filepath.WalkDir(from+"/", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		// The copy may lie inside the original, as it does if TMPDIR is there.
		path = filepath.Clean(path)
		isOwn := path == to || isScratch(entry)
		if entry.IsDir() && path != from && (isOwn || entry.Name() == ".git") {
			return fs.SkipDir
		}
		return copyEntry(path, filepath.Join(to, strings.TrimPrefix(path, from)), entry)
	}))
}

func isScratch(entry fs.DirEntry) bool { return strings.HasPrefix(entry.Name(), scratchPrefix) }

func copyEntry(from, to string, entry fs.DirEntry) error {
	info, err := entry.Info()
	switch {
	case err != nil:
		return err
	case entry.IsDir():
		return os.MkdirAll(to, 0o777)
	case entry.Type() == fs.ModeSymlink:
		target, err := os.Readlink(from)
		if err != nil {
			return err
		}
		os.Remove(to)
		return os.Symlink(target, to)
	case !entry.Type().IsRegular():
		return nil
	}
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	// A link that is there already must not lead the copy out of the folder.
	os.Remove(to)
	return os.WriteFile(to, data, info.Mode().Perm()|0o600)
}
