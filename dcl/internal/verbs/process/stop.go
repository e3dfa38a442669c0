package process

import (
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

func stopVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "STOP", EndsFlow: true,
			Help: "Deletes a process, or ends whatever this one is running.\n\n" +
				"The process's subprocesses and its host program go with it. " +
				"A process of another UIC needs GROUP or WORLD.\n\n" +
				"With no process named, STOP ends an interrupted program and every procedure. " +
				"A process that is not interactive then logs out.",
			Example: `$ SPAWN/NOLOG/NOWAIT/PROCESS=SLEEPER WAIT 01:00
$ STOP SLEEPER
$ STOP SLEEPER
%SYSTEM-W-NONEXPR, nonexistent process`,
			Params: processParam("The process to delete."),
			Qualifiers: []cld.Qualifier{
				pidQualifier(),
				{
					Name: "IMAGE", Positive: true,
					Help: "Ends only the running image, or if there is none, the next. A host program gets SIGTERM, " +
						"and DCL carries on.",
				},
				{
					Name: "EXIT", Kind: cld.OneOf, Default: "EXECUTIVE_MODE",
					Help: "Chooses the outermost access mode whose exit handlers run. /NOEXIT is KERNEL_MODE.",
					Keywords: []cld.Keyword{
						{Name: "KERNEL_MODE", Help: "Only those of kernel mode."},
						{Name: "EXECUTIVE_MODE", Help: "Those of executive mode too. This is the default."},
						{Name: "SUPERVISOR_MODE", Help: "Those of supervisor mode too."},
						{Name: "USER_MODE", Help: "All, the image's included."},
					},
				},
			},
			Conflicts: [][]string{{"IMAGE", "EXIT"}},
		},
		Control: stop,
	}
}

func stop(c *interp.Call, in *interp.Interp) error {
	target, err := targetOf(c, status.FacilityCLI)
	switch {
	case err != nil:
		return err
	case c.Param(0) == "" && !c.Has("IDENTIFICATION"):
		return in.Stop()
	case c.Has("IMAGE"):
		return c.Process().ForceExit(target, status.FORCEDEXIT)
	}
	return c.Process().DeleteProcessAt(target, handlerMode(c))
}

func handlerMode(c *interp.Call) security.AccessMode {
	if c.Negated("EXIT") {
		return security.Kernel
	}
	for mode := range security.User + 1 {
		if c.Text("EXIT") == mode.Keyword()+"_MODE" {
			return mode
		}
	}
	return security.Executive
}

func cancelVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "CANCEL",
			Help: "Cancels the wake-ups that RUN/DELAY, /SCHEDULE or /INTERVAL scheduled for a process.\n\n" +
				"An image that is running carries on, and its process then ends. " +
				"One that hibernates stays so until STOP.",
			Example: `$ RUN/PROCESS_NAME=LATER/DELAY=1:00 SYS$SYSTEM:LOGINOUT.EXE
%RUN-S-PROC_ID, identification of created process is ...
$ CANCEL LATER`,
			Params:     processParam("The process, which is otherwise your own."),
			Qualifiers: []cld.Qualifier{pidQualifier()},
		},
		Run: func(c *interp.Call) error {
			target, err := targetOf(c, status.FacilityCLI)
			if err != nil {
				return err
			}
			return c.Process().CancelWake(target)
		},
	}
}
