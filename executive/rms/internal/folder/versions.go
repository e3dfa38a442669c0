package folder

import (
	"os"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"

	"dclsh/executive/rms/internal/spec"
)

// The newest version of a file has the plain host name, and each older one has
// its number after a semicolon. The first of these that applies gives the
// newest's number:
//
//  1. If it is the same file as the highest numbered one, it has that number.
//     This is so in the middle of making a version, or after a kill there.
//  2. The lowest marker above the numbered versions. A marker is an empty, hidden
//     file with the number in its name. It is made where a stamp cannot be.
//  3. Its stamp, if that is above the numbered versions. A stamp is an extended
//     attribute with the number and the name, so it lapses when a host tool renames
//     the file. A stamp above the numbered versions also overrides rule 1, for a
//     file that was entered under its own name.
//  4. The highest numbered version plus one.
//
// Every change is a series of host calls after each of which these rules give
// each version its number, and the plain name leads to the newest. So a kill
// needs no recovery, and a host program never finds the file missing. The one
// exception is a file system with no hard links: see retire.

const stampAttribute = "user.dclsh.version"

// parseStamp returns the number that a stamp gives to a plain name, or 0.
func parseStamp(stamp []byte, plain string) int {
	digits, name, _ := strings.Cut(string(stamp), " ")
	if number, ok := parseNumber(digits); ok && name == plain {
		return number
	}
	return 0
}

// stampFor returns the number that the entry called name would have as plain, by its stamp, or 0.
func (f *Folder) stampFor(name, plain string) int {
	stamp, _ := f.Attribute(name, stampAttribute)
	return parseStamp(stamp, plain)
}

// Stamp returns the number that a plain file carries, or 0.
func (f *Folder) Stamp(plain string) int { return f.stampFor(plain, plain) }

// FileStamp is Stamp for a plain file that is open.
func (f *Folder) FileStamp(file *os.File, plain string) int {
	stamp, _ := f.FileAttribute(file, stampAttribute)
	return parseStamp(stamp, plain)
}

// StampedNumber returns the number of the plain file, if it is still this inode
// and that can be told without a listing; or else 0.
func (f *Folder) StampedNumber(plain string, inode uint64) int {
	number := f.Stamp(plain)
	if number == 0 {
		return 0
	}
	// The stamp of a file that has several names may be that of another.
	if st, err := f.Lstat(plain); err != nil || st.Ino != inode || st.Nlink > 1 {
		return 0
	}
	if _, err := f.Lstat(NumberedName(plain, number)); err != unix.ENOENT {
		return 0
	}
	return number
}

func (f *Folder) writeStamp(name, plain string, number int) error {
	return f.SetAttribute(name, stampAttribute, []byte(strconv.Itoa(number)+" "+plain))
}

// stamp gives the entry called name the number that it has as plain, and reports
// whether it could. A file that has several names has one stamp for them all, so
// that is left as it is.
func (f *Folder) stamp(name, plain string, number int) bool {
	if st, err := f.Lstat(name); err == nil && st.Nlink > 1 {
		return f.stampFor(name, plain) == number
	}
	return f.writeStamp(name, plain, number) == nil
}

// NewestNumber returns the highest version of a family, or 0 if it has none.
func (f *Folder) NewestNumber(family *Family) int {
	highest := family.older.highest()
	if !family.HasPlain() {
		return highest
	}
	stamped, marked := f.Stamp(family.Name), family.markers.above(highest)
	switch {
	case stamped <= highest && highest > 0 && f.isSameFile(family.Name, NumberedName(family.Name, highest)):
		return highest
	case marked > 0:
		return marked
	}
	return max(stamped, highest+1)
}

func (f *Folder) isSameFile(name, other string) bool {
	st, err := f.Lstat(name)
	return err == nil && st.Nlink > 1 && f.Holds(other, st.Ino)
}

// StoredName returns the host name of a version, given the family's newest number.
func (family *Family) StoredName(number, newest int) (name string, exists bool) {
	if family.HasPlain() && number == newest {
		return family.Name, true
	}
	return NumberedName(family.Name, number), family.older.has(number)
}

// Select returns the numbers that v selects, highest first, given the family's newest.
func (family *Family) Select(v spec.Version, newest int) []int {
	switch {
	case newest == 0:
		return nil
	case v.Newest(), v.Number == newest:
		return []int{newest}
	case v.Number > 0 && family.older.has(v.Number):
		return []int{v.Number}
	case v.Number > 0:
		return nil
	}
	numbers := numberSet(slices.Clone(family.older))
	numbers.add(newest)
	slices.Reverse(numbers)
	switch {
	case v.All():
		return numbers
	case v.Oldest():
		return numbers[len(numbers)-1:]
	case -v.Number < len(numbers):
		return numbers[-v.Number:][:1]
	}
	return nil
}

// NumberOf returns the version that a file has now, which was once the newest.
// If it has gone, that is the newest there is.
func (f *Folder) NumberOf(family *Family, inode uint64) int {
	if len(family.older) > 0 && !f.Holds(family.Name, inode) {
		for _, number := range slices.Backward(family.older) {
			if f.Holds(NumberedName(family.Name, number), inode) {
				return number
			}
		}
	}
	return f.NewestNumber(family)
}

// record makes the plain file keep a number while below is the highest numbered
// version, by a stamp or else by a marker.
func (l *Locked) record(family *Family, number, below int) error {
	stamped := l.stamp(family.Name, family.Name, number)
	if stamped || max(l.Stamp(family.Name), below+1) == number {
		return l.setMarker(family, 0)
	}
	return l.setMarker(family, number)
}

// setMarker leaves a family with one marker, or with none for 0.
func (l *Locked) setMarker(family *Family, number int) error {
	if err := l.addMarker(family, number); err != nil {
		return err
	}
	// The lowest counts, so it goes last.
	for _, other := range slices.Backward(slices.Clone(family.markers)) {
		if other == number {
			continue
		}
		if err := l.unlink(markerName(family.Name, other)); err != nil && err != unix.ENOENT {
			return err
		}
		family.markers.drop(other)
	}
	return nil
}

func (l *Locked) addMarker(family *Family, number int) error {
	if number == 0 || family.markers.has(number) {
		return nil
	}
	marker, err := l.Create(markerName(family.Name, number), os.O_WRONLY, 0o444)
	if err == nil {
		marker.Close()
	} else if err != unix.EEXIST {
		return err
	}
	family.markers.add(number)
	return nil
}

// unlessImplied returns the marker that a version needs if it has no stamp and
// below is the highest numbered one: its number, or 0 for none.
func unlessImplied(number, below int) int {
	if number == below+1 {
		return 0
	}
	return number
}
