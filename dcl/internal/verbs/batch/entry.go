package batch

import (
	"errors"
	"slices"
	"time"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/queue"
	"dclsh/executive/status"
)

const holdReport = createReport + "$ SUBMIT/HOLD/NOIDENTIFY/NOLOG_FILE REPORT\n"

func entryVerbs() []interp.Verb {
	entries := cld.Qualifier{Name: "ENTRY", Kind: cld.Number, List: true, Positive: true,
		Help: "Gives the entry numbers of the jobs."}
	within := []cld.Param{{
		Name: "queue-name", Kind: cld.QueueName, Optional: true, Help: "The queue that the jobs must be in.",
	}}
	return []interp.Verb{
		managed("QUEMAN", func(r request) error { return r.alter(r.Params(0), "") }, cld.Syntax{
			Name: "SET ENTRY",
			Help: "Changes jobs that are not executing.\n\nThe qualifiers of PRINT change nothing in a batch job.",
			Example: holdReport + `$ SET ENTRY '$ENTRY' /NOHOLD/AFTER=TOMORROW
$ WRITE SYS$OUTPUT F$GETQUI("DISPLAY_ENTRY", "JOB_TIMED_RELEASE", $ENTRY)
TRUE
$ DELETE/ENTRY='$ENTRY'`,
			Params: []cld.Param{{Name: "entry-number", Prompt: "Entry", Kind: cld.Number, List: true,
				Help: "The jobs to change."}},
			Qualifiers: alterQualifiers(),
		}),
		managed("QUEMAN", func(r request) error { return r.alter(r.Values("ENTRY"), r.Param(0)) }, cld.Syntax{
			Name:       "SET QUEUE/ENTRY",
			Help:       "Is the older spelling of SET ENTRY.",
			Example:    holdReport + `$ SET QUEUE/ENTRY='$ENTRY'/PRIORITY=50 SYS$BATCH`,
			Params:     within,
			Qualifiers: append(alterQualifiers(), entries),
		}),
		managed("QUEMAN", deleteEntries, cld.Syntax{
			Name: "DELETE/ENTRY", Data: cld.IgnoresData,
			Help: "Removes jobs from their queues, and aborts those that are executing.",
			Example: holdReport + `$ DELETE/LOG/ENTRY='$ENTRY'
%DELETE-I-DELETED, entry ... aborting or deleted`,
			Params:     within,
			Qualifiers: []cld.Qualifier{entries, {Name: "LOG", Help: "Names each job that is deleted."}},
		}),
		managed("QUEMAN", stopEntries, cld.Syntax{
			Name: "STOP/ENTRY",
			Help: "Aborts jobs that are executing, or has them try again.",
			Example: `$ PIPE WRITE SYS$OUTPUT "$ WAIT 1:00" > SLOW.COM
$ SUBMIT/NOIDENTIFY/NOLOG_FILE/RESTART SLOW
$ STOP/QUEUE/REQUEUE/HOLD/ENTRY='$ENTRY'
$ WRITE SYS$OUTPUT F$GETQUI("DISPLAY_ENTRY", "JOB_HOLDING", $ENTRY)
TRUE`,
			Params: within,
			Qualifiers: append(declare(requeueOptions()), entries,
				cld.Qualifier{Name: "QUEUE", Positive: true,
					Help: "May be written, as in STOP/QUEUE/ENTRY, or left out."}),
		}),
	}
}

func alterOptions() []jobOption {
	return slices.Concat(jobOptions(), batchOptions(), []jobOption{
		destinationOption(cld.Qualifier{Name: "REQUEUE", Help: "Moves the job to another queue."}),
	})
}

func alterQualifiers() []cld.Qualifier {
	return slices.Concat(declare(alterOptions()), []cld.Qualifier{
		{Name: "CHECKPOINT", Help: "As /NOCHECKPOINT, makes a requeued job start as if for the first time."},
		{Name: "DELETE", Help: "As /NODELETE, keeps the files that /DELETE was to delete."},
		{Name: "RELEASE", Positive: true, Help: "Lets a held or timed job run now, or a retained job run again."},
	}, declare(printJobOptions()), declare(layoutOptions()), printerOnlyQualifiers())
}

func (r request) alter(numbers cld.List, in string) error {
	if r.Has("DELETE") {
		return status.CONFLICT.At("DELETE")
	}
	r.eachEntry(numbers, in, func(e queue.Entry) error {
		to := queue.Alteration{
			Request: e.Request, Rerun: r.Has("RELEASE"),
			Afresh: r.Negated("CHECKPOINT"), KeepFiles: r.Negated("DELETE"),
		}
		if to.Rerun {
			to.Hold, to.After = false, time.Time{}
		}
		if err := apply(r, alterOptions(), &to.Request); err != nil {
			return err
		}
		if e.Print {
			if err := r.alterPrinting(&to.Request); err != nil {
				return err
			}
		}
		return r.manager.Alter(r.Process(), e.Number, to)
	}, noSuchJob)
	return nil
}

// noSuchJob words a missing entry as the commands that change a job do.
func noSuchJob(_ string, err error) error {
	if errors.Is(err, status.NOSUCHENT) {
		return status.NOSUCHJOB
	}
	return err
}

func deleteEntries(r request) error {
	r.eachEntry(r.Values("ENTRY"), r.Param(0), func(e queue.Entry) error {
		err := r.manager.Delete(r.Process(), e.Number)
		if err == nil && r.Has("LOG") {
			r.Report(status.ENTRYDELETED.With(int(e.Number)))
		}
		return err
	}, notDeleted)
	return nil
}

func requeueOptions() []jobOption {
	return []jobOption{holdOption(), priorityOption(), destinationOption(cld.Qualifier{Name: "REQUEUE", Optional: true,
		Help: "Has the job run again, in its own queue or the one named. /HOLD and /PRIORITY need it."})}
}

func stopEntries(r request) error {
	if !r.Has("REQUEUE") && (r.Has("HOLD") || r.Has("PRIORITY")) {
		return status.CONFLICT.At("ENTRY")
	}
	r.eachEntry(r.Values("ENTRY"), r.Param(0), r.stopEntry, noSuchJob)
	return nil
}

// stopEntry aborts a job that is executing, or with /REQUEUE has it try again.
func (r request) stopEntry(e queue.Entry) error {
	if e.State != queue.Executing {
		return status.JOBNOTEXEC
	}
	if !r.Has("REQUEUE") {
		return r.manager.Abort(r.Process(), e.Number)
	}
	e.Queue = e.RestartQueue()
	if err := apply(r, requeueOptions(), &e.Request); err != nil {
		return err
	}
	return r.manager.Requeue(r.Process(), e.Number, e.Request)
}

// stopPrinting is stopEntry for the job that an output queue is printing.
func (r request) stopPrinting(name string) error {
	q, err := r.manager.Queue(r.Process(), name)
	if err != nil {
		return err
	}
	if !q.Kind.Prints() {
		return status.INCQUETYP
	}
	entries := r.manager.Entries(r.Process(), name)
	if len(entries) == 0 || entries[0].State != queue.Executing {
		return status.NOSUCHJOB
	}
	return r.stopEntry(entries[0])
}
