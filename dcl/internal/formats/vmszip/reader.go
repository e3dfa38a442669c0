// Package vmszip reads ZIP files, with the file headers that OpenVMS's Zip -V
// stores in either of two extra fields.
//
// Only the directory of a ZIP file is held in memory. Members are streamed,
// whatever size they claim. If the directory is missing or damaged, the members
// are found from their own headers.
package vmszip

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"time"

	"dclsh/dcl/internal/formats/ods"
	"dclsh/executive/security"
	"dclsh/executive/vmstime"
)

// What can be wrong with a ZIP file or a member, besides the errors of archive/zip.
var (
	ErrNotZIP     = errors.New("not a ZIP file")
	ErrEncrypted  = errors.New("the member is encrypted")
	ErrAttributes = errors.New("the member's OpenVMS attributes are damaged")
)

// Options says how a ZIP file is read.
type Options struct {
	// Reserve is asked before memory is taken for the directory.
	Reserve func(bytes int) error
	// Zone is where the clock of a member's date is read, if that has a zone of its own.
	Zone *time.Location
}

// The systems that a member says it was made by.
const (
	madeByDOS     = 0
	madeByOpenVMS = 2
	madeByUnix    = 3
	madeByMacOS   = 19
)

// A member is one file of the archive.
type member struct {
	*zip.FileHeader
	open func() (io.ReadCloser, error)
}

// A Reader yields the members of a ZIP file in order.
type Reader struct {
	options Options
	comment string
	files   []*zip.File
	salvage *salvage // It stands in for files.
	// dottedVersions is set if every name ends in a dot and a version, as with Zip -ww.
	dottedVersions bool

	member  member
	damaged bool  // The member's extra fields are.
	length  int64 // Where its data is cut, or -1.
	data    io.ReadCloser
	done    int64
}

// NewReader opens a ZIP file of size bytes. The error is [ErrNotZIP], or that of
// the source or of Options.Reserve.
func NewReader(source io.ReaderAt, size int64, options Options) (*Reader, error) {
	r := &Reader{options: options}
	metered := &meter{source: source, reserve: options.Reserve}
	if err := reserveClaimed(source, size, options.Reserve); err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(metered, size)
	metered.reserve = nil
	switch {
	case metered.err != nil:
		return nil, metered.err
	case err == nil, errors.Is(err, zip.ErrInsecurePath):
		r.files, r.comment = archive.File, archive.Comment
		r.dottedVersions = !slices.ContainsFunc(r.files, lacksDottedVersion)
	case HasSignature(source):
		r.salvage = &salvage{source: source, size: size}
	default:
		return nil, ErrNotZIP
	}
	return r, nil
}

// HasSignature reports whether a file starts with the header of a member.
func HasSignature(source io.ReaderAt) bool {
	var start [len(memberSignature)]byte
	_, _ = source.ReadAt(start[:], 0) // What cannot be read is no signature.
	return string(start[:]) == memberSignature
}

// A meter reserves memory for what is made of the bytes that it reads.
type meter struct {
	source  io.ReaderAt
	reserve func(bytes int) error
	err     error
}

func (m *meter) ReadAt(buffer []byte, offset int64) (int, error) {
	const bytesHeldPerByteRead = 6
	if m.reserve == nil {
		return m.source.ReadAt(buffer, offset)
	}
	n, err := m.source.ReadAt(buffer, offset)
	if err == nil || err == io.EOF {
		m.err = m.reserve(n * bytesHeldPerByteRead)
	} else {
		m.err = err
	}
	if m.err != nil {
		return 0, m.err
	}
	return n, err
}

// reserveClaimed reserves the table that archive/zip makes for as many members
// as a large file's last record claims, before it has read any of them.
func reserveClaimed(source io.ReaderAt, size int64, reserve func(int) error) error {
	const locatorSignature, tailSize, smallestMember, pointerSize = "PK\x06\x07", 66 << 10, 30, 8
	tail := make([]byte, min(size, tailSize))
	_, _ = source.ReadAt(tail, size-int64(len(tail))) // A failure shows when the directory is read.
	var most uint64
	for _, locator := range bytes.Split(tail, []byte(locatorSignature))[1:] {
		var record [40]byte
		_, _ = source.ReadAt(record[:], max(int64(ods.Integer(locator[min(4, len(locator)):])), 0))
		if count := ods.Integer(record[32:]); string(record[:4]) == "PK\x06\x06" && count <= uint64(size/smallestMember) {
			most = max(most, count)
		}
	}
	return reserve(int(most) * pointerSize)
}

// Comment returns the comment of the whole file.
func (r *Reader) Comment() string { return r.comment }

// DamagedAt reports whether the file lacks a directory that can be read. If so,
// it returns the offset at which the last member that was found whole ends.
func (r *Reader) DamagedAt() (offset int64, damaged bool) {
	if r.salvage == nil {
		return 0, false
	}
	return r.salvage.offset, true
}

// Next moves on to the next member. After the last the error is io.EOF.
func (r *Reader) Next() (f *ods.File, err error) {
	_ = r.Rewind()
	switch {
	case r.salvage != nil:
		r.member, err = r.salvage.next()
	case len(r.files) == 0:
		err = io.EOF
	default:
		r.member, r.files = member{&r.files[0].FileHeader, r.files[0].Open}, r.files[1:]
	}
	if err != nil {
		return nil, err
	}
	return r.describe(r.member.FileHeader), nil
}

func (r *Reader) describe(h *zip.FileHeader) *ods.File {
	f := &ods.File{Stored: h.Name, Length: int64(min(h.UncompressedSize64, ods.MaxLength))}
	found, damaged := readExtra(f, h.Extra)
	r.damaged, r.length = damaged, -1
	hasEnd := f.Records.Organization == ods.Sequential && f.Records.EndBlock > 0
	if found && hasEnd && f.Records.Length() < f.Length {
		// Some versions of Zip store every block that is allocated.
		f.Length, r.length = f.Records.Length(), f.Records.Length()
	}
	if !found {
		f.Records = ods.RecordAttributes{}
		f.Records.SetLength(f.Length)
		describeHostFile(f, h)
	}
	if f.Revised == 0 {
		f.Revised = r.modified(h)
	}
	if f.Created == 0 {
		f.Created = f.Revised
	}
	r.readName(f, h, found || h.CreatorVersion>>8 == madeByOpenVMS)
	return f
}

// modified returns a member's date. A plain one is a reading of the local clock,
// which archive/zip gives as UTC.
func (r *Reader) modified(h *zip.FileHeader) vmstime.System {
	if h.Modified.Location() == time.UTC {
		return vmstime.ToSystem(h.Modified)
	}
	return vmstime.ToSystem(h.Modified.In(r.options.Zone))
}

// describeHostFile describes a member that is only bytes, and perhaps a mode.
func describeHostFile(f *ods.File, h *zip.FileHeader) {
	f.Host = &ods.Host{}
	if system := h.CreatorVersion >> 8; system != madeByUnix && system != madeByMacOS {
		return
	}
	mode := h.Mode()
	if mode&fs.ModeSymlink != 0 {
		f.Records.Organization, f.Records.Format = ods.Special, ods.SymbolicLink
	}
	if mode.Perm() == 0 {
		return
	}
	access := func(bits fs.FileMode) (a security.Access) {
		for i, granted := range [...]security.Access{security.Execute, security.Write | security.Delete, security.Read} {
			if bits>>i&1 != 0 {
				a |= granted
			}
		}
		return a
	}
	code := security.NewProtection(access(mode>>6), access(mode>>6), access(mode>>3), access(mode))
	f.Protection, f.Host.Executable = &code, mode&0o111 != 0
}

func (r *Reader) readName(f *ods.File, h *zip.FileHeader, fromOpenVMS bool) {
	path := h.Name
	if !fromOpenVMS && h.CreatorVersion>>8 == madeByDOS {
		path = strings.ReplaceAll(path, `\`, "/")
	}
	levels := slices.DeleteFunc(strings.Split(path, "/"), func(level string) bool { return level == "" || level == "." })
	isDirectory := strings.HasSuffix(path, "/")
	if strings.HasPrefix(path, "/") || (len(levels) == 0 && !isDirectory) {
		f.BadName = true
		return
	}
	if len(levels) == 0 {
		levels = []string{""}
	}
	last, n := levels[len(levels)-1], &f.Name
	n.Directory = levels[:len(levels)-1]
	if isDirectory {
		f.Characteristics |= ods.Directory
		n.Name, n.Type, n.Version = last, "", 1
	} else {
		last, n.Version = cutVersion(last, ";")
		if r.dottedVersions && fromOpenVMS {
			last, n.Version = cutVersion(last, ".")
		}
		if fromOpenVMS {
			last = strings.TrimSuffix(last, ".")
		}
		n.Name, n.Type = ods.SplitHostName(last)
	}
	if fromOpenVMS {
		n.Fold()
	}
	f.BadName = !n.Valid()
	if isDirectory {
		n.Type = "dir"
	}
}

func cutVersion(name, separator string) (rest string, version int) {
	at := strings.LastIndex(name, separator)
	number, err := strconv.ParseUint(name[at+1:], 10, 15)
	if at < 0 || err != nil || number == 0 {
		return name, 0
	}
	return name[:at], int(number)
}

func lacksDottedVersion(f *zip.File) bool {
	rest, version := cutVersion(f.Name, ".")
	hasType := strings.Contains(rest[strings.LastIndexByte(rest, '/')+1:], ".")
	return !strings.HasSuffix(f.Name, "/") && (version == 0 || !hasType)
}

// Rewind goes back to the start of the member's data.
func (r *Reader) Rewind() (err error) {
	if r.data != nil {
		err = r.data.Close()
	}
	r.data, r.done = nil, 0
	return err
}

// Position returns how many bytes of the member's data have been read.
func (r *Reader) Position() int64 { return r.done }

// Read reads the member's data. What is wrong with it is the error after the
// last byte that could be read.
func (r *Reader) Read(buffer []byte) (n int, err error) {
	const encryptedFlag = 1
	if r.member.Flags&encryptedFlag != 0 {
		return 0, ErrEncrypted
	}
	if r.data == nil {
		data, err := r.member.open()
		if err != nil {
			return 0, noEOF(err)
		}
		r.data = data
	}
	if r.done == r.length {
		// The CRC covers what lies beyond the end too.
		if _, err = io.Copy(io.Discard, r.data); err == nil {
			err = io.EOF
		}
	} else {
		if r.length >= 0 {
			buffer = buffer[:min(int64(len(buffer)), r.length-r.done)]
		}
		n, err = r.data.Read(buffer)
		r.done += int64(n)
	}
	if err == io.EOF && r.damaged {
		err = ErrAttributes
	}
	return n, err
}

// noEOF keeps an end that comes too soon from passing for that of the data.
func noEOF(err error) error {
	if err == io.EOF {
		return io.ErrUnexpectedEOF
	}
	return err
}
