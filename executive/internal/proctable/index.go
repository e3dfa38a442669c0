package proctable

import (
	"slices"
	"sort"
)

// blockLength bounds how many entries one insertion or removal moves.
const blockLength = 256

// An index is a sorted list, cut into blocks of which none is empty. The cuts
// keep it cheap once PIDs have wrapped round and arrive in the middle.
type index[ID ~uint32, P any] struct {
	blocks [][]slot[ID, P]
	length int
}

// A slot repeats its entry's PID, so that a search reads no other memory.
type slot[ID ~uint32, P any] struct {
	pid   ID
	entry *entry[ID, P]
}

// search returns the place of the first slot whose PID is at least the given
// one. If there is none, block is len(x.blocks).
func (x *index[ID, P]) search(pid ID) (block, offset int) {
	block = firstAtLeast(pid, len(x.blocks), func(i int) ID { return x.blocks[i][len(x.blocks[i])-1].pid })
	if block == len(x.blocks) {
		return block, 0
	}
	slots := x.blocks[block]
	return block, firstAtLeast(pid, len(slots), func(i int) ID { return slots[i].pid })
}

func firstAtLeast[ID ~uint32](pid ID, n int, pidAt func(int) ID) int {
	return sort.Search(n, func(i int) bool { return pidAt(i) >= pid })
}

func (x *index[ID, P]) find(pid ID) *entry[ID, P] {
	if e := x.from(pid); e != nil && e.pid == pid {
		return e
	}
	return nil
}

func (x *index[ID, P]) after(pid ID) *entry[ID, P] {
	if pid+1 == 0 {
		return nil
	}
	return x.from(pid + 1)
}

func (x *index[ID, P]) from(pid ID) *entry[ID, P] {
	block, offset := x.search(pid)
	if block == len(x.blocks) {
		return nil
	}
	return x.blocks[block][offset].entry
}

func (x *index[ID, P]) insert(e *entry[ID, P]) {
	block, offset := x.search(e.pid)
	switch {
	case len(x.blocks) == 0:
		x.blocks = append(x.blocks, nil)
	case block == len(x.blocks):
		block--
		offset = len(x.blocks[block])
	}
	slots := slices.Insert(x.blocks[block], offset, slot[ID, P]{e.pid, e})
	x.blocks[block] = slots
	x.length++
	if len(slots) == blockLength {
		x.blocks[block] = slices.Clone(slots[:blockLength/2])
		x.blocks = slices.Insert(x.blocks, block+1, slices.Clone(slots[blockLength/2:]))
	}
}

// remove returns the entry that it took out, or nil.
func (x *index[ID, P]) remove(pid ID) *entry[ID, P] {
	block, offset := x.search(pid)
	if block == len(x.blocks) || x.blocks[block][offset].pid != pid {
		return nil
	}
	e := x.blocks[block][offset].entry
	x.blocks[block] = slices.Delete(x.blocks[block], offset, offset+1)
	x.length--
	if len(x.blocks[block]) == 0 {
		x.blocks = slices.Delete(x.blocks, block, block+1)
	}
	return e
}
