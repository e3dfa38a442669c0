package dcl_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"dclsh/dcl"
	"dclsh/lexicals"
	"dclsh/loginout"
)

// The memory audit has a row for every verb, utility and lexical function. A
// row says what bounds the memory that they hold. Where that depends on their
// input, the row has trials, which run on a large input under a small quota.

// auditRows gathers the rows, which are in the files audit_*_test.go.
func auditRows() []auditRow {
	return slices.Concat(
		deviceRows(), debuggerRows(),
		backupRows(),
		fileRows(),
		languageRows(),
		lexicalRows(),
		libraryRows(),
		lockRows(),
		processRows(),
		siteRows(),
		mailRows(),
	)
}

type auditRow struct {
	names  string // With commas between them.
	bound  string
	trials []trial
}

// fixed is a row for those that hold no more for any input than a command line or a stated limit allows.
func fixed(names, bound string) auditRow { return auditRow{names: names, bound: bound} }

// grows is a row for those whose input can be of any size.
func grows(names, bound string, first trial, more ...trial) auditRow {
	return auditRow{names, bound, append([]trial{first}, more...)}
}

// A trial is a procedure, which runs among the files of [writeAuditFiles].
// Its lines need no dollar signs. What it makes must be named OUT*.*.
type trial struct {
	procedure string
	refusal   string // The identifier of the message that it must get.
}

// streams is a trial that must succeed.
func streams(procedure string) trial { return trial{procedure: procedure} }

// charged is a trial that must run out of PGFLQUOTA.
func charged(procedure string) trial { return trial{procedure, "EXPGFLQUOTA"} }

// limited is a trial that must meet a limit, whose message has the given identifier.
func limited(ident, procedure string) trial { return trial{procedure, ident} }

// repeated returns lines that run a command so many times, with N counting from 1.
func repeated(times int, command string) string {
	return fmt.Sprintf("N = 0\nAGAIN: N = N + 1\n%s\nIF N .LT. %d THEN GOTO AGAIN", command, times)
}

// list returns an item so many times, with commas between.
func list(times int, item string) string { return strings.Repeat(item+",", times-1) + item }

const (
	auditQuota = 4 << 20
	// auditCeiling is how far the heap may grow. Beside the quota it allows for
	// the login, and for the garbage that is made while the collector marks.
	auditCeiling = 3 * auditQuota
	// auditFileSize is so large that the collector must see a command that holds one file pass the ceiling.
	auditFileSize = 24 << 20
	auditFiles    = 200
)

const howToAudit = `has no row in the memory audit. Add one to the file dcl/audit_TOPIC_test.go, or to a new one
whose function you name in auditRows:

	fixed("NAME, OTHER NAME", "What bounds its memory.")
	grows("NAME", "What it streams, and what it charges.", streams("NAME BIG.TXT"), charged("NAME MANY:*.*"))

Whatever grows with a user's input must stream, or be charged to PGFLQUOTA with package budget.`

func TestEverythingIsInTheMemoryAudit(t *testing.T) {
	rows := map[string]int{}
	for _, form := range providedForms(dcl.Table()) {
		rows[form.Name] = 0
	}
	for name := range dcl.Utilities() {
		rows[name] = 0
	}
	for _, f := range lexicals.All() {
		rows[f.Name] = 0
	}
	for _, row := range auditRows() {
		requireSentence(t, "the row of "+row.names, row.bound)
		for name := range strings.SplitSeq(row.names, ",") {
			name = strings.TrimSpace(name)
			if _, declared := rows[name]; !declared {
				t.Errorf("the memory audit has a row for %s, which is not declared", name)
			}
			rows[name]++
		}
	}
	for name, count := range rows {
		if count == 0 {
			t.Errorf("%s %s", name, howToAudit)
		}
	}
}

func TestMemoryAudit(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("HOME", folder)
	writeAuditFiles(t, folder)
	system, err := loginout.Start()
	if err != nil {
		t.Fatal(err)
	}
	defer system.Close()
	a := auditor{system, folder}
	a.check(t, streams(fmt.Sprintf(`SET PROCESS/PRIVILEGES=SYSPRV
ME = F$EDIT(F$GETJPI("", "USERNAME"), "TRIM")
MCR AUTHORIZE MODIFY 'ME'/PGFLQUOTA=%d`, auditQuota/512)))
	for _, row := range auditRows() {
		name, _, _ := strings.Cut(strings.ReplaceAll(row.names, "/", ""), ",")
		for _, trial := range row.trials {
			t.Run(name, func(t *testing.T) { a.check(t, trial) })
		}
	}
}

// writeAuditFiles writes what the trials read:
//
//	BIG.TXT    lines of 1 KiB, in order
//	OTHER.TXT  the same, but with none of BIG.TXT's lines
//	WIDE.TXT   lines of 128 KiB
//	[.FILES]   empty files with long names, which the search list MANY: names 128 times
func writeAuditFiles(t *testing.T, folder string) {
	write := func(name string, content []byte) {
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	lines := func(length int, filler string) (text []byte) {
		rest := strings.Repeat(filler, length-len("00000000\n"))
		for n := range auditFileSize / length {
			text = fmt.Appendf(text, "%08d%s\n", n, rest)
		}
		return text
	}
	write("big.txt", lines(1<<10, "b"))
	write("other.txt", lines(1<<10, "o"))
	write("wide.txt", lines(128<<10, "w"))
	if err := os.Mkdir(filepath.Join(folder, "files"), 0o777); err != nil {
		t.Fatal(err)
	}
	for n := range auditFiles {
		write(fmt.Sprintf("files/%0200d.com", n), nil)
	}
}

type auditor struct {
	system *loginout.System
	folder string
}

// check runs a trial. The collector measures what is in use, and counts with it
// the garbage that is made meanwhile, which on a busy host can be much. That
// can only add, so a trial that seems to hold too much runs again with more collections.
func (a auditor) check(t *testing.T, trial trial) {
	var grown int64
	for _, percent := range []int{60, 20, 5, 5} {
		former := debug.SetGCPercent(percent)
		growth := watchHeap()
		a.run(t, trial)
		grown = growth()
		debug.SetGCPercent(former)
		if grown <= auditCeiling {
			return
		}
	}
	t.Errorf("%.300s\nheld %d KiB under a quota of %d KiB", trial.procedure, grown>>10, auditQuota>>10)
}

func (a auditor) run(t *testing.T, trial trial) {
	setup := "ON WARNING THEN EXIT $STATUS\nDEFINE MANY " + list(128, "[.FILES]") + "\n"
	procedure := "$ " + strings.ReplaceAll(setup+trial.procedure, "\n", "\n$ ") + "\n"
	path := filepath.Join(a.folder, "out.com")
	if err := os.WriteFile(path, []byte(procedure), 0o666); err != nil {
		t.Fatal(err)
	}
	defer a.tidy()
	var messages bytes.Buffer
	final, err := a.system.Run(t.Context(), loginout.Job{Procedure: path, Dir: a.folder, Stderr: &messages})
	asExpected := final.OK()
	if trial.refusal != "" {
		asExpected = strings.Contains(messages.String(), "-"+trial.refusal+",")
	}
	if err != nil || !asExpected {
		t.Fatalf("%.300s\nended with %v, %v, and should have had the refusal %q:\n%.1000s",
			trial.procedure, final, err, trial.refusal, &messages)
	}
}

func (a auditor) tidy() {
	made, _ := filepath.Glob(filepath.Join(a.folder, "out*"))
	for _, path := range made {
		os.RemoveAll(path)
	}
}

// watchHeap looks at the heap after each collection. The function that it
// returns stops it, and gives the most by which what was in use had grown.
func watchHeap() (growth func() int64) {
	inUse := func() int64 {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		return int64(sample[0].Value.Uint64())
	}
	runtime.GC()
	before := inUse()
	var most atomic.Int64
	var stopped atomic.Bool
	var look func(struct{})
	look = func(struct{}) {
		if !stopped.Load() {
			most.Store(max(most.Load(), inUse()))
			// The next collection frees this, and so calls look again.
			runtime.AddCleanup(new(*int), look, struct{}{})
		}
	}
	look(struct{}{})
	return func() int64 {
		stopped.Store(true)
		return max(most.Load(), inUse()) - before
	}
}
