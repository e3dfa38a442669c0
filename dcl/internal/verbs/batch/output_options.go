package batch

import (
	"cmp"
	"path/filepath"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/executive/queue"
	"dclsh/executive/status"
	"dclsh/executive/store"
)

// kindOptions say what kind a queue is, which the other qualifiers depend on.
func kindOptions() []queueOption {
	set := func(q *queue.Settings, kind queue.Kind) {
		q.Kind = kind
		if !kind.Prints() {
			q.Output = queue.Output{}
		}
	}
	return []queueOption{
		flagOption("BATCH", "Makes the queue a batch queue. Without it, a new queue is an output queue.",
			func(q *queue.Settings, on bool) {
				if on {
					set(q, queue.BatchQueue)
				} else {
					set(q, cmp.Or(q.Kind, queue.PrinterQueue))
				}
			}),
		{cld.Qualifier{Name: "DEVICE", Kind: cld.OneOf, Keywords: deviceKinds(), Default: "PRINTER",
			Help: "Makes the queue an output queue. The three kinds work alike."},
			func(q *queue.Settings, v given) error {
				if v.on {
					set(q, queue.Kind(strings.ToLower(v.text())))
				}
				return nil
			}},
		flagOption("TERMINAL", "Is the older spelling of /DEVICE=TERMINAL.", func(q *queue.Settings, on bool) {
			if on {
				set(q, queue.TerminalQueue)
			}
		}),
	}
}

func deviceKinds() []cld.Keyword {
	return []cld.Keyword{
		{Name: "PRINTER", Help: "A printer queue."}, {Name: "SERVER", Help: "A server queue."},
		{Name: "TERMINAL", Help: "A terminal queue."},
	}
}

// outputOption declares a qualifier that a batch queue takes only in its negated form.
func outputOption(qualifier cld.Qualifier, set func(*queue.Output, given) error) queueOption {
	return queueOption{qualifier, func(q *queue.Settings, v given) error {
		switch {
		case q.Kind.Prints():
			return set(&q.Output, v)
		case v.on:
			return status.INCQUETYP.At(v.name)
		}
		return nil
	}}
}

func outputOptions() []queueOption {
	page := func(name, help string) cld.Keyword {
		return cld.Keyword{Name: name, Help: help, Negatable: true, Kind: cld.OneOf, Keywords: choices(), Default: "ALL"}
	}
	return []queueOption{
		outputOption(cld.Qualifier{Name: "DEFAULT", Kind: cld.OneOf, List: true,
			Help: "Sets what a file gets if PRINT does not say. It starts as (FEED,FORM=DEFAULT).",
			Keywords: []cld.Keyword{
				page("BURST", "Two flag pages before the file."),
				{Name: "FEED", Negatable: true, Help: "A new page at the form's bottom margin."},
				page("FLAG", "A page before the file."),
				{Name: "FORM", Kind: cld.Text, Help: "The form, by its name or number."},
				page("TRAILER", "A page after the file."),
			}}, setDefaults),
		outputOption(cld.Qualifier{Name: "FORM_MOUNTED", Kind: cld.Text,
			Help: "Says which form is on the printer. Only jobs for its stock print. It starts as the default form."},
			func(o *queue.Output, v given) (err error) {
				o.MountedForm, err = v.formName(v.text())
				return err
			}),
		outputOption(cld.Qualifier{Name: "LIBRARY", Kind: cld.Text, Help: "Names a device control library." + onlyShown},
			func(o *queue.Output, v given) error {
				o.Library = store.Text(v.text())
				return nil
			}),
		outputOption(cld.Qualifier{Name: "PROCESSOR", Kind: cld.Text, Help: "Names a symbiont." + onlyShown},
			func(o *queue.Output, v given) error {
				o.Processor = store.Text(v.text())
				return nil
			}),
		outputOption(cld.Qualifier{Name: "SEPARATE", Kind: cld.OneOf, List: true, Help: "Sets what goes between jobs.",
			Keywords: []cld.Keyword{
				{Name: "BURST", Negatable: true, Help: "Two flag pages before each job."},
				{Name: "FLAG", Negatable: true, Help: "A page before each job."},
				{Name: "RESET", Negatable: true, Kind: cld.Text, List: true, Help: "Device control modules." + onlyShown},
				{Name: "TRAILER", Negatable: true, Help: "A page after each job."},
			}}, setSeparation),
	}
}

// choosePages changes the pages that a list of keywords names.
func choosePages(pages *queue.Pages, keywords cld.List) {
	for name, choice := range map[string]*queue.Choice{
		"BURST": &pages.Burst, "FEED": &pages.Feed, "FLAG": &pages.Flag, "TRAILER": &pages.Trailer,
	} {
		if keywords.Given(name) {
			*choice = choiceOf(keywords.Has(name), keywords.Text(name))
		}
	}
}

func setDefaults(o *queue.Output, v given) (err error) {
	if !v.on {
		o.Defaults, o.DefaultForm = queue.Pages{Feed: queue.NoFile}, ""
	}
	choosePages(&o.Defaults, v.values)
	if v.values.Has("FORM") {
		o.DefaultForm, err = v.formName(v.values.Text("FORM"))
	}
	return err
}

func setSeparation(o *queue.Output, v given) error {
	if !v.on {
		o.Separate, o.ResetModules = queue.Pages{}, ""
	}
	choosePages(&o.Separate, v.values)
	if v.values.Given("RESET") {
		o.ResetModules = joined(v.values.Values("RESET"))
	}
	return nil
}

// setPlace takes /ON, which is this node with two colons, a destination, or both.
func setPlace(q *queue.Settings, v given) error {
	node, place, hasNode := strings.Cut(v.text(), "::")
	isPath := strings.Contains(node, "/")
	if q.Kind.Prints() && (!hasNode || isPath) {
		return setDestination(q, v, v.text())
	}
	if node != v.Process().System().Node() || (place != "" && !q.Kind.Prints()) {
		return v.invalid(v.text())
	}
	if place == "" {
		return nil
	}
	return setDestination(q, v, place)
}

// setAutostart takes an output queue's destination from the first of the places listed.
func setAutostart(q *queue.Settings, v given) error {
	_, place, _ := strings.Cut(v.text(), "::")
	if place == "" || !q.Kind.Prints() {
		return nil
	}
	return setDestination(q, v, place)
}

func setDestination(q *queue.Settings, v given, text string) error {
	switch {
	case filepath.IsAbs(text):
		text = filepath.Clean(text)
	case strings.Contains(text, "/"):
		folder, err := v.Files().Folder()
		if err != nil {
			return err
		}
		text = filepath.Join(folder, text)
	default:
		text = strings.TrimSuffix(text, ":")
	}
	q.Output.On = queue.Destination(text)
	if !q.Output.On.Valid() {
		return v.invalid(v.text())
	}
	return nil
}
