package terminal

import (
	"strconv"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/device"
)

const userClasses = 16

// A class is a kind of broadcast.
type class struct {
	name, help string
	bit        device.BroadcastClass
}

func classes() []class {
	const unused = "Go images may send these."
	all := []class{
		{"DCL", "The end of a subprocess, with SPAWN/NOTIFY.", device.BroadcastDCL},
		{"GENERAL", "An ordinary REPLY.", device.BroadcastGeneral},
		{"MAIL", "The arrival of mail.", device.BroadcastMail},
		{"OPCOM", "Messages for operators, after REPLY/ENABLE.", device.BroadcastOperator},
		{"PHONE", unused, device.BroadcastPhone},
		{"QUEUE", "The end of a batch job, with SUBMIT/NOTIFY.", device.BroadcastQueue},
		{"SHUTDOWN", "REPLY/SHUTDOWN.", device.BroadcastShutdown},
		{"URGENT", "REPLY/URGENT.", device.BroadcastUrgent},
	}
	for n := range userClasses {
		all = append(all, class{"USER" + strconv.Itoa(n+1), unused, device.BroadcastUser1 << n})
	}
	return all
}

func broadcastVerbs() []interp.Verb {
	keywords := []cld.Keyword{{Name: "ALL", Help: "Every class."}, {Name: "NONE", Help: "No class."}}
	for _, each := range classes() {
		keywords = append(keywords, cld.Keyword{Name: each.name, Help: each.help, Negatable: true})
	}
	return []interp.Verb{
		{Run: setBroadcast, Image: "SET", Syntax: cld.Syntax{
			Name:    "SET BROADCAST",
			Help:    "Chooses which classes of message may appear at the terminal.",
			Example: `$ SET BROADCAST=(NONE,URGENT,SHUTDOWN)`,
			Value: &cld.Param{
				Name: "class", Kind: cld.OneOf, Keywords: keywords, List: true,
				Help: "The classes, from left to right. NO before one turns it off.",
			},
		}},
		{Run: showBroadcast, Image: "SHOW", Listing: "SHOW.LIS", Syntax: cld.Syntax{
			Name: "SHOW BROADCAST", Data: cld.IgnoresData,
			Help: "Shows which classes of message are turned off.",
			Example: `$ SET BROADCAST=NOQUEUE
$ SHOW BROADCAST
Broadcasts are currently disabled for:
    QUEUE`,
			Qualifiers: []cld.Qualifier{interp.OutputQualifier()},
		}},
	}
}

func setBroadcast(c *interp.Call) error {
	terminal, err := ownTerminal(c)
	if err != nil {
		return err
	}
	terminal.Configure(func(settings *device.TerminalSettings) {
		for _, given := range c.KeywordValues {
			for _, each := range classes() {
				switch {
				case given.Text == "NONE", given.Text == each.name && given.Negated:
					settings.Muted |= each.bit
				case given.Text == "ALL", given.Text == each.name:
					settings.Muted &^= each.bit
				}
			}
		}
	})
	return nil
}

func showBroadcast(c *interp.Call) error {
	terminal, err := ownTerminal(c)
	if err != nil {
		return err
	}
	muted := terminal.Settings().Muted
	if muted == 0 {
		return c.Print("Broadcasts are enabled for all classes")
	}
	lines := []string{"Broadcasts are currently disabled for:"}
	for _, each := range classes() {
		if muted&each.bit != 0 {
			lines = append(lines, "    "+each.name)
		}
	}
	return c.Print(lines...)
}
