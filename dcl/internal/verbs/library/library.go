// Package library holds LIBRARY, for text and help libraries.
//
// The plain form, which is for object libraries, is not declared here. It stays
// absent unless another package provides it.
package library

import (
	"slices"

	"dclsh/dcl/internal/budget"
	"dclsh/dcl/internal/cld"
	format "dclsh/dcl/internal/formats/library"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/textfile"
	"dclsh/executive/status"
)

// A kind is what differs between text libraries and help libraries.
type kind struct {
	format.Kind
	libraryType, sourceType string
	keySize                 int
	help, example           string
}

func kinds() []kind {
	return []kind{{
		Kind: format.Text, libraryType: ".TLB", sourceType: ".TXT", keySize: 39,
		help: "Keeps text files as the modules of one library file.\n\nEach file becomes a module of the same name.",
		example: `$ CREATE LETTER.TXT
Dear customer,
$ LIBRARY/TEXT/CREATE FORMS LETTER
$ LIBRARY/TEXT/EXTRACT=LETTER/OUTPUT=SYS$OUTPUT FORMS
Dear customer,`,
	}, {
		Kind: format.Help, libraryType: ".HLB", sourceType: ".HLP", keySize: 15,
		help: "Makes and changes a library for HELP to show.\n\n" +
			"In a source file, a line such as \"1 PAYROLL\" starts a module, and \"2 Examples\" a subtopic.",
		example: `$ CREATE PAYROLL.HLP
1 PAYROLL
 Pays everyone.
$ LIBRARY/HELP/CREATE SYS$LOGIN:SITE PAYROLL
$ HELP/LIBRARY=SYS$LOGIN:SITE PAY

PAYROLL

   Pays everyone.`,
	}}
}

// Verbs returns the forms of LIBRARY.
func Verbs() (verbs []interp.Verb) {
	for _, k := range kinds() {
		verbs = append(verbs, interp.Verb{
			Syntax: cld.Syntax{
				Name: "LIBRARY/" + k.String(), FileType: k.libraryType, WasAbsent: true, Data: cld.IgnoresData,
				Help: k.help + " A library whose name is given with the type " + k.libraryType +
					" needs no /" + k.String() + ", except with /CREATE.",
				Example: k.example,
				Params: []cld.Param{{
					Name: "library", Prompt: "Library", Kind: cld.File,
					Help: "The library. The default type is " + k.libraryType + ".",
				}, {
					Name: "file-spec", Prompt: "File", Kind: cld.File, List: true, Optional: true,
					Help: "The files to put in it, with wildcards if need be. The default type is " +
						k.sourceType + ".",
				}},
				Qualifiers: qualifiers(k),
				Conflicts: [][]string{
					{"CREATE", "COMPRESS", "EXTRACT"}, {"CREATE", "DATA", "EXTRACT"}, {"CREATE", "DELETE", "EXTRACT"},
					{"INSERT", "REPLACE", "EXTRACT"},
				},
			},
			Image: "LIBRARIAN", Success: status.NORMAL.Inhibit(),
			Run: func(c *interp.Call) error {
				l := &librarian{Call: c, kind: k, memory: budget.New(c.Process())}
				l.files = textfile.Files{Call: c, Facility: status.FacilityLIBRAR, Severity: status.SeverityFatal}
				defer l.memory.Close()
				return l.run()
			},
		})
	}
	return verbs
}

func qualifiers(k kind) []cld.Qualifier {
	const noSuchPart = "Text has no such part."
	options := []cld.Keyword{
		{Name: "KEYSIZE", Kind: cld.Number, Help: "The length of the longest module name, up to 128."},
		{Name: "HISTORY", Kind: cld.Number, Help: "How many updates the history keeps. The default is 20."},
		{Name: "MODULES", Kind: cld.Number, Help: "How many modules the index has room for at first."},
		{Name: "BLOCKS", Support: cld.Meaningless, Help: "The file grows as it needs to."},
		{Name: "GLOBALS", Support: cld.Meaningless, Help: noSuchPart},
		{Name: "VERSION", Support: cld.Meaningless, Help: "There is one format."},
	}
	keep := cld.Keyword{Name: "KEEP", Help: "Keeps the history."}
	module := cld.Qualifier{
		Name: "MODULE", Kind: cld.Text, Positional: true, Positive: true,
		Help: "Names the module that a file becomes, in place of the file's own name.",
	}
	if k.Kind == format.Help {
		module.Support, module.Help = cld.Refused, "The keys of level 1 name the modules of help."
	}
	return slices.Concat([]cld.Qualifier{
		{Name: "CREATE", Kind: cld.OneOf, Keywords: options, List: true, Optional: true, Help: "Makes a new library."},
		{Name: "REPLACE", Help: "Adds modules, in place of any of the same names. This is the default."},
		{Name: "INSERT", Help: "Adds modules, but leaves those that are there."},
		module,
		{Name: "DELETE", Kind: cld.Text, List: true, Help: "Deletes these modules. Names may hold * and %."},
		{Name: "EXTRACT", Kind: cld.Text, List: true,
			Help: "Copies these modules to one file. Names may hold * and %."},
		{Name: "OUTPUT", Kind: cld.File, Positive: true, Help: "Names the file that /EXTRACT, /COMPRESS or /DATA " +
			"makes. The default is the library's name, in the default directory."},
		{Name: "COMPRESS", Kind: cld.OneOf, Keywords: append(slices.Clip(options), keep), List: true, Optional: true,
			Help: "Makes a new version with no unused space, and with other settings if they are given."},
		{Name: "DATA", Kind: cld.OneOf, Positive: true, Help: "Makes a new version, as /COMPRESS does.",
			Keywords: []cld.Keyword{
				{Name: "EXPAND", Help: "Stores the text as it is."},
				{Name: "REDUCE", Support: cld.Meaningless, Help: "Text is always stored as it is."},
			}},
		{Name: "LOG", Help: "Shows each module that is added, deleted or extracted."},
		{Name: "LIST", Kind: cld.File, Optional: true, Help: "Lists the modules, by default on SYS$OUTPUT."},
		{Name: "FULL", Help: "With /LIST, shows when each module was inserted, and the modules of each update."},
		{Name: "HISTORY", Help: "With /LIST, shows the latest updates."},
		{Name: "ONLY", Kind: cld.Text, List: true, Help: "With /LIST, shows only these modules."},
		{Name: "BEFORE", Kind: cld.Time, Default: "TODAY",
			Help: "With /LIST, shows the modules inserted before a time."},
		{Name: "SINCE", Kind: cld.Time, Default: "TODAY", Help: "With /LIST, shows the modules inserted since a time."},
	},
		cld.Ignore(noSuchPart, "ALPHA", "GLOBALS", "NAMES", "SELECTIVE_SEARCH", "SQUEEZE", "VAX", "WIDTH"),
		cld.Refuse("That is for libraries of objects or macros, which are not provided.",
			"CROSS_REFERENCE", "MACRO", "OBJECT", "REMOVE", "SHARE"),
	)
}
