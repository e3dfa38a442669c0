package status

import (
	"errors"
	"strings"
)

// Error is a condition together with its message arguments and its causes.
// Its methods return copies, so an Error may be kept and shared.
type Error struct {
	status  Status
	final   Status
	args    []any
	segment *string
	cause   error
	// inUtility keeps the facility CLI from being shown as DCL.
	inUtility bool
}

// With returns s with arguments for the directives in its text: a string (or
// anything that prints as one) for !AS, an integer for !UL, !SL and !XL.
func (s Status) With(args ...any) *Error { return &Error{status: s, final: s, args: args} }

// At returns s with the piece of the command that is at fault.
func (s Status) At(segment string) *Error { return s.With().At(segment) }

// Because returns s with a cause, whose messages follow that of s.
func (s Status) Because(cause error) *Error { return s.With().Because(cause) }

// At returns e with the piece of the command that is at fault, which is shown
// between backslashes on a line of its own.
func (e *Error) At(segment string) *Error {
	changed := *e
	changed.segment = &segment
	return &changed
}

// Because returns e with a cause, whose messages follow that of e.
func (e *Error) Because(cause error) *Error {
	changed := *e
	changed.cause = cause
	return &changed
}

// InUtility returns e as a utility reports it. A mistake in a command then shows
// the facility CLI, where at the DCL prompt it shows DCL.
func (e *Error) InUtility() *Error {
	changed := *e
	changed.inUtility = true
	return &changed
}

// Leaving returns e with another value for [Of] to give. OPEN, for one, prints
// OPENIN but leaves the file system's condition in $STATUS.
func (e *Error) Leaving(final Status) *Error {
	changed := *e
	changed.final = final
	return &changed
}

// Status returns the condition of the first message.
func (e *Error) Status() Status { return e.status }

// Segment returns what was given to [Error.At].
func (e *Error) Segment() string {
	if e.segment == nil {
		return ""
	}
	return *e.segment
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.cause }

// Is reports whether target is the condition of the first message.
func (e *Error) Is(target error) bool { return e.status.Is(target) }

// Error returns all the lines of e.
func (e *Error) Error() string { return strings.Join(Lines(e, AllParts), "\n") }

// Lines returns the messages of err as they are printed: the first after a
// percent sign, each cause after a hyphen, and last the piece of the command
// at fault. With no parts there are no lines.
func Lines(err error, parts Parts) []string { return (*File)(nil).Lines(err, parts) }

// Lines is [Lines] with the file's messages first.
func (f *File) Lines(err error, parts Parts) []string {
	if parts&AllParts == 0 {
		return nil
	}
	var lines, segments []string
	for err != nil {
		link := chainLink(err)
		message := f.Message(link.status)
		message.Text = expand(message.Text, link.args)
		lead := byte('-')
		if len(lines) == 0 {
			lead = '%'
			if link.status.Facility() == FacilityCLI && !link.inUtility {
				message.Facility = "DCL"
			}
		}
		lines = append(lines, message.format(lead, parts))
		if link.segment != nil && parts&TextPart != 0 {
			segments = append(segments, ` \`+*link.segment+`\`)
		}
		err = link.cause
	}
	return append(lines, segments...)
}

// chainLink returns any error in the form of an Error.
func chainLink(err error) *Error {
	for inner := err; inner != nil; inner = errors.Unwrap(inner) {
		switch e := inner.(type) {
		case *Error:
			return e
		case Status:
			return e.bare()
		}
	}
	return HOSTERR.With(err.Error())
}

// bare returns s with no arguments. The whole text of HOSTERR is an argument,
// which is gone once an error has become a final status, so it gets another.
func (s Status) bare() *Error {
	if s.Matches(HOSTERR) {
		return s.With("a Go routine or the host reported an error")
	}
	return s.With()
}
