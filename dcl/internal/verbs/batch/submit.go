package batch

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"dclsh/dcl/internal/budget"
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/verbs/files"
	"dclsh/executive/device"
	"dclsh/executive/queue"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/executive/store"
	"dclsh/lexicals"
)

// createReport begins the examples that need a procedure to submit.
const createReport = `$ PIPE WRITE SYS$OUTPUT "$ EXIT 3" > REPORT.COM
`

func submitOptions() []jobOption {
	return slices.Concat(jobOptions(), batchOptions(), []jobOption{
		destinationOption(cld.Qualifier{Name: "QUEUE", Help: "Names the queue. The default is SYS$BATCH."}),
	})
}

func submitVerb() interp.Verb {
	return reporting(managed("SUBMIT", submit, cld.Syntax{
		Name: "SUBMIT",
		Help: "Enters procedures in a batch queue, as one job.\n\n" +
			"The job is a new login of your account. It starts in your login directory with verification on, " +
			"and writes a log. SUBMIT replies once the procedures and the entry are on disk, " +
			"and puts the entry's number in the local symbol $ENTRY.",
		Example: createReport + `$ SUBMIT/HOLD/PARAMETERS=(FULL,"Friday") REPORT
Job REPORT (queue SYS$BATCH, entry ...) holding`,
		Params: []cld.Param{{Name: "file-spec", Prompt: "File", Kind: cld.File, List: true,
			Help: "The procedures, which run one after another until one ends with an error. The " +
				"default type is .COM."}},
		Qualifiers: slices.Concat(declare(submitOptions()), entryQualifiers("Deletes the file once the job has run."),
			files.SelectionQualifiers()),
	}))
}

// entryQualifiers are those of SUBMIT and PRINT that SET ENTRY lacks.
func entryQualifiers(deleteHelp string) []cld.Qualifier {
	return append([]cld.Qualifier{
		{Name: "CONFIRM", Help: "Asks before it takes each file."},
		{Name: "DELETE", Positional: true, Help: deleteHelp},
		{Name: "IDENTIFY", Help: "Prints the job's entry number and state. This is the default."},
		{Name: "USER", Kind: cld.Text, Positive: true, Help: "Enters the job for another account. It needs CMKRNL."},
	}, cld.Refuse("There is no DECnet.", "REMOTE")...)
}

// batchJob returns a batch job as it is before any qualifier.
func (r request) batchJob() queue.Request {
	return queue.Request{Queue: r.queueName(queue.DefaultQueue), Priority: queue.DefaultPriority}
}

func submit(r request) error {
	job := r.batchJob()
	if err := r.chooseFiles(&job, ".COM"); err != nil || len(job.Files) == 0 {
		return err
	}
	return r.enter(job, submitOptions(), status.CREJOB)
}

// enter puts a job in its queue, and says so. Refusal leads the messages if the queue manager will not have it.
func (r request) enter(job queue.Request, options []jobOption, refusal status.Status) error {
	err := apply(r, options, &job)
	if errors.Is(err, status.NOSUCHFORM) {
		return refusal.Because(err)
	} else if err != nil {
		return err
	}
	owner, err := r.owner()
	if err != nil {
		return err
	}
	entry, err := r.manager.SubmitFor(r.Process(), owner, job)
	if err != nil {
		return refusal.Because(err)
	}
	if entry.Priority < job.Priority {
		r.Report(status.PRIOSMALL.With())
	}
	err = r.SetLocal("$ENTRY", lexicals.Str(strconv.Itoa(int(entry.Number))))
	if err != nil || r.Negated("IDENTIFY") {
		return err
	}
	return r.Print(r.reply(&entry)...)
}

func (r request) owner() (queue.Owner, error) {
	if !r.Has("USER") {
		return queue.OwnerOf(r.Process()), nil
	}
	account, found := r.Site().Accounts.Lookup(r.Text("USER"))
	if !found {
		return queue.Owner{}, given{request: r, name: "USER"}.invalid(r.Text("USER"))
	}
	return queue.Owner{Username: account.Name, Account: account.Account, UIC: account.UIC}, nil
}

// chooseFiles gives the job its files, and the name of the first.
func (r request) chooseFiles(job *queue.Request, defaultType string) error {
	memory := budget.New(r.Process())
	defer memory.Close()
	selected, err := files.Selector(r.Call, r.facility(), memory)
	if err != nil {
		return err
	}
	name, anyMissing := rms.Name{Default: defaultType}, false
	if job.Print {
		// A file of a print job has the type of the one before it.
		name = rms.Name{Related: defaultType}
	}
	for _, item := range r.Params(0) {
		name.Spec = item.Text
		for entry, err := range r.Files().Matches(r.Context(), name) {
			switch {
			case err != nil && job.Print:
				// The other files can be printed without it, as procedures cannot be run.
				r.Report(r.unreadable(r.Files().Expand(name), err))
				anyMissing = true
				continue
			case err != nil:
				return r.unreadable(r.Files().Expand(name), err)
			}
			name.Related = entry.String()
			if !selected(entry) {
				continue
			}
			if err := r.addFile(job, entry, item.Qualifiers); err != nil {
				return err
			}
		}
	}
	if len(job.Files) == 0 && !r.Has("CONFIRM") && !anyMissing {
		return r.unreadable(r.Files().Expand(name), status.FNF)
	}
	return nil
}

// addFile adds a file, which has qualifiers of its own besides the command's.
func (r request) addFile(job *queue.Request, entry *rms.Entry, own cld.List) error {
	if len(job.Files) == queue.MaxFiles {
		return status.INVPARLEN
	}
	spec, err := r.lastingSpec(entry)
	if err != nil {
		return r.unreadable(entry.String(), err)
	}
	if r.Has("CONFIRM") {
		if yes, err := r.Confirm(entry.String() + ", " + strings.ToLower(r.Syntax.Name) + "? [N]:"); !yes {
			return err
		}
	}
	file, err := r.prepareFile(entry)
	if err != nil {
		return r.unreadable(entry.String(), err)
	}
	file.Spec, file.Delete = store.Text(r.Files().System().Lasting(spec.String())), own.Flag("DELETE", r.Has("DELETE"))
	if job.Print {
		if err := r.describeForPrinting(&file, entry, own); err != nil {
			return err
		}
	}
	if len(job.Files) == 0 {
		name := strings.ReplaceAll(spec.Name, "^", "")
		job.Name = store.Text(lexicals.Upcase(name[:min(len(name), queue.MaxJobName)]))
	}
	job.Files = append(job.Files, file)
	return nil
}

// prepareFile puts a file on the disk, so that no entry outlasts its file
// in a power cut, and notes what the job needs if a host tool replaces the file.
func (r request) prepareFile(entry *rms.Entry) (queue.File, error) {
	resume := device.Waiting(r.Context())
	err := r.Files().SyncEntry(entry)
	resume()
	file := queue.File{Newest: entry.Newest()}
	if err != nil || !file.Newest || entry.Version() == 1 {
		return file, err
	}
	family := entry.Spec()
	family.Version = ";*"
	for other, err := range r.Files().Matches(r.Context(), rms.Name{Spec: family.String()}) {
		if err != nil {
			// With no list of the older versions, none may be taken for a replacement.
			return queue.File{}, nil
		}
		info, err := r.Files().Stat(other)
		if err == nil && other.Version() < entry.Version() && info.Modified.After(file.OlderModified) {
			file.OlderModified = info.Modified.UTC()
		}
	}
	return file, nil
}

// lastingSpec checks that a file can be read, and returns a name for this very
// version that needs none of the process's logical names.
func (r request) lastingSpec(entry *rms.Entry) (rms.Spec, error) {
	if !entry.OnDisk() {
		return rms.Spec{}, status.DEV
	}
	file, err := r.Files().OpenEntry(r.Context(), entry, rms.Options{})
	if err != nil {
		return rms.Spec{}, err
	}
	if err := file.Close(r.Context()); err != nil {
		return rms.Spec{}, err
	}
	parsed, err := r.Files().Parse(rms.Name{Spec: entry.String()}, rms.ParseOptions{NoConceal: true})
	return parsed.Spec, err
}

func (r request) unreadable(spec string, cause error) error {
	severity := status.SeverityFatal
	if r.facility() == status.FacilityPRINT {
		severity = status.SeverityError
	}
	return status.OPENIN.In(r.facility()).WithSeverity(severity).With(spec).Because(cause)
}

// reply says what has become of a job that was just entered.
func (r request) reply(e *queue.Entry) []string {
	title := e.Title()
	switch e.State {
	case queue.Executing:
		return []string{title + " started on " + e.Queue}
	case queue.Holding:
		return []string{title + " holding"}
	case queue.Timed:
		return []string{title + " holding until " + r.minutes(e.After)}
	}
	causes := map[queue.Reason]string{
		queue.QueueBusy:               "queue busy state",
		queue.QueueStopped:            "queue stopped state",
		queue.QueuePaused:             "queue paused state",
		queue.CharacteristicsMismatch: "characteristics mismatch",
		queue.StockMismatch:           "stock type mismatch",
	}
	if cause := causes[e.Reason]; cause != "" {
		return []string{title + " pending", "     pending status caused by " + cause}
	}
	return []string{title + " pending"}
}
