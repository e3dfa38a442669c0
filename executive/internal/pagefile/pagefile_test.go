package pagefile

import (
	"math"
	"testing"
)

// fill charges a job a step at a time until it is refused, and returns what it holds.
func fill(f *File, step int64) (held int64) {
	for f.Charge(step, held+step) == nil {
		held += step
	}
	return held
}

func TestAGreedyJobLeavesRoomForOthers(t *testing.T) {
	const limit, step = 600 << 20, 1 << 20
	f := ForLimit(limit)
	if first := fill(f, step); first != 200<<20 {
		t.Errorf("the first job holds %d bytes", first)
	}
	if second := fill(f, step); second != 66<<20 {
		t.Errorf("the second job holds %d bytes", second)
	}
}

func TestSmallJobsRunBesideManyGreedyOnes(t *testing.T) {
	const limit = 600 << 20
	f := ForLimit(limit)
	for range 50 {
		fill(f, 64<<10)
	}
	if err := f.Charge(smallJob, smallJob); err != nil {
		t.Errorf("a small job got %v", err)
	}
	for f.Charge(ProcessCost, ProcessCost) == nil {
	}
	if used := f.used.Load(); used > limit/8*5 {
		t.Errorf("the jobs hold %d bytes of %d", used, limit)
	}
}

func TestNoLimitRefusesNothing(t *testing.T) {
	if err := ForLimit(math.MaxInt64).Charge(1<<40, 1<<40); err != nil {
		t.Error(err)
	}
}
