package process

import (
	"errors"
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

func setProcessVerb() interp.Verb {
	choice := func(name, help string, keywords ...cld.Keyword) cld.Qualifier {
		return cld.Qualifier{Name: name, Help: help, Kind: cld.OneOf, Keywords: keywords, Positive: true}
	}
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "SET PROCESS",
			Help: "Changes the name, privileges, priority or other settings of a process.\n\n" +
				"Only /PRIORITY, /SUSPEND and /RESUME may be used on another process. " +
				"One of another UIC needs GROUP or WORLD.",
			Example: `$ SET PROCESS/NAME=BUILDER/PRIVILEGES=(NOALL,TMPMBX,WORLD)/PRIORITY=3
$ WRITE SYS$OUTPUT F$PROCESS(), " ", F$GETJPI("", "CURPRIV"), " ", F$GETJPI("", "PRIB")
BUILDER TMPMBX,WORLD 3`,
			Params: processParam("The process, which is otherwise your own."),
			Qualifiers: slices.Concat([]cld.Qualifier{
				pidQualifier(),
				{
					Name: "NAME", Kind: cld.Text, Positive: true,
					Help: "Renames the process, in up to 15 characters that are unique in its UIC group.",
				},
				{
					Name: "PRIORITY", Kind: cld.Number, Positive: true,
					Help: "Sets the base priority, from 0 to 63. One above the authorized priority needs ALTPRI.",
				},
				{
					Name: "PRIVILEGES", Kind: cld.OneOf, List: true, Keywords: privilegeKeywords(), Positive: true,
					Help: "Enables privileges, or with NO disables them, from left to right.",
				},
				{
					Name: "SUSPEND", Kind: cld.OneOf, Optional: true,
					Help: "Stops the process, and its host program, until /RESUME or /NOSUSPEND.",
					Keywords: []cld.Keyword{
						{Name: "SUPERVISOR", Help: "The default."}, {Name: "KERNEL", Help: "The same here."},
					},
				},
				{
					Name: "RESUME", Positive: true,
					Help: "Lets a suspended process carry on. If it is not suspended, " +
						"its next suspension is cancelled.",
				},
				{Name: "DUMP", Help: "Adds a traceback to the message of an image that panics."},
				{
					Name: "RESOURCE_WAIT",
					Help: "With /NORESOURCE_WAIT a write to a full mailbox fails instead of waiting.",
				},
				{Name: "SWAPPING", Help: "Needs PSWAPM and is only reported, as the host does the paging."},
				choice("PARSE_STYLE", "Chooses whether file names keep their case.",
					cld.Keyword{
						Name: "TRADITIONAL", Help: "Names show in capitals, and new files get lower-case host names.",
					},
					cld.Keyword{Name: "EXTENDED", Help: "Names keep their case both ways."}),
				choice("CASE_LOOKUP", "Chooses whether looking up a file heeds case.",
					cld.Keyword{Name: "BLIND", Help: "It does not."},
					cld.Keyword{
						Name: "SENSITIVE",
						Help: "Only a quoted host path is looked up by its exact case.", Support: cld.Refused,
					}),
				choice("TOKEN", "Is only reported, as a word of a command may always be long.",
					cld.Keyword{Name: "TRADITIONAL", Help: "255 bytes on OpenVMS."},
					cld.Keyword{Name: "EXTENDED", Help: "4,000 bytes on OpenVMS."}),
				choice("UNITS", "Chooses how DIRECTORY shows sizes.",
					cld.Keyword{Name: "BLOCKS", Help: "In blocks of 512 bytes."},
					cld.Keyword{Name: "BYTES", Help: "In KB, MB and GB."}),
			},
				cld.Ignore("The host chooses the processors and the memory.",
					"AFFINITY", "CAPABILITY", "RAD", "SET", "CLEAR", "PERMANENT"),
				cld.Ignore("No file is ever shelved.", "AUTO_UNSHELVE"),
				cld.Ignore("A process has one thread.", "KERNEL_THREAD_LIMIT"),
				cld.Refuse("There are no scheduling classes.", "SCHEDULING_CLASS"),
				cld.Refuse("System services are not logged.", "SSLOG"),
				cld.Refuse("A wildcard never follows a symbolic link into another tree.", "SYMLINK"),
			),
			Conflicts: [][]string{{"SUSPEND", "RESUME"}},
		},
		Image: "SET",
		Run:   setProcess, Success: status.NORMAL.Inhibit(),
	}
}

func setProcess(c *interp.Call) error {
	target, err := targetOf(c, status.FacilitySET)
	if err != nil {
		return err
	}
	info, err := c.Process().GetInfo(target)
	if err != nil {
		return notSet(target, err)
	}
	ownOnly := anyGiven(c,
		"NAME", "PRIVILEGES", "DUMP", "RESOURCE_WAIT", "SWAPPING", "PARSE_STYLE", "CASE_LOOKUP", "TOKEN", "UNITS")
	if info.PID == c.Process().PID() {
		err = setOwn(c)
	} else if ownOnly {
		err = notSet(target, status.OWNPROCESS)
	}
	if err == nil && c.Has("PRIORITY") {
		err = setPriority(c, info)
	}
	if err != nil {
		return err
	}
	switch exact := (executive.Target{PID: info.PID}); {
	case c.Has("SUSPEND"):
		err = c.Process().Suspend(exact)
	case c.Has("RESUME"), c.Negated("SUSPEND"):
		err = c.Process().Resume(exact)
	}
	if err != nil && c.Process().Stopped() == nil {
		return notSet(target, err)
	}
	return err
}

func notSet(target executive.Target, cause error) error {
	if target.PID == 0 && target.Name != "" {
		return status.NOTSET.With(target.Name).Because(cause)
	}
	return status.NOTSET.With(target.PID).Because(cause)
}

// setOwn changes privileges first, as the other changes may need them.
func setOwn(c *interp.Call) error {
	p, all := c.Process(), true
	for _, word := range c.Values("PRIVILEGES") {
		change := privilegeChange(word)
		_, err := p.SetPrivileges(change.Enable, change.Privileges, executive.Permanent)
		all = all && !errors.Is(err, status.NOTALLPRIV)
	}
	if !all {
		c.Report(status.NOTALLPRIV.WithSeverity(status.SeverityWarning).With())
	}
	p.Configure(func(s *executive.Settings) {
		s.Dump, s.NoResourceWait = c.Flag("DUMP", s.Dump), !c.Flag("RESOURCE_WAIT", !s.NoResourceWait)
		choose(c, "PARSE_STYLE", "EXTENDED", &s.ExtendedParse)
		choose(c, "TOKEN", "EXTENDED", &s.ExtendedTokens)
		choose(c, "UNITS", "BYTES", &s.ByteUnits)
	})
	if c.Given("SWAPPING") {
		if _, err := p.SetSwapping(c.Has("SWAPPING")); err != nil {
			return status.NOTSET.With("swap mode").Because(err)
		}
	}
	if c.Has("NAME") {
		if err := p.SetName(c.Text("NAME")); err != nil {
			return status.NOTSET.With("process name").Because(err)
		}
	}
	return nil
}

// choose sets a setting to whether a qualifier, if it is given, has a keyword.
func choose(c *interp.Call, qualifier, keyword string, setting *bool) {
	if c.Has(qualifier) {
		*setting = c.Text(qualifier) == keyword
	}
}

func setPriority(c *interp.Call, info *executive.Info) error {
	priority, target := c.Int("PRIORITY", 0), executive.Target{PID: info.PID}
	switch {
	case priority < 0 || priority > executive.MaxPriority:
		return badValue(c, status.FacilitySET, "PRIORITY")
	case priority > info.AuthorizedPriority && !c.Process().Has(security.ALTPRI):
		return status.NEEDALTPRI.With()
	}
	if _, err := c.Process().SetPriority(target, priority); err != nil {
		return notSet(target, err)
	}
	return nil
}
