package rms

import (
	"strconv"
	"sync"

	"golang.org/x/sys/unix"

	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

const directoryType = folder.DirectoryType

// A place is a folder as a name has reached it.
type place struct {
	process *Process
	target  *target
	path    string // Empty for a device.
	below   string // The end of path that the directory's wildcards matched.

	once  sync.Once
	shown Spec
}

// spec returns the device and directory, as the host spells the folders.
func (pl *place) spec() Spec {
	pl.once.Do(func() {
		t := *pl.target
		levels := spec.HostWords(pl.path)[len(t.volume.folder):]
		t.Root, t.Directory = levels[:len(t.Root)], levels[len(t.Root):]
		pl.shown = pl.process.showPlace(&t, false)
	})
	return pl.shown
}

// directory returns the levels below the disk and any root, as the host spells them.
func (pl *place) directory() []spec.Word {
	return spec.HostWords(pl.path)[len(pl.target.volume.folder)+len(pl.target.Root):]
}

// An Entry is one version of a file that was found, or a device.
type Entry struct {
	place  *place
	host   string // The plain host name of the file's family.
	stored string // The host name of this version, when it was found.
	isDir  bool
	newest bool
	seen   seenState
	found  *lookupResult // It may be nil.

	mu     sync.Mutex
	naming naming
}

// A seenState is what the host said when the file was found.
type seenState struct {
	id      folder.ID
	changed unix.Timespec
	regular bool
	// conclusive is set if the file was old enough for this inode and time to mean
	// this version for good. The host gives the inode of a deleted file to the next.
	conclusive bool
}

func seenAs(st *folder.State, conclusive bool) seenState {
	return seenState{id: st.ID(), changed: st.Ctim, regular: st.FileMode().IsRegular(), conclusive: conclusive}
}

// A naming is what may be known only from a listing of the folder, which opening
// the newest version does without.
type naming struct {
	complete bool
	number   int
	spelling string // Of the plain name, if the file system found it under another.
	hidden   bool   // A name that differs only by case has the plain spelling.
	crowded  bool   // It is a file NAME.DIR beside a folder NAME.
}

// namingIn returns what a listing says about a name.
func namingIn(l *folder.Listing, host string, isDir bool, number int) naming {
	n := naming{complete: true, number: number}
	if isDir {
		n.hidden = l.Hides(host, folder.Subfolder)
		return n
	}
	n.hidden = l.Hides(host, folder.File)
	if name, fileType := spec.SplitHostName(host); isDirectoryType(fileType) {
		n.crowded = l.Choose(spec.TextWord(name), folder.Subfolder) != nil
	}
	return n
}

func isDirectoryType(fileType string) bool {
	return len(fileType) == len(directoryType) && spec.TextWord(directoryType).Match(fileType)
}

// knownNumber returns the version number, or 0 if nobody has asked for it yet.
func (e *Entry) knownNumber() int {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.naming.number
}

// settle completes the entry's naming, and returns it. From then on the entry
// means the version of that number, whichever file has it.
func (e *Entry) settle() naming {
	e.mu.Lock()
	defer e.mu.Unlock()
	n := &e.naming
	if n.complete || !e.OnDisk() {
		return *n
	}
	n.complete = true
	f, err := e.place.process.openFolder(e.place.path, security.Read)
	if err == nil {
		defer f.Close()
		e.readNaming(f)
	}
	n.number = max(n.number, 1)
	return *n
}

func (e *Entry) readNaming(f *folder.Folder) {
	n := &e.naming
	if n.number == 0 {
		n.number = f.StampedNumber(e.host, e.seen.id.Inode)
	}
	_, fileType := spec.SplitHostName(e.host)
	mayClash := e.isDir || spec.HostWord(e.host).HasCapitals() || isDirectoryType(fileType)
	if n.number > 0 && !mayClash {
		return
	}
	_ = e.place.process.system.folders.ReadExactly(f, func(l *folder.Locked) error {
		family := l.Family(e.host)
		if family == nil {
			return nil
		}
		if n.number == 0 {
			n.number = l.NumberOf(family, e.seen.id.Inode)
		}
		*n = namingIn(l.Listing, family.Name, e.isDir, n.number)
		if family.Name != e.host {
			n.spelling = family.Name
		}
		return nil
	})
}

// noteStamp takes the entry's number from its file, if that needs no listing.
func (e *Entry) noteStamp() {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.naming.number > 0 {
		return
	}
	if f, err := e.place.process.openFolder(e.place.path, security.Read); err == nil {
		e.naming.number = f.StampedNumber(e.host, e.seen.id.Inode)
		f.Close()
	}
}

// words returns the name and type that lead to this file and no other.
func (e *Entry) words() (name, fileType spec.Word) {
	n, host := e.settle(), e.host
	if n.spelling != "" {
		host = n.spelling
	}
	nameText, typeText := folder.SplitName(host, e.isDir)
	if n.crowded {
		nameText, typeText = host, ""
	}
	name, fileType = spec.HostWord(nameText), spec.HostWord(typeText)
	if n.hidden {
		name, fileType = name.Pin(), fileType.Pin()
	}
	if e.isDir {
		fileType = spec.TextWord(directoryType)
	}
	return name, fileType
}

// Spec returns the full specification. It may have to list the folder, so ask
// only if it is to be shown.
func (e *Entry) Spec() Spec {
	p := e.place.process
	if name := e.place.target.openedAs; name != "" {
		return Spec{Device: name + ":", Type: ".", Version: ";"}
	}
	if !e.OnDisk() {
		return p.show(e.place.target)
	}
	shown, keepCase := e.place.spec(), p.Extended()
	name, fileType := e.words()
	shown.Name, shown.Type = name.Show(keepCase), "."+fileType.Show(keepCase)
	shown.Version = ";" + strconv.Itoa(e.Version())
	return shown
}

// String returns the full specification as one text.
func (e *Entry) String() string { return e.Spec().String() }

// Version returns the version number, which is 0 for a device.
func (e *Entry) Version() int { return e.settle().number }

// Newest reports whether this was the highest version when it was found.
func (e *Entry) Newest() bool { return e.newest }

// IsDirectory reports whether this is a NAME.DIR;1.
func (e *Entry) IsDirectory() bool { return e.isDir }

// OnDisk is false for a device or an open channel, such as NL: or SYS$INPUT,
// which can only be opened.
func (e *Entry) OnDisk() bool { return e.place.path != "" }

// Path returns the host path that the version had when it was found.
func (e *Entry) Path() string { return spec.JoinPath(e.place.path, e.stored) }

// isStill reports whether the file that now has the entry's host name is surely
// its version. That of the newest changes hands when a version comes or goes.
func (e *Entry) isStill(st *folder.State, stamp func() int) bool {
	if e.isDir || e.stored != e.host {
		return true
	}
	sameInode, number := st.ID() == e.seen.id, e.knownNumber()
	switch {
	case number == 0:
		return sameInode
	case sameInode && e.seen.conclusive && st.Ctim == e.seen.changed:
		return true
	}
	return st.Nlink == 1 && stamp() == number
}

// A versionFunc is given a version's folder, and its name and state there.
type versionFunc func(f *folder.Folder, name string, st *folder.State) error

// visit calls use with the entry's version, wherever that is now.
func (p *Process) visit(e *Entry, want security.Access, use versionFunc) error {
	if !e.OnDisk() {
		return status.IOP
	}
	f, err := p.openFolder(e.place.path, want)
	if err != nil {
		return err
	}
	defer f.Close()
	st, err := f.Lstat(e.stored)
	if err == nil && e.isStill(&st, func() int { return f.Stamp(e.host) }) {
		return use(f, e.stored, &st)
	}
	if e.isDir {
		return hostError(err, status.ACC)
	}
	var v *folder.Version
	err = p.withVersion(f, e, func(_ *folder.Locked, found *folder.Version) error {
		v = found
		return nil
	})
	if err != nil {
		return err
	}
	return use(f, v.Stored, &v.State)
}

// withVersion calls use with the entry's version, while no system changes its
// folder. If the name asked for the newest, and that has been deleted since a
// newer one was made, it is the newer one.
func (p *Process) withVersion(f *folder.Folder, e *Entry, use func(*folder.Locked, *folder.Version) error) error {
	number, t := e.Version(), e.place.target
	err := p.system.folders.ReadExactly(f, func(l *folder.Locked) error {
		v, err := l.Find(e.host, number)
		if err == unix.ENOENT && t.Version.Newest() && t.Wild() == 0 && v.Newest > number {
			v, err = l.Find(e.host, 0)
		}
		if err != nil {
			return err
		}
		return use(l, &v)
	})
	return hostError(err, status.ACC)
}

// entryOf returns the entry of a version in a locked folder.
func (pl *place) entryOf(l *folder.Listing, v *folder.Version) *Entry {
	host := v.Family.Name
	return &Entry{
		place: pl, host: host, stored: v.Stored, newest: v.IsNewest(),
		seen: seenAs(&v.State, false), naming: namingIn(l, host, false, v.Number),
	}
}
