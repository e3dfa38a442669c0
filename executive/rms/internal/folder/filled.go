package folder

import (
	"cmp"
	"io/fs"
	"os"
)

// AdmitFilled is [Locked.Admit] for a new file that fill writes. If that fails, the file is removed.
func (l *Locked) AdmitFilled(r Request, mode fs.FileMode, fill func(*os.File) error) (number int, err error) {
	return l.Admit(r, File, func(name string) error {
		file, err := l.Create(name, os.O_WRONLY, mode)
		if err != nil {
			return err
		}
		if err := cmp.Or(fill(file), file.Close()); err != nil {
			_ = l.unlink(name) // The first failure is the one to report.
			return err
		}
		return nil
	})
}
