package boltfile

import (
	"context"
	"encoding/binary"
	"os"

	"golang.org/x/sys/unix"
)

// CheckPages makes sure that bbolt can be trusted with a file: each page has
// exactly one use, each key and value lies within its page, and the pages of
// each tree agree. No page of a tree may be larger than maxPage bytes, since
// bbolt copies it whole to change it.
func CheckPages(ctx context.Context, f *os.File, h Header, maxPage int) error {
	file, err := mapFile(f, h)
	if err != nil {
		return err
	}
	defer unix.Munmap(file)
	c := pageCheck{ctx: ctx, file: file, maxPage: maxPage, used: make([]uint8, h.Pages/8+1)}
	c.used[0] = 1<<headerPages - 1
	return Guard(func() error {
		c.freeList(file.page(h.Freelist))
		c.tree(file.top(h.Root), 0, true)
		if err := context.Cause(ctx); err != nil {
			return err
		}
		for id := range h.Pages {
			if !c.isUsed(id) {
				return Damage(id)
			}
		}
		return nil
	})
}

type pageCheck struct {
	ctx     context.Context
	file    mapping
	maxPage int
	used    []uint8 // One bit for each page.
}

func (c *pageCheck) isUsed(id uint64) bool { return c.used[id/8]&(1<<(id%8)) != 0 }

// use notes a use of a page, which must be its first.
func (c *pageCheck) use(id uint64) {
	if id >= uint64(len(c.file)/PageSize) || c.isUsed(id) {
		panic(Damage(id))
	}
	c.used[id/8] |= 1 << (id % 8)
}

// useWhole notes the use of a page and of those that it overflows into.
func (c *pageCheck) useWhole(p *page) {
	for i := range uint64(p.size() / PageSize) {
		c.use(p.id + i)
	}
}

func (c *pageCheck) freeList(p page) {
	const countFollows = 0xFFFF
	p.require(p.kind == freelistPage)
	c.useWhole(&p)
	length, list := uint64(p.count), p.body
	if length == countFollows {
		length, list = binary.NativeEndian.Uint64(list), list[8:]
	}
	p.require(length <= uint64(len(list)/8))
	for i := range length {
		c.use(binary.NativeEndian.Uint64(list[8*i:]))
	}
}

// tree checks the pages of a table, or of the list of tables and all that it names.
func (c *pageCheck) tree(p page, depth int, ofTables bool) {
	p.require(depth < maxDepth && p.size() <= c.maxPage)
	c.useWhole(&p)
	checkEntries(&p, ofTables)
	for i := 0; i < p.count && c.ctx.Err() == nil; i++ {
		switch {
		case p.kind == branchPage:
			c.tree(c.file.child(&p, i), depth+1, ofTables)
		case ofTables:
			c.table(&p, i)
		default:
			return
		}
	}
}

func (c *pageCheck) table(list *page, i int) {
	if top, inline := c.file.table(list, i); inline {
		checkEntries(&top, false)
	} else {
		c.tree(top, 0, false)
	}
}

// checkEntries makes sure that a page's keys rise, that each entry follows the
// one before, and that only the list of tables names a table.
func checkEntries(p *page, ofTables bool) {
	var lastKey []byte
	lastEnd := p.count * elementSize
	for i := range p.count {
		start, keyEnd, end := p.place(i)
		key := p.body[start:keyEnd]
		p.require(start == lastEnd && string(key) > string(lastKey))
		p.require(p.kind == branchPage || p.namesTable(i) == ofTables)
		lastKey, lastEnd = key, end
	}
}
