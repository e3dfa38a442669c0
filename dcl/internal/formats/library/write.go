package library

import (
	"bufio"
	"io"
	"slices"

	"dclsh/executive/status"
)

// CheckLine reports whether a module can hold a line.
func CheckLine(line string) error {
	switch {
	case len(line) > MaxRecord:
		return status.LBRRECLNG
	case line == endMark:
		return status.LBRENDMARK
	}
	return nil
}

// Write writes a whole library from start to end, and keeps no module in
// memory. The modules must be in order of [Key], and their lines pass [CheckLine].
// Since the index comes first, each module is read twice: to place it, and to copy it.
func Write(w io.Writer, h Header, modules []Module, history []Update) error {
	root, indexBlocks := buildIndex(modules)
	h.Preallocated = max(h.Preallocated, len(indexBlocks), 1)
	firstData := uint32(h.Preallocated) + 2

	measure := dataWriter{out: io.Discard, number: firstData}
	starts := make([]place, len(modules))
	for i, m := range modules {
		starts[i] = measure.next()
		if err := measure.module(m); err != nil {
			return err
		}
	}
	history = history[max(0, len(history)-h.MaxHistory):]
	var updates []byte
	for _, update := range history {
		updates = update.appendTo(updates)
	}

	header := h.encode(len(modules), len(indexBlocks), root)
	end := measure.next()
	end.put(header[atNextRecord:])
	// The last data block is written even if it is empty, since the header points into it.
	firstHistory := end.block + 1
	historyBlocks := uint32((len(updates) + dataSize - 1) / dataSize)
	order.PutUint32(header[atNextBlock:], firstHistory+historyBlocks)
	if len(history) > 0 {
		order.PutUint16(header[atHistoryCount:], uint16(len(history)))
		place{firstHistory, 0}.put(header[atHistoryStart:])
		place{firstHistory + historyBlocks - 1, uint16((len(updates)-1)%dataSize + 1)}.put(header[atHistoryEnd:])
	}

	// A buffered writer keeps its first error for Flush to return.
	out := bufio.NewWriterSize(w, 32<<10)
	out.Write(header)
	for _, b := range indexBlocks {
		out.Write(b.encode(modules, starts))
	}
	for number := uint32(len(indexBlocks)) + 2; number < firstData; number++ {
		out.Write(linkedBlock(number, firstData, nil))
	}
	data := dataWriter{out: out, number: firstData}
	for _, m := range modules {
		if err := data.module(m); err != nil {
			return err
		}
	}
	if data.next() != end {
		return damaged(data.number, "the library changed while it was being copied")
	}
	out.Write(data.block[:])
	number := firstHistory
	for contents := range slices.Chunk(updates, dataSize) {
		out.Write(linkedBlock(number, firstHistory+historyBlocks, contents))
		number++
	}
	return out.Flush()
}

// linkedBlock returns a block of the history or a free block of the index, in a run that stops before end.
func linkedBlock(number, end uint32, contents []byte) []byte {
	block := make([]byte, blockSize)
	if number+1 < end {
		order.PutUint32(block, number+1)
	}
	copy(block[dataStart:], contents)
	return block
}

func (h Header) encode(modules, indexBlocks int, root uint32) []byte {
	// The flags say that names are text of any length, and in help that they keep their case.
	const textFlags, helpFlags = 0x05, 0x35
	b := make([]byte, blockSize)
	long := func(at, value int) { order.PutUint32(b[at:], uint32(value)) }
	b[atKind], b[atIndexCount], b[atVersion], b[atIndexFlags] = byte(h.Kind), 1, formatVersion, textFlags
	if h.Kind == Help {
		b[atIndexFlags] = helpFlags
	}
	long(atMagic, magic)
	b[atCreator] = byte(copy(b[atCreator+1:atCreated], h.Creator))
	order.PutUint64(b[atCreated:], uint64(h.Created))
	order.PutUint64(b[atRevised:], uint64(h.Revised))
	long(atLastIndex, h.Preallocated+1)
	long(atLastUsedIndex, indexBlocks+1)
	long(atIndexBlocks, indexBlocks)
	if free := h.Preallocated - indexBlocks; free > 0 {
		long(atFreeIndexCount, free)
		long(atFreeIndex, indexBlocks+2)
	}
	long(atKeys, modules)
	long(atModules, modules)
	long(atModuleHeaders, modules)
	order.PutUint16(b[atMaxHistory:], uint16(h.MaxHistory))
	order.PutUint16(b[atKeySize:], uint16(h.KeySize+1))
	order.PutUint32(b[atIndexRoot:], root)
	return b
}

// An indexEntry leads to a module, or to the lower index block whose last name is that module's.
type indexEntry struct {
	module int
	lower  uint32
}

type indexBlock struct {
	parent  uint32
	entries []indexEntry
}

// buildIndex packs the names into blocks, which are numbered from 2, a level at a time from the leaves.
func buildIndex(modules []Module) (root uint32, blocks []indexBlock) {
	level := make([]indexEntry, len(modules))
	for i := range level {
		level[i].module = i
	}
	for len(level) > 0 {
		var above []indexEntry
		for len(level) > 0 {
			count := fitting(level, modules)
			number := uint32(len(blocks)) + 2
			for _, entry := range level[:count] {
				if entry.lower != 0 {
					blocks[entry.lower-2].parent = number
				}
			}
			blocks = append(blocks, indexBlock{entries: level[:count]})
			above = append(above, indexEntry{level[count-1].module, number})
			level = level[count:]
		}
		if len(above) == 1 {
			return above[0].lower, blocks
		}
		level = above
	}
	return 0, nil
}

// fitting returns how many of the entries one block holds. No name is so long that only one fits.
func fitting(entries []indexEntry, modules []Module) int {
	used := indexStart
	for i, entry := range entries {
		used += entryFixed + len(modules[entry.module].Name)
		if used > blockSize {
			return i
		}
	}
	return len(entries)
}

func (b indexBlock) encode(modules []Module, starts []place) []byte {
	data := make([]byte, blockSize)
	order.PutUint32(data[2:], b.parent)
	at := indexStart
	for _, entry := range b.entries {
		target, name := starts[entry.module], modules[entry.module].Name
		if entry.lower != 0 {
			target = place{entry.lower, lowerIndex}
		}
		target.put(data[at:])
		data[at+entryFixed-1] = byte(len(name))
		at += entryFixed + copy(data[at+entryFixed:], name)
	}
	order.PutUint16(data, uint16(at-indexStart))
	return data
}

// A dataWriter packs records into data blocks that follow each other.
type dataWriter struct {
	out    io.Writer
	number uint32
	block  [blockSize]byte
	used   int
	err    error
}

func (d *dataWriter) next() place { return place{d.number, uint16(dataStart + d.used)} }

func (d *dataWriter) module(m Module) error {
	header := [moduleHeaderSize]byte{1: moduleMark, 4: 1}
	order.PutUint64(header[8:], uint64(m.Inserted))
	d.record(header[:])
	for line, err := range m.Lines {
		if err != nil {
			return err
		}
		d.record(line)
		if d.err != nil {
			break
		}
	}
	d.record([]byte(endMark))
	return d.err
}

func (d *dataWriter) record(record []byte) {
	var length, pad [2]byte
	order.PutUint16(length[:], uint16(len(record)))
	// The first byte of a block counts the records that have a part in it.
	counted := false
	for _, part := range [...][]byte{length[:], record, pad[:len(record)%2]} {
		for len(part) > 0 {
			if !counted {
				d.block[0]++
				counted = true
			}
			n := copy(d.block[dataStart+d.used:], part)
			d.used, part = d.used+n, part[n:]
			if d.used == dataSize {
				d.flush()
				counted = false
			}
		}
	}
}

func (d *dataWriter) flush() {
	d.number++
	order.PutUint32(d.block[2:], d.number)
	if d.err == nil {
		_, d.err = d.out.Write(d.block[:])
	}
	d.block, d.used = [blockSize]byte{}, 0
}
