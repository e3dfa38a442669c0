// Package ods describes a file as OpenVMS's On-Disk Structure does: its name, its
// header and the layout of its records. Save sets and ZIP files both carry files
// in these terms. The package touches no file system.
package ods

import (
	"encoding/binary"
	"fmt"

	"dclsh/executive/security"
	"dclsh/executive/vmstime"
)

// BlockSize is the size of a disk block, in bytes.
const BlockSize = 512

// A File is what an archive says about one version of a file.
type File struct {
	// Stored is the name as the archive spells it. It may hold any byte.
	Stored string
	// Name is Stored in its parts. It is of no use if BadName is set, which
	// means that the name is malformed or would lead out of its directory.
	Name    Name
	BadName bool

	ID, DirectoryID ID
	Records         RecordAttributes
	// Length is how many bytes of data the file has.
	Length          int64
	Characteristics Characteristics
	Owner           security.UIC // Zero if it is not known.
	Protection      *security.Protection
	VersionLimit    int // Zero for none.
	Revisions       int

	Created, Revised, Expires, BackedUp vmstime.System // Zero for none.

	// Host is set for a file that comes from a system like this one.
	Host *Host
}

// Host is what a file of a Unix system has and one of OpenVMS has not. The
// bytes of such a file, and the case of its name, are to be kept as they are.
type Host struct {
	Executable bool
	// Attributes is whatever else the writer stored with the file.
	Attributes []byte
}

// IsDirectory reports whether the file is a NAME.DIR;1.
func (f *File) IsDirectory() bool { return f.Characteristics&Directory != 0 }

// IsLink reports whether the file is a symbolic link, whose data is its text.
func (f *File) IsLink() bool { return f.Records.Organization == Special && f.Records.Format >= Stream }

// Blocks returns how many blocks the file's data takes.
func (f *File) Blocks() int64 { return Blocks(f.Length) }

// Blocks returns how many blocks hold a number of bytes.
func Blocks(bytes int64) int64 { return (bytes + BlockSize - 1) / BlockSize }

// An ID is a file's number, sequence number and volume.
type ID [3]uint16

// String returns the form (number,sequence,volume). The high byte of the last
// word extends the number.
func (id ID) String() string {
	return fmt.Sprintf("(%d,%d,%d)", int(id[0])|int(id[2]>>8)<<16, id[1], id[2]&0xFF)
}

// Characteristics is a set of the flags in a file's header.
type Characteristics uint32

// The characteristics that mean something here.
const (
	NoBackup          Characteristics = 0x2
	ContiguousBestTry Characteristics = 0x20
	Contiguous        Characteristics = 0x80
	Directory         Characteristics = 0x2000
	Erase             Characteristics = 0x20000
)

// An Organization says how the records of a file are found.
type Organization uint8

// The organizations.
const (
	Sequential Organization = 0
	Relative   Organization = 1
	Indexed    Organization = 2
	Special    Organization = 4
)

// A Format says how one record is told from the next.
type Format uint8

// The record formats.
const (
	Undefined Format = iota
	Fixed
	Variable
	VFC
	Stream
	StreamLF
	StreamCR

	// SymbolicLink stands in the place of the format in a [Special] file.
	SymbolicLink = StreamLF
)

// RecordFlags is a set of the attributes that records have.
type RecordFlags uint8

// The attributes of records. The first three are kinds of carriage control.
const (
	Fortran RecordFlags = 1 << iota
	CarriageReturn
	Print
	NoSpan
)

// RecordAttributes is the part of a file's header that RMS keeps.
type RecordAttributes struct {
	Organization Organization
	Format       Format
	Flags        RecordFlags
	// Longest is the length of the longest record, and MaxSize the greatest
	// that is allowed.
	Longest, MaxSize uint16
	// Allocated counts blocks. EndBlock is the number of the block that holds
	// the first free byte, from 1.
	Allocated, EndBlock uint32
	FirstFree           uint16
	BucketSize          uint8
	ControlSize         uint8 // Of a VFC record.
	Extend              uint16
	GlobalBuffers       uint16
}

// RecordAttributesSize is the length of their stored form.
const RecordAttributesSize = 32

// DecodeRecordAttributes reads the stored form. What data lacks is zero.
func DecodeRecordAttributes(data []byte) RecordAttributes {
	var b [RecordAttributesSize]byte
	copy(b[:], data)
	word := func(at int) uint16 { return binary.LittleEndian.Uint16(b[at:]) }
	highWordFirst := func(at int) uint32 { return uint32(word(at))<<16 | uint32(word(at+2)) }
	return RecordAttributes{
		Organization: Organization(b[0] >> 4), Format: Format(b[0] & 0xF), Flags: RecordFlags(b[1]),
		Longest: word(2), Allocated: highWordFirst(4), EndBlock: highWordFirst(8), FirstFree: word(12),
		BucketSize: b[14], ControlSize: b[15], MaxSize: word(16), Extend: word(18), GlobalBuffers: word(20),
	}
}

// Encode returns the stored form.
func (a RecordAttributes) Encode() (b [RecordAttributesSize]byte) {
	b[0], b[1] = byte(a.Organization)<<4|byte(a.Format), byte(a.Flags)
	words := [...]uint16{
		a.Longest, uint16(a.Allocated >> 16), uint16(a.Allocated), uint16(a.EndBlock >> 16), uint16(a.EndBlock),
		a.FirstFree, uint16(a.ControlSize)<<8 | uint16(a.BucketSize), a.MaxSize, a.Extend, a.GlobalBuffers,
	}
	for i, word := range words {
		binary.LittleEndian.PutUint16(b[2+2*i:], word)
	}
	return b
}

// MaxLength is the length of the longest file that the attributes can describe.
const MaxLength = (1<<32 - 2) * BlockSize

// Length returns how many bytes lie before the end of the file.
func (a RecordAttributes) Length() int64 {
	if a.EndBlock == 0 {
		return 0
	}
	return int64(a.EndBlock-1)*BlockSize + int64(a.FirstFree)
}

// SetLength puts the end of the file after a number of bytes.
func (a *RecordAttributes) SetLength(bytes int64) {
	a.Allocated = uint32(Blocks(bytes))
	a.EndBlock, a.FirstFree = uint32(bytes/BlockSize+1), uint16(bytes%BlockSize)
}

// RecordSize returns the greatest length that a record may have, or 0 for any.
func (a RecordAttributes) RecordSize() int {
	if a.Format == Fixed && a.MaxSize == 0 {
		return int(a.Longest)
	}
	return int(a.MaxSize)
}

// Control returns how many bytes at the start of each record are no part of its text.
func (a RecordAttributes) Control() int {
	const usual = 2
	switch {
	case a.Format != VFC:
		return 0
	case a.ControlSize == 0:
		return usual
	}
	return int(a.ControlSize)
}

// Integer reads a little-endian number of up to eight bytes.
func Integer(data []byte) uint64 {
	var b [8]byte
	copy(b[:], data)
	return binary.LittleEndian.Uint64(b[:])
}

// Time reads a stored time. One that is no date of four digits counts as none.
func Time(data []byte) vmstime.System {
	const year10000 = 2569090176000000000
	if t := Integer(data); t < year10000 {
		return vmstime.System(t)
	}
	return 0
}

// Protection reads a stored protection code.
func Protection(data []byte) *security.Protection {
	code := security.Protection(Integer(data))
	return &code
}

// Owner reads a stored UIC.
func Owner(data []byte) security.UIC {
	n := Integer(data)
	return security.NewUIC(uint16(n>>16), uint16(n))
}
