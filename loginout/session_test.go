package loginout_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"dclsh/executive"
	"dclsh/executive/status"
	"dclsh/lexicals"
	"dclsh/loginout"
)

func logIn(t *testing.T, system *loginout.System, job loginout.Job) *loginout.Session {
	t.Helper()
	session, err := system.LogIn(t.Context(), job)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { session.Close() })
	return session
}

func TestACommandsOutputIsThereWhenItReturns(t *testing.T) {
	system, job := start(t)
	os.WriteFile(filepath.Join(job.Dir, "login.com"), []byte("$ n == 0\n$ write sys$output \"hello\"\n"), 0o644)
	var output strings.Builder
	job.Stdout, job.Stderr = &output, &output
	session := logIn(t, system, job)
	expect := func(want string) {
		t.Helper()
		if got := output.String(); got != want {
			t.Fatalf("got %.80q, want %.80q", got, want)
		}
		output.Reset()
	}
	expect("hello\n")
	for n := range 200 {
		session.Run(t.Context(), "n = n + 1\nWRITE SYS$OUTPUT n")
		expect(fmt.Sprintln(n + 1))
	}
	session.Run(t.Context(), `MCR head "-c" 200000 "/dev/zero"`)
	expect(strings.Repeat("\x00", 200000))
	if result, err := session.Run(t.Context(), "TYPE ABSENT.TXT"); result.OK() || err != nil {
		t.Errorf("a command that fails gave %v, %v", result, err)
	}
	if result, err := session.Run(t.Context(), "SET DEFAULT SYS$LOGIN"); !result.OK() || err != nil {
		t.Errorf("the next command gave %v, %v", result, err)
	}
}

func TestASessionKeepsItsState(t *testing.T) {
	system, job := start(t)
	session := logIn(t, system, job)
	for _, command := range []string{
		"CREATE/DIRECTORY [.SUB]", "SET DEFAULT [.SUB]", "DEFINE TARGET A.TXT", "OPEN/WRITE out TARGET",
		`text = "kept"`, "EXIT 1", "WRITE out text",
	} {
		if result, err := session.Run(t.Context(), command); !result.OK() || err != nil {
			t.Fatalf("%s gave %v, %v", command, result, err)
		}
	}
	if final, err := session.Close(); !final.OK() || err != nil {
		t.Errorf("Close gave %v, %v", final, err)
	}
	if got, err := os.ReadFile(filepath.Join(job.Dir, "sub", "a.txt")); string(got) != "kept\n" {
		t.Errorf("the file holds %q, %v", got, err)
	}
}

func TestSymbolsOfASession(t *testing.T) {
	system, job := start(t)
	session := logIn(t, system, job)
	session.Run(t.Context(), `count = "local"`)
	if err := session.SetSymbol("Count", lexicals.Int(41)); err != nil {
		t.Fatal(err)
	}
	session.Run(t.Context(), "count == count + 1")
	if got, err := session.Symbol("COUNT"); got != lexicals.Int(42) {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := session.Symbol("absent"); !errors.Is(err, status.UNDSYM) {
		t.Errorf("an undefined symbol gave %v", err)
	}
	for _, name := range []string{"", "1a", "a b", "$status", strings.Repeat("a", 256)} {
		if session.SetSymbol(name, lexicals.Int(1)) == nil {
			t.Errorf("%q was taken for a name", name)
		}
	}
}

func TestTheEndsOfASession(t *testing.T) {
	for name, test := range map[string]struct {
		end  func(*loginout.System, *loginout.Session)
		want error
	}{
		"Close":    {func(_ *loginout.System, s *loginout.Session) { s.Close() }, status.NONEXPR},
		"LOGOUT":   {func(_ *loginout.System, s *loginout.Session) { s.Run(t.Context(), "LOGOUT") }, status.NONEXPR},
		"shutdown": {func(system *loginout.System, _ *loginout.Session) { system.Close() }, status.SYSSHUTDOWN},
		"context": {func(system *loginout.System, s *loginout.Session) {
			ctx, cancel := context.WithCancel(t.Context())
			system.Executive().Register("CANCEL", func(*executive.Process) error {
				cancel()
				return nil
			})
			s.Run(ctx, "MCR CANCEL\nWAIT 01:00")
		}, context.Canceled},
	} {
		system, job := start(t)
		session := logIn(t, system, job)
		test.end(system, session)
		if _, err := session.Run(t.Context(), "SHOW TIME"); !errors.Is(err, test.want) {
			t.Errorf("after %s, Run gave %v", name, err)
		}
		if _, err := session.Symbol("$STATUS"); !errors.Is(err, test.want) {
			t.Errorf("after %s, Symbol gave %v", name, err)
		}
	}
}

func TestADirThatDoesNotExistIsRefused(t *testing.T) {
	system, job := start(t)
	job.Dir = filepath.Join(job.Dir, "absent")
	_, runErr := system.Run(t.Context(), job)
	_, loginErr := system.LogIn(t.Context(), job)
	if !errors.Is(runErr, status.DNF) || !errors.Is(loginErr, status.DNF) {
		t.Errorf("got %v and %v", runErr, loginErr)
	}
}

func TestLoginoutRunsItsCommandLine(t *testing.T) {
	system, job := start(t)
	for _, flags := range []executive.Flags{0, executive.Detached, executive.Detached | executive.NoUAF} {
		system.Executive().Register("CREATOR", func(p *executive.Process) error {
			spec := executive.Spec{Image: "SYS$SYSTEM:LOGINOUT.EXE", CommandLine: "EXIT 44", Flags: flags}
			child, err := p.Spawn(spec)
			if err != nil {
				return err
			}
			defer p.Waiting()()
			<-child.Done()
			return child.FinalStatus()
		})
		job.Command = "MCR CREATOR"
		if final, err := system.Run(t.Context(), job); !final.Matches(status.ABORT) {
			t.Errorf("flags %#x gave %v, %v", flags, final, err)
		}
	}
}
