package folder

import "golang.org/x/sys/unix"

// A Version is one version of a family, as it is while the folder is locked.
type Version struct {
	Family *Family
	Number int
	Stored string // Its host name.
	Newest int    // The family's highest number.
	State  State
}

// IsNewest reports whether no version is above this one.
func (v *Version) IsNewest() bool { return v.Number == v.Newest }

// Find returns a version of the family with this plain name, or ENOENT. Number 0 is the newest.
func (l *Locked) Find(plain string, number int) (v Version, err error) {
	family := l.Family(plain)
	if family == nil {
		return v, unix.ENOENT
	}
	v = Version{Family: family, Number: number, Newest: l.NewestNumber(family)}
	if number == 0 {
		v.Number = v.Newest
	}
	stored, exists := family.StoredName(v.Number, v.Newest)
	if !exists {
		return v, unix.ENOENT
	}
	v.Stored = stored
	v.State, err = l.Lstat(stored)
	return v, err
}

// Made is Find for a version that has just been entered, whose number is known.
func (l *Locked) Made(plain string, number int) (v Version, err error) {
	family := l.familyFor(plain)
	if family.older.has(number) {
		return l.Find(plain, number)
	}
	v = Version{Family: family, Number: number, Stored: family.Name, Newest: number}
	v.State, err = l.Lstat(v.Stored)
	return v, err
}

// Remove deletes a version. The one below the newest takes its plain name.
func (l *Locked) Remove(v Version) error {
	if err := l.tidyFor(v); err != nil {
		return err
	}
	return l.remove(v)
}

// tidyFor is tidy before a version goes, which needs nothing unless a kill has left something.
func (l *Locked) tidyFor(v Version) error {
	if !v.Family.older.has(v.Newest) && len(v.Family.markers) == 0 {
		return nil
	}
	_, err := l.tidy(v.Family)
	return err
}

func (l *Locked) remove(v Version) error {
	family := v.Family
	switch {
	case v.Stored != family.Name:
		if err := l.unlinkOlder(family, v.Number, v.Newest); err != nil {
			return err
		}
	case len(family.older) > 0:
		return l.promote(family)
	default:
		if err := l.unlink(family.Name); err != nil {
			return err
		}
		family.Kind = Absent
	}
	l.afterDeparture(family)
	return nil
}

// afterDeparture sees to a family that may have been left with no plain file.
// What it cannot do makes no difference to how the family reads.
func (l *Locked) afterDeparture(family *Family) {
	switch {
	case family.Kind != Absent:
	case len(family.older) > 0:
		_ = l.promote(family)
	default:
		_ = l.setMarker(family, 0)
		l.forgetIfEmpty(family)
	}
}

// unlinkOlder deletes a numbered name, and sees that the newest keeps its number.
func (l *Locked) unlinkOlder(family *Family, number, newest int) error {
	if err := l.keepNewest(family, number, newest); err != nil {
		return err
	}
	if err := l.unlink(NumberedName(family.Name, number)); err != nil {
		return err
	}
	family.older.drop(number)
	return nil
}

// keepNewest makes the newest's number independent of a numbered version that is about to go.
func (l *Locked) keepNewest(family *Family, going, newest int) error {
	if !family.HasPlain() || going != family.older.highest() {
		return nil
	}
	if len(family.markers) == 0 && l.Stamp(family.Name) == newest {
		return nil
	}
	return l.record(family, newest, family.older.below(going))
}

// promote gives the plain name to the highest numbered version, in place of any
// file that has it.
func (l *Locked) promote(family *Family) error {
	number := family.older.highest()
	if number == 0 {
		return nil
	}
	name, below := NumberedName(family.Name, number), family.older.below(number)
	st, err := l.Lstat(name)
	if err != nil {
		return err
	}
	// Its own marker is lower than one of the file that it replaces, and so overrides that.
	stamped := l.stamp(name, family.Name, number)
	implied := stamped || max(l.stampFor(name, family.Name), below+1) == number
	if !implied || len(family.markers) > 0 {
		if err := l.addMarker(family, number); err != nil {
			return err
		}
	}
	if err := l.movePromoted(family, name, &st); err != nil {
		return err
	}
	family.Kind = st.Kind()
	family.older.drop(number)
	if len(family.markers) > 0 {
		_ = l.record(family, number, below) // It has its number without this.
	}
	return nil
}

func (l *Locked) movePromoted(family *Family, name string, st *State) error {
	switch {
	case !family.HasPlain():
		return l.move(name, l.Folder, family.Name)
	case st.Nlink > 1 && l.Holds(family.Name, st.Ino):
		// The host does not rename a file over itself.
		return l.unlink(name)
	}
	return l.moveOver(name, l.Folder, family.Name)
}

// MakeSubfolder makes a folder.
func (l *Locked) MakeSubfolder(name string, mode uint32) error {
	if err := unix.Mkdirat(l.at, l.changing(name), mode); err != nil {
		return err
	}
	l.familyFor(name).Kind = Subfolder
	return nil
}

// RemoveSubfolder deletes an empty folder, or the link that stands for one.
func (l *Locked) RemoveSubfolder(name string, st *State) error {
	flags := 0
	if st.Kind() == Subfolder {
		flags = unix.AT_REMOVEDIR
	}
	if err := unix.Unlinkat(l.at, l.changing(name), flags); err != nil {
		return err
	}
	family := l.familyFor(name)
	family.Kind = Absent
	l.afterDeparture(family)
	return nil
}

// Sweep removes the markers and scratch files that belong to no file any more,
// which would keep a folder that looks empty from being deleted.
func (l *Locked) Sweep() {
	l.sweepScratch(idleAfter)
	for family := range l.Families() {
		if !family.Is(File) {
			_ = l.setMarker(family, 0)
		}
	}
}
