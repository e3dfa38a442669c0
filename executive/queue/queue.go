package queue

import (
	"slices"
	"strings"
	"time"

	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/store"
)

// DefaultQueue is the batch queue that every system starts with.
const DefaultQueue = "SYS$BATCH"

const maxQueueName = 31

// ProtectionLetters spells the kinds of access to a queue: read jobs, submit
// jobs, manage the queue and delete jobs.
const ProtectionLetters security.Letters = "RSMD"

const (
	submitAccess = security.Write
	manageAccess = security.Execute
)

// Characteristics is a set of words, joined by commas. A job runs only on a
// queue that has all of the job's characteristics.
type Characteristics string

// NewCharacteristics returns the set of the given words, which are made as
// queue names are.
func NewCharacteristics(words ...string) (set Characteristics, ok bool) {
	const most = 128
	ok = len(words) <= most && !slices.ContainsFunc(words, func(word string) bool { return checkName(word) != nil })
	return Characteristics(strings.Join(slices.Compact(slices.Sorted(slices.Values(words))), ",")), ok
}

func (c Characteristics) includes(wanted Characteristics) bool {
	for word := range strings.SplitSeq(string(wanted), ",") {
		if word != "" && !strings.Contains(","+string(c)+",", ","+word+",") {
			return false
		}
	}
	return true
}

// Settings are what an operator chooses for a queue.
type Settings struct {
	Kind   Kind   `json:"kind,omitzero"`
	Output Output `json:"output,omitzero"`

	Description     store.Text          `json:"description,omitzero"`
	JobLimit        int                 `json:"jobLimit"`
	BasePriority    int                 `json:"basePriority"`
	CPUDefault      time.Duration       `json:"cpuDefault,omitzero"`
	CPUMaximum      time.Duration       `json:"cpuMaximum,omitzero"`
	WorkingSet      WorkingSet          `json:"workingSet,omitzero"`
	Characteristics Characteristics     `json:"characteristics,omitzero"`
	Retain          Retain              `json:"retain,omitzero"`
	Owner           security.UIC        `json:"owner"`
	Protection      security.Protection `json:"protection"`
	Closed          bool                `json:"closed,omitzero"` // It takes no new jobs.
	// ACL is changed only by [Manager.SetProfile].
	ACL security.ACL `json:"acl,omitzero"`

	// A generic queue runs nothing itself, and passes each job to whichever of
	// its targets has room. With no Targets, every execution queue of its kind is
	// one, unless that has NoGeneric.
	Generic   bool     `json:"generic,omitzero"`
	Targets   []string `json:"targets,omitzero"`
	NoGeneric bool     `json:"noGeneric,omitzero"`
}

// DefaultSettings returns the settings of a new queue.
func DefaultSettings() Settings {
	return Settings{
		JobLimit:     1,
		BasePriority: 4,
		Owner:        security.SystemUIC,
		Protection:   security.NewProtection(manageAccess, security.Delete, security.Read, submitAccess),
	}
}

// Executes reports whether the queue runs jobs itself, as a generic or a logical one does not.
func (s *Settings) Executes() bool { return !s.Generic && s.Output.AssignedTo == "" }

// targets returns the queues that are named as those which get this one's jobs.
func (s *Settings) targets() []string {
	if s.Output.AssignedTo != "" {
		return []string{s.Output.AssignedTo}
	}
	return s.Targets
}

// cpuLimit settles a job's CPU limit from what it asked for and its owner's
// limit, where zero means none. A job may ask for less than the queue's
// maximum, or than the owner's limit if the queue has no maximum, never more.
func (s *Settings) cpuLimit(asked, authorized time.Duration) time.Duration {
	if asked == 0 {
		asked = s.CPUDefault
	}
	ceiling := authorized
	if s.CPUMaximum != 0 {
		ceiling = max(s.CPUMaximum, 0)
	}
	tooMuch := ceiling > 0 && asked > ceiling
	if asked <= 0 || tooMuch {
		return ceiling
	}
	return asked
}

// A Mode is what the operator last told a queue to do.
type Mode string

// The modes of a queue.
const (
	Initialized Mode = "initialized" // Stopped, and never yet started.
	Started     Mode = "started"
	Paused      Mode = "paused"
	Stopped     Mode = "stopped" // Jobs that were executing may still be finishing.
)

// A Queue describes a queue.
type Queue struct {
	Name string `json:"name"`
	Settings
	Mode Mode `json:"mode"`

	// Jobs counts the entries in each state at the moment the queue was read.
	Jobs map[State]int `json:"-"`
}

// An Activity is what a queue is doing, in the word that SHOW QUEUE uses.
type Activity string

// The activities of a queue.
const (
	IsIdle      Activity = "idle"
	IsAvailable Activity = "available"
	IsBusy      Activity = "busy"
	IsPaused    Activity = "paused"
	IsStopped   Activity = "stopped"
)

// Activity returns what the queue is doing.
func (q *Queue) Activity() Activity {
	executing := q.Jobs[Executing]
	switch {
	case q.Mode == Paused:
		return IsPaused
	case q.Mode != Started && executing == 0:
		return IsStopped
	case executing == 0:
		return IsIdle
	case executing < q.JobLimit:
		return IsAvailable
	}
	return IsBusy
}

// StopPending reports whether the queue will stop once its jobs have finished.
func (q *Queue) StopPending() bool { return q.Mode == Stopped && q.Jobs[Executing] > 0 }

func (q *Queue) hasRoom() bool {
	return q.Mode == Started && q.Executes() && q.Jobs[Executing] < q.JobLimit
}

// sendsJobsTo reports whether jobs pending in q may run on target.
func (q *Queue) sendsJobsTo(target *Queue) bool {
	switch named := q.targets(); {
	case q.Executes():
		return q.Name == target.Name
	case len(named) > 0:
		return slices.Contains(named, target.Name)
	}
	return target.Executes() && target.Kind == q.Kind && !target.NoGeneric
}

func checkName(name string) error {
	const legal = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789$_"
	switch {
	case name == "" || len(name) > maxQueueName:
		return status.INVPARLEN
	case strings.Trim(name, legal) != "":
		return status.INVQUENAM
	}
	return nil
}
