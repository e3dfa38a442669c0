package batch

import (
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/queue"
	"dclsh/executive/status"
	"time"
)

func synchronizeVerb() interp.Verb {
	return managed("QUEMAN", synchronize, cld.Syntax{
		Name: "SYNCHRONIZE",
		Help: "Waits for a job to end, and takes its final status as $STATUS.\n\n" +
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
	if !result.OK() {
		return result.With().Leaving(result.Inhibit())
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
