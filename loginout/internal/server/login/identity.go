package login

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"dclsh/executive"
	"dclsh/executive/logical"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/uaf"
)

// identify makes the process the user's whom its creator had in mind, or who
// gives a password.
func (j *job) identify() error {
	flags := j.p.Flags()
	createdToAsk := !j.atTerminal() && flags.Has(executive.Interactive) && !flags.Has(executive.NoPassword)
	switch {
	case j.request.Authenticate, createdToAsk:
		a, history, err := j.authenticate()
		if err != nil {
			return err
		}
		return j.become(a, history)
	case j.atTerminal():
		return j.admit(j.Accounts.HostUser().Name)
	}
	return j.admit(j.p.Username())
}

// admit logs in a user for whom the system or the job's creator vouches.
func (j *job) admit(username string) (err error) {
	defer func() {
		if err != nil {
			j.reportRefusal(username, err)
		}
	}()
	a, found := j.Accounts.Lookup(username)
	if !found {
		return status.NOUSER.With()
	}
	if err := a.Usable(j.class(), time.Now()); err != nil {
		return status.Of(err).With()
	}
	return j.become(a, j.Accounts.History(a.Name))
}

// class says which of an account's access hours apply to the job.
func (j *job) class() uaf.Class {
	switch j.p.JobType() {
	case executive.LocalJob:
		return uaf.LocalLogin
	case executive.RemoteJob:
		return uaf.RemoteLogin
	case executive.NetworkJob:
		return uaf.NetworkLogin
	case executive.DetachedJob:
		if j.atTerminal() {
			return uaf.LocalLogin
		}
	}
	return uaf.BatchLogin
}

// jobRights returns the identifiers that say how a job began.
func jobRights(kind executive.JobType) []uaf.ID {
	switch kind {
	case executive.LocalJob:
		return []uaf.ID{uaf.Interactive, uaf.Local}
	case executive.RemoteJob:
		return []uaf.ID{uaf.Interactive, uaf.Remote}
	case executive.NetworkJob:
		return []uaf.ID{uaf.Network}
	case executive.BatchJob:
		return []uaf.ID{uaf.Batch}
	}
	return nil
}

// become gives the process all that an account's record promises.
func (j *job) become(a uaf.Account, history uaf.History) error {
	home, err := j.Places.prepare(a, j.caller)
	if err != nil {
		return err
	}
	identity := executive.IdentityOf(a)
	identity.Home, identity.Rights = home, append(jobRights(j.p.JobType()), identity.Rights...)
	identity.Login.LastInteractive = history.LastInteractive
	identity.Login.LastNonInteractive = history.LastNonInteractive
	identity.Login.Failures = history.Failures
	if j.queued != nil {
		j.queued.Limit(&identity)
	}
	if err := j.assumeWithinLimit(identity); err != nil {
		return status.Of(err).With()
	}
	j.account, j.history = a, history
	j.Accounts.RecordLogin(a.Name, j.p.Mode() == executive.InteractiveMode)
	if j.atTerminal() {
		j.nameAfter(a.Name)
	}
	return j.enterHome(home)
}

// nameAfter names the process after its user or, if that name is taken, its terminal.
func (j *job) nameAfter(username string) {
	if err := j.p.SetName(username); err != nil {
		_ = j.p.SetName("_" + j.p.Terminal().Name()) // A process can do without a name.
	}
}

// enterHome defines the names of the login directory and makes it the default,
// unless the owner has called from another.
func (j *job) enterHome(home string) error {
	files := j.p.Files()
	directory := files.System().Shown(j.account.Default())
	if !strings.Contains(directory, ":") || strings.Contains(directory, "/") {
		directory = files.SpecOf(strings.TrimSuffix(home, "/") + "/")
	}
	device, _, _ := strings.Cut(directory, ":")
	err := cmp.Or(
		j.define("SYS$LOGIN", directory),
		j.define("SYS$LOGIN_DEVICE", device+":"),
		j.define("SYS$SCRATCH", directory),
	)
	if err != nil {
		return err
	}
	if j.account.HostUser && j.p.HostAccess() && j.request.Directory != "" {
		return nil
	}
	if err := files.SetDefault(directory); err != nil {
		return status.DEFDIR.With(directory).Because(err)
	}
	return nil
}

func (j *job) define(name string, values ...string) error {
	n := logical.NewName(name, security.Executive, values...)
	if len(values) == 1 {
		n = j.p.Files().System().Following(n)
	}
	_, err := j.p.Names().Define(logical.JobTable, n)
	return err
}

// definePath makes DCL$PATH a search list of the folders in the job's PATH. A
// site's own definition stands, and a job that may not see PATH gets none.
func (j *job) definePath() {
	path, _ := j.p.Environment().Lookup("PATH")
	folders := slices.DeleteFunc(filepath.SplitList(path), func(folder string) bool { return !filepath.IsAbs(folder) })
	if len(folders) > 0 && j.p.Names().Lookup("DCL$PATH") == nil {
		folders = folders[:min(len(folders), logical.MaxValues)]
		_ = j.p.Names().PresetJob(logical.NewName("DCL$PATH", security.Executive, folders...)) // A login needs no PATH.
	}
}
