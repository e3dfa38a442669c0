package login

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"dclsh/dcl"
	"dclsh/executive"
	"dclsh/executive/logical"
	"dclsh/executive/queue"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
)

// failedJobs is the system logical name that says who hears of failed jobs by mail.
const failedJobs = "DCLSH$FAILED_JOBS"

// Report tells the operators of a job that has failed or a queue that has stopped.
func (l *Loginout) Report(system *executive.System, incident queue.Incident) {
	job := incident.Job
	if job == nil {
		l.tell(system, fmt.Sprintf("Queue %s has been stopped or paused by user %s", incident.Queue.Name, incident.By))
		return
	}
	summary := fmt.Sprintf("Job %s (queue %s, entry %d) of user %s failed",
		job.Name, job.Queue, job.Number, job.Username)
	lines := append([]string{summary + " with status " + job.Result.Hex()}, describeStatus(job.Result)...)
	if incident.Log != "" {
		lines = append(lines, "Log file is "+incident.Log)
	}
	l.tell(system, lines...)
	query := logical.Query{Name: failedJobs, Table: logical.SystemTable}
	if name, _, _ := system.Swapper().Names().Translate(query); name != nil {
		l.mailFailure(system, incident, summary+" on "+system.Node(), lines)
	}
}

func describeStatus(err error) []string { return status.Lines(status.Of(err), status.AllParts) }

func (l *Loginout) tell(system *executive.System, lines ...string) {
	// There is nobody left to tell that the log cannot be written.
	_ = l.CLI.TellOperator(system, dcl.Notice{From: "JOB_CONTROL", Lines: lines})
}

// mailFailure sends the mail from a process of SYSTEM. A slow sendmail then
// holds up the next report only for a while.
func (l *Loginout) mailFailure(system *executive.System, incident queue.Incident, subject string, lines []string) {
	const patience = 3 * time.Second
	lines = append(lines, l.endOfLog(system, incident)...)
	complain := func(err error) {
		heading := fmt.Sprintf("The failure of entry %d could not be mailed to %s", incident.Job.Number, failedJobs)
		l.tell(system, append([]string{heading}, status.Lines(err, status.AllParts)...)...)
	}
	send := func(p *executive.Process) error {
		if err := l.CLI.SendMail(p, []string{failedJobs}, subject, lines); err != nil {
			complain(err)
		}
		return nil
	}
	manager, _ := l.Places.Resolver.Locate("SYS$MANAGER:") // Without it the default is SYS$SYSROOT.
	identity := l.systemIdentity()
	p, err := system.CreateProcess(executive.Spec{Main: send, Flags: executive.NoAccounting},
		executive.Origin{Identity: &identity, Directory: manager})
	if err != nil {
		complain(err)
		return
	}
	select {
	case <-p.Done():
	case <-time.After(patience):
	}
}

// endOfLog reads a job's log in a process of the job's owner, since the owner
// chose the file and may have put another in its place.
func (l *Loginout) endOfLog(system *executive.System, incident queue.Incident) []string {
	const timeout = 10 * time.Second
	account, found := l.Accounts.Lookup(incident.Job.Username)
	if incident.Log == "" || !found {
		return nil
	}
	unreadable := func(err error) []string {
		return append([]string{"", "The log cannot be read:"}, status.Lines(err, status.AllParts)...)
	}
	home, err := l.Places.prepare(account, submitterOf(incident.Job))
	if err != nil {
		return unreadable(err)
	}
	identity := executive.IdentityOf(account)
	identity.Home, identity.Rights = home, append(jobRights(executive.BatchJob), identity.Rights...)
	// The account's limits on jobs are no reason to leave the log out.
	identity.Limits = executive.JobLimits{}
	var records []string
	read := func(p *executive.Process) error {
		records, err = lastRecords(p, incident.Log)
		return nil
	}
	p, failure := system.CreateProcess(executive.Spec{Main: read, Flags: executive.NoAccounting},
		executive.Origin{Identity: &identity, Directory: home})
	if failure != nil {
		return unreadable(failure)
	}
	select {
	case <-p.Done():
	case <-time.After(timeout):
		p.Delete(status.TIMEOUT)
		return unreadable(status.TIMEOUT)
	}
	if err != nil {
		return unreadable(err)
	}
	return append([]string{"", "The log ends:", ""}, records...)
}

func lastRecords(p *executive.Process, spec string) (records []string, err error) {
	const count, longest = 50, 1000
	ctx, files := p.Context(), p.Files()
	entry, err := files.FindOne(rms.Name{Spec: spec})
	if err != nil {
		return nil, err
	}
	if !entry.OnDisk() {
		return nil, status.DEV
	}
	stream, err := files.OpenEntry(ctx, entry, rms.Options{Share: rms.ShareWrite, Bounded: true})
	if err != nil {
		return nil, err
	}
	defer stream.Close(ctx)
	file, onDisk := stream.(*rms.File)
	if !onDisk {
		return nil, status.DEV
	}
	if err := file.SkipToLast(ctx, count); err != nil {
		return nil, err
	}
	for record, err := file.Get(ctx); err == nil && len(records) < count; record, err = file.Get(ctx) {
		records = append(records, strings.Clone(record[:min(len(record), longest)]))
	}
	return records, nil
}

// reportRefusal tells the security operators of a login that has failed.
func (j *job) reportRefusal(username string, cause error) {
	if j.p.Stopped() != nil {
		return
	}
	info := j.p.Info()
	if username == anonymous {
		username = "<unknown>"
	}
	lines := []string{
		"Login failure of user " + username,
		fmt.Sprintf("Process %s, terminal %s", info.PID, cmp.Or(info.Terminal, "none")),
	}
	defer j.p.Waiting()()
	// The caller learns nothing of the log.
	_ = j.CLI.TellOperator(j.p.System(), dcl.Notice{
		From: "AUDIT$SERVER", Security: true, Lines: append(lines, describeStatus(cause)...),
	})
}

// systemIdentity is SYSTEM with every privilege, and none of the account's flags or limits on jobs.
func (l *Loginout) systemIdentity() executive.Identity {
	account, _ := l.Accounts.Lookup(uaf.SystemName)
	return executive.Identity{
		Username: account.Name, Account: string(account.Account), UIC: security.SystemUIC,
		Authorized: security.AllPrivileges, Default: security.AllPrivileges, Rights: []uaf.ID{uaf.HostAccess},
		Priority: account.Priority, Quotas: executive.IdentityOf(account).Quotas,
	}
}
