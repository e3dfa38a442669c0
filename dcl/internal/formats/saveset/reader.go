package saveset

import (
	"io"
	"strings"

	"dclsh/dcl/internal/formats/ods"
)

// Options says how a set is read.
type Options struct {
	// Damaged is told of each fault once, as it is met. Reading then goes on.
	Damaged func(Damage)
	// IgnoreCRC takes every block that has a valid header.
	IgnoreCRC bool
}

// A Gap is a run of a file's disk blocks, numbered from 1, that a set lacks or
// holds in a block that failed its CRC.
type Gap struct {
	First, Last int64
	Doubtful    bool // The data is there, and may be wrong.
}

// A Reader yields the files of a set in order.
type Reader struct {
	blocks  blocks
	summary Summary
	refused bool // An unsupported record has been reported.

	cursor
	block block // It is nil until the cursor's block has been read.

	file  *ods.File
	start cursor // Where the file's data starts.
	progress
}

// A cursor is the place of the next record.
type cursor struct {
	before, after place // Before and after the record's block.
	offset        int
}

// progress is how much of a file's data has been read.
type progress struct {
	position int64 // The bytes that have been taken from the set, or found missing.
	zeros    int64 // Those still to be given in place of missing ones.
	data     []byte
	lost     int64 // The count of lost blocks when the last record was read.
	ended    bool
	gaps     []Gap
}

// NewReader opens a set of length bytes. The error is [ErrNotSaveSet], or the source's own.
func NewReader(source io.ReaderAt, length int64, options Options) (*Reader, error) {
	r := &Reader{blocks: blocks{source: source, length: length, group: MaxGroupSize, options: options}}
	r.blocks.window = make([]byte, 0, min(length, windowSize))
	if err := r.blocks.findBlockSize(); err != nil {
		return nil, err
	}
	r.blocks.rebuilt = make(block, r.blocks.size)
	first, err := r.peek()
	if err != nil && err != io.EOF {
		return nil, err
	}
	if first.kind == summaryRecord {
		r.summary = decodeSummary(first.body)
	}
	r.blocks.group = min(r.summary.GroupSize, MaxGroupSize)
	return r, nil
}

// Summary returns what the set says of itself.
func (r *Reader) Summary() Summary { return r.summary }

// Recovered returns how many damaged blocks have cost no data so far.
func (r *Reader) Recovered() int { return r.blocks.recovered }

// peek returns the next record, and stays before it.
func (r *Reader) peek() (record, error) {
	for {
		if r.block == nil {
			r.after = r.before
			b, err := r.blocks.next(&r.after)
			if err != nil {
				return record{}, err
			}
			r.block, r.offset = b, max(r.offset, headerSize)
		}
		if r.offset+recordHeaderSize <= len(r.block) {
			if next, ok := r.block.record(r.offset); ok {
				return next, nil
			}
			r.blocks.report(BadRecord, r.after.number, r.after.number)
			r.after.lost++
		}
		r.before, r.block, r.offset = r.after, nil, 0
	}
}

func (r *Reader) pass(next record) { r.offset += recordHeaderSize + len(next.body) }

// Next moves on to the next file. After the last the error is io.EOF.
func (r *Reader) Next() (*ods.File, error) {
	// The data is followed to its end, which shows whether the set is cut short.
	for r.file != nil && !r.ended {
		if err := r.advance(); err != nil {
			return nil, err
		}
	}
	for {
		next, err := r.peek()
		if err != nil {
			return nil, err
		}
		r.pass(next)
		switch next.kind {
		case fileRecord:
			r.file, r.start = decodeFile(next.body), r.cursor
			r.progress = progress{lost: r.after.lost}
			return r.file, nil
		case paddingRecord, summaryRecord, dataRecord, volumeRecord, fileIDRecord, extensionRecord:
		default:
			if !r.refused && !r.after.doubtful {
				r.refused = true
				r.blocks.options.Damaged(Damage{Unsupported, r.after.number, r.after.number})
			}
		}
	}
}

// Rewind goes back to the start of the file's data.
func (r *Reader) Rewind() error {
	if r.before != r.start.before {
		r.block = nil
	}
	r.cursor, r.progress = r.start, progress{lost: r.start.after.lost}
	return nil
}

// Gaps returns what was missing or doubtful in the file's data so far.
func (r *Reader) Gaps() []Gap { return r.gaps }

// Read reads the file's data. Blocks that are missing in its middle are zeros,
// and those that are missing at its end are left out.
func (r *Reader) Read(buffer []byte) (n int, err error) {
	for n < len(buffer) && err == nil {
		switch {
		case r.zeros > 0:
			size := int(min(r.zeros, int64(len(buffer)-n)))
			clear(buffer[n : n+size])
			n, r.zeros = n+size, r.zeros-int64(size)
		case len(r.data) > 0:
			size := copy(buffer[n:], r.data)
			n, r.data = n+size, r.data[size:]
		case r.file == nil || r.ended:
			err = io.EOF
		default:
			err = r.advance()
		}
	}
	return n, err
}

// advance takes the file's next data record, or finds that it has no more.
func (r *Reader) advance() error {
	// OpenVMS saves every allocated block of an indexed file, whatever its recorded end.
	length := r.file.Length
	if usesAllBlocks(r.file) && r.file.Host == nil {
		length = max(length, int64(r.file.Records.Allocated)*ods.BlockSize)
	}
	if r.position >= length {
		r.ended = true
		return nil
	}
	next, err := r.peek()
	switch {
	case err != nil && err != io.EOF:
		return err
	case err == io.EOF:
		if r.end() {
			r.blocks.report(Cut, r.after.number+1, r.after.number+1)
		}
	case next.kind == paddingRecord, next.kind == extensionRecord:
		r.pass(next)
	case next.kind == dataRecord && r.continuesFile(next):
		r.pass(next)
		r.takeData(next, length)
	default:
		r.end()
	}
	return nil
}

// continuesFile reports whether a data record is the file's. After a loss it may
// be that of a file whose header is gone, which the block's header tells. A gap
// can be no longer than what was lost, so a small set cannot make a large file.
func (r *Reader) continuesFile(next record) bool {
	gap, lost := (next.address-1)*ods.BlockSize-r.position, r.after.lost-r.lost
	if lost == 0 {
		return gap == 0
	}
	name := r.block[atFileName+1 : atFileShape]
	name = name[:min(int(r.block[atFileName]), len(name))]
	sameFile := decodeID(r.block[atFileID:atFileID+6]) == r.file.ID && strings.HasPrefix(r.file.Stored, string(name))
	room := min(lost, r.after.index+MaxGroupSize) * int64(r.blocks.size)
	return sameFile && gap >= 0 && gap <= room
}

func (r *Reader) takeData(next record, length int64) {
	start := min((next.address-1)*ods.BlockSize, length)
	r.noteGap(r.position, start, false)
	r.zeros, r.data = start-r.position, next.body[:min(int64(len(next.body)), length-start)]
	r.position, r.lost = start+int64(len(r.data)), r.after.lost
	if r.after.doubtful {
		r.noteGap(start, r.position, true)
	}
}

// end ends the file's data, and reports whether some is missing.
func (r *Reader) end() (early bool) {
	r.ended = true
	leftOut := r.position == 0 && r.file.Characteristics&(ods.NoBackup|ods.Directory) != 0
	if leftOut || r.position >= r.file.Length {
		return false
	}
	r.noteGap(r.position, r.file.Length, false)
	return true
}

// noteGap records a run of bytes. Beyond a few gaps the last one grows instead.
func (r *Reader) noteGap(from, to int64, doubtful bool) {
	const maxGaps = 20
	if from >= to {
		return
	}
	gap := Gap{from/ods.BlockSize + 1, ods.Blocks(to), doubtful}
	if len(r.gaps) > 0 {
		last := &r.gaps[len(r.gaps)-1]
		adjoins := last.Last+1 == gap.First && last.Doubtful == doubtful
		if adjoins || len(r.gaps) == maxGaps {
			last.Last = gap.Last
			return
		}
	}
	r.gaps = append(r.gaps, gap)
}
