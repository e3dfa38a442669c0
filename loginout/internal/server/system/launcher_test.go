package system

import (
	"os"
	"syscall"
	"testing"

	"dclsh/executive/host"
)

func TestABootKillsTheProgramsOfDetachedProcesses(t *testing.T) {
	folder := root(t.TempDir())
	launcher := newDetachedLauncher(folder)
	program := host.Program{Path: "/bin/sh", Args: []string{"sh", "-c", "sleep 20"}, Env: os.Environ()}
	child, err := launcher.Start(program)
	if err != nil {
		t.Fatal(err)
	}
	newDetachedLauncher(folder)
	if outcome := child.Wait(); outcome.Signal != syscall.SIGKILL {
		t.Errorf("the program ended with %+v", outcome)
	}
	if left, _ := os.ReadDir(launcher.folder); len(left) > 0 {
		t.Errorf("%v is still recorded", left)
	}
}
