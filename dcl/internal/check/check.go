// Package check finds the mistakes in a command procedure without running it.
//
// A false finding is worse than a missed one. So an error is only what fails
// whenever its line runs, and whatever depends on the value of a symbol gets
// the benefit of the doubt. The facts come from package analysis; this one
// judges them and words the findings. Each kind of finding is a [Rule].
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

// Language is what a procedure is checked against, and by which rules.
type Language struct {
	analysis.Language
	Functions lexicals.Table
	// Images are the names of the images that SYS$SYSTEM has.
	Images []string
	// MaxProcedure is the size of the largest procedure, in bytes.
	MaxProcedure int

	// Disabled are the rules to leave out.
	Disabled []Rule
	// Portable and Unsupported turn on the rules of those names.
	Portable, Unsupported bool
}

// A Finding is a mistake in a procedure, or something that may be one.
type Finding struct {
	Rule Rule
	// Range counts records and bytes from 0.
	Range syntax.Range
	// Severity is [status.SeverityError] or [status.SeverityWarning].
	Severity status.Severity
	Text     string
	// Feature is what dclsh lacks, for the rule [Unsupported].
	Feature string
	// Unless is a name that another procedure could provide, which would make the finding false.
	Unless SharedName
}

// A SharedName is a symbol or a channel that one procedure can leave to another.
type SharedName struct {
	Name      string
	IsChannel bool
}

// A Report is the outcome of checking a file.
type Report struct {
	// Findings are in the order of the text.
	Findings []Finding
	// Lines are the records that they refer to.
	Lines []string
	// Provides holds the names that the procedure may leave to others.
	Provides []SharedName
}

// checker is the state of the check of one procedure.
type checker struct {
	Language
	lines    []string
	findings []Finding
	// undefined holds the first words that have had their warning.
	undefined map[string]bool

	symbols  symbolFacts
	channels channelFacts
	// callsProcedure is set once an @ command has been seen.
	callsProcedure bool
	// ranUnknown is set once a command has been seen that may set any symbol or use any channel.
	ranUnknown bool
}

func (l Language) newChecker(lines []string) *checker {
	return &checker{Language: l, lines: lines, undefined: map[string]bool{}, symbols: newSymbolFacts()}
}

// Procedure returns the findings in the contents of a file, in the order of the text.
func (l Language) Procedure(source []byte) []Finding { return l.File(source).Findings }

// File checks the contents of a file.
func (l Language) File(source []byte) Report {
	lines, form, err := records.Lines(source)
	c := l.newChecker(lines)
	switch {
	case len(source) > l.MaxProcedure:
		c.fail(Unreadable, syntax.Range{}, "the file is longer than %d bytes", l.MaxProcedure)
	case form.Binary:
		c.fail(Unreadable, syntax.Range{}, "this is a binary file, not a command procedure")
	case err != nil:
		c.fail(Unreadable, inRecord(len(lines), 0, 0), "the line is longer than %d bytes", records.MaxLength)
	default:
		c.run()
	}
	return Report{Findings: c.findings, Lines: lines, Provides: c.provided()}
}

// Records returns the findings in the lines of a procedure, in the order of the text, and its analysis.
func (l Language) Records(lines []string) ([]Finding, *analysis.Procedure) {
	c := l.newChecker(lines)
	procedure := c.run()
	return c.findings, procedure
}

func (c *checker) run() *analysis.Procedure {
	if len(c.lines) > 0 && strings.HasPrefix(c.lines[0], "#!") {
		c.warn(Portable, inRecord(0, 0, len(c.lines[0])), "only dclsh skips a first line that starts with #!")
		c.lines = append([]string{"!"}, c.lines[1:]...)
	}
	procedure := c.Analyze(c.lines, c.line)
	c.flow(procedure)
	c.names(procedure)
	c.dropIgnored()
	slices.SortStableFunc(c.findings, func(a, b Finding) int {
		first, second := a.Range.Start, b.Range.Start
		return cmp.Or(cmp.Compare(first.Record, second.Record), cmp.Compare(first.Column, second.Column))
	})
	return procedure
}

// provided returns the names that another procedure may get from this one.
func (c *checker) provided() (names []SharedName) {
	for name, global := range c.symbols.assigned {
		if global || c.callsProcedure {
			names = append(names, SharedName{Name: name})
		}
	}
	for name, channel := range c.channels.byName {
		leftOpen := channel.opened && !channel.closed
		if leftOpen || c.callsProcedure {
			names = append(names, SharedName{Name: name, IsChannel: true})
		}
	}
	return names
}

func inRecord(record, start, end int) syntax.Range {
	return syntax.Range{
		Start: syntax.Position{Record: int32(record), Column: int32(start)},
		End:   syntax.Position{Record: int32(record), Column: int32(end)},
	}
}

func (c *checker) isOn(rule Rule) bool {
	notAskedFor := (rule == Portable && !c.Portable) || (rule == Unsupported && !c.Unsupported)
	return !notAskedFor && !slices.Contains(c.Disabled, rule)
}

// add words a finding and keeps it, if its rule is on. It is a warning unless it says otherwise.
func (c *checker) add(finding Finding, format string, args ...any) {
	if !c.isOn(finding.Rule) {
		return
	}
	const longest = 200
	text := fmt.Sprintf(format, args...)
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "..."
	}
	finding.Text = device.Printable(text)
	c.findings = append(c.findings, finding)
}

func (c *checker) fail(rule Rule, at syntax.Range, format string, args ...any) {
	c.add(Finding{Rule: rule, Range: at, Severity: status.SeverityError}, format, args...)
}

func (c *checker) warn(rule Rule, at syntax.Range, format string, args ...any) {
	c.add(Finding{Rule: rule, Range: at}, format, args...)
}

// failIn reports what fails whenever it runs. That is an error unless its line can run without it.
func (c *checker) failIn(origin analysis.Origin, rule Rule, at syntax.Span, format string, args ...any) {
	c.add(Finding{Rule: rule, Range: origin.Range(at), Severity: severityOf(origin.Conditional)}, format, args...)
}

func severityOf(conditional bool) status.Severity {
	if conditional {
		return status.SeverityWarning
	}
	return status.SeverityError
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
