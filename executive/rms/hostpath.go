package rms

import (
	"errors"
	"slices"
	"strings"

	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/status"
)

// isHostPath reports whether unquoted text is a path and not a specification.
func isHostPath(text string, quoted bool) bool {
	isDots := text == "." || text == ".."
	return strings.Contains(text, "/") || (quoted && isDots)
}

// parseHostPath returns the target for a path. Its last level is the file,
// unless it is read as a folder, or it ends in a slash, or it is a folder.
func (x *expansion) parseHostPath(path string, how reading) (target, error) {
	const posixPrefix = "^UP^"
	t := target{hostPath: true}
	t.Given = spec.DirectoryField
	t.onVolume(x.system.volumeSet().host)
	path = strings.TrimPrefix(path, posixPrefix)
	if strings.IndexByte(path, 0) >= 0 {
		return t, status.SYN
	}
	if at := strings.LastIndexByte(path, ';'); at >= 0 && !how.asFolder {
		if v, err := spec.ParseVersion(path[at+1:]); err == nil {
			path, t.Version, t.Given = path[:at], v, t.Given|spec.VersionField
		}
	}
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		path = x.owner.Home() + "/" + rest
	}
	if !strings.HasPrefix(path, "/") {
		if err := x.startAtDefault(&t); err != nil {
			return t, err
		}
	}
	last := ""
	for last = range strings.SplitSeq(path, "/") {
		switch {
		case spec.IsHostName(last):
			t.Directory = append(t.Directory, spec.HostPattern(last))
		case last != "..":
		case len(t.Directory) > 0:
			t.Directory = t.Directory[:len(t.Directory)-1]
		case !t.volume.isHost:
			return t, status.DIR
		}
	}
	if strings.HasPrefix(path, "/") {
		x.system.onHostFolder(&t, t.Directory)
	}
	if how.asFolder || !spec.IsHostName(last) || len(t.Directory) == 0 {
		return t, nil
	}
	if !t.Given.Has(spec.VersionField) && x.isDirectory(t.levels(), how.likelyFolder) {
		return t, nil
	}
	t.Directory = t.Directory[:len(t.Directory)-1]
	name, fileType := spec.SplitHostName(last)
	t.Name, t.Type = spec.HostPattern(name), spec.HostPattern(fileType)
	t.Given |= spec.NameField | spec.TypeField
	if fileType == "" && strings.HasSuffix(name, "*") {
		t.Type = spec.Star()
	}
	return t, nil
}

// startAtDefault puts a target in the default directory, and so on its disk.
func (x *expansion) startAtDefault(t *target) error {
	targets, err := x.complete(nil, target{})
	if err != nil {
		return err
	}
	here := &targets[0]
	if !here.onDisk() {
		return x.notOnDisk(here)
	}
	t.onVolume(here.volume)
	t.Directory = slices.Clone(here.levelsOnVolume())
	return nil
}

// isDirectory reports whether a folder has exactly this spelling, or else, if
// the process may not look, what is likely.
func (p *Process) isDirectory(levels []spec.Word, likely bool) bool {
	if spec.AnyWild(levels) {
		return false
	}
	err := p.checkFolder(spec.SpellPath("/", levels))
	return err == nil || (likely && errors.Is(err, status.PRV))
}

// HostPath returns the host path of a file or directory, which need not exist.
// A confined process gets PRV.
func (p *Process) HostPath(name Name) (string, error) {
	if !p.owner.HostAccess() {
		return "", status.PRV
	}
	targets, err := p.expand(name)
	if err != nil {
		return "", err
	}
	t := &targets[0]
	switch {
	case t.isNull():
		return "/dev/null", nil
	case !t.onDisk():
		return "", p.notOnDisk(t)
	case t.Wild() != 0:
		return "", status.WLD
	}
	file := spec.JoinName(t.Name, t.Type).Spelling()
	if file != "" {
		if e, err := p.first(targets); err == nil {
			return e.Path(), nil
		}
	}
	path, missing, _ := p.locateSome(t.levels())
	return spec.JoinPath(spec.SpellPath(path, missing), file), nil
}

// SpecOf returns the specification of an absolute host path. One that ends in
// a slash gives only device and directory, such as DKA0:[A.B].
func (p *Process) SpecOf(path string) string {
	at := strings.LastIndexByte(path, '/') + 1
	t := target{}
	p.system.onHostFolder(&t, spec.HostWords(path[:at]))
	name, fileType := spec.SplitHostName(path[at:])
	t.Name, t.Type = spec.HostWord(name), spec.HostWord(fileType)
	shown := p.show(&t)
	if at == len(path) {
		return shown.Device + shown.Directory
	}
	return strings.TrimSuffix(shown.String(), ";")
}

// Locate returns the host path of a directory specification on the system's
// own authority, with the logical names that p sees. It need not exist.
func (p *Process) Locate(directory string) (string, error) {
	unconfined := p.NewChild(withHostAccess{p.owner}, p.names, nil)
	return unconfined.HostPath(Name{Spec: directory})
}

type withHostAccess struct{ Owner }

func (withHostAccess) HostAccess() bool { return true }
