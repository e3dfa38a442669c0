package rms

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"
	"time"

	"dclsh/executive/device"
	"dclsh/executive/internal/ascii"
	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// A Search walks the files that match a name: names ascending, versions
// descending, and a directory's files before those of its subdirectories. No
// version means the newest. It holds nothing open, and lists each folder once.
type Search struct {
	process *Process
	targets []target
	wild    bool

	target  *target
	folders []waypoint // Those still to visit, the next one last.
	place   *place
	names   []candidate
	rest    *folder.Bookmark // For the names of the folder that are yet to be taken, if any.
	listed  time.Time        // When the names were taken from their listing.
	entries []*Entry

	found   bool
	failure error

	targetBytes, nameBytes int // For Footprint.
}

// Search starts a search.
func (p *Process) Search(name Name) *Search {
	targets, err := p.expand(name)
	s := &Search{process: p, targets: targets, failure: err, targetBytes: footprintOf(targets)}
	s.wild = slices.ContainsFunc(targets, func(t target) bool { return !t.fallback && t.Wild() != 0 })
	return s
}

// Wild reports whether the name has a wildcard.
func (s *Search) Wild() bool { return s.wild }

// Next returns the next file. The end is NMF, or, if nothing matched, FNF, DNF,
// DEV, PRV or a syntax error.
func (s *Search) Next(ctx context.Context) (*Entry, error) {
	for len(s.entries) == 0 {
		switch {
		case len(s.names) > 0:
			s.entries = s.names[0].entries(s.place, s.listed)
			s.names = s.names[1:]
		case s.rest != nil:
			s.takeRest()
		case len(s.folders) > 0:
			if err := device.Checkpoint(ctx); err != nil {
				return nil, err
			}
			s.fail(s.visitFolder())
		case len(s.targets) > 0:
			s.target, s.targets = &s.targets[0], s.targets[1:]
			s.fail(s.begin())
		case s.found:
			return nil, status.NMF
		default:
			return nil, firstError(s.failure, status.FNF)
		}
	}
	e := s.entries[0]
	s.entries, s.found = s.entries[1:], true
	return e, nil
}

// fail keeps the error that says most about why nothing was found: a missing
// member of a search list says least.
func (s *Search) fail(err error) {
	missing := func(err error) bool { return errors.Is(err, status.DNF) || errors.Is(err, status.DEV) }
	if err == nil {
		return
	}
	saysMore := errors.Is(s.failure, status.FNF) && !missing(err)
	if s.failure == nil || missing(s.failure) || saysMore {
		s.failure = err
	}
}

// begin starts on the next member of the search list.
func (s *Search) begin() error {
	p, t := s.process, s.target
	if t.fallback && s.found {
		return nil
	}
	if !t.onDisk() {
		err := p.checkDevice(t)
		if err == nil {
			s.entries = []*Entry{{place: &place{process: p, target: t}, newest: true}}
		}
		return err
	}
	if last := len(t.Directory) - 1; t.hostPath && !t.Given.Has(spec.NameField|spec.TypeField) && last >= 0 {
		asFile := *t
		t, s.target = &asFile, &asFile
		t.Name, t.Type, t.Directory = t.Directory[last], spec.TextWord(directoryType), t.Directory[:last]
	}
	if t.Wild()&^spec.VersionField == 0 {
		var err error
		s.entries, err = p.lookup(t)
		return err
	}
	levels := t.levels()
	fixed := spec.FirstWild(levels)
	path, err := p.locate(levels[:fixed])
	if err != nil {
		return err
	}
	s.folders = []waypoint{{path: path, progress: spec.Walk(levels[fixed:]).Start()}}
	return nil
}

// visitFolder finds the matching names in the next folder, and which of its
// subfolders are to be visited.
func (s *Search) visitFolder() error {
	p, t, last := s.process, s.target, len(s.folders)-1
	here := s.folders[last]
	s.folders = s.folders[:last]
	s.place = &place{process: p, target: t, path: here.path, below: here.below}
	walk := spec.Walk(t.Directory[spec.FirstWild(t.Directory):])
	s.listed = time.Now()
	want := security.Read
	if t.Wild()&^spec.VersionField == 0 {
		want = security.Execute
	}
	return p.readFolder(here.path, func(l *folder.Locked) error {
		if err := l.PrepareSearch(); err != nil {
			return err
		}
		if err := p.permitFolder(l.Folder, want); err != nil {
			return err
		}
		s.folders = append(s.folders, here.onward(walk, l.Listing)...)
		if walk.Matches(here.progress) {
			s.names, s.rest = t.matching(l)
			s.nameBytes = footprintOfNames(s.names)
		}
		return status.FNF
	})
}

// takeRest finds the names that visitFolder left for later. If the folder has gone, so have they.
func (s *Search) takeRest() {
	rest := s.rest
	s.rest, s.listed = nil, time.Now()
	_ = s.process.readFolder(s.place.path, func(l *folder.Locked) error {
		s.names = candidatesOf(l, l.Rest(s.target.pattern(), rest))
		s.nameBytes = footprintOfNames(s.names)
		return nil
	})
}

// A waypoint is a folder on a walk.
type waypoint struct {
	path, below string
	progress    spec.Progress
}

// onward returns the subfolders that a walk enters, the first one last. It never
// passes through a symbolic link: so no loop can hold it, and DELETE stays in the
// tree that was named.
func (w waypoint) onward(walk spec.Walk, l *folder.Listing) (next []waypoint) {
	if len(walk) == 0 {
		return nil
	}
	for family := range l.Families() {
		if family.Kind != folder.Subfolder {
			continue
		}
		if progress := walk.Step(w.progress, family.Name); len(progress) > 0 {
			next = append(next, waypoint{spec.JoinPath(w.path, family.Name), w.below + "/" + family.Name, progress})
		}
	}
	slices.SortFunc(next, func(a, b waypoint) int {
		return cmp.Or(cmp.Compare(ascii.Upper(b.below), ascii.Upper(a.below)), cmp.Compare(a.below, b.below))
	})
	return next
}

// Matches yields what [Process.Search] does, without the final NMF. An error is
// the last thing that it yields.
func (p *Process) Matches(ctx context.Context, name Name) iter.Seq2[*Entry, error] {
	return func(yield func(*Entry, error) bool) {
		for s := p.Search(name); ; {
			e, err := s.Next(ctx)
			if errors.Is(err, status.NMF) || !yield(e, err) || err != nil {
				return
			}
		}
	}
}

// Find returns the first file that matches.
func (p *Process) Find(ctx context.Context, name Name) (*Entry, error) {
	return p.Search(name).Next(ctx)
}

// first is Find for targets with no wildcard, which is too quick to interrupt.
func (p *Process) first(targets []target) (*Entry, error) {
	return (&Search{process: p, targets: targets}).Next(context.Background())
}
