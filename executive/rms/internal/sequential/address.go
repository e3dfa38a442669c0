package sequential

import "dclsh/executive/records"

// RecordAddress returns where the last record that was read starts, with any
// length and control bytes. It is not known for text in UTF-16.
func (f *File) RecordAddress() (offset int64, known bool) {
	const lengthBytes = 2
	if f.reader == nil {
		return 0, false
	}
	offset, known = f.reader.Offset()
	if form, _ := f.reader.Form(); form.Format == records.Variable || form.Format == records.VFC {
		offset -= int64(lengthBytes + form.ControlBytes())
	}
	return f.origin + offset, known
}
