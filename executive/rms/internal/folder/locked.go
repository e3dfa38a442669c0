package folder

import (
	"math/rand/v2"
	"time"

	"golang.org/x/sys/unix"

	"dclsh/executive/status"
)

// lockTimeout bounds the wait for another system to finish with a folder. It
// holds the lock for a few host calls, so only one that was stopped takes this long.
const lockTimeout = 5 * time.Second

// A Locked is a folder together with its listing, while no other process of the
// system uses either. Its methods change the listing to match the folder.
type Locked struct {
	*Folder
	*Listing
	cache    *Cache
	slot     *slot
	state    State // Of the folder, when it was last asked for.
	fresh    bool  // The listing was read for this use.
	hostLock int   // A descriptor of the folder, which holds the host's lock if that was free; or -1.
}

// ID returns the folder's identity.
func (l *Locked) ID() ID { return l.state.ID() }

// Family returns the family that the host takes a name for, or nil.
func (l *Locked) Family(name string) *Family {
	if family := l.exactly(name); family != nil {
		return family
	}
	if alike := l.Alike(name); len(alike) > 0 && l.IgnoresCase() {
		return alike[0]
	}
	return nil
}

// IgnoresCase reports whether the file system takes names that differ only by case for one.
func (l *Locked) IgnoresCase() bool { return l.ignoresCase(l.Folder) }

// load takes the folder's listing from the cache, or reads it.
func (l *Locked) load(afresh bool) error {
	s, programs := l.slot, l.cache.programs.Load()
	current := s.listing != nil && s.listing.isCurrent(&l.state, programs)
	if l.Followed() {
		current = l.follow()
	}
	if afresh || !current {
		l.startFollowing()
		searched := s.listing != nil && s.listing.searched
		listing, err := readListing(l.Folder, &l.state, programs)
		s.listing = listing
		if err != nil {
			return ListError{err}
		}
		listing.searched, l.fresh = searched, true
	}
	l.Listing = s.listing
	return nil
}

// refresh is load, after asking the host for the folder's state again.
func (l *Locked) refresh(afresh bool) error {
	if err := l.restat(); err != nil {
		return ListError{err}
	}
	return l.load(afresh)
}

func (l *Locked) restat() (err error) {
	if l.hostLock >= 0 {
		return unix.Fstat(l.hostLock, &l.state.Stat_t)
	}
	l.state, err = l.Lstat(".")
	return err
}

// lockHost keeps other systems of this machine from changing versions in the
// folder. It reports false if one would not let go.
func (l *Locked) lockHost() bool {
	const longestPause = 2 * time.Millisecond
	fd, err := l.openDescriptor(l.entry("."), unix.O_RDONLY|unix.O_DIRECTORY, 0)
	if err != nil {
		return true // Listing the folder will fail too, and say why.
	}
	l.hostLock = fd
	var waited time.Duration
	for pause := 20 * time.Microsecond; !tryLock(fd); pause = min(2*pause, longestPause) {
		if l.slot.timedOut || waited > lockTimeout {
			l.slot.timedOut = true
			return false
		}
		// Two systems that gave way to each other must not try again in step.
		start := time.Now()
		time.Sleep(rand.N(pause))
		waited += time.Since(start)
	}
	l.slot.timedOut = false
	return true
}

func (l *Locked) unlockHost() {
	if l.hostLock >= 0 {
		// A host program that is being started may hold a copy of the descriptor.
		unlock(l.hostLock)
		unix.Close(l.hostLock)
	}
}

func (l *Locked) update(change func() error) error {
	locked := l.lockHost()
	defer l.unlockHost()
	if !locked && !othersUseOurLock {
		return status.FLK
	}
	if err := l.refresh(false); err != nil {
		return err
	}
	before := l.state.Mtim
	l.sweepScratch(abandonedAfter)
	err := change()
	l.noteChange(before)
	return err
}

// noteChange records that the listing has kept up with the folder. Where the
// host's clock is too coarse to show the change, it moves the folder's time on,
// so that the listings of other systems end.
func (l *Locked) noteChange(before unix.Timespec) {
	if l.changed && !l.Followed() {
		l.index = nil
	}
	if !l.changed || l.restat() != nil {
		return
	}
	sameTick := l.state.Mtim.Sec == before.Sec && l.state.Mtim.Nsec <= before.Nsec
	if sameTick && !SettledAt(l.state.Ctim, time.Now()) {
		_ = l.SetTimes(".", l.state.Atim, unix.NsecToTimespec(before.Nano()+1))
		_ = l.restat()
	}
	if l.times != timesOf(&l.state) {
		l.times, l.settled = timesOf(&l.state), false
	}
}
