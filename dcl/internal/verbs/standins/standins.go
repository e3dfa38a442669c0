// Package standins holds the commands that take the place of the compilers, the
// linker and their like in a job that was started with --stand-ins. Each prints
// its command line, checks that its inputs exist and makes its outputs. Nothing
// is compiled.
package standins

import (
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/dcl/internal/textfile"
	"dclsh/executive"
	"dclsh/executive/status"
	"dclsh/executive/wildcard"
)

// The host variables of a job that control its stand-ins.
const (
	// wantedVariable is 1 in a job that has them.
	wantedVariable = "DCLSH_STAND_INS"
	// failVariable is a pattern. A command line that matches it fails.
	failVariable = "DCLSH_STAND_IN_FAILS"
)

// Wanted reports whether a process's job has asked for the stand-ins.
func Wanted(p *executive.Process) bool {
	value, _ := p.Names().Getenv(wantedVariable)
	return value == "1"
}

// A tool is a program of OpenVMS that has a stand-in.
type tool struct {
	// command is the name of its form, and image that of its file in SYS$SYSTEM.
	command, image string
	// facility is zero for a tool whose messages and success are dclsh's own.
	facility status.Facility
	// ownSuccess is set if $STATUS has the facility's number even after a success.
	ownSuccess bool
	run        func(*run) error
}

func tools() []tool {
	return []tool{
		{command: "CC", image: "DECC$COMPILER", facility: status.FacilityCC, ownSuccess: true, run: compiler(".C")},
		{command: "CXX", image: "CXX$COMPILER", facility: status.FacilityCXX, ownSuccess: true, run: compiler(".CXX")},
		{command: "ADA", image: "ADA", run: compiler(".ADA")},
		{command: "BASIC", image: "BASIC", run: compiler(".BAS")},
		{command: "BLISS", image: "BLISS32", run: compiler(".B32", ".BLI", ".B64")},
		{command: "COBOL", image: "COBOL", run: compiler(".COB")},
		{command: "FORTRAN", image: "F90$MAIN", run: compiler(".FOR", ".F90", ".F")},
		{command: "MACRO", image: "MACRO", run: compiler(".MAR", ".M64")},
		{command: "PASCAL", image: "PASCAL", run: compiler(".PAS")},
		{command: "PLI", image: "PLI", run: compiler(".PLI")},
		{command: "LINK", image: "LINK", facility: status.FacilityLINK, run: link},
		{command: "CXXLINK", image: "CXX$LINK", facility: status.FacilityLINK, run: link},
		{command: "LIBRARY", image: "LIBRARIAN", facility: status.FacilityLIBRAR, run: librarian},
		{command: "RUNOFF", image: "RUNOFF", run: runoff},
		{command: "SET COMMAND", image: "CDU", run: setCommand},
		{command: "EDIT/TPU", image: "TPU", run: editTPU},
	}
}

// Verbs returns the usual verbs of a system with the stand-ins added. A use of an
// absent verb that is provided, such as LINK of a message file, stays as it is.
func Verbs(usual []interp.Verb) []interp.Verb {
	verbs := slices.Clip(usual)
	for _, t := range tools() {
		at := slices.IndexFunc(usual, func(v interp.Verb) bool { return v.Name == t.command && v.Exception != nil })
		var provided *interp.Exception
		if at >= 0 {
			provided = usual[at].Exception
		}
		verbs = append(verbs, t.verb(provided))
	}
	return verbs
}

func (t tool) verb(provided *interp.Exception) interp.Verb {
	verb := interp.Verb{
		Syntax: cld.Syntax{
			Name: t.command, Data: cld.IgnoresData,
			Help: "Stands in for the command of OpenVMS, and compiles nothing.\n\n" +
				"It prints its command line, checks that each input exists, and makes its output files.",
			Params: []cld.Param{{
				Name: "arguments", Kind: cld.Rest, Optional: true, Help: "Any qualifiers, and the files.",
			}},
		},
		Image: t.image, Success: status.NORMAL.Inhibit(),
		Run: func(c *interp.Call) error { return t.start(c, provided) },
	}
	if t.ownSuccess {
		verb.Success = verb.Success.In(t.facility)
	}
	if t.command == "EDIT/TPU" {
		verb.Qualifiers = tpuQualifiers()
	}
	return verb
}

func (t tool) start(c *interp.Call, provided *interp.Exception) error {
	verb, keyword, _ := c.Syntax.Parts()
	typed := syntax.TrimBlanks(verb + c.Command.Line)
	if err := c.Print(typed); err != nil {
		return err
	}
	r := &run{Call: c, tool: t.command}
	r.files = textfile.Files{Call: c, Facility: t.facility, Severity: status.SeverityError}
	if t.facility == 0 {
		r.files.Facility = status.FacilityDCLSH
	}
	pattern, _ := c.Process().Names().Getenv(failVariable)
	if pattern != "" && wildcard.Match(strings.ToUpper(pattern), strings.ToUpper(typed)) {
		r.skipData()
		failure := status.TEXT.In(r.files.Facility).WithSeverity(status.SeverityError)
		return failure.With("the stand-in fails because its command matches " + failVariable)
	}
	if provided != nil && becomes(c, provided) {
		return provided.Run(c)
	}
	var err error
	r.line, err = scan(c.Command.Line)
	if err != nil {
		return err
	}
	if keyword != "" {
		r.line.dropKeyword()
	}
	return t.run(r)
}

// becomes reports whether a command is the provided use of its verb, and if so makes the call one of that.
func becomes(c *interp.Call, provided *interp.Exception) bool {
	options := cld.Options{KeepCase: c.Files().Extended()}
	command, err := cld.NewTable([]*cld.Syntax{&provided.Syntax}).Parse(provided.Name+c.Command.Line, options)
	if err != nil {
		return false
	}
	original := c.Command
	c.Command = command
	if provided.Applies(c) {
		return true
	}
	c.Command = original
	return false
}
