package interp

import (
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

// programCall returns the Call for a command that has no declaration.
func (in *Interp) programCall() *Call {
	return &Call{Command: &cld.Command{Syntax: &cld.Syntax{}}, in: in, mode: imageStreams}
}

// finishProgram shows how a program ended, and runs it down.
func (c *Call) finishProgram(err error) error {
	err = c.finish(&Verb{}, err)
	if c.ranProcedure {
		return err
	}
	c.in.level.skipData()
	return c.in.closeImageStreams(err)
}

// closeImageStreams closes the files that user-mode names gave an image, whose outcome is err.
func (in *Interp) closeImageStreams(err error) error {
	return in.withFailure(err, in.files.Rundown(in.Context()), builtInStreams)
}

func (c *Compiler) foreign(image, arguments string) Op {
	in := c.Interp
	return func() error {
		if in.cli.hooks.Foreign == nil {
			return status.NOFORCMD
		}
		return in.asProgram(func(call *Call) error { return in.cli.hooks.Foreign(call, image, arguments) })
	}
}

// searchFirst tries DCL$PATH, and then otherwise. A line without a dollar sign
// in a procedure may be prose, and never starts a program.
func (c *Compiler) searchFirst(text string, otherwise Op) Op {
	in := c.Interp
	word, arguments := syntax.FirstWord(text)
	return func() error {
		if in.cli.hooks.Search == nil || in.level.mayBeProse() {
			return otherwise()
		}
		call := in.programCall()
		if found, err := in.cli.hooks.Search(call, word, arguments); found || err != nil {
			return call.finishProgram(err)
		}
		return otherwise()
	}
}
