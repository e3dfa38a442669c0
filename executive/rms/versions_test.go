package rms

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"
	"testing"
)

// contents returns the first record of each version of a name.
func (p *Process) contents(t tester, name string) map[int]string {
	versions := map[int]string{}
	for _, e := range p.all(name + ";*") {
		record, err := p.read(e.String())
		must(t, err)
		versions[e.Version()] = record
	}
	return versions
}

func highest(versions map[int]string) int {
	return slices.Max(append(slices.Collect(maps.Keys(versions)), 0))
}

// Each writer has a system of its own, so only the host keeps them apart.
func TestRacingWritersLoseNoVersion(t *testing.T) {
	const writers, each = 4, 50
	top := t.TempDir()
	var group sync.WaitGroup
	for w := range writers {
		p := processIn(t, top)
		group.Go(func() {
			for i := range each {
				if err := p.write("log.txt", fmt.Sprint(w, i)); err != nil {
					t.Error(err)
				}
			}
		})
	}
	group.Wait()
	versions := processIn(t, top).contents(t, "log.txt")
	if records := slices.Compact(slices.Sorted(maps.Values(versions))); len(records) != writers*each || highest(versions) != writers*each {
		t.Errorf("%d records, up to version %d", len(records), highest(versions))
	}
}

// Format 1 made a version in two steps, and a kill between them left no plain name.
func TestAVersionThatWasHalfMade(t *testing.T) {
	top := t.TempDir()
	plant(t, top+"/a.x;1", "one")
	plant(t, top+"/a.x;2", "two")
	p := processIn(t, top)
	if record, err := p.read("a.x"); record != "two" {
		t.Errorf("the newest holds %q, %v", record, err)
	}
	if purged, err := p.Purge(p.all("a.x;2")[0]); purged || err != nil {
		t.Errorf("purging the newest gave %v, %v", purged, err)
	}
	must(t, p.write("a.x", "three"))
	if got := p.contents(t, "a.x"); !maps.Equal(got, map[int]string{1: "one", 2: "two", 3: "three"}) {
		t.Errorf("the versions are %v", got)
	}
}

func TestAWholeFileAppearsOnlyWhenClosed(t *testing.T) {
	ctx, p := context.Background(), processIn(t, t.TempDir())
	must(t, p.write("a.x", "one"))
	for _, keep := range []bool{false, true} {
		stream, err := p.Open(ctx, Name{Spec: "a.x"}, Options{Access: Write, Whole: true})
		must(t, err)
		must(t, firstError(stream.Put(ctx, "two"), stream.Flush(ctx)))
		if got := p.contents(t, "a.x"); len(got) != 1 {
			t.Fatalf("before Close the versions are %v", got)
		}
		if keep {
			must(t, stream.Close(ctx))
		}
		must(t, p.Close(ctx))
	}
	if got := p.contents(t, "a.x"); !maps.Equal(got, map[int]string{1: "one", 2: "two"}) || len(p.all("*.*;*")) != 2 {
		t.Errorf("the folder holds %v", p.all("*.*;*"))
	}
}

func (s *System) hasListed(path string) bool { return s.folders.HasListed(s.folders.Open(path)) }

func TestReadingTheNewestVersionListsNoFolder(t *testing.T) {
	top := t.TempDir()
	plant(t, top+"/sub/a.x;1", "one")
	plant(t, top+"/sub/a.x", "two")
	p := processIn(t, top)
	if record, err := p.read("[.SUB]A.X"); record != "two" || p.system.hasListed(top+"/sub") || p.system.hasListed(top) {
		t.Errorf("read %q, %v, or listed a folder", record, err)
	}
	if record, err := p.read("[.SUB]A.X;-1"); record != "one" || !p.system.hasListed(top+"/sub") {
		t.Errorf("read %q, %v, or listed no folder", record, err)
	}
}
