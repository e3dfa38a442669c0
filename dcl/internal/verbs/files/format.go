package files

import (
	"io"
	"slices"

	"dclsh/dcl/internal/cld"
	"dclsh/executive/device"
	"dclsh/executive/records"
	"dclsh/executive/rms"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/status"
)

// diskFile returns the disk file behind a stream, even that of an open channel, or nil.
func diskFile(stream device.Stream) *rms.File {
	file, _ := device.Base(stream).(*rms.File)
	return file
}

// storedForm returns the layout that is stored with the file behind a stream, or the zero Form.
func storedForm(stream device.Stream) records.Form {
	if file := diskFile(stream); file != nil {
		return file.StoredForm()
	}
	return records.Form{}
}

func isRaw(stream device.Stream) bool {
	file := diskFile(stream)
	return file != nil && file.IsRaw()
}

// takesBytesOf reports whether an input's bytes mean the same in the output, as far
// as their stored formats go.
func (out *output) takesBytesOf(in *input) bool {
	from, to := storedForm(in.stream), storedForm(out.stream)
	switch {
	case from == to:
		return true
	case !to.Stored:
		return isRaw(in.stream)
	}
	return isRaw(out.stream) && (isRaw(in.stream) || (!from.Stored && in.form().Binary))
}

// setFormat gives a sequential file that has just been made a record format.
func (out *output) setFormat(format rms.Attributes) error {
	file, ok := out.stream.(*rms.File)
	if !ok || isKeyed(file) {
		return nil
	}
	return out.failure(status.WRITEERR, out.severity, out, file.SetFormat(format))
}

// keepFormat gives a copy the record format of its original. One that is only reported
// may be lost, where the host can keep none.
func (out *output) keepFormat(in *input) error {
	var format rms.Attributes
	if file := in.file(); file != nil {
		format = file.RecordFormat()
	}
	if err := out.setFormat(format); format.ObeyFormat && !isRaw(in.stream) {
		return err
	}
	return nil
}

// addStored adds an input to an output, where either has a stored format.
func (out *output) addStored(in *input) (tally, error) {
	file, form := in.file(), storedForm(in.stream)
	// Only the bytes keep the control bytes of VFC records.
	needsBytes := form.Format == records.VFC || isRaw(in.stream) || isRaw(out.stream)
	if file == nil || out.raw() == nil || !needsBytes || !out.takesBytesOf(in) {
		return out.copyRecords(in)
	}
	count := int64(0)
	for _, err := range in.records() {
		if err != nil && form.Stored {
			return tally{}, err
		}
		count++
	}
	if storedForm(out.stream).Stored {
		diskFile(out.stream).EndLine()
	}
	copied, err := out.copyBytes(in, io.NewSectionReader(file, 0, file.Size()))
	return tally{copied.bytes, count}, err
}

// lines returns a source of the lines that an input's carriage control makes of its records.
func (in *input) lines(next recordSource) recordSource {
	file := in.file()
	if file == nil || file.Carriage() == records.LineEach {
		return next
	}
	var ready [][]byte
	printer := records.Printer{
		Carriage: file.Carriage(), Line: func(line []byte) { ready = append(ready, slices.Clone(line)) },
	}
	var last error // It is given once the lines before it have been.
	return func() (line []byte, err error) {
		for len(ready) == 0 && last == nil {
			var record []byte
			if record, last = next(); last == nil {
				printer.Add(file.Control(), record)
			} else {
				printer.End()
			}
		}
		if len(ready) == 0 {
			err, last = last, nil
			return nil, err
		}
		line, ready = ready[0], ready[1:]
		return line, nil
	}
}

// formatOfInputs returns the format for a file that is made of the records of others:
// the one that they share, or else one that holds any record.
func (u utility) formatOfInputs(inputs []*rms.Entry) (format rms.Attributes) {
	for i, entry := range inputs {
		own := u.obeyedFormat(entry)
		if i > 0 && own != format {
			return rms.Attributes{Format: "VAR"}.Obeyed()
		}
		format = own
	}
	return format
}

// obeyedFormat returns what a file's records need of another that is to hold them.
func (u utility) obeyedFormat(entry *rms.Entry) rms.Attributes {
	if !entry.OnDisk() {
		return rms.Attributes{}
	}
	if layout, _ := u.Files().Layout(entry); layout.Organization != keyed.Sequential {
		return rms.Attributes{Format: "VAR"}.Obeyed()
	}
	info, _ := u.Files().StatTarget(entry) // An error comes again when the file is opened.
	if !info.ObeyFormat {
		info.Format, info.RecordSize = "", 0
	}
	if !info.ObeyCarriage {
		info.Carriage = ""
	}
	return info.Obeyed()
}

// settleFormat completes the attributes that SET FILE/ATTRIBUTES has given a file.
func (u utility) settleFormat(entry *rms.Entry, given cld.List, a *rms.Attributes) error {
	const mostControlBytes = 255
	if a.Format == "FIX" && given.Has("LRL") && given.Int("MRS", 0) == 0 {
		a.RecordSize = given.Int("LRL", 0)
	}
	resized := given.Has("MRS") || given.Has("LRL")
	if resized && (a.RecordSize < 0 || a.RecordSize > records.MaxStoredLength) {
		return status.MRS
	}
	a.ControlSize = given.Int("FSZ", a.ControlSize)
	if a.ControlSize < 0 || a.ControlSize > mostControlBytes {
		return u.badValue("ATTRIBUTES", "FSZ")
	}
	a.ObeyCarriage = a.ObeyCarriage || given.Has("RAT")
	if entry != nil && given.Has("RFM") {
		// What DCL writes here is lines, where OpenVMS has these two formats. So to name one changes nothing.
		isCounted := a.Format == "VAR" || a.Format == "VFC"
		a.ObeyFormat = !isCounted || !u.holdsLines(entry, a.Format == "VAR")
	}
	return nil
}

// holdsLines reports whether a file's bytes are lines of text, and for an empty one gives ifEmpty.
func (u utility) holdsLines(entry *rms.Entry, ifEmpty bool) bool {
	in, err := u.open(entry, status.SeverityWarning)
	if err != nil {
		return true // A file that cannot be looked at is read as it was.
	}
	defer in.close()
	switch file := in.file(); {
	case file == nil:
		return true
	case file.Size() == 0:
		return ifEmpty
	default:
		return records.IsLines(file, file.Size())
	}
}
