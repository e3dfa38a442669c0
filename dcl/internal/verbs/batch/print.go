package batch

import (
	"slices"
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/verbs/files"
	"dclsh/executive/queue"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/executive/store"
)

// hostDrivesPrinter is why what controls a printer has no effect here.
const hostDrivesPrinter = "The host's print system drives the printer."

// onlyShown ends the help of a setting that is stored, and that changes no printout.
const onlyShown = " It is kept and shown, but the host's print system drives the printer."

func printVerb() interp.Verb {
	return reporting(managed("SUBMIT", printFiles, cld.Syntax{
		Name: "PRINT", Data: cld.IgnoresData, WasAbsent: true,
		Help: "Enters files in an output queue, as one job.\n\n" +
			"Until the site directs it elsewhere, SYS$PRINT writes each job as a file in the folder printed " +
			"of your login directory. PRINT replies once the files and the entry are on disk, " +
			"and puts the entry's number in the local symbol $ENTRY.",
		Example: `$ PIPE WRITE SYS$OUTPUT "Totals" > REPORT.LIS
$ PRINT/HOLD/COPIES=2/DELETE REPORT
Job REPORT (queue SYS$PRINT, entry ...) holding`,
		Params: []cld.Param{{Name: "file-spec", Prompt: "File", Kind: cld.File, List: true,
			Help: "The files, with any wildcards. The default type is .LIS."}},
		Qualifiers: slices.Concat(declare(printOptions()), positional(declare(layoutOptions())),
			entryQualifiers("Deletes the file once the job has been printed."), printerOnlyQualifiers(),
			files.SelectionQualifiers()),
	}))
}

func printerOnlyQualifiers() []cld.Qualifier {
	return cld.Ignore(hostDrivesPrinter, "LOWERCASE", "OPERATOR")
}

func positional(qualifiers []cld.Qualifier) []cld.Qualifier {
	for i := range qualifiers {
		qualifiers[i].Positional = true
	}
	return qualifiers
}

func printOptions() []jobOption {
	return slices.Concat(jobOptions(), printJobOptions(), []jobOption{
		destinationOption(cld.Qualifier{Name: "DEVICE", Help: "Is the older spelling of /QUEUE."}),
		destinationOption(cld.Qualifier{Name: "QUEUE", Help: "Names the queue. The default is SYS$PRINT."}),
	})
}

// printJob returns a print job as it is before any qualifier.
func (r request) printJob() queue.Request {
	return queue.Request{
		Queue: r.queueName(queue.DefaultPrintQueue), Priority: queue.DefaultPriority, Print: true, Restart: true,
	}
}

func printFiles(r request) error {
	job := r.printJob()
	if err := r.chooseFiles(&job, ".LIS"); err != nil || len(job.Files) == 0 {
		return err
	}
	return r.enter(job, printOptions(), status.PRINTCREJOB)
}

// describeForPrinting notes a file's size, and the layout that the command and then its own qualifiers ask for.
func (r request) describeForPrinting(file *queue.File, entry *rms.Entry, own cld.List) error {
	info, err := r.Files().StatTarget(entry)
	if err != nil {
		return r.unreadable(entry.String(), err)
	}
	file.Blocks = info.Blocks()
	return applyList(r, slices.Concat(r.List, own), layoutOptions(), &file.Layout)
}

// alterPrinting changes a print job, and each of its files, as SET ENTRY asks.
func (r request) alterPrinting(job *queue.Request) error {
	job.Files = slices.Clone(job.Files)
	for i := range job.Files {
		if err := apply(r, layoutOptions(), &job.Files[i].Layout); err != nil {
			return err
		}
	}
	return apply(r, printJobOptions(), job)
}

// printJobOptions are the qualifiers of PRINT and SET ENTRY that concern a whole print job.
func printJobOptions() []jobOption {
	return []jobOption{
		{cld.Qualifier{Name: "FORM", Kind: cld.Text,
			Help: "Gives the name or number of the form to print on. The job waits until its stock is mounted."},
			func(job *queue.Request, v given) (err error) {
				job.Form, err = v.formName(v.text())
				return err
			}},
		{cld.Qualifier{Name: "JOB_COUNT", Kind: cld.Number, Help: "Prints the whole job this often, up to 255 times."},
			func(job *queue.Request, v given) (err error) {
				job.JobCount, err = v.copies()
				return err
			}},
	}
}

// formName returns the name of the form that a name or a number stands for, or "" for none.
func (r request) formName(text string) (string, error) {
	if text == "" {
		return "", nil
	}
	form, err := r.manager.Form(r.Process(), text)
	return form.Name, err
}

func (v given) copies() (int, error) {
	if !v.on {
		return 0, nil
	}
	return v.number(1, queue.MaxCopies)
}

type layoutOption = option[queue.Layout]

// layoutOptions are the qualifiers of PRINT and SET ENTRY that concern each file.
func layoutOptions() []layoutOption {
	page := func(name, help string, of func(*queue.Layout) *queue.Choice) layoutOption {
		return layoutOption{cld.Qualifier{Name: name, Help: help, Kind: cld.OneOf, Keywords: choices(), Default: "ALL"},
			func(l *queue.Layout, v given) error {
				*of(l) = choiceOf(v.on, v.text())
				return nil
			}}
	}
	return []layoutOption{
		page("BURST", "Prints two flag pages before the file.", func(l *queue.Layout) *queue.Choice { return &l.Burst }),
		{cld.Qualifier{Name: "COPIES", Kind: cld.Number, Help: "Prints the file this often, up to 255 times."},
			func(l *queue.Layout, v given) (err error) {
				l.Copies, err = v.copies()
				return err
			}},
		flagOption("FEED", "Starts a new page at the form's bottom margin. The queue has the default.",
			func(l *queue.Layout, on bool) { l.Feed = choiceOf(on, "") }),
		page("FLAG", "Prints a page before the file that names it and its owner.",
			func(l *queue.Layout) *queue.Choice { return &l.Flag }),
		flagOption("HEADER", "Heads each page with the date, the file's name and the page's number.",
			func(l *queue.Layout, on bool) { l.Header = on }),
		{cld.Qualifier{Name: "PAGES", Kind: cld.Text, List: true,
			Help: `Prints the pages up to n, or those of (first,last), where "" is the end.`}, setPages},
		flagOption("PASSALL", "Sends the file's bytes as they are, with no margins or page breaks.",
			func(l *queue.Layout, on bool) { l.PassAll = on }),
		{cld.Qualifier{Name: "SETUP", Kind: cld.Text, List: true, Help: "Names device control modules." + onlyShown},
			func(l *queue.Layout, v given) error {
				l.Setup = joined(v.values)
				return nil
			}},
		flagOption("SPACE", "Leaves a blank line after each line.", func(l *queue.Layout, on bool) { l.DoubleSpace = on }),
		page("TRAILER", "Prints a page after the file that names it and its owner.",
			func(l *queue.Layout) *queue.Choice { return &l.Trailer }),
	}
}

func choices() []cld.Keyword {
	return []cld.Keyword{{Name: "ALL", Help: "For each file of the job."}, {Name: "ONE", Help: "Once for the job."}}
}

func choiceOf(on bool, keyword string) queue.Choice {
	switch {
	case !on:
		return queue.NoFile
	case keyword == "ONE":
		return queue.OneFile
	}
	return queue.EveryFile
}

func joined(values cld.List) store.Text { return store.Text(strings.Join(values.Texts(), ",")) }

func setPages(l *queue.Layout, v given) error {
	pages := []int{0, 0}
	for i, value := range v.values {
		page, ok := unsigned(value.Text)
		open := value.Text == ""
		if i >= 2 || (!ok && !open) {
			return v.invalid(value.Text)
		}
		pages = append(pages, int(page))
	}
	l.FirstPage, l.LastPage = pages[len(pages)-2], pages[len(pages)-1]
	if l.LastPage != 0 && l.LastPage < l.FirstPage {
		return v.invalid(v.text())
	}
	return nil
}
