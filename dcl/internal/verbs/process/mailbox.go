package process

import (
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

func createMailboxVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "CREATE/MAILBOX",
			Help: "Creates a mailbox, through which processes pass messages.\n\n" +
				"OPEN, READ and WRITE use it as they do a file, and RUN/MAILBOX names it by its unit number. " +
				"A temporary mailbox lasts until your process and everyone who has it open have let it go.",
			Example: `$ CREATE/MAILBOX POST
$ SPAWN/NOLOG/NOWAIT/OUTPUT=POST WRITE SYS$OUTPUT "Hello"
$ OPEN/READ BOX POST
$ READ BOX MESSAGE
$ SHOW SYMBOL MESSAGE
  MESSAGE = "Hello"`,
			Params: []cld.Param{{
				Name: "logical-name", Prompt: "Log name", Kind: cld.LogicalName,
				Help: "The name to define for the mailbox.",
			}},
			Qualifiers: []cld.Qualifier{
				{
					Name: "TEMPORARY", Positive: true,
					Help: "Charges the mailbox to BYTLM, and puts its name in the job table. It needs TMPMBX, " +
						"and is the default.",
				},
				{
					Name: "PERMANENT", Positive: true,
					Help: "Keeps the mailbox until DELETE/MAILBOX, with its name in the system table. " +
						"It needs PRMMBX and SYSNAM.",
				},
				{
					Name: "MESSAGE_SIZE", Kind: cld.Number, Positive: true,
					Help: "Sets the longest message, in bytes. The default is the parameter DEFMBXMXMSG.",
				},
				{
					Name: "BUFFER_SIZE", Kind: cld.Number, Positive: true,
					Help: "Sets the bytes that may wait unread. The default is the parameter DEFMBXBUFQUO.",
				},
				{
					Name: "PROTECTION", Kind: cld.Any, Positive: true,
					Help: "Says who may read and write, as in (S:RW,O:RW,G:W,W). By default everyone may.",
				},
				{Name: "LOG", Help: "Shows the name of the device."},
			},
			Conflicts: [][]string{{"TEMPORARY", "PERMANENT"}},
		},
		Image: "CREATE",
		Run:   createMailbox,
	}
}

func createMailbox(c *interp.Call) error {
	spec := executive.MailboxSpec{
		Name: strings.TrimSuffix(c.Param(0), ":"), KeepOpen: true,
		MessageSize: c.Int("MESSAGE_SIZE", 0), BufferQuota: c.Int("BUFFER_SIZE", 0),
	}
	if c.Has("PERMANENT") {
		spec.Lifetime = executive.Permanent
	}
	if c.Has("PROTECTION") {
		var ok bool
		spec.Protection, ok = spec.Protection.Parse(protectionText(c.Values("PROTECTION")), security.DeviceLetters)
		if !ok {
			return status.IVPROT
		}
	}
	channel, err := c.Process().CreateMailbox(spec)
	if err == nil && c.Has("LOG") {
		c.Report(status.CREATED.In(status.FacilityCREATE).With(channel.Info().Name))
	}
	return err
}

// protectionText puts a protection code back together from its categories.
func protectionText(categories cld.List) string {
	texts := categories.Texts()
	for i, category := range categories {
		if access := category.Values.First().Text; access != "" {
			texts[i] += ":" + access
		}
	}
	return strings.Join(texts, ",")
}

func deleteMailboxVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "DELETE/MAILBOX", Data: cld.IgnoresData,
			Help: "Deletes a mailbox once nobody has it open. It needs PRMMBX.",
			Example: `$ SET PROCESS/PRIVILEGES=(PRMMBX,SYSNAM)
$ CREATE/MAILBOX/PERMANENT POST
$ DELETE/MAILBOX/LOG POST
%DELETE-I-MBXDEL, Mailbox MBA...: has been marked for deletion`,
			Params: []cld.Param{{
				Name: "name", Prompt: "Log name", Kind: cld.LogicalName, Help: "The mailbox, or a logical name for it.",
			}},
			Qualifiers: []cld.Qualifier{{Name: "LOG", Help: "Shows the name of the device."}},
		},
		Image: "DELETE",
		Run: func(c *interp.Call) error {
			name, err := c.Process().DeleteMailbox(c.Param(0))
			if err == nil && c.Has("LOG") {
				c.Report(status.MBXDEL.With(name))
			}
			return err
		},
	}
}
