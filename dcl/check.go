package dcl

import (
	"fmt"
	"io"
	"os/exec"
	"strings"
	"unicode/utf8"

	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/check"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/status"
)

// A Finding is a mistake that [CLI.Check] has found, or something that may be one.
type Finding struct {
	// Line and Column count from 1. A column is a byte.
	Line, Column int
	// Severity is [status.SeverityError] for what fails whenever its line runs,
	// and otherwise [status.SeverityWarning].
	Severity status.Severity
	Text     string
	// Rule is the name of one of [Rules].
	Rule string
	// Start is the place of the first character at fault, and End that of the one after the last.
	Start, End Place
	// Feature is what dclsh lacks, in a finding that [CheckOptions.Unsupported] has asked for.
	Feature string
}

// A Place is a line and a character in it, both counting from 1. A tab is one character.
type Place struct{ Line, Character int }

// String returns the finding as "line:column: error: text", or with "warning".
func (f Finding) String() string {
	level := "warning"
	if f.Severity == status.SeverityError {
		level = "error"
	}
	return fmt.Sprintf("%d:%d: %s: %s", f.Line, f.Column, level, f.Text)
}

// A Rule is a kind of [Finding].
type Rule struct{ Name, Summary string }

// Rules returns every rule.
func Rules() (rules []Rule) {
	for _, each := range check.Rules() {
		rules = append(rules, Rule{string(each.Rule), each.Summary})
	}
	return rules
}

// CheckOptions choose the rules of a [Checker].
type CheckOptions struct {
	// Disabled holds the names of the rules to leave out.
	Disabled []string
	// Portable also finds what OpenVMS cannot run, and Unsupported what dclsh cannot.
	Portable, Unsupported bool
}

// A Checker checks procedures that belong together, so that one may use a symbol or a file that another provides.
type Checker struct {
	language check.Language
	files    [][]heldFinding
	// providers gives, for each name, the number of the one file that provides it, or else severalFiles.
	providers map[check.SharedName]int
}

const severalFiles = -1

// A heldFinding stands unless another procedure provides a name.
type heldFinding struct {
	Finding
	unless check.SharedName
}

// NewChecker returns a Checker. It fails if the options name a rule that does not exist.
func (cli *CLI) NewChecker(options CheckOptions) (*Checker, error) {
	language := cli.checkLanguage()
	language.Portable, language.Unsupported = options.Portable, options.Unsupported
	for _, name := range options.Disabled {
		rule := check.Rule(strings.ToLower(strings.TrimSpace(name)))
		if !rule.Exists() {
			return nil, status.USAGE.With("there is no rule " + name)
		}
		language.Disabled = append(language.Disabled, rule)
	}
	return &Checker{language: language, providers: map[check.SharedName]int{}}, nil
}

// Add checks a procedure, in any form that @ takes. The only error is that of the reader, and then nothing is added.
func (c *Checker) Add(procedure io.Reader) error {
	source, err := io.ReadAll(io.LimitReader(procedure, interp.MaxProcedure+1))
	if err != nil {
		return err
	}
	report := c.language.File(source)
	for _, name := range report.Provides {
		if _, known := c.providers[name]; known {
			c.providers[name] = severalFiles
		} else {
			c.providers[name] = len(c.files)
		}
	}
	held, counter := make([]heldFinding, len(report.Findings)), characterCounter{lines: report.Lines}
	for i, found := range report.Findings {
		start := found.Range.Start
		held[i] = heldFinding{unless: found.Unless, Finding: Finding{
			Line: int(start.Record) + 1, Column: int(start.Column) + 1,
			Severity: found.Severity, Text: found.Text, Rule: string(found.Rule), Feature: found.Feature,
		}}
		held[i].Start = counter.advance(start)
		ahead := counter
		held[i].End = ahead.advance(found.Range.End)
	}
	c.files = append(c.files, held)
	return nil
}

// Findings returns those of each procedure that has been added, in the order of its text.
func (c *Checker) Findings() [][]Finding {
	all := make([][]Finding, len(c.files))
	for file, findings := range c.files {
		for _, held := range findings {
			if provider, provided := c.providers[held.unless]; !provided || provider == file {
				all[file] = append(all[file], held.Finding)
			}
		}
	}
	return all
}

// characterCounter turns positions in bytes into places. It goes on from the last, so that a long line is read once.
type characterCounter struct {
	lines      []string
	at         syntax.Position
	characters int
}

func (c *characterCounter) advance(to syntax.Position) Place {
	if to.Record != c.at.Record || to.Column < c.at.Column {
		c.at, c.characters = syntax.Position{Record: to.Record}, 0
	}
	if int(to.Record) < len(c.lines) {
		line := c.lines[to.Record]
		to.Column = min(to.Column, int32(len(line)))
		c.characters += utf8.RuneCountInString(line[c.at.Column:to.Column])
		c.at = to
	}
	return Place{int(to.Record) + 1, c.characters + 1}
}

// Check reads a procedure, in any form that @ takes, and returns its findings in
// the order of the text. It runs nothing and needs no system. The only error is
// that of the reader.
func (cli *CLI) Check(procedure io.Reader) (findings []Finding, err error) {
	checker, _ := cli.NewChecker(CheckOptions{})
	if err := checker.Add(procedure); err != nil {
		return nil, err
	}
	return checker.Findings()[0], nil
}

func (cli *CLI) checkLanguage() check.Language {
	return check.Language{
		Language:     analysis.Language{Verbs: cli.language.Table(), IsImage: cli.language.IsImage, IsProgram: onPath},
		Functions:    cli.language.Functions(),
		Images:       append(imageNames(), "LOGINOUT", "OPCCRASH"),
		MaxProcedure: interp.MaxProcedure,
	}
}

func onPath(word string) bool {
	_, asTyped := exec.LookPath(word)
	_, inLowerCase := exec.LookPath(strings.ToLower(word))
	return asTyped == nil || inLowerCase == nil
}
