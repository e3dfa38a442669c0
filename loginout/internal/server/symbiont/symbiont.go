// Package symbiont is the image that prints one job of an output queue.
//
// It lays the job's files out as pages in one file (pages.go, printout.go), which
// stays out of sight until it is whole, and then leaves that in a folder or gives it
// to the host's lp (destination.go). Its process changes between two sets of rights:
// the submitter's for whatever the submitter chose, and the system's for the
// destination that the site chose.
package symbiont

import (
	"cmp"
	"errors"

	"dclsh/executive"
	"dclsh/executive/device"
	"dclsh/executive/queue"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
	"dclsh/loginout/internal/server/login"
)

// Symbiont is the image, with the parts of a system that it uses.
type Symbiont struct {
	Loginout *login.Loginout
	// Spool is the host folder in which a job is made ready for lp. It need not exist.
	Spool string
}

// A job is one run of the image.
type job struct {
	*Symbiont
	p      *executive.Process
	queued *queue.Job

	submitter, system executive.Identity
	toDelete          []*rms.Entry
}

// Run is the image's main function.
func (s *Symbiont) Run(p *executive.Process) error {
	queued, _ := p.Payload().(*queue.Job)
	if queued == nil {
		return status.NOPRIV
	}
	j := &job{Symbiont: s, p: p, queued: queued}
	if err := j.print(); err != nil {
		return j.fail(status.NOTPRINTED.With().Because(err))
	}
	// The end is on the disk before any file goes, so no later try looks for one in vain.
	if !queued.Finish(p, status.NORMAL) {
		return nil
	}
	if err := j.deleteFiles(); err != nil {
		return j.fail(status.PRINTEDONLY.With().Because(err))
	}
	return nil
}

// fail has the job retained with the reason, unless the manager is ending it.
func (j *job) fail(err error) error {
	if j.p.Stopped() == nil {
		j.queued.Explain(j.p, status.Lines(err, status.AllParts))
	}
	return status.Of(err).Inhibit()
}

func (j *job) print() error {
	if err := j.prepareIdentities(); err != nil {
		return err
	}
	to := j.destination()
	if err := j.p.Assume(to.rights); err != nil {
		return err
	}
	file, room, err := j.create(to)
	if err != nil {
		return err
	}
	defer file.Discard()
	if err := j.p.Assume(j.submitter); err != nil {
		return err
	}
	err = j.writeJob(&pageWriter{p: j.p, file: file, form: j.queued.Form, room: room})
	if err := cmp.Or(j.p.Assume(to.rights), err); err != nil {
		return err
	}
	if to.printer != "" {
		return j.sendToPrinter(file, to.printer)
	}
	return j.keep(file)
}

// prepareIdentities works out the two sets of rights. Both keep the process's
// own user name, so that it counts against no account's limit on jobs.
func (j *job) prepareIdentities() (err error) {
	j.submitter, err = j.Loginout.OwnerOf(&j.queued.Entry)
	if err != nil {
		return err
	}
	j.submitter.Username, j.submitter.Account, j.submitter.Limits = j.p.Username(), "", executive.JobLimits{}
	j.queued.Limit(&j.submitter)
	j.system = j.submitter
	j.system.UIC, j.system.Rights = security.SystemUIC, []uaf.ID{uaf.HostAccess}
	j.system.Authorized, j.system.Default = security.AllPrivileges, security.AllPrivileges
	return nil
}

// keep gives the printout its name, and waits until it is on the disk.
func (j *job) keep(file *rms.File) error {
	if err := file.Close(j.p.Context()); err != nil {
		return openError(status.OPENOUT, file.Name(), err)
	}
	// Where the host cannot store the owner, the file stays closed to every confined account.
	_ = j.p.Files().Modify(file.Entry(), rms.Change{Owner: &j.submitter.UIC})
	defer device.Waiting(j.p.Context())()
	return j.p.Files().SyncEntry(file.Entry())
}

// deleteFiles carries out PRINT/DELETE, and returns the first failure.
func (j *job) deleteFiles() error {
	if err := j.p.Assume(j.submitter); err != nil {
		return err
	}
	var first error
	for _, entry := range j.toDelete {
		name := entry.String()
		err := j.p.Files().Delete(entry)
		if first == nil && err != nil && !errors.Is(err, status.FNF) {
			first = status.NOTDELETED.With(name).Because(err)
		}
	}
	return first
}

func openError(condition status.Status, name string, cause error) error {
	return condition.In(status.FacilityPRINT).WithSeverity(status.SeverityError).With(name).Because(cause)
}
