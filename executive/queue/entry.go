package queue

import (
	"cmp"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/store"
)

// Limits and defaults of a job.
const (
	MaxParameters   = 8
	MaxJobName      = 39
	MaxText         = 4096 // The longest parameter, note or restart value, in bytes.
	MaxFiles        = 1024
	DefaultPriority = 100 // Also the highest for a user without OPER or ALTPRI.
)

// Infinite is a CPU limit that lifts the queue's default. Zero means not given.
const Infinite time.Duration = -1

// An EntryNumber identifies a job. A system never gives one out twice.
type EntryNumber uint32

// A State says where a job stands.
type State string

// The states of a job.
const (
	Executing State = "executing"
	Pending   State = "pending"
	Timed     State = "timed" // Holding until its After time.
	Holding   State = "holding"
	Retained  State = "retained"
)

// A File is one of a job's command procedures, or a file that it prints.
type File struct {
	Spec   store.Text `json:"spec"`
	Delete bool       `json:"delete,omitzero"` // Deleted once the job has finished.

	// A host tool that replaces a file, as sed -i does, can lose its version
	// number. These two let the job tell such a replacement from an older version.

	// Newest says that this was the highest version when it was submitted.
	Newest bool `json:"newest,omitzero"`
	// OlderModified is when the versions below it had last been written by then.
	OlderModified time.Time `json:"olderModified,omitzero"`

	// These are for a print job. Blocks is the size that the file had when the job was entered.
	Layout Layout `json:"layout,omitzero"`
	Blocks int64  `json:"blocks,omitzero"`
}

// An Owner is the user for whom a job runs.
type Owner struct {
	Username string       `json:"username"`
	Account  store.Text   `json:"account,omitzero"`
	UIC      security.UIC `json:"uic"`
}

// WorkingSet holds the working set quotas of a job or a queue, in pagelets.
// Zero means not given.
type WorkingSet struct {
	Default int `json:"default,omitzero"`
	Quota   int `json:"quota,omitzero"`
	Extent  int `json:"extent,omitzero"`
}

// Retain says which finished jobs stay in their queue.
type Retain string

// The policies. A job stays if either its own policy or its queue's says so.
const (
	RetainNone   Retain = ""
	RetainErrors Retain = "error"
	RetainAll    Retain = "all"
)

func (r Retain) keeps(result status.Status) bool {
	return r == RetainAll || (r == RetainErrors && !result.OK())
}

// A Request is what a user asks of a job. The zero value of each field is its
// default, except that Queue, Name and Files are required.
type Request struct {
	Queue           string          `json:"queue"`
	Name            store.Text      `json:"name"`
	Files           []File          `json:"files"`
	Parameters      []store.Text    `json:"parameters,omitzero"`
	Log             store.Text      `json:"log,omitzero"` // Defaults to Name.LOG in the login directory.
	NoLog           bool            `json:"noLog,omitzero"`
	Hold            bool            `json:"hold,omitzero"`
	After           time.Time       `json:"after,omitzero"`
	Priority        uint8           `json:"priority"` // The order in the queue, highest first.
	CPULimit        time.Duration   `json:"cpuLimit,omitzero"`
	WorkingSet      WorkingSet      `json:"workingSet,omitzero"`
	Characteristics Characteristics `json:"characteristics,omitzero"`
	Restart         bool            `json:"restart,omitzero"`
	Notify          bool            `json:"notify,omitzero"`
	Note            store.Text      `json:"note,omitzero"`

	Retain      Retain        `json:"retain,omitzero"`
	RetainUntil time.Time     `json:"retainUntil,omitzero"`
	RetainFor   time.Duration `json:"retainFor,omitzero"` // Counted from the job's end.

	// Keep and NoPrint are only shown: no log is printed, so every log is kept.
	Keep    bool `json:"keep,omitzero"`
	NoPrint bool `json:"noPrint,omitzero"`

	// Print makes this a job for an output queue. It cannot be changed later.
	Print    bool   `json:"print,omitzero"`
	Form     string `json:"form,omitzero"`     // Empty means the default form of the queue that prints it.
	JobCount int    `json:"jobCount,omitzero"` // How often the job is printed. Zero means once.
}

func (r *Request) validate() error {
	if len(r.Files) == 0 {
		return status.MISREQPAR
	}
	tooLong := len(r.Name) > MaxJobName || len(r.Note) > MaxText || len(r.Log) > MaxText
	for _, parameter := range r.Parameters {
		tooLong = tooLong || len(parameter) > MaxText
	}
	if tooLong || r.Name == "" || len(r.Parameters) > MaxParameters || len(r.Files) > MaxFiles {
		return status.INVPARLEN
	}
	return nil
}

// DefaultLog returns the name and type of the job's log, where Log gives none.
// A character of the job's name that would mean more in a file specification
// becomes an underscore.
func (r *Request) DefaultLog() string {
	name := []byte(r.Name)
	for i, c := range name {
		plain := unicode.IsLetter(rune(c)) || unicode.IsDigit(rune(c)) || c == '$' || c == '-'
		if c < utf8.RuneSelf && !plain {
			name[i] = '_'
		}
	}
	return string(name) + ".LOG"
}

// waitingState is the state of a job that is yet to run.
func (r *Request) waitingState(now time.Time) State {
	switch {
	case r.Hold:
		return Holding
	case r.After.After(now):
		return Timed
	}
	return Pending
}

// maxCrashes is how many crashes in a row a job may be executing in before it is held.
const maxCrashes = 3

// A HoldCause says why the manager has held a job that nobody asked it to hold.
type HoldCause string

// The causes.
const (
	RepeatedCrashes HoldCause = "crashes" // It was executing in three crashes in a row.
	LeftoverProgram HoldCause = "program" // A host program of its last try could not be ended.
)

// A Reason says why a pending job has not started.
type Reason uint8

// The reasons.
const (
	QueueBusy Reason = iota + 1
	QueueStopped
	QueuePaused
	CharacteristicsMismatch
	StockMismatch
)

// An Entry describes a job in a queue. Its slices are shared and must not be changed.
type Entry struct {
	Number EntryNumber `json:"number"`
	Owner
	Request
	State     State     `json:"state"`
	Submitted time.Time `json:"submitted"`
	// Origin is the generic queue that passed the job on, if one did.
	Origin string `json:"origin,omitzero"`

	Variables []store.Text `json:"variables,omitzero"` // HOME, PATH, LANG and TZ of the submitter.
	// Umask is the submitter's. An entry of an earlier release has none, and gets the system's.
	Umask    *fs.FileMode `json:"umask,omitzero"`
	TimeZone store.Text   `json:"timeZone,omitzero"`

	Restarted    bool       `json:"restarted,omitzero"` // An earlier try was cut short.
	RestartValue store.Text `json:"restartValue,omitzero"`
	// UnendedTries counts the tries in a row that have begun and that nothing but
	// a crash has ended. It includes the one that is executing.
	UnendedTries int       `json:"unendedTries,omitzero"`
	HeldFor      HoldCause `json:"heldFor,omitzero"`

	// These are set once the job is retained. A zero Expires means never.
	Result    status.Status `json:"result,omitzero"`
	Completed time.Time     `json:"completed,omitzero"`
	Expires   time.Time     `json:"expires,omitzero"`
	// Explanation holds the messages of a print job that failed, one on each line.
	Explanation store.Text `json:"explanation,omitzero"`

	// The rest describes the moment at which the entry was read, and is not stored.
	Inaccessible bool          `json:"-"` // The reader may see only Number, Queue, Print, State and whether Result is OK.
	Reason       Reason        `json:"-"`
	PID          executive.PID `json:"-"`
	Current      int           `json:"-"` // The index of the file that is executing.
	Suspended    bool          `json:"-"`
	Aborting     bool          `json:"-"`
}

// Title is how messages name the job. It is safe to show on a terminal.
func (e *Entry) Title() string {
	return fmt.Sprintf("Job %s (queue %s, entry %d)", device.Printable(string(e.Name)), e.RestartQueue(), e.Number)
}

// Messages returns the lines that say how a job ended. They are safe to show on a terminal.
func (e *Entry) Messages() (lines []string) {
	for line := range strings.SplitSeq(cmp.Or(string(e.Explanation), e.Result.Error()), "\n") {
		lines = append(lines, device.Printable(line))
	}
	return lines
}

// RestartQueue is the queue in which the job would wait for another try.
func (e *Entry) RestartQueue() string { return cmp.Or(e.Origin, e.Queue) }

// finished returns the entry as it is retained after ending with result.
func (e Entry) finished(result status.Status, now time.Time) *Entry {
	e.State, e.Result, e.Completed = Retained, result, now
	e.UnendedTries = 0
	return &e
}

// requeued returns the entry as it waits for another try.
func (e Entry) requeued(now time.Time) *Entry {
	e.Restarted, e.State = true, e.waitingState(now)
	e.UnendedTries, e.Explanation = 0, ""
	return &e
}

func (e *Entry) holdFor(cause HoldCause) {
	e.Hold, e.State, e.HeldFor = true, Holding, cause
}

// storedVariables picks the few host variables that an entry keeps. The others
// stay out of the database because they often hold secrets. A job for another
// account does not get the submitter's home.
func storedVariables(environment []string, ownAccount bool) (kept []store.Text) {
	names := []string{"PATH", "LANG", "TZ", "DCLSH_STAND_INS", "DCLSH_STAND_IN_FAILS"}
	if ownAccount {
		names = append(names, "HOME")
	}
	for _, variable := range environment {
		if isOneOf(variable, names...) {
			kept = append(kept, store.Text(variable))
		}
	}
	return kept
}

// isOneOf reports whether a variable, written NAME=value, has one of the names.
func isOneOf(variable string, names ...string) bool {
	name, _, _ := strings.Cut(variable, "=")
	return slices.Contains(names, name)
}
