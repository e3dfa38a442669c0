package batch

import (
	"fmt"
	"strings"
	"time"

	"dclsh/dcl/internal/profile"
	"dclsh/executive/device"
	"dclsh/executive/queue"
	"dclsh/executive/store"
	"dclsh/executive/vmstime"
)

const (
	queueColumns = "  Entry  Jobname         Username             Status"
	queueRules   = "  -----  -------         --------             ------"
	entryColumns = "  Entry  Jobname         Username     Blocks  Status"
	entryRules   = "  -----  -------         --------     ------  ------"

	indent    = "         "
	nameWidth = 15
	lineWidth = 132
)

func (r request) local(t time.Time) time.Time { return t.In(r.Process().Location()) }

func (r request) timestamp(t time.Time) string { return strings.TrimSpace(vmstime.Format(r.local(t))) }

func (r request) minutes(t time.Time) string {
	return strings.TrimSpace(vmstime.FormatMinutes(r.local(t)))
}

func (r request) detailed() bool { return r.Has("FULL") || r.Has("FILES") }

// shown makes one user's text safe for another's terminal.
func shown(text store.Text) string { return device.Printable(string(text)) }

// shownSpec is shown for a file specification.
func (r request) shownSpec(text store.Text) string {
	return device.Printable(r.Files().System().Shown(string(text)))
}

func quoted(text store.Text) string { return `"` + shown(text) + `"` }

// A qualifierList describes settings in the form in which they were asked for.
type qualifierList []string

func (l *qualifierList) add(given bool, format string, args ...any) {
	if given {
		*l = append(*l, fmt.Sprintf(format, args...))
	}
}

func (l *qualifierList) addList(name string, values []string) {
	l.add(len(values) > 0, "/%s=(%s)", name, strings.Join(values, ","))
}

func (l *qualifierList) addLimit(name string, limit time.Duration) {
	l.add(limit == queue.Infinite, "/%s=INFINITE", name)
	l.add(limit > 0, "/%s=%s", name, deltaText(limit))
}

func (l *qualifierList) addWorkingSet(w queue.WorkingSet) {
	l.add(w.Default != 0, "/WSDEFAULT=%d", w.Default)
	l.add(w.Extent != 0, "/WSEXTENT=%d", w.Extent)
	l.add(w.Quota != 0, "/WSQUOTA=%d", w.Quota)
}

// fill lays the list out in indented lines.
func (l qualifierList) fill(margin string) (lines []string) {
	for _, word := range l {
		last := len(lines) - 1
		if last >= 0 {
			// OpenVMS leaves this blank at the end of a line that is continued.
			lines[last] += " "
		}
		if last >= 0 && len(lines[last])+len(word) <= lineWidth {
			lines[last] += word
		} else {
			lines = append(lines, margin+word)
		}
	}
	return lines
}

// deltaText writes a delta time as a command would give it.
func deltaText(d time.Duration) string {
	text := strings.Replace(strings.TrimSpace(vmstime.FormatDelta(d)), " ", "-", 1)
	return strings.TrimSuffix(strings.TrimPrefix(text, "0-"), ".00")
}

func (r request) queueHeading(q *queue.Queue) []string {
	title := capitalized(kindText(q)) + " " + q.Name
	if q.Executes() || q.Activity() != queue.IsIdle {
		title += ", " + string(q.Activity())
	}
	if q.StopPending() {
		title += ", stop pending"
	}
	if q.Closed {
		title += ", closed"
	}
	lines := []string{title + r.placeText(q)}
	if q.Description != "" && !r.Has("BRIEF") {
		lines = append(lines, "  <"+shown(q.Description)+">")
	}
	if r.Has("FULL") {
		lines = append(lines, r.queueSettings(q).fill("  ")...)
		lines = append(lines, profile.Notation{Class: profile.Queue(), Accounts: r.Site().Accounts}.Lines(q.ACL)...)
	}
	return lines
}

// placeText ends a queue's heading with where it runs. One that has never run is nowhere, unless it has a destination.
func (r request) placeText(q *queue.Queue) (text string) {
	switch {
	case q.Output.AssignedTo != "":
		return ", assigned to " + q.Output.AssignedTo
	case q.Generic:
		return ""
	case q.Mode != queue.Initialized || q.Output.On != "":
		text = ", on " + r.Process().System().Node() + "::"
		if q.Kind.Prints() {
			text += destinationText(q.Output.On)
		}
	}
	if q.Kind.Prints() {
		text += ", mounted form " + r.formTitle(q.Output.Mounted())
	}
	return text
}

func (r request) queueSettings(q *queue.Queue) (l qualifierList) {
	l.add(q.Executes(), "/BASE_PRIORITY=%d", q.BasePriority)
	l.add(q.Characteristics != "", "/CHAR=(%s)", q.Characteristics)
	l.addLimit("CPUDEFAULT", q.CPUDefault)
	l.addLimit("CPUMAXIMUM", q.CPUMaximum)
	if q.Kind.Prints() && q.Executes() {
		l.addList("DEFAULT", r.defaultWords(&q.Output))
	}
	l.add(q.NoGeneric, "/NOENABLE_GENERIC")
	l.add(len(q.Targets) > 0, "/GENERIC=(%s)", strings.Join(q.Targets, ","))
	l.add(q.Executes() && (!q.Kind.Prints() || q.JobLimit != 1), "/JOB_LIMIT=%d", q.JobLimit)
	l.add(q.Output.Library != "", "/LIBRARY=%s", shown(q.Output.Library))
	l.add(true, "/OWNER=%s", r.Site().Accounts.FormatUIC(q.Owner))
	l.add(q.Output.Processor != "", "/PROCESSOR=%s", shown(q.Output.Processor))
	l.add(true, "/PROTECTION=(%s)", strings.ReplaceAll(q.Protection.Format(queue.ProtectionLetters), " ", ""))
	l.add(q.Retain == queue.RetainAll, "/RETAIN")
	l.add(q.Retain == queue.RetainErrors, "/RETAIN=ERROR")
	l.addList("SEPARATE", separationWords(&q.Output))
	l.addWorkingSet(q.WorkingSet)
	return l
}

func summary(q *queue.Queue) []string {
	var counts qualifierList
	for _, s := range jobStates() {
		counts.add(q.Jobs[s.state] > 0, "%d %s", q.Jobs[s.state], s.summary)
	}
	counts.add(len(counts) == 0, "queue is empty")
	return []string{"", "    Job summary:  " + strings.Join(counts, ", ")}
}

// row is a job's line in a listing. A long name pushes the rest onto a second
// line, and the reason for a failure or for an automatic hold follows.
func (r request) row(e *queue.Entry) (lines []string) {
	name := shown(e.Name)
	if e.Inaccessible {
		name = "no privilege"
	}
	left := fmt.Sprintf("%7d  %-*s", e.Number, nameWidth, name)
	if len(name) > nameWidth {
		lines, left = []string{left}, indent+strings.Repeat(" ", nameWidth)
	}
	owner := e.Username
	if e.Print && !e.Inaccessible {
		owner = fmt.Sprintf("%-12s %6d", e.Username, e.Blocks())
	}
	lines = append(lines, fmt.Sprintf("%s %-20s %s", left, owner, r.condition(e)))
	if e.State == queue.Retained && !e.Inaccessible && !e.Result.OK() {
		for _, message := range e.Messages() {
			lines = append(lines, "       "+message)
		}
	}
	if e.HeldFor != "" {
		lines = append(lines, indent+holdExplanation(e.HeldFor))
	}
	return lines
}

func holdExplanation(cause queue.HoldCause) string {
	if cause == queue.RepeatedCrashes {
		return "Held because it was executing in three system crashes in a row; SET ENTRY/RELEASE runs it again"
	}
	return "Held because a host program of its last try could not be ended; SET ENTRY/RELEASE runs it again"
}

func (r request) condition(e *queue.Entry) string {
	switch {
	case e.Aborting:
		return "Aborting"
	case e.Suspended:
		return "Suspended"
	case e.State == queue.Executing:
		return capitalized(runningWord(e))
	case e.Reason == queue.StockMismatch:
		return "Pending (stock type mismatch)"
	case e.Reason == queue.QueueStopped && r.Has("FULL"):
		return "Pending (queue stopped)"
	case e.Reason == queue.QueueBusy && r.Has("FULL"):
		return "Pending (queue busy)"
	case e.Reason == queue.CharacteristicsMismatch:
		return "Pending (characteristics mismatch)"
	case e.State == queue.Pending:
		return "Pending"
	case e.State == queue.Timed && !e.Inaccessible:
		return "Holding until " + r.timestamp(e.After)
	case e.State != queue.Retained:
		return "Holding"
	case !e.Expires.IsZero():
		return "Retained until " + r.timestamp(e.Expires)
	case e.Result.OK():
		return "Retained on completion"
	}
	return "Retained on error"
}

func location(q *queue.Queue) string {
	if !q.Executes() {
		return indent + "On " + kindText(q) + " " + q.Name
	}
	return fmt.Sprintf("%sOn %s %s %s", indent, q.Activity(), kindText(q), q.Name)
}

func runningWord(e *queue.Entry) string {
	if e.Print {
		return "printing"
	}
	return "executing"
}

// details are the lines that /FULL and /FILES add, and the end of a retained job.
func (r request) details(e *queue.Entry) (lines []string) {
	if e.Inaccessible {
		return nil
	}
	if r.Has("FULL") {
		lines = r.jobSettings(e).fill(indent)
	}
	if r.detailed() {
		lines = append(lines, r.fileLines(e)...)
	}
	if e.State == queue.Retained {
		lines = append(lines, indent+"Completed "+r.timestamp(e.Completed)+" on queue "+e.Queue)
	}
	return lines
}

func (r request) fileLines(e *queue.Entry) (lines []string) {
	for i, file := range e.Files {
		line := qualifierList{"File: _" + r.shownSpec(file.Spec)}
		line.add(file.Delete, "/DELETE")
		line = append(line, layoutWords(file.Layout)...)
		line.add(e.State == queue.Executing && i == e.Current, "(%s)", runningWord(e))
		lines = append(lines, indent+strings.Join(line, " "))
	}
	return lines
}

func (r request) jobSettings(e *queue.Entry) qualifierList {
	parameters := make([]string, len(e.Parameters))
	for i, parameter := range e.Parameters {
		parameters[i] = quoted(parameter)
	}
	l := qualifierList{"Submitted " + r.timestamp(e.Submitted)}
	l.add(e.Characteristics != "", "/CHAR=(%s)", e.Characteristics)
	l.addLimit("CPU", e.CPULimit)
	l.add(e.Form != "", "/FORM=%s", e.Form)
	l.add(e.JobCount > 1, "/JOB_COUNT=%d", e.JobCount)
	l.add(e.Keep, "/KEEP")
	l.add(e.Log != "", "/LOG=%s", r.shownSpec(e.Log))
	l.add(e.NoLog, "/NOLOG")
	l.add(e.Note != "", "/NOTE=%s", quoted(e.Note))
	l.add(e.Notify, "/NOTIFY")
	l.add(len(parameters) > 0, "/PARAM=(%s)", strings.Join(parameters, ","))
	l.add(e.NoPrint, "/NOPRINT")
	l.add(true, "/PRIORITY=%d", e.Priority)
	l.add(e.Restart && !e.Print, "/RESTART=%s", e.RestartQueue())
	l.add(e.RestartValue != "", "/RESTART_VALUE=%s", quoted(e.RestartValue))
	l.add(!e.Restart && e.Print, "/NORESTART")
	l.add(e.Retain == queue.RetainAll, "/RETAIN=ALWAYS")
	l.add(e.Retain == queue.RetainErrors, "/RETAIN=ERROR")
	l.add(e.RetainFor > 0, `/RETAIN=UNTIL="+%s"`, deltaText(e.RetainFor))
	l.add(!e.RetainUntil.IsZero(), `/RETAIN=UNTIL="%s"`, r.minutes(e.RetainUntil))
	l.addWorkingSet(e.WorkingSet)
	return l
}
