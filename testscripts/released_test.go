package testscripts

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// TestReleasedProgram builds and runs a program that was written against the first release of the Go API.
func TestReleasedProgram(t *testing.T) {
	const source = "./testdata/released_api"
	want, err := os.ReadFile(filepath.Join(source, "output.txt"))
	if err != nil {
		t.Fatal(err)
	}
	home, program := t.TempDir(), filepath.Join(t.TempDir(), "program")
	build := exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", program, source)
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("go build: %v\n%s", err, output)
	}
	run := exec.Command(program)
	run.Dir, run.Env = home, []string{"HOME=" + home, "TMPDIR=" + t.TempDir(), "PATH=" + os.Getenv("PATH")}
	got, err := run.CombinedOutput()
	if err != nil || string(got) != string(want) {
		t.Errorf("the program ended with %v and printed:\n%s\nwant:\n%s", err, got, want)
	}
}
