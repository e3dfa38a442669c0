package folder

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"weak"

	"dclsh/executive/internal/ascii"
	"dclsh/executive/rms/internal/spec"
)

// DirectoryType is the type under which a folder is listed.
const DirectoryType = "DIR"

// SplitName returns the name and type of a file or folder, as the host spells them.
func SplitName(host string, isDir bool) (name, fileType string) {
	if isDir {
		return host, DirectoryType
	}
	return spec.SplitHostName(host)
}

// A Name is a family as a directory lists it: as a file, or as NAME.DIR.
type Name struct {
	Family *Family
	IsDir  bool
	order  string // The name and type in capitals.
	serial uint64 // How many names the index had been given before it.
}

func nameOf(family *Family, isDir bool) Name {
	name, fileType := SplitName(family.Name, isDir)
	return Name{Family: family, IsDir: isDir, order: ascii.Upper(name + "." + fileType)}
}

func compareNames(a, b Name) int {
	if order := strings.Compare(a.order, b.order); order != 0 {
		return order
	}
	return cmp.Or(strings.Compare(b.Family.Name, a.Family.Name), compareBools(b.IsDir, a.IsDir))
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}

func (f *Family) listedAs(isDir bool) bool {
	if isDir {
		return f.Kind == Subfolder
	}
	return f.Is(File)
}

// A Pattern is a name and a type, which may have wildcards.
type Pattern struct{ Name, Type spec.Word }

func (p Pattern) matches(family *Family, isDir bool) bool {
	name, fileType := SplitName(family.Name, isDir)
	return family.listedAs(isDir) && p.Type.Match(fileType) && p.Name.Match(name)
}

// prefix returns what the order of every name that matches starts with.
func (p Pattern) prefix() string {
	if p.Name.IsWild() {
		return p.Name.Prefix()
	}
	return p.Name.Prefix() + "." + p.Type.Prefix()
}

// Matching returns the names that match, in the order of a directory.
func (l *Locked) Matching(p Pattern) (found []Name) {
	if l.index != nil {
		return slices.Collect(l.index.matching(p))
	}
	l.searched = true
	for family := range l.Families() {
		for _, isDir := range [...]bool{true, false} {
			if p.matches(family, isDir) {
				found = append(found, nameOf(family, isDir))
			}
		}
	}
	slices.SortFunc(found, compareNames)
	return found
}

// PrepareSearch makes the listing exact, and gives a large one that has been
// searched before an index, so that a search no longer looks at every name.
func (l *Locked) PrepareSearch() error {
	wantsIndex := l.searched && len(l.families) >= largeFolder
	exact := l.settled || l.fresh || l.Followed()
	if wantsIndex && !l.Followed() {
		l.startFollowing()
		// What changed before the watch began has to be listed.
		exact = exact && !l.Followed()
	}
	if !exact {
		if err := l.refresh(true); err != nil {
			return err
		}
	}
	if wantsIndex && l.index == nil && (l.settled || l.Followed()) {
		l.index = newIndex(l.Listing)
	}
	return nil
}

// A Bookmark is where a search has got to in a listing.
type Bookmark struct {
	// The index is not kept alive by it, as nothing is charged for that.
	index  weak.Pointer[index]
	last   Name
	serial uint64
}

// First returns the first name that matches, and a bookmark for [Locked.Rest], if
// the listing can tell that without finding them all. A search that is started
// again after each file then costs no more than one that goes on.
func (l *Locked) First(p Pattern) (first []Name, rest *Bookmark, ok bool) {
	if l.index == nil || !l.Followed() {
		return nil, nil, false
	}
	for name := range l.index.matching(p) {
		return []Name{name}, &Bookmark{weak.Make(l.index), name, l.index.serial}, true
	}
	return nil, nil, true
}

// Rest returns the names that match after a bookmark, less those that have been
// made since. If the folder has had to be listed again it cannot tell which those are.
func (l *Locked) Rest(p Pattern, b *Bookmark) []Name {
	sameIndex := l.index != nil && b.index.Value() == l.index
	return slices.DeleteFunc(l.Matching(p), func(name Name) bool {
		return compareNames(name, b.last) <= 0 || (sameIndex && name.serial >= b.serial)
	})
}

// An index holds the names of a listing in order.
type index struct {
	sorted []Name // Some may have gone since.
	recent []Name // Those that have come since, in order too.
	serial uint64
	// No name before skipped in sorted matches lastPattern, nor ever will.
	lastPattern Pattern
	skipped     int
}

func newIndex(l *Listing) *index {
	x := &index{sorted: make([]Name, 0, len(l.families))}
	for family := range l.Families() {
		family.serials = [2]uint64{}
		x.sorted = x.appendNew(x.sorted, family)
	}
	slices.SortFunc(x.sorted, compareNames)
	return x
}

// appendNew appends the names that a family has and the index lacks.
func (x *index) appendNew(names []Name, family *Family) []Name {
	for i, isDir := range [...]bool{false, true} {
		switch {
		case !family.listedAs(isDir):
			family.serials[i] = 0
		case family.serials[i] == 0:
			name := nameOf(family, isDir)
			name.serial = x.serial
			x.serial++
			family.serials[i] = x.serial
			names = append(names, name)
		}
	}
	return names
}

// isCurrent is false for good once a name has gone, even if its family has it again.
func (n *Name) isCurrent() bool {
	i := 0
	if n.IsDir {
		i = 1
	}
	return n.Family.serials[i] == n.serial+1
}

// note keeps up with a change to a family.
func (x *index) note(family *Family) {
	for _, name := range x.appendNew(nil, family) {
		at, _ := slices.BinarySearchFunc(x.recent, name, compareNames)
		x.recent = slices.Insert(x.recent, at, name)
	}
	// Both the inserting and the merging then take the square root of the size for each name.
	if len(x.recent)*len(x.recent) > 64*len(x.sorted) {
		x.sorted = slices.AppendSeq(make([]Name, 0, len(x.sorted)+len(x.recent)), merged(x.sorted, x.recent))
		x.recent, x.skipped = nil, 0
	}
}

// merged yields the current names of two lists, in order.
func merged(a, b []Name) iter.Seq[Name] {
	return func(yield func(Name) bool) {
		for len(a)+len(b) > 0 {
			if len(a) == 0 || (len(b) > 0 && compareNames(b[0], a[0]) < 0) {
				a, b = b, a
			}
			if a[0].isCurrent() && !yield(a[0]) {
				return
			}
			a = a[1:]
		}
	}
}

func (x *index) matching(p Pattern) iter.Seq[Name] {
	prefix := p.prefix()
	from, to := withPrefix(x.sorted, prefix)
	if slices.Equal(p.Name, x.lastPattern.Name) && slices.Equal(p.Type, x.lastPattern.Type) {
		from = min(max(from, x.skipped), to)
	}
	for from < to && !x.sorted[from].matches(p) {
		from++
	}
	x.lastPattern, x.skipped = p, from
	recentFrom, recentTo := withPrefix(x.recent, prefix)
	return func(yield func(Name) bool) {
		for name := range merged(x.sorted[from:to], x.recent[recentFrom:recentTo]) {
			if name.matches(p) && !yield(name) {
				return
			}
		}
	}
}

func (n *Name) matches(p Pattern) bool { return n.isCurrent() && p.matches(n.Family, n.IsDir) }

// withPrefix returns the part of a list whose order starts with prefix.
func withPrefix(names []Name, prefix string) (from, to int) {
	position := func(name Name, after bool) int {
		if strings.HasPrefix(name.order, prefix) {
			return compareBools(!after, after)
		}
		return strings.Compare(name.order, prefix)
	}
	from, _ = slices.BinarySearchFunc(names, false, position)
	to, _ = slices.BinarySearchFunc(names, true, position)
	return from, to
}
