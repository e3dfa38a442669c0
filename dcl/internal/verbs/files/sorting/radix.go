package sorting

import (
	"cmp"
	"slices"
)

// Comparing two records costs two cache misses. So records are sorted by eight
// bytes of their first key at a time, packed into a number, and are compared only
// where those numbers cannot tell them apart.

// A packed stands for a record while it is being sorted.
type packed struct {
	bytes uint64
	place int
}

const (
	// fewRecords is how many are quicker to compare than to pack.
	fewRecords = 24
	// deepest bounds the recursion, for long keys that are all alike.
	deepest = 256
)

// arrange returns the places of records in their order. Equal ones keep theirs.
func (o Order) arrange(records []string) []packed {
	items := make([]packed, len(records))
	for i := range items {
		items[i].place = i
	}
	o.arrangeFrom(0, records, items, make([]packed, len(items)))
	return items
}

// arrangeFrom sorts records whose first keys agree before offset.
func (o Order) arrangeFrom(offset int, records []string, items, spare []packed) {
	if len(items) <= fewRecords || offset > deepest || !o.pack(offset, records, items) {
		slices.SortFunc(items, func(a, b packed) int {
			return cmp.Or(o.Compare(records[a.place], records[b.place]), a.place-b.place)
		})
		return
	}
	radixSort(items, spare[:len(items)])
	for len(items) > 0 {
		alike := 1
		for alike < len(items) && items[alike].bytes == items[0].bytes {
			alike++
		}
		if alike > 1 {
			o.arrangeFrom(offset+8, records, items[:alike], spare)
		}
		items = items[alike:]
	}
}

// pack fills in eight bytes of each first key, and reports whether any key has one there.
func (o Order) pack(offset int, records []string, items []packed) (found bool) {
	var key Key
	if len(o.Keys) > 0 {
		key = o.Keys[0]
	}
	if key.Type != Character {
		return false
	}
	for i := range items {
		field := records[items[i].place]
		if len(o.Keys) > 0 {
			field = key.field(field)
		}
		field = field[min(offset, len(field)):min(offset+8, len(field))]
		found = found || field != ""
		var bytes uint64
		for at := range len(field) {
			c := field[at]
			if o.Collation != nil {
				c = o.Collation[c]
			}
			bytes |= uint64(c) << (56 - 8*at)
		}
		if key.Descending {
			bytes = ^bytes
		}
		items[i].bytes = bytes
	}
	return found
}

// radixSort sorts by the packed bytes, one at a time from the last.
func radixSort(items, spare []packed) {
	var differing uint64
	for _, item := range items {
		differing |= item.bytes ^ items[0].bytes
	}
	from, to := items, spare
	for shift := 0; shift < 64; shift += 8 {
		if byte(differing>>shift) == 0 {
			continue
		}
		var starts [256]int
		for _, item := range from {
			starts[byte(item.bytes>>shift)]++
		}
		next := 0
		for c, count := range &starts {
			starts[c], next = next, next+count
		}
		for _, item := range from {
			c := byte(item.bytes >> shift)
			to[starts[c]] = item
			starts[c]++
		}
		from, to = to, from
	}
	copy(items, from)
}
