package library

import (
	"io"
	"iter"
	"slices"
	"strings"

	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

// ModuleCost is about how much memory a [Module] takes, apart from its name and its lines.
const ModuleCost = 256

// A Library is an open library file. Only its index is in memory.
type Library struct {
	Header
	// Modules is in order of [Key].
	Modules []Module
	// Damage is the first fault in the index. The modules behind it are missing.
	Damage error
	// Compressed is set if the lines are in DCX form, which cannot be read.
	Compressed bool
	// These figures are as the header gives them.
	FreeBlocks, IndexBlocks, HistoryCount int

	file   io.ReaderAt
	size   int64
	header [blockSize]byte
	charge func(bytes int) error
}

// Open reads the header and the index of a file of the given size. It calls
// charge before it keeps more in memory.
func Open(file io.ReaderAt, size int64, charge func(bytes int) error) (*Library, error) {
	l := &Library{file: file, size: size, charge: charge}
	h := l.header[:]
	n, err := file.ReadAt(h, 0)
	switch kind := Kind(h[atKind]); {
	case err != nil && err != io.EOF:
		return nil, err
	case order.Uint32(h[atMagic:]) != magic:
		return nil, status.LBRILLFMT.Because(status.TEXT.With("block 1 is not the header of a library"))
	case n < blockSize:
		return nil, damaged(1, "the file ends within it")
	case kind != Help && kind != Text:
		return nil, status.LBRILLTYP
	}
	l.Header = Header{
		Kind:         Kind(h[atKind]),
		Creator:      string(h[atCreator+1:][:min(h[atCreator], atCreated-atCreator-1)]),
		Created:      vmstime.System(order.Uint64(h[atCreated:])),
		Revised:      vmstime.System(order.Uint64(h[atRevised:])),
		KeySize:      int(order.Uint16(h[atKeySize:])) - 1,
		MaxHistory:   int(order.Uint16(h[atMaxHistory:])),
		Preallocated: int(min(int64(max(order.Uint32(h[atLastIndex:]), 1)-1), size/blockSize)),
	}
	if l.KeySize < 1 || l.KeySize > MaxKeySize {
		return nil, damaged(1, "the size of names is out of range")
	}
	l.Compressed = order.Uint32(h[atCompression:]) != 0
	l.FreeBlocks = int(order.Uint32(h[atFreeBlocks:]))
	l.IndexBlocks = int(order.Uint32(h[atIndexBlocks:]))
	l.HistoryCount = int(order.Uint16(h[atHistoryCount:]))
	if err := l.readIndex(); err != nil {
		return nil, err
	}
	return l, nil
}

func damaged(block uint32, why string) error { return status.LBRDAMAGED.With(block, why) }

// A blockSet holds the numbers of the blocks that a walk has read.
type blockSet []uint64

// read fills data with a block that is not yet in seen, so that no walk can loop.
func (l *Library) read(number uint32, data *[blockSize]byte, seen *blockSet) error {
	end := int64(number) * blockSize
	if number < 2 {
		return damaged(number, "a link that should lead further leads here")
	}
	if end > l.size {
		return damaged(number, "it lies beyond the end of the file")
	}
	word, bit := int(number/64), uint64(1)<<(number%64)
	if word >= len(*seen) {
		*seen = append(*seen, make(blockSet, word+1-len(*seen))...)
	}
	if (*seen)[word]&bit != 0 {
		return damaged(number, "the links lead to it twice")
	}
	(*seen)[word] |= bit
	n, err := l.file.ReadAt(data[:], end-blockSize)
	switch {
	case n == blockSize:
		return nil
	case err == io.EOF:
		return damaged(number, "it lies beyond the end of the file")
	}
	return err
}

func (l *Library) readIndex() error {
	var pending []uint32
	if root := order.Uint32(l.header[atIndexRoot:]); root != 0 {
		pending = append(pending, root)
	}
	var seen blockSet
	var block [blockSize]byte
	for len(pending) > 0 {
		number := pending[0]
		pending = pending[1:]
		if err := l.read(number, &block, &seen); err != nil {
			l.noteDamage(err)
			continue
		}
		entries, err := indexEntries(number, &block)
		l.noteDamage(err)
		for _, entry := range entries {
			if err := l.charge(ModuleCost + len(entry.Name)); err != nil {
				return err
			}
			if entry.start.offset == lowerIndex {
				pending = append(pending, entry.start.block)
				continue
			}
			entry.Lines = l.lines(entry.start)
			l.Modules = append(l.Modules, entry)
		}
	}
	if int64(len(l.Modules)) < int64(order.Uint32(l.header[atKeys:])) {
		l.noteDamage(damaged(order.Uint32(l.header[atIndexRoot:]), "the index lacks modules that the header counts"))
	}
	slices.SortStableFunc(l.Modules, func(a, b Module) int { return strings.Compare(Key(a.Name), Key(b.Name)) })
	return nil
}

func (l *Library) noteDamage(err error) {
	if l.Damage == nil {
		l.Damage = err
	}
}

// indexEntries returns the entries of an index block, up to the first that is damaged.
func indexEntries(number uint32, block *[blockSize]byte) (entries []Module, err error) {
	used := int(order.Uint16(block[:]))
	if used > blockSize-indexStart {
		return nil, damaged(number, "it claims more entries than fit")
	}
	for rest := block[indexStart:][:used]; len(rest) > 0; {
		if len(rest) < entryFixed || len(rest) < entryFixed+int(rest[entryFixed-1]) {
			return entries, damaged(number, "an entry of the index is cut short")
		}
		name := rest[entryFixed:][:rest[entryFixed-1]]
		if len(name) > MaxKeySize {
			return entries, damaged(number, "a name in the index is too long")
		}
		entries = append(entries, Module{Name: string(name), start: placeAt(rest)})
		rest = rest[entryFixed+len(name):]
	}
	return entries, nil
}

// A chain reads the contents of linked blocks as one run of bytes.
type chain struct {
	library *Library
	// linkAt is where in a block the number of the next one is.
	linkAt int
	number uint32
	block  [blockSize]byte
	rest   []byte
	seen   blockSet
}

func (l *Library) chainAt(number uint32, offset, linkAt int) (*chain, error) {
	c := &chain{library: l, linkAt: linkAt, number: number}
	if err := l.read(number, &c.block, &c.seen); err != nil {
		return nil, err
	}
	if offset < dataStart || offset > blockSize {
		return nil, damaged(number, "a record starts outside it")
	}
	c.rest = c.block[offset:]
	return c, nil
}

// take returns the next count bytes in buffer, which grows only as they arrive.
func (c *chain) take(buffer []byte, count int) ([]byte, error) {
	for buffer = buffer[:0]; len(buffer) < count; {
		if len(c.rest) == 0 {
			next := order.Uint32(c.block[c.linkAt:])
			if next == 0 {
				return nil, damaged(c.number, "the chain ends here, before its records do")
			}
			if err := c.library.read(next, &c.block, &c.seen); err != nil {
				return nil, err
			}
			c.number, c.rest = next, c.block[dataStart:]
		}
		n := min(count-len(buffer), len(c.rest))
		buffer, c.rest = append(buffer, c.rest[:n]...), c.rest[n:]
	}
	return buffer, nil
}

// record returns the next record of a module: a length, and bytes padded to an even count.
func (c *chain) record(buffer []byte) ([]byte, error) {
	buffer, err := c.take(buffer, 2)
	if err != nil {
		return nil, err
	}
	length := int(order.Uint16(buffer))
	buffer, err = c.take(buffer, length+length%2)
	if err != nil {
		return nil, err
	}
	return buffer[:length], nil
}

// enter reads the header of a module, and returns the chain at its first line.
func (l *Library) enter(start place) (*chain, vmstime.System, error) {
	const linkAt, timeAt = 2, 8
	c, err := l.chainAt(start.block, int(start.offset), linkAt)
	if err != nil {
		return nil, 0, err
	}
	header, err := c.record(nil)
	if err != nil {
		return nil, 0, err
	}
	if len(header) < moduleHeaderSize || header[1] != moduleMark {
		return nil, 0, damaged(start.block, "no module starts where the index says")
	}
	return c, vmstime.System(order.Uint64(header[timeAt:])), nil
}

// Stamped returns a module with the time at which it was inserted.
func (l *Library) Stamped(m Module) (_ Module, err error) {
	if m.start != (place{}) {
		_, m.Inserted, err = l.enter(m.start)
	}
	return m, err
}

func (l *Library) lines(start place) iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) {
		c, _, err := l.enter(start)
		if l.Compressed {
			err = l.CompressionError()
		}
		var line []byte
		for err == nil {
			line, err = c.record(line)
			if err == nil && (string(line) == endMark || !yield(line, nil)) {
				return
			}
		}
		yield(nil, err)
	}
}

// CompressionError returns nil, or why the lines of a compressed library cannot be read.
func (l *Library) CompressionError() error {
	if !l.Compressed {
		return nil
	}
	return status.LBRREDUCED.With(order.Uint32(l.header[atCompression:]))
}
