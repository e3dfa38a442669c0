package vmszip

import (
	"archive/zip"
	"bufio"
	"cmp"
	"compress/flate"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"time"
)

const (
	memberSignature     = "PK\x03\x04"
	descriptorSignature = "PK\x07\x08"
	// sizesFollowFlag marks a member whose CRC and sizes come after its data.
	sizesFollowFlag = 8
)

// A localHeader is what stands before a member's name, extra fields and data.
type localHeader struct {
	Signature                     [4]byte
	Version, Flags, Method        uint16
	Time, Date                    uint16
	CRC, CompressedSize, FullSize uint32
	NameSize, ExtraSize           uint16
}

// A salvage finds members by going from each one's header to the next, which
// archive/zip does not do.
type salvage struct {
	source io.ReaderAt
	size   int64
	offset int64 // Of the next header.
	ended  bool
}

func (s *salvage) from(offset int64) *io.SectionReader {
	return io.NewSectionReader(s.source, offset, max(s.size-offset, 0))
}

// isDamage tells an error of the data from one of the source.
func isDamage(err error) bool {
	var corrupt flate.CorruptInputError
	return err == io.EOF || err == io.ErrUnexpectedEOF || errors.As(err, &corrupt)
}

func (s *salvage) next() (member, error) {
	if s.ended {
		return member{}, io.EOF
	}
	s.ended = true
	h, start, err := s.header()
	if isDamage(err) {
		return member{}, io.EOF
	}
	if err != nil {
		return member{}, err
	}
	end := start + int64(h.CompressedSize64)
	if h.Flags&sizesFollowFlag != 0 && h.CompressedSize64 == 0 {
		end, err = s.measure(h, start)
	}
	if err != nil && !isDamage(err) {
		return member{}, err
	}
	if err == nil && end <= s.size {
		s.offset, s.ended = s.afterDescriptor(h, end), false
	}
	return member{h, func() (io.ReadCloser, error) { return s.open(h, start) }}, nil
}

// header reads the next header, and returns where its data starts.
func (s *salvage) header() (h *zip.FileHeader, start int64, err error) {
	var local localHeader
	in := s.from(s.offset)
	if err := binary.Read(in, binary.LittleEndian, &local); err != nil {
		return nil, 0, err
	}
	if string(local.Signature[:]) != memberSignature {
		return nil, 0, io.EOF
	}
	size := int64(local.NameSize) + int64(local.ExtraSize)
	rest, err := io.ReadAll(io.LimitReader(in, size))
	if err != nil || int64(len(rest)) < size {
		return nil, 0, cmp.Or(err, io.ErrUnexpectedEOF)
	}
	date, clock := int(local.Date), int(local.Time)
	h = &zip.FileHeader{
		Name: string(rest[:local.NameSize]), Extra: rest[local.NameSize:], Flags: local.Flags, Method: local.Method,
		CRC32: local.CRC, CompressedSize64: uint64(local.CompressedSize), UncompressedSize64: uint64(local.FullSize),
		Modified: time.Date(date>>9+1980, time.Month(date>>5&0xF), date&0x1F,
			clock>>11, clock>>5&0x3F, clock&0x1F*2, 0, time.UTC),
	}
	return h, s.offset + int64(binary.Size(local)) + size, nil
}

// measure finds the end of a member whose header does not tell, by inflating it.
func (s *salvage) measure(h *zip.FileHeader, start int64) (end int64, err error) {
	if h.Method != zip.Deflate {
		return start, nil
	}
	in := s.from(start)
	buffered := bufio.NewReader(in)
	size, err := io.Copy(io.Discard, flate.NewReader(buffered))
	read, _ := in.Seek(0, io.SeekCurrent)
	h.UncompressedSize64 = uint64(size)
	return start + read - int64(buffered.Buffered()), err
}

// afterDescriptor takes the CRC from what follows a member's data, if anything
// does, and returns where that ends.
func (s *salvage) afterDescriptor(h *zip.FileHeader, end int64) int64 {
	const size = 12
	if h.Flags&sizesFollowFlag == 0 {
		return end
	}
	var start [8]byte
	_, _ = s.source.ReadAt(start[:], end) // Without a CRC the member counts as damaged.
	if string(start[:4]) != descriptorSignature {
		h.CRC32 = binary.LittleEndian.Uint32(start[:])
		return end + size
	}
	h.CRC32 = binary.LittleEndian.Uint32(start[4:])
	return end + int64(len(descriptorSignature)) + size
}

func (s *salvage) open(h *zip.FileHeader, start int64) (io.ReadCloser, error) {
	switch h.Method {
	case zip.Store:
		return io.NopCloser(&checked{data: io.LimitReader(s.from(start), int64(h.CompressedSize64)), header: h}), nil
	case zip.Deflate:
		return io.NopCloser(&checked{data: flate.NewReader(s.from(start)), header: h}), nil
	}
	return nil, zip.ErrAlgorithm
}

// checked tests the CRC of a member's data at its end.
type checked struct {
	data   io.Reader
	header *zip.FileHeader
	crc    uint32
}

func (c *checked) Read(buffer []byte) (int, error) {
	n, err := c.data.Read(buffer)
	c.crc = crc32.Update(c.crc, crc32.IEEETable, buffer[:n])
	if err == io.EOF && c.crc != c.header.CRC32 {
		err = zip.ErrChecksum
	}
	return n, err
}
