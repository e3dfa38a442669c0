package lexicals

import (
	"cmp"
	"slices"

	"dclsh/executive/queue"
	"dclsh/executive/status"
	"dclsh/executive/wildcard"
)

func queueFunctions() []Function {
	return []Function{{
		Name: "F$GETQUI",
		Help: "Returns one fact about a queue, a job, one of a job's files, a form or a characteristic.\n\n" +
			"A name with a wildcard, or the flag WILDCARD, begins a walk: each further call moves on to the next " +
			"object, unless it has the flag FREEZE_CONTEXT, and after the last the result is an empty string. " +
			"DISPLAY_JOB walks the jobs of the queue that a walk has reached, and DISPLAY_FILE the files of the job. " +
			"An object that does not exist gives an empty string too.",
		Args: []Arg{
			{Name: "function", Help: "What to ask about.", Keywords: queueOperations},
			{Name: "item", Help: "The fact to return.", Optional: true, Keywords: queueItemKeywords()},
			{Name: "object-id", Help: "The name of a queue, or the name or number of a job, form or characteristic.",
				Optional: true},
			{Name: "flags", Help: "A list of keywords that steer the search.", Optional: true,
				Keywords: queueSearchFlags},
		},
		Example: `$ PIPE WRITE SYS$OUTPUT "$ EXIT" > REPORT.COM
$ SUBMIT/HOLD/NOIDENTIFY REPORT
$ WRITE SYS$OUTPUT F$GETQUI("DISPLAY_QUEUE", "QUEUE_NAME", "*")
SYS$BATCH
$ WRITE SYS$OUTPUT F$GETQUI("DISPLAY_JOB", "JOB_NAME")
REPORT
$ WRITE SYS$OUTPUT F$GETQUI("DISPLAY_JOB", "JOB_HOLDING", , "FREEZE_CONTEXT")
TRUE`,
		Call: getQueueInformation,
	}}
}

var queueOperations = []Keyword{
	{"CANCEL_OPERATION", "Ends any walk. An empty string does the same."},
	{"DISPLAY_CHARACTERISTIC", "A characteristic that is defined, or the next that matches."},
	{"DISPLAY_ENTRY", "A job by its number, or the next of your own jobs."},
	{"DISPLAY_FILE", "The next file of the current job."},
	{"DISPLAY_FORM", "A form by its name or number, or the next that matches."},
	{"DISPLAY_JOB", "The next job of the current queue."},
	{"DISPLAY_MANAGER", "The queue manager."},
	{"DISPLAY_QUEUE", "A queue by its name, or the next that matches."},
	{"TRANSLATE_QUEUE", "The queue that a logical name stands for."},
}

// A queueSearch is a set of flags, in the order of queueSearchFlags.
type queueSearch uint

const (
	searchAllJobs queueSearch = 1 << iota
	searchBatch
	searchExecuting
	searchFreeze
	searchGeneric
	searchHolding
	searchPending
	searchPrinter
	searchRetained
	searchServer
	searchSymbiont
	searchTerminal
	searchThisJob
	searchTimed
	searchWildcard

	searchAnyKind = searchBatch | searchPrinter | searchServer | searchSymbiont | searchTerminal
)

var queueSearchFlags = []Keyword{
	{"ALL_JOBS", "Every user's jobs, and not only your own."},
	{"BATCH", "Batch queues."},
	{"EXECUTING_JOBS", "Jobs that are executing."},
	{"FREEZE_CONTEXT", "Stays at the current object of the walk."},
	{"GENERIC", "Generic queues only."},
	{"HOLDING_JOBS", "Jobs that are on hold."},
	{"PENDING_JOBS", "Jobs that wait for their turn."},
	{"PRINTER", "Printer queues."},
	{"RETAINED_JOBS", "Jobs that have finished and were retained."},
	{"SERVER", "Server queues."},
	{"SYMBIONT", "Output queues."},
	{"TERMINAL", "Terminal queues."},
	{"THIS_JOB", "The batch job that makes the call, its queue or its current file."},
	{"TIMED_RELEASE_JOBS", "Jobs that wait for their time."},
	{"WILDCARD", "Begins a walk even though the name has no wildcard."},
}

func (s queueSearch) has(flags queueSearch) bool { return s&flags != 0 }

func (s queueSearch) wantsKind(kind queue.Kind) bool {
	flags := searchBatch
	switch kind {
	case queue.PrinterQueue:
		flags = searchPrinter | searchSymbiont
	case queue.ServerQueue:
		flags = searchServer | searchSymbiont
	case queue.TerminalQueue:
		flags = searchTerminal | searchSymbiont
	}
	return s.has(flags) || !s.has(searchAnyKind)
}

func (s queueSearch) wantsState(state queue.State) bool {
	flags := []queueSearch{searchExecuting, searchPending, searchTimed, searchHolding, searchRetained}
	states := []queue.State{queue.Executing, queue.Pending, queue.Timed, queue.Holding, queue.Retained}
	return s.has(flags[slices.Index(states, state)]) || !slices.ContainsFunc(flags, s.has)
}

// queueState is where a process's walk has got to.
type queueState struct {
	walk *queueWalk
	// definitions walks forms or characteristics, beside any walk of the queues.
	definitions *definitionWalk
}

// A queueWalk is a wildcard operation. What is left to visit is listed when a
// level is entered, and each object is read afresh when it is reached.
type queueWalk struct {
	operation, pattern string
	queues             []string
	entries            []queue.EntryNumber
	listed             bool // The current queue's jobs have been put in entries.
	at                 queueObject
}

// A queueQuery is one call of F$GETQUI.
type queueQuery struct {
	env       Env
	state     *queueState
	operation string
	name      string
	flags     queueSearch
}

func getQueueInformation(env Env, args []Value) (Value, error) {
	operation, err := chooseKeyword(args[0], queueOperations, "CANCEL_OPERATION")
	item, itemErr := findQueueItem(keyword(args[1]))
	flags, flagsErr := keywordSet(args[3], queueSearchFlags)
	if err := cmp.Or(err, itemErr, flagsErr); err != nil {
		return Value{}, err
	}
	query := queueQuery{env, &env.State().queues, operation, keyword(args[2]), queueSearch(flags)}
	object, err := query.find()
	if err != nil {
		return Value{}, err
	}
	object.env = env
	return item.read(&object), nil
}

// find returns the object that the call is about. Its kind is zero if there is none.
func (q *queueQuery) find() (queueObject, error) {
	switch {
	case q.operation == "CANCEL_OPERATION":
		*q.state = queueState{}
	case q.operation == "DISPLAY_MANAGER":
		return q.manager(), nil
	case q.operation == "TRANSLATE_QUEUE":
		return q.queue(queue.Translate(q.env.Process(), q.name)), nil
	case q.operation == "DISPLAY_FORM", q.operation == "DISPLAY_CHARACTERISTIC":
		return q.nextDefinition(), nil
	case q.flags.has(searchThisJob):
		return q.thisJob(), nil
	case q.operation == "DISPLAY_QUEUE":
		return q.nextQueue()
	case q.operation == "DISPLAY_ENTRY":
		return q.nextEntry(), nil
	case q.operation == "DISPLAY_JOB":
		return q.nextJob()
	case q.operation == "DISPLAY_FILE":
		return q.nextFile()
	}
	return queueObject{}, nil
}

// walks reports whether the call begins or continues a walk.
func (q *queueQuery) walks() bool { return wildcard.In(q.name) || q.flags.has(searchWildcard) }

// begin returns the walk that the call continues, or else a new one.
func (q *queueQuery) begin() (walk *queueWalk, isNew bool) {
	if w := q.state.walk; w != nil && w.operation == q.operation && w.pattern == q.name {
		return w, false
	}
	q.state.walk = &queueWalk{operation: q.operation, pattern: q.name}
	return q.state.walk, true
}

// frozen returns the walk if the call asks to stay where it is.
func (q *queueQuery) frozen() *queueWalk {
	if w := q.state.walk; w != nil && w.operation == q.operation && q.flags.has(searchFreeze) {
		return w
	}
	return nil
}

func (q *queueQuery) manager() queueObject {
	if q.frozen() == nil && q.walks() {
		if _, isNew := q.begin(); !isNew {
			q.state.walk = nil
			return queueObject{}
		}
	}
	if q.name != "" && !wildcard.Match(q.name, queue.ManagerName) {
		return queueObject{}
	}
	return queueObject{kind: aManager}
}

func (q *queueQuery) queue(name string) queueObject {
	found, err := q.env.Queues().Queue(q.env.Process(), name)
	wrongKind := !q.flags.wantsKind(found.Kind) || (q.flags.has(searchGeneric) && !found.Generic)
	if err != nil || wrongKind {
		return queueObject{}
	}
	return queueObject{kind: aQueue, queue: found}
}

func (q *queueQuery) entry(number queue.EntryNumber) queueObject {
	found, err := q.env.Queues().Entry(q.env.Process(), number)
	if err != nil {
		return queueObject{}
	}
	return queueObject{kind: aJob, entry: found, file: -1}
}

func (q *queueQuery) thisJob() queueObject {
	e, ok := q.env.Queues().ThisJob(q.env.Process())
	switch {
	case !ok:
		return queueObject{}
	case q.operation == "DISPLAY_QUEUE":
		return q.queue(e.Queue)
	case q.operation == "DISPLAY_FILE":
		return queueObject{kind: aFile, entry: e, file: e.Current}
	}
	return queueObject{kind: aJob, entry: e}
}

func (q *queueQuery) nextQueue() (queueObject, error) {
	name := queue.Translate(q.env.Process(), q.name)
	switch w := q.frozen(); {
	case w != nil && (q.name == "" || q.name == w.pattern || wildcard.In(q.name)):
		return q.queue(w.at.queue.Name), nil
	case w != nil:
		return q.queue(name), nil
	case q.name == "":
		return queueObject{}, status.MISREQPAR
	case !q.walks():
		q.state.walk = nil
		return q.queue(name), nil
	}
	w, isNew := q.begin()
	if isNew {
		for _, found := range q.env.Queues().Queues(q.env.Process(), name) {
			w.queues = append(w.queues, found.Name)
		}
	}
	for len(w.queues) > 0 {
		w.at, w.queues, w.listed = q.queue(w.queues[0]), w.queues[1:], false
		if w.at.kind != 0 {
			return w.at, nil
		}
	}
	q.state.walk = nil
	return queueObject{}, nil
}

func (q *queueQuery) nextEntry() queueObject {
	number, isNumber := ParseInt(q.name)
	frozen := q.frozen()
	switch {
	case isNumber && (frozen != nil || !q.walks()):
		return q.entry(queue.EntryNumber(number))
	case frozen != nil:
		return q.entry(frozen.at.entry.Number)
	case q.name != "" && !wildcard.In(q.name) && !isNumber:
		return q.nextNamed()
	}
	w, isNew := q.begin()
	switch {
	case isNumber:
		// Asking again about one entry gives it again, and rewinds its files.
		w.entries = []queue.EntryNumber{queue.EntryNumber(number)}
	case isNew:
		p := q.env.Process()
		w.entries = numbersOf(q.env.Queues().EntriesOf(p, p.Username()), func(e *queue.Entry) bool {
			return q.name == "" || wildcard.Match(q.name, Upcase(string(e.Name)))
		})
	}
	object := q.advance(w)
	if object.kind == 0 || !q.walks() {
		q.state.walk = nil
	}
	return object
}

// nextNamed finds the caller's next job of one name, at a cost that does not depend on the other jobs.
func (q *queueQuery) nextNamed() (object queueObject) {
	w, _ := q.begin()
	for number := w.at.entry.Number; object.kind == 0; {
		number = q.env.Queues().NextNamed(q.env.Process(), q.name, number)
		if number == 0 {
			break
		}
		w.entries = append(w.entries, number)
		object = q.advance(w)
	}
	if object.kind == 0 || !q.walks() {
		q.state.walk = nil
	}
	return object
}

// wants reports whether the flags choose a job.
func (q *queueQuery) wants(e *queue.Entry) bool {
	byKind := q.operation == "DISPLAY_ENTRY" && q.flags.has(searchAnyKind)
	if byKind {
		home, _ := q.env.Queues().Queue(q.env.Process(), e.Queue)
		return q.flags.wantsKind(home.Kind) && q.flags.wantsState(e.State)
	}
	return q.flags.wantsState(e.State)
}

func (q *queueQuery) nextJob() (queueObject, error) {
	w, p := q.state.walk, q.env.Process()
	switch {
	case w == nil || w.operation != "DISPLAY_QUEUE":
		return queueObject{}, status.NOQUECTX
	case q.flags.has(searchFreeze) && w.at.entry.Number != 0:
		return q.entry(w.at.entry.Number), nil
	case !w.listed:
		w.listed = true
		w.entries = numbersOf(q.env.Queues().Entries(p, w.at.queue.Name), func(e *queue.Entry) bool {
			return q.flags.has(searchAllJobs) || e.Username == p.Username()
		})
	}
	return q.advance(w), nil
}

// numbersOf returns the numbers of the wanted entries, which is all that a walk need hold.
func numbersOf(entries []queue.Entry, wanted func(*queue.Entry) bool) (numbers []queue.EntryNumber) {
	for i := range entries {
		if wanted(&entries[i]) {
			numbers = append(numbers, entries[i].Number)
		}
	}
	return numbers
}

// advance moves a walk to its next job that still exists and is wanted.
func (q *queueQuery) advance(w *queueWalk) queueObject {
	for len(w.entries) > 0 {
		object := q.entry(w.entries[0])
		w.entries = w.entries[1:]
		if object.kind != 0 && q.wants(&object.entry) {
			w.at.entry, w.at.file = object.entry, -1
			return object
		}
	}
	w.at.entry = queue.Entry{}
	return queueObject{}
}

func (q *queueQuery) nextFile() (queueObject, error) {
	w := q.state.walk
	if w == nil || w.at.entry.Number == 0 {
		return queueObject{}, status.NOJOBCTX
	}
	if w.at.file < 0 || !q.flags.has(searchFreeze) {
		w.at.file++
	}
	if w.at.file >= len(w.at.entry.Files) {
		return queueObject{}, nil
	}
	return queueObject{kind: aFile, entry: w.at.entry, file: w.at.file}, nil
}
