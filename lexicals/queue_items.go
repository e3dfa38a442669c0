package lexicals

import (
	"slices"
	"strings"
	"sync"
	"time"
	"unicode"
	"unicode/utf8"

	"dclsh/executive/queue"
	"dclsh/executive/status"
	"dclsh/executive/store"
	"dclsh/executive/vmstime"
)

// A queueObjectKind is a set of the kinds of thing that F$GETQUI describes.
type queueObjectKind uint8

const (
	aQueue queueObjectKind = 1 << iota
	aJob
	aFile
	aManager
	aForm
	aCharacteristic
)

// A queueObject is a queue, a job, a file of a job, a form, a characteristic or the queue manager.
type queueObject struct {
	kind           queueObjectKind
	queue          queue.Queue
	entry          queue.Entry
	file           int
	form           queue.Form
	characteristic queue.Characteristic
	env            Env // The reader, whose time zone applies.
}

// A queueItem is a fact that F$GETQUI can return.
type queueItem struct {
	name, help string
	of         queueObjectKind
	value      func(*queueObject) Value
}

// read gives an empty string unless the item applies to the object, and the
// caller may know it.
func (item queueItem) read(o *queueObject) Value {
	public := []string{"ENTRY_NUMBER", "QUEUE_NAME", "JOB_STATUS", "JOB_INACCESSIBLE"}
	hidden := o.entry.Inaccessible && !slices.Contains(public, item.name)
	if item.of&o.kind == 0 || hidden {
		return Str("")
	}
	return item.value(o)
}

var queueItemsByName = sync.OnceValue(func() map[string]queueItem {
	items := map[string]queueItem{"": {}}
	for _, item := range allQueueItems() {
		items[item.name] = item
	}
	return items
})

func findQueueItem(name string) (queueItem, error) {
	item, found := queueItemsByName()[name]
	if !found {
		return item, status.IVKEYW.At(name)
	}
	return item, nil
}

func queueItemKeywords() []Keyword {
	items := allQueueItems()
	keywords := make([]Keyword, len(items))
	for i, item := range items {
		keywords[i] = Keyword{item.name, item.help}
	}
	return keywords
}

func allQueueItems() []queueItem {
	items := slices.Concat(queueValueItems, queueFlagItems(), printingItems())
	for i := range queue.MaxParameters {
		digit := string(rune('1' + i))
		items = append(items,
			queueItem{"PARAMETER_" + digit, "The job's P" + digit + ".", aJob, func(o *queueObject) Value {
				if i >= len(o.entry.Parameters) {
					return Str("")
				}
				return storedText(o.entry.Parameters[i])
			}})
	}
	return items
}

func constantItem(v Value) func(*queueObject) Value { return func(*queueObject) Value { return v } }

var queueValueItems = []queueItem{
	{"ACCOUNT_NAME", "The account of the job's owner.", aJob,
		func(o *queueObject) Value { return storedText(o.entry.Account) }},
	{"AFTER_TIME", "The time before which the job does not run.", aJob, func(o *queueObject) Value {
		if o.entry.After.IsZero() {
			return o.time(o.entry.Submitted)
		}
		return o.time(o.entry.After)
	}},
	{"AUTOSTART_ON", "Empty: every started queue starts with the system.", aQueue,
		func(*queueObject) Value { return Str("") }},
	{"BASE_PRIORITY", "The priority of the queue's processes.", aQueue,
		func(o *queueObject) Value { return Int(int32(o.queue.BasePriority)) }},
	{"CHARACTERISTICS", "What the queue offers or the job needs.", aQueue | aJob, func(o *queueObject) Value {
		return Str(string(queueOrJob(o, o.queue.Characteristics, o.entry.Characteristics)))
	}},
	{"CHECKPOINT_DATA", "The job's restart value.", aJob,
		func(o *queueObject) Value { return storedText(o.entry.RestartValue) }},
	{"CLI", "Empty: every job has its account's command interpreter, DCL.", aJob,
		func(*queueObject) Value { return Str("") }},
	{"CONDITION_VECTOR", "The final status of a retained job.", aJob,
		func(o *queueObject) Value { return Int(int32(o.entry.Result)) }},
	{"CPU_DEFAULT", "The CPU limit of a job that asks for none.", aQueue,
		func(o *queueObject) Value { return limitText(o.queue.CPUDefault) }},
	{"CPU_LIMIT", "The queue's highest CPU limit, or the job's own.", aQueue | aJob, func(o *queueObject) Value {
		return limitText(queueOrJob(o, o.queue.CPUMaximum, o.entry.CPULimit))
	}},
	{"ENTRY_NUMBER", "The job's entry number.", aJob, func(o *queueObject) Value { return Int(int32(o.entry.Number)) }},
	{"EXECUTING_JOB_COUNT", "How many jobs are executing.", aQueue,
		func(o *queueObject) Value { return o.count(queue.Executing) }},
	{"FILE_COUNT", "How many files the job has.", aJob,
		func(o *queueObject) Value { return Int(int32(len(o.entry.Files))) }},
	{"FILE_SPECIFICATION", "The file's full name, after an underscore.", aFile,
		func(o *queueObject) Value { return Str("_" + o.spec(o.entry.Files[o.file].Spec).String()) }},
	{"GENERIC_TARGET", "The queues that a generic queue feeds.", aQueue,
		func(o *queueObject) Value { return Str(strings.Join(o.queue.Targets, ",")) }},
	{"HOLDING_JOB_COUNT", "How many jobs are on hold.", aQueue,
		func(o *queueObject) Value { return o.count(queue.Holding) }},
	{"JOB_COMPLETION_QUEUE", "The queue on which a retained job ran.", aJob, func(o *queueObject) Value {
		return textIf(o.entry.State == queue.Retained, o.entry.Queue)
	}},
	{"JOB_COMPLETION_TIME", "When a retained job ended.", aJob,
		func(o *queueObject) Value { return o.time(o.entry.Completed) }},
	{"JOB_LIMIT", "How many jobs may execute at once.", aQueue,
		func(o *queueObject) Value { return Int(int32(o.queue.JobLimit)) }},
	{"JOB_NAME", "The job's name.", aJob, func(o *queueObject) Value { return storedText(o.entry.Name) }},
	{"JOB_PID", "The process of an executing job.", aJob,
		func(o *queueObject) Value { return textIf(o.entry.PID != 0, o.entry.PID.String()) }},
	{"JOB_RETENTION_TIME", "Until when, or for how long, the job is retained.", aJob, func(o *queueObject) Value {
		if o.entry.RetainFor > 0 {
			return limitText(o.entry.RetainFor)
		}
		return o.time(o.entry.RetainUntil)
	}},
	{"LOG_SPECIFICATION", "The log file that the job asked for.", aJob,
		func(o *queueObject) Value { return o.spec(o.entry.Log) }},
	{"MANAGER_NAME", "The queue manager's name.", aManager | aQueue,
		func(*queueObject) Value { return Str(queue.ManagerName) }},
	{"MANAGER_NODES", "The nodes on which the manager may run.", aManager,
		func(*queueObject) Value { return Str("*") }},
	{"NOTE", "The job's note.", aJob, func(o *queueObject) Value { return storedText(o.entry.Note) }},
	{"OWNER_UIC", "The queue's owner.", aQueue,
		func(o *queueObject) Value { return Str(o.env.Accounts().FormatUIC(o.queue.Owner)) }},
	{"PENDING_JOB_COUNT", "How many jobs wait for their turn.", aQueue,
		func(o *queueObject) Value { return o.count(queue.Pending) }},
	{"PRIORITY", "The job's priority in its queue.", aJob,
		func(o *queueObject) Value { return Int(int32(o.entry.Priority)) }},
	{"PROTECTION", "The queue's protection code, with W for submit and E for manage.", aQueue,
		func(o *queueObject) Value { return Str(o.queue.Protection.Long("RWED")) }},
	{"QUEUE_DESCRIPTION", "The queue's description.", aQueue,
		func(o *queueObject) Value { return storedText(o.queue.Description) }},
	{"QUEUE_NAME", "The name of the queue, or of the job's queue.", aQueue | aJob, func(o *queueObject) Value {
		return Str(queueOrJob(o, o.queue.Name, o.entry.Queue))
	}},
	{"RESTART_QUEUE_NAME", "The queue on which the job would be restarted.", aJob, func(o *queueObject) Value {
		return textIf(o.entry.Restart, o.entry.RestartQueue())
	}},
	{"RETAINED_JOB_COUNT", "How many jobs are retained.", aQueue,
		func(o *queueObject) Value { return o.count(queue.Retained) }},
	{"SCSNODE_NAME", "The node that runs the queue or the manager.", aQueue | aManager, func(o *queueObject) Value {
		return textIf(!o.queue.Generic, o.env.Process().System().Node())
	}},
	{"SUBMISSION_TIME", "When the job was submitted.", aJob,
		func(o *queueObject) Value { return o.time(o.entry.Submitted) }},
	{"TIMED_RELEASE_JOB_COUNT", "How many jobs wait for their time.", aQueue,
		func(o *queueObject) Value { return o.count(queue.Timed) }},
	{"UIC", "The UIC of the job's owner.", aJob,
		func(o *queueObject) Value { return Str(o.env.Accounts().FormatUIC(o.entry.UIC)) }},
	{"USERNAME", "The job's owner.", aJob, func(o *queueObject) Value { return Str(o.entry.Username) }},
	{"WSDEFAULT", "The default working set.", aQueue | aJob,
		func(o *queueObject) Value { return Int(int32(o.workingSet().Default)) }},
	{"WSEXTENT", "The working set extent.", aQueue | aJob,
		func(o *queueObject) Value { return Int(int32(o.workingSet().Extent)) }},
	{"WSQUOTA", "The working set quota.", aQueue | aJob,
		func(o *queueObject) Value { return Int(int32(o.workingSet().Quota)) }},
}

func queueOrJob[T any](o *queueObject, ofQueue, ofJob T) T {
	if o.kind == aQueue {
		return ofQueue
	}
	return ofJob
}

func (o *queueObject) workingSet() queue.WorkingSet {
	return queueOrJob(o, o.queue.WorkingSet, o.entry.WorkingSet)
}

func (o *queueObject) count(state queue.State) Value { return Int(int32(o.queue.Jobs[state])) }

func (o *queueObject) time(t time.Time) Value {
	return textIf(!t.IsZero(), vmstime.Format(t.In(o.env.Process().Location())))
}

// storedText drops control codes, since one user wrote the text and another's procedure may show it.
// Tabs, and the letters of an eight-bit character set, stay as they are.
func storedText(text store.Text) Value {
	var kept strings.Builder
	for rest := string(text); rest != ""; {
		r, size := utf8.DecodeRuneInString(rest)
		if size == 1 {
			r = rune(rest[0])
		}
		if r == '\t' || !unicode.IsControl(r) {
			kept.WriteString(rest[:size])
		}
		rest = rest[size:]
	}
	return Str(kept.String())
}

func limitText(limit time.Duration) Value { return Str(vmstime.FormatDelta(max(limit, 0))) }

func textIf(applies bool, text string) Value {
	if !applies {
		return Str("")
	}
	return Str(text)
}
