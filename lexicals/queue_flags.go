package lexicals

import (
	"slices"
	"strings"

	"dclsh/executive/queue"
)

// A queueWord is an integer item of F$GETQUI whose bits are also items, each
// TRUE or FALSE. The bit numbers are OpenVMS's, for procedures that mask them.
type queueWord struct {
	name, help string
	of         queueObjectKind
	bits       []queueBit
	never      string // The names of the bits that are never set here.
}

type queueBit struct {
	name, help string
	bit        uint8
	isSet      func(*queueObject) bool
}

func queueFlagItems() (items []queueItem) {
	printing := printingBits()
	for _, word := range queueWords {
		word.bits = slices.Concat(word.bits, printing[word.name])
		items = append(items, queueItem{word.name, word.help, word.of, word.value})
		for _, b := range word.bits {
			items = append(items,
				queueItem{b.name, b.help, word.of, func(o *queueObject) Value { return Bool(b.isSet(o)) }})
		}
		for name := range strings.FieldsSeq(word.never) {
			items = append(items, queueItem{name, "Always FALSE.", word.of, constantItem(Bool(false))})
		}
	}
	return items
}

func (w queueWord) value(o *queueObject) Value {
	var bits int32
	for _, b := range w.bits {
		if b.isSet(o) {
			bits |= 1 << b.bit
		}
	}
	return Int(bits)
}

var queueWords = []queueWord{
	{"JOB_STATUS", "The job's state, as bits.", aJob, []queueBit{
		{"JOB_ABORTING", "The job is being aborted.", 0, func(o *queueObject) bool { return o.entry.Aborting }},
		{"JOB_EXECUTING", "The job is executing.", 1,
			func(o *queueObject) bool { return o.entry.State == queue.Executing }},
		{"JOB_HOLDING", "The job is on hold.", 2, func(o *queueObject) bool { return o.entry.State == queue.Holding }},
		{"JOB_INACCESSIBLE", "You may not read the job.", 3, func(o *queueObject) bool { return o.entry.Inaccessible }},
		{"JOB_RESTARTING", "An earlier try was cut short.", 6, func(o *queueObject) bool { return o.entry.Restarted }},
		{"JOB_RETAINED", "The job has finished.", 7,
			func(o *queueObject) bool { return o.entry.State == queue.Retained }},
		{"JOB_TIMED_RELEASE", "The job waits for its time.", 9,
			func(o *queueObject) bool { return o.entry.State == queue.Timed }},
		{"JOB_SUSPENDED", "The job's queue is paused.", 10, func(o *queueObject) bool { return o.entry.Suspended }},
		{"JOB_PENDING", "The job waits for its turn.", 11,
			func(o *queueObject) bool { return o.entry.State == queue.Pending }},
	}, "JOB_REFUSED JOB_REQUEUE JOB_STALLED JOB_STARTING"},

	{"JOB_FLAGS", "The job's options, as bits.", aJob, []queueBit{
		{"JOB_CPU_LIMIT", "The job asked for a CPU limit.", 0,
			func(o *queueObject) bool { return o.entry.CPULimit != 0 }},
		{"JOB_LOG_NULL", "The job has no log.", 11, func(o *queueObject) bool { return o.entry.NoLog }},
		{"JOB_NOTIFY", "The owner is told when the job ends.", 14, func(o *queueObject) bool { return o.entry.Notify }},
		{"JOB_RESTART", "The job may be restarted.", 15, func(o *queueObject) bool { return o.entry.Restart }},
		{"JOB_WSDEFAULT", "The job gave /WSDEFAULT.", 16,
			func(o *queueObject) bool { return o.workingSet().Default != 0 }},
		{"JOB_WSEXTENT", "The job gave /WSEXTENT.", 17,
			func(o *queueObject) bool { return o.workingSet().Extent != 0 }},
		{"JOB_WSQUOTA", "The job gave /WSQUOTA.", 18, func(o *queueObject) bool { return o.workingSet().Quota != 0 }},
		{"JOB_RETENTION", "The job is always retained.", 21,
			func(o *queueObject) bool { return o.entry.Retain == queue.RetainAll }},
		{"JOB_ERROR_RETENTION", "The job is retained if it fails.", 22,
			func(o *queueObject) bool { return o.entry.Retain == queue.RetainErrors }},
	}, "JOB_LOG_DELETE JOB_LOG_SPOOL JOB_LOWERCASE"},

	{"PENDING_JOB_REASON", "Why the job is pending, as bits.", aJob, []queueBit{
		{"PEND_CHAR_MISMATCH", "The queue lacks a characteristic.", 0,
			func(o *queueObject) bool { return o.entry.Reason == queue.CharacteristicsMismatch }},
		{"PEND_QUEUE_BUSY", "The queue is at its job limit.", 5,
			func(o *queueObject) bool { return o.entry.Reason == queue.QueueBusy }},
		{"PEND_QUEUE_STATE", "The queue is stopped or paused.", 6, func(o *queueObject) bool {
			return o.entry.Reason == queue.QueueStopped || o.entry.Reason == queue.QueuePaused
		}},
	}, "PEND_JOB_SIZE_MAX PEND_JOB_SIZE_MIN PEND_LOWERCASE_MISMATCH PEND_NO_ACCESS"},

	{"QUEUE_STATUS", "The queue's state, as bits.", aQueue, []queueBit{
		{"QUEUE_IDLE", "The queue is started and runs no job.", 1,
			func(o *queueObject) bool { return o.queue.Activity() == queue.IsIdle }},
		{"QUEUE_PAUSED", "The queue is paused.", 4,
			func(o *queueObject) bool { return o.queue.Activity() == queue.IsPaused }},
		{"QUEUE_STOPPED", "The queue is stopped.", 12,
			func(o *queueObject) bool { return o.queue.Activity() == queue.IsStopped }},
		{"QUEUE_CLOSED", "The queue takes no new jobs.", 15, func(o *queueObject) bool { return o.queue.Closed }},
		{"QUEUE_BUSY", "The queue is at its job limit.", 16,
			func(o *queueObject) bool { return o.queue.Activity() == queue.IsBusy }},
		{"QUEUE_AVAILABLE", "The queue runs jobs and has room for more.", 18,
			func(o *queueObject) bool { return o.queue.Activity() == queue.IsAvailable }},
		{"QUEUE_STOP_PENDING", "The queue stops when its jobs end.", 21,
			func(o *queueObject) bool { return o.queue.StopPending() }},
	}, `QUEUE_ALIGNING QUEUE_AUTOSTART_INACTIVE QUEUE_LOWERCASE QUEUE_PAUSING QUEUE_REMOTE QUEUE_RESETTING
		QUEUE_RESUMING QUEUE_STALLED QUEUE_STARTING QUEUE_STOPPING QUEUE_UNAVAILABLE`},

	{"QUEUE_FLAGS", "The queue's options, as bits.", aQueue, []queueBit{
		{"QUEUE_BATCH", "The queue is a batch queue.", 0, func(o *queueObject) bool { return !o.queue.Kind.Prints() }},
		{"QUEUE_CPU_DEFAULT", "The queue has /CPUDEFAULT.", 1,
			func(o *queueObject) bool { return o.queue.CPUDefault != 0 }},
		{"QUEUE_CPU_LIMIT", "The queue has /CPUMAXIMUM.", 2,
			func(o *queueObject) bool { return o.queue.CPUMaximum != 0 }},
		{"QUEUE_GENERIC", "The queue is generic.", 9, func(o *queueObject) bool { return o.queue.Generic }},
		{"QUEUE_GENERIC_SELECTION", "Generic queues may feed the queue.", 10,
			func(o *queueObject) bool { return o.queue.Executes() && !o.queue.NoGeneric }},
		{"QUEUE_RETAIN_ALL", "The queue retains every job.", 15,
			func(o *queueObject) bool { return o.queue.Retain == queue.RetainAll }},
		{"QUEUE_RETAIN_ERROR", "The queue retains jobs that fail.", 16,
			func(o *queueObject) bool { return o.queue.Retain == queue.RetainErrors }},
		{"QUEUE_WSDEFAULT", "The queue has /WSDEFAULT.", 19,
			func(o *queueObject) bool { return o.workingSet().Default != 0 }},
		{"QUEUE_WSEXTENT", "The queue has /WSEXTENT.", 20,
			func(o *queueObject) bool { return o.workingSet().Extent != 0 }},
		{"QUEUE_WSQUOTA", "The queue has /WSQUOTA.", 21,
			func(o *queueObject) bool { return o.workingSet().Quota != 0 }},
	}, `QUEUE_ACL_SPECIFIED QUEUE_AUTOSTART QUEUE_JOB_SIZE_SCHED QUEUE_RECORD_BLOCKING QUEUE_SWAP
		SECURITY_INACCESSIBLE`},

	{"FILE_STATUS", "The file's state, as bits.", aFile, []queueBit{
		{"FILE_EXECUTING", "The file is being run.", 1,
			func(o *queueObject) bool { return o.entry.State == queue.Executing && o.entry.Current == o.file }},
	}, "FILE_CHECKPOINTED"},

	{"FILE_FLAGS", "The file's options, as bits.", aFile, []queueBit{
		{"FILE_DELETE", "The file is deleted after the job.", 2,
			func(o *queueObject) bool { return o.entry.Files[o.file].Delete }},
	}, ""},

	{"FORM_FLAGS", "The form's options, as bits.", aForm, nil, ""},

	{"MANAGER_STATUS", "The queue manager's state, as bits.", aManager, []queueBit{
		{"MANAGER_RUNNING", "Always TRUE.", 2, func(*queueObject) bool { return true }},
	}, "MANAGER_FAILOVER MANAGER_START_PENDING MANAGER_STARTING MANAGER_STOPPED MANAGER_STOPPING"},
}
