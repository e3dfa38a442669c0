package boltfile

import (
	"bytes"
	"encoding/binary"
	"os"

	"golang.org/x/sys/unix"
)

// A page starts with its number, its kind, the number of its elements, and the
// number of further pages that it overflows into. The elements follow, and then
// the keys and values that they point at.
const (
	kindOffset     = 8
	countOffset    = 10
	overflowOffset = 12
	pageStartSize  = 16
	elementSize    = 16

	// maxDepth is more levels than a tree can have, as each branch has two children.
	maxDepth = 64
)

type pageKind uint16

const (
	branchPage   pageKind = 0x01
	leafPage     pageKind = 0x02
	headerPage   pageKind = 0x04
	freelistPage pageKind = 0x10
)

// A mapping is the pages of a file that are in use. The methods of a mapping and
// of its pages panic at damage, and so run under [Guard].
type mapping []byte

func mapFile(f *os.File, h Header) (mapping, error) {
	return unix.Mmap(int(f.Fd()), 0, int(h.Size()), unix.PROT_READ, unix.MAP_SHARED)
}

type page struct {
	id    uint64
	kind  pageKind
	count int
	body  []byte // All that follows the start.
}

// require reports the page as damaged unless ok holds.
func (p *page) require(ok bool) {
	if !ok {
		panic(Damage(p.id))
	}
}

// size returns the bytes that the page takes, with those that it overflows into.
func (p *page) size() int { return pageStartSize + len(p.body) }

// pageIn reads the start of a page that fills data.
func pageIn(id uint64, data []byte) page {
	return page{
		id:    id,
		kind:  pageKind(binary.NativeEndian.Uint16(data[kindOffset:])),
		count: int(binary.NativeEndian.Uint16(data[countOffset:])),
		body:  data[pageStartSize:len(data):len(data)],
	}
}

func (m mapping) page(id uint64) page {
	pages := uint64(len(m) / PageSize)
	if id < headerPages || id >= pages {
		panic(Damage(id))
	}
	start := m[id*PageSize:]
	end := id + 1 + uint64(binary.NativeEndian.Uint32(start[overflowOffset:]))
	if binary.NativeEndian.Uint64(start) != id || end > pages {
		panic(Damage(id))
	}
	return pageIn(id, m[id*PageSize:end*PageSize])
}

// checkElements makes sure that the page belongs in a tree. Its first key comes
// straight after its last element, which shows a damaged count.
func (p *page) checkElements() {
	p.require(p.kind == leafPage || (p.kind == branchPage && p.count > 0))
	p.require(p.count*elementSize <= len(p.body))
	if p.count > 0 {
		start, _, _ := p.place(0)
		p.require(start == p.count*elementSize)
	}
}

// top returns the first page of a tree.
func (m mapping) top(id uint64) page {
	p := m.page(id)
	p.checkElements()
	return p
}

// child follows an element of a branch, which has the child's first key.
func (m mapping) child(branch *page, i int) page {
	p := m.top(binary.NativeEndian.Uint64(branch.body[i*elementSize+8:]))
	p.require(p.count > 0 && bytes.Equal(p.key(0), branch.key(i)))
	return p
}

// table follows an entry of the list of tables. That is the number of the top
// page and a serial number, or for a small table 0, the serial number and a leaf.
func (m mapping) table(list *page, i int) (top page, inline bool) {
	const entrySize = 16
	_, entry := list.entry(i)
	list.require(len(entry) >= entrySize)
	if id := binary.NativeEndian.Uint64(entry); id != 0 {
		return m.top(id), false
	}
	list.require(len(entry) >= entrySize+pageStartSize)
	top = pageIn(list.id, entry[entrySize:])
	top.require(top.kind == leafPage)
	top.checkElements()
	return top, true
}

// place returns where in the body an element's key starts and ends, and where its value ends.
func (p *page) place(i int) (start, keyEnd, end int) {
	element := p.body[i*elementSize:][:elementSize]
	valueSize := 0
	if p.kind == leafPage {
		element = element[4:] // Its flags come first.
		valueSize = int(binary.NativeEndian.Uint32(element[8:]))
	}
	start = i*elementSize + int(binary.NativeEndian.Uint32(element))
	keyEnd = start + int(binary.NativeEndian.Uint32(element[4:]))
	end = keyEnd + valueSize
	p.require(start < keyEnd && end <= len(p.body))
	return start, keyEnd, end
}

func (p *page) key(i int) []byte {
	start, keyEnd, _ := p.place(i)
	return p.body[start:keyEnd]
}

func (p *page) entry(i int) (key, value []byte) {
	start, keyEnd, end := p.place(i)
	return p.body[start:keyEnd], p.body[keyEnd:end]
}

// namesTable reports whether an element of a leaf is flagged as the entry of a table.
func (p *page) namesTable(i int) bool { return binary.NativeEndian.Uint32(p.body[i*elementSize:]) != 0 }

// search returns the first element whose key is not before key, or the count.
func (p *page) search(key string) int {
	low, high := 0, p.count
	for low < high {
		middle := (low + high) / 2
		if string(p.key(middle)) < key {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}
