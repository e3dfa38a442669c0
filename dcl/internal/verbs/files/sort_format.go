package files

import (
	"strings"

	"dclsh/dcl/internal/cld"
	"dclsh/executive/records"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

func sortFormatQualifier() cld.Qualifier {
	size := func(name, help string) cld.Keyword {
		return cld.Keyword{Name: name, Kind: cld.Number, Optional: true, Help: help}
	}
	keywords := []cld.Keyword{
		size("CONTROLLED", "VFC records of at most this size."),
		size("FIXED", "Records of this size, or that of the longest. Each is cut to it, or padded with NULs."),
		size("VARIABLE", "Records of at most this size. A longer one is cut."),
	}
	for _, name := range []string{"BLOCK_SIZE", "FILE_SIZE", "RECORD_SIZE", "SIZE"} {
		keywords = append(keywords, cld.Keyword{Name: name, Support: cld.Meaningless, Help: "It is found as needed."})
	}
	return cld.Qualifier{
		Name: "FORMAT", Kind: cld.OneOf, List: true, Keywords: keywords,
		Help: "The record format of the output. The default is the one that is stored with the inputs.",
	}
}

// outputFormat returns the record format that /FORMAT asks for, and whether it does.
func (a *arranger) outputFormat(inputs []*rms.Entry) (format rms.Attributes, asked bool, _ error) {
	names := map[string]string{"CONTROLLED": "VFC", "FIXED": "FIX", "VARIABLE": "VAR"}
	for given := range a.Each("FORMAT") {
		for _, keyword := range given.Values {
			if name := names[keyword.Text]; name != "" {
				format.Format, format.RecordSize = name, int(keyword.Values.First().Number)
			}
		}
	}
	if format.Format == "FIX" && format.RecordSize == 0 {
		format.RecordSize = a.longestOf(inputs)
	}
	if format.RecordSize < 0 || format.RecordSize > records.MaxStoredLength {
		return format, false, status.MRS
	}
	return format.Obeyed(), format.Format != "", nil
}

// longestOf returns the length of the longest record of the inputs. MERGE has not read
// them yet, so those on disk are read here. An error comes again when they are merged.
func (a *arranger) longestOf(inputs []*rms.Entry) int {
	longest := int(a.longest)
	for _, entry := range inputs {
		if !entry.OnDisk() {
			continue
		}
		in, err := a.open(entry, status.SeverityFatal)
		if err != nil {
			continue
		}
		if in.file() != nil {
			for record := range in.records() {
				longest = max(longest, len(record))
			}
		}
		in.close()
	}
	return longest
}

// fitRecord returns a record at a length that a format allows.
func fitRecord(record string, format *rms.Attributes) string {
	switch size := format.RecordSize; {
	case size > 0 && len(record) > size:
		return record[:size]
	case format.Format == "FIX" && len(record) < size:
		return record + strings.Repeat("\x00", size-len(record))
	}
	return record
}
