package queue

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/host"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/store"
)

// loginImage is the image that runs a job. It finds the [Job] in its payload.
const loginImage = "SYS$SYSTEM:LOGINOUT.EXE"

// SymbiontImage is the name under which the image that prints a job must be
// registered. It too finds the [Job] in its payload.
const SymbiontImage = "PRTSMB"

// symbiontUser is the user name of a print job's process. No account can have it,
// so the process counts against nobody's limit on jobs.
const symbiontUser = "<symbiont>"

// A Job is one try at running an entry, as LOGINOUT or the symbiont sees it.
type Job struct {
	// Entry is the entry as it was when the try began.
	Entry Entry
	// Output holds the settings of a print job's queue, and Form is the form that it prints on.
	Output Output
	Form   Form

	manager  *Manager
	settings Settings
	current  atomic.Int32
	done     chan struct{}

	// These are guarded by manager.mu.
	entry     *entry
	process   *executive.Process
	outcome   *outcome
	suspended bool
	discarded bool
	log       string
}

// An outcome is how a job ends. It is on disk from the moment that it is decided,
// and takes effect in memory when the job's process has gone.
type outcome struct {
	result      status.Status
	next        *Entry // Nil if the entry leaves its queue.
	interrupted bool
}

// launch starts a pending job on a queue.
func (m *Manager) launch(e *entry, q *queue) error {
	form := m.formFor(e.Form, q)
	if err := m.mount(form, q); err != nil {
		return err
	}
	next := e.Entry
	next.State, next.Queue = Executing, q.Name
	next.UnendedTries++
	if e.Queue != q.Name {
		next.Origin = e.Queue
	}
	if err := m.saveEntry(e.Number, &next); err != nil {
		return err
	}
	job := &Job{
		Entry: next, Output: q.Output, Form: form,
		manager: m, settings: q.Settings, done: make(chan struct{}), entry: e,
	}
	process, err := job.createProcess(job.processName())
	if errors.Is(err, status.DUPLNAM) {
		// A name that somebody has taken must not hold the queue up.
		process, err = job.createProcess("")
	}
	if err != nil {
		m.unsaved[e.Number] = new(e.Entry)
		m.flush()
		return err
	}
	m.reindex(e, &next)
	job.process = process
	e.job = job
	m.jobs[process.PID()] = job
	return nil
}

func (j *Job) createProcess(name string) (*executive.Process, error) {
	m := j.manager
	spec := executive.Spec{
		Image: loginImage, Name: name, Flags: executive.Batch, Priority: &j.settings.BasePriority,
		Payload: j, Ended: j.ended,
	}
	owner := j.Entry.Owner
	origin := executive.Origin{
		Identity:    &executive.Identity{Username: owner.Username, Account: string(owner.Account), UIC: owner.UIC},
		Launcher:    m.hostPrograms(j.Entry.Number).Launcher(host.Local{}),
		Environment: j.environment(),
	}
	if j.Entry.Print {
		spec.Image, spec.Flags = "SYS$SYSTEM:"+SymbiontImage+".EXE", executive.NoAccounting
		origin.Identity = &executive.Identity{Username: symbiontUser, UIC: security.SystemUIC}
	}
	return m.system.CreateProcess(spec, origin)
}

// environment adds what the entry stored to the system's variables that say
// who and where the host user is.
func (j *Job) environment() *host.Environment {
	shared := []string{"USER", "LOGNAME", "SHELL", "TMPDIR", "XDG_STATE_HOME", "DCLSH_ROOT"}
	isHome := func(variable store.Text) bool { return isOneOf(string(variable), "HOME") }
	if !slices.ContainsFunc(j.Entry.Variables, isHome) {
		shared = append(shared, "HOME")
	}
	environment := j.manager.system.Swapper().Environment()
	environment.Variables = slices.DeleteFunc(slices.Clone(environment.Variables), func(variable string) bool {
		return !isOneOf(variable, shared...)
	})
	for _, variable := range j.Entry.Variables {
		environment.Variables = append(environment.Variables, string(variable))
	}
	environment.TimeZone = string(j.Entry.TimeZone)
	if j.Entry.Umask != nil {
		environment.Umask = *j.Entry.Umask
	}
	return &environment
}

func (j *Job) processName() string {
	const longest = 15
	name := fmt.Sprint("BATCH_", j.Entry.Number)
	if j.Entry.Print {
		name = fmt.Sprint("SYMBIONT_", j.Entry.Number)
	}
	return name[:min(len(name), longest)]
}

// Limit gives the identity of the job's owner the priority and the quotas that
// the job and its queue call for.
func (j *Job) Limit(identity *executive.Identity) {
	identity.Priority = j.settings.BasePriority
	var authorized time.Duration
	for _, given := range identity.Quotas {
		if given.Quota == executive.CPULM {
			authorized = time.Duration(given.Value) * executive.CPUTick
		}
	}
	limit := j.settings.cpuLimit(j.Entry.CPULimit, authorized)
	ticks := min(int64((limit+executive.CPUTick-1)/executive.CPUTick), executive.MaxQuota)
	identity.Quotas = append(slices.Clip(identity.Quotas), executive.QuotaValue{Quota: executive.CPULM, Value: ticks})
	set := func(quota executive.Quota, asked, most int) {
		tooMuch := most != 0 && asked > most
		if asked == 0 || tooMuch {
			asked = most
		}
		if asked != 0 {
			identity.Quotas = append(identity.Quotas, executive.QuotaValue{Quota: quota, Value: int64(asked)})
		}
	}
	set(executive.WSDEFAULT, j.Entry.WorkingSet.Default, j.settings.WorkingSet.Default)
	set(executive.WSQUOTA, j.Entry.WorkingSet.Quota, j.settings.WorkingSet.Quota)
	set(executive.WSEXTENT, j.Entry.WorkingSet.Extent, j.settings.WorkingSet.Extent)
}

// Reach notes that the job has come to the file with this index.
func (j *Job) Reach(file int) { j.current.Store(int32(file)) }

// NoteLog notes the full specification of the job's log, for an [Incident].
func (j *Job) NoteLog(p *executive.Process, spec string) {
	j.manager.withLock(p, func(caller) { j.log = spec })
}

// Finish records that the job has run to its end, so that it is never run
// again. It reports false if the job was aborted or requeued first. The caller
// must have put the job's files on the disk.
func (j *Job) Finish(p *executive.Process, result status.Status) (recorded bool) {
	j.manager.withLock(p, func(caller) { recorded = j.recordEnd(result, j.manager.retention(j.entry, result)) })
	return recorded
}

// Fail records that the job could not begin. It has no log to say why, so its
// entry is retained with the reason.
func (j *Job) Fail(p *executive.Process, reason status.Status) {
	j.manager.withLock(p, func(caller) { j.recordEnd(reason, j.entry.finished(reason, j.manager.now())) })
}

// Explain notes the messages that say why a print job is about to fail. It has
// no log for them, so its entry is retained with them.
func (j *Job) Explain(p *executive.Process, messages []string) {
	text := strings.Join(messages, "\n")
	j.manager.withLock(p, func(caller) { j.entry.Explanation = store.Text(text[:min(len(text), MaxText)]) })
}

// recordEnd records an end that has happened, unless another was decided first.
func (j *Job) recordEnd(result status.Status, next *Entry) bool {
	if j.outcome != nil {
		return false
	}
	j.outcome = &outcome{result: result, next: next}
	j.manager.unsaved[j.entry.Number] = next
	j.manager.flush()
	return true
}

// interrupt ends the job, unless it is ending already.
func (j *Job) interrupt(result status.Status, next *Entry) error {
	m := j.manager
	if j.outcome == nil {
		if err := m.saveEntry(j.entry.Number, next); err != nil {
			return err
		}
		j.outcome = &outcome{result: result, next: next, interrupted: true}
		j.process.Delete(result)
	}
	m.interrupted = append(m.interrupted, j)
	return nil
}

// discard ends the job and removes its entry, whatever outcome it had.
func (j *Job) discard() error {
	if j.outcome != nil && j.outcome.next != nil {
		if err := j.manager.saveEntry(j.entry.Number, nil); err != nil {
			return err
		}
		j.outcome.next = nil
	}
	j.discarded = true
	return j.interrupt(status.JOBABORT, nil)
}

// awaitEnds waits for the processes of jobs to go, or for ctx to end, as it
// does when a job has interrupted itself.
func awaitEnds(ctx context.Context, jobs []*Job) {
	for _, job := range jobs {
		resume := device.Waiting(ctx)
		select {
		case <-job.done:
		case <-ctx.Done():
		}
		resume()
	}
}

// setSuspended suspends or resumes every process of the job.
func (j *Job) setSuspended(suspended bool) {
	if j.suspended == suspended {
		return
	}
	j.suspended = suspended
	j.process.SuspendJob(suspended)
}
