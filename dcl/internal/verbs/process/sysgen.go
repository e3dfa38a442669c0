package process

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/help"
	"dclsh/dcl/internal/interp"
	"dclsh/executive"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
	"dclsh/executive/wildcard"
	"dclsh/lexicals"
)

// Sysgen returns the image that shows and changes system parameters.
func Sysgen(site interp.Site) executive.Image {
	return func(p *executive.Process) error {
		area := &workArea{source: "Active", values: p.System().Parameters()}
		return interp.Utility{Prompt: "SYSGEN> ", Verbs: area.verbs()}.Run(p, site, p.CommandLine())
	}
}

// SysgenCommands returns the declarations of SYSGEN's commands.
func SysgenCommands() *cld.Table { return interp.Utility{Verbs: new(workArea).verbs()}.Table() }

// A workArea is SYSGEN's own copy of the system parameters. Nothing else
// changes until WRITE.
type workArea struct {
	source string
	values map[string]int64
}

func (w *workArea) verbs() []interp.Verb {
	active := cld.Keyword{Name: "ACTIVE", Help: "The values in force now."}
	current := cld.Keyword{Name: "CURRENT", Help: "The values that the system starts with."}
	set := func(keywords ...cld.Keyword) []cld.Param {
		return []cld.Param{{Name: "set", Kind: cld.OneOf, Keywords: keywords, Help: "Which set of parameters."}}
	}
	return []interp.Verb{{
		Syntax: cld.Syntax{
			Name: "SHOW", Help: "Shows parameters in the work area.",
			Params: []cld.Param{{
				Name: "parameter", Kind: cld.Text, Optional: true, Help: "The start of a name. It may hold wildcards.",
			}},
			Qualifiers: []cld.Qualifier{
				{Name: "ALL", Positive: true, Help: "Shows every parameter."},
				{
					Name: "DYNAMIC", Positive: true,
					Help: "Shows those that WRITE ACTIVE can change, which is all of them.",
				},
				{Name: "LGI", Positive: true, Help: "Shows the limits on failed logins, which cannot be changed."},
				{Name: "PQL", Positive: true, Help: "Shows the default and the minimum of each quota."},
			},
		},
		Run: w.show,
	}, {
		Syntax: cld.Syntax{
			Name: "SET", Help: "Changes a parameter in the work area.",
			Params: []cld.Param{
				{Name: "parameter", Kind: cld.Text, Help: "Its name, which may be abbreviated."},
				{Name: "value", Kind: cld.Text, Help: "A number, or DEFAULT."},
			},
		},
		Run: w.set,
	}, {
		Syntax: cld.Syntax{
			Name: "USE", Help: "Fills the work area from a set of parameters.",
			Params: set(active, current, cld.Keyword{Name: "DEFAULT", Help: "The values of a new system."}),
		},
		Run: w.use,
	}, {
		Syntax: cld.Syntax{
			Name:   "WRITE",
			Help:   "Copies the work area to a set of parameters. ACTIVE needs CMKRNL, and CURRENT needs SYSPRV.",
			Params: set(active, current),
		},
		Run: w.write,
	}, help.UtilityVerb()}
}

func parametersNamed(pattern string) []executive.Parameter {
	return slices.DeleteFunc(executive.Parameters(), func(p executive.Parameter) bool {
		return !wildcard.Match(pattern+"*", p.Name)
	})
}

const parameterRow = "%-22s%11v%11v%10v%11v %s"

func (w *workArea) show(c *interp.Call) error {
	pattern, lines := c.Param(0), []string(nil)
	if c.Has("PQL") {
		pattern = cmp.Or(pattern, "PQL_")
	}
	if c.Has("LGI") {
		pattern = cmp.Or(pattern, "LGI_")
	}
	chosen := parametersNamed(pattern)
	fixed := append(loginParameters(pattern), textParameters(c, pattern)...)
	switch len(chosen) + len(fixed) {
	case 0:
		return status.NOPARAM
	case 1:
	default:
		lines = []string{"", "Parameters in use: " + w.source}
	}
	lines = append(lines,
		"Parameter Name            Current    Default     Min.       Max.   Unit  Dynamic",
		"--------------            -------    -------   -------    -------  ----  -------")
	for _, p := range chosen {
		unit := fmt.Sprintf("%-10s D", p.Unit)
		lines = append(lines, fmt.Sprintf(parameterRow, p.Name, w.values[p.Name], p.Default, p.Minimum, p.Maximum, unit))
	}
	return c.Print(append(lines, fixed...)...)
}

// loginParameters returns the rows of the limits on logins, which cannot be
// changed. They are shown only when a name asks for them.
func loginParameters(pattern string) (rows []string) {
	add := func(name string, value int, unit string) {
		if pattern != "" && wildcard.Match(pattern+"*", name) {
			rows = append(rows, fmt.Sprintf(parameterRow, name, value, value, value, value, unit))
		}
	}
	add("LGI_PWD_TMO", int(uaf.AnswerTimeout.Seconds()), "Seconds")
	add("LGI_RETRY_LIM", uaf.RetryLimit, "Tries")
	add("LGI_BRK_LIM", uaf.BreakInLimit, "Failures")
	add("LGI_BRK_TMO", int(uaf.BreakInWindow.Seconds()), "Seconds")
	add("LGI_HID_TIM", int(uaf.BreakInWindow.Seconds()), "Seconds")
	return rows
}

// textParameters returns the rows of the parameters that hold text, which cannot
// be changed. They are shown only when a name asks for them.
func textParameters(c *interp.Call, pattern string) (rows []string) {
	add := func(name, value string) {
		if pattern != "" && wildcard.Match(pattern+"*", name) {
			rows = append(rows, fmt.Sprintf(`%-22s%11s     "    "    "    "     "ZZZZ" Ascii`, name, `"`+value+`"`))
		}
	}
	add("SCSNODE", c.Process().System().Node())
	for n := 1; n <= 8; n++ {
		add(fmt.Sprint("STARTUP_P", n), "    ")
	}
	return rows
}

func (w *workArea) set(c *interp.Call) error {
	chosen := parametersNamed(c.Param(0))
	if len(chosen) != 1 {
		return status.NOPARAM
	}
	p := chosen[0]
	n, isNumber := lexicals.ParseInt(c.Param(1))
	switch value := int64(n); {
	case len(c.Param(1)) > 2 && strings.HasPrefix("DEFAULT", c.Param(1)):
		w.values[p.Name] = p.Default
	case !isNumber:
		return status.SYSGENSyntax.At(c.Param(1))
	case value < p.Minimum:
		w.values[p.Name] = p.Minimum
		return status.SETMIN.With(p.Name)
	case value > p.Maximum:
		w.values[p.Name] = p.Maximum
		return status.SETMAX.With(p.Name)
	default:
		w.values[p.Name] = value
	}
	return nil
}

func (w *workArea) use(c *interp.Call) (err error) {
	var values map[string]int64
	switch c.Param(0) {
	case "ACTIVE":
		values = c.Process().System().Parameters()
	case "CURRENT":
		if store := c.Site().Store; store != nil {
			values, err = store.Parameters()
		}
	}
	if err != nil {
		return err
	}
	for _, p := range executive.Parameters() {
		w.values[p.Name] = p.Default
		if value, given := values[p.Name]; given {
			w.values[p.Name] = value
		}
	}
	w.source = c.Param(0)[:1] + strings.ToLower(c.Param(0)[1:])
	return nil
}

func (w *workArea) write(c *interp.Call) error {
	switch {
	case c.Param(0) == "ACTIVE":
		return c.Process().SetParameters(w.values)
	case !c.Process().Has(security.SYSPRV, security.BYPASS):
		return status.NOPRIV
	case c.Site().Store == nil:
		return status.NOTSUPP.With("WRITE CURRENT", "this system keeps nothing on disk")
	}
	// Defaults are left out, so that a later release can improve them.
	changed := maps.Clone(w.values)
	for _, p := range executive.Parameters() {
		if changed[p.Name] == p.Default {
			delete(changed, p.Name)
		}
	}
	defer c.Process().Waiting()()
	return c.Site().Store.SaveParameters(changed)
}
