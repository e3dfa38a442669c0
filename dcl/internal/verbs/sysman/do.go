package sysman

import (
	"cmp"
	"context"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/logical"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

const (
	dclImage    = "SYS$SYSTEM:LOGINOUT.EXE"
	listing     = "SYSMAN.LIS"
	serverImage = "SYS$SYSTEM:SMISERVER.EXE"
)

func outputQualifier() cld.Qualifier {
	qualifier := interp.OutputQualifier()
	qualifier.Default = listing
	return qualifier
}

func (s *session) doVerbs() []interp.Verb {
	return []interp.Verb{{
		Syntax: cld.Syntax{
			Name: "DO",
			Help: "Runs a DCL command on each node in turn, under your name and with your privileges.\n\n" +
				"Each time it gets a new process, with no login procedure, symbols or input. " +
				"A node that cannot be reached sets $STATUS, and a command that fails does not.",
			Params:     []cld.Param{{Name: "command", Kind: cld.Rest, Help: "The rest of the line."}},
			Qualifiers: append(cld.Refuse("SYSMAN does not ask before each node.", "CONFIRM"), outputQualifier()),
		},
		Listing: listing,
		Run: func(c *interp.Call) error {
			heading := func(node string) string { return status.SYSMANOUTPUT.With(node).Error() }
			return s.do(c, heading, c.Param(0))
		},
	}, {
		Syntax: cld.Syntax{
			Name: "CONFIGURATION SHOW", Help: "Shows the time on each node.",
			Params: []cld.Param{{Name: "what", Kind: cld.OneOf, Help: "What to show.", Keywords: []cld.Keyword{
				{Name: "TIME", Help: "The date and time."},
				{Name: "CLUSTER_AUTHORIZATION", Support: cld.Refused, Help: "The cluster's server checks its members."},
			}}},
			Qualifiers: []cld.Qualifier{outputQualifier()},
		},
		Listing: listing,
		Run: func(c *interp.Call) error {
			return s.do(c, nil, `WRITE SYS$OUTPUT "System time on node ", F$GETSYI("NODENAME"), ": ", F$TIME()`)
		},
	}}
}

func (s *session) do(c *interp.Call, heading func(node string) string, command string) error {
	if s.directory != "" {
		command = "SET DEFAULT " + s.directory + "\n" + command
	}
	_, err := s.onEachNode(c, heading, dclImage, command)
	return err
}

// onEachNode runs an image on each node of the environment, below any heading,
// and returns the first failure among their final statuses. It reports a node
// that cannot run the image, and goes on.
func (s *session) onEachNode(
	c *interp.Call, heading func(node string) string, image, commandLine string,
) (status.Status, error) {
	result := status.NORMAL
	for _, node := range s.targets(c.Process().System()) {
		if heading != nil {
			if err := c.Print(heading(node)); err != nil {
				return 0, err
			}
		}
		final, err := s.runOn(c, node, executive.Spec{Image: image, CommandLine: commandLine})
		switch {
		case c.Process().Stopped() != nil:
			return 0, c.Process().Stopped()
		case err != nil:
			c.Report(status.NODERR.With(node).Because(err).Leaving(status.Of(err).WithSeverity(status.SeverityError)))
		case result.OK():
			result = final
		}
	}
	return result, nil
}

func (s *session) runOn(c *interp.Call, node string, spec executive.Spec) (status.Status, error) {
	p, ctx := c.Process(), c.Context()
	if node == p.System().Node() {
		return runSubprocess(p, spec, c.Output())
	}
	spec.Node = node
	if spec.Image == dclImage {
		spec.Image = serverImage
	}
	if s.timeout > 0 {
		limited, cancel := context.WithTimeoutCause(ctx, s.timeout, status.SYSMANTIMEOUT)
		defer cancel()
		ctx = limited
	}
	final, err := p.System().RunOn(ctx, p, spec, c.Output())
	if err != nil {
		err = cmp.Or(context.Cause(ctx), err)
	}
	return final, err
}

func runSubprocess(p *executive.Process, spec executive.Spec, output device.Stream) (status.Status, error) {
	spec.Streams.Output, spec.InheritAuthorized, spec.NumberedName = device.Borrow(output), true, true
	child, err := p.Spawn(spec)
	if err != nil {
		return 0, err
	}
	final, err := p.Await(child)
	if err != nil {
		child.Delete(status.EXITFORCED)
	}
	return final, err
}

// Server is the image SMISERVER, which runs the command of a DO for another node.
// It uses a subprocess, because a job's own DCL would print the job's accounts at its end.
func Server(p *executive.Process) error {
	if p.CommandLine() == "" {
		return status.INSFPRM.With()
	}
	if p.Names().Lookup("SYS$LOGIN") == nil {
		home := p.Files().SpecOf(strings.TrimSuffix(p.Home(), "/") + "/")
		for _, name := range []string{"SYS$LOGIN", "SYS$SCRATCH"} {
			if _, err := p.Names().Define(logical.JobTable, logical.NewName(name, security.Executive, home)); err != nil {
				return err
			}
		}
	}
	spec := executive.Spec{Image: dclImage, CommandLine: p.CommandLine()}
	final, err := runSubprocess(p, spec, p.Files().Bound(rms.Output))
	return cmp.Or[error](err, final.Inhibit())
}
