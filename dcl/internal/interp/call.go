package interp

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// Call is one run of a command: what was typed, and the process to act on.
type Call struct {
	*cld.Command

	in   *Interp
	mode streamMode
	// listing is the file of /OUTPUT.
	listing device.Stream
	// worst is the gravest failure that has been reported, if failed is set.
	worst  status.Status
	failed bool
	// writeFailure is the first failure to write a message or to close the listing.
	writeFailure error
	confirmAll   bool
	ranProcedure bool
}

// perform runs the verb with its output in place.
func (c *Call) perform(verb *Verb) error {
	if c.mode == imageStreams {
		// A user-mode SYS$OUTPUT becomes a file even if nothing is printed.
		if _, err := c.in.files.ImageStream(c.Context(), rms.Output); err != nil {
			return err
		}
	}
	switch {
	case verb.Listing == "" || !c.Given("OUTPUT"):
		return c.invoke(verb)
	case c.Negated("OUTPUT"):
		c.listing = device.Null{}
		return c.invoke(verb)
	}
	name := rms.Name{Spec: cmp.Or(c.Text("OUTPUT"), "SYS$OUTPUT:"), Default: verb.Listing}
	listing, err := c.OpenOutput(name)
	if err != nil {
		return err
	}
	c.listing = listing
	err = c.invoke(verb)
	c.writeFailure = cmp.Or(c.writeFailure, listing.Close(c.Context()))
	return err
}

func (c *Call) invoke(verb *Verb) error {
	if verb.Control != nil {
		return verb.Control(c, c.in)
	}
	return verb.Run(c)
}

// finish shows how the command ended and sets $STATUS. That comes before an
// image is run down, since SYS$ERROR may be a user-mode name.
func (c *Call) finish(verb *Verb, err error) error {
	pending, succeeded := c.in.takePending(), err == nil || err == Quit
	switch {
	case pending != nil:
		err = pending
	case err == Done:
		err = nil
	case !succeeded:
	case c.failed:
		err = c.worst.Inhibit()
	case c.ranProcedure:
		err = nil
	default:
		err = cmp.Or(verb.Success, status.NORMAL)
	}
	return c.in.withFailure(c.in.settle(c.markShown(err), c.mode), c.markShown(c.writeFailure), c.mode)
}

// markShown marks the status of an image's error as shown, as an image does when it exits.
func (c *Call) markShown(err error) error {
	detailed, ok := err.(*status.Error)
	if ok && c.mode == imageStreams && detailed.Status() == status.Of(err) {
		return detailed.Leaving(detailed.Status().Inhibit())
	}
	return err
}

func (c *Call) stream(which rms.Standard) device.Stream { return c.in.stream(which, c.mode) }

// Input returns SYS$INPUT, which in a procedure ends at the next command.
func (c *Call) Input() device.Stream { return c.stream(rms.Input) }

// ErrorOutput returns SYS$ERROR.
func (c *Call) ErrorOutput() device.Stream { return c.stream(rms.Error) }

// StandardOutput returns SYS$OUTPUT, even if /OUTPUT names a file.
func (c *Call) StandardOutput() device.Stream { return c.stream(rms.Output) }

// Output returns the file of /OUTPUT, or else SYS$OUTPUT.
func (c *Call) Output() device.Stream {
	if c.listing != nil {
		return c.listing
	}
	return c.stream(rms.Output)
}

// Print writes lines to [Call.Output].
func (c *Call) Print(lines ...string) error {
	output, ctx := c.Output(), c.Context()
	for _, line := range lines {
		if err := output.Put(ctx, line); err != nil {
			return err
		}
	}
	return nil
}

// Printf writes one line to [Call.Output].
func (c *Call) Printf(format string, args ...any) error { return c.Print(fmt.Sprintf(format, args...)) }

// Report shows a message and carries on. If the verb then returns nil, $STATUS
// is the worst failure that it reported.
func (c *Call) Report(err error) {
	if c.in.process.Stopped() != nil && isStop(err) {
		return
	}
	c.writeFailure = cmp.Or(c.writeFailure, c.in.show(err, c.mode))
	if s := status.Of(err); !s.OK() && (!c.failed || s.WorseThan(c.worst)) {
		c.worst, c.failed = s, true
	}
}

// Procedure runs a procedure as @ does.
func (c *Call) Procedure(spec string, parameters ...string) error {
	c.ranProcedure, c.mode = true, builtInStreams
	return c.in.runProcedure(spec, parameters, "")
}

// Confirm asks the question of /CONFIRM.
func (c *Call) Confirm(prompt string) (bool, error) {
	for !c.confirmAll {
		answer, err := c.Ask(device.ReadOptions{Prompt: prompt})
		answer = syntax.Upcase(syntax.TrimBlanks(answer))
		is := func(word string) bool { return answer != "" && strings.HasPrefix(word, answer) }
		switch {
		case errors.Is(err, status.EOF) || is("QUIT"):
			return false, Quit
		case err != nil:
			return false, err
		case is("YES") || is("TRUE") || is("1"):
			return true, nil
		case is("NO") || is("FALSE") || is("0") || answer == "":
			return false, nil
		case is("ALL"):
			c.confirmAll = true
		default:
			c.writeFailure = cmp.Or(c.writeFailure, c.in.show(status.INVRSP, c.mode))
		}
	}
	return true, nil
}

func (in *Interp) openOutput(name rms.Name) (device.Stream, error) {
	stream, err := in.files.Open(in.Context(), name, rms.Options{Access: rms.Write, Log: true})
	if err != nil {
		return nil, in.OpenError(status.OPENOUT, name, err)
	}
	return stream, nil
}

// OpenError is [Call.OpenError].
func (in *Interp) OpenError(condition status.Status, name rms.Name, cause error) error {
	if isStop(cause) {
		return cause
	}
	return condition.In(status.FacilityCLI).WithSeverity(status.SeverityError).
		With(in.files.Expand(name)).Because(cause).Leaving(status.Of(cause).Inhibit())
}
