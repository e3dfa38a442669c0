// Package library reads and writes the text and help libraries of OpenVMS.
//
// A library is a file of 512-byte blocks, numbered from 1, with little-endian
// numbers. Block 1 is the header. It leads to the index, which is a tree of
// blocks whose leaves give the name and the place of each module. A module is a
// run of records in a chain of data blocks: first its own header, then its
// lines, and last an end mark. The update history is in a chain of its own.
//
// Nothing in a file is trusted. Errors are conditions of package status, and
// name the block at fault.
package library

import (
	"encoding/binary"
	"iter"
	"slices"
	"strings"

	"dclsh/executive/vmstime"
)

// Kind is what a library holds.
type Kind uint8

// The kinds that can be read and written.
const (
	Help Kind = 3
	Text Kind = 4
)

// String returns the kind as a listing names it.
func (k Kind) String() string {
	if k == Help {
		return "HELP"
	}
	return "TEXT"
}

// Limits of the format.
const (
	MaxKeySize = 128
	MaxRecord  = 0xFFFF
	MaxHistory = 0xFFFF
)

const (
	blockSize = 512
	// dataStart is where the contents of a data block or a history block begin.
	dataStart = 6
	dataSize  = blockSize - dataStart
	// indexStart is where the entries of an index block begin.
	indexStart = 12
	// entryFixed is the size of an index entry without its name: a place and a length.
	entryFixed = 7
	// lowerIndex is the offset in an entry that leads to another index block.
	lowerIndex = 0xFFFF

	magic         = 0x0DEC2581
	formatVersion = 3
	moduleMark    = 0xAD
	historyMark   = 0xABBA
	endMark       = "\x77\x00\x77"
	// moduleHeaderSize is the least size of a module's first record, which ends with a time.
	moduleHeaderSize = 16
)

// The offsets of the fields of the header.
const (
	atKind           = 0
	atIndexCount     = 1
	atMagic          = 4
	atVersion        = 8
	atCreator        = 12
	atCreated        = 44
	atRevised        = 52
	atFreeBlocks     = 72
	atNextRecord     = 76
	atNextBlock      = 82
	atFreeIndexCount = 86
	atFreeIndex      = 90
	atLastIndex      = 94
	atLastUsedIndex  = 98
	atIndexBlocks    = 102
	atKeys           = 106
	atModules        = 110
	atModuleHeaders  = 116
	atMaxHistory     = 124
	atHistoryCount   = 126
	atHistoryStart   = 128
	atHistoryEnd     = 134
	atCompression    = 140
	atIndexFlags     = 196
	atKeySize        = 198
	atIndexRoot      = 200
)

var order = binary.LittleEndian

// Header describes a library as a whole.
type Header struct {
	Kind             Kind
	Creator          string
	Created, Revised vmstime.System
	// KeySize is the length of the longest name that a module may have.
	KeySize int
	// MaxHistory is how many updates the history keeps.
	MaxHistory int
	// Preallocated is how many blocks are set aside for the index.
	Preallocated int
}

// IndexBlocksFor returns how many index blocks OpenVMS sets aside for so many modules.
func IndexBlocksFor(modules, keySize int) int {
	return max(1, modules/(dataSize/(keySize+entryFixed)))
}

// A Module is a named run of lines.
type Module struct {
	Name string
	// Inserted is zero in a module that [Library.Stamped] has not seen.
	Inserted vmstime.System
	// Lines may be run more than once. Each line is valid until the next, and
	// an error is the last thing that it yields.
	Lines iter.Seq2[[]byte, error]

	start place
}

// A place is a byte of a block.
type place struct {
	block  uint32
	offset uint16
}

func placeAt(data []byte) place { return place{order.Uint32(data), order.Uint16(data[4:])} }

func (p place) put(data []byte) {
	order.PutUint32(data, p.block)
	order.PutUint16(data[4:], p.offset)
}

// Key returns the form in which names are compared, which has no small ASCII letters.
func Key(name string) string {
	key := []byte(name)
	for i, b := range key {
		if 'a' <= b && b <= 'z' {
			key[i] = b - 'a' + 'A'
		}
	}
	return string(key)
}

// Find returns where the module of a name is in a sorted list, or else where it belongs.
func Find(modules []Module, name string) (index int, found bool) {
	return slices.BinarySearchFunc(modules, Key(name), func(m Module, key string) int {
		return strings.Compare(Key(m.Name), key)
	})
}
