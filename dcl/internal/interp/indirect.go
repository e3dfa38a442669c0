package interp

import (
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

// takesText reports whether a verb may hand the rest of its line to a command or a program.
func takesText(verb *cld.Verb) bool {
	return slices.ContainsFunc(verb.Forms, func(form *cld.Syntax) bool {
		return len(form.Params) > 0 && form.Params[len(form.Params)-1].Kind == cld.Rest
	})
}

// fromFile compiles a command that takes its next words from the first line of
// a file, as DIRECTORY @OPTIONS does. The file's name follows the offset.
func (c Compiler) fromFile(text string, at int) Op {
	if c.holes {
		return c.guarded(text, nil)
	}
	in := c.Interp
	spec, after := syntax.FirstWord(text[at+1:])
	return func() error {
		switch {
		case spec == "":
			return status.NOATFIL
		case in.nesting >= MaxDepth:
			return status.STKOVF
		}
		words, err := in.firstLine(spec)
		if err != nil {
			return err
		}
		if len(text)+len(words) > syntax.MaxCommand {
			return syntax.Overflow()
		}
		in.nesting++
		defer func() { in.nesting-- }()
		return Compiler{Interp: in, noAlias: true}.statement(text[:at] + words + after)()
	}
}

// firstLine returns the first line of a procedure, with its substitutions made.
func (in *Interp) firstLine(spec string) (string, error) {
	p, _, err := in.load(spec)
	if err != nil || len(p.records) == 0 {
		return "", err
	}
	line, err := syntax.JoinLine(p.records[0], syntax.Continuations(0, p.record))
	if err != nil {
		return "", err
	}
	return in.Substitute(line.Text)
}
