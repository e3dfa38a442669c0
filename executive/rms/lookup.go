package rms

import (
	"time"

	"golang.org/x/sys/unix"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// A candidate is a name that matches, with the versions that it had when its
// folder was listed.
type candidate struct {
	family          folder.Family
	isDir           bool
	hidden, crowded bool
}

func newCandidate(l *folder.Listing, family *folder.Family, isDir bool) candidate {
	n := namingIn(l, family.Name, isDir, 0)
	return candidate{family: family.Clone(), isDir: isDir, hidden: n.hidden, crowded: n.crowded}
}

func candidatesOf(l *folder.Locked, names []folder.Name) []candidate {
	found := make([]candidate, len(names))
	for i, name := range names {
		found[i] = newCandidate(l.Listing, name.Family, name.IsDir)
	}
	return found
}

func (t *target) pattern() folder.Pattern { return folder.Pattern{Name: t.Name, Type: t.Type} }

// matching returns the names in a listing that the target matches, in order. It
// may return only the first, and a bookmark for the rest.
func (t *target) matching(l *folder.Locked) (found []candidate, rest *folder.Bookmark) {
	if !t.Name.IsWild() && !t.Type.IsWild() {
		return t.named(l), nil
	}
	if first, rest, ok := l.First(t.pattern()); ok {
		return candidatesOf(l, first), rest
	}
	return candidatesOf(l, l.Matching(t.pattern())), nil
}

// named returns the one name in a listing that a target with no wildcard means.
func (t *target) named(l *folder.Locked) []candidate {
	file := spec.FileWord(t.Name, t.Type)
	if t.namesDirectory() {
		if family := l.Choose(t.Name, folder.Subfolder); family != nil && family.Kind == folder.Subfolder {
			return []candidate{newCandidate(l.Listing, family, true)}
		}
	}
	if t.hostPath {
		if family := l.Family(file.Spelling()); family != nil && family.Kind == folder.Subfolder {
			return []candidate{newCandidate(l.Listing, family, true)}
		}
	}
	if family := l.Choose(file, folder.File); family != nil {
		return []candidate{newCandidate(l.Listing, family, false)}
	}
	return nil
}

func (t *target) namesDirectory() bool { return isDirectoryType(t.Type.Spelling()) }

// entries returns the versions that the target selects and that still exist. The
// candidate was taken from a listing at the time given.
func (c *candidate) entries(pl *place, listed time.Time) []*Entry {
	f, err := pl.process.openFolder(pl.path, security.Read)
	if err != nil {
		return nil
	}
	defer f.Close()
	if c.isDir {
		return c.directoryEntry(pl, f)
	}
	entries, sure := c.versions(pl, f, listed)
	if sure {
		return entries
	}
	_ = pl.process.listings().ReadExactly(f, func(l *folder.Locked) error {
		entries = nil
		if family := l.Family(c.family.Name); family != nil {
			now := newCandidate(l.Listing, family, false)
			entries, _ = now.versions(pl, f, time.Now())
		}
		return nil
	})
	return entries
}

func (c *candidate) directoryEntry(pl *place, f *folder.Folder) []*Entry {
	if number := pl.target.Version.Number; number != 0 && number != 1 {
		return nil
	}
	st, err := f.Lstat(c.family.Name)
	if err != nil {
		return nil
	}
	return []*Entry{c.entry(pl, c.family.Name, 1, true, seenAs(&st, false))}
}

// versions is entries for a file. It is not sure if the family may have changed
// since it was listed, which always shows in the time of its plain file.
func (c *candidate) versions(pl *place, f *folder.Folder, listed time.Time) (entries []*Entry, sure bool) {
	family := &c.family
	newest := f.NewestNumber(family)
	plain, plainErr := f.Lstat(family.Name)
	sure = plainErr == nil && folder.SettledAt(plain.Ctim, listed)
	for _, number := range family.Select(pl.target.Version, newest) {
		stored, _ := family.StoredName(number, newest)
		st, err := plain, plainErr
		if stored != family.Name {
			st, err = f.Lstat(stored)
		}
		if err != nil {
			sure = false
			continue
		}
		entries = append(entries, c.entry(pl, stored, number, number == newest, seenAs(&st, sure)))
	}
	return entries, sure
}

func (c *candidate) entry(pl *place, stored string, number int, newest bool, seen seenState) *Entry {
	return &Entry{
		place: pl, host: c.family.Name, stored: stored, isDir: c.isDir, newest: newest, seen: seen,
		naming: naming{complete: true, number: number, hidden: c.hidden, crowded: c.crowded},
	}
}

// lookup returns the versions of a name that has no wildcard.
func (p *Process) lookup(t *target) (entries []*Entry, err error) {
	err = p.inFolder(t.levels(), func(path string) (err error) {
		entries, err = (&place{process: p, target: t, path: path}).lookup()
		return err
	})
	return entries, err
}

func (pl *place) lookup() (entries []*Entry, err error) {
	if e, err := pl.guess(); err != nil {
		return nil, err
	} else if e != nil {
		return []*Entry{e}, nil
	}
	var named []candidate
	listed := time.Now()
	err = pl.process.readFolder(pl.path, func(l *folder.Locked) error {
		named = pl.target.named(l)
		return nil
	})
	if len(named) > 0 {
		entries = named[0].entries(pl, listed)
	}
	if len(entries) == 0 && pl.target.namesDirectory() {
		entries = pl.otherDirectory()
	}
	if len(entries) > 0 {
		return entries, nil
	}
	return nil, firstError(err, status.FNF)
}

// guess looks for the newest version under the name's first spelling, which
// needs no listing.
func (pl *place) guess() (*Entry, error) {
	t := pl.target
	if !t.Version.Newest() {
		return nil, nil
	}
	host := spec.FileWord(t.Name, t.Type).Spelling()
	if !folder.IsPlainName(host) || t.namesDirectory() {
		return nil, nil
	}
	f, err := pl.process.openFolder(pl.path, security.Read)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	switch st, err := f.Lstat(host); {
	case err == unix.ENOENT, err == unix.ENOTDIR, err == nil && st.Kind() == folder.Subfolder:
		return nil, nil
	case err != nil:
		return nil, hostError(err, status.ACC)
	default:
		seen := seenAs(&st, folder.SettledAt(st.Ctim, time.Now()))
		return &Entry{place: pl, host: host, stored: host, newest: true, seen: seen}, nil
	}
}

// otherDirectory finds a NAME.DIR that wildcards do not list, as procedures ask
// that way whether a directory exists: the disk's own 000000.DIR, or a symbolic
// link to a folder. The entry is then the link itself.
func (pl *place) otherDirectory() []*Entry {
	p, t := pl.process, pl.target
	if len(t.Root)+len(t.Directory) == 0 && t.Name.Spelling() == spec.TopDirectory {
		first := naming{complete: true, number: 1}
		return []*Entry{{place: pl, host: spec.TopDirectory, stored: ".", isDir: true, newest: true, naming: first}}
	}
	var entries []*Entry
	_ = p.readFolder(pl.path, func(l *folder.Locked) error {
		family := l.Choose(t.Name, folder.Subfolder)
		if family != nil && p.checkFolder(spec.JoinPath(pl.path, family.Name)) == nil {
			c := newCandidate(l.Listing, family, true)
			entries = c.directoryEntry(pl, l.Folder)
		}
		return nil
	})
	return entries
}
