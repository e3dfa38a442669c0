package install

import (
	"fmt"
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/rms"
)

func listVerbs() []interp.Verb {
	file := fileParam()
	file.Optional = true
	return []interp.Verb{{
		Syntax: cld.Syntax{
			Name: "LIST", Help: "Lists one known file, or all of them.", Params: []cld.Param{file},
			Qualifiers: slices.Concat([]cld.Qualifier{
				{Name: "FULL", Positive: true, Help: "Adds the privileges that each was listed with."},
			}, cld.Ignore("There are no global sections or data structures to show.", "GLOBAL", "STRUCTURE", "SUMMARY")),
		},
		Run: list,
	}}
}

func list(c *interp.Call) error {
	if c.Param(0) == "" {
		hidden := func(file executive.KnownFile) bool { return !isVisible(c, file) }
		return printEntries(c, slices.DeleteFunc(knownFiles(c).List(), hidden), c.Has("FULL"))
	}
	file, err := findEntry(c, "LIST")
	if err != nil {
		return err
	}
	return printEntries(c, []executive.KnownFile{file}, c.Has("FULL"))
}

// isVisible keeps a confined process from learning of files that it cannot reach.
func isVisible(c *interp.Call, file executive.KnownFile) bool {
	if c.Process().HostAccess() {
		return true
	}
	_, err := c.Files().Find(c.Context(), rms.Name{Spec: file.Name, Default: file.Directory})
	return err == nil
}

func printEntries(c *interp.Call, files []executive.KnownFile, full bool) error {
	directory := ""
	for _, file := range files {
		var lines []string
		if file.Directory != directory {
			directory = file.Directory
			lines = []string{"", directory}
		}
		lines = append(lines, fmt.Sprintf("   %-16s %s", file.Name, attributeWords(file)))
		if full && file.Privileges != 0 {
			names := ""
			for _, privilege := range file.Privileges.List() {
				names += privilege.String() + " "
			}
			lines = append(lines, "        Privileges = "+names)
		}
		if full {
			lines = append(lines, "")
		}
		if err := c.Print(lines...); err != nil {
			return err
		}
	}
	return nil
}

// attributeWords gives each attribute a column of its own.
func attributeWords(file executive.KnownFile) string {
	var words []string
	for _, a := range attributes() {
		if slices.Contains(file.Attributes, a.qualifier) {
			words = append(words, a.word)
		} else {
			words = append(words, strings.Repeat(" ", len(a.word)))
		}
	}
	if slices.Contains(file.Attributes, unpurged) {
		words = append(words, "Nopurg")
	}
	return strings.TrimRight(strings.Join(words, " "), " ")
}
