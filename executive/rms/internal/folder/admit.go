package folder

import (
	"errors"
	"time"

	"golang.org/x/sys/unix"

	"dclsh/executive/rms/internal/spec"
	"dclsh/executive/status"
)

// A Request says which version a file is to become.
type Request struct {
	Name      string // The plain name of the family.
	Number    int    // Zero for the next.
	Supersede bool   // It replaces a version of that number, where the default is FEX.
}

// An arrival is a file that is to become a version.
type arrival struct {
	Request
	kind Kind
	// enter gives the file a name, and fails with EEXIST if that is taken.
	enter func(name string) error
	// replace gives it a name that is taken, in one step. If it is nil, the file
	// enters under a scratch name first.
	replace func(name string) error
	// entered is called once a file that supersedes none has its name, and before it
	// is stamped. It may be nil.
	entered func()
}

// Admit enters a new version, and returns its number. The function enter makes
// the file under a name, or fails with EEXIST; it may be called more than once.
func (l *Locked) Admit(r Request, kind Kind, enter func(name string) error) (number int, err error) {
	return l.admit(arrival{Request: r, kind: kind, enter: enter})
}

// errStale says that another program has changed the folder since it was listed.
var errStale = errors.New("the listing of the folder is out of date")

func (l *Locked) admit(a arrival) (int, error) {
	const tries = 100
	for range tries {
		number, err := l.tryAdmit(l.familyFor(a.Name), a)
		if !errors.Is(err, unix.EEXIST) && err != errStale {
			return number, err
		}
		if err := l.refresh(true); err != nil {
			return 0, err
		}
	}
	return 0, unix.EEXIST
}

// familyFor is Family, and adds an empty one if need be.
func (l *Locked) familyFor(name string) *Family {
	if family := l.Family(name); family != nil {
		return family
	}
	return l.found(name)
}

func (l *Locked) tryAdmit(family *Family, a arrival) (number int, err error) {
	newest, err := l.tidy(family)
	if err != nil {
		return 0, err
	}
	number = a.Number
	if number == 0 {
		number = newest + 1
	}
	switch name, exists := family.StoredName(number, newest); {
	case family.Kind == Subfolder:
		return 0, status.CRE.With().Because(status.DUPFILENAME)
	case number > spec.MaxVersion:
		return 0, status.CRE.With().Because(status.BADFILEVER)
	case exists && !a.Supersede:
		return 0, status.FEX
	case number > newest:
		return number, l.enterNewest(family, newest, number, a)
	case name == family.Name:
		return number, l.supersedeNewest(family, number, a)
	case exists:
		return number, l.replaceWith(name, a)
	default:
		return number, l.enterOlder(family, number, a)
	}
}

func (l *Locked) enterOlder(family *Family, number int, a arrival) error {
	if err := a.enter(NumberedName(family.Name, number)); err != nil {
		return err
	}
	family.older.add(number)
	a.finish()
	return nil
}

func (a arrival) finish() {
	if a.entered != nil {
		a.entered()
	}
}

func (l *Locked) enterNewest(family *Family, former, number int, a arrival) error {
	err := l.retire(family, former)
	if err == nil {
		err = l.setMarker(family, unlessImplied(number, former))
	}
	if err == nil {
		err = l.takePlainName(family, number, a)
	}
	if err != nil {
		l.undoRetire(family)
	}
	return err
}

func (l *Locked) supersedeNewest(family *Family, number int, a arrival) error {
	if err := l.setMarker(family, unlessImplied(number, family.older.highest())); err != nil {
		return err
	}
	return l.takePlainName(family, number, a)
}

// takePlainName makes a file the plain one, once the folder would give it its
// number even with no stamp.
func (l *Locked) takePlainName(family *Family, number int, a arrival) (err error) {
	if family.HasPlain() {
		err = l.replaceWith(family.Name, a)
	} else {
		err = a.enter(family.Name)
	}
	if err != nil {
		return err
	}
	family.Kind = a.kind
	a.finish()
	_ = l.record(family, number, family.older.highest()) // It has its number without this.
	return nil
}

func (l *Locked) replaceWith(name string, a arrival) error {
	if a.replace != nil {
		return a.replace(name)
	}
	scratch := scratchName()
	if err := a.enter(scratch); err != nil {
		return err
	}
	err := l.moveOver(scratch, l.Folder, name)
	if err != nil {
		_ = l.unlink(scratch)
	}
	return err
}

// retire gives the plain file, if there is one, its numbered name as well. Where
// the host makes no hard link it has only that name, and so for a moment a host
// program finds none.
func (l *Locked) retire(family *Family, number int) error {
	if !family.HasPlain() {
		return nil
	}
	numbered := NumberedName(family.Name, number)
	err := l.link(family.Name, l.Folder, numbered)
	if refusesLinks(err) {
		err = l.move(family.Name, l.Folder, numbered)
		if err == nil {
			family.Kind = Absent
		}
	}
	if err == unix.ENOENT {
		return errStale
	}
	if err == nil {
		family.older.add(number)
	}
	return err
}

func refusesLinks(err error) bool {
	switch err {
	case unix.EPERM, unix.EACCES, unix.EMLINK, unix.ENOSYS, unix.ENOTSUP:
		return true
	}
	return false
}

// undoRetire puts a family back after a new version has failed. If it cannot,
// the family reads the same anyway.
func (l *Locked) undoRetire(family *Family) {
	if family.HasPlain() {
		_ = l.dropSecondName(family, l.NewestNumber(family))
	} else {
		_ = l.promote(family)
	}
	l.forgetIfEmpty(family)
}

// tidy clears what a kill may have left of a change to a family, and returns its newest number.
func (l *Locked) tidy(family *Family) (newest int, err error) {
	newest = l.NewestNumber(family)
	if !family.HasPlain() {
		return newest, nil
	}
	if family.older.has(newest) && l.awaitOtherMachine(family, newest) {
		return 0, errStale
	}
	if err := l.dropSecondName(family, newest); err != nil {
		return 0, err
	}
	// A marker that is not above the numbered versions would count once they had gone.
	if len(family.markers) > 0 && family.markers[0] != newest {
		err = l.record(family, newest, family.older.highest())
	}
	return newest, err
}

// dropSecondName removes the numbered name of a plain file that has one too.
func (l *Locked) dropSecondName(family *Family, newest int) error {
	if !family.older.has(newest) {
		return nil
	}
	return l.unlinkOlder(family, newest, newest)
}

// awaitOtherMachine reports whether the plain file changes soon. A folder's lock
// binds one machine, so on a network file system a plain file with two names may
// be another machine's work in hand, and no kill's doing.
func (l *Locked) awaitOtherMachine(family *Family, newest int) bool {
	const tries, pause = 100, 10 * time.Millisecond
	if l.hostLock < 0 || isLocal(l.hostLock) {
		return false
	}
	for range tries {
		if !l.isSameFile(family.Name, NumberedName(family.Name, newest)) {
			return true
		}
		time.Sleep(pause)
	}
	return false
}
