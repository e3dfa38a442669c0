package folder

import "testing"

// Where the host's clock is coarse, a program can change a folder and leave its time as it was.
func TestAHostProgramEndsTrustInARecentListing(t *testing.T) {
	var c Cache
	err := c.Read(c.Open(t.TempDir()), func(l *Locked) error {
		l.settled, l.expires = false, l.expires.AddDate(1, 0, 0)
		before := l.isCurrent(&l.state, c.programs.Load())
		c.ProgramStarts()
		if after := l.isCurrent(&l.state, c.programs.Load()); !before || after {
			t.Errorf("the listing is current before: %v, and after: %v", before, after)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestOneFoldersLockHoldsUpNoOther(t *testing.T) {
	var c Cache
	err := c.Update(c.Open(t.TempDir()), func(*Locked) error {
		for range 2 * maxListings {
			if err := c.Read(c.Open(t.TempDir()), func(*Locked) error { return nil }); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil || len(c.slots) != maxListings {
		t.Errorf("%d listings are kept, %v", len(c.slots), err)
	}
}

func TestTwoSystemsNeverBothLockAFolder(t *testing.T) {
	var one, other Cache
	path := t.TempDir()
	err := one.Update(one.Open(path), func(*Locked) error {
		return other.withSlot(other.Open(path), func(l *Locked) error {
			l.slot.timedOut = true // So that it does not wait.
			defer l.unlockHost()
			if l.lockHost() {
				t.Error("both have the lock")
			}
			return nil
		})
	})
	if err != nil {
		t.Fatal(err)
	}
}
