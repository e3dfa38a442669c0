package executive

import (
	"cmp"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"dclsh/executive/device"
	"dclsh/executive/host"
	"dclsh/executive/status"
)

// siteProgramTimeout ends a program that would otherwise hold up a job for ever.
const siteProgramTimeout = 10 * time.Minute

// A SiteProgram is a host program that takes something off the system's hands,
// as sendmail does. The site chooses it, and never the user for whom it runs.
type SiteProgram struct {
	// Path is an absolute host path, or a name to look for on the system's own PATH.
	Path string
	// Args follow the program's name, and reach it as they are.
	Args []string
	// Input is its standard input.
	Input *os.File
}

// RunSiteProgram runs a program to its end. It needs no HOST$ACCESS, because
// the program gets nothing of the process: it has the system's variables, and
// the host's root for its directory. An exit code other than zero comes back
// with the start of what the program printed.
func (p *Process) RunSiteProgram(program SiteProgram) error {
	config := &p.system.config
	path, err := p.system.findSiteProgram(program.Path)
	if err != nil {
		return err
	}
	defer p.system.programs.Add(-1)
	running := p.system.programs.Add(1)
	if running > int64(config.MaxPrograms) {
		return status.LIMIT.With("the number of host programs", config.MaxPrograms)
	}
	// With a pipe, a child that the program left running would die of its next write.
	output, err := os.CreateTemp("", "dclsh-")
	if err != nil {
		return err
	}
	defer output.Close()
	os.Remove(output.Name())

	const umask = 0o077
	request := host.Program{
		Path: path, Args: append([]string{filepath.Base(path)}, program.Args...),
		Env: config.Environment.InFolder("/"), Dir: "/", Umask: umask,
		Stdin: program.Input, Stdout: output, Stderr: output,
	}
	resume := p.Waiting()
	child, err := cmp.Or[host.Launcher](config.Launcher, host.Local{}).Start(request)
	resume()
	if err != nil {
		return startFailure(request, err)
	}
	timer := time.AfterFunc(siteProgramTimeout, func() { child.Signal(syscall.SIGKILL) })
	err = (&programRun{p: p, child: child}).follow()
	timedOut := !timer.Stop()
	switch {
	case err == nil, p.Stopped() != nil:
		return err
	case timedOut:
		return status.PROGFAIL.With(path, "it did not end in time")
	}
	code := "exit code " + strconv.Itoa(host.ExitCode(status.Of(err)))
	return status.PROGFAIL.With(path, cmp.Or(startOf(output), code))
}

func (s *System) findSiteProgram(name string) (string, error) {
	candidates := []string{name}
	if !strings.Contains(name, "/") {
		path, _ := s.config.Environment.Lookup("PATH")
		for _, folder := range filepath.SplitList(path) {
			candidates = append(candidates, filepath.Join(folder, name))
		}
	}
	for _, path := range candidates {
		if filepath.IsAbs(path) && unix.Access(path, unix.X_OK) == nil {
			return path, nil
		}
	}
	return "", status.PROGABSENT.With(name)
}

// startOf returns the first words of a file as one printable line.
func startOf(file *os.File) string {
	buffer := make([]byte, 512)
	n, _ := file.ReadAt(buffer, 0) // Whatever could be read will do.
	return device.Printable(strings.Join(strings.Fields(string(buffer[:n])), " "))
}

// Outbox returns the host folder that gets what would otherwise be mailed or
// printed, or "" if there is none. It is the variable DCLSH_OUTBOX of the
// system's own environment, which dclsh --test sets.
func (s *System) Outbox() string {
	folder, _ := s.config.Environment.Lookup("DCLSH_OUTBOX")
	return folder
}
