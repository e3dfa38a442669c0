// Package records reads text as records, whatever form it arrives in.
//
// Procedures and data files reach a Unix machine by many roads: through
// Windows editors, old Macintosh transfers, or a binary copy off an OpenVMS
// disk that keeps the RMS record lengths. A [Reader] recognises the [Form]
// from the first bytes and yields the same records for all of them.
//
// Only UTF-16 is converted, to UTF-8. Every other byte, Latin-1 included, is
// passed on as it is. NULs and Ctrl-Z after the last line end are padding and
// are dropped.
//
// A form that was stored with the file is taken as it is, by [NewStoredReader].
package records

import "slices"

// MaxLength is the length in bytes of the longest record that can be read.
const MaxLength = 1 << 20

// MaxStoredLength is that of the longest record of fixed or variable length.
const MaxStoredLength = maxRMSLength

// Format says how one record is told from the next.
type Format uint8

// The record formats.
const (
	StreamLF   Format = iota // Lines end in LF; a CR before the LF is dropped.
	StreamCRLF               // As StreamLF, and the first line ends in CR LF.
	StreamCR                 // Lines end in CR.
	Variable                 // Each record follows its two-byte length.
	VFC                      // As Variable, and two control bytes start each record.
	Fixed                    // Each record has Size bytes, and one more if that is odd. Only a stored form has it.
	Undefined                // There are no records, so blocks are read. Only a stored form has it.
)

var formatNames = [...]string{"STMLF", "STM", "STMCR", "VAR", "VFC", "FIX", "UDF"}

// FormatNamed undoes [Format.String].
func FormatNamed(name string) (Format, bool) {
	at := slices.Index(formatNames[:], name)
	return Format(max(at, 0)), at >= 0
}

// String returns the name that F$FILE_ATTRIBUTES gives the format.
func (f Format) String() string { return formatNames[f] }

// Encoding says how characters are stored.
type Encoding uint8

// The encodings.
const (
	Bytes   Encoding = iota // ASCII, UTF-8, Latin-1 or any other code of single bytes.
	UTF16LE                 // UTF-16, low byte first.
	UTF16BE                 // UTF-16, high byte first.
)

// Form describes how a file holds its records. The zero Form is plain Unix text.
type Form struct {
	Format   Format
	Encoding Encoding
	BOM      bool // The file starts with a byte-order mark.
	Binary   bool // The content is not text in any form; it is still split at each LF.

	// Stored is set if the form was kept with the file, and not recognised from its bytes.
	Stored bool
	// ControlSize is the length of a VFC record's control bytes. Zero means two.
	ControlSize uint8
	// Size is the length of a Fixed record, or unless it is zero the most that a
	// Variable or VFC record may be written with.
	Size int
}

// ControlBytes returns how many control bytes start each record.
func (f Form) ControlBytes() int {
	switch {
	case f.Format != VFC:
		return 0
	case f.ControlSize == 0:
		return vfcControlLength
	}
	return int(f.ControlSize)
}

// Plain reports whether a line that ends in LF can be added to a file of this
// form and be read back.
func (f Form) Plain() bool {
	return f.Encoding == Bytes && f.Format <= StreamCRLF
}
