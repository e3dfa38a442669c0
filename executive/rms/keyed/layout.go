// Package keyed describes the files whose records are found by key: indexed
// files, and relative files, whose key is the record's number. Package rms makes
// and opens them.
package keyed

import (
	"cmp"
	"math"

	"dclsh/executive/status"
)

// The limits of a [Layout].
const (
	MaxRecordSize = 32767
	MaxKeys       = 255
	MaxKeySize    = 255
	MaxSegments   = 8
)

// Organization says how the records of a file are arranged.
type Organization uint8

// The organizations.
const (
	Sequential Organization = iota
	Relative                // Records lie in cells, which are numbered from 1.
	Indexed                 // Records are kept in the order of each of their keys.
)

// String returns the name that F$FILE_ATTRIBUTES gives the organization.
func (o Organization) String() string {
	switch o {
	case Relative:
		return "REL"
	case Indexed:
		return "IDX"
	}
	return "SEQ"
}

// A Layout is what is settled when a file is made. Files store it as JSON.
type Layout struct {
	Organization Organization `json:"organization"`
	// Fixed makes every record exactly RecordSize bytes long.
	Fixed bool `json:"fixed,omitzero"`
	// RecordSize is the length of the longest record. Zero stands for
	// [MaxRecordSize] in an indexed file of variable records.
	RecordSize int `json:"recordSize,omitzero"`
	// Carriage is the carriage control, as F$FILE_ATTRIBUTES gives RAT. Empty means CR.
	Carriage string `json:"carriage,omitzero"`
	// MaxRecordNumber is the last cell of a relative file. Zero means 2,147,483,647.
	MaxRecordNumber int `json:"maxRecordNumber,omitzero"`
	// Keys are those of an indexed file. The first is the primary key.
	Keys []Key `json:"keys,omitzero"`

	// BucketSize, Areas and Prolog are reported as they were given, and change nothing.
	BucketSize int `json:"bucketSize,omitzero"`
	Areas      int `json:"areas,omitzero"`
	Prolog     int `json:"prolog,omitzero"`
}

// Check returns the condition with which RMS refuses to make such a file, or nil.
func (l *Layout) Check() error {
	needsSize := l.Fixed || l.Organization == Relative
	switch {
	case l.Organization != Relative && l.Organization != Indexed:
		return status.ORG
	case l.RecordSize < 0, l.RecordSize > MaxRecordSize, needsSize && l.RecordSize == 0:
		return status.MRS
	case l.MaxRecordNumber < 0, l.MaxRecordNumber > math.MaxInt32:
		return status.MRN
	case l.Prolog < 0, l.Prolog > 3:
		return status.PLV
	case l.Organization == Indexed && len(l.Keys) == 0:
		return status.NPK
	case len(l.Keys) > MaxKeys, l.Organization == Relative && len(l.Keys) > 0:
		return status.KRF
	}
	for number := range l.Keys {
		if refusal := l.Keys[number].refusal(number == 0, l.Longest()); refusal != 0 {
			return refusal.With(number)
		}
	}
	return nil
}

// Longest returns the length of the longest record that the file takes.
func (l *Layout) Longest() int { return cmp.Or(l.RecordSize, MaxRecordSize) }

// Shortest returns the length of the shortest record that the file takes.
func (l *Layout) Shortest() int {
	switch {
	case l.Fixed:
		return l.RecordSize
	case len(l.Keys) > 0:
		return l.Keys[0].End()
	}
	return 0
}

// LastCell returns the highest number that a record of a relative file may have.
func (l *Layout) LastCell() int { return cmp.Or(l.MaxRecordNumber, math.MaxInt32) }
