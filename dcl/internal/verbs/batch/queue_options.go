package batch

import (
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/executive/queue"
	"dclsh/executive/store"
)

type queueOption = option[queue.Settings]

func queueQualifiers() []cld.Qualifier {
	return slices.Concat(
		declare(queueOptions()),
		cld.Ignore("The host decides what to swap.", "DISABLE_SWAPPING", "RAD"),
		cld.Ignore("A job of any size leaves for the host at once, so jobs print in the order of batch jobs.",
			"BLOCK_LIMIT", "SCHEDULE"),
		cld.Ignore(hostDrivesPrinter, "RECORD_BLOCKING"),
		cld.Yielding(cld.Ignore(hostDrivesPrinter, "NO_INITIAL_FF")...),
	)
}

// queueOptions are the qualifiers that INITIALIZE/QUEUE, START/QUEUE and SET QUEUE share.
func queueOptions() []queueOption {
	return slices.Concat(kindOptions(), outputOptions(), []queueOption{
		{cld.Qualifier{Name: "AUTOSTART_ON", Kind: cld.Text, List: true, Optional: true,
			Help: "Gives an output queue the first destination listed, as /ON does. " +
				"Any queue that was started runs again whenever the system starts."}, setAutostart},
		{cld.Qualifier{Name: "BASE_PRIORITY", Kind: cld.Number, Positive: true,
			Help: "Sets the priority of the jobs' processes, from 0 to 15. It starts as 4."},
			func(q *queue.Settings, v given) (err error) {
				q.BasePriority, err = v.number(0, queue.MaxBasePriority)
				return err
			}},
		{cld.Qualifier{Name: "CHARACTERISTICS", Kind: cld.Text, List: true,
			Help: "Lists the words that jobs may ask of the queue."},
			func(q *queue.Settings, v given) (err error) {
				q.Characteristics, err = v.characteristics()
				return err
			}},
		admissionOption("CLOSE", "Refuses new jobs.", true),
		admissionOption("OPEN", "Takes new jobs again.", false),
		{cld.Qualifier{Name: "CPUDEFAULT", Kind: cld.Delta, Positive: true,
			Help: "Sets the CPU limit of a job that asks for none: a delta time, INFINITE or NONE."},
			func(q *queue.Settings, v given) (err error) {
				q.CPUDefault, err = v.cpuLimit()
				return err
			}},
		{cld.Qualifier{Name: "CPUMAXIMUM", Kind: cld.Delta, Positive: true,
			Help: "Sets the highest CPU limit: a delta time, INFINITE, or NONE for that of the job's account."},
			func(q *queue.Settings, v given) (err error) {
				q.CPUMaximum, err = v.cpuLimit()
				return err
			}},
		{cld.Qualifier{Name: "DESCRIPTION", Kind: cld.Text, Help: "Attaches a remark, which SHOW QUEUE displays."},
			func(q *queue.Settings, v given) error {
				q.Description = store.Text(v.text())
				return nil
			}},
		{cld.Qualifier{Name: "ENABLE_GENERIC", Yields: true,
			Help: "Takes jobs from generic queues that list no queues. This is the default."},
			func(q *queue.Settings, v given) error {
				q.NoGeneric = !v.on
				return nil
			}},
		{cld.Qualifier{Name: "GENERIC", Kind: cld.QueueName, List: true, Optional: true,
			Help: "Makes the queue pass its jobs to the queues listed, or to any execution queue of its kind."},
			setTargets},
		{cld.Qualifier{Name: "JOB_LIMIT", Kind: cld.Number, Positive: true,
			Help: "Sets how many jobs execute at once. It starts as 1."},
			func(q *queue.Settings, v given) (err error) {
				q.JobLimit, err = v.number(1, queue.MaxJobLimit)
				return err
			}},
		{cld.Qualifier{Name: "ON", Kind: cld.Text, Positive: true,
			Help: "Names the node that runs the queue, which must be this one, and then where an output queue prints: " +
				"a host folder in quotes, or a printer for the host's lp. Choosing that needs HOST$ACCESS."}, setPlace},
		{cld.Qualifier{Name: "OWNER_UIC", Kind: cld.Text, Positive: true, Help: "Sets the queue's owner."}, setOwner},
		{cld.Qualifier{Name: "PROTECTION", Kind: cld.Any, List: true, Positive: true,
			Help: "Says who may read jobs (R), submit (S), manage the queue (M) and delete jobs (D). " +
				"It starts as (S:M,O:D,G:R,W:S)."},
			setProtection},
		{cld.Qualifier{Name: "RETAIN", Kind: cld.OneOf, Default: "ALL",
			Help: "Keeps jobs in the queue after they have ended.", Keywords: []cld.Keyword{
				{Name: "ALL", Help: "Every job."},
				{Name: "ERROR", Help: "Jobs that fail."},
			}}, func(q *queue.Settings, v given) error {
			q.Retain = map[string]queue.Retain{"ALL": queue.RetainAll, "ERROR": queue.RetainErrors}[v.text()]
			return nil
		}},
	}, workingSetOptions(func(q *queue.Settings) *queue.WorkingSet { return &q.WorkingSet }))
}

func admissionOption(name, help string, closed bool) queueOption {
	return queueOption{cld.Qualifier{Name: name, Help: help, Positive: true}, func(q *queue.Settings, _ given) error {
		q.Closed = closed
		return nil
	}}
}

func setTargets(q *queue.Settings, v given) error {
	q.Generic, q.Targets = v.on, nil
	for _, target := range v.values {
		q.Targets = append(q.Targets, v.queueName(target.Text))
	}
	return nil
}

func setOwner(q *queue.Settings, v given) error {
	owner, ok := v.Site().Accounts.ParseUIC(v.text())
	if !ok {
		return v.invalid(v.text())
	}
	q.Owner = owner
	return nil
}

func setProtection(q *queue.Settings, v given) error {
	for _, category := range v.values {
		text := category.Text
		if len(category.Values) > 0 {
			text += ":" + category.Values[0].Text
		}
		code, ok := q.Protection.Parse(text, queue.ProtectionLetters)
		if !ok {
			return v.invalid(text)
		}
		q.Protection = code
	}
	return nil
}
