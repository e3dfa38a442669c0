// Package sequential reads and writes the records of a sequential file, through
// a descriptor that is already open.
//
// The errors are conditions, [io.EOF], or the host's own.
package sequential

import (
	"bytes"
	"io"
	"os"
	"sync"

	"dclsh/executive/records"
)

// A Meter is the process that pays for a file's use.
type Meter interface {
	// CountDiskIO counts one read or write.
	CountDiskIO()
	ChargeMemory(bytes int) error
	RefundMemory(bytes int)
}

// Config says how a file is open.
type Config struct {
	Handle *os.File
	Size   int64 // When it was opened.
	Meter  Meter
	// Bounded makes reading end at Size, unless that is 0, as the files in /proc say it is.
	Bounded bool
	// Unbuffered writes each record at once.
	Unbuffered bool
	// AllOrNothing makes a failure to write last, as the file has a hole from then on.
	AllOrNothing bool
	// End is set if the descriptor reads too, and so does not append. It keeps two
	// who add to one file from choosing the same end.
	End *sync.Mutex

	// Stored is the form that was kept with the file. The zero Form leaves it to the bytes.
	Stored records.Form
	// StoreCounted is set for lines that stand for variable-length records. It is called,
	// and may refuse, before they are rewritten with their lengths.
	StoreCounted func() error
	// Longest, unless it is zero, is the most bytes that such a line may have.
	Longest int
}

// A File is not safe for concurrent use.
type File struct {
	Config
	preloaded *bytes.Reader // Takes the place of the handle.

	reader     *records.Reader
	readCharge int
	position   int64        // Of the descriptor.
	origin     int64        // Where in the file the reader began.
	begun      bool         // The reader has given a record.
	current    int          // The length of the record that Update may replace, or -1.
	checkpoint func() error // Is called before each read, if it is set.

	buffer       []byte
	writeCharged bool
	form         *records.Form // Of the records that are written; nil until the first.
	refused      bool          // The host refused the buffer when it was last offered.
	failure      error         // See Config.AllOrNothing.
}

// New returns a file whose descriptor is at its start.
func New(config Config) *File { return &File{Config: config, current: -1} }

// Release gives back the buffers, with whatever they hold. The caller closes the descriptor.
func (f *File) Release() {
	f.dropReader()
	f.dropBuffer()
}

// maxPreload is the size of the largest file that Preload reads.
const maxPreload = 8 << 10

// Preload reads a short file whole, and reports whether the descriptor is needed no more.
func (f *File) Preload() bool {
	if f.Size > maxPreload {
		return false
	}
	data := make([]byte, f.Size+1)
	n, err := f.Handle.ReadAt(data, 0)
	if err != io.EOF {
		return false
	}
	f.preloaded = bytes.NewReader(data[:n])
	return true
}

// contents is where the bytes of an open file come from.
type contents interface {
	io.ReadSeeker
	io.ReaderAt
}

func (f *File) contents() contents {
	if f.preloaded != nil {
		return f.preloaded
	}
	return f.Handle
}
