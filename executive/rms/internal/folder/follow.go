package folder

import "golang.org/x/sys/unix"

// A large folder that is in use gets a watch, and its listing then follows each
// change, so that neither a host program nor a search makes it be read again.

const (
	// largeFolder is how many names make a watch worth its descriptor.
	largeFolder = 256
	// maxWatches leaves most of the host's 128 for each user to other programs.
	maxWatches = 16
)

// Followed reports whether the listing is exact, and outlasts changes to its folder.
func (l *Locked) Followed() bool { return l.slot.watch != nil }

// startFollowing is called before a folder is listed again.
func (l *Locked) startFollowing() {
	s, c := l.slot, l.cache
	if s.watch != nil || s.unwatchable || s.listing == nil || len(s.listing.families) < largeFolder {
		return
	}
	if c.watches.Add(1) <= maxWatches {
		s.watch = newWatch(l.Folder)
		s.unwatchable = s.watch == nil
	}
	if s.watch == nil {
		c.watches.Add(-1)
	}
}

func (c *Cache) stopFollowing(s *slot) {
	if s.watch != nil {
		s.watch.close()
		s.watch = nil
		c.watches.Add(-1)
	}
}

// follow brings a followed listing up to date, and reports whether it could.
func (l *Locked) follow() bool {
	l.Listing = l.slot.listing
	exact := l.Listing != nil && l.mode == uint32(l.state.Mode)
	complete := l.slot.watch.drain(func(name string) { exact = exact && l.recheck(name) })
	if !complete {
		l.cache.stopFollowing(l.slot)
	}
	return complete && exact
}

// recheck makes the listing agree with the folder about one name, and reports whether it could.
func (l *Locked) recheck(name string) bool {
	st, err := l.Lstat(name)
	if err != nil && err != unix.ENOENT {
		return false
	}
	kind := Absent
	if err == nil {
		kind = st.Kind()
	}
	if folder := l.exactly(name); kind == Subfolder || (folder != nil && folder.Kind == Subfolder) {
		// A folder may have any name, and is never a version.
		l.setKind(l.found(name), Absent)
	}
	switch plain, number, part := classify(name, kind); {
	case part == scratchPart:
	case part == plainPart:
		l.setKind(l.familyFor(plain), kind)
	default:
		family := l.familyFor(plain)
		numbers := family.numbers(part)
		if kind == Absent {
			numbers.drop(number)
		} else {
			numbers.add(number)
		}
		l.setKind(family, family.Kind)
	}
	return true
}

func (l *Listing) setKind(family *Family, kind Kind) {
	family.Kind = kind
	l.forgetIfEmpty(family)
	if l.index != nil {
		l.index.note(family)
	}
}
