package proctable

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTableAgreesWithAMap(t *testing.T) {
	var table Table[uint32, uint32]
	model, random := map[uint32]bool{}, rand.New(rand.NewPCG(1, 2))
	for step := range 30_000 {
		pid := 1 + random.Uint32N(3000)
		draining := step/10_000 == 1
		if (table.ByPID(pid) == pid) != model[pid] {
			t.Fatalf("step %d: ByPID(%d) is wrong", step, pid)
		}
		switch {
		case model[pid] || draining:
			table.Remove(pid)
			delete(model, pid)
		default:
			table.Add(pid, pid, pid%7 == 0)
			model[pid] = true
		}
		if step%500 != 0 {
			continue
		}
		want := slices.Sorted(maps.Keys(model))
		if got := slices.Collect(table.After(0).Each); !slices.Equal(got, want) || table.Len() != len(want) {
			t.Fatalf("step %d: the table holds %v, want %v", step, got, want)
		}
		want = slices.DeleteFunc(want, func(pid uint32) bool { return pid%7 != 0 })
		if got := slices.Collect(table.Logins().Each); !slices.Equal(got, want) {
			t.Fatalf("step %d: the logins are %v, want %v", step, got, want)
		}
	}
}

func TestCursorSkipsThoseAddedOrRemovedMeanwhile(t *testing.T) {
	var table Table[uint32, string]
	table.Add(1, "before", false)
	table.Add(2, "first", false)
	table.Add(4, "removed", false)
	table.Add(6, "last", false)
	cursor := table.After(1)
	table.Remove(4)
	table.Add(4, "reused", false)
	table.Add(7, "added", false)
	if got := slices.Collect(cursor.Each); !slices.Equal(got, []string{"first", "last"}) {
		t.Errorf("the walk gave %v", got)
	}
}

func TestNamesAreUniqueInAGroup(t *testing.T) {
	var table Table[uint32, string]
	table.Add(1, "one", false)
	table.Add(2, "two", false)
	for i, step := range []struct {
		pid  uint32
		name Name
		want bool
	}{
		{1, Name{1, "A"}, true}, {1, Name{1, "A"}, true}, {2, Name{1, "A"}, false}, {2, Name{2, "A"}, true},
		{1, Name{1, ""}, true}, {2, Name{1, ""}, true}, {2, Name{1, "A"}, true}, {3, Name{1, "B"}, false},
	} {
		if got := table.Rename(step.pid, step.name); got != step.want {
			t.Errorf("step %d: Rename gave %v", i, got)
		}
	}
	if table.ByName(Name{1, "A"}) != "two" || table.ByName(Name{2, "A"}) != "" {
		t.Error("the index of names is wrong")
	}
	table.Remove(2)
	if table.ByName(Name{1, "A"}) != "" {
		t.Error("a name outlived its process")
	}
}
