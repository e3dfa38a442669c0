package checking

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// standardInput is the path that stands for it.
const standardInput = "-"

func (r *run) addPath(path string) {
	if path == standardInput {
		r.add(path, os.Stdin)
		return
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		r.addFile(path, findProcedure(path))
	case err == nil && info.IsDir():
		before := len(r.files)
		r.addFolder(path)
		if len(r.files) == before && !r.failed {
			r.complain(path, errors.New("this folder has no .COM file"))
		}
	default:
		r.addFile(path, path)
	}
}

// addFolder adds the procedures in a tree. It enters no hidden folder, and follows no link to a folder.
func (r *run) addFolder(folder string) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		r.complain(folder, err)
	}
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		switch {
		case strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir():
			r.addFolder(path)
		case isProcedure(path):
			r.addFile(path, path)
		}
	}
}

// isProcedure reports whether a path is a regular file of type .COM, and not an older version of one.
func isProcedure(path string) bool {
	plain := path
	if digitless := strings.TrimRight(path, "0123456789"); strings.HasSuffix(digitless, ";") {
		plain = strings.TrimSuffix(digitless, ";")
		if _, err := os.Lstat(plain); err == nil {
			return false
		}
	}
	if !strings.EqualFold(filepath.Ext(plain), ".com") {
		return false
	}
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// addFile adds the file at path, and calls it name.
func (r *run) addFile(name, path string) {
	file, err := os.Open(path)
	if err != nil {
		r.complain(name, err)
		return
	}
	defer file.Close()
	r.add(name, file)
}

func (r *run) add(name string, procedure io.Reader) {
	if err := r.checker.Add(procedure); err != nil {
		r.complain(name, err)
		return
	}
	r.files = append(r.files, name)
}

// findProcedure returns the file that @ would take a name for: one in any case,
// of type .COM if the name has none.
func findProcedure(path string) string {
	folder, name := filepath.Split(path)
	if filepath.Ext(name) == "" {
		name += ".com"
	}
	entries, _ := os.ReadDir(folder + ".")
	for _, entry := range slices.Backward(entries) {
		if strings.EqualFold(entry.Name(), name) {
			return folder + entry.Name()
		}
	}
	return path
}
