// Package files holds the commands that work on whole files: COPY, DELETE,
// DIRECTORY, SEARCH and their like.
//
// Each command walks its input files with a [selection], and reports what goes
// wrong with one file before it goes on to the next. The work that needs no
// file system is done by the packages below this one.
package files

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"

	"dclsh/dcl/internal/budget"
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

// Verbs returns the file commands.
func Verbs() []interp.Verb {
	return []interp.Verb{
		analyzeVerb(), checkFileVerb(), reclaimVerb(),
		appendVerb(), checksumVerb(), convertVerb(), copyVerb(),
		createVerb(), createDirectoryVerb(), createFDLVerb(),
		deleteVerb(), differencesVerb(), directoryVerb(), dumpVerb(),
		mergeVerb(), purgeVerb(), renameVerb(), searchVerb(),
		setDirectoryVerb(), setFileVerb(), setProtectionVerb(), setDefaultProtectionVerb(), setSecurityVerb(),
		setACLVerb(), showACLVerb(), showProtectionVerb(), showSecurityVerb(), sortVerb(), typeVerb(),
		{Syntax: cld.Syntax{Name: "CREATE/TERMINAL", Absent: true}},
	}
}

// quietSuccess is the status that TYPE, DELETE and some others end with.
const quietSuccess status.Status = 0x10000001

// Reasons that several commands give for a qualifier that they lack.
const (
	hostPlacesFiles  = "The host's file system decides where and how a file is stored."
	hostChecksData   = "The host's file system checks its own transfers."
	noPrinter        = "Write a file with /OUTPUT, and PRINT it."
	noNetwork        = "There is no network file access; use the host's scp or curl."
	linksAreFollowed = "A symbolic link is always followed to read a file."
	fullNames        = "File names are always shown in full."
)

// fileList declares a parameter that is a list of files.
func fileList(prompt, help string) cld.Param {
	return cld.Param{Name: "file-spec", Prompt: prompt, Help: help, Kind: cld.File, List: true}
}

// outputFile declares a parameter that is one file to be written.
func outputFile(prompt, help string) cld.Param {
	return cld.Param{Name: "output-spec", Prompt: prompt, Help: help, Kind: cld.File}
}

// keywords declares keywords that take no value.
func keywords(names ...string) []cld.Keyword {
	declared := make([]cld.Keyword, len(names))
	for i, name := range names {
		declared[i].Name = name
	}
	return declared
}

// A utility is one run of a file command.
type utility struct {
	*interp.Call
	facility status.Facility // Whose name the shared messages bear.
	memory   *budget.Budget  // Pays for whatever grows with the input.
}

// as adapts the body of a command to the interpreter.
func as(facility status.Facility, body func(utility) error) func(*interp.Call) error {
	return func(c *interp.Call) error {
		u := utility{c, facility, budget.New(c.Process())}
		defer u.memory.Close()
		return body(u)
	}
}

// memoryLeft returns how many bytes of PGFLQUOTA the job has not used.
func (u utility) memoryLeft() int {
	return int(u.Process().Info().Remaining[executive.PGFLQUOTA] * executive.Pagelet)
}

// own returns a shared message as this command issues it.
func (u utility) own(message status.Status, severity status.Severity) status.Status {
	return message.In(u.facility).WithSeverity(severity)
}

// log shows a shared message if /LOG was given.
func (u utility) log(message status.Status, args ...any) {
	if u.Has("LOG") {
		u.Report(message.In(u.facility).With(args...))
	}
}

// carryOn reports a failure, if there is one, so that the command can go on to
// its next file. It returns an error only when the command has been stopped.
func (u utility) carryOn(err error) error {
	if stopped := context.Cause(u.Context()); stopped != nil && err != nil {
		return stopped
	}
	if err != nil {
		u.Report(err)
	}
	return nil
}

// failure returns nil for a nil cause, and otherwise a shared message about a file.
func (u utility) failure(message status.Status, severity status.Severity, file any, cause error) error {
	if cause == nil {
		return nil
	}
	return u.own(message, severity).With(file).Because(cause)
}

// count returns the number that a qualifier was given, which must be in a range.
func (u utility) count(qualifier string, absent, least, most int) (int, error) {
	n := u.Int(qualifier, absent)
	if n != absent && (n < least || n > most) {
		return 0, u.badValue(qualifier, strconv.Itoa(n))
	}
	return n, nil
}

func (u utility) badValue(qualifier, value string) error {
	return u.own(status.INVQUAVAL, status.SeverityError).With(value, qualifier)
}

// plural returns a count with its noun: 1 file, 2 files, 2 directories.
func plural[N int | int64](n N, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "ry"):
		noun = strings.TrimSuffix(noun, "y") + "ies"
	default:
		noun += "s"
	}
	return strconv.FormatInt(int64(n), 10) + " " + noun
}

// figure returns a line of /STATISTICS.
func figure(label string, n int64) string { return fmt.Sprintf("%-21s%12d", label+":", n) }

// elapsed returns the last line of /STATISTICS.
func elapsed(since time.Time) string {
	return "Elapsed time:    " + vmstime.FormatDelta(time.Since(since))
}

// blocks returns how many blocks hold the given number of bytes.
func blocks(bytes int64) int64 { return (bytes + rms.BlockSize - 1) / rms.BlockSize }
