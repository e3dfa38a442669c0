package names

import (
	"cmp"
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/device"
	"dclsh/executive/logical"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/wildcard"
)

func showVerbs() []interp.Verb {
	var modes []cld.Keyword
	for mode := range security.User + 1 {
		modes = append(modes, cld.Keyword{Name: mode.Keyword() + "_MODE", Help: "This mode and those inside it."})
	}
	tables := cld.Qualifier{Name: "TABLE", Kind: cld.LogicalName, List: true, Positive: true, Help: "Any other tables, whose names may hold * and %."}
	return []interp.Verb{{
		Syntax: cld.Syntax{
			Name: "SHOW LOGICAL", Data: cld.IgnoresData,
			Help: "Shows logical names, and what their values translate to in turn.\n\n" +
				"It looks in the process, job, group and system tables, unless qualifiers choose others.",
			Params: []cld.Param{{Name: "logical-name", Kind: cld.LogicalName, List: true, Optional: true, Help: "Names, which may hold * and %. The default is all."}},
			Qualifiers: slices.Concat(tableQualifiers(tables), []cld.Qualifier{
				{Name: "ACCESS_MODE", Kind: cld.OneOf, Keywords: modes, Positive: true, Help: "The outermost access mode to show."},
				{Name: "ALL", Positive: true, Help: "Shows every name. This is the default when none is given."},
				{Name: "DESCENDANTS", Help: "Looks also in the tables below those chosen."},
				{Name: "FULL", Help: "Adds access modes and attributes, and the protection and quota of tables."},
				{Name: "STRUCTURE", Help: "Shows the tree of tables in place of names."},
				interp.OutputQualifier(),
			}, cld.Refuse(notClusterWide, "CLUSTER")),
			Example: `$ DEFINE TOOLS SYS$SYSTEM:
$ SHOW LOGICAL TOOLS
   "TOOLS" = "SYS$SYSTEM:" (LNM$PROCESS_TABLE)
1  "SYS$SYSTEM" = "SYS$SYSROOT:[SYSEXE]" (LNM$SYSTEM_TABLE)`,
		},
		Run: showLogical, Image: "SHOW", Listing: "SHOW.LIS", Success: status.NORMAL.Inhibit(),
	}, {
		Syntax: cld.Syntax{
			Name:       "SHOW TRANSLATION",
			Help:       "Shows the first value of a logical name. It runs no program, so user-mode names outlive it.",
			Params:     []cld.Param{{Name: "logical-name", Prompt: "Log name", Kind: cld.LogicalName, Help: "The name."}},
			Qualifiers: []cld.Qualifier{{Name: "TABLE", Kind: cld.LogicalName, Positive: true, Help: "The table, or list of tables, to look in."}},
			Example: `$ SHOW TRANSLATION SYS$SYSTEM
  SYS$SYSTEM = "SYS$SYSROOT:[SYSEXE]"  (LNM$SYSTEM_TABLE)`,
		},
		Run: showTranslation, Success: status.NORMAL.In(status.FacilityCLI),
	}}
}

func showTranslation(c *interp.Call) error {
	name := strings.TrimSuffix(c.Param(0), ":")
	n, table, err := c.Process().Names().Translate(logical.Query{Name: name, Table: cmp.Or(c.Text("TABLE"), logical.DCLLogical)})
	switch {
	case err == status.NOLOGNAM:
		return c.Printf(`  %s = ""  (undefined)`, visible(name))
	case err != nil:
		return err
	}
	return c.Printf(`  %s = "%s"  (%s)`, visible(name), visible(n.Text()), table.Name())
}

// A display is one run of SHOW LOGICAL.
type display struct {
	*interp.Call
	tables []*logical.Table
	mode   security.AccessMode
	full   bool
}

func showLogical(c *interp.Call) (err error) {
	d := &display{Call: c, mode: security.User, full: c.Has("FULL")}
	for mode := range security.User {
		if c.Values("ACCESS_MODE").Has(mode.Keyword() + "_MODE") {
			d.mode = mode
		}
	}
	if c.Has("STRUCTURE") {
		return d.structure()
	}
	patterns := c.Params(0).Texts()
	d.tables, err = chosenTables(c)
	if err == status.NOPRIV {
		// A table that may not be read is reported as no table, and its names as missing.
		c.Report(status.IVLOGTAB.WithSeverity(status.SeverityWarning).With())
		c.Report(status.NOTRAN.With(cmp.Or(c.Param(0), "*")))
		return nil
	} else if err != nil {
		return err
	}
	if len(patterns) == 0 {
		_, err := d.listTables("*")
		return err
	}
	var result error
	for _, pattern := range patterns {
		show := d.translations
		if wildcard.In(pattern) {
			show = d.listTables
		}
		found, err := show(pattern)
		if err != nil {
			return err
		}
		if !found {
			c.Report(status.NOTRAN.With(pattern))
			result = status.NOTRAN.Inhibit()
		}
	}
	return result
}

// chosenTables returns the tables that the qualifiers ask for.
func chosenTables(c *interp.Call) (chosen []*logical.Table, err error) {
	var wanted []string
	for _, t := range standardTables {
		if c.Has(t.qualifier) {
			wanted = append(wanted, t.table)
		}
	}
	if wanted = append(wanted, c.Values("TABLE").Texts()...); len(wanted) == 0 {
		wanted = []string{logical.DCLLogical}
	}
	view := c.Process().Names()
	for _, name := range wanted {
		tables, err := view.Tables(name)
		if wildcard.In(name) {
			tables = slices.DeleteFunc(view.AllTables(), func(t *logical.Table) bool { return !wildcard.Match(name, t.Name()) })
		} else if err == status.NOLOGTAB {
			return nil, status.IVLOGTAB.WithSeverity(status.SeverityWarning)
		} else if err != nil {
			return nil, err
		}
		for _, t := range tables {
			if !slices.Contains(chosen, t) {
				chosen = append(chosen, t)
			}
		}
	}
	if c.Has("DESCENDANTS") {
		for _, t := range view.AllTables() {
			if !slices.Contains(chosen, t) && descends(t, chosen) {
				chosen = append(chosen, t)
			}
		}
	}
	return chosen, nil
}

func descends(t *logical.Table, ancestors []*logical.Table) bool {
	for t != nil && !slices.Contains(ancestors, t) {
		t = t.Info().Parent
	}
	return t != nil
}

// translations shows every definition of a name, each with those that it leads to.
func (d *display) translations(name string) (found bool, err error) {
	name = strings.TrimSuffix(name, ":")
	for _, t := range d.tables {
		for n := t.Find(name, d.mode); n != nil; n = t.Find(name, n.Mode-1) {
			found = true
			if err := d.chain([]*logical.Name{n}, t); err != nil {
				return found, err
			}
			if n.Mode == security.Kernel {
				break
			}
		}
	}
	return found, nil
}

// chain shows the last of a path of translations, and then those that follow from it.
func (d *display) chain(path []*logical.Name, t *logical.Table) error {
	level, n := len(path)-1, path[len(path)-1]
	if err := cmp.Or(device.Checkpoint(d.Context()), d.Print(d.nameLines(n, level, t)...)); err != nil {
		return err
	}
	for _, value := range n.Values {
		if value.Attributes.Has(logical.Terminal) || level+1 >= logical.MaxDepth {
			continue
		}
		for _, t := range d.tables {
			next := t.Find(strings.TrimSuffix(value.Text, ":"), d.mode)
			if next == nil {
				continue
			}
			if !slices.Contains(path, next) {
				if err := d.chain(append(path, next), t); err != nil {
					return err
				}
			}
			break
		}
	}
	return nil
}

// listTables shows each table, with the names in it that match.
func (d *display) listTables(pattern string) (found bool, err error) {
	for _, t := range d.tables {
		if err := d.Print(append([]string{""}, d.tableLines(t)...)...); err != nil {
			return found, err
		}
		gap := []string{""}
		for _, n := range t.Names() {
			if n.Mode > d.mode || !wildcard.Match(pattern, n.Name) {
				continue
			}
			if err := d.Print(append(gap, d.nameLines(n, 0, nil)...)...); err != nil {
				return found, err
			}
			found, gap = true, nil
		}
	}
	return found, nil
}

// structure shows every table under its parent.
func (d *display) structure() error {
	children := map[*logical.Table][]*logical.Table{}
	for _, t := range d.Process().Names().AllTables() {
		parent := t.Info().Parent
		children[parent] = append(children[parent], t)
	}
	// One buffer serves every indent, so that a deep tree does not hold a string for each level.
	var indent []byte
	var show func(parent *logical.Table) error
	show = func(parent *logical.Table) error {
		const step = "    "
		for _, t := range children[parent] {
			for _, line := range d.tableLines(t) {
				if err := d.Print(string(indent) + line); err != nil {
					return err
				}
			}
			indent = append(indent, step...)
			if err := show(t); err != nil {
				return err
			}
			indent = indent[:len(indent)-len(step)]
		}
		return nil
	}
	return show(nil)
}
