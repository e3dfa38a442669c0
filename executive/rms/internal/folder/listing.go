package folder

import (
	"iter"
	"os"
	"slices"
	"strings"
	"time"

	"golang.org/x/sys/unix"

	"dclsh/executive/internal/ascii"
	"dclsh/executive/rms/internal/spec"
)

// A Listing is the names in a folder at one moment.
//
// It is used again while the folder's times stay the same. Those are coarse, so
// they can miss a host program's change that closely follows another. A listing
// that is not settled is therefore kept only for a few times as long as it took
// to make, which is long enough that making many files in one folder costs linear
// time, and only until the system starts a host program. A listing that is
// followed needs none of that: see follow.go.
type Listing struct {
	times    folderTimes
	settled  bool
	expires  time.Time
	programs uint64               // How many host programs had been started.
	families map[string][]*Family // By name in small letters, each list in byte order.
	scratch  []string
	letters  caseRule
	mode     uint32 // Of the folder, which decides whether it may be listed.
	searched bool   // A wildcard has been matched against it.
	index    *index // It may be nil.
}

type folderTimes struct{ modified, changed unix.Timespec }

func timesOf(st *State) folderTimes { return folderTimes{st.Mtim, st.Ctim} }

// A caseRule says whether names that differ only by case are different files.
type caseRule uint8

const (
	caseUnknown caseRule = iota
	caseMatters
	caseIgnored
)

func readListing(f *Folder, st *State, programs uint64) (*Listing, error) {
	const shortestLife, lifePerName = 250 * time.Microsecond, 10 * time.Microsecond
	l := &Listing{times: timesOf(st), mode: uint32(st.Mode), programs: programs}
	l.settled = SettledAt(st.Ctim, time.Now())
	handle, err := f.OpenFile(".", os.O_RDONLY|unix.O_DIRECTORY)
	if err != nil {
		return nil, err
	}
	defer handle.Close()
	entries, err := handle.ReadDir(-1)
	if err != nil {
		return nil, err
	}
	l.families = make(map[string][]*Family, len(entries))
	for _, entry := range entries {
		l.add(entry.Name(), kindOf(entry.Type()))
	}
	for key, alike := range l.families {
		if len(alike) > 1 && l.ignoresCase(f) {
			alike = []*Family{merge(alike)}
			l.families[key] = alike
		}
		for _, family := range alike {
			slices.Sort(family.older)
		}
	}
	l.expires = time.Now().Add(shortestLife + time.Duration(len(entries))*lifePerName)
	return l, nil
}

func (l *Listing) add(name string, kind Kind) {
	switch plain, number, p := classify(name, kind); p {
	case plainPart:
		l.found(plain).Kind = kind
	case olderPart:
		family := l.found(plain)
		family.older = append(family.older, number) // They are sorted at the end.
	case markerPart:
		l.found(plain).markers.add(number)
	case scratchPart:
		l.scratch = append(l.scratch, name)
	}
}

// merge joins the spellings of one name, under that of the plain file.
func merge(alike []*Family) *Family {
	whole := &Family{Name: alike[0].Name}
	for _, part := range alike {
		if part.Kind != Absent {
			whole.Name, whole.Kind = part.Name, part.Kind
		}
		whole.older = append(whole.older, part.older...)
		for _, number := range part.markers {
			whole.markers.add(number)
		}
	}
	return whole
}

// ignoresCase asks the file system, by looking for a name in a spelling that is
// not listed. A folder that has no letter in any name cannot tell, nor need it.
func (l *Listing) ignoresCase(f *Folder) bool {
	if l.letters != caseUnknown {
		return l.letters == caseIgnored
	}
	for family := range l.Families() {
		respelled := respell(family.Name)
		twin := l.exactly(respelled)
		switch {
		case family.Kind != Absent && (twin == nil || twin.Kind == Absent):
		case len(family.older) > 0 && (twin == nil || !slices.Contains(twin.older, family.older[0])):
			respelled = NumberedName(respelled, family.older[0])
		default:
			continue
		}
		l.letters = caseMatters
		if _, err := f.Lstat(respelled); err == nil {
			l.letters = caseIgnored
		}
		break
	}
	return l.letters == caseIgnored
}

// respell returns a name in another case, if it has a letter.
func respell(name string) string {
	if upper := ascii.Upper(name); upper != name {
		return upper
	}
	return ascii.Lower(name)
}

func (l *Listing) isCurrent(st *State, programs uint64) bool {
	if l.times != timesOf(st) {
		return false
	}
	return l.settled || (l.programs == programs && time.Now().Before(l.expires))
}

// Families yields every family, in no order. Some may have no version left.
func (l *Listing) Families() iter.Seq[*Family] {
	return func(yield func(*Family) bool) {
		for _, alike := range l.families {
			for _, family := range alike {
				if !yield(family) {
					return
				}
			}
		}
	}
}

// Alike returns the families whose names differ from name only by case, in byte order.
func (l *Listing) Alike(name string) []*Family { return l.families[ascii.Lower(name)] }

// exactly returns the family of exactly this name, or nil.
func (l *Listing) exactly(name string) *Family {
	for _, family := range l.Alike(name) {
		if family.Name == name {
			return family
		}
	}
	return nil
}

// found returns the family of exactly this name, which it adds if need be.
func (l *Listing) found(name string) *Family {
	key := ascii.Lower(name)
	alike := l.families[key]
	at, known := slices.BinarySearchFunc(alike, name, func(family *Family, name string) int {
		return strings.Compare(family.Name, name)
	})
	if !known {
		alike = slices.Insert(alike, at, &Family{Name: name})
		l.families[key] = alike
	}
	return alike[at]
}

// forgetIfEmpty drops a family of which nothing is left.
func (l *Listing) forgetIfEmpty(family *Family) {
	if family.Kind != Absent || len(family.older)+len(family.markers) > 0 {
		return
	}
	key := ascii.Lower(family.Name)
	alike := slices.DeleteFunc(l.families[key], func(other *Family) bool { return other == family })
	family.serials = [2]uint64{}
	if len(alike) == 0 {
		delete(l.families, key)
	} else {
		l.families[key] = alike
	}
}

// Choose returns the family of a kind that a word with no wildcard names, or nil.
func (l *Listing) Choose(w spec.Word, k Kind) (chosen *Family) {
	spelling := w.Spelling()
	for _, family := range l.Alike(spelling) {
		if !family.Is(k) || !w.Match(family.Name) {
			continue
		}
		if family.Name == spelling {
			return family
		}
		chosen = family
	}
	return chosen
}

// Hides reports whether a later name of the same kind has this one's plain spelling.
func (l *Listing) Hides(name string, k Kind) bool {
	return slices.ContainsFunc(l.Alike(name), func(family *Family) bool { return family.Name > name && family.Is(k) })
}
