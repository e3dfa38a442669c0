package folder

import (
	"crypto/rand"
	"io/fs"
	"os"
	"slices"
	"strings"
	"time"
)

// A scratch file is one that is to become a version. Listings leave it out. Nothing
// is lost with one that a kill has left, as it never was a version.

const (
	scratchPrefix, scratchSuffix = ".dclsh-", ".tmp"
	scratchLength                = len(scratchPrefix) + 26 + len(scratchSuffix)

	// abandonedAfter is how long a scratch file lies untouched before any change to its folder removes it.
	abandonedAfter = 24 * time.Hour
	// idleAfter is the same for a folder that is to be deleted.
	idleAfter = time.Second
)

func scratchName() string {
	return scratchPrefix + strings.ToLower(rand.Text()[:scratchLength-len(scratchPrefix+scratchSuffix)]) + scratchSuffix
}

func isScratch(name string) bool {
	return len(name) == scratchLength && strings.HasPrefix(name, scratchPrefix) && strings.HasSuffix(name, scratchSuffix)
}

// sweepScratch removes the scratch files that nobody has changed for some time.
func (l *Locked) sweepScratch(age time.Duration) {
	l.scratch = slices.DeleteFunc(l.scratch, func(name string) bool {
		st, err := l.Lstat(name)
		if err != nil {
			return true
		}
		abandoned := time.Since(time.Unix(st.Ctim.Unix())) > age && !l.HostHasWriter(name)
		return abandoned && l.unlink(name) == nil
	})
}

// A Hidden is a new file that is no version yet.
type Hidden struct {
	File    *os.File
	scratch string // Its host name, on a host that must give it one.
}

// CreateHidden makes a file that nobody sees until [Locked.Publish].
func (f *Folder) CreateHidden(flags int, mode fs.FileMode) (*Hidden, error) {
	if file := f.createUnnamed(flags, mode); file != nil {
		return &Hidden{File: file}, nil
	}
	scratch := scratchName()
	file, err := f.Create(scratch, flags, mode)
	return &Hidden{File: file, scratch: scratch}, err
}

// Named reports whether the file can be closed before it is published.
func (h *Hidden) Named() bool { return h.scratch != "" }

// Publish makes a hidden file a version, and returns its number.
func (l *Locked) Publish(h *Hidden, r Request) (int, error) {
	a := arrival{Request: r, kind: File}
	if h.Named() {
		a.enter = func(name string) error { return l.move(h.scratch, l.Folder, name) }
		a.replace = func(name string) error { return l.moveOver(h.scratch, l.Folder, name) }
	} else {
		a.enter = func(name string) error { return l.linkUnnamed(h.File, name) }
	}
	number, err := l.admit(a)
	if err == nil {
		h.scratch = ""
	}
	return number, err
}

// Abandon removes what there is of a hidden file that was not published.
func (f *Folder) Abandon(h *Hidden) {
	if h.Named() {
		_ = f.unlink(h.scratch) // If it stays, a later sweep finds it.
	}
}
