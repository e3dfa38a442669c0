package batch

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unsafe"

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
		cld.Qualifier{Name: "BATCH", Positive: true, Help: "Chooses batch queues."},
		cld.Qualifier{Name: "BRIEF", Positive: true, Help: "Gives one line for each job. This is the default."},
		cld.Qualifier{Name: "BY_JOB_STATUS", Kind: cld.OneOf, Keywords: states,
			List: true, Optional: true, Positive: true,
			Help: "Chooses jobs by their state."},
		cld.Qualifier{Name: "DEVICE", Kind: cld.OneOf, Keywords: deviceKinds(), List: true, Optional: true, Positive: true,
			Help: "Chooses output queues, or those of some kinds."},
		cld.Qualifier{Name: "FILES", Positive: true, Help: "Adds the files of each job."},
		cld.Qualifier{Name: "FULL", Positive: true, Help: "Adds the files and every setting."},
		cld.Qualifier{Name: "GENERIC", Positive: true, Help: "Chooses generic queues only."},
		interp.OutputQualifier(),
	)
}

func showing(run func(request) error, syntax cld.Syntax) interp.Verb {
	verb := reporting(managed("QUEMAN", run, syntax))
	verb.Listing = "SHOW.LIS"
	return verb
}

func showQueueVerb() interp.Verb {
	return showing(showQueues, cld.Syntax{
		Name: "SHOW QUEUE", Data: cld.IgnoresData,
		Help: "Lists queues, and your jobs in them.",
		Example: holdReport + `$ SHOW QUEUE SYS$BATCH
Batch queue SYS$BATCH, idle, on ...::

  Entry  Jobname         Username             Status
  -----  -------         --------             ------
...  REPORT          ... Holding`,
		Params: []cld.Param{{Name: "queue-name", Kind: cld.QueueName, Default: "*",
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
		Help: "Lists your jobs, in whichever queues they are.",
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
	kinds := r.Values("DEVICE")
	wanted := r.Has("BATCH")
	if q.Kind.Prints() {
		wanted = r.Has("DEVICE") && (len(kinds) == 0 || kinds.Has(strings.ToUpper(q.Kind.String())))
	}
	anyKind := !r.Has("BATCH") && !r.Has("DEVICE")
	return (wanted || anyKind) && (q.Generic || !r.Has("GENERIC"))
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
		if err := r.Print(lines...); err != nil {
			return err
		}
		if err := r.showContents(&queues[i]); err != nil {
			return err
		}
	}
	return nil
}

// holding calls use while the process pays for a list of entries, which a slow reader can make it keep for long.
func (r request) holding(entries []queue.Entry, use func() error) error {
	bytes := cap(entries) * int(unsafe.Sizeof(queue.Entry{}))
	if err := r.Process().ChargeMemory(bytes); err != nil {
		return err
	}
	defer r.Process().RefundMemory(bytes)
	return use()
}

func (r request) showContents(q *queue.Queue) error {
	if r.Has("SUMMARY") {
		return r.Print(summary(q)...)
	}
	entries, intervening := r.chooseEntries(q)
	return r.holding(entries, func() error {
		lead := []string{"", queueColumns, queueRules}
		if q.Kind.Prints() {
			lead = []string{"", entryColumns, entryRules}
		}
		for i := range entries {
			if n := intervening[entries[i].Number]; n > 0 {
				lead = append(lead, interveningLine(n))
			}
			if err := r.Print(slices.Concat(lead, r.row(&entries[i]), r.details(&entries[i]))...); err != nil {
				return err
			}
			lead = nil
			if r.detailed() {
				lead = []string{""}
			}
		}
		return nil
	})
}

// chooseEntries returns the jobs of a queue that are to be listed. For each that is
// pending it counts the other users' jobs which wait between it and the one before.
func (r request) chooseEntries(q *queue.Queue) (chosen []queue.Entry, intervening map[queue.EntryNumber]int) {
	intervening, skipped := map[queue.EntryNumber]int{}, 0
	for _, e := range r.manager.Entries(r.Process(), q.Name) {
		listed := e.Username == r.Process().Username() || r.Has("ALL_JOBS")
		switch {
		case !r.wantsState(e.State):
		case listed:
			if e.State == queue.Pending && skipped > 0 {
				intervening[e.Number], skipped = skipped, 0
			}
			chosen = append(chosen, e)
		case e.State == queue.Pending:
			skipped++
		}
	}
	return slices.Clone(chosen), intervening
}

func interveningLine(jobs int) string {
	if jobs == 1 {
		return indent + "(1 intervening job)"
	}
	return fmt.Sprintf("%s(%d intervening jobs)", indent, jobs)
}

func showEntries(r request) error {
	shown := false
	show := func(e *queue.Entry) error {
		q, err := r.manager.Queue(r.Process(), e.Queue)
		if err != nil || !r.wantsQueue(&q) || !r.wantsState(e.State) {
			return nil
		}
		lead := []string{""}
		if !shown {
			lead, shown = []string{entryColumns, entryRules}, true
		}
		lines := append(lead, r.row(e)...)
		if !e.Inaccessible {
			lines = append(lines, location(&q))
		}
		return r.Print(append(lines, r.details(e)...)...)
	}
	for _, item := range r.Params(0) {
		entries := r.entriesNamed(item.Text)
		err := r.holding(entries, func() (err error) {
			for i := 0; i < len(entries) && err == nil; i++ {
				err = show(&entries[i])
			}
			return err
		})
		if err != nil {
			return err
		}
	}
	if shown {
		return nil
	}
	if _, byNumber := unsigned(r.Param(0)); byNumber {
		return cmp.Or[error](r.Print(""), status.NOSUCHENT)
	}
	return status.NOSUCHENT
}

// entriesNamed returns the entry with a number, or those whose names match a pattern.
func (r request) entriesNamed(text string) []queue.Entry {
	if number, ok := unsigned(text); ok {
		e, err := r.manager.Entry(r.Process(), queue.EntryNumber(number))
		if err != nil {
			return nil
		}
		return []queue.Entry{e}
	}
	users := r.Process().Username()
	if r.Has("USER_NAME") {
		users = r.Text("USER_NAME")
	}
	return slices.Clone(slices.DeleteFunc(r.manager.EntriesOf(r.Process(), users), func(e queue.Entry) bool {
		return !wildcard.Match(lexicals.Upcase(text), lexicals.Upcase(string(e.Name)))
	}))
}
