package batch

import (
	"cmp"
	"errors"
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/device"
	"dclsh/executive/queue"
	"dclsh/executive/status"
)

const createNight = "$ SET PROCESS/PRIVILEGES=OPER\n$ INITIALIZE/QUEUE/BATCH"

func queueVerbs() []interp.Verb {
	name := []cld.Param{{Name: "queue-name", Kind: cld.QueueName, Prompt: "Queue",
		Help: "The queue: up to 31 letters, digits, dollar signs and underscores."}}
	conflicts := [][]string{{"OPEN", "CLOSE"}}
	return []interp.Verb{
		managed("QUEMAN", initializeQueue, cld.Syntax{
			Name: "INITIALIZE/QUEUE",
			Help: "Creates a batch queue, or changes one that is stopped.\n\n" +
				"A new queue needs OPER and /BATCH, and is stopped unless /START is given. " +
				"Queues last from one start of the system to the next.",
			Example: createNight + `/START/JOB_LIMIT=4 NIGHT
$ SHOW QUEUE NIGHT
Batch queue NIGHT, idle, on ...::`,
			Params: name, Conflicts: conflicts,
			Qualifiers: append(queueQualifiers(), cld.Qualifier{Name: "START", Help: "Starts the queue too."}),
		}),
		managed("QUEMAN", startQueue, cld.Syntax{
			Name:    "START/QUEUE",
			Help:    "Starts a queue that is stopped or paused, and resumes its suspended jobs.",
			Example: createNight + " NIGHT\n$ START/QUEUE NIGHT",
			Params:  name, Conflicts: conflicts, Qualifiers: queueQualifiers(),
		}),
		managed("QUEMAN", func(request) error { return nil }, cld.Syntax{
			Name:    "START/QUEUE/MANAGER",
			Help:    "Succeeds, since the queue manager starts with the system.",
			Example: "$ START/QUEUE/MANAGER",
			Qualifiers: append(cld.Ignore("Each system has one queue manager, on its own node.", "ON"),
				cld.Refuse("There is one queue database, which is kept.", "ADD", "NAME_OF_MANAGER", "NEW_VERSION")...),
		}),
		managed("QUEMAN", func(request) error { return nil }, cld.Syntax{
			Name:    "ENABLE AUTOSTART",
			Help:    "Succeeds, since every queue that was started runs again whenever the system starts.",
			Example: "$ ENABLE AUTOSTART/QUEUES",
			Qualifiers: cld.Ignore("Each system has one queue manager, on its own node.",
				"NAME_OF_MANAGER", "ON_NODE", "QUEUES"),
		}),
		managed("QUEMAN", mergeQueues, cld.Syntax{
			Name:    "ASSIGN/MERGE",
			Help:    "Moves to another queue all the jobs of a queue that are not executing.",
			Example: createNight + " NIGHT\n$ ASSIGN/MERGE SYS$BATCH NIGHT",
			Params: []cld.Param{
				{Name: "target-queue", Kind: cld.QueueName, Prompt: "To", Help: "The queue that gets the jobs."},
				{Name: "source-queue", Kind: cld.QueueName, Prompt: "From", Help: "The queue that loses them."},
			},
		}),
		managed("QUEMAN", setQueue, cld.Syntax{
			Name:    "SET QUEUE",
			Help:    "Changes a queue. Jobs that are executing keep the settings that they started with.",
			Example: "$ SET PROCESS/PRIVILEGES=OPER\n$ SET QUEUE/JOB_LIMIT=4/RETAIN=ERROR SYS$BATCH",
			Params:  name, Conflicts: conflicts, Qualifiers: queueQualifiers(),
		}),
		managed("QUEMAN", stopQueue, cld.Syntax{
			Name: "STOP/QUEUE",
			Help: "Pauses a queue and suspends its executing jobs, or with /NEXT or /RESET stops it.",
			Example: createNight + `/START NIGHT
$ STOP/QUEUE/NEXT NIGHT
$ SHOW QUEUE NIGHT
Batch queue NIGHT, stopped, on ...::`,
			Params: name, Conflicts: [][]string{{"NEXT", "RESET"}},
			Qualifiers: slices.Concat([]cld.Qualifier{
				{Name: "NEXT", Positive: true, Help: "Lets the executing jobs finish, and starts no others."},
				{Name: "RESET", Positive: true,
					Help: "Aborts the executing jobs. Those submitted with /RESTART wait for another try."},
			}, cld.Refuse(noPrinters, "ABORT"), cld.Refuse("A batch job is requeued by its /ENTRY.", "REQUEUE"),
				cld.Refuse("The queue manager and its queues end with the system.", "MANAGER", "ON_NODE")),
		}),
		managed("QUEMAN", deleteQueue, cld.Syntax{
			Name: "DELETE/QUEUE", Data: cld.IgnoresData,
			Help: "Removes a stopped queue and all of its jobs.",
			Example: createNight + ` NIGHT
$ DELETE/QUEUE/LOG NIGHT
%DELETE-I-DELETED, NIGHT deleted`,
			Params:     name,
			Qualifiers: []cld.Qualifier{{Name: "LOG", Help: "Names the queue once it is deleted."}},
		}),
	}
}

// changedQueue returns the queue that the command names, with the settings that it asks for.
func (r request) changedQueue() (queue.Queue, error) {
	q, err := r.manager.Queue(r.Process(), r.queueName(r.Param(0)))
	if err != nil {
		return q, err
	}
	err = apply(r, queueOptions(), &q.Settings)
	return q, err
}

func initializeQueue(r request) error {
	q, err := r.changedQueue()
	if errors.Is(err, status.NOSUCHQUE) {
		if !r.Has("BATCH") {
			return status.BATCHONLY
		}
		q = queue.Queue{Name: r.queueName(r.Param(0)), Settings: queue.DefaultSettings()}
		err = apply(r, queueOptions(), &q.Settings)
	}
	if err == nil {
		err = r.manager.Initialize(r.Process(), q.Name, q.Settings)
	}
	switch {
	case errors.Is(err, status.QUENOTMOD):
		return status.QUENOTMOD.With()
	case err != nil || !r.Has("START"):
		return err
	}
	return r.manager.StartQueue(r.Process(), q.Name, q.Settings)
}

func startQueue(r request) error {
	q, err := r.changedQueue()
	if err != nil {
		return err
	}
	return r.manager.StartQueue(r.Process(), q.Name, q.Settings)
}

func setQueue(r request) error {
	q, err := r.changedQueue()
	if err != nil {
		return err
	}
	return r.manager.Configure(r.Process(), q.Name, q.Settings)
}

func mergeQueues(r request) error {
	p := r.Process()
	target, targetErr := r.manager.Queue(p, r.queueName(r.Param(0)))
	source, sourceErr := r.manager.Queue(p, r.queueName(r.Param(1)))
	if err := cmp.Or(targetErr, sourceErr); err != nil {
		return err
	}
	for _, e := range r.manager.Entries(p, source.Name) {
		e.Queue = target.Name
		if err := device.Checkpoint(r.Context()); err != nil {
			return err
		}
		err := r.manager.Alter(p, e.Number, queue.Alteration{Request: e.Request})
		// The queue goes on working meanwhile, so a job may have started or ended.
		if err != nil && !errors.Is(err, status.EXECUTING) && !errors.Is(err, status.NOSUCHJOB) {
			return err
		}
	}
	return nil
}

func stopQueue(r request) error {
	name := r.queueName(r.Param(0))
	switch {
	case r.Has("NEXT"):
		return r.manager.StopQueue(r.Process(), name)
	case r.Has("RESET"):
		return r.manager.ResetQueue(r.Process(), name)
	}
	return r.manager.PauseQueue(r.Process(), name)
}

func deleteQueue(r request) error {
	name := r.queueName(r.Param(0))
	if err := r.manager.DeleteQueue(r.Process(), name); err != nil {
		return status.NOTDELETED.With(name).Because(err)
	}
	if r.Has("LOG") {
		r.Report(status.QUEUEDELETED.With(name))
	}
	return nil
}
