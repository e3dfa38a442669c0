package saveset

import (
	"bytes"
	"encoding/binary"
	"iter"
	"slices"

	"dclsh/dcl/internal/formats/ods"
	"dclsh/executive/security"
	"dclsh/executive/vmstime"
)

// The body of a summary or a file record is a structure level and then items:
// a size, a code and a value. A code of zero ends them.
type itemCode uint16

const (
	itemSetName itemCode = 1 + iota
	itemCommand
	itemComment
	itemUser
	itemUIC
	itemDate
	itemSystem
	itemSystemVersion
	itemNode
	itemCPU
	itemDrive
	itemWriter
	itemBlockSize
	itemGroupSize
	itemBuffers
)

const (
	itemFileName            itemCode = 42
	itemStructureLevel      itemCode = 43
	itemFileID              itemCode = 44
	itemDirectoryID         itemCode = 45
	itemAllocated           itemCode = 46
	itemOwner               itemCode = 47
	itemProtection          itemCode = 48
	itemRecordProtection    itemCode = 49
	itemAccessLevel         itemCode = 50
	itemCharacteristics     itemCode = 51
	itemRecords             itemCode = 52
	itemRevisions           itemCode = 53
	itemCreated             itemCode = 54
	itemRevised             itemCode = 55
	itemExpires             itemCode = 56
	itemBackedUp            itemCode = 57
	itemDirectoryOwner      itemCode = 71
	itemDirectoryProtection itemCode = 72
	itemDirectoryLimit      itemCode = 74
	itemVersionLimit        itemCode = 75
	itemHighWater           itemCode = 79
)

// What only the host needs is a second list of items. It lies after the end of
// the first, where OpenVMS has no reason to look, and starts with hostMark.
const hostMark = "dclsh\x00\x01\x00"

const (
	itemExecutable itemCode = 1 + iota
	itemCapitals
	itemHostAttributes
)

// itemList is the part of a record that has not been read yet, or that has been written.
type itemList []byte

// each yields the items up to the end of the list, and leaves what follows that.
func (l *itemList) each() iter.Seq2[itemCode, []byte] {
	return func(yield func(itemCode, []byte) bool) {
		for len(*l) >= 4 {
			size, code, rest := int(block(*l).word(0)), itemCode(block(*l).word(2)), (*l)[4:]
			size = min(size, len(rest))
			*l = rest[size:]
			if code == 0 || !yield(code, rest[:size]) {
				return
			}
		}
	}
}

func (l *itemList) add(code itemCode, value []byte) {
	*l = binary.LittleEndian.AppendUint16(*l, uint16(len(value)))
	*l = binary.LittleEndian.AppendUint16(*l, uint16(code))
	*l = append(*l, value...)
}

func (l *itemList) addText(code itemCode, text string) {
	if text != "" {
		l.add(code, []byte(text))
	}
}

func (l *itemList) addNumber(code itemCode, size int, n uint64) {
	var value [8]byte
	binary.LittleEndian.PutUint64(value[:], n)
	l.add(code, value[:size])
}

func (l *itemList) end() { l.add(0, nil) }

func itemsOf(body []byte) itemList { return body[min(2, len(body)):] }

// A System is the kind of machine that wrote a set.
type System uint16

// The systems.
const (
	VAX     System = 0x400
	Alpha   System = 0x800
	Itanium System = 0x1000
)

// A Summary says how a set was made. What a set does not tell is zero.
type Summary struct {
	Name, Command, Comment string
	User                   string
	UIC                    security.UIC
	Date                   vmstime.System
	System                 System
	SystemVersion, Node    string
	CPU                    uint32
	Drive                  string
	Writer                 string // The version of the program.
	BlockSize, GroupSize   int
	Buffers                int
}

func decodeSummary(body []byte) (s Summary) {
	texts := map[itemCode]*string{
		itemSetName: &s.Name, itemCommand: &s.Command, itemComment: &s.Comment, itemUser: &s.User,
		itemSystemVersion: &s.SystemVersion, itemNode: &s.Node, itemDrive: &s.Drive, itemWriter: &s.Writer,
	}
	items := itemsOf(body)
	for code, value := range items.each() {
		switch number := uint32(ods.Integer(value)); code {
		case itemUIC:
			s.UIC = ods.Owner(value)
		case itemDate:
			s.Date = ods.Time(value)
		case itemSystem:
			s.System = System(number)
		case itemCPU:
			s.CPU = number
		case itemBlockSize:
			s.BlockSize = int(number)
		case itemGroupSize:
			s.GroupSize = int(number)
		case itemBuffers:
			s.Buffers = int(number)
		default:
			if text := texts[code]; text != nil {
				*text = string(value)
			}
		}
	}
	return s
}

func uicNumber(uic security.UIC) uint64 { return uint64(uic.Group())<<16 | uint64(uic.Member()) }

// encode cuts long texts short, as the record must fit in a block.
func (s *Summary) encode() []byte {
	const longestName = 64
	cut := func(text string, size int) string { return text[:min(len(text), size)] }
	l := itemList(binary.LittleEndian.AppendUint16(nil, structureLevel))
	l.addText(itemSetName, cut(s.Name, longestName))
	l.addText(itemCommand, cut(s.Command, s.BlockSize/4))
	l.addText(itemComment, cut(s.Comment, s.BlockSize/4))
	l.addText(itemUser, cut(s.User, longestName))
	l.addNumber(itemUIC, 4, uicNumber(s.UIC))
	l.addNumber(itemDate, 8, uint64(s.Date))
	l.addNumber(itemSystem, 2, uint64(s.System))
	l.addText(itemSystemVersion, cut(s.SystemVersion, longestName))
	l.addText(itemNode, cut(s.Node, longestName))
	l.addText(itemDrive, cut(s.Drive, longestName))
	l.addText(itemWriter, cut(s.Writer, longestName))
	l.addNumber(itemBlockSize, 4, uint64(s.BlockSize))
	l.addNumber(itemGroupSize, 2, uint64(s.GroupSize))
	l.addNumber(itemBuffers, 2, uint64(s.Buffers))
	l.end()
	return l
}

func decodeID(value []byte) ods.ID {
	n := ods.Integer(value)
	return ods.ID{uint16(n), uint16(n >> 16), uint16(n >> 32)}
}

func idNumber(id ods.ID) uint64 { return uint64(id[0]) | uint64(id[1])<<16 | uint64(id[2])<<32 }

func decodeFile(body []byte) *ods.File {
	f := &ods.File{}
	var allocated uint32
	items := itemsOf(body)
	for code, value := range items.each() {
		if code == itemAllocated {
			allocated = uint32(ods.Integer(value))
		}
		setItem(f, code, value)
	}
	f.Records.Allocated = max(f.Records.Allocated, allocated)
	f.Length = f.Records.Length()
	if f.Length == 0 && usesAllBlocks(f) {
		f.Length = int64(f.Records.Allocated) * ods.BlockSize
	}
	name, ok := ods.ParseName(f.Stored)
	f.Name, f.BadName = name, !ok || f.Stored == ""
	if rest, ok := bytes.CutPrefix(items, []byte(hostMark)); ok {
		decodeHost(f, rest)
	}
	return f
}

// usesAllBlocks reports whether a file may have data after its recorded end.
func usesAllBlocks(f *ods.File) bool {
	return f.Records.Organization == ods.Indexed || f.Records.Organization == ods.Relative
}

func setItem(f *ods.File, code itemCode, value []byte) {
	switch code {
	case itemFileName:
		f.Stored = string(value)
	case itemFileID:
		f.ID = decodeID(value)
	case itemDirectoryID:
		f.DirectoryID = decodeID(value)
	case itemOwner:
		f.Owner = ods.Owner(value)
	case itemProtection:
		f.Protection = ods.Protection(value)
	case itemCharacteristics:
		f.Characteristics = ods.Characteristics(ods.Integer(value))
	case itemRecords:
		f.Records = ods.DecodeRecordAttributes(value)
	case itemRevisions:
		f.Revisions = int(uint16(ods.Integer(value)))
	case itemCreated:
		f.Created = ods.Time(value)
	case itemRevised:
		f.Revised = ods.Time(value)
	case itemExpires:
		f.Expires = ods.Time(value)
	case itemBackedUp:
		f.BackedUp = ods.Time(value)
	case itemVersionLimit:
		f.VersionLimit = int(min(ods.Integer(value), ods.MaxVersion) % ods.MaxVersion)
	}
}

func decodeHost(f *ods.File, items itemList) {
	f.Host = &ods.Host{}
	for code, value := range items.each() {
		switch code {
		case itemExecutable:
			f.Host.Executable = true
		case itemCapitals:
			f.Name.SetCapitals(value)
		case itemHostAttributes:
			f.Host.Attributes = slices.Clone(value)
		}
	}
}

// appendFile appends the body of a file's record.
func appendFile(body []byte, f *ods.File, name string, records ods.RecordAttributes) []byte {
	const structureLevel2, usualDirectoryProtection = 0x201, 0xBA88
	limit, encoded := f.VersionLimit, records.Encode()
	if limit == 0 {
		limit = ods.MaxVersion
	}
	l := itemList(binary.LittleEndian.AppendUint16(body, structureLevel))
	l.addText(itemFileName, name)
	l.addNumber(itemStructureLevel, 2, structureLevel2)
	l.addNumber(itemFileID, 6, idNumber(f.ID))
	l.addNumber(itemAllocated, 4, uint64(records.Allocated))
	l.addNumber(itemOwner, 4, uicNumber(f.Owner))
	l.add(itemRecords, encoded[:])
	l.addNumber(itemDirectoryID, 6, idNumber(f.DirectoryID))
	if f.Protection != nil {
		l.addNumber(itemProtection, 2, uint64(*f.Protection))
	}
	l.addNumber(itemRecordProtection, 2, 0)
	l.addNumber(itemAccessLevel, 1, 0)
	l.addNumber(itemCharacteristics, 4, uint64(f.Characteristics))
	l.addNumber(itemVersionLimit, 2, uint64(limit))
	l.addNumber(itemHighWater, 4, uint64(records.Allocated)+1)
	l.addNumber(itemRevisions, 2, uint64(f.Revisions))
	l.addNumber(itemCreated, 8, uint64(f.Created))
	l.addNumber(itemRevised, 8, uint64(f.Revised))
	l.addNumber(itemExpires, 8, uint64(f.Expires))
	l.addNumber(itemBackedUp, 8, uint64(f.BackedUp))
	// OpenVMS gives these to a directory that it makes for the file, if the set lacks that.
	l.addNumber(itemDirectoryOwner, 4, uicNumber(f.Owner))
	l.addNumber(itemDirectoryProtection, 2, usualDirectoryProtection)
	l.addNumber(itemDirectoryLimit, 2, ods.MaxVersion)
	l.end()
	if f.Host == nil {
		return l
	}
	l = append(l, hostMark...)
	if f.Host.Executable {
		l.add(itemExecutable, nil)
	}
	l.addText(itemCapitals, string(f.Name.Capitals()))
	l.addText(itemHostAttributes, string(f.Host.Attributes))
	l.end()
	return l
}
