// Package check finds the mistakes in a command procedure without running it.
//
// A false error is worse than a missed one. So an error is only what would
// surely fail on OpenVMS once it was reached, and whatever depends on the value
// of a symbol gets the benefit of the doubt. The facts come from package
// analysis; this one judges them and words the findings.
package check

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/device"
	"dclsh/executive/records"
	"dclsh/executive/status"
	"dclsh/lexicals"
)

// Language is what a procedure is checked against.
type Language struct {
	analysis.Language
	Functions lexicals.Table
	// MaxProcedure is the size of the largest procedure, in bytes.
	MaxProcedure int
}

// Rule is the name of a kind of finding.
type Rule string

// A Finding is a mistake in a procedure, or something that may be one.
type Finding struct {
	Rule Rule
	// Range counts records and bytes from 0.
	Range syntax.Range
	// Severity is [status.SeverityError] or [status.SeverityWarning].
	Severity status.Severity
	Text     string
}

// checker is the state of the check of one procedure.
type checker struct {
	Language
	findings []Finding
	// undefined holds the first words that have had their warning.
	undefined map[string]bool
}

// Procedure returns the findings in the contents of a file, in the order of the text.
func (l Language) Procedure(source []byte) []Finding {
	lines, form, err := records.Lines(source)
	c := checker{Language: l, undefined: map[string]bool{}}
	switch {
	case len(source) > l.MaxProcedure:
		c.fail(syntax.Range{}, "the file is longer than %d bytes", l.MaxProcedure)
	case form.Binary:
		c.fail(syntax.Range{}, "this is a binary file, not a command procedure")
	case err != nil:
		next := syntax.Position{Record: int32(len(lines))}
		c.fail(syntax.Range{Start: next, End: next}, "the line is longer than %d bytes", records.MaxLength)
	default:
		c.findings, _ = l.Records(lines)
	}
	return c.findings
}

// Records returns the findings in the lines of a procedure, in the order of the text, and its analysis.
func (l Language) Records(lines []string) ([]Finding, *analysis.Procedure) {
	c := checker{Language: l, undefined: map[string]bool{}}
	if len(lines) > 0 && strings.HasPrefix(lines[0], "#!") {
		lines = append([]string{"!"}, lines[1:]...)
	}
	procedure := c.Analyze(lines, c.line)
	c.flow(procedure)
	slices.SortStableFunc(c.findings, func(a, b Finding) int {
		first, second := a.Range.Start, b.Range.Start
		return cmp.Or(cmp.Compare(first.Record, second.Record), cmp.Compare(first.Column, second.Column))
	})
	return c.findings, procedure
}

func (c *checker) report(at syntax.Range, severity status.Severity, format string, args ...any) {
	const longest = 200
	text := fmt.Sprintf(format, args...)
	if len(text) > longest {
		text = text[:longest] + "..."
	}
	c.findings = append(c.findings, Finding{"syntax", at, severity, device.Printable(text)})
}

func (c *checker) fail(at syntax.Range, format string, args ...any) {
	c.report(at, status.SeverityError, format, args...)
}

func (c *checker) warn(at syntax.Range, format string, args ...any) {
	c.report(at, status.SeverityWarning, format, args...)
}

// spanOf returns the place of an error, or whole if it has none.
func spanOf(err error, whole syntax.Span) syntax.Span {
	if placed, ok := errors.AsType[*syntax.Error](err); ok {
		return placed.Span
	}
	return whole
}

// blamedWord returns the piece of the command that a condition names, if any.
func blamedWord(err error) string {
	if condition, ok := errors.AsType[*status.Error](err); ok {
		return strings.TrimSpace(condition.Segment())
	}
	return ""
}

// describe words a condition as a finding: in lower case, without its advice, and with the word that it blames.
func describe(err error) string {
	text, _, _ := strings.Cut(status.Lines(err, status.TextPart)[0], " - ")
	if len(text) > 1 && text[1] >= 'a' {
		text = strings.ToLower(text[:1]) + text[1:]
	}
	if word := blamedWord(err); word != "" {
		text += ": " + word
	}
	return text
}
