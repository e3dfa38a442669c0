package batch

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"dclsh/dcl/internal/budget"
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/verbs/files"
	"dclsh/executive/device"
	"dclsh/executive/queue"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/executive/store"
	"dclsh/executive/vmstime"
	"dclsh/lexicals"
)

// createReport begins the examples that need a procedure to submit.
const createReport = `$ PIPE WRITE SYS$OUTPUT "$ EXIT 3" > REPORT.COM
`

func submitOptions() []jobOption {
	return append(jobOptions(), destinationOption(cld.Qualifier{Name: "QUEUE",
		Help: "Names the queue. The default is SYS$BATCH."}))
}

func submitVerb() interp.Verb {
	return managed("SUBMIT", submit, cld.Syntax{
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
		Qualifiers: slices.Concat(declare(submitOptions()), []cld.Qualifier{
			{Name: "CONFIRM", Help: "Asks before it takes each file."},
			{Name: "DELETE", Positional: true, Help: "Deletes the file once the job has run."},
			{Name: "IDENTIFY", Help: "Prints the job's entry number and state. This is the default."},
			{Name: "USER", Kind: cld.Text, Positive: true, Help: "Runs the job for another account. It needs CMKRNL."},
		}, files.SelectionQualifiers(), cld.Refuse("There is no DECnet.", "REMOTE")),
	})
}

func submit(r request) error {
	job := queue.Request{Queue: r.queueName(queue.DefaultQueue), Priority: queue.DefaultPriority}
	if err := r.chooseFiles(&job); err != nil || len(job.Files) == 0 {
		return err
	}
	if err := apply(r, submitOptions(), &job); err != nil {
		return err
	}
	owner, err := r.owner()
	if err != nil {
		return err
	}
	entry, err := r.manager.SubmitFor(r.Process(), owner, job)
	if err != nil {
		return status.CREJOB.Because(err)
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
func (r request) chooseFiles(job *queue.Request) error {
	memory := budget.New(r.Process())
	defer memory.Close()
	selected, err := files.Selector(r.Call, status.FacilitySUBMIT, memory)
	if err != nil {
		return err
	}
	name := rms.Name{Default: ".COM"}
	for _, item := range r.Params(0) {
		name.Spec = item.Text
		for entry, err := range r.Files().Matches(r.Context(), name) {
			if err != nil {
				return unreadable(r.Files().Expand(name), err)
			}
			name.Related = entry.String()
			if !selected(entry) {
				continue
			}
			if err := r.addFile(job, entry, item.Qualifiers.Flag("DELETE", r.Has("DELETE"))); err != nil {
				return err
			}
		}
	}
	if len(job.Files) == 0 && !r.Has("CONFIRM") {
		return unreadable(r.Files().Expand(name), status.FNF)
	}
	return nil
}

func (r request) addFile(job *queue.Request, entry *rms.Entry, thenDelete bool) error {
	if len(job.Files) == queue.MaxFiles {
		return status.INVPARLEN
	}
	spec, err := r.lastingSpec(entry)
	if err != nil {
		return unreadable(entry.String(), err)
	}
	if r.Has("CONFIRM") {
		if yes, err := r.Confirm(entry.String() + ", submit? [N]:"); !yes {
			return err
		}
	}
	file, err := r.prepareFile(entry)
	if err != nil {
		return unreadable(entry.String(), err)
	}
	file.Spec, file.Delete = store.Text(r.Files().System().Lasting(spec.String())), thenDelete
	if len(job.Files) == 0 {
		name := strings.ReplaceAll(spec.Name, "^", "")
		job.Name = store.Text(lexicals.Upcase(name[:min(len(name), queue.MaxJobName)]))
	}
	job.Files = append(job.Files, file)
	return nil
}

// prepareFile puts a procedure on the disk, so that no entry outlasts its file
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

func unreadable(spec string, cause error) error {
	return status.OPENIN.In(status.FacilitySUBMIT).WithSeverity(status.SeverityFatal).With(spec).Because(cause)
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
		return []string{title + " holding until " + strings.TrimSpace(vmstime.FormatMinutes(r.local(e.After)))}
	}
	causes := map[queue.Reason]string{
		queue.QueueStopped:            "queue stopped state",
		queue.QueuePaused:             "queue paused state",
		queue.CharacteristicsMismatch: "characteristics mismatch",
	}
	if cause := causes[e.Reason]; cause != "" {
		return []string{title + " pending", "     pending status caused by " + cause}
	}
	return []string{title + " pending"}
}

func synchronizeVerb() interp.Verb {
	return managed("QUEMAN", synchronize, cld.Syntax{
		Name: "SYNCHRONIZE",
		Help: "Waits for a batch job to end, and takes its final status as $STATUS.\n\n" +
			"It also answers for a retained job, and for one that ended recently while nobody was waiting for it.",
		Example: createReport + `$ SUBMIT/NOIDENTIFY/NOLOG_FILE REPORT
$ SYNCHRONIZE/ENTRY='$ENTRY'
$ WRITE SYS$OUTPUT $STATUS
%X10000003`,
		Params: []cld.Param{{Name: "job-name", Optional: true,
			Help: "One of your jobs. If several have the name, the last that you submitted."}},
		Qualifiers: []cld.Qualifier{
			{Name: "ENTRY", Kind: cld.Number, Positive: true, Help: "Names the job by its entry number."},
			{Name: "QUEUE", Kind: cld.QueueName, Positive: true,
				Help: "Names the queue in which to look for the job's name. The default is SYS$BATCH."},
			{Name: "TIME_OUT", Kind: cld.Number, Help: "Gives up with a warning after this many seconds."},
		},
	})
}

func synchronize(r request) error {
	number, err := r.awaited()
	if err != nil {
		return err
	}
	var deadline time.Time
	if r.Has("TIME_OUT") {
		deadline = time.Now().Add(time.Duration(r.Int("TIME_OUT", 0)) * time.Second)
	}
	var result status.Status
	err = r.Resumable(func() (err error) {
		result, err = r.manager.Synchronize(r.Process(), number, deadline)
		return err
	})
	if err != nil {
		return err
	}
	return result.Inhibit()
}

func (r request) awaited() (queue.EntryNumber, error) {
	name := queue.DefaultQueue
	switch {
	case r.Has("ENTRY"):
		return queue.EntryNumber(r.Int("ENTRY", 0)), nil
	case r.Param(0) == "":
		return 0, status.INSFPRM
	case r.Has("QUEUE"):
		name = r.Text("QUEUE")
	}
	return r.manager.Find(r.Process(), r.queueName(name), r.Param(0))
}
