package batch

import (
	"fmt"
	"slices"
	"strconv"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/queue"
	"dclsh/executive/status"
	"dclsh/executive/store"
	"dclsh/executive/wildcard"
)

const (
	asOperator           = "$ SET PROCESS/PRIVILEGES=OPER\n"
	defineMemo           = asOperator + "$ DEFINE/FORM/STOCK=DEFAULT/WIDTH=80/WRAP MEMO 3\n"
	defineCharacteristic = asOperator + "$ DEFINE/CHARACTERISTIC COLOR 1\n"
)

func formVerbs() []interp.Verb {
	form := cld.Param{Name: "form-name", Prompt: "Form name", Help: "The form's name, of up to 31 characters."}
	return []interp.Verb{
		managed("QUEMAN", defineForm, cld.Syntax{
			Name: "DEFINE/FORM", Data: cld.IgnoresData,
			Help:    "Defines a form: a stock of paper, and the area on it that is printed. It needs OPER.",
			Example: defineMemo,
			Params: []cld.Param{form, {Name: "form-number", Prompt: "Form number", Kind: cld.Number,
				Help: "A number from 0 to 9999 that no other form has."}},
			Qualifiers: append(declare(formOptions()), cld.Ignore(hostDrivesPrinter, "SHEET_FEED")...),
			Conflicts:  [][]string{{"TRUNCATE", "WRAP"}},
		}),
		deleting((*queue.Manager).DeleteForm, cld.Syntax{
			Name: "DELETE/FORM", Help: "Removes a form that no queue or job uses. It needs OPER.",
			Example: defineMemo + "$ DELETE/FORM MEMO", Params: []cld.Param{form},
		}),
		showing(showForms, cld.Syntax{
			Name: "SHOW QUEUE/FORM", Data: cld.IgnoresData, Help: "Lists forms.",
			Example: "$ SHOW QUEUE/FORM DEFAULT\nForm name ...\n...\nDEFAULT ... 0   System-defined default",
			Params:  []cld.Param{{Name: "form-name", Default: "*", Help: "The forms, with any wildcards."}},
			Qualifiers: []cld.Qualifier{
				{Name: "BRIEF", Positive: true, Help: "Gives one line for each form. This is the default."},
				{Name: "FULL", Positive: true, Help: "Adds every setting."}, interp.OutputQualifier(),
			},
		}),
	}
}

func characteristicVerbs() []interp.Verb {
	name := cld.Param{Name: "characteristic-name", Prompt: "Characteristic name", Help: "The characteristic."}
	return []interp.Verb{
		managed("QUEMAN", func(r request) error {
			defined := queue.Characteristic{Name: r.Param(0), Number: int(r.Params(1).First().Number)}
			return r.manager.DefineCharacteristic(r.Process(), defined)
		}, cld.Syntax{
			Name: "DEFINE/CHARACTERISTIC", Data: cld.IgnoresData,
			Help: "Gives a characteristic a number, which /CHARACTERISTICS then takes for its name. It needs OPER.\n\n" +
				"A name works without being defined.",
			Example: defineCharacteristic,
			Params: []cld.Param{name, {Name: "number", Prompt: "Characteristic number", Kind: cld.Number,
				Help: "A number from 0 to 127 that no other characteristic has."}},
		}),
		deleting((*queue.Manager).DeleteCharacteristic, cld.Syntax{
			Name: "DELETE/CHARACTERISTIC", Help: "Forgets a characteristic that no queue or job has. It needs OPER.",
			Example: defineCharacteristic + "$ DELETE/CHARACTERISTIC COLOR", Params: []cld.Param{name},
		}),
		showing(showCharacteristics, cld.Syntax{
			Name: "SHOW QUEUE/CHARACTERISTICS", Data: cld.IgnoresData, Help: "Lists the characteristics that are defined.",
			Example:    defineCharacteristic + "$ SHOW QUEUE/CHARACTERISTICS\nCharacteristic name ...\n...\nCOLOR ... 1",
			Params:     []cld.Param{{Name: name.Name, Default: "*", Help: "The characteristics, with any wildcards."}},
			Qualifiers: []cld.Qualifier{interp.OutputQualifier()},
		}),
	}
}

type formOption = option[queue.Form]

func formOptions() []formOption {
	margin := func(name, help string) cld.Keyword { return cld.Keyword{Name: name, Kind: cld.Number, Help: help} }
	overflow := func(name, help string, way queue.Overflow) formOption {
		return flagOption(name, help, func(f *queue.Form, on bool) {
			if on {
				f.Overflow = way
			} else if f.Overflow == way {
				f.Overflow = ""
			}
		})
	}
	text := func(name, help string, list bool, of func(*queue.Form) *store.Text) formOption {
		return formOption{cld.Qualifier{Name: name, Help: help, Kind: cld.Text, List: list},
			func(f *queue.Form, v given) error {
				*of(f) = joined(v.values)
				return nil
			}}
	}
	return []formOption{
		text("DESCRIPTION", "Describes the form. The default is its name.", false,
			func(f *queue.Form) *store.Text { return &f.Description }),
		{cld.Qualifier{Name: "LENGTH", Kind: cld.Number, Positive: true,
			Help: "Sets the lines on a page. The default is 66."},
			func(f *queue.Form, v given) (err error) {
				f.Length, err = v.number(1, queue.MaxFormLength)
				return err
			}},
		{cld.Qualifier{Name: "MARGIN", Kind: cld.OneOf, List: true, Positive: true,
			Help: "Sets the margins. The default is BOTTOM=6.", Keywords: []cld.Keyword{
				margin("BOTTOM", "Lines below the text."), margin("LEFT", "Columns before it."),
				margin("RIGHT", "Columns after it."), margin("TOP", "Lines above it."),
			}}, func(f *queue.Form, v given) error {
			m := &f.Margins
			m.Top, m.Bottom = v.values.Int("TOP", m.Top), v.values.Int("BOTTOM", m.Bottom)
			m.Left, m.Right = v.values.Int("LEFT", m.Left), v.values.Int("RIGHT", m.Right)
			return nil
		}},
		text("PAGE_SETUP", "Names device control modules for each page."+onlyShown, true,
			func(f *queue.Form) *store.Text { return &f.PageSetup }),
		text("SETUP", "Names device control modules for each file."+onlyShown, true,
			func(f *queue.Form) *store.Text { return &f.Setup }),
		{cld.Qualifier{Name: "STOCK", Kind: cld.Text, Positive: true,
			Help: "Names the paper. The default is the form's name. Forms of one stock print on the same queue."},
			func(f *queue.Form, v given) error {
				f.Stock = v.text()
				return nil
			}},
		overflow("TRUNCATE", "Cuts lines at the right margin. This is the default.", queue.Truncate),
		{cld.Qualifier{Name: "WIDTH", Kind: cld.Number, Positive: true, Help: "Sets the columns. The default is 132."},
			func(f *queue.Form, v given) (err error) {
				f.Width, err = v.number(1, queue.MaxFormWidth)
				return err
			}},
		overflow("WRAP", "Continues a long line on the next.", queue.Wrap),
	}
}

// defineForm changes only what the command names of a form that exists.
func defineForm(r request) error {
	number := int(r.Params(1).First().Number)
	form, err := r.manager.Form(r.Process(), r.Param(0))
	if err != nil || form.Name != r.Param(0) {
		form = queue.NewForm(r.Param(0), number)
	}
	form.Number = number
	if err := apply(r, formOptions(), &form); err != nil {
		return err
	}
	return r.manager.DefineForm(r.Process(), form)
}

func showForms(r request) error {
	forms := slices.DeleteFunc(r.manager.Forms(r.Process()), func(f queue.Form) bool {
		return !wildcard.Match(r.Param(0), f.Name) && r.Param(0) != strconv.Itoa(f.Number)
	})
	if len(forms) == 0 {
		return status.NOSUCHFORM
	}
	const row = "%-36s %6v   %s"
	lines := []string{
		fmt.Sprintf(row, "Form name", "Number", "Description"), fmt.Sprintf(row, "---------", "------", "-----------"),
	}
	for _, form := range forms {
		lines = append(lines, fmt.Sprintf(row, formTitle(form), form.Number, shown(form.Description)))
		if r.Has("FULL") {
			lines = append(lines, formSettings(form).fill("    ")...)
		}
		if err := r.Print(lines...); err != nil {
			return err
		}
		lines = nil
	}
	return nil
}

// formTitle names a form, and its stock if that has another name.
func formTitle(form queue.Form) string {
	if form.Stock == form.Name {
		return form.Name
	}
	return form.Name + " (stock=" + form.Stock + ")"
}

func formSettings(form queue.Form) (l qualifierList) {
	var margins qualifierList
	margins.add(form.Margins.Top != 0, "TOP=%d", form.Margins.Top)
	margins.add(form.Margins.Bottom != 0, "BOTTOM=%d", form.Margins.Bottom)
	margins.add(form.Margins.Left != 0, "LEFT=%d", form.Margins.Left)
	margins.add(form.Margins.Right != 0, "RIGHT=%d", form.Margins.Right)
	l.add(true, "/LENGTH=%d", form.Length)
	l.addList("MARGIN", margins)
	l.add(form.PageSetup != "", "/PAGE_SETUP=(%s)", shown(form.PageSetup))
	l.add(form.Setup != "", "/SETUP=(%s)", shown(form.Setup))
	l.add(true, "/STOCK=%s", form.Stock)
	l.add(form.Overflow == queue.Truncate, "/TRUNCATE")
	l.add(true, "/WIDTH=%d", form.Width)
	l.add(form.Overflow == queue.Wrap, "/WRAP")
	return l
}

func showCharacteristics(r request) error {
	const row = "%-36s %6v"
	var rows []string
	for _, defined := range r.manager.DefinedCharacteristics(r.Process()) {
		if wildcard.Match(r.Param(0), defined.Name) {
			rows = append(rows, fmt.Sprintf(row, defined.Name, defined.Number))
		}
	}
	if len(rows) == 0 {
		return status.NOSUCHCHAR
	}
	heading := []string{
		fmt.Sprintf(row, "Characteristic name", "Number"), fmt.Sprintf(row, "-------------------", "------"),
	}
	return r.Print(append(heading, rows...)...)
}
