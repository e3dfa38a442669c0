package vmszip

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"hash/crc32"
	"io"
	"iter"

	"dclsh/dcl/internal/formats/ods"
)

// The two extra fields that hold a file's OpenVMS header.
const (
	pkwareField  = 0x000C
	infoZipField = 0x4D49
)

// tagged yields the values of a list in which each has a tag and a size before it.
func tagged(list []byte) iter.Seq2[uint16, []byte] {
	return func(yield func(uint16, []byte) bool) {
		for len(list) >= 4 {
			tag, end := binary.LittleEndian.Uint16(list), 4+int(binary.LittleEndian.Uint16(list[2:]))
			if end > len(list) || !yield(tag, list[4:end]) {
				return
			}
			list = list[end:]
		}
	}
}

// readExtra fills a file from its extra fields. It reports whether they gave its
// record attributes, and whether one of them was damaged.
func readExtra(f *ods.File, extra []byte) (found, damaged bool) {
	for tag, value := range tagged(extra) {
		var hasRecords, ok bool
		switch tag {
		case pkwareField:
			hasRecords, ok = readPKWare(f, value)
		case infoZipField:
			hasRecords, ok = readInfoZip(f, value)
		default:
			continue
		}
		found, damaged = found || hasRecords, damaged || !ok
	}
	return found, damaged
}

// readPKWare reads a CRC, and then attributes under the codes that $QIO has for them.
func readPKWare(f *ods.File, field []byte) (hasRecords, ok bool) {
	const (
		characteristics, records, revisions = 3, 4, 13
		created, revised, expires, backedUp = 17, 18, 19, 20
		owner, protection                   = 21, 22
	)
	if len(field) < 4 || binary.LittleEndian.Uint32(field) != crc32.ChecksumIEEE(field[4:]) {
		return false, false
	}
	for tag, value := range tagged(field[4:]) {
		switch tag {
		case characteristics:
			f.Characteristics = ods.Characteristics(ods.Integer(value))
		case records:
			f.Records, hasRecords = ods.DecodeRecordAttributes(value), true
		case revisions:
			f.Revisions = int(uint16(ods.Integer(value)))
		case created:
			f.Created = ods.Time(value)
		case revised:
			f.Revised = ods.Time(value)
		case expires:
			f.Expires = ods.Time(value)
		case backedUp:
			f.BackedUp = ods.Time(value)
		case owner:
			f.Owner = ods.Owner(value)
		case protection:
			f.Protection = ods.Protection(value)
		}
	}
	return hasRecords, true
}

// controlBlock is the start of one of RMS's control blocks, which is all that is needed of any.
type controlBlock [80]byte

func (b *controlBlock) word(at int) uint16 { return binary.LittleEndian.Uint16(b[at:]) }
func (b *controlBlock) long(at int) uint32 { return binary.LittleEndian.Uint32(b[at:]) }

// readInfoZip reads a name, flags, a size, four spare bytes and one control block.
func readInfoZip(f *ods.File, field []byte) (hasRecords, ok bool) {
	const headerSize = 12
	if len(field) < headerSize {
		return false, false
	}
	b, ok := unpack(field[4]&7, field[headerSize:])
	if !ok {
		return false, false
	}
	switch a := &f.Records; string(field[:4]) {
	case "VFAB":
		a.Allocated, a.Extend = b.long(16), b.word(20)
		a.Organization, a.Flags, a.Format = ods.Organization(b[29]>>4), ods.RecordFlags(b[30]), ods.Format(b[31])
		a.MaxSize, a.BucketSize, a.ControlSize = b.word(54), b[62], b[63]
		hasRecords = true
	case "VFHC":
		a.Longest, a.EndBlock, a.FirstFree = b.word(10), b.long(16), b.word(20)
	case "VDAT":
		f.Revisions = int(b.word(8))
		f.Revised, f.Created = ods.Time(b[12:]), ods.Time(b[20:])
		f.Expires, f.BackedUp = ods.Time(b[28:]), ods.Time(b[36:])
	case "VPRO":
		f.Protection, f.Owner = ods.Protection(b[8:]), ods.Owner(b[12:])
	}
	return hasRecords, true
}

func unpack(method byte, data []byte) (b controlBlock, ok bool) {
	const stored, withoutZeros, deflated = 0, 1, 2
	switch method {
	case stored:
		copy(b[:], data)
	case withoutZeros:
		expandZeros(b[:], data)
	case deflated:
		whole, err := io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(data)), int64(len(b))))
		copy(b[:], whole)
		return b, err == nil
	default:
		return b, false
	}
	return b, true
}

// expandZeros reads bits from the lowest. A 0 is a zero byte, and a 1 comes before any other byte.
func expandZeros(to, data []byte) {
	at := 0
	take := func(count int) (bits byte) {
		for i := range count {
			if at/8 < len(data) {
				bits |= data[at/8] >> (at % 8) & 1 << i
			}
			at++
		}
		return bits
	}
	for i := range to {
		if take(1) == 1 {
			to[i] = take(8)
		}
	}
}
