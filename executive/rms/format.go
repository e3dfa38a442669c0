package rms

import (
	"cmp"

	"golang.org/x/sys/unix"

	"dclsh/executive/records"
	"dclsh/executive/rms/internal/folder"
	"dclsh/executive/rms/internal/sequential"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// storedForm returns how the attributes say that a sequential file is laid out. It
// is the zero Form if they leave that to the bytes.
func (a *Attributes) storedForm() records.Form {
	if !a.ObeyFormat {
		return records.Form{}
	}
	format, known := records.FormatNamed(a.Format)
	if !known || (format == records.Fixed && a.RecordSize <= 0) {
		return records.Form{}
	}
	form := records.Form{Format: format, Stored: true, Binary: format == records.Undefined}
	if format == records.Fixed || format == records.Variable || format == records.VFC {
		form.Size = min(max(a.RecordSize, 0), records.MaxStoredLength)
	}
	if format == records.VFC {
		form.ControlSize = cmp.Or(uint8(a.ControlSize), 2)
	}
	return form
}

// recordFormat returns only the attributes that describe records.
func (a *Attributes) recordFormat() (only Attributes) {
	only.takeFormat(a)
	return only
}

func (a *Attributes) takeFormat(from *Attributes) {
	a.Format, a.ObeyFormat = from.Format, from.ObeyFormat
	a.RecordSize, a.ControlSize = from.RecordSize, from.ControlSize
	a.Carriage, a.ObeyCarriage = from.Carriage, from.ObeyCarriage
}

// Obeyed returns the record format in a, as a new file is to be given it. Text of
// variable length starts out as lines, so that host programs can read it, and
// plain lines need nothing to be stored.
func (a Attributes) Obeyed() Attributes {
	a = a.recordFormat()
	if a.Format == "STMLF" {
		a.Format = ""
	}
	if a.Carriage == "CR" {
		a.Carriage = ""
	}
	isText := a.Format == "VAR" && (a.Carriage == "" || a.Carriage == "FTN")
	a.ObeyFormat, a.ObeyCarriage = a.Format != "" && !isText, a.Format != "" || a.Carriage != ""
	return a
}

// useFormat tells the sequential view of a file what its attributes say.
func (f *File) useFormat(config *sequential.Config) {
	a := &f.attributes
	config.Stored, config.Longest, config.StoreCounted = a.storedForm(), 0, nil
	if a.Format != "VAR" || a.ObeyFormat {
		return
	}
	config.StoreCounted = f.storeCounted
	// Release 1.0.0, which obeyed nothing, did not hold a file to its size.
	if a.ObeyCarriage {
		config.Longest = a.RecordSize
	}
}

// storeCounted notes that a file's lines are about to become counted records.
func (f *File) storeCounted() error {
	if !f.process.system.locks.isAlone(f) {
		return status.NOTLINE
	}
	format := f.attributes
	format.ObeyFormat = true
	return f.storeFormat(&format)
}

// isAlone reports whether nobody else has a file open.
func (t *lockTable) isAlone(f *File) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return len(t.open[f.id]) <= 1
}

func (f *File) storeFormat(format *Attributes) error {
	in, err := f.process.openFolder(f.entry.place.path, security.Read)
	if err != nil {
		return err
	}
	defer in.Close()
	st, err := folder.StateOf(f.handle)
	if err != nil {
		return err
	}
	// The host keeps attributes from whoever may not read and write the file.
	if mode := st.FileMode().Perm(); mode&ownerAccess != ownerAccess && f.handle.Chmod(mode|ownerAccess) == nil {
		defer unix.Fchmod(int(f.handle.Fd()), uint32(mode))
	}
	h := headerOf(in, f.handle)
	h.takeFormat(format)
	if err := setHeader(in, f.handle, h); err != nil {
		return err
	}
	f.attributes.takeFormat(format)
	return nil
}

// RecordFormat returns those of the file's stored attributes that describe its records.
func (f *File) RecordFormat() Attributes {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.attributes.recordFormat()
}

// SetFormat stores the record format in a with a sequential file that has just been
// made or emptied. Put then lays records out in it. See [Attributes.Obeyed].
func (f *File) SetFormat(a Attributes) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if err := f.checkWritable(); err != nil {
		return err
	}
	if !f.isSequential() || f.size > 0 {
		return status.IOP
	}
	if a.recordFormat() == f.attributes.recordFormat() {
		return nil
	}
	// Lines are of use where the host can keep no attributes, and a record that needs more fails there.
	isLines := !a.ObeyFormat && a.Carriage == "" && !f.attributes.ObeyFormat
	if err := f.storeFormat(&a); err != nil && !isLines {
		return writeError(err)
	}
	f.attributes.takeFormat(&a)
	f.useFormat(&f.bytes.Config)
	return nil
}

// StoredForm returns the layout that a sequential file's attributes give it, or else
// the zero Form. It reads nothing.
func (f *File) StoredForm() records.Form {
	f.mu.Lock()
	defer f.mu.Unlock()
	if !f.isSequential() {
		return records.Form{}
	}
	return f.bytes.Stored
}

// IsRaw reports whether the stored format says that the bytes are all there is to the
// file, as it does for a save set or an image: no line end is implied between records.
func (f *File) IsRaw() bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.isRaw()
}

func (f *File) isRaw() bool {
	form := f.attributes.storedForm()
	return f.isSequential() && (form.Binary || (form.Format == records.Fixed && f.attributes.Carriage == "NONE"))
}

// Carriage returns how the file's records are to be shown.
func (f *File) Carriage() records.Carriage {
	f.mu.Lock()
	defer f.mu.Unlock()
	a := &f.attributes
	switch form := a.storedForm(); {
	case !f.isSequential():
	case form.Format == records.Undefined:
		return records.Continuous
	case a.ObeyCarriage && a.Carriage == "FTN":
		return records.Fortran
	case a.ObeyCarriage && a.Carriage == "PRN", a.Carriage == "" && form.ControlSize == 2:
		return records.Print
	}
	return records.LineEach
}

// Control returns the control bytes of the VFC record that was read last. They are
// valid until the next is read.
func (f *File) Control() []byte {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.bytes.Control()
}
