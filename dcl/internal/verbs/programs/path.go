package programs

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/syntax"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// A fileKind is a set of the kinds of file that a command may run.
type fileKind uint8

const (
	procedureFile fileKind = 1 << iota
	programFile
)

// A match is a file that a command's first word names.
type match struct {
	kind fileKind
	spec string // The specification of a procedure.
	path string // The host path of a program.
}

// A candidate is one way in which a name may be a file.
type candidate struct {
	suffix string
	kind   fileKind
}

// candidates lists what is tried in each directory of DCL$PATH, in order.
var candidates = [...]candidate{{".com", procedureFile}, {".exe", programFile}, {"", programFile}}

// unquoted takes the quotes off a word, and leaves its case alone.
func unquoted(word string) string { return strings.ReplaceAll(word, `"`, "") }

func isPath(text string) bool { return strings.Contains(text, "/") }

// isBare reports whether text is a name with no device, directory or wildcard.
func isBare(text string) bool {
	return strings.Trim(text, ".") != "" && !strings.ContainsAny(text, `/:[]<>;*%?^"`)
}

// searchPath looks for a name in the directories of DCL$PATH, which defaults
// to the host variable PATH.
func searchPath(c *interp.Call, name string, kinds fileKind) (match, bool) {
	for _, directory := range pathDirectories(c) {
		look := candidate.inDirectory
		if isPath(directory) {
			look = candidate.inFolder
		}
		for _, candidate := range candidates {
			if kinds&candidate.kind == 0 {
				continue
			}
			if found, ok := look(candidate, c, directory, name); ok {
				return found, true
			}
		}
	}
	return match{}, false
}

// pathDirectories returns directory specifications and host paths.
func pathDirectories(c *interp.Call) (directories []string) {
	names := c.Process().Names()
	defined := names.Lookup("DCL$PATH")
	if defined == nil {
		path, _ := names.Getenv("PATH")
		return hostFolders(path)
	}
	for _, value := range defined.Values {
		if text := unquoted(value.Text); isPath(text) {
			directories = append(directories, hostFolders(text)...)
		} else {
			directories = append(directories, text)
		}
	}
	return directories
}

// hostFolders splits a list in the form of PATH. Each result has a slash.
func hostFolders(list string) []string {
	folders := filepath.SplitList(list)
	for i, folder := range folders {
		folders[i] = filepath.Clean(folder) + "/"
	}
	return folders
}

func (k candidate) inDirectory(c *interp.Call, directory, name string) (match, bool) {
	if !strings.ContainsAny(directory, ":[<") {
		directory += ":"
	}
	entry, err := c.Files().Find(c.Context(), rms.Name{Spec: directory + name + k.suffix, Default: "."})
	if err != nil || !entry.OnDisk() {
		return match{}, false
	}
	if k.kind == programFile && !k.fits(entry.Path()) {
		return match{}, false
	}
	return match{kind: k.kind, spec: entry.String(), path: entry.Path()}, true
}

// inFolder tries the usual spellings of a name, since listing every folder of
// PATH would slow each command down.
func (k candidate) inFolder(c *interp.Call, folder, name string) (match, bool) {
	folder, err := hostPath(c, folder)
	if err != nil {
		return match{}, false
	}
	name += k.suffix
	for _, spelling := range slices.Compact([]string{name, strings.ToLower(name), syntax.Upcase(name)}) {
		if path := filepath.Join(folder, spelling); k.fits(path) {
			return match{kind: k.kind, spec: syntax.Quote(path), path: path}, true
		}
	}
	return match{}, false
}

func (k candidate) fits(path string) bool {
	const executable fs.FileMode = 0o111
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && (k.kind == procedureFile || info.Mode()&executable != 0)
}

// hostPath makes a path absolute. A confined process is refused here already,
// so that it cannot learn which host files exist.
func hostPath(c *interp.Call, text string) (string, error) {
	if !c.Process().HostAccess() {
		return "", status.NOPRIV.Because(status.NOPROGRAMS)
	}
	if rest, inHome := strings.CutPrefix(text, "~/"); inHome {
		return filepath.Join(c.Process().Home(), rest), nil
	}
	if filepath.IsAbs(text) {
		return text, nil
	}
	folder, err := c.Files().Folder()
	return strings.TrimSuffix(folder, "/") + "/" + strings.TrimPrefix(text, "./"), err
}

// existingPath returns the absolute path of an image that is given as a path.
func existingPath(c *interp.Call, text string) (string, error) {
	path, err := hostPath(c, text)
	if err != nil {
		return "", err
	}
	if spelt, found := respell(path); found {
		return spelt, nil
	}
	missing := status.IMAGEFNF.With(path)
	return "", status.ACTIMAGE.In(status.FacilityCLI).With(text).Because(missing).Leaving(status.IMAGEFNF)
}

// respell returns an absolute path as the host spells it. Case is ignored where
// it has to be, since an assignment with a colon puts a path in capitals.
func respell(path string) (spelt string, found bool) {
	for name := range strings.SplitSeq(path[1:], "/") {
		spelt += "/"
		if _, err := os.Stat(spelt + name); err != nil {
			entries, _ := os.ReadDir(spelt)
			slices.Reverse(entries)
			sameName := func(entry fs.DirEntry) bool { return strings.EqualFold(entry.Name(), name) }
			i := slices.IndexFunc(entries, sameName)
			if i < 0 {
				return "", false
			}
			name = entries[i].Name()
		}
		spelt += name
	}
	return spelt, true
}
