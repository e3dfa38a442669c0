package login

import (
	"cmp"

	"dclsh/dcl"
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
	defer log.Close(j.p.Context())
	j.bindBatchStreams(log)
	s := j.CLI.Start(j.p, dcl.Options{Verify: true, Restarted: entry.Restarted, RestartValue: string(entry.RestartValue)})
	parameters := make([]string, len(entry.Parameters))
	for i, parameter := range entry.Parameters {
		parameters[i] = string(parameter)
	}
	result := j.runBatch(s, entry.Files, parameters)
	// A job that is being deleted has not finished, and the manager decides its fate.
	if j.p.Stopped() == nil && j.queued.Finish(j.p, result) {
		j.deleteFiles(entry.Files)
		s.Logout()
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
	name := rms.Name{Spec: cmp.Or(string(entry.Log), entry.DefaultLog())}
	return j.p.Files().Open(j.p.Context(), name, rms.Options{Access: rms.Write, Log: true})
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
// ends with an error. It returns the job's final status.
func (j *job) runBatch(s *dcl.Session, files []queue.File, parameters []string) status.Status {
	j.definePath()
	if err := j.loginProcedures(s); err != nil {
		j.write(rms.Output, status.Lines(err, status.AllParts)...)
		return status.Of(err).Inhibit()
	}
	for i, file := range files {
		if result := s.Status(); s.Ended() || !result.OK() && result.Severity() != status.SeverityWarning {
			break
		}
		if j.queued != nil {
			j.queued.Reach(i)
		}
		s.JobFile(string(file.Spec), parameters...)
	}
	return s.Status()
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
			j.write(rms.Output, status.Lines(status.NOTDELETED.With(string(file.Spec)).Because(err), status.AllParts)...)
		}
	}
}
