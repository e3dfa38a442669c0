package saveset

import (
	"crypto/subtle"
	"errors"
	"io"

	"dclsh/dcl/internal/formats/ods"
)

// ErrNotSaveSet says that a file has no block of a save set near its start.
var ErrNotSaveSet = errors.New("not a save set")

// A Fault is a kind of damage.
type Fault uint8

// The kinds of damage.
const (
	// Lost blocks are missing, or have no valid header, and could not be rebuilt.
	Lost Fault = iota
	// BadCRC is for a block that could not be rebuilt, and is used as it is.
	BadCRC
	// BadRecord is for a block whose records cannot all be read.
	BadRecord
	// Unsupported is for the records of a physical, compressed or encrypted set.
	Unsupported
	// Cut says that the set ends too soon, and that this block is the first that it lacks.
	Cut
)

// Damage is a fault in a run of blocks, which are numbered from 1.
type Damage struct {
	Fault       Fault
	First, Last int64
}

// windowSize is how much of a set is read or written at once.
const windowSize = 1 << 18

// Buffers returns how many blocks of a size are read or written at once.
func Buffers(blockSize int) int { return windowSize / blockSize }

// Memory is about how many bytes a Reader or a Writer holds.
const Memory = windowSize + 3*MaxBlockSize

// blocks finds the data blocks of a set, checks them, and rebuilds those that it can.
type blocks struct {
	source  io.ReaderAt
	length  int64
	size    int
	group   int // How many data blocks a group has. Until the summary is read, the most that it may have.
	options Options

	window      []byte
	windowStart int64
	rebuilt     block

	// reported is the number of the last block that has been accounted for, so
	// that nothing is said twice when a file is read again.
	reported  int64
	recovered int
}

// A place is how far the reading of blocks has come.
type place struct {
	index  int64 // Of the next block in the file, from 0.
	number int64 // Of the last block that was taken.
	open   bool  // That was a data block, so its group has no redundancy block yet.
	// lost counts the blocks that could not be used. Doubtful is set if the
	// last block failed its CRC.
	lost     int64
	doubtful bool
}

// findBlockSize looks for the first block's header. If that is damaged, the
// place of a later one gives the size.
func (s *blocks) findBlockSize() error {
	const largest = 1 << 16
	start, err := s.read(0, int(min(s.length, windowSize)))
	if err != nil {
		return err
	}
	for at := 0; at < len(start); at += ods.BlockSize {
		b := start[at:]
		if !b.hasHeader() {
			continue
		}
		size := int64(b.long(atBlockSize))
		if b.isRedundancy() && b.number() > 1 {
			size = int64(at) / (b.number() - 1)
		}
		if size >= MinBlockSize && size <= largest && int64(at) == (b.number()-1)*size {
			s.size = int(size)
			return nil
		}
	}
	return ErrNotSaveSet
}

// read returns bytes of the file, or as many as it has. They last until the next call.
func (s *blocks) read(offset int64, size int) (block, error) {
	size = int(max(min(int64(size), s.length-offset), 0))
	at := offset - s.windowStart
	if at >= 0 && at+int64(size) <= int64(len(s.window)) {
		return s.window[at:][:size], nil
	}
	whole := windowSize - windowSize%max(size, 1)
	n, err := s.source.ReadAt(s.window[:max(min(int64(whole), s.length-offset), 0)], offset)
	s.window, s.windowStart = s.window[:n], offset
	if err == io.EOF {
		err = nil
	}
	return s.window[:min(n, size)], err
}

func (s *blocks) at(index int64) (block, error) { return s.read(index*int64(s.size), s.size) }

// isSound reports whether a block passes its checks. The flags of a redundancy
// block are mixed from those of its group, so they do not tell if it has a CRC.
func (s *blocks) isSound(b block) bool {
	if len(b) < s.size || !b.hasHeader() {
		return false
	}
	hasCRC := b.long(atFlags)&noCRCFlag == 0 && (!b.isRedundancy() || b.long(atCRC) != 0)
	return !hasCRC || s.options.IgnoreCRC || b.long(atCRC) == b.crc()
}

// next returns the next data block, or io.EOF. A file may end in junk, so blocks
// without a header count as lost only once one with a header follows.
func (s *blocks) next(p *place) (block, error) {
	for skipped := int64(0); ; {
		b, err := s.at(p.index)
		if err != nil {
			return nil, err
		}
		if len(b) < s.size {
			endsInBlock := b.hasHeader() && b.number() > p.number
			if endsInBlock || (p.open && s.group > 0) || p.number == 0 {
				s.report(Cut, p.number+1, p.number+1)
			}
			return nil, io.EOF
		}
		p.index++
		sound := s.isSound(b)
		if !sound {
			b, sound, err = s.repair(p.index-1, p.number+skipped+1)
			if err != nil {
				return nil, err
			}
		}
		switch {
		case !b.hasHeader():
			skipped++
		case b.number() == p.number:
			// A drive writes a block again when it doubts the first copy.
		case b.number() < p.number:
			s.report(Lost, p.number+1, p.number+1)
			return nil, io.EOF
		default:
			s.take(p, b, sound)
			if !b.isRedundancy() {
				return b, nil
			}
			skipped = 0
		}
	}
}

// take moves a place on to a block, and accounts for those that are missing before it.
func (s *blocks) take(p *place, b block, sound bool) {
	first, number := p.number+1, b.number()
	lostOnlyRedundancy := number == first+1 && s.group > 0 && first%int64(s.group+1) == 0
	if lostOnlyRedundancy {
		s.noteRecovered(first)
	} else if number > first {
		s.report(Lost, first, number-1)
		p.lost += number - first
	}
	if !sound && b.isRedundancy() {
		s.noteRecovered(number)
	} else if !sound {
		s.report(BadCRC, number, number)
	}
	p.number, p.open, p.doubtful = number, !b.isRedundancy(), !sound
}

func (s *blocks) report(fault Fault, first, last int64) {
	if last > s.reported {
		s.reported = last
		s.options.Damaged(Damage{fault, first, last})
	}
}

func (s *blocks) noteRecovered(number int64) {
	if number > s.reported {
		s.reported = number
		s.recovered++
	}
}

// repair returns a block rebuilt if it can be, and otherwise as it is.
func (s *blocks) repair(index, number int64) (b block, sound bool, err error) {
	sound, err = s.rebuild(index, number)
	if err != nil {
		return nil, false, err
	}
	if sound {
		s.noteRecovered(number)
		return s.rebuilt, true, nil
	}
	b, err = s.at(index)
	return b, false, err
}

// rebuild makes a data block from the others of its group, if they are all sound.
func (s *blocks) rebuild(index, number int64) (ok bool, err error) {
	before := (number - 1) % int64(s.group+1)
	if before == int64(s.group) || before > index {
		return false, nil
	}
	clear(s.rebuilt)
	for step := -before; step <= int64(s.group)-before; step++ {
		if step == 0 {
			continue
		}
		b, err := s.at(index + step)
		if err != nil || !s.isSound(b) || b.number() != number+step {
			return false, err
		}
		subtle.XORBytes(s.rebuilt[atLevel:], s.rebuilt[atLevel:], b[atLevel:])
		if b.isRedundancy() {
			s.rebuilt.setWord(0, headerSize)
			s.rebuilt.setWord(atKind, dataBlock)
			s.rebuilt.setLong(atNumber, uint32(number))
			s.rebuilt.setWord(atChecksum, s.rebuilt.checksum())
			return step > 0, nil
		}
	}
	return false, nil
}
