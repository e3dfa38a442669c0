package folder

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
)

// AdmitFilled is [Locked.Admit] for a new file that fill writes. If that fails, the file is removed.
func (l *Locked) AdmitFilled(r Request, mode fs.FileMode, fill func(*os.File) error) (number int, err error) {
	enter := func(name string) error {
		file, err := l.Create(name, os.O_WRONLY, mode)
		if err != nil {
			return err
		}
		if err := cmp.Or(fill(file), file.Close()); err != nil {
			_ = l.unlink(name) // The first failure is the one to report.
			return err
		}
		return nil
	}
	// The only version of a name is 1 without a stamp, which would cost as much as its data.
	if r.Number == 1 && l.Family(r.Name) == nil {
		err := enter(r.Name)
		if err == nil {
			l.familyFor(r.Name).Kind = File
		}
		if !errors.Is(err, fs.ErrExist) {
			return 1, err
		}
	}
	return l.Admit(r, File, enter)
}
