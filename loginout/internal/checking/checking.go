// Package checking is dclsh --check: it finds the procedures, has package dcl
// check them, and prints the findings as text, JSON or SARIF, or as a survey.
package checking

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"dclsh/dcl"
	"dclsh/executive/device"
	"dclsh/executive/status"
	"dclsh/loginout/internal/options"
)

// The exit codes, which are those of a procedure that ends with such a status.
const (
	exitWarning = 1
	exitError   = 2
)

// A finding is one of package dcl, and the file that it is in.
type finding struct {
	dcl.Finding
	file string
}

func (f finding) level() string {
	if f.Severity == status.SeverityError {
		return "error"
	}
	return "warning"
}

// run is the state of one check.
type run struct {
	checker *dcl.Checker
	// files are those that the checker has, in its order.
	files []string
	// failed is set if a file or a folder could not be read.
	failed bool
}

// Run checks the procedures that paths name, and returns the exit code. Version is that of dclsh.
func Run(paths []string, given options.Checking, version string) (code int, err error) {
	if given.Summary && given.Format == options.SARIF {
		return 0, status.USAGE.With("the format of --summary is text or json")
	}
	rules := dcl.CheckOptions{Disabled: given.Disabled, Portable: given.Portable, Unsupported: given.Summary}
	checker, err := dcl.New(dcl.Site{}).NewChecker(rules)
	if err != nil {
		return 0, err
	}
	r := run{checker: checker}
	for _, path := range paths {
		r.addPath(path)
	}
	findings := r.findings()
	out := bufio.NewWriter(os.Stdout)
	switch {
	case given.Summary && given.Format == options.JSON:
		err = writeJSON(out, newSurvey(len(r.files), findings))
	case given.Summary:
		err = newSurvey(len(r.files), findings).write(out)
	case given.Format == options.JSON:
		err = writeJSON(out, jsonFindings(findings))
	case given.Format == options.SARIF:
		err = writeJSON(out, sarifLog(findings, version))
	default:
		writeText(out, findings)
	}
	return r.exitCode(findings, given.Strict), errors.Join(err, out.Flush())
}

func (r *run) findings() (all []finding) {
	for i, findings := range r.checker.Findings() {
		for _, each := range findings {
			all = append(all, finding{each, r.files[i]})
		}
	}
	return all
}

func (r *run) exitCode(findings []finding, strict bool) (code int) {
	if r.failed {
		return exitError
	}
	for _, each := range findings {
		if each.Severity == status.SeverityError {
			return exitError
		}
		if strict && each.Feature == "" {
			code = exitWarning
		}
	}
	return code
}

// complain reports a path that cannot be checked, which does not stop the others.
func (r *run) complain(path string, err error) {
	if withPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = withPath.Err
	}
	fmt.Fprintf(os.Stderr, "%s: error: %v\n", device.Printable(path), err)
	r.failed = true
}

func writeText(out io.Writer, findings []finding) {
	for _, f := range findings {
		fmt.Fprintf(out, "%s:%d:%d: %s: %s [%s]\n",
			device.Printable(f.file), f.Start.Line, f.Start.Character, f.level(), f.Text, f.Rule)
	}
}
