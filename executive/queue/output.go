package queue

import (
	"cmp"
	"path/filepath"
	"strings"

	"dclsh/executive/status"
	"dclsh/executive/store"
)

// DefaultPrintQueue is the output queue that every system starts with.
const DefaultPrintQueue = "SYS$PRINT"

// MaxCopies is how often a print job, or one of its files, can be repeated.
const MaxCopies = 255

// A Kind says what a queue's jobs are. All but a batch queue are output queues,
// which print, and differ from each other only in name.
type Kind string

// The kinds of queue.
const (
	BatchQueue    Kind = ""
	PrinterQueue  Kind = "printer"
	TerminalQueue Kind = "terminal"
	ServerQueue   Kind = "server"
)

// Prints reports whether the kind is that of an output queue.
func (k Kind) Prints() bool { return k != BatchQueue }

// String returns the word for the kind, as SHOW QUEUE has it.
func (k Kind) String() string { return cmp.Or(string(k), "batch") }

// A Destination is where an output queue's jobs go: an absolute host folder, or
// the name of a printer of the host. If it is empty they go into a folder in
// each submitter's login directory.
type Destination string

// IsFolder reports whether the destination is a host folder.
func (d Destination) IsFolder() bool { return filepath.IsAbs(string(d)) }

// Valid reports whether the destination is plain text, which as a printer's name
// could be taken for neither an option nor a path.
func (d Destination) Valid() bool {
	text := string(d)
	isControl := func(r rune) bool { return r < ' ' || r == 0x7F }
	if len(text) > MaxText || strings.ContainsFunc(text, isControl) || strings.ToValidUTF8(text, "") != text {
		return false
	}
	return d.IsFolder() || !(strings.HasPrefix(text, "-") || strings.ContainsAny(text, ` /"`))
}

// A Choice says which files of a print job get something. The zero value leaves
// that to the queue.
type Choice string

// The choices.
const (
	NoFile    Choice = "none"
	OneFile   Choice = "one" // The first, or for a trailer the last.
	EveryFile Choice = "all"
)

// Pages says which pages are added to what is printed.
type Pages struct {
	Burst   Choice `json:"burst,omitzero"`   // A page before the flag page, which it implies.
	Flag    Choice `json:"flag,omitzero"`    // A page that names what follows.
	Trailer Choice `json:"trailer,omitzero"` // A page that names what went before.
	Feed    Choice `json:"feed,omitzero"`    // A new page at the form's bottom margin.
}

// Output holds the settings that only an output queue has.
type Output struct {
	On Destination `json:"on,omitzero"`
	// AssignedTo makes the queue a logical one, whose jobs print on the queue named.
	AssignedTo  string `json:"assignedTo,omitzero"`
	DefaultForm string `json:"defaultForm,omitzero"` // Empty means [DefaultFormName].
	MountedForm string `json:"mountedForm,omitzero"` // Empty means the default form.
	// Defaults apply to a file that does not choose, and Separate to each job as a whole.
	Defaults Pages `json:"defaults,omitzero"`
	Separate Pages `json:"separate,omitzero"`

	// These are only shown, since the host's print system drives the printer.
	Library      store.Text `json:"library,omitzero"`
	Processor    store.Text `json:"processor,omitzero"`
	ResetModules store.Text `json:"resetModules,omitzero"`
}

// Default returns the name of the form for a job that asks for none.
func (o *Output) Default() string { return cmp.Or(o.DefaultForm, DefaultFormName) }

// Mounted returns the name of the form whose stock a job must have.
func (o *Output) Mounted() string { return cmp.Or(o.MountedForm, o.Default()) }

// A Layout says how one file is printed.
type Layout struct {
	Pages
	Copies      int        `json:"copies,omitzero"` // Zero means one.
	FirstPage   int        `json:"firstPage,omitzero"`
	LastPage    int        `json:"lastPage,omitzero"` // Zero means to the end.
	Header      bool       `json:"header,omitzero"`
	DoubleSpace bool       `json:"doubleSpace,omitzero"`
	PassAll     bool       `json:"passAll,omitzero"` // The bytes go out as they are.
	Setup       store.Text `json:"setup,omitzero"`   // Only shown.
}

// Blocks returns the size of a print job with all of its copies, as its files were when it was entered.
func (r *Request) Blocks() (blocks int64) {
	for _, file := range r.Files {
		blocks += file.Blocks * int64(max(file.Layout.Copies, 1))
	}
	return blocks * int64(max(r.JobCount, 1))
}

// checkOutput checks what a queue's settings say about printing.
func (m *Manager) checkOutput(q *Queue) error {
	switch {
	case !q.Kind.Prints() && q.Output != Output{}:
		return status.INCQUETYP
	case !q.Output.On.Valid():
		return status.BADPARAM
	case max(len(q.Output.Library), len(q.Output.Processor), len(q.Output.ResetModules)) > MaxText:
		return status.INVPARLEN
	case !m.hasForm(q.Output.Default()) || !m.hasForm(q.Output.Mounted()):
		return status.NOSUCHFORM
	}
	former := m.queues[q.Name]
	if former == nil || former.Kind.Prints() == q.Kind.Prints() {
		return nil
	}
	// A file that was meant for printing must never be run.
	if len(former.entries) > 0 {
		return status.INCQUETYP
	}
	return cmp.Or(m.checkUnreferenced(q.Name), m.checkNoRequeueTo(q.Name))
}

// checkPrinting checks that a job suits the kind of its queue.
func (m *Manager) checkPrinting(request *Request, q *queue) error {
	switch {
	case request.Print != q.Kind.Prints():
		return status.INCQUETYP
	case request.Form != "" && !m.hasForm(request.Form):
		return status.NOSUCHFORM
	case request.JobCount > MaxCopies:
		return status.BADPARAM
	}
	for _, file := range request.Files {
		if file.Layout.Copies > MaxCopies || len(file.Layout.Setup) > MaxText {
			return status.BADPARAM
		}
	}
	return nil
}

// formFor returns the form that a job which asks for name gets on a queue.
func (m *Manager) formFor(name string, q *queue) Form {
	return m.forms[cmp.Or(name, q.Output.Default())]
}

// mount makes a job's form the one that is mounted on its queue.
func (m *Manager) mount(form Form, q *queue) error {
	if !q.Kind.Prints() || q.Output.Mounted() == form.Name {
		return nil
	}
	settings := q.Settings
	settings.Output.MountedForm = form.Name
	return m.update(q, settings, q.Mode)
}
