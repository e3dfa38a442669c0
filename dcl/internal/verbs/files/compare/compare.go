// Package compare finds and lists the differences between two texts, as the
// DIFFERENCES command does.
//
// It does not look for the shortest edit. After a mismatch it moves down both
// texts together and stops at the first place where a given number of records
// agree again. Remembering each run of records that it passes makes the cost
// of a section proportional to its length.
//
// Only the section in hand is held in memory. One that outgrows its memory is
// ended where it has got to, and the next starts there.
package compare

import (
	"hash/maphash"
	"slices"

	"dclsh/dcl/internal/budget"
)

// The two sides of a comparison, as indexes.
const (
	Master = iota
	Revision
)

// Section is one difference. Its slices are valid only while a [Listing] is given it.
type Section struct {
	Unmatched [2][]Record
	Following [2][]Record // The records after it that agree, up to [Rules.Match].
	Start     [2]int      // The number of its first record, or of the one that it comes before.
}

// Records returns how many differing records the section counts for.
func (s *Section) Records() int { return max(len(s.Unmatched[Master]), len(s.Unmatched[Revision])) }

// A Listing is told of both texts from start to end.
type Listing interface {
	Agree(master, revision Record)
	Differ(section *Section)
	End()
}

// Rules says when two texts are in step again.
type Rules struct {
	Match   int // How many records in a row must agree; at least one.
	Window  int // How far one text may be ahead of the other; zero is any way.
	Maximum int // Stop once so many records differ; zero is never.
	Memory  int // The bytes that one section may take.
}

// Result counts the differences.
type Result struct {
	Sections, Records int
	Stopped           bool // [Rules.Maximum] was reached.
}

type comparison struct {
	texts   [2]*Text
	rules   Rules
	seed    maphash.Seed
	budget  *budget.Budget
	charged int
	result  Result
}

// Run compares two texts, and tells each listing what it finds. What it holds is taken from memory.
func Run(texts [2]*Text, rules Rules, memory *budget.Budget, listings ...Listing) (Result, error) {
	c := &comparison{texts: texts, rules: rules, seed: maphash.MakeSeed(), budget: memory}
	defer func() { memory.Give(c.charged) }()
	for !c.result.Stopped {
		if _, err := c.readAhead(1); err != nil {
			return c.result, err
		}
		master, revision := texts[Master].ahead(), texts[Revision].ahead()
		if len(master)+len(revision) == 0 {
			break
		}
		if len(master) == 0 || len(revision) == 0 || master[0].key != revision[0].key {
			if err := c.listSection(listings); err != nil {
				return c.result, err
			}
			continue
		}
		for _, listing := range listings {
			listing.Agree(master[0], revision[0])
		}
		texts[Master].drop(1)
		texts[Revision].drop(1)
	}
	for _, listing := range listings {
		listing.End()
	}
	return c.result, nil
}

func (c *comparison) held() int { return c.texts[Master].bytes + c.texts[Revision].bytes }

// readAhead reads until each text holds count records or has ended. If the
// error is that the budget refused one, refused is set and all that was read is kept.
func (c *comparison) readAhead(count int) (refused bool, _ error) {
	for _, text := range c.texts {
		for len(text.ahead()) < count && !text.ended {
			if err := text.read(); err != nil {
				return false, err
			}
			if err := c.budget.Resize(&c.charged, c.held()); err != nil {
				return true, err
			}
		}
	}
	return false, nil
}

func (c *comparison) listSection(listings []Listing) error {
	end, inStep, err := c.resynchronize()
	if err != nil {
		return err
	}
	var section Section
	for side, text := range c.texts {
		section.Unmatched[side], section.Start[side] = text.ahead()[:end[side]], text.nextNumber()
		if inStep {
			section.Following[side] = c.run(side, end[side])
		}
	}
	c.result.Sections++
	c.result.Records += section.Records()
	for _, listing := range listings {
		listing.Differ(&section)
	}
	for side, text := range c.texts {
		text.drop(end[side])
	}
	return nil
}

// run returns the records that must agree for a match at the given place. Near
// the end of a text they are fewer, and so only match the end of the other.
func (c *comparison) run(side, at int) []Record {
	ahead := c.texts[side].ahead()
	return ahead[at:min(at+c.rules.Match, len(ahead))]
}

func (c *comparison) hash(run []Record) (sum uint64) {
	for i := range run {
		if run[i].hash == 0 {
			run[i].hash = maphash.String(c.seed, run[i].key)
		}
		sum = sum*31 + run[i].hash
	}
	return sum
}

func sameKey(a, b Record) bool { return a.key == b.key }

// resynchronize returns the nearest places where the texts agree again. If it
// has to stop before it finds any, inStep is false.
func (c *comparison) resynchronize() (at [2]int, inStep bool, _ error) {
	var passed [2]runIndex
	for step := 0; ; step++ {
		refused, err := c.readAhead(step + c.rules.Match)
		outOfMemory := step > 0 && (refused || c.held() > c.rules.Memory)
		if err != nil && !(refused && outOfMemory) {
			return at, false, err
		}
		for side, text := range c.texts {
			at[side] = min(step, len(text.ahead()))
		}
		c.result.Stopped = c.rules.Maximum > 0 && c.result.Records+step >= c.rules.Maximum
		if c.result.Stopped || outOfMemory {
			return at, false, nil
		}
		if len(c.run(Master, at[Master]))+len(c.run(Revision, at[Revision])) == 0 {
			return at, true, nil
		}
		for side, other := range [2]int{Revision, Master} {
			run, oldest := c.run(side, at[side]), 0
			if c.rules.Window > 0 {
				oldest = step - c.rules.Window
			}
			sum := c.hash(run)
			earlier, found := passed[other].first(sum, oldest)
			if found && slices.EqualFunc(run, c.run(other, earlier), sameKey) {
				at[other] = earlier
				return at, true, nil
			}
			passed[side].add(sum, at[side])
		}
	}
}

// A runIndex finds the places in one text at which a run with a given hash starts.
type runIndex struct {
	chains map[uint64]chain
	next   []int32 // For each place, the next with the same hash, or none.
}

type chain struct{ first, last int32 }

const none = -1

// add takes the places in order. A text that has ended offers its last again and again.
func (x *runIndex) add(sum uint64, at int) {
	if at < len(x.next) {
		return
	}
	if x.chains == nil {
		x.chains = map[uint64]chain{}
	}
	x.next = append(x.next, none)
	places, known := x.chains[sum]
	if known {
		x.next[places.last] = int32(at)
	} else {
		places.first = int32(at)
	}
	places.last = int32(at)
	x.chains[sum] = places
}

// first returns the first place with a hash, and forgets those before oldest.
func (x *runIndex) first(sum uint64, oldest int) (at int, found bool) {
	places, known := x.chains[sum]
	if !known {
		return 0, false
	}
	for places.first != none && int(places.first) < oldest {
		places.first = x.next[places.first]
	}
	if places.first == none {
		delete(x.chains, sum)
		return 0, false
	}
	x.chains[sum] = places
	return int(places.first), true
}
