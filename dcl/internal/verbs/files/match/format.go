package match

import "strings"

// Format says which control characters are shown by name.
type Format uint8

// The formats.
const (
	Text        Format = iota // All but tab, line feed, vertical tab, form feed and return.
	NoFormFeeds               // As Text, and form feed too.
	Dump                      // All.
	NoNulls                   // As Dump, but NULs are left out.
	PassAll                   // None.
)

// controlNames has three columns for each control character.
const controlNames = "NULSOHSTXETXEOTENQACKBELBS HT LF VT FF CR SO SI DLEDC1DC2DC3DC4NAKSYNETBCANEM SUBESCFS GS RS US "

const del = 0x7F

// Append appends record to line in the format.
func (f Format) Append(line, record []byte) []byte {
	plain := 0
	for i, c := range record {
		if (c >= ' ' && c != del) || f.passes(c) {
			continue
		}
		line, plain = append(line, record[plain:i]...), i+1
		switch {
		case c == del:
			line = append(line, "<DEL>"...)
		case c != 0 || f != NoNulls:
			line = append(append(append(line, '<'), strings.TrimSpace(controlNames[3*c:3*c+3])...), '>')
		}
	}
	return append(line, record[plain:]...)
}

func (f Format) passes(control byte) bool {
	layout := '\t' <= control && control <= '\r'
	return f == PassAll || (f == Text && layout) || (f == NoFormFeeds && layout && control != '\f')
}
