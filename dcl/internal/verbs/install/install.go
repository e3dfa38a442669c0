// Package install is the INSTALL utility, which keeps the list of known files.
package install

import (
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/help"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/dcl/internal/verbs/programs"
	"dclsh/executive"
)

// Verbs returns the package's DCL commands.
func Verbs() []interp.Verb {
	return []interp.Verb{{
		Syntax: cld.Syntax{
			Name: "INSTALL", Data: cld.ReadsData, WasAbsent: true,
			Help: "Keeps the list of known files, and does no more.\n\n" +
				"A known file starts no faster, is not shared, and is granted no privileges. " +
				"The list is there for start-up procedures, INSTALL LIST and the item KNOWN of F$FILE_ATTRIBUTES, " +
				"and lasts until the system is shut down. Changing it needs CMKRNL.\n\n" +
				"With no command, INSTALL asks for commands at INSTALL>, or reads them from the data lines. " +
				"The old form, a file and its qualifiers with no command before them, works too. " +
				"Arguments that start with a hyphen, or name a host file to copy, go to the host's install program.",
			Params: []cld.Param{{Name: "command", Kind: cld.Rest, Optional: true, Help: "One command of INSTALL."}},
			Example: `$ SET PROCESS/PRIVILEGES=CMKRNL
$ INSTALL ADD SYS$SYSTEM:AUTHORIZE /OPEN /SHARED
$ WRITE SYS$OUTPUT F$FILE_ATTRIBUTES("SYS$SYSTEM:AUTHORIZE.EXE", "KNOWN")
TRUE`,
		},
		Run: func(c *interp.Call) error {
			return c.RunProgram(func(image *interp.Call) error { return programs.Foreign(image, "INSTALL", c.Param(0)) })
		},
	}}
}

// Image returns the INSTALL image of a site.
func Image(site interp.Site) executive.Image {
	return func(p *executive.Process) error {
		u, table := utility(), Commands()
		u.Rewrite = func(line string) string { return fromOldForm(table, line) }
		return u.Run(p, site, u.Rewrite(withoutMode(p.CommandLine())))
	}
}

// Commands returns the declarations of INSTALL's commands.
func Commands() *cld.Table { return utility().Table() }

func utility() interp.Utility {
	return interp.Utility{
		Prompt: "INSTALL> ",
		Verbs:  append(slices.Concat(changeVerbs(), listVerbs()), help.UtilityVerb()),
	}
}

// cutQualifier takes from a line the first qualifier that abbreviates name.
func cutQualifier(line, name string) (rest string, found bool) {
	quoted := false
	for at, c := range line {
		quoted = quoted != (c == '"')
		if quoted || c != '/' {
			continue
		}
		end := at + 1 + syntax.NameLength(line[at+1:])
		const shortest = 3
		if word := syntax.Upcase(line[at+1 : end]); len(word) >= shortest && strings.HasPrefix(name, word) {
			return line[:at] + line[end:], true
		}
	}
	return line, false
}

// withoutMode drops /COMMAND_MODE, which once chose between the two forms of command.
func withoutMode(line string) string {
	rest, _ := cutQualifier(line, "COMMAND_MODE")
	return rest
}

// fromOldForm turns the likes of FILE/REPLACE/OPEN into REPLACE FILE/OPEN, and
// leaves alone a line that starts with a command.
func fromOldForm(table *cld.Table, line string) string {
	line = syntax.TrimBlanks(line)
	length := syntax.NameLength(line)
	_, match := table.Lookup(syntax.Upcase(line[:length]))
	rest := line[length:]
	startsFile := rest != "" && strings.ContainsAny(rest[:1], `:.[<;"-`)
	// A word that only starts like a command, as LISTER does, is a file unless a parameter follows.
	hasParameter := syntax.ScanWords(syntax.Text{Raw: rest}).FirstParameter().Raw != ""
	startsCommand := !startsFile && (match >= cld.Abbreviated || hasParameter)
	if startsCommand || line == "" {
		return line
	}
	for _, command := range []string{"REPLACE", "DELETE", "REMOVE", "LIST", "HELP"} {
		if rest, found := cutQualifier(line, command); found {
			return command + " " + rest
		}
	}
	if _, full := cutQualifier(line, "FULL"); full {
		return "LIST " + line
	}
	if rest, purge := cutQualifier(line, "PURGE"); purge && rest == "" {
		return "PURGE"
	}
	line, _ = cutQualifier(line, "ADD")
	return "ADD " + line
}
