package executive

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"syscall"

	"golang.org/x/sys/unix"

	"dclsh/executive/device"
	"dclsh/executive/host"
	"dclsh/executive/internal/argv"
	"dclsh/executive/internal/stdio"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// A Program is a program of the host, to be run as a process's image.
type Program struct {
	// Path is the host path of the executable file.
	Path string
	// CommandLine holds the arguments. Blanks separate them, double quotes
	// group them, and an unquoted * or ? expands to the host names that match.
	CommandLine string
	// Input, if it is not nil, takes the place of SYS$INPUT.
	Input device.Stream
	// Interrupted is called when Ctrl-Y or Ctrl-Z has stopped the program, and
	// reports whether it is to go on. If it is nil, Ctrl-Z does nothing, and
	// Ctrl-C concerns the program alone.
	Interrupted func() (resume bool)
	// CallersGroup is that of [host.Program].
	CallersGroup bool
}

// FindProgram returns the host path of the image file that a name stands for.
// A name without a type means NAME.EXE, or else NAME with no type at all, which
// is how the host names its programs.
func (p *Process) FindProgram(name rms.Name) (path string, err error) {
	for _, fileType := range [...]string{".EXE", "."} {
		typed := name
		typed.Default += fileType
		entry, failure := p.files.Find(p.Context(), typed)
		if failure == nil && entry.OnDisk() {
			return entry.Path(), nil
		}
		err = cmp.Or[error](err, failure, status.FNF)
	}
	name.Default += ".EXE"
	if errors.Is(err, status.FNF) || errors.Is(err, status.DNF) || errors.Is(err, status.DEV) {
		return "", activationFailure(name.Spec, status.IMAGEFNF.With(p.files.Expand(name)))
	}
	return "", activationFailure(name.Spec, err)
}

func activationFailure(image string, cause error) *status.Error {
	return status.ACTIMAGE.In(status.FacilityCLI).With(image).Because(cause).Leaving(status.Of(cause))
}

// runImageFile runs the host program that a process was created for.
func (p *Process) runImageFile(spec, commandLine string) error {
	path, err := p.FindProgram(rms.Name{Spec: spec})
	if errors.Is(err, status.IMAGEFNF) {
		return activationFailure(spec, status.FNF)
	} else if err != nil {
		return err
	}
	return p.RunProgram(Program{Path: path, CommandLine: commandLine})
}

// RunProgram runs a host program as the process's image, and waits for it. The
// program gets the process's standard streams, default directory and host
// variables. Deletion, suspension, priority and the CPU limit reach its whole
// process group, and the process is charged for its processor time.
//
// An exit code other than zero comes back as the status of [host.StatusOf].
// Every host program starts here, and none does without HOST$ACCESS.
func (p *Process) RunProgram(program Program) (err error) {
	if !p.HostAccess() {
		return status.NOPRIV.Because(status.NOPROGRAMS)
	}
	if p.job.terminal == nil {
		defer p.system.programs.Add(-1)
		running, limit := p.system.programs.Add(1), p.system.config.MaxPrograms
		if running > int64(limit) {
			return activationFailure(program.Path, status.LIMIT.With("the number of host programs", limit))
		}
	}
	activation := p.begin(p.files.SpecOf(program.Path), program.CommandLine)
	defer func() { err = activation.finish(err) }()

	request, err := p.describe(program)
	if err != nil {
		return err
	}
	streams, err := p.connect(program.Input)
	if err != nil {
		return err
	}
	request.Stdin, request.Stdout, request.Stderr = streams.Stdin, streams.Stdout, streams.Stderr
	resume := p.Waiting()
	child, err := p.launcher().Start(request)
	resume()
	if err != nil {
		return cmp.Or(streams.Close(), error(activationFailure(program.Path, startFailure(request, err))))
	}
	streams.Started(p.Context())
	run := &programRun{p: p, child: child, nice: request.Nice, interrupted: program.Interrupted}
	err = run.follow()
	return cmp.Or(p.disconnect(streams, !run.cutShort), err)
}

// defaultMaxPrograms allows for what a program costs the system: up to five
// descriptors, and a thread, of which Go tolerates 10,000.
func defaultMaxPrograms() int { return min(host.DescriptorLimit()/16, 4096) }

// describe returns what a launcher needs to know, except for the descriptors.
func (p *Process) describe(program Program) (host.Program, error) {
	folder, err := p.files.Folder()
	if err != nil {
		return host.Program{}, err
	}
	args, err := argv.Split(p.Context(), program.CommandLine, folder)
	environment := p.Environment()
	return host.Program{
		Path: program.Path, Args: append([]string{filepath.Base(program.Path)}, args...),
		Env: environment.InFolder(folder), Dir: folder, Umask: environment.Umask,
		Nice: niceness(p.Priority()), Foreground: p.mayUseTerminal(), CallersGroup: program.CallersGroup,
	}, err
}

// mayUseTerminal reports whether the process has the terminal, or is a segment
// of a pipeline, whose pager or password prompt may ask for it.
func (p *Process) mayUseTerminal() bool {
	if p.job.terminal == nil {
		return false
	}
	if p.HasTerminal() {
		return true
	}
	for _, which := range [...]rms.Standard{rms.Input, rms.Output, rms.Pipe} {
		if device.IsPipe(p.files.Bound(which)) {
			return true
		}
	}
	return false
}

func (p *Process) launcher() host.Launcher {
	if p.job.terminal != nil {
		return p.job.terminal
	}
	_, isDefault := p.job.launcher.(host.Local)
	if isDefault && p.system.config.Launcher != nil {
		return p.system.config.Launcher
	}
	return p.job.launcher
}

// connect prepares the program's descriptors, once all that the process has
// written is there for the program to see.
func (p *Process) connect(input device.Stream) (*connection, error) {
	ctx := p.Context()
	output, outputErr := p.files.ImageStream(ctx, rms.Output)
	messages, messagesErr := p.files.ImageStream(ctx, rms.Error)
	var inputErr error
	if input == nil {
		input, inputErr = p.files.ImageStream(ctx, rms.Input)
	}
	p.files.HandOver()
	if err := cmp.Or(inputErr, outputErr, messagesErr); err != nil {
		return nil, err
	}
	streams, err := stdio.Connect(ctx, stdio.Streams{Input: input, Output: output, Error: messages})
	if err != nil {
		return nil, err
	}
	c := &connection{Connection: streams}
	for _, stream := range [...]device.Stream{input, output, messages} {
		if _, onDisk := device.Base(stream).(*rms.File); onDisk {
			c.held = append(c.held, rms.Hold(stream))
		}
	}
	return c, nil
}

// A connection also keeps the program's files open, since other images may be
// run down while the program is stopped.
type connection struct {
	*stdio.Connection
	held []device.Stream
}

func (c *connection) Close() error {
	err := c.Connection.Close()
	for _, stream := range c.held {
		err = cmp.Or(err, stream.Close(context.Background()))
	}
	return err
}

func (p *Process) disconnect(streams *connection, flush bool) (err error) {
	defer p.Waiting()()
	if flush {
		err = streams.Flush(p.Context())
	}
	return cmp.Or(streams.Close(), err)
}

// startFailure explains why the host would not start a file that was found.
func startFailure(request host.Program, err error) error {
	switch path := request.Path; {
	case errors.Is(err, syscall.EACCES) && unix.Access(request.Dir, unix.X_OK) != nil:
		return status.NOFOLDER.With(request.Dir)
	case errors.Is(err, syscall.ENOEXEC):
		return status.NOTIMAGE.With(path)
	case errors.Is(err, syscall.EACCES), errors.Is(err, syscall.EISDIR):
		return status.NOEXECUTE.With(path)
	case errors.Is(err, syscall.ENOENT):
		return status.NOINTERP.With(path)
	}
	return err
}
