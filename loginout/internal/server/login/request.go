package login

import (
	"dclsh/dcl"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/host"
	"dclsh/loginout/internal/link"
)

// A Request is a login at a terminal, as LOGINOUT is handed it.
type Request struct {
	Job         link.Job
	Environment host.Environment
	Terminal    device.Terminal
	// Driver, if it is not nil, is the job's work.
	Driver Driver
}

// A Driver works with a job's DCL, on the process's goroutine. It is called
// after the login procedures, and the job logs out when it returns.
type Driver func(*executive.Process, *dcl.Session)

// Start creates the process of a login. It is nobody's, and can reach nothing,
// until LOGINOUT has settled whose it is.
func (l *Loginout) Start(system *executive.System, request Request) (*executive.Process, error) {
	const usualPriority = 4
	terminal := request.Terminal
	flags, remote := request.origin()
	return system.CreateProcess(executive.Spec{
		Image: imageFile, Payload: &request, Flags: flags,
		Streams: executive.Streams{Input: terminal.Input(), Output: terminal.Output(), Error: terminal.ErrorOutput()},
	}, executive.Origin{
		Identity: &executive.Identity{Username: anonymous, UIC: anonymousUIC, Priority: usualPriority},
		Terminal: terminal, Launcher: terminal, Remote: remote,
		Environment: &request.Environment, Directory: request.Job.Directory,
	})
}

// origin returns the flag that gives the job its mode, and whether it came
// through sshd.
func (r *Request) origin() (flags executive.Flags, remote bool) {
	_, remote = r.Environment.Lookup("SSH_CONNECTION")
	_, remoteTTY := r.Environment.Lookup("SSH_TTY")
	switch {
	case r.Job.Batch:
		flags = executive.Batch
	case r.Terminal.Facts().InputTTY:
		flags = executive.Interactive
	case remote && !remoteTTY:
		flags = executive.Network
	}
	return flags, remote
}
