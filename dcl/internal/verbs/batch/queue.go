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

const (
	createNight  = asOperator + "$ INITIALIZE/QUEUE/BATCH"
	assignLabels = asOperator + "$ INITIALIZE/QUEUE LABELS\n$ ASSIGN/QUEUE SYS$PRINT LABELS\n"
)

func queueVerbs() []interp.Verb {
	name := []cld.Param{{Name: "queue-name", Kind: cld.QueueName, Prompt: "Queue",
		Help: "The queue: up to 31 letters, digits, dollar signs and underscores."}}
	conflicts := [][]string{{"OPEN", "CLOSE"}, {"BATCH", "DEVICE", "TERMINAL"}}
	return []interp.Verb{
		managed("QUEMAN", initializeQueue, cld.Syntax{
			Name: "INITIALIZE/QUEUE",
			Help: "Creates a queue, or changes one that is stopped.\n\n" +
				"A new queue needs OPER. It is an output queue unless /BATCH is given, and stopped unless /START is. " +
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
			Params: name, Conflicts: [][]string{{"NEXT", "RESET", "ABORT", "REQUEUE"}},
			Qualifiers: slices.Concat([]cld.Qualifier{
				{Name: "NEXT", Positive: true, Help: "Lets the executing jobs finish, and starts no others."},
				{Name: "RESET", Positive: true,
					Help: "Aborts the executing jobs. Those submitted with /RESTART wait for another try."},
				{Name: "ABORT", Help: "Aborts the job that an output queue is printing, and goes on to the next."},
				{Name: "REQUEUE", Kind: cld.Text, Optional: true,
					Help: "Has that job start again, in the queue named if one is. A batch job is named by /ENTRY."},
			}, cld.Yielding(holdOption().Qualifier, priorityOption().Qualifier),
				cld.Refuse("The queue manager and its queues end with the system.", "MANAGER", "ON_NODE")),
		}),
		deleting((*queue.Manager).DeleteQueue, cld.Syntax{
			Name: "DELETE/QUEUE",
			Help: "Removes a stopped queue and all of its jobs.",
			Example: createNight + ` NIGHT
$ DELETE/QUEUE/LOG NIGHT
%DELETE-I-DELETED, NIGHT deleted`,
			Params: name,
		}),
		managed("QUEMAN", func(r request) error { return r.assign(r.Param(1), r.queueName(r.Param(0))) }, cld.Syntax{
			Name: "ASSIGN/QUEUE", Data: cld.IgnoresData,
			Help:    "Makes an output queue a logical queue, whose jobs print on another.",
			Example: assignLabels + "$ SHOW QUEUE LABELS\nLogical queue LABELS, stopped, assigned to SYS$PRINT",
			Params: []cld.Param{
				{Name: "queue-name", Prompt: "Queue", Help: "The queue that is to print the jobs."},
				{Name: "logical-queue", Prompt: "Logical queue", Help: "The queue that passes them on, once it is started."},
			},
		}),
		managed("QUEMAN", func(r request) error { return r.assign(r.Param(0), "") }, cld.Syntax{
			Name: "DEASSIGN/QUEUE", Data: cld.IgnoresData,
			Help:    "Undoes ASSIGN/QUEUE, and stops the logical queue.",
			Example: assignLabels + "$ DEASSIGN/QUEUE LABELS",
			Params:  name,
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
		q = queue.Queue{Name: r.queueName(r.Param(0)), Settings: queue.DefaultSettings()}
		q.Kind = queue.PrinterQueue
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
	case !r.Has("REQUEUE") && (r.Has("HOLD") || r.Has("PRIORITY")):
		return status.CONFLICT.At("QUEUE")
	case r.Has("ABORT"), r.Has("REQUEUE"):
		return r.stopPrinting(name)
	case r.Has("NEXT"):
		return r.manager.StopQueue(r.Process(), name)
	case r.Has("RESET"):
		return r.manager.ResetQueue(r.Process(), name)
	}
	return r.manager.PauseQueue(r.Process(), name)
}

// assign has a queue pass its jobs to a target, or with none stop doing so.
func (r request) assign(name, target string) error {
	q, err := r.manager.Queue(r.Process(), r.queueName(name))
	switch {
	case err != nil:
		return err
	case target == "" && q.Output.AssignedTo == "":
		return status.NOTASSIGN
	case target == "":
		// Its jobs were meant for the target, and must not start to print elsewhere.
		if err := r.manager.StopQueue(r.Process(), q.Name); err != nil {
			return err
		}
	}
	q.Output.AssignedTo = target
	return r.manager.Configure(r.Process(), q.Name, q.Settings)
}
