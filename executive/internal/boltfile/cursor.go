package boltfile

import (
	"iter"
	"os"

	"golang.org/x/sys/unix"
)

// A Cursor reads the only table of a file, as it was when the cursor was opened.
// It checks each page that it enters, so it ends whatever the file holds, and
// even if the file changes under it.
//
// The methods that move it or read from it panic at damage, and so run under
// [Guard]. The bytes that they return are valid only there.
type Cursor struct {
	file    mapping
	headers [headerPages][headerSize]byte
	path    []step // From the top of the tree to a leaf.
}

// A step is a page, and the element of it that the cursor is at.
type step struct {
	page
	index int
}

// OpenCursor maps a file. It returns a cursor that has no place until Seek.
func OpenCursor(f *os.File, h Header) (*Cursor, error) {
	file, err := mapFile(f, h)
	if err != nil {
		return nil, err
	}
	c := &Cursor{file: file}
	err = Guard(func() error {
		for page := range c.headers {
			c.headers[page] = c.header(page)
		}
		list := file.top(h.Root)
		list.require(list.kind == leafPage && list.count == 1)
		top, _ := file.table(&list, 0)
		c.path = []step{{page: top}}
		return nil
	})
	if err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

// Close gives back the mapping.
func (c *Cursor) Close() {
	_ = unix.Munmap(c.file) // It fails only for what was never mapped.
	c.file, c.path = nil, nil
}

func (c *Cursor) header(page int) [headerSize]byte {
	return [headerSize]byte(c.file[page*PageSize+pageStartSize:])
}

func (c *Cursor) bottom() *step { return &c.path[len(c.path)-1] }

// Seek moves to the first key that is not before key, if that is in the leaf
// where key belongs, and otherwise to the end of that leaf.
func (c *Cursor) Seek(key string) {
	for page := range c.headers {
		if c.header(page) != c.headers[page] {
			// Another program has written to the file, whose pages may now have other uses.
			panic(Damage(page))
		}
	}
	if !c.bottom().spans(key) {
		c.path = c.path[:1]
	}
	for {
		at := c.bottom()
		at.index = at.search(key)
		if at.kind == leafPage {
			return
		}
		startsChild := at.index < at.count && string(at.key(at.index)) == key
		if at.index > 0 && !startsChild {
			at.index--
		}
		c.enterChild()
	}
}

// spans reports whether the page is a leaf with keys on both sides of key.
func (p *page) spans(key string) bool {
	return p.kind == leafPage && p.count > 0 && string(p.key(0)) <= key && key <= string(p.key(p.count-1))
}

func (c *Cursor) enterChild() *step {
	at := c.bottom()
	at.require(len(c.path) < maxDepth)
	c.path = append(c.path, step{page: c.file.child(&at.page, at.index)})
	return c.bottom()
}

// After returns the entry that follows the cursor, which may be in the next
// leaf. The key is nil at the end of the table.
func (c *Cursor) After() (key, value []byte) {
	at := c.bottom()
	if at.index < at.count {
		return at.entry(at.index)
	}
	for level := len(c.path) - 2; level >= 0; level-- {
		at = &c.path[level]
		if at.index+1 < at.count {
			at.index++
			c.path = c.path[:level+1]
			for at.kind == branchPage {
				at = c.enterChild()
			}
			return at.entry(0)
		}
	}
	return nil, nil
}

// Before returns the entry that precedes the cursor, which may be in the leaf
// before. The key is nil at the start of the table.
func (c *Cursor) Before() (key, value []byte) {
	for level := len(c.path) - 1; level >= 0; level-- {
		at := c.path[level]
		if at.index == 0 {
			continue
		}
		at.index--
		for depth := level; at.kind == branchPage; depth++ {
			at.require(depth < maxDepth)
			at.page = c.file.child(&at.page, at.index)
			at.index = at.count - 1
		}
		return at.entry(at.index)
	}
	return nil, nil
}

// Here returns the [Damage] of the leaf that the cursor is in.
func (c *Cursor) Here() Damage { return Damage(c.bottom().id) }

// Path yields the number and the size of each page that leads to the cursor.
// Those are the pages that a change at its place rewrites.
func (c *Cursor) Path() iter.Seq2[uint64, int] {
	return func(yield func(uint64, int) bool) {
		for i := len(c.path) - 1; i >= 0; i-- {
			if p := &c.path[i].page; !yield(p.id, p.size()) {
				return
			}
		}
	}
}
