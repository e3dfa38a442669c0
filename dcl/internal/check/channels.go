package check

import (
	"strings"

	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/syntax"
)

// channelFacts are what the lines have shown of the names that OPEN makes. The
// order of the lines is not that in which they run, so it is not looked at.
type channelFacts struct {
	byName map[string]*channel
	// opensUnknown and closesUnknown are set by a name with a substitution.
	opensUnknown, closesUnknown bool
}

type channel struct {
	opened, closed     bool
	readable, writable bool
	// mentions counts the commands that name it.
	mentions int
	// These are the places of the first of each command, or nil.
	open, read, write, update, close *syntax.Range
}

// note takes a well-formed OPEN, READ, WRITE or CLOSE.
func (f *channelFacts) note(s *analysis.Statement) {
	value, command := s.Command.Params(0).First(), s.Command
	name := strings.TrimSuffix(syntax.Upcase(value.Text), ":")
	switch {
	case syntax.HasHole(name):
		f.opensUnknown = f.opensUnknown || s.Form.Name == "OPEN"
		f.closesUnknown = f.closesUnknown || s.Form.Name == "CLOSE"
		return
	case !syntax.IsName(name), strings.HasPrefix(name, "SYS$"), name == "TT":
		return
	case f.byName == nil:
		f.byName = map[string]*channel{}
	}
	if f.byName[name] == nil {
		f.byName[name] = &channel{}
	}
	ch := f.byName[name]
	ch.mentions++
	keepFirst := func(place **syntax.Range) {
		if *place == nil {
			*place = new(s.Range(value.Span))
		}
	}
	switch s.Form.Name {
	case "OPEN":
		writes := command.Has("WRITE") || command.Has("APPEND")
		// With no mode in sight, a substitution may bring one along with the file.
		modeInDoubt := !command.Has("READ") && !writes && syntax.HasBareHole(command.Param(1))
		ch.opened = true
		ch.writable = ch.writable || writes || modeInDoubt
		ch.readable = ch.readable || command.Has("READ") || !writes
		keepFirst(&ch.open)
	case "READ":
		keepFirst(&ch.read)
	case "WRITE":
		keepFirst(&ch.write)
		if command.Has("UPDATE") {
			keepFirst(&ch.update)
		}
	case "CLOSE":
		ch.closed = true
		if !command.Negated("LOG") && !command.Has("ERROR") {
			keepFirst(&ch.close)
		}
	}
}

func (c *checker) misusedChannels(suspicions *suspicions) {
	facts := &c.channels
	for name, ch := range facts.byName {
		mentions := ch.mentions
		suspect := func(at *syntax.Range, unless SharedName, format string) {
			if at != nil {
				suspicions.add(name, mentions, Finding{Rule: Channel, Range: *at, Unless: unless}, format)
				mentions = 0
			}
		}
		switch {
		case facts.opensUnknown:
		case !ch.opened && !c.callsProcedure:
			for _, at := range []*syntax.Range{ch.read, ch.write, ch.close} {
				suspect(at, SharedName{Name: name, IsChannel: true}, "nothing opens %s")
			}
		case !ch.opened:
		case !ch.writable:
			suspect(ch.write, SharedName{}, "%s is opened only for reading")
		case !ch.readable:
			suspect(ch.read, SharedName{}, "%s is opened only for writing")
			suspect(ch.update, SharedName{}, "WRITE/UPDATE needs %s to be opened /READ/WRITE")
		}
		// A file that is opened and not used is meant for another procedure or a program.
		isUsed := ch.read != nil || ch.write != nil
		if isUsed && !ch.closed && !facts.closesUnknown && !c.callsProcedure {
			suspect(ch.open, SharedName{}, "nothing closes %s")
		}
	}
}
