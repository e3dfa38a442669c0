package files

import (
	"iter"

	"dclsh/dcl/internal/budget"
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// Criteria is a selection for a command of another package that finds its own
// files, which need not be on a disk.
type Criteria struct{ s *selection }

// NewCriteria reads [SelectionQualifiers] from given, in place of the command's own.
func NewCriteria(c *interp.Call, given cld.List, facility status.Facility, memory *budget.Budget) (Criteria, error) {
	call, command := *c, *c.Command
	command.List, call.Command = given, &command
	s, err := utility{&call, facility, memory}.selectFiles("*.*", 0)
	if err != nil {
		return Criteria{}, err
	}
	s.version = ";*"
	return Criteria{s}, nil
}

// Names yields the names in the first parameter, each with the defaults that it
// inherits. With no version a name means every version.
func (c Criteria) Names() iter.Seq[rms.Name] {
	return func(yield func(rms.Name) bool) {
		for _, item := range c.s.items() {
			if !yield(item.Name) {
				return
			}
		}
	}
}

// Excludes reports whether /EXCLUDE covers a file.
func (c Criteria) Excludes(entry *rms.Entry) bool { return c.s.excludes(entry) }

// Admits reports whether a file has the date and the owner that are asked for.
func (c Criteria) Admits(info rms.Info) bool { return c.s.admits(info) }

// UIC returns the UIC that a text gives in numbers or by name.
func (c Criteria) UIC(text string) (security.UIC, error) { return c.s.uic(text) }

// Protection returns base with the categories that a protection code names replaced.
func Protection(base security.Protection, code cld.List) (security.Protection, error) {
	return changeProtection(base, code)
}
