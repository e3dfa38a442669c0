package interp_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"dclsh/dcl/internal/interp"
	"dclsh/executive/status"
)

const mebibyte = 1 << 20

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// newMeasuredRig has the verb MEASURE. The first one sets a baseline, and each
// later one fails the test if the heap has grown by more than the quota.
func newMeasuredRig(t *testing.T, quota int64) *rig {
	r := newRig(t)
	r.quota = quota
	var baseline int64
	r.verbs = []interp.Verb{{Run: func(c *interp.Call) error {
		if baseline == 0 {
			baseline = liveHeap()
			return nil
		}
		if growth := liveHeap() - baseline; growth > quota {
			t.Errorf("the heap has grown by %d bytes, with a quota of %d", growth, quota)
		}
		return c.Print("measured")
	}}}
	r.verbs[0].Name = "MEASURE"
	return r
}

func numbered(count int, format string) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

// What is only a cache gives way, and the procedure runs to its end.
func TestCacheStaysWithinQuota(t *testing.T) {
	const loop = "$ N = 0\n$ AGAIN: N = N + 1\n$ %s\n$ IF N .LT. %d THEN GOTO AGAIN\n"
	for name, body := range map[string]string{
		"compiled lines": strings.Repeat("$ X = 1"+strings.Repeat("+1", 100)+"\n", 1000),
		"aliases":        `$ A = "X = """ + F$FAO("!100000*x") + """"` + "\n" + numbered(100, "$ A + %d\n"),
		"parameters": `$ A = F$FAO("!20000*x")` + "\n" + strings.Repeat("$ CALL S 'A' 'A'\n", 300) +
			"$ S: SUBROUTINE\n$ ENDSUBROUTINE\n",
		"long verbs": "$ SET MESSAGE/NOTEXT/NOFACILITY/NOSEVERITY/NOIDENTIFICATION\n" +
			fmt.Sprintf(loop, `'F$FAO("!100000*V")''N'`, 100),
		"computed names":           fmt.Sprintf(loop, "A'N' = 1\n$ DELETE/SYMBOL A'N'", 50000),
		"procedures that have run": numbered(12, "$ @EMPTY%d\n"),
	} {
		t.Run(name, func(t *testing.T) {
			r := newMeasuredRig(t, 6*mebibyte)
			for i := range 12 {
				r.write(fmt.Sprintf("empty%d.com", i), "$ EXIT 1"+strings.Repeat("\n", 50000+i))
			}
			r.run("$ MEASURE\n" + body + "$ MEASURE\n")
			if r.printed() != "measured\n" {
				t.Errorf("printed:\n%.500s", r.printed())
			}
		})
	}
}

func TestGrowthIsCharged(t *testing.T) {
	skipped := func(text string) string { return "$ GOTO LAST\n" + text + "$ LAST: EXIT 1\n" }
	for name, procedure := range map[string]string{
		"labels":      skipped(strings.Repeat("$ "+strings.Repeat("A:", 200)+"\n", 300)),
		"subroutines": skipped(numbered(8000, "$ S%d: SUBROUTINE\n$ ENDS\n")),
		"ON actions": `$ ON CONTROL_Y THEN 'F$FAO("!200000*x")'` +
			"\n$ IF F$ENVIRONMENT(\"DEPTH\") .LT. 30 THEN @TEST\n",
		"nested commands": `$ AGAIN = "IF 1 THEN AGAIN " + F$FAO("!4000*x")` + "\n$ AGAIN\n",
		"nested pipes":    `$ 'F$FAO("!100* ")' ` + strings.Repeat("PIPE ", 100) + `X := 'F$FAO("!100000*x")'` + "\n",
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			r.quota = 4 * mebibyte
			final := r.run(procedure)
			if !final.Matches(status.EXPGFLQUOTA) || strings.Count(r.printed(), "\n") != 1 {
				t.Errorf("$STATUS is %s after:\n%.500s", final.Hex(), r.printed())
			}
		})
	}
}

// Piped commands are kept only once there is a label to go back to.
func TestPipedCommandsAreCharged(t *testing.T) {
	for first, fits := range map[string]bool{"X = 1": true, "BACK:": false} {
		r, count := newRig(t), 0
		r.quota = 4 * mebibyte
		comment := "! " + strings.Repeat("x", 10000)
		r.input = &reader{next: func() (string, bool) {
			count++
			if count == 1 {
				return first, true
			}
			return comment, count < 1000
		}}
		final := r.start((*interp.Interp).ReadCommands)
		if final.Matches(status.EXPGFLQUOTA) == fits {
			t.Errorf("after %s, $STATUS is %s", first, final.Hex())
		}
	}
}

// A sweep in a subroutine drops the code of every level. Code that still pointed
// at a freed slot would not see the symbol that is then defined under its name.
func TestSweepKeepsSymbolsAndCode(t *testing.T) {
	r := newRig(t)
	r.write("later.com", "$ WRITE SYS$OUTPUT \"<''LATE'>\"\n")
	r.run(`$ SAY*_IT == "WRITE SYS$OUTPUT"
$ PASS = 0
$ AGAIN: PASS = PASS + 1
$ SAY PASS, " <''LATE'>"
$ @LATER
$ @LATER
$ IF PASS .EQ. 2 THEN EXIT
$ CALL CHURN "kept"
$ LATE = "defined"
$ GOTO AGAIN
$ CHURN: SUBROUTINE
$   PASS = 0
$   NEXT: PASS = PASS + 1
$   X = F$TYPE(A) + "''P1'"
$   A'PASS' = 1
$   DELETE/SYMBOL A'PASS'
$   IF PASS .LT. 20000 THEN GOTO NEXT
$   SAY X, " ", PASS
$ ENDSUBROUTINE
`)
	if want := "1 <>\n<>\n<>\nkept 20000\n2 <defined>\n<defined>\n<defined>\n"; r.printed() != want {
		t.Errorf("printed:\n%s", r.printed())
	}
}
