package interp_test

import (
	"fmt"
	"strings"
	"testing"

	"dclsh/dcl/internal/interp"
	"dclsh/executive/status"
)

type tracer struct{ before, after func(*interp.Step) error }

func (t *tracer) Before(s *interp.Step) error { return t.before(s) }
func (t *tracer) After(s *interp.Step) error  { return t.after(s) }

func ignore(*interp.Step) error { return nil }

func (r *rig) trace(t *tracer, procedure string) status.Status {
	r.write("test.com", procedure)
	return r.start(func(in *interp.Interp) {
		in.AddTracer(t)
		in.Procedure("TEST", nil)
	})
}

func TestTracerSeesEachCommand(t *testing.T) {
	r := newRig(t)
	r.write("inner.com", "$ EXIT 2 + %X10000000\n")
	var log strings.Builder
	r.trace(&tracer{
		before: func(s *interp.Step) error {
			for _, frame := range s.Calls() {
				_, name, _ := strings.Cut(strings.ToUpper(frame.File), "]")
				fmt.Fprintf(&log, "%.1s%d:%d%s ", name, frame.Depth, frame.Line, frame.Subroutine)
			}
			fmt.Fprintf(&log, "%s => %s\n", s.Written, s.Substituted)
			return nil
		},
		after: func(s *interp.Step) error {
			if s.Failed {
				fmt.Fprintf(&log, "line %d failed with %s\n", s.Line(), s.Status.Hex())
			}
			return nil
		},
	}, `$ N = -
2
$ GOSUB G
$ EXIT
$ G: CALL S 'N'
$ RETURN
$ S: SUBROUTINE
$ ON ERROR THEN EXIT 1
$ @INNER
$ ENDSUBROUTINE
`)
	const want = `T1:1 $ N = 2 => N = 2
T1:3 $ GOSUB G => GOSUB G
T1:5 T1:3 $ G: CALL S 'N' => G: CALL S 2
T2:7S T1:5 T1:3 $ S: SUBROUTINE => S: SUBROUTINE
T2:8S T1:5 T1:3 $ ON ERROR THEN EXIT 1 => ON ERROR THEN EXIT 1
T2:9S T1:5 T1:3 $ @INNER => @INNER
I3:1 T2:9S T1:5 T1:3 $ EXIT 2 + %X10000000 => EXIT 2 + %X10000000
line 9 failed with %X10000002
T1:6 T1:3 $ RETURN => RETURN
T1:4 $ EXIT => EXIT
`
	if log.String() != want {
		t.Errorf("got:\n%swant:\n%s", log.String(), want)
	}
}

func TestTracerEvaluatesAndRunsCommands(t *testing.T) {
	r := newRig(t)
	steps := 0
	r.trace(&tracer{after: ignore, before: func(s *interp.Step) error {
		steps++
		if s.Line() != 3 {
			return nil
		}
		if value, err := s.Evaluate("N * 2"); err != nil || value.Int() != 42 {
			t.Errorf("N * 2 is %v, %v", value, err)
		}
		for command, succeeds := range map[string]bool{"N = 5": true, "TYPE SYS$INPUT": true, "GOTO AWAY": false} {
			if result, err := s.Run(command); err != nil || result.OK() != succeeds {
				t.Errorf("%s gives %v, %v", command, result, err)
			}
		}
		return nil
	}}, `$ N = 21
$ SET VERIFY=PROCEDURE
$ WRITE SYS$OUTPUT N, " ", $STATUS
WRITE SYS$OUTPUT "still there"
`)
	const want = `%DCL-W-USGOTO, target of GOTO not found - check spelling and presence of label
$ WRITE SYS$OUTPUT N, " ", $STATUS
5 %X00030001
WRITE SYS$OUTPUT "still there"
still there
`
	if got := r.printed(); got != want || steps != 4 {
		t.Errorf("after %d steps:\n%s", steps, got)
	}
}

// A tracer can join and leave a loop whose code has been compiled, and can end it.
func TestTracerJoinsACompiledLoop(t *testing.T) {
	r := newRig(t)
	r.write("test.com", `$ N = 0
$ AGAIN: N = N + 1
$ IF N .EQ. 5 .OR. N .EQ. 9 THEN TRACE
$ GOTO AGAIN
`)
	var seen []int32
	watch := &tracer{after: ignore}
	var traced *interp.Interp
	watch.before = func(s *interp.Step) error {
		n, err := s.Evaluate("N")
		seen = append(seen, n.Int())
		switch n.Int() {
		case 6:
			traced.RemoveTracer(watch)
		case 9:
			return s.Stop()
		}
		return err
	}
	r.verbs = []interp.Verb{{Control: func(_ *interp.Call, in *interp.Interp) error {
		traced = in
		in.AddTracer(watch)
		return nil
	}}}
	r.verbs[0].Name = "TRACE"
	r.start(func(in *interp.Interp) { in.Procedure("TEST", nil) })
	if got := fmt.Sprint(seen); got != "[5 5 6 9]" {
		t.Errorf("the tracer saw %s\n%s", got, r.printed())
	}
}
