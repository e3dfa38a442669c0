// Package saveset reads and writes the save sets of OpenVMS's BACKUP.
//
// A save set is a run of equal blocks, each with a header and two checksums.
// After every group of data blocks comes one that is their exclusive or, from
// which any one of them can be rebuilt. Records fill the data blocks and never
// cross from one to the next: a summary, and then for each file its header and
// its data in whole disk blocks. All numbers are little-endian.
//
// Memory does not depend on the size of a set, nor on any length that it holds.
package saveset

import (
	"encoding/binary"
	"hash/crc32"
	"sync"
)

// The limits and defaults of a set's shape.
const (
	MinBlockSize     = 2048
	MaxBlockSize     = 65024
	DefaultBlockSize = 32256
	MaxGroupSize     = 100
	DefaultGroupSize = 10
)

// Where a block's header has its fields.
const (
	atSystem    = 2
	atSubsystem = 4
	atKind      = 6
	atNumber    = 8
	atLevel     = 32 // From here on, a redundancy block covers the header too.
	atVolume    = 34
	atCRC       = 36
	atBlockSize = 40
	atFlags     = 44
	atSetName   = 48
	atFileID    = 80
	atFileName  = 92
	atFileShape = 220
	atChecksum  = 254
	headerSize  = 256
)

const (
	dataBlock       = 1
	redundancyBlock = 2

	noCRCFlag      = 1
	structureLevel = 0x101
)

// A recordKind says what a record holds.
type recordKind uint16

const (
	paddingRecord   recordKind = 0
	summaryRecord   recordKind = 1
	volumeRecord    recordKind = 2
	fileRecord      recordKind = 3
	dataRecord      recordKind = 4
	fileIDRecord    recordKind = 7
	extensionRecord recordKind = 8

	recordHeaderSize = 16
	directoryFlag    = 2
)

// A block is the bytes of one block, or at least of its header.
type block []byte

func (b block) word(at int) uint16       { return binary.LittleEndian.Uint16(b[at:]) }
func (b block) long(at int) uint32       { return binary.LittleEndian.Uint32(b[at:]) }
func (b block) setWord(at int, n uint16) { binary.LittleEndian.PutUint16(b[at:], n) }
func (b block) setLong(at int, n uint32) { binary.LittleEndian.PutUint32(b[at:], n) }

func (b block) number() int64      { return int64(b.long(atNumber)) }
func (b block) isRedundancy() bool { return b.word(atKind) == redundancyBlock }

// setCounted stores as much of a text as fits before end, after its length.
func (b block) setCounted(at, end int, text string) { b[at] = byte(copy(b[at+1:end], text)) }

// bareHeader returns the header as the checksums see it, which is without them.
func (b block) bareHeader() (header [headerSize]byte) {
	copy(header[:], b)
	block(header[:]).setLong(atCRC, 0)
	block(header[:]).setWord(atChecksum, 0)
	return header
}

var checksumTable = sync.OnceValue(func() *[256]uint16 {
	const polynomial = 0xA001
	var table [256]uint16
	for i := range table {
		sum := uint16(i)
		for range 8 {
			sum = sum>>1 ^ sum&1*polynomial
		}
		table[i] = sum
	}
	return &table
})

// checksum returns the CRC-16 of the header.
func (b block) checksum() (sum uint16) {
	table := checksumTable()
	for _, c := range b.bareHeader() {
		sum = sum>>8 ^ table[byte(sum)^c]
	}
	return sum
}

// crc returns the CRC-32 of the whole block.
func (b block) crc() uint32 {
	stored, checksum := b.long(atCRC), b.word(atChecksum)
	b.setLong(atCRC, 0)
	b.setWord(atChecksum, 0)
	sum := crc32.ChecksumIEEE(b)
	b.setLong(atCRC, stored)
	b.setWord(atChecksum, checksum)
	return sum
}

// hasHeader reports whether b starts with a header that is whole.
func (b block) hasHeader() bool {
	return len(b) >= headerSize && b.word(0) == headerSize && b.word(atChecksum) == b.checksum()
}

// A record is one record of a data block.
type record struct {
	kind    recordKind
	address int64 // The number of the first disk block that a data record holds, from 1.
	body    []byte
}

// record returns the record at an offset, unless it runs past the block's end.
func (b block) record(at int) (r record, ok bool) {
	start := at + recordHeaderSize
	end := start + int(b.word(at))
	if end > len(b) {
		return record{}, false
	}
	return record{recordKind(b.word(at + 2)), int64(b.long(at + 8)), b[start:end]}, true
}
