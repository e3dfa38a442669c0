package sysman

import (
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/dcl/internal/verbs/process"
)

// Each node has its own parameters. So the work area is kept as the commands that
// make it, and SYSGEN is given them again on each node.
type parameterChange struct{ name, value string }

// parameterVerbs declares SYSGEN's commands under the verb PARAMETERS.
func (s *session) parameterVerbs() (verbs []interp.Verb) {
	runs := map[string]func(*interp.Call) error{
		"SET": s.setParameter, "SHOW": s.showParameters, "USE": s.useParameters, "WRITE": s.writeParameters,
	}
	for _, command := range process.SysgenCommands().Verbs() {
		if run := runs[command.Name]; run != nil {
			verb := interp.Verb{Syntax: *command.Forms[0], Run: run}
			verb.Name = "PARAMETERS " + command.Name
			if command.Name == "SHOW" {
				verb.Qualifiers = slices.Concat(verb.Qualifiers, []cld.Qualifier{outputQualifier()})
				verb.Listing = listing
			}
			verbs = append(verbs, verb)
		}
	}
	return verbs
}

// sysgen runs a command of SYSGEN on each node's work area. A failure has been shown.
func (s *session) sysgen(c *interp.Call, heading func(node string) string, command string) error {
	lines := []string{"USE " + s.parameterSet}
	for _, change := range s.parameterChanges {
		lines = append(lines, change.command())
	}
	final, err := s.onEachNode(c, heading, "SYS$SYSTEM:SYSGEN.EXE", strings.Join(append(lines, command), "\n"))
	if err != nil || final.OK() {
		return err
	}
	return final.Inhibit()
}

func (change parameterChange) command() string {
	return "SET " + syntax.Quote(change.name) + " " + syntax.Quote(change.value)
}

func (s *session) useParameters(c *interp.Call) error {
	s.parameterSet, s.parameterChanges = c.Param(0), nil
	return nil
}

func (s *session) setParameter(c *interp.Call) error {
	change := parameterChange{c.Param(0), c.Param(1)}
	if err := s.sysgen(c, nil, change.command()); err != nil {
		return err
	}
	superseded := func(earlier parameterChange) bool { return earlier.name == change.name }
	s.parameterChanges = append(slices.DeleteFunc(s.parameterChanges, superseded), change)
	return nil
}

func (s *session) showParameters(c *interp.Call) error {
	command := "SHOW " + syntax.Quote(c.Param(0))
	for _, qualifier := range c.List {
		if qualifier.Text != "OUTPUT" {
			command += "/" + qualifier.Text
		}
	}
	heading := func(node string) string { return "Node " + node + ":   Parameters in use: " + s.parameterSet }
	return s.sysgen(c, heading, command)
}

func (s *session) writeParameters(c *interp.Call) error { return s.sysgen(c, nil, "WRITE "+c.Param(0)) }
