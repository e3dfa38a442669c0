// Package login is the LOGINOUT image, which turns a new process into a user's
// job and gives it DCL.
//
// A login takes four steps. It settles who the user is (identity.go, and
// dialogue.go where a password is needed), runs the login procedures, does the
// work that the job was made for, and prints the last lines. A
// subprocess, and a detached process with the flag NOUAF, stay their creator's
// and skip the first two.
package login

import (
	"cmp"
	"sync"

	"dclsh/dcl"
	"dclsh/executive"
	"dclsh/executive/accounting"
	"dclsh/executive/host"
	"dclsh/executive/queue"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
	"dclsh/loginout/internal/link"
)

const imageFile = "SYS$SYSTEM:LOGINOUT.EXE"

// A process has this user name and UIC until it has logged in. No account can
// have either.
const (
	anonymous                 = "<login>"
	anonymousUIC security.UIC = 0o37777 << 16
)

// Loginout is the image, with the parts of a system that it uses.
type Loginout struct {
	CLI        *dcl.CLI
	Accounts   *uaf.File
	Accounting *accounting.Log
	Places     *Places

	// entries holds each queued job's *queue.Entry by PID, for its accounting record.
	entries sync.Map
	// admitting makes counting the logins and adding one a single step.
	admitting sync.Mutex
}

// A job is one run of the image in a detached process.
type job struct {
	*Loginout
	p       *executive.Process
	request link.Job         // What the command line asked for, if there was one.
	driver  Driver           // What a Go program does in place of that.
	caller  host.Environment // What the terminal or the job's creator handed over.
	queued  *queue.Job       // What the queue manager asked for, if it started the job.

	account   uaf.Account // It has no name unless the authorization file was read.
	history   uaf.History // As it was before this login.
	skipLogin bool        // The user asked not to run LOGIN.COM.
}

// Run is the image's main function.
func (l *Loginout) Run(p *executive.Process) error {
	if p.Info().CLI != "" {
		return status.LOGGEDIN.With()
	}
	if p.Parent() != nil {
		return l.runSubprocess(p)
	}
	j := &job{Loginout: l, p: p, caller: p.Environment()}
	if command := p.CommandLine(); command != "" {
		j.request.Command = &command
	}
	if request, ok := p.Payload().(*Request); ok {
		j.request, j.caller, j.skipLogin = request.Job, request.Environment, request.Job.NoCommand
		j.driver = request.Driver
		j.defineOrigin()
	}
	j.defineZone()
	j.queued, _ = p.Payload().(*queue.Job)
	if j.queued != nil {
		j.caller = submitterOf(&j.queued.Entry)
		return j.runQueued()
	}
	if !p.Flags().Has(executive.NoUAF) {
		if err := j.identify(); err != nil {
			return err
		}
	}
	if command, isTransfer := j.transfer(); isTransfer {
		return j.runTransfer(command)
	}
	j.pinProcedure()
	if j.request.Batch {
		return j.runInForeground()
	}
	return j.run()
}

// submitterOf returns the variables that were stored with an entry. The process
// cannot read its own until it has logged in.
func submitterOf(entry *queue.Entry) (submitter host.Environment) {
	for _, variable := range entry.Variables {
		submitter.Variables = append(submitter.Variables, string(variable))
	}
	return submitter
}

func (l *Loginout) runSubprocess(p *executive.Process) error {
	command := p.CommandLine()
	if command == "" {
		return l.CLI.RunSubprocess(p)
	}
	s := l.CLI.Start(p, dcl.Options{})
	s.Command(command)
	s.Logout()
	return s.Status()
}

// StartUp runs SYSTARTUP_VMS.COM as user SYSTEM, and calls ended afterwards.
// The account's flags and limits on jobs do not apply, so the procedure is a
// way back in for an owner who is locked out.
func (l *Loginout) StartUp(system *executive.System, ended func()) error {
	manager, _ := l.Places.Resolver.Locate("SYS$MANAGER:") // Without it the default is SYS$SYSROOT.
	identity := l.systemIdentity()
	_, err := system.CreateProcess(executive.Spec{
		Image: imageFile, Name: "STARTUP", Flags: executive.NoUAF,
		Input: "SYS$MANAGER:SYSTARTUP_VMS.COM", Output: "SYS$MANAGER:STARTUP.LOG",
		Ended: func(*executive.Info) { ended() },
	}, executive.Origin{Identity: &identity, Directory: manager})
	return err
}

// pinProcedure looks for the command line's procedure from the caller's
// directory, which a login procedure may leave. A name that is not found yet
// may rest on a logical name that a login procedure defines.
func (j *job) pinProcedure() {
	if j.request.Procedure == "" {
		return
	}
	name := rms.Name{Spec: j.request.Procedure, Default: ".COM"}
	if _, err := j.p.Files().Find(j.p.Context(), name); err == nil {
		j.request.Procedure = j.p.Files().Expand(name)
	}
}

func (j *job) run() error {
	j.definePath()
	if j.prompts() {
		j.welcome(j.account.Flags, j.history)
	}
	s := j.CLI.Start(j.p, dcl.Options{Traceback: j.request.Traceback})
	if err := j.loginProcedures(s); err != nil {
		return err
	}
	if !s.Ended() {
		j.work(s)
	}
	s.Logout()
	return s.Status()
}

// loginProcedures runs the site's procedure and then the user's, where the job
// has logged in to an account. An error means that the job may not go on.
func (j *job) loginProcedures(s *dcl.Session) error {
	if j.account.Name == "" {
		return nil
	}
	return s.LogIn(j.prompts(), func() error { return j.runSiteThenOwn(s) })
}

func (j *job) runSiteThenOwn(s *dcl.Session) error {
	if site := j.systemName("SYS$SYLOGIN"); site != "" {
		_ = j.runIfThere(s, rms.Name{Spec: site, Default: ".COM"})
	}
	bound := j.account.Flags.Has(uaf.Captive | uaf.Restricted)
	runsOwn := bound || !j.skipLogin
	if runsOwn && !s.Ended() {
		procedure := j.p.Files().System().Shown(string(j.account.LoginProcedure))
		own := rms.Name{Spec: cmp.Or(procedure, "LOGIN.COM"), Default: "SYS$LOGIN:.COM"}
		if err := j.runIfThere(s, own); err != nil && bound {
			return status.OPENIN.In(status.FacilityLOGIN).With(j.p.Files().Expand(own)).Because(err)
		}
	}
	takesCommands := j.atTerminal() || j.request.Command != nil || j.p.Mode() == executive.InteractiveMode
	if j.account.Flags.Has(uaf.Captive) && !s.Ended() && takesCommands {
		return status.CAPTINT.With()
	}
	return nil
}

// runIfThere runs a procedure, or returns the reason why it was not found.
func (j *job) runIfThere(s *dcl.Session, name rms.Name) error {
	ctx, files := j.p.Context(), j.p.Files()
	if _, err := files.Find(ctx, name); err != nil {
		return err
	}
	s.Procedure(files.Expand(name))
	return nil
}

func (j *job) work(s *dcl.Session) {
	switch {
	case j.driver != nil:
		j.driver(j.p, s)
	case j.request.Debug:
		s.Debug(j.request.Procedure, j.request.Parameters...)
	case j.request.Procedure != "":
		s.Procedure(j.request.Procedure, j.request.Parameters...)
	case j.request.Command != nil:
		s.Command(*j.request.Command)
	default:
		s.ReadCommands()
	}
}

// atTerminal reports whether the job is a run of dclsh, on a tty or not.
func (j *job) atTerminal() bool { return j.p.Terminal() != nil }

// onScreen reports whether a person is there to read banners.
func (j *job) onScreen() bool {
	if !j.atTerminal() {
		return false
	}
	facts := j.p.Terminal().Facts()
	return facts.InputTTY && facts.OutputTTY
}

// prompts reports whether the job's work is to take a person's commands.
func (j *job) prompts() bool {
	return j.onScreen() && j.request.Procedure == "" && j.request.Command == nil && j.driver == nil
}

// write prints lines that the job can do without, and so ignores any failure.
func (j *job) write(to rms.Standard, lines ...string) {
	for _, line := range lines {
		_ = j.p.Files().Bound(to).Put(j.p.Context(), line)
	}
}
