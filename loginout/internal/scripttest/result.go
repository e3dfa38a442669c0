package scripttest

import (
	"fmt"
	"io"
	"runtime"
	"strings"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

type verdict string

const (
	passed  verdict = "ok"
	failed  verdict = "FAIL"
	skipped verdict = "skip"
)

// result is the outcome of one script. It is also the [testscript.T] through
// which the library reports that outcome.
type result struct {
	script  string
	verdict verdict
	took    time.Duration
	log     []string
	// cause is why the script was cut short, if it was.
	cause string
	// folder is the script's own, and kept is that folder if --keep has left it.
	folder, kept string
	counts       []counts
}

func (r *result) Run(_ string, test func(testscript.T)) { test(r) }
func (r *result) Parallel()                             {}
func (r *result) Verbose() bool                         { return false }
func (r *result) Log(args ...any)                       { r.log = append(r.log, fmt.Sprint(args...)) }
func (r *result) FailNow()                              { r.end(failed) }
func (r *result) Fatal(args ...any)                     { r.Log(args...); r.end(failed) }
func (r *result) Skip(args ...any)                      { r.Log(args...); r.end(skipped) }

func (r *result) end(v verdict) {
	r.verdict = v
	runtime.Goexit()
}

// failOnPanic covers whatever the library allows only under go test.
func (r *result) failOnPanic() {
	if cause := recover(); cause != nil {
		r.verdict = failed
		r.Log(cause)
	}
}

func (r *result) text() string { return strings.Join(r.log, "\n") }

// print writes a line for the script, and after a failure its log, which ends
// with the step that failed and the difference.
func (r *result) print(out io.Writer) {
	log, note := r.text(), ""
	if strings.Contains(log, r.script+" updated\n") {
		note = ", updated"
	}
	fmt.Fprintf(out, "%-4s  %s (%.2fs%s)\n", r.verdict, r.script, r.took.Seconds(), note)
	if r.verdict == failed {
		for line := range strings.SplitSeq(strings.TrimSpace(log), "\n") {
			fmt.Fprintln(out, strings.TrimRight("      "+line, " "))
		}
	}
	if r.kept != "" {
		fmt.Fprintln(out, "      kept in", r.kept)
	}
}
