// Package keyedfile makes and opens indexed and relative files, of our format
// and of OpenVMS's.
//
// A file of ours is a table (see package table) whose mark is IDX or REL and
// then the version of the format. One entry holds the layout, and packages
// indexed and relative say what the others hold.
package keyedfile

import (
	"cmp"
	"encoding/json"
	"io"
	"os"

	"dclsh/executive/internal/boltfile"
	"dclsh/executive/rms/internal/prolog3"
	"dclsh/executive/rms/internal/table"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

const (
	formatVersion = 1
	// layoutKey comes after the entries of all the keys.
	layoutKey = "\xFFlayout"
)

// StartSize is how many of a file's first bytes [Recognize] needs.
const StartSize = prolog3.BlockSize

// Recognize returns the organization of a file that starts with these bytes.
func Recognize(start []byte) keyed.Organization {
	if prolog3.Recognize(start) {
		return keyed.Indexed
	}
	organization, _ := ourFormat(start)
	return organization
}

func ourFormat(start []byte) (organization keyed.Organization, version byte) {
	mark := boltfile.MarkOf(start)
	for _, o := range [...]keyed.Organization{keyed.Indexed, keyed.Relative} {
		if string(mark[:3]) == o.String() {
			return o, mark[3]
		}
	}
	return keyed.Sequential, 0
}

// isOurs reports whether a file has our format. Any other is taken for OpenVMS's.
func isOurs(f io.ReaderAt) (bool, error) {
	start := make([]byte, StartSize)
	n, err := f.ReadAt(start, 0)
	if err != nil && err != io.EOF {
		return false, err
	}
	organization, version := ourFormat(start[:n])
	if organization != keyed.Sequential && version != formatVersion {
		return false, status.PLV.Because(status.NOTSUPP.With("the file's format", "a later release wrote it"))
	}
	return organization != keyed.Sequential, nil
}

// Create fills an empty file, which is open to read and write, with a file that
// has no records. The layout has passed its Check.
func Create(f *os.File, layout keyed.Layout) error {
	if layout.Organization == keyed.Indexed {
		layout.Prolog, layout.Areas = cmp.Or(layout.Prolog, 3), max(layout.Areas, 1)
		layout.BucketSize = cmp.Or(layout.BucketSize, 2)
	}
	layout.BucketSize = max(layout.BucketSize, 1)
	text, err := json.Marshal(layout)
	if err != nil {
		return err
	}
	mark := [4]byte(append([]byte(layout.Organization.String()), formatVersion))
	return table.Create(f, mark, layoutKey, string(text))
}

// decodeLayout takes what a table gives for layoutKey.
func decodeLayout(text string, found bool, err error) (layout keyed.Layout, _ error) {
	if err != nil {
		return layout, err
	}
	if !found || json.Unmarshal([]byte(text), &layout) != nil || layout.Check() != nil {
		return keyed.Layout{}, status.PLG
	}
	return layout, nil
}

func openForeign(f *os.File, attributes keyed.Layout) (*prolog3.File, error) {
	if attributes.Organization == keyed.Relative {
		return nil, status.PLG.Because(status.NOTSUPP.With(
			"a relative file in OpenVMS's own format", "convert it to a sequential one on OpenVMS"))
	}
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	return prolog3.Open(f, info.Size(), attributes)
}

// Describe returns the layout of a file, whoever has it open. The attributes
// supply what a file from OpenVMS does not say of itself.
func Describe(f *os.File, attributes keyed.Layout) (layout keyed.Layout, err error) {
	ours, err := isOurs(f)
	if err != nil {
		return layout, err
	}
	if !ours {
		foreign, err := openForeign(f, attributes)
		if err != nil {
			return layout, err
		}
		return foreign.Layout(), nil
	}
	// A commit that falls within the reading makes the file look damaged.
	const tries = 5
	for range tries {
		layout, err = decodeLayout(table.Peek(f, layoutKey))
		if err == nil {
			break
		}
	}
	return layout, err
}
