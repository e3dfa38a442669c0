package backup

import (
	"cmp"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"

	"dclsh/dcl/internal/formats/ods"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// A target is the directory that files are restored to, copied to or compared with.
//
// No name in an archive can lead outside it. Each part of a name is escaped
// before rms sees it, and each folder below the top is entered on its own and
// refused if it is a symbolic link.
type target struct {
	*job
	tree
	keepsTree bool
	// rename holds the name, type and version that the output gives in place of each file's own.
	rename ods.Name
	// uic is the owner of what is made, or zero if selection.owner is one of its words.
	uic security.UIC

	// open is the top and the folders from there to the last file.
	open []*folder
	// made holds what is to be done to the new folders once they have been filled.
	made  []folderChange
	done  int
	batch batch

	// family is the last file that /NEW_VERSION looked for, and highest the version that it had then.
	family  ods.Name
	highest int
}

// A folder is a directory of the target.
type folder struct {
	directory
	asked string // The last level, as the input spells it.
	text  string // Its specification.
	entry *rms.Entry
	owner security.UIC
	made  bool
	// plain is set if this command has made all that the folder holds, and no link.
	plain bool
}

type folderChange struct {
	entry  *rms.Entry
	change rms.Change
}

func (j *job) newTarget() (*target, error) {
	t, text := &target{job: j}, j.output.Text
	name := rms.Name{Spec: text}
	if j.Has("IMAGE") {
		name.Default = "[*...]"
	}
	parsed, err := j.parseOnDisk(name)
	if err != nil {
		return nil, failure(fatal(status.BackupOpenOut), j.Files().Expand(name), err)
	}
	if isHostPath(text) && parsed.Type == "." {
		// A path has no ellipsis, so a host folder takes the tree.
		t.top, t.keepsTree = `"`+strings.Trim(text, `"`)+`/"`, true
		return t, t.readOwner()
	}
	anyLevel := strings.NewReplacer("*]", "*...]", "*>", "*...>")
	t.tree, t.keepsTree = cutTree(anyLevel.Replace(text))
	if !t.keepsTree && parsed.Wild&rms.DirectoryField != 0 {
		t.tree, t.keepsTree = cutTree(anyLevel.Replace(parsed.Node + parsed.Device + parsed.Directory))
	}
	if err := t.readRename(parsed); err != nil {
		return nil, failure(fatal(status.BackupOpenOut), parsed.Spec, err)
	}
	return t, t.readOwner()
}

func (t *target) readRename(parsed rms.Parsed) error {
	var ok bool
	t.rename, ok = ods.ParseName(parsed.Name + parsed.Type)
	if t.rename.Name == "*" {
		t.rename.Name = ""
	}
	if t.rename.Type == "*" {
		t.rename.Type = ""
	}
	if !ok || strings.ContainsAny(t.rename.Name+t.rename.Type, "*%") {
		return status.WLD
	}
	version, _ := strconv.Atoi(strings.TrimPrefix(parsed.Version, ";"))
	t.rename.Version = max(version, 0)
	return nil
}

func (t *target) readOwner() (err error) {
	switch s := &t.selection; {
	case s.owner == "" && (s.hasOwner || t.Has("IMAGE")):
		s.owner = originalOwner
	case s.owner == "":
		s.owner = defaultOwner
	case !isOwnerWord(s.owner):
		t.uic, err = s.UIC(s.owner)
	}
	return err
}

// ownerFor returns the owner of a new file, or nil to leave it the usual one.
func (t *target) ownerFor(original security.UIC, in *folder) *security.UIC {
	switch {
	case t.uic != 0:
		return &t.uic
	case t.selection.owner == parentOwner && in != nil:
		return &in.owner
	case t.selection.owner == originalOwner && original != 0:
		return &original
	}
	return nil
}

// takeAll takes the members of a source. What it has read is written even if it is interrupted.
func (t *target) takeAll(from source) error {
	return cmp.Or(from(t.take), t.flush())
}

// take restores, copies or compares one member.
func (t *target) take(m *member) error {
	switch {
	case t.Has("COMPARE") && m.IsDirectory():
		return nil
	case t.Has("COMPARE"):
		return t.carryOn(t.compareMember(m))
	case m.IsDirectory():
		return t.carryOn(t.restoreDirectory(m))
	}
	return t.carryOn(t.restore(m))
}

// levelsFor returns the directory of a member below the top. It is false for a
// directory file that stands for the top itself, or for a directory above it.
func (t *target) levelsFor(m *member) (levels []string, below bool) {
	levels, named := m.Name.Directory, m.named
	if t.wholeDisk {
		named = 0
	}
	if !t.keepsTree {
		return nil, true
	}
	return levels[min(named, len(levels)):], named <= len(levels)
}

// nameFor returns the name, type and version that a member is given.
func (t *target) nameFor(m *member) ods.Name {
	name := m.Name
	if t.rename.Name != "" {
		name.Name = t.rename.Name
	}
	if t.rename.Type != "" {
		name.Type = t.rename.Type
	}
	if t.rename.Version != 0 {
		name.Version = t.rename.Version
	}
	return name
}

// isExact reports whether a member's name matches only in its own case. Those
// of a host may differ by nothing else.
func (m *member) isExact() bool { return m.Host != nil }

// openTop finds the top, and makes it if it is missing.
func (t *target) openTop() error {
	name := rms.Name{Default: t.top}
	parsed, err := t.Files().Parse(name, rms.ParseOptions{MustExist: t.Has("COMPARE")})
	if err != nil {
		return failure(fatal(status.BackupOpenOut), t.Files().Expand(name), err)
	}
	entry, made, err := t.Files().MakeDirectory(name)
	if err != nil {
		return failure(fatal(status.BackupOpenOut), parsed.Device+parsed.Directory, err)
	}
	top := &folder{directory: directoryAt(parsed.Spec, entry.Path()), entry: entry, made: made, plain: made}
	info, _ := t.Files().Stat(entry) // A confined account cannot see its own login directory from above.
	top.text, top.owner = top.spec(false), info.Owner
	if top.owner == 0 {
		top.owner = t.Process().UIC()
	}
	t.open = []*folder{top}
	return nil
}

// enter returns the folder of some levels below the top, and makes what is missing.
func (t *target) enter(levels []string, exact bool) (*folder, error) {
	made := false
	if t.open == nil {
		if err := t.openTop(); err != nil {
			t.stopped = err
			return nil, err
		}
		made = t.open[0].made
	}
	for i, level := range levels {
		if i+1 < len(t.open) && t.open[i+1].asked == level {
			continue
		}
		next, err := t.subfolder(t.open[i], level, exact)
		if err != nil {
			return nil, err
		}
		t.open, made = append(t.open[:i+1], next), next.made
	}
	in := t.open[len(levels)]
	if made {
		t.log(status.CREDIR, in.directory)
	}
	return in, nil
}

func (t *target) subfolder(in *folder, level string, exact bool) (*folder, error) {
	// A file that is waiting may have the folder's name.
	if err := t.flush(); err != nil {
		return nil, err
	}
	asked := in.below(level)
	entry, made, err := t.Files().MakeDirectory(rms.Name{Spec: asked.spec(exact)})
	if errors.Is(err, status.DUPFILENAME) {
		// OpenVMS has NAME. beside NAME.DIR. Here they can differ by case, which DCL ignores.
		entry, made, err = t.Files().MakeDirectory(rms.Name{Spec: in.below(ods.Upper(level)).spec(true)})
	}
	if err != nil {
		return nil, failure(status.BackupOpenOut, asked, err)
	}
	info, err := t.Files().Stat(entry)
	if err != nil {
		return nil, failure(status.BackupOpenOut, asked, err)
	}
	if info.Mode&fs.ModeSymlink != 0 {
		return nil, status.VIALINK.With(asked)
	}
	f := &folder{directory: in.below(path.Base(entry.Path())), asked: level, entry: entry, made: made, plain: made}
	f.text, f.owner = f.spec(false), info.Owner
	if owner := t.ownerFor(0, in); owner != nil && made {
		f.owner = *owner
		err = t.Files().Modify(entry, rms.Change{Owner: owner})
	}
	return f, failure(status.BackupOpenOut, asked, err)
}

// restoreDirectory makes a directory. One that is there already is left as it is.
func (t *target) restoreDirectory(m *member) error {
	levels, below := t.levelsFor(m)
	if !below {
		return nil
	}
	in, err := t.enter(append(slices.Clip(levels), m.Name.Name), m.isExact())
	if err != nil {
		return err
	}
	t.done++
	if !in.made {
		return nil
	}
	in.made = false
	change := t.changeFor(m, false)
	change.Owner = t.ownerFor(m.Owner, t.open[len(levels)])
	// Others are kept out from the start. The owner must be able to fill it first.
	if m.Protection != nil {
		early := m.Protection.With(security.Owner, security.AllAccess).With(security.System, security.AllAccess)
		if err := t.Files().Modify(in.entry, rms.Change{Protection: &early}); err != nil {
			return failure(status.BackupOpenOut, in.directory, err)
		}
	}
	if err := t.memory.Take(entryBytes + len(in.text)); err != nil {
		return err
	}
	t.made = append(t.made, folderChange{in.entry, change})
	return nil
}

// finishFolders gives the new directories their attributes, the deepest first.
func (t *target) finishFolders() {
	for _, made := range slices.Backward(t.made) {
		if err := t.Files().Modify(made.entry, made.change); err != nil {
			t.report(failure(status.BackupOpenOut, made.entry, err))
		}
	}
	t.made = nil
}

// holds reports whether an entry lies in the target, on a walk from a folder
// that is above the target. To copy it would copy the copies.
func (t *target) holds(entry *rms.Entry, start string) bool {
	if t.open == nil {
		return false
	}
	top := path.Clean(t.open[0].entry.Path())
	within := func(inner string) bool {
		return inner == top || strings.HasPrefix(inner, strings.TrimSuffix(top, "/")+"/")
	}
	return within(entry.Path()) && !within(start)
}

// copy copies or compares the disk files that the first parameter names.
func (j *job) copy() error {
	to, err := j.newTarget()
	if err != nil {
		return err
	}
	// The top must be known for a walk to keep out of it.
	if _, err := j.Files().Parse(rms.Name{Default: to.top}, rms.ParseOptions{MustExist: true}); err == nil {
		if err := to.openTop(); err != nil {
			return err
		}
	}
	err = to.takeAll(j.diskFiles(to.holds))
	to.finishFolders()
	if err := unlessQuit(err); err != nil {
		return err
	}
	if j.Has("VERIFY") {
		if err := j.verifyCopies(); err != nil {
			return err
		}
	}
	return j.finishSources()
}
