package batch

import (
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/queue"
	"dclsh/executive/status"
	"dclsh/executive/wildcard"
	"dclsh/lexicals"
)

// A jobState is a state of a job in the words of the SHOW commands.
type jobState struct {
	state            queue.State
	keyword, summary string
	help             string
}

func jobStates() []jobState {
	return []jobState{
		{queue.Executing, "EXECUTING", "executing", "Jobs that are executing."},
		{queue.Pending, "PENDING", "pending", "Jobs that wait for their turn."},
		{queue.Holding, "HOLDING", "holding", "Jobs that are on hold."},
		{queue.Timed, "TIMED_RELEASE", "timed release", "Jobs that wait for their time."},
		{queue.Retained, "RETAINED", "retained", "Jobs that have ended."},
	}
}

func showQualifiers(own ...cld.Qualifier) []cld.Qualifier {
	var states []cld.Keyword
	for _, s := range jobStates() {
		states = append(states, cld.Keyword{Name: s.keyword, Help: s.help})
	}
	return append(own,
		cld.Qualifier{Name: "BATCH", Positive: true, Help: "Chooses batch queues, which is all of them."},
		cld.Qualifier{Name: "BRIEF", Positive: true, Help: "Gives one line for each job. This is the default."},
		cld.Qualifier{Name: "BY_JOB_STATUS", Kind: cld.OneOf, Keywords: states,
			List: true, Optional: true, Positive: true,
			Help: "Chooses jobs by their state."},
		cld.Qualifier{Name: "DEVICE", Kind: cld.Text, List: true, Optional: true, Positive: true,
			Help: "Chooses print queues, of which there are none."},
		cld.Qualifier{Name: "FILES", Positive: true, Help: "Adds the files of each job."},
		cld.Qualifier{Name: "FULL", Positive: true, Help: "Adds the files and every setting."},
		cld.Qualifier{Name: "GENERIC", Positive: true, Help: "Chooses generic queues only."},
		interp.OutputQualifier(),
	)
}

func showing(run func(request) error, syntax cld.Syntax) interp.Verb {
	verb := managed("QUEMAN", run, syntax)
	verb.Listing = "SHOW.LIS"
	return verb
}

func showQueueVerb() interp.Verb {
	return showing(showQueues, cld.Syntax{
		Name: "SHOW QUEUE", Data: cld.IgnoresData,
		Help: "Lists batch queues, and your jobs in them.",
		Example: holdReport + `$ SHOW QUEUE SYS$BATCH
Batch queue SYS$BATCH, idle, on ...::

  Entry  Jobname         Username             Status
  -----  -------         --------             ------
...  REPORT          ... Holding`,
		Params: []cld.Param{{Name: "queue-name", Default: "*",
			Help: "The queues to list. Wildcards are allowed, and the default is all."}},
		Qualifiers: showQualifiers(
			cld.Qualifier{Name: "ALL_JOBS", Help: "Lists other users' jobs too."},
			cld.Qualifier{Name: "SUMMARY", Positive: true,
				Help: "Counts the jobs in each state, instead of listing them."},
		),
		Conflicts: [][]string{{"BRIEF", "FULL"}},
	})
}

func showManagerVerb() interp.Verb {
	return showing(func(r request) error {
		return r.Printf("Queue manager %s, running, on %s::", queue.ManagerName, r.Process().System().Node())
	}, cld.Syntax{
		Name: "SHOW QUEUE/MANAGERS", Data: cld.IgnoresData,
		Help:    "Names the queue manager and its node.",
		Example: "$ SHOW QUEUE/MANAGERS\nQueue manager SYS$QUEUE_MANAGER, running, on ...::",
		Qualifiers: append(cld.Ignore("There is no more to say of the one manager.", "BRIEF", "FULL"),
			interp.OutputQualifier()),
	})
}

func showEntryVerb() interp.Verb {
	return showing(showEntries, cld.Syntax{
		Name: "SHOW ENTRY", Data: cld.IgnoresData,
		Help: "Lists your batch jobs, in whichever queues they are.",
		Example: holdReport + `$ SHOW ENTRY REPORT
  Entry  Jobname         Username     Blocks  Status
  -----  -------         --------     ------  ------
...  REPORT          ... Holding
         On idle batch queue SYS$BATCH`,
		Params: []cld.Param{{Name: "entry", List: true, Default: "*",
			Help: "Entry numbers, or job names with any wildcards."}},
		Qualifiers: showQualifiers(cld.Qualifier{Name: "USER_NAME", Kind: cld.Text, Positive: true,
			Help: "Lists the jobs of another user, or with wildcards of several."}),
		Conflicts: [][]string{{"BRIEF", "FULL"}},
	})
}

func (r request) wantsQueue(q *queue.Queue) bool {
	return (r.Has("BATCH") || !r.Has("DEVICE")) && (q.Generic || !r.Has("GENERIC"))
}

func (r request) wantsState(state queue.State) bool {
	chosen := r.Values("BY_JOB_STATUS")
	isChosen := func(s jobState) bool { return s.state == state && chosen.Has(s.keyword) }
	return len(chosen) == 0 || slices.ContainsFunc(jobStates(), isChosen)
}

func showQueues(r request) error {
	queues := r.manager.Queues(r.Process(), r.queueName(r.Param(0)))
	queues = slices.DeleteFunc(queues, func(q queue.Queue) bool { return !r.wantsQueue(&q) })
	if len(queues) == 0 {
		return status.NOSUCHQUE
	}
	for i := range queues {
		lines := r.queueHeading(&queues[i])
		if i > 0 {
			lines = slices.Insert(lines, 0, "")
		}
		if err := r.Print(append(lines, r.queueContents(&queues[i])...)...); err != nil {
			return err
		}
	}
	return nil
}

func (r request) queueContents(q *queue.Queue) (lines []string) {
	if r.Has("SUMMARY") {
		return summary(q)
	}
	for _, e := range r.manager.Entries(r.Process(), q.Name) {
		if !r.wantsState(e.State) || e.Username != r.Process().Username() && !r.Has("ALL_JOBS") {
			continue
		}
		if len(lines) == 0 {
			lines = []string{"", queueColumns, queueRules}
		} else if r.detailed() {
			lines = append(lines, "")
		}
		lines = append(lines, r.row(&e)...)
		lines = append(lines, r.details(&e)...)
	}
	return lines
}

func showEntries(r request) error {
	shown := false
	for _, e := range r.chosenEntries() {
		q, err := r.manager.Queue(r.Process(), e.Queue)
		if err != nil || !r.wantsQueue(&q) || !r.wantsState(e.State) {
			continue
		}
		lead := []string{""}
		if !shown {
			lead, shown = []string{entryColumns, entryRules}, true
		}
		if err := r.Print(slices.Concat(lead, r.row(&e), []string{location(&q)}, r.details(&e))...); err != nil {
			return err
		}
	}
	if !shown {
		return status.NOSUCHENT
	}
	return nil
}

func (r request) chosenEntries() (chosen []queue.Entry) {
	users := r.Process().Username()
	if r.Has("USER_NAME") {
		users = r.Text("USER_NAME")
	}
	for _, item := range r.Params(0) {
		if number, ok := unsigned(item.Text); ok {
			if e, err := r.manager.Entry(r.Process(), queue.EntryNumber(number)); err == nil {
				chosen = append(chosen, e)
			}
			continue
		}
		for _, e := range r.manager.EntriesOf(r.Process(), users) {
			if wildcard.Match(lexicals.Upcase(item.Text), lexicals.Upcase(string(e.Name))) {
				chosen = append(chosen, e)
			}
		}
	}
	return chosen
}
