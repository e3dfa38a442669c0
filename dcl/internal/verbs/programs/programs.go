// Package programs starts programs from DCL: foreign commands, RUN and MCR,
// whatever DCL$PATH holds, and the host's editor.
package programs

import (
	"path/filepath"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// Verbs returns the commands of this package.
func Verbs() []interp.Verb { return []interp.Verb{mcrVerb(), editVerb(), edtVerb()} }

func mcrVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "MCR", Synonyms: []string{"MC"}, Data: cld.ReadsData,
			Help: "Runs a program with arguments.\n\n" +
				"A bare name is looked for in SYS$SYSTEM and then along DCL$PATH, so MCR reaches a host program " +
				"that a DCL verb hides, such as sh, diff or sort. " +
				"Arguments keep their case and never pass through a shell.",
			Example: `$ MCR sh -c "echo Hello from $0"
Hello from sh`,
			Params: []cld.Param{{
				Name: "program [arguments]", Prompt: "File", Kind: cld.Rest, Role: cld.ProgramLine,
				Help: "A name, a file specification or a host path, and the rest of the line for the program.",
			}},
		},
		Run: func(c *interp.Call) error {
			return c.RunProgram(func(program *interp.Call) error { return Foreign(program, c.Param(0), "") })
		},
	}
}

// Run runs the program that RUN names, in this process.
func Run(c *interp.Call, spec string) error {
	return c.RunProgram(func(c *interp.Call) error {
		p := c.Process()
		if name, registered := p.FindImage(spec); registered {
			return p.RunImage(name, "")
		}
		path, err := p.FindProgram(rms.Name{Spec: spec})
		if err != nil {
			return err
		}
		return runProgram(c, executive.Program{Path: path})
	})
}

// Foreign runs a foreign command. The image is the symbol's value after its
// dollar sign, which may hold the first arguments too.
func Foreign(c *interp.Call, image, arguments string) error {
	word, rest := syntax.FirstWord(image)
	commandLine := syntax.TrimBlanks(rest + " " + arguments)
	if word == "" {
		return status.NULFIL
	}
	if name, line, registered := findRegistered(c, word, commandLine); registered {
		return c.Process().RunImage(name, line)
	}
	path, err := findForeign(c, word)
	if err != nil {
		return err
	}
	return runCommand(c, path, commandLine)
}

// findForeign returns the host path of the program that a foreign command, MCR
// or an editor variable names.
func findForeign(c *interp.Call, word string) (string, error) {
	text := unquoted(word)
	if isPath(text) {
		return existingPath(c, text)
	}
	path, err := c.Process().FindProgram(rms.Name{Spec: word, Default: "SYS$SYSTEM:"})
	if _, isPlaceholder := c.Process().FindImage("SYS$SYSTEM:" + word); isPlaceholder && isBare(text) {
		path, err = "", status.ACTIMAGE.In(status.FacilityCLI).With(text).Because(status.FNF).Leaving(status.FNF)
	}
	if err != nil && strings.ContainsAny(text[:min(len(text), 1)], "[<") {
		// MCR []NAME means the default disk, and not that of SYS$SYSTEM.
		return c.Process().FindProgram(rms.Name{Spec: word})
	}
	if err != nil && isBare(text) {
		if match, found := searchPath(c, text, programFile); found {
			return match.path, nil
		}
		if !c.Process().HostAccess() {
			return "", status.NOPRIV.Because(status.NOPROGRAMS)
		}
	}
	return path, err
}

// Search runs the program or procedure that the first word of a command names,
// as a path or along DCL$PATH, and reports whether there is one.
func Search(c *interp.Call, word, arguments string) (found bool, err error) {
	text := unquoted(word)
	var match match
	switch {
	case isPath(text):
		match, found, err = findByPath(c, text)
	case isBare(text):
		match, found = searchPath(c, text, procedureFile|programFile)
	}
	switch {
	case !found:
		return false, err
	case match.kind == procedureFile:
		return true, c.Procedure(match.spec, syntax.AppendParameters(nil, arguments)...)
	}
	return true, runCommand(c, match.path, syntax.TrimBlanks(arguments))
}

// findByPath looks for a first word that has a slash. Unless it plainly is a
// path it may be a mistyped verb with a qualifier, which is for DCL to report.
func findByPath(c *interp.Call, text string) (_ match, found bool, err error) {
	path, err := existingPath(c, text)
	switch {
	case err != nil && strings.ContainsAny(text[:1], "./~"):
		return match{}, false, err
	case err != nil:
		return match{}, false, nil
	case strings.EqualFold(filepath.Ext(path), ".com"):
		return match{kind: procedureFile, spec: syntax.Quote(path)}, true, nil
	}
	return match{kind: programFile, path: path}, true, nil
}

// runProgram runs a host program, which Ctrl-Y or Ctrl-Z may leave waiting for
// CONTINUE.
func runProgram(c *interp.Call, program executive.Program) error {
	if c.HeedsControlY() {
		program.Interrupted = func() bool { return interrupted(c, filepath.Base(program.Path)) }
	}
	return c.Process().RunProgram(program)
}

// interrupted reports whether a program that a key has stopped is to go on.
func interrupted(c *interp.Call, name string) (continued bool) {
	if byControlZ := c.Process().Stopped() == nil; byControlZ {
		return c.PromptOver(name)
	}
	// After Ctrl-Y the next image ends the program, as on OpenVMS. A Unix user would not expect that.
	announce := c.HasPrompt() && len(c.Typed()) > 0
	continued = c.Interrupted()
	if announce && !continued {
		c.Report(status.PROGRAMENDING.With(name))
	}
	return continued
}

// runCommand runs a host program with the arguments that its command gave.
func runCommand(c *interp.Call, path, arguments string) error {
	if err := checkTyped(c, arguments); err != nil {
		return err
	}
	if translates(c) {
		translated, err := translateSpecs(c, arguments)
		if err != nil {
			return err
		}
		arguments = translated
	}
	return runProgram(c, executive.Program{Path: path, CommandLine: arguments})
}
