package names

import (
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/logical"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

func defineVerbs() []interp.Verb {
	name := cld.Param{
		Name: "logical-name", Prompt: "Log name", Kind: cld.LogicalName, Help: "The name, of up to 255 characters.",
	}
	values := cld.Param{
		Name: "equivalence-string", Prompt: "Equ name", Kind: cld.Text, List: true,
		Help: "The value, which keeps its case under the extended parse style. Several make a search list. " +
			"Quote a host path.",
	}
	qualifiers := append(changeQualifiers(),
		cld.Qualifier{Name: "LOG", Help: "Says when a definition is superseded. This is the default."},
		cld.Qualifier{
			Name: "NAME_ATTRIBUTES", Kind: cld.OneOf, List: true, Optional: true, Positive: true,
			Keywords: attributeKeywords(logical.NoAlias | logical.Confine), Help: "The attributes of the name.",
		},
		cld.Qualifier{
			Name: "TRANSLATION_ATTRIBUTES", Kind: cld.OneOf, List: true, Optional: true, Positive: true, Positional: true,
			Keywords: attributeKeywords(logical.Concealed | logical.Terminal), Help: "The attributes of every value, or of the one that it follows.",
		},
	)
	return []interp.Verb{{
		Syntax: cld.Syntax{
			Name: "DEFINE", Synonyms: []string{"DEF"}, Params: []cld.Param{name, values}, Qualifiers: qualifiers,
			Help: "Makes a logical name, which stands for a file, a directory, a device or any other text.\n\n" +
				"Defining SYS$OUTPUT, SYS$ERROR or SYS$INPUT redirects that stream until DEASSIGN, " +
				"or with /USER_MODE for the next program only. A procedure's SYS$OUTPUT and SYS$INPUT end with it.",
			Example: `$ DEFINE SCRATCH "/tmp"
$ WRITE SYS$OUTPUT F$PARSE("SCRATCH:NOTES.TXT")
DKA0:[TMP]NOTES.TXT;`,
		},
		Run: func(c *interp.Call) error { return define(c, c.Param(0), c.Params(1)) },
	}, {
		Syntax: cld.Syntax{
			Name: "ASSIGN", Params: []cld.Param{values, name}, Qualifiers: qualifiers,
			Help: "Makes a logical name, as DEFINE does, with the value first. A colon at the end of the name is dropped.",
			Example: `$ ASSIGN SYS$MANAGER: SITE:
$ SHOW TRANSLATION SITE
  SITE = "SYS$MANAGER:"  (LNM$PROCESS_TABLE)`,
		},
		Run: func(c *interp.Call) error { return define(c, strings.TrimSuffix(c.Param(1), ":"), c.Params(0)) },
	}}
}

func define(c *interp.Call, name string, values cld.List) error {
	n := logical.Name{Name: name, Mode: chosenMode(c), Attributes: attributesIn(c.Values("NAME_ATTRIBUTES"))}
	for _, value := range values {
		qualifiers := c.List
		if value.Qualifiers.Given("TRANSLATION_ATTRIBUTES") {
			qualifiers = value.Qualifiers
		}
		text := value.Text
		if c.Files().Extended() {
			text = syntax.UnquoteInCase(value.Typed)
		}
		attributes := attributesIn(qualifiers.Values("TRANSLATION_ATTRIBUTES"))
		n.Values = append(n.Values, logical.Value{Text: text, Attributes: attributes})
	}
	table := chosenTable(c)
	if n.Mode != security.User && c.Has("TABLE") && isUserTable(c, table) {
		return status.NOLOGTAB
	}
	superseded, err := enter(c, table, n)
	if err != nil || !superseded {
		return err
	}
	if c.Flag("LOG", true) {
		c.Report(status.CLISupersede.With(name))
	}
	return status.NORMAL.In(status.FacilityCLI)
}

// isUserTable reports whether a table exists only in user mode, where the inner modes cannot see it.
func isUserTable(c *interp.Call, table string) bool {
	exists := func(mode security.AccessMode) bool {
		query := logical.Query{Name: table, Table: logical.Directories, Inner: logical.Within(mode)}
		n, _, _ := c.Process().Names().Translate(query)
		return n != nil
	}
	return exists(security.User) && !exists(security.Supervisor)
}

// enter defines n, and opens or closes the file that depends on it.
func enter(c *interp.Call, table string, n logical.Name) (superseded bool, err error) {
	if which, ok := rms.StandardNamed(n.Name); ok && n.Mode != security.User && isProcessTable(c, table) {
		return c.Files().Redirect(c.Context(), which, n)
	}
	open := openFile(c, table, n.Name)
	if open != nil {
		n.Mode = max(n.Mode, security.Supervisor)
	}
	superseded, err = c.Process().Names().Define(table, n)
	if superseded && open != nil && open.Mode == n.Mode {
		err = c.Files().Release(c.Context(), open.Channel)
	}
	return superseded, err
}

func isProcessTable(c *interp.Call, table string) bool {
	if table == logical.ProcessTable {
		return true
	}
	names := c.Process().Names()
	tables, err := names.Tables(table)
	own, ownErr := names.Tables(logical.ProcessTable)
	return err == nil && ownErr == nil && tables[0] == own[0]
}

// openFile returns the definition of a name that stands for an open file, or nil.
func openFile(c *interp.Call, table, name string) *logical.Name {
	n, _, _ := c.Process().Names().Translate(logical.Query{Name: name, Table: table, Inner: logical.Within(security.Supervisor)})
	if n == nil || n.Channel == 0 {
		return nil
	}
	return n
}

func deassignVerb() interp.Verb {
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "DEASSIGN",
			Help: "Deletes a logical name, at one access mode and those outside it. Deleting the name of a table deletes the table.",
			Params: []cld.Param{{
				Name: "logical-name", Prompt: "Log name", Kind: cld.LogicalName, Optional: true,
				Help: "The name. A colon at its end is dropped.",
			}},
			Qualifiers: append(changeQualifiers(),
				cld.Qualifier{Name: "ALL", Positive: true, Help: "Deletes every name in the table, except those of open files."},
				cld.Qualifier{Name: "LOG", Help: "/NOLOG makes it no error that the name does not exist."},
			),
			Example: `$ DEFINE FRUIT PLUM
$ DEASSIGN FRUIT
$ SHOW LOGICAL FRUIT
%SHOW-S-NOTRAN, no translation for logical name FRUIT`,
		},
		Run: deassign,
	}
}

func deassign(c *interp.Call) error {
	names, table, mode := c.Process().Names(), chosenTable(c), chosenMode(c)
	name := strings.TrimSuffix(c.Param(0), ":")
	switch {
	case c.Has("ALL") && name != "":
		return status.CONFLICT.At(name)
	case c.Has("ALL"):
		return names.DeassignAll(table, mode)
	case name == "":
		return status.INSFPRM
	}
	open := openFile(c, table, name)
	if open != nil {
		mode = max(mode, security.Supervisor)
	}
	err := names.Deassign(table, name, mode)
	switch {
	case err == nil && open != nil && open.Mode >= mode:
		return c.Files().Release(c.Context(), open.Channel)
	case err == status.NOLOGNAM && (open != nil || c.Negated("LOG")):
		// Procedures put their standard streams back whether or not they moved them.
		return nil
	}
	return err
}
