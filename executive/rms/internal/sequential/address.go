package sequential

import "dclsh/executive/records"

// RecordAddress returns where the last record that was read starts, with any
// length and control bytes. It is not known for text in UTF-16.
func (f *File) RecordAddress() (offset int64, known bool) {
	const lengthBytes, controlBytes = 2, 2
	if f.reader == nil {
		return 0, false
	}
	offset, known = f.reader.Offset()
	switch form, _ := f.reader.Form(); form.Format {
	case records.Variable:
		offset -= lengthBytes
	case records.VFC:
		offset -= lengthBytes + controlBytes
	}
	return f.origin + offset, known
}
