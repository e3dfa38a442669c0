package batch

import (
	"fmt"
	"strings"
	"time"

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
		if last := len(lines) - 1; last >= 0 && len(lines[last])+1+len(word) <= lineWidth {
			lines[last] += " " + word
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
	title := "Batch queue " + q.Name
	if q.Generic {
		title = "Generic batch queue " + q.Name
	}
	if !q.Generic || q.Activity() != queue.IsIdle {
		title += ", " + string(q.Activity())
	}
	if q.StopPending() {
		title += ", stop pending"
	}
	if q.Closed {
		title += ", closed"
	}
	if !q.Generic {
		title += ", on " + r.Process().System().Node() + "::"
	}
	lines := []string{title}
	if q.Description != "" {
		lines = append(lines, "  <"+shown(q.Description)+">")
	}
	if r.Has("FULL") {
		lines = append(lines, r.queueSettings(q).fill("  ")...)
	}
	return lines
}

func (r request) queueSettings(q *queue.Queue) (l qualifierList) {
	l.add(!q.Generic, "/BASE_PRIORITY=%d", q.BasePriority)
	l.add(q.Characteristics != "", "/CHAR=(%s)", q.Characteristics)
	l.addLimit("CPUDEFAULT", q.CPUDefault)
	l.addLimit("CPUMAXIMUM", q.CPUMaximum)
	l.add(len(q.Targets) > 0, "/GENERIC=(%s)", strings.Join(q.Targets, ","))
	l.add(!q.Generic, "/JOB_LIMIT=%d", q.JobLimit)
	l.add(true, "/OWNER=%s", r.Site().Accounts.FormatUIC(q.Owner))
	l.add(true, "/PROTECTION=(%s)", strings.ReplaceAll(q.Protection.Format(queue.ProtectionLetters), " ", ""))
	l.add(q.Retain == queue.RetainAll, "/RETAIN")
	l.add(q.Retain == queue.RetainErrors, "/RETAIN=ERROR")
	l.addWorkingSet(q.WorkingSet)
	return l
}

func summary(q *queue.Queue) []string {
	var counts qualifierList
	for _, s := range jobStates() {
		counts.add(q.Jobs[s.state] > 0, "%d %s", q.Jobs[s.state], s.summary)
	}
	if len(counts) == 0 {
		return nil
	}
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
	lines = append(lines, fmt.Sprintf("%s %-20s %s", left, e.Username, r.condition(e)))
	if e.State == queue.Retained && !e.Inaccessible && !e.Result.OK() {
		lines = append(lines, "       "+e.Result.Error())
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
		return "Executing"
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
	case e.Inaccessible:
		return "Retained"
	case e.Result.OK():
		return "Retained on completion"
	}
	return "Retained on error"
}

func location(q *queue.Queue) string {
	if q.Generic {
		return indent + "On generic batch queue " + q.Name
	}
	return fmt.Sprintf("%sOn %s batch queue %s", indent, q.Activity(), q.Name)
}

// details are the lines that /FULL and /FILES add.
func (r request) details(e *queue.Entry) (lines []string) {
	if e.Inaccessible || !r.detailed() {
		return nil
	}
	if r.Has("FULL") {
		lines = r.jobSettings(e).fill(indent)
	}
	for i, file := range e.Files {
		line := qualifierList{"File: _" + r.shownSpec(file.Spec)}
		line.add(file.Delete, "/DELETE")
		line.add(e.State == queue.Executing && i == e.Current, "(executing)")
		lines = append(lines, indent+strings.Join(line, " "))
	}
	if r.Has("FULL") && e.State == queue.Retained {
		lines = append(lines, indent+"Completed "+r.timestamp(e.Completed)+" on queue "+e.Queue)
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
	l.addLimit("CPUTIME", e.CPULimit)
	l.add(e.Keep, "/KEEP")
	l.add(e.Log != "", "/LOG=%s", r.shownSpec(e.Log))
	l.add(e.NoLog, "/NOLOG")
	l.add(e.Note != "", "/NOTE=%s", quoted(e.Note))
	l.add(e.Notify, "/NOTIFY")
	l.add(len(parameters) > 0, "/PARAM=(%s)", strings.Join(parameters, ","))
	l.add(e.NoPrint, "/NOPRINT")
	l.add(true, "/PRIORITY=%d", e.Priority)
	l.add(e.Restart, "/RESTART=%s", e.RestartQueue())
	l.add(e.Retain == queue.RetainAll, "/RETAIN=ALWAYS")
	l.add(e.Retain == queue.RetainErrors, "/RETAIN=ERROR")
	l.add(e.RetainFor > 0, `/RETAIN=UNTIL="+%s"`, deltaText(e.RetainFor))
	l.add(!e.RetainUntil.IsZero(), `/RETAIN=UNTIL="%s"`, r.timestamp(e.RetainUntil))
	l.addWorkingSet(e.WorkingSet)
	return l
}
