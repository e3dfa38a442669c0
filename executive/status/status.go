// Package status holds OpenVMS condition values, their messages, and the
// errors that carry them.
//
// A [Status] is an error by itself. An [Error] adds arguments, a cause, or the
// piece of the command that was at fault:
//
//	status.OPENIN.In(status.FacilityCOPY).With(name).Because(status.FNF)
//
// Each condition is declared once, as a row of a file in messages/. The
// constants are generated from those rows.
package status

import (
	"errors"
	"fmt"
)

//go:generate go run generate.go

// Status is a condition value: severity in bits 0-2, message number in bits
// 3-15, facility in bits 16-27, and in bit 28 a mark that the message has
// already been shown.
type Status uint32

// Facility identifies the part of the system that a condition belongs to.
type Facility uint16

// Severity is the low three bits of a [Status].
type Severity uint8

// The severities. The odd ones are successes.
const (
	SeverityWarning Severity = iota
	SeveritySuccess
	SeverityError
	SeverityInfo
	SeverityFatal
)

const (
	severityBits     Status = 0x00000007
	numberBits       Status = 0x0000FFF8
	facilitySpecific Status = 0x00008000
	facilityBits     Status = 0x0FFF0000
	inhibitBit       Status = 0x10000000
)

// Letter is the severity as a message shows it: W, S, E, I or F.
func (s Severity) Letter() string { return string("WSEIF???"[s&7]) }

// OK reports whether s is a success, which is to say odd.
func (s Status) OK() bool { return s&1 == 1 }

// Severity returns the severity of s.
func (s Status) Severity() Severity { return Severity(s & severityBits) }

// Facility returns the facility of s.
func (s Status) Facility() Facility { return Facility(s & facilityBits >> 16) }

// WithSeverity returns the same condition with another severity.
func (s Status) WithSeverity(severity Severity) Status { return s&^severityBits | Status(severity) }

// In returns a shared message, such as [OPENIN], as the given facility issues it.
func (s Status) In(facility Facility) Status { return s&^facilityBits | Status(facility)<<16 }

// Inhibit returns s marked as already shown.
func (s Status) Inhibit() Status { return s | inhibitBit }

// Inhibited reports whether s is marked as already shown.
func (s Status) Inhibited() bool { return s&inhibitBit != 0 }

// Matches reports whether s and other are the same condition, whatever their
// severities and control bits.
func (s Status) Matches(other Status) bool { return s.identity() == other.identity() }

func (s Status) identity() Status { return s & (facilityBits | numberBits) }

// WorseThan reports whether s is the graver of the two: fatal, then error,
// then warning, then any success.
func (s Status) WorseThan(other Status) bool {
	return !s.OK() && (other.OK() || s.Severity() > other.Severity())
}

// Hex returns s as $STATUS shows it, such as %X00030001.
func (s Status) Hex() string { return fmt.Sprintf("%%X%08X", uint32(s)) }

// Error returns the message of s in full.
func (s Status) Error() string {
	if s.Matches(HOSTERR) {
		return s.bare().Error()
	}
	return s.Message().Format(AllParts)
}

// Is lets [errors.Is] compare conditions as [Status.Matches] does.
func (s Status) Is(target error) bool {
	other, ok := target.(Status)
	return ok && s.Matches(other)
}

// Of returns the condition value that err stands for: [NORMAL] for nil, and
// [HOSTERR] for an error that carries none.
func Of(err error) Status {
	for ; err != nil; err = errors.Unwrap(err) {
		switch e := err.(type) {
		case Status:
			return e
		case *Error:
			return e.final
		}
		if errors.Unwrap(err) == nil {
			return HOSTERR
		}
	}
	return NORMAL
}
