package operator

import (
	"fmt"
	"strings"
	"time"

	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/device"
)

// broadcast shows the message of a REPLY at terminals.
func broadcast(c *interp.Call, audiences []executive.Audience) error {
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
