package login

import (
	"time"

	"dclsh/executive"
	"dclsh/executive/accounting"
	"dclsh/executive/queue"
	"dclsh/executive/status"
)

// Account writes the accounting record of a process that has ended. One that
// ran out of tries at the password has had a record for each.
func (l *Loginout) Account(info *executive.Info) {
	if info.Username != anonymous || !info.FinalStatus.Matches(status.NOTVALID) {
		record := recordOf(info)
		if record.Kind == accounting.Batch {
			l.addEntry(&record, info.PID)
		}
		l.Accounting.Add(&record)
	}
}

func (l *Loginout) addEntry(record *accounting.Record, pid executive.PID) {
	if found, queued := l.entries.LoadAndDelete(pid); queued {
		entry := found.(*queue.Entry)
		record.Entry, record.Queue, record.Job = uint32(entry.Number), entry.Queue, string(entry.Name)
	}
}

// recordFailure keeps the true cause of a failure for the manager. A name that
// is no account's is left out, because it is so often a password.
func (j *job) recordFailure(name string, cause error) {
	info := j.p.Info()
	info.Ended, info.FinalStatus = time.Now(), status.Of(cause)
	record := recordOf(&info)
	record.Kind = accounting.LoginFailure
	if a, found := j.Accounts.Lookup(name); found {
		record.Username, record.Account, record.UIC = a.Name, string(a.Account), a.UIC
	}
	j.Accounting.Add(&record)
	j.reportRefusal(record.Username, cause)
}

func recordOf(info *executive.Info) accounting.Record {
	return accounting.Record{
		Kind: kindOf(info), PID: uint32(info.PID), Owner: uint32(info.Owner),
		Name: info.Name, Username: info.Username, Account: info.Account, Terminal: info.Terminal,
		UIC: info.UIC, Priority: info.Priority, Privileges: info.Privileges.Current,
		Start: info.Created, Finish: info.Ended, Status: info.FinalStatus, CPU: info.CPUTime,
		BufferedIO: info.BufferedIO, DirectIO: info.DirectIO, PageFaults: info.PageFaults, Images: info.Images,
	}
}

func kindOf(info *executive.Info) accounting.Kind {
	switch {
	case info.Username == anonymous:
		return accounting.LoginFailure
	case info.Owner != 0:
		return accounting.Subprocess
	}
	return [...]accounting.Kind{
		executive.OtherMode: accounting.Detached, executive.NetworkMode: accounting.Network,
		executive.BatchMode: accounting.Batch, executive.InteractiveMode: accounting.Interactive,
	}[info.Mode()]
}
