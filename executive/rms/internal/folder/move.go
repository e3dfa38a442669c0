package folder

import (
	"golang.org/x/sys/unix"

	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/status"
)

// Move makes a version of this folder one of another, which may be the same, and
// returns its new number.
func (l *Locked) Move(v Version, to *Locked, r Request) (number int, err error) {
	if err := l.tidyFor(v); err != nil {
		return 0, err
	}
	isPlain := v.Stored == v.Family.Name
	if to == l && l.Family(r.Name) == v.Family {
		if r.Number == 0 {
			r.Number = v.Newest + 1
		}
		if r.Number == v.Number {
			return v.Number, nil
		}
		if isPlain && r.Number > v.Family.older.highest() {
			return r.Number, l.renumber(v.Family, r.Number)
		}
	}
	if err := l.prepareToLeave(v, to.familyName(r.Name)); err != nil {
		return 0, err
	}
	// Moving the newest away would leave the others with no plain name for a moment.
	if isPlain && len(v.Family.older) > 0 {
		number, err = l.linkThenRemove(v, to, r)
		if !refusesLinks(err) {
			return number, err
		}
	}
	return l.moveAtOnce(v, to, r)
}

func (l *Locked) familyName(name string) string {
	if family := l.Family(name); family != nil {
		return family.Name
	}
	return name
}

func (l *Locked) renumber(family *Family, number int) error {
	if number > spec.MaxVersion {
		return status.CRE.With().Because(status.BADFILEVER)
	}
	return l.record(family, number, family.older.highest())
}

// prepareToLeave sees that no number depends on a version that is about to get
// another name, and that its stamp says nothing about that name.
func (l *Locked) prepareToLeave(v Version, newName string) error {
	family := v.Family
	if v.Stored != family.Name {
		if err := l.keepNewest(family, v.Number, v.Newest); err != nil {
			return err
		}
	}
	return l.unstamp(v, newName)
}

// unstamp removes a version's stamp if that is for a name that it is about to get.
func (l *Locked) unstamp(v Version, newName string) error {
	if l.stampFor(v.Stored, newName) == 0 {
		return nil
	}
	if family := v.Family; v.Stored == family.Name {
		if err := l.setMarker(family, unlessImplied(v.Number, family.older.highest())); err != nil {
			return err
		}
	}
	// The stamp of another user's file stays. Its marker, if it needs one, overrides it.
	_ = l.removeAttribute(v.Stored, stampAttribute)
	return nil
}

func (l *Locked) moveAtOnce(v Version, to *Locked, r Request) (int, error) {
	return to.admit(arrival{
		Request: r, kind: v.State.Kind(),
		enter: func(name string) error { return l.move(v.Stored, to.Folder, name) },
		replace: func(name string) error {
			if v.State.Nlink > 1 && to.Holds(name, v.State.Ino) {
				// The host does not rename a file over itself.
				return l.unlink(v.Stored)
			}
			return l.moveOver(v.Stored, to.Folder, name)
		},
		entered: func() {
			family := l.familyFor(v.Family.Name) // The folder may have been listed again.
			if v.Stored == family.Name {
				family.Kind = Absent
			} else {
				family.older.drop(v.Number)
			}
			l.afterDeparture(family)
		},
	})
}

// linkThenRemove moves a version in two steps. A kill between them leaves it in both places.
func (l *Locked) linkThenRemove(v Version, to *Locked, r Request) (int, error) {
	var stays error
	a := l.linking(v, to, r)
	a.entered = func() {
		v.Family = l.familyFor(v.Family.Name) // The folder may have been listed again.
		stays = l.remove(v)
	}
	number, err := to.admit(a)
	if err != nil || stays == nil {
		return number, err
	}
	if copied, err := to.Find(r.Name, number); err == nil {
		_ = to.Remove(copied) // At worst the file is in both places.
	}
	return 0, stays
}

func (l *Locked) linking(v Version, to *Locked, r Request) arrival {
	a := arrival{Request: r, kind: v.State.Kind()}
	a.enter = func(name string) error { return l.link(v.Stored, to.Folder, name) }
	a.replace = func(name string) error {
		if to.Holds(name, v.State.Ino) {
			return nil
		}
		return to.replaceWith(name, arrival{enter: a.enter})
	}
	return a
}

// Link makes a version of this folder one of another too, and returns its number there.
func (l *Locked) Link(v Version, to *Locked, r Request) (number int, err error) {
	if err := l.unstamp(v, to.familyName(r.Name)); err != nil {
		return 0, err
	}
	number, err = to.admit(l.linking(v, to, r))
	if err != nil {
		return 0, err
	}
	// Only a stamp tells two versions that are one file from one version with two names.
	family := to.familyFor(r.Name)
	if highest := family.older.highest(); to.NewestNumber(family) == highest && family.HasPlain() {
		err = to.writeStamp(family.Name, family.Name, max(number, highest+1))
	}
	return number, err
}

// Respell changes the case of a family's name, where the file system ignores case.
func (l *Locked) Respell(family *Family, name string) error {
	newest, err := l.tidy(family)
	if err != nil {
		return err
	}
	if err := l.setMarker(family, unlessImplied(newest, family.older.highest())); err != nil {
		return err
	}
	if err := l.respellEntry(family.Name, name, NumberedName(family.Name, newest)); err != nil {
		return err
	}
	respelled := l.familyFor(name)
	respelled.Name = name
	return l.record(respelled, newest, respelled.older.highest())
}

// respellEntry renames an entry to another spelling. Some file systems see no
// need to, and there it goes by way of a name that is free.
func (l *Locked) respellEntry(name, respelled, free string) error {
	if err := l.moveOver(name, l.Folder, respelled); err != nil {
		return err
	}
	if err := l.refresh(true); err != nil || l.exactly(respelled) != nil {
		return err
	}
	if err := l.move(name, l.Folder, free); err != nil {
		return err
	}
	if err := l.move(free, l.Folder, respelled); err != nil {
		return err
	}
	return l.refresh(true)
}

// MoveSubfolder renames a folder, or the link that stands for one.
func (l *Locked) MoveSubfolder(name string, to *Locked, newName string) error {
	source := l.Family(name)
	if source == nil {
		return unix.ENOENT
	}
	if to == l && source.Name != newName && l.Family(newName) == source {
		return l.respellEntry(source.Name, newName, NumberedName(newName, 1))
	}
	if err := l.move(name, to.Folder, newName); err != nil {
		return err
	}
	kind := source.Kind
	source.Kind = Absent
	l.forgetIfEmpty(source)
	to.familyFor(newName).Kind = kind
	return nil
}
