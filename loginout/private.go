package loginout

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"dclsh/executive"
	"dclsh/executive/host"
	"dclsh/executive/status"
	"dclsh/loginout/internal/client/terminal"
	"dclsh/loginout/internal/link"
	"dclsh/loginout/internal/server"
	"dclsh/loginout/internal/server/login"
	"dclsh/loginout/internal/server/system"
)

// A System is a private system inside the calling program. It has a throw-away
// root and no socket. Its methods are safe for concurrent use.
type System struct {
	server *server.Server
	root   string
}

// Start boots a private system, whose owner is the Unix user.
func Start() (*System, error) {
	folder, err := os.MkdirTemp("", "dclsh-")
	if err != nil {
		return nil, status.NOROOT.With(os.TempDir()).Because(err)
	}
	booted, err := server.Boot(system.Config{Root: folder, Private: true, Environment: host.CurrentEnvironment()})
	if err != nil {
		os.RemoveAll(folder)
		return nil, err
	}
	return &System{server: booted, root: folder}, nil
}

// Executive returns the system's processes and services. Through it a program
// registers images for DCL to run, and looks at what is running.
func (s *System) Executive() *executive.System { return s.server.System().Executive() }

// Close deletes every process, and then the root.
func (s *System) Close() error {
	s.server.Shutdown()
	return os.RemoveAll(s.root)
}

// A Job is one login of the owner. With neither a Procedure nor a Command, it
// runs the lines of Stdin. Both together, or Parameters alone, give BADPARAM.
type Job struct {
	// Procedure is a host path or a file specification.
	Procedure string
	// Parameters are the procedure's P1 to P8. Their case is kept.
	Parameters []string
	// Command is one command line.
	Command string

	// Dir is the default directory, which must exist. If empty, it is the program's own.
	Dir string
	// Env is the environment, as NAME=value. If nil, it is the program's own.
	Env []string
	// NoCommand skips LOGIN.COM.
	NoCommand bool

	// Stdin, Stdout and Stderr are SYS$COMMAND, SYS$OUTPUT and SYS$ERROR. Nil
	// is the null device. If Stdout and Stderr are equal, they keep their order.
	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// Run runs a job to its end and returns its final $STATUS. A command that fails
// is no error; a job that cannot start or is cut short is. If ctx ends first the
// job is deleted, and the error is the cause.
func (s *System) Run(ctx context.Context, job Job) (status.Status, error) {
	config, streams, err := job.prepare()
	if err != nil {
		return 0, err
	}
	defer streams.close()
	return s.logIn(ctx, config, nil)
}

// prepare returns the login that a job stands for. The caller closes the streams.
func (job Job) prepare() (config terminal.Config, _ *streams, err error) {
	both := job.Procedure != "" && job.Command != ""
	strayParameters := job.Procedure == "" && len(job.Parameters) > 0
	if both || strayParameters {
		return config, nil, status.BADPARAM
	}
	config.Job = link.Job{Procedure: job.Procedure, Parameters: job.Parameters, NoCommand: job.NoCommand}
	if job.Command != "" {
		config.Job.Command = &job.Command
	}
	config.Job.Directory, err = job.directory()
	if err != nil {
		return config, nil, err
	}
	config.Environment = host.CurrentEnvironment()
	if job.Env != nil {
		config.Environment.Variables = job.Env
		config.Environment.TimeZone, _ = config.Environment.Lookup("TZ")
	}
	files, err := openStreams(job.Stdin, job.Stdout, job.Stderr)
	if err != nil {
		return config, nil, err
	}
	config.Stdin, config.Stdout, config.Stderr = files.stdin, files.stdout, files.stderr
	return config, files, nil
}

// directory returns the absolute path of Dir.
func (job Job) directory() (string, error) {
	if job.Dir == "" {
		return workingDirectory(), nil
	}
	path := job.Dir
	if !filepath.IsAbs(path) {
		path = filepath.Join(workingDirectory(), path)
	}
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return "", fmt.Errorf("%s: %w", path, status.DNF)
	}
	return path, nil
}

func (s *System) logIn(ctx context.Context, config terminal.Config, driver login.Driver) (status.Status, error) {
	conn, err := s.server.Connect(driver)
	if err != nil {
		return 0, err
	}
	final, err := terminal.Run(ctx, conn, config)
	if err == terminal.ErrTurnedAway {
		err = status.SYSSHUTDOWN
	}
	return final, err
}
