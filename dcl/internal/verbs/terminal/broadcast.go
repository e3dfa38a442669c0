package terminal

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/status"
)

const (
	maxReply    = 511
	userClasses = 16
)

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
		{"MAIL", unused, device.BroadcastMail},
		{"OPCOM", unused, device.BroadcastOperator},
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
		replyVerb(),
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

func replyVerb() interp.Verb {
	return interp.Verb{Run: reply, Image: "REPLY", Syntax: cld.Syntax{
		Name: "REPLY",
		Help: "Shows a message at terminals of this node.\n\n" +
			"It needs OPER for any terminals but your own. Control codes are taken out of the message.",
		Example: `$ ! On a terminal
$ REPLY/USERNAME=ANN/BELL "The build is done"`,
		Params: []cld.Param{{Name: "message-text", Optional: true, Help: "The message, of up to 511 characters."}},
		Qualifiers: slices.Concat([]cld.Qualifier{
			{Name: "ALL", Positive: true, Help: "Sends to every terminal."},
			{Name: "BELL", Help: "Rings the bell: twice with /URGENT, and three times with /SHUTDOWN."},
			{Name: "NOTIFY", Help: "Reports which terminals took the message. This is the default."},
			{Name: "SHUTDOWN", Positive: true, Help: "Marks the message as one about a shutdown."},
			{Name: "TERMINAL", Kind: cld.Text, List: true, Positive: true, Help: "Sends to these terminals."},
			{Name: "URGENT", Positive: true, Help: "Marks the message as urgent."},
			{
				Name: "USERNAME", Kind: cld.Text, List: true, Optional: true, Positive: true,
				Help: "Sends to the terminals of these users, or of all users.",
			},
		},
			cld.Ignore("There is no operator log or operator's terminal.", "DISABLE", "ENABLE", "LOG", "TEMPORARY"),
			cld.Ignore("A message is on its way at once.", "WAIT"),
			cld.Refuse("There are no operator requests.",
				"ABORT", "BLANK_TAPE", "INITIALIZE_TAPE", "PENDING", "STATUS", "TO"),
			cld.Refuse("A message reaches only this node.", "NODE"),
		),
		Conflicts: [][]string{{"ALL", "TERMINAL", "USERNAME"}, {"SHUTDOWN", "URGENT"}},
	}}
}

func reply(c *interp.Call) error {
	audiences := audiencesOf(c)
	switch {
	case len(audiences) == 0 && slices.ContainsFunc([]string{"DISABLE", "ENABLE", "LOG"}, c.Given):
		return nil
	case len(audiences) == 0:
		return status.NOAUDIENCE
	case len(c.Param(0)) > maxReply:
		return status.LIMIT.With("the length of the message", maxReply)
	}
	message, p := replyMessage(c), c.Process()
	var notified []string
	for _, audience := range audiences {
		reached, err := p.Broadcast(audience, message)
		if err != nil {
			return err
		}
		for _, login := range reached {
			notified = append(notified, fmt.Sprintf("User %s has been notified on %s (_%s).",
				login.Username(), p.System().Node(), login.Terminal().Name()))
		}
	}
	switch {
	case c.Negated("NOTIFY"):
		return nil
	case len(notified) == 0:
		return c.Print("No terminals have been notified on " + p.System().Node() + ".")
	}
	return c.Print(notified...)
}

func audiencesOf(c *interp.Call) (audiences []executive.Audience) {
	for _, name := range c.Values("USERNAME").Texts() {
		audiences = append(audiences, executive.Audience{Username: name})
	}
	for _, name := range c.Values("TERMINAL").Texts() {
		if _, isOwn := device.Base(c.Files().Stream(strings.TrimSuffix(name, ":"))).(device.TerminalStream); isOwn {
			name = c.Terminal().Name()
		}
		audiences = append(audiences, executive.Audience{Terminal: name})
	}
	if len(audiences) == 0 && (c.Has("ALL") || c.Has("USERNAME")) {
		return []executive.Audience{{}}
	}
	return audiences
}

func replyMessage(c *interp.Call) device.Broadcast {
	message, heading := device.Broadcast{Class: device.BroadcastGeneral, Bells: 1}, "Reply received on"
	if c.Has("URGENT") {
		message, heading = device.Broadcast{Class: device.BroadcastUrgent, Bells: 2}, "*URGENT* message on"
	} else if c.Has("SHUTDOWN") {
		message, heading = device.Broadcast{Class: device.BroadcastShutdown, Bells: 3}, "*SHUTDOWN* message on"
	}
	if !c.Has("BELL") {
		message.Bells = 0
	}
	p := c.Process()
	origin := p.System().Node()
	if terminal := c.Terminal(); terminal != nil {
		origin = "_" + origin + "$" + terminal.Name()
	}
	// A line of its own would let a message pose as one from somebody else.
	text := strings.ReplaceAll(c.Param(0), "\n", " ")
	message.Text = fmt.Sprintf("%s %s from user %s at %s   %s\n%s",
		heading, p.System().Node(), p.Username(), origin, p.Now().Format(time.TimeOnly), text)
	return message
}
