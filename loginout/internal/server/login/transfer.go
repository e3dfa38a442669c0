package login

import (
	"os/exec"
	"path/filepath"
	"strings"

	"dclsh/executive"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
	"dclsh/loginout/internal/server/transfer"
)

// transfer returns the job's command if a tool wrote it for a POSIX shell.
func (j *job) transfer() (transfer.Command, bool) {
	if j.request.Command == nil {
		return transfer.Command{}, false
	}
	return transfer.Parse(*j.request.Command, j.p.Home())
}

// runTransfer runs such a command with no DCL and no login procedure, whose
// output would corrupt the tool's protocol. An account that is bound to its
// login procedures is therefore refused.
func (j *job) runTransfer(command transfer.Command) error {
	name := filepath.Base(command.Program)
	switch {
	case !j.p.HostAccess():
		return status.NOPRIV.Because(status.NOPROGRAMS)
	case j.account.Flags.Has(uaf.Captive | uaf.Restricted):
		return status.NOTRANSFER.With(name)
	case command.Unsupported != "":
		return status.NEEDSHELL.With(name, command.Unsupported)
	}
	path, found := j.findExecutable(command.Program)
	if !found {
		return status.ACTIMAGE.In(status.FacilityCLI).With(name).
			Because(status.IMAGEFNF.With(command.Program)).Leaving(status.IMAGEFNF)
	}
	// A proxy asks for passwords at the terminal that its caller goes on using.
	return j.p.RunProgram(executive.Program{Path: path, CommandLine: command.CommandLine, CallersGroup: command.Proxy})
}

// findExecutable looks for a program as a shell would, but along the job's PATH.
func (j *job) findExecutable(program string) (path string, found bool) {
	folders := []string{""}
	if !strings.Contains(program, "/") {
		list, _ := j.p.Environment().Lookup("PATH")
		folders = filepath.SplitList(list)
	}
	for _, folder := range folders {
		path := filepath.Join(folder, program)
		if !filepath.IsAbs(path) {
			path = filepath.Join(j.request.Directory, path)
		}
		if _, err := exec.LookPath(path); err == nil {
			return path, true
		}
	}
	return "", false
}
