package saveset

import (
	"cmp"
	"crypto/subtle"
	"errors"
	"io"

	"dclsh/dcl/internal/formats/ods"
)

// ErrTooLong says that a file's header does not fit in a block, or that its
// length does not fit in its header.
var ErrTooLong = errors.New("the file or its name is too long for a save set")

// A Writer writes a set. After a failure of its target every call gives that error.
type Writer struct {
	target  io.Writer
	summary Summary
	withCRC bool
	err     error

	window     []byte // The finished blocks that have not been written.
	block      block  // The one being filled, which follows them in memory.
	used       int
	number     uint32
	redundancy block
	inGroup    int

	body []byte
	// The file whose data is being written, which the header of each block names.
	name    string
	id      ods.ID
	records ods.RecordAttributes
}

// NewWriter starts a set of the summary's block size and group size, which must
// be within their limits. The block size is a multiple of [ods.BlockSize].
func NewWriter(target io.Writer, summary Summary, withCRC bool) *Writer {
	w := &Writer{target: target, summary: summary, withCRC: withCRC, redundancy: make(block, summary.BlockSize)}
	w.window = make([]byte, 0, windowSize)
	w.startBlock()
	body := summary.encode()
	copy(w.addRecord(summaryRecord, len(body), 0, 0), body)
	return w
}

func (w *Writer) room() int { return len(w.block) - w.used - recordHeaderSize }

// addRecord returns the body of a record that fits in the block, filled with zeros.
func (w *Writer) addRecord(kind recordKind, size int, flags, address uint32) []byte {
	size += -size & (recordHeaderSize - 1)
	w.block.setWord(w.used, uint16(size))
	w.block.setWord(w.used+2, uint16(kind))
	w.block.setLong(w.used+4, flags)
	w.block.setLong(w.used+8, address)
	w.used += recordHeaderSize + size
	return w.block[w.used-size : w.used]
}

// newBlock makes the next block the current one.
func (w *Writer) newBlock(kind uint16) {
	if len(w.window)+w.summary.BlockSize > cap(w.window) {
		w.flush()
	}
	w.number++
	w.block, w.used = w.window[len(w.window):][:w.summary.BlockSize], headerSize
	clear(w.block)
	w.block.setWord(0, headerSize)
	w.block.setWord(atSystem, uint16(w.summary.System))
	w.block.setWord(atSubsystem, 1)
	w.block.setWord(atKind, kind)
	w.block.setLong(atNumber, w.number)
}

func (w *Writer) startBlock() {
	w.newBlock(dataBlock)
	b := w.block
	b.setWord(atLevel, structureLevel)
	b.setWord(atVolume, 1)
	b.setLong(atBlockSize, uint32(len(b)))
	if !w.withCRC {
		b.setLong(atFlags, noCRCFlag)
	}
	b.setCounted(atSetName, atFileID, w.summary.Name)
	for i, word := range w.id {
		b.setWord(atFileID+2*i, word)
	}
	b.setCounted(atFileName, atFileShape, w.name)
	shape := w.records.Encode()
	copy(b[atFileShape:], shape[:4])
	b.setLong(atFileShape+8, w.records.Allocated)
}

func (w *Writer) sealBlock() {
	w.block.setLong(atCRC, 0)
	if w.withCRC {
		w.block.setLong(atCRC, w.block.crc())
	}
	w.block.setWord(atChecksum, w.block.checksum())
	w.window = w.window[:len(w.window)+len(w.block)]
}

// endBlock finishes a data block, and its group if that is full or the last.
func (w *Writer) endBlock(last bool) {
	if w.room() >= 0 {
		w.addRecord(paddingRecord, w.room(), 0, 0)
	}
	w.sealBlock()
	if w.summary.GroupSize == 0 {
		return
	}
	subtle.XORBytes(w.redundancy, w.redundancy, w.block)
	w.inGroup++
	if last || w.inGroup == w.summary.GroupSize {
		w.newBlock(redundancyBlock)
		copy(w.block[atLevel:], w.redundancy[atLevel:])
		w.sealBlock()
		clear(w.redundancy)
		w.inGroup = 0
	}
}

// makeRoom starts another block unless a record of this size fits in the current one.
func (w *Writer) makeRoom(size int) {
	if w.room() < size {
		w.endBlock(false)
		w.startBlock()
	}
}

func (w *Writer) flush() {
	if w.err == nil {
		_, w.err = w.target.Write(w.window)
	}
	w.window = w.window[:0]
}

// Err returns the failure of the target, if there has been one.
func (w *Writer) Err() error { return w.err }

// Add writes a file's header, and then f.Length bytes of data unless that is nil.
// If data fails or ends too soon, the set lacks the rest of the file. The set is
// still of use after any error but the target's.
func (w *Writer) Add(f *ods.File, data io.Reader) error {
	name, records := f.Name.String(), f.Records
	records.SetLength(f.Length)
	w.body = appendFile(w.body[:0], f, name, records)
	if len(w.body) > w.summary.BlockSize-headerSize-recordHeaderSize || f.Length > ods.MaxLength {
		return ErrTooLong
	}
	var flags uint32
	if f.IsDirectory() {
		flags = directoryFlag
	}
	w.name, w.id, w.records = name, f.ID, records
	w.makeRoom(len(w.body))
	copy(w.addRecord(fileRecord, len(w.body), flags, 0), w.body)
	if data == nil {
		return w.err
	}
	return cmp.Or(w.addData(data, f.Length), w.err)
}

func (w *Writer) addData(data io.Reader, length int64) error {
	for done := int64(0); done < length && w.err == nil; {
		w.makeRoom(ods.BlockSize)
		size := min(int64(w.room()/ods.BlockSize*ods.BlockSize), length-done)
		start := w.used
		body := w.addRecord(dataRecord, int(ods.Blocks(size))*ods.BlockSize, 0, uint32(done/ods.BlockSize+1))
		if _, err := io.ReadFull(data, body[:size]); err != nil {
			clear(w.block[start:])
			w.used = start
			return err
		}
		done += size
	}
	return nil
}

// Close finishes the set. It does not close the target.
func (w *Writer) Close() error {
	w.endBlock(true)
	w.flush()
	return w.err
}
