package login

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"dclsh/dcl"
	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/queue"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/executive/store"
)

// runQueued is the life of a job that the queue manager has started.
func (j *job) runQueued() error {
	entry := &j.queued.Entry
	j.entries.Store(j.p.PID(), entry)
	log, err := j.enterQueued()
	if err != nil {
		if j.p.Stopped() == nil {
			j.queued.Fail(j.p, status.Of(err))
		}
		return status.Of(err)
	}
	j.noteLog(log)
	j.bindBatchStreams(log)
	s := j.CLI.Start(j.p, dcl.Options{
		Verify: true, Restarted: entry.Restarted, RestartValue: string(entry.RestartValue),
	})
	parameters := make([]string, len(entry.Parameters))
	for i, parameter := range entry.Parameters {
		parameters[i] = string(parameter)
	}
	files := slices.Clone(entry.Files)
	result := j.runBatch(s, files, parameters)
	// A job that is being deleted has not finished, and the manager decides its fate.
	if j.p.Stopped() == nil && j.queued.Finish(j.p, result) {
		j.deleteFiles(files)
		s.Logout()
	}
	if err := log.Close(j.p.Context()); err != nil && result.OK() {
		return status.Of(err)
	}
	return result
}

// enterQueued logs the job's owner in, and creates the log.
func (j *job) enterQueued() (log device.Stream, err error) {
	entry := &j.queued.Entry
	if err := j.admit(entry.Username); err != nil {
		return nil, err
	}
	if entry.NoLog {
		return device.Null{}, nil
	}
	name := rms.Name{Spec: cmp.Or(j.p.Files().System().Shown(string(entry.Log)), entry.DefaultLog())}
	return j.p.Files().Open(j.p.Context(), name, rms.Options{Access: rms.Write, Log: true})
}

// OwnerOf returns the identity that an entry's user has now, without logging in.
func (l *Loginout) OwnerOf(entry *queue.Entry) (executive.Identity, error) {
	account, found := l.Accounts.Lookup(entry.Username)
	if !found {
		return executive.Identity{}, status.NOUSER.With()
	}
	identity := executive.IdentityOf(account)
	home, err := l.Places.prepare(account, submitterOf(entry))
	identity.Home = home
	return identity, err
}

// noteLog tells the queue manager where the log is, by a name that needs none of the job's logical names.
func (j *job) noteLog(log device.Stream) {
	file, onDisk := log.(*rms.File)
	if !onDisk {
		return
	}
	parsed, err := j.p.Files().Parse(rms.Name{Spec: file.Name()}, rms.ParseOptions{NoConceal: true})
	if err == nil {
		j.queued.NoteLog(j.p, parsed.String())
	}
}

// runInForeground is dclsh --batch: a job in no queue, whose log is the caller's output.
func (j *job) runInForeground() error {
	j.bindBatchStreams(j.p.Files().Bound(rms.Output))
	s := j.CLI.Start(j.p, dcl.Options{Verify: true, Traceback: j.request.Traceback})
	result := j.runBatch(s, []queue.File{{Spec: store.Text(j.request.Procedure)}}, j.request.Parameters)
	s.Logout()
	return result
}

func (j *job) bindBatchStreams(log device.Stream) {
	files := j.p.Files()
	files.Bind(rms.Input, device.Null{})
	files.Bind(rms.Command, device.Null{})
	files.Bind(rms.Output, log)
	files.Bind(rms.Error, log)
}

// runBatch runs the login procedures and then the job's own, until one of them
// ends with an error, and puts what they wrote on the disk. It returns the job's
// final status. A file that was replaced gets its replacement's specification.
func (j *job) runBatch(s *dcl.Session, files []queue.File, parameters []string) status.Status {
	result := j.runFiles(s, files, parameters)
	if j.p.Stopped() != nil {
		return result
	}
	resume := device.Waiting(j.p.Context())
	err := j.p.Files().Sync()
	resume()
	if err == nil {
		return result
	}
	j.write(rms.Output, status.Lines(err, status.AllParts)...)
	if endsJob(result) {
		return result
	}
	return status.Of(err).Inhibit()
}

func endsJob(result status.Status) bool {
	return !result.OK() && result.Severity() != status.SeverityWarning
}

func (j *job) runFiles(s *dcl.Session, files []queue.File, parameters []string) status.Status {
	j.definePath()
	if err := j.loginProcedures(s); err != nil {
		j.write(rms.Output, status.Lines(err, status.AllParts)...)
		return status.Of(err).Inhibit()
	}
	for i := range files {
		if s.Ended() || endsJob(s.Status()) {
			break
		}
		if j.queued != nil {
			j.queued.Reach(i)
		}
		if replacement := Replacement(j.p, files[i]); replacement != nil {
			files[i].Spec = store.Text(replacement.String())
		}
		if i > 0 {
			s.SetVerify()
		}
		s.JobFile(j.p.Files().System().Shown(string(files[i].Spec)), parameters...)
	}
	return s.Status()
}

// Replacement returns the file that a host tool has put in the place of a
// submitted one, or nil. Such a file has lost the version number, and so shows
// a lower one. Unlike an older version that a deletion has left on top, it was
// written later than all of those.
func Replacement(p *executive.Process, file queue.File) *rms.Entry {
	if !file.Newest {
		return nil
	}
	files, ctx, submitted := p.Files(), p.Context(), rms.Name{Spec: string(file.Spec)}
	if _, err := files.Find(ctx, submitted); !errors.Is(err, status.FNF) {
		return nil
	}
	parsed, err := files.Parse(submitted, rms.ParseOptions{})
	if err != nil {
		return nil
	}
	version, _ := strconv.Atoi(strings.TrimPrefix(parsed.Version, ";"))
	parsed.Version = ";0"
	newest, err := files.Find(ctx, rms.Name{Spec: parsed.String()})
	if err != nil || newest.Version() > version {
		return nil
	}
	info, err := files.Stat(newest)
	if err != nil || !info.Modified.After(file.OlderModified) {
		return nil
	}
	return newest
}

// deleteFiles carries out SUBMIT/DELETE, with the rights of the job's owner.
func (j *job) deleteFiles(files []queue.File) {
	for _, file := range files {
		if !file.Delete {
			continue
		}
		found, err := j.p.Files().Find(j.p.Context(), rms.Name{Spec: string(file.Spec)})
		if err == nil {
			err = j.p.Files().Delete(found)
		}
		if err != nil {
			failure := status.NOTDELETED.With(string(file.Spec)).Because(err)
			j.write(rms.Output, status.Lines(failure, status.AllParts)...)
		}
	}
}
