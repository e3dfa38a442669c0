package loginout_test

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"dclsh/executive/status"
	"dclsh/loginout"
)

// start returns a system, and a job whose home and directory are a new folder.
func start(t *testing.T) (*loginout.System, loginout.Job) {
	system, err := loginout.Start()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { system.Close() })
	home := t.TempDir()
	return system, loginout.Job{Dir: home, Env: []string{"HOME=" + home, "PATH=" + os.Getenv("PATH")}}
}

func TestAJobUsesTheCallersStreams(t *testing.T) {
	system, job := start(t)
	const procedure = `$ read sys$command line
$ write sys$output line, p1
$ mcr sh "-c" "echo host >&2"
$ exit 44
`
	os.WriteFile(filepath.Join(job.Dir, "job.com"), []byte(procedure), 0o644)
	var output strings.Builder
	job.Procedure, job.Parameters = "job", []string{"Two"}
	job.Stdin, job.Stdout, job.Stderr = strings.NewReader("one\n"), &output, &output
	final, err := system.Run(t.Context(), job)
	const want = "oneTwo\nhost\n%SYSTEM-F-ABORT, abort\n"
	if err != nil || !final.Matches(status.ABORT) || output.String() != want {
		t.Errorf("got %q, %v, %v; want %q", &output, final, err, want)
	}
}

func TestAContextEndsAJob(t *testing.T) {
	system, job := start(t)
	ctx, cancel := context.WithCancel(t.Context())
	reader, writer := io.Pipe()
	go func() {
		reader.Read(make([]byte, 100))
		cancel()
	}()
	job.Stdin, job.Stdout = strings.NewReader("WRITE SYS$OUTPUT 1\nWAIT 01:00\n"), writer
	if _, err := system.Run(ctx, job); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAClosedSystemRunsNothing(t *testing.T) {
	system, job := start(t)
	system.Close()
	if _, err := system.Run(t.Context(), job); !errors.Is(err, status.SYSSHUTDOWN) {
		t.Errorf("got %v", err)
	}
}

func TestNoPartOfAJobIsDropped(t *testing.T) {
	system, _ := start(t)
	for _, job := range []loginout.Job{
		{Procedure: "A", Command: "EXIT"},
		{Command: "EXIT", Parameters: []string{"A"}},
	} {
		if _, err := system.Run(t.Context(), job); !errors.Is(err, status.BADPARAM) {
			t.Errorf("%+v gave %v, want BADPARAM", job, err)
		}
	}
}
