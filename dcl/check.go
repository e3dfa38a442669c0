package dcl

import (
	"fmt"
	"io"
	"os/exec"
	"strings"

	"dclsh/dcl/internal/analysis"
	"dclsh/dcl/internal/check"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/status"
)

// A Finding is a mistake that [CLI.Check] has found, or something that may be one.
type Finding struct {
	// Line and Column count from 1. A column is a byte.
	Line, Column int
	// Severity is [status.SeverityError] for what would surely fail on OpenVMS
	// when reached, and otherwise [status.SeverityWarning].
	Severity status.Severity
	Text     string
}

// String returns the finding as "line:column: error: text", or with "warning".
func (f Finding) String() string {
	level := "warning"
	if f.Severity == status.SeverityError {
		level = "error"
	}
	return fmt.Sprintf("%d:%d: %s: %s", f.Line, f.Column, level, f.Text)
}

// Check reads a procedure, in any form that @ takes, and returns its findings in
// the order of the text. It runs nothing and needs no system. The only error is
// that of the reader.
func (cli *CLI) Check(procedure io.Reader) (findings []Finding, err error) {
	source, err := io.ReadAll(io.LimitReader(procedure, interp.MaxProcedure+1))
	if err != nil {
		return nil, err
	}
	for _, found := range cli.checkLanguage().Procedure(source) {
		start := found.Range.Start
		findings = append(findings, Finding{int(start.Record) + 1, int(start.Column) + 1, found.Severity, found.Text})
	}
	return findings, nil
}

func (cli *CLI) checkLanguage() check.Language {
	return check.Language{
		Language:     analysis.Language{Verbs: cli.language.Table(), IsImage: cli.language.IsImage, IsProgram: onPath},
		Functions:    cli.language.Functions(),
		MaxProcedure: interp.MaxProcedure,
	}
}

func onPath(word string) bool {
	_, asTyped := exec.LookPath(word)
	_, inLowerCase := exec.LookPath(strings.ToLower(word))
	return asTyped == nil || inLowerCase == nil
}
