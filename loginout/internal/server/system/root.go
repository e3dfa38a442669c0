package system

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// A root is the host folder that holds a system's files.
type root string

func (r root) path(names ...string) string {
	return filepath.Join(string(r), filepath.Join(names...))
}

// database holds the accounts, the queues and the accounting records.
func (r root) database() string { return r.path("system.db") }

// sysRoot is behind SYS$SYSROOT, and manager behind SYS$MANAGER.
func (r root) sysRoot() string { return r.path("sys0") }
func (r root) manager() string { return r.path("sys0", "sysmgr") }

// images is behind SYS$SYSTEM.
func (r root) images() string { return r.path("sys0", "sysexe") }

// examples is behind SYS$EXAMPLES.
func (r root) examples() string { return r.path("sys0", "syshlp", "examples") }

// users holds a login folder for each account that names none.
func (r root) users() string { return r.path("users") }

// mail holds a Maildir for each account that has had mail.
func (r root) mail() string { return r.path("mail") }

// spool is where a print job is made ready for the host's lp.
func (r root) spool() string { return r.path("spool") }

// hostPrograms records the running host programs of batch and detached jobs.
func (r root) hostPrograms() string { return r.path("ledgers") }

// install gives a folder a procedure if it has none of that name, and reports
// whether the one that is there has the stock text. The file appears whole or
// not at all.
func (r root) install(folder, name, stock string) (unchanged bool, err error) {
	path := filepath.Join(folder, name)
	text, err := os.ReadFile(path)
	if !errors.Is(err, fs.ErrNotExist) {
		return string(text) == stock, nil
	}
	draft := r.path(name + ".new")
	if err := errors.Join(os.MkdirAll(folder, 0o755), os.WriteFile(draft, []byte(stock), 0o644)); err != nil {
		return false, err
	}
	return true, os.Rename(draft, path)
}

// touchOperatorLog makes an empty log if there is none, since procedures search it before anything is logged.
func (r root) touchOperatorLog() {
	file, err := os.OpenFile(filepath.Join(r.manager(), "operator.log"), os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if err == nil {
		file.Close()
	}
}

// installExamples gives SYS$EXAMPLES those that it lacks.
func (r root) installExamples(examples fs.FS) error {
	names, err := fs.Glob(examples, "*")
	for _, name := range names {
		text, _ := fs.ReadFile(examples, name) // It has just been listed.
		if _, err := r.install(r.examples(), name, string(text)); err != nil {
			return err
		}
	}
	return err
}
