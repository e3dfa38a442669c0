// Package boltfile holds all that we know of the inside of a bbolt file.
//
// bbolt trusts its files. A damaged page number can send it round in a circle
// until the stack overflows, and a damaged length sizes an allocation. Either
// ends the program, and no recover prevents it. So bbolt is given a file to
// change only after [CheckPages] has passed it, and a file that a user can
// overwrite is read through a [Cursor], which checks each page on its way.
//
// The layout is private to bbolt, so a test pins the version that it was read from.
package boltfile

import (
	"encoding/binary"
	"fmt"
	"hash/fnv"
	"io"
	"os"
	"runtime/debug"
)

// PageSize is the size of the pages of our files, on every host.
const PageSize = 4096

const (
	magic   = 0xED0CDAED
	version = 2

	// A file starts with two header pages, which commits write in turn.
	headerPages = 2
	// headerSize includes the checksum.
	headerSize = 64
)

// Damage is the error for a file that breaks the rules. It is the number of the page at fault.
type Damage uint64

func (d Damage) Error() string { return fmt.Sprintf("page %d is damaged", uint64(d)) }

// Guard calls use, and turns the panics and memory faults by which a damaged or
// shortened file shows itself into a [Damage].
func Guard(use func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if fault := recover(); fault != nil {
			damage, _ := fault.(Damage)
			err = damage
		}
	}()
	return use()
}

// A Header says where the latest state of a file is.
type Header struct {
	Magic, Version, PageSize uint32
	// Mark tells what the file is for. bbolt keeps the field and gives it no meaning.
	Mark                                         [4]byte
	Root, Sequence, Freelist, Pages, Transaction uint64
}

// Size returns how many bytes of the file are in use.
func (h Header) Size() int64 { return int64(h.Pages) * PageSize }

// sealed returns the header as it is stored, with its checksum.
func (h Header) sealed() []byte {
	stored, _ := binary.Append(nil, binary.NativeEndian, h)
	sum := fnv.New64a()
	sum.Write(stored)
	return binary.NativeEndian.AppendUint64(stored, sum.Sum64())
}

// Empty lays out a database with nothing in it. bbolt could do that, but it
// syncs the result even when told not to, and it writes in place, so that a
// crash would leave a file that looks damaged.
func Empty(mark [4]byte) []byte {
	kinds := []pageKind{headerPage, headerPage, freelistPage, leafPage}
	file := make([]byte, len(kinds)*PageSize)
	for id, kind := range kinds {
		page := file[id*PageSize:]
		binary.NativeEndian.PutUint64(page, uint64(id))
		binary.NativeEndian.PutUint16(page[kindOffset:], uint16(kind))
		if kind == headerPage {
			copy(page[pageStartSize:], Header{
				Magic: magic, Version: version, PageSize: PageSize, Mark: mark,
				Freelist: 2, Root: 3, Pages: uint64(len(kinds)), Transaction: uint64(id),
			}.sealed())
		}
	}
	return file
}

// MarkOf returns the [Header.Mark] of a file that starts with these bytes, or
// zeros if it is not one of bbolt's.
func MarkOf(start []byte) (mark [4]byte) {
	const markOffset = pageStartSize + 12
	if len(start) >= markOffset+len(mark) && binary.NativeEndian.Uint32(start[pageStartSize:]) == magic {
		copy(mark[:], start[markOffset:])
	}
	return mark
}

// ReadHeader returns the later of a file's two headers. It refuses a file that
// is cut short or has a bad header. Left to itself, bbolt would start an empty
// file afresh, and would fall back on the older header and so forget an
// acknowledged change.
func ReadHeader(f *os.File) (Header, error) {
	var headers [headerPages]Header
	for page := range headers {
		h, stored := &headers[page], make([]byte, headerSize)
		if _, err := f.ReadAt(stored, int64(page)*PageSize+pageStartSize); err != nil && err != io.EOF {
			return Header{}, err
		}
		binary.Decode(stored, binary.NativeEndian, h)
		sound := string(h.sealed()) == string(stored) && h.Magic == magic && h.PageSize == PageSize
		if !sound || h.Version != headers[0].Version {
			return Header{}, Damage(page)
		}
	}
	latest := headers[0]
	if headers[1].Transaction > latest.Transaction {
		latest = headers[1]
	}
	info, err := f.Stat()
	if err != nil {
		return Header{}, err
	}
	if present := uint64(info.Size() / PageSize); latest.Pages > present || latest.Pages <= headerPages {
		return Header{}, Damage(present)
	}
	return latest, nil
}
