package backup

import (
	"encoding/json"
	"io/fs"
	"math"
	"slices"
	"time"

	"dclsh/dcl/internal/formats/ods"
	"dclsh/executive/records"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/vmstime"
)

// This file translates between a file as rms describes it and as an archive does.

// The names of record attributes in rms, in the order of their numbers in an archive.
func formatNames() []string       { return []string{"UDF", "FIX", "VAR", "VFC", "STM", "STMLF", "STMCR"} }
func organizationNames() []string { return []string{"", "REL", "IDX"} }

var carriages = [...]struct {
	flag ods.RecordFlags
	name string
}{{ods.Fortran, "FTN"}, {ods.Print, "PRN"}, {ods.CarriageReturn, "CR"}, {0, "NONE"}}

// storedTime returns a time as an archive holds it: the local clock's reading, or 0 for none.
func (j *job) storedTime(t time.Time) vmstime.System {
	if t.IsZero() {
		return 0
	}
	return max(vmstime.ToSystem(t.In(j.zone)), 0)
}

// timeOf undoes storedTime.
func (j *job) timeOf(t vmstime.System) time.Time {
	if t == 0 {
		return time.Time{}
	}
	return t.In(j.zone)
}

// hostExtras is what a save set keeps in an item of our own, which OpenVMS passes over.
type hostExtras struct {
	rms.Attributes
	ACL security.ACL `json:"acl,omitzero"`
}

func (j *job) keptACL(list security.ACL) security.ACL {
	if j.Has("INTERCHANGE") {
		return security.ACL{}
	}
	return list
}

// describe returns the header of a disk file, but for the layout of its records.
func (j *job) describe(name ods.Name, info rms.Info) *ods.File {
	f := &ods.File{
		Name: name, ID: ods.ID{uint16(info.ID), uint16(info.ID>>24) + 1, uint16(info.ID>>16)<<8 | 1},
		Length: info.Size, Owner: info.Owner, Protection: &info.Protection,
		VersionLimit: info.VersionLimit, Revisions: 1,
		Created: j.storedTime(info.Created), Revised: j.storedTime(info.Modified),
		Expires: j.storedTime(info.Expires), BackedUp: j.storedTime(info.BackedUp),
		Host: &ods.Host{Executable: info.Mode.IsRegular() && info.Mode&0o111 != 0},
	}
	if info.NoBackup {
		f.Characteristics |= ods.NoBackup
	}
	if info.Erase {
		f.Characteristics |= ods.Erase
	}
	// What the header has no exact place for goes beside it.
	rest := info.Attributes
	rest.VersionLimit, rest.Expires, rest.BackedUp, rest.NoBackup, rest.Erase = 0, time.Time{}, time.Time{}, false, false
	if extras := (hostExtras{rest, j.keptACL(info.ACL)}); extras != (hostExtras{}) {
		f.Host.Attributes, _ = json.Marshal(extras)
	}
	switch {
	case info.Mode.IsDir():
		f.Characteristics |= ods.Directory | ods.Contiguous
		f.Length = ods.BlockSize
		f.Records = ods.RecordAttributes{
			Format: ods.Variable, Flags: ods.NoSpan, Longest: ods.BlockSize, MaxSize: ods.BlockSize,
		}
	case info.Mode&fs.ModeSymlink != 0:
		f.Length, f.Records = int64(len(info.Target)), ods.RecordAttributes{
			Organization: ods.Special, Format: ods.SymbolicLink,
		}
	}
	return f
}

// layoutOf returns the record attributes under which OpenVMS would read a file's
// bytes as they are read here. The form counts where no stored format does.
func layoutOf(a rms.Attributes, form records.Form) ods.RecordAttributes {
	layout := ods.RecordAttributes{Format: ods.StreamLF, Flags: ods.CarriageReturn}
	layout.Organization = ods.Organization(max(slices.Index(organizationNames(), a.Organization), 0))
	isStored := a.ObeyFormat || layout.Organization != ods.Sequential
	switch format := slices.Index(formatNames(), a.Format); {
	case isStored && format >= 0:
		layout.Format, layout.ControlSize = ods.Format(format), uint8(a.ControlSize)
		layout.MaxSize = uint16(min(a.RecordSize, math.MaxInt16))
		layout.Longest = layout.MaxSize
	case form.Binary || form.Encoding != records.Bytes:
		layout.Format, layout.Flags = ods.Undefined, 0
	case form.Format == records.VFC:
		layout.Format, layout.Flags = ods.VFC, ods.Print
	default:
		layout.Format = ods.Format(max(slices.Index(formatNames(), form.Format.String()), 0))
	}
	layout.ControlSize = uint8(layout.Control())
	for _, carriage := range carriages {
		if carriage.name == a.Carriage && (isStored || a.ObeyCarriage) {
			layout.Flags = carriage.flag
		}
	}
	return layout
}

// infoOf returns what the selection qualifiers test.
func (j *job) infoOf(f *ods.File) rms.Info {
	return rms.Info{
		Created: j.timeOf(f.Created), Modified: j.timeOf(f.Revised), Owner: f.Owner,
		Attributes: rms.Attributes{Expires: j.timeOf(f.Expires), BackedUp: j.timeOf(f.BackedUp)},
	}
}

// becomesLines reports whether a member is restored as lines, if its records allow.
func (m *member) becomesLines() bool { return m.Host == nil && m.Records.IsText() }

// isProgram reports whether the host is to run the file. Execute access does not
// tell, as it is in every default on OpenVMS.
func (m *member) isProgram() bool { return m.Host != nil && m.Host.Executable }

// changeFor returns what makes a new file like a member, but for its owner.
func (j *job) changeFor(m *member, asLines bool) rms.Change {
	info := m.info
	if m.entry == nil {
		info = j.infoOf(m.File)
		info.Attributes = attributesOf(m.File, asLines, info.Attributes)
		info.ACL = aclOf(m.File)
	}
	change := rms.Change{Protection: m.Protection, Attributes: &info.Attributes}
	if list := j.keptACL(info.ACL); list.Size() > 0 {
		change.ACL = &list
	}
	if !info.Modified.IsZero() {
		change.Modified = &info.Modified
	}
	if !info.Created.IsZero() {
		change.Created = &info.Created
	}
	return change
}

func aclOf(f *ods.File) security.ACL {
	var extras hostExtras
	if f.Host != nil && len(f.Host.Attributes) > 0 {
		_ = json.Unmarshal(f.Host.Attributes, &extras) // The set's own checks tell of damage.
	}
	return extras.ACL
}

func attributesOf(f *ods.File, asLines bool, dates rms.Attributes) (a rms.Attributes) {
	switch layout := f.Records; {
	case f.Host != nil:
		if len(f.Host.Attributes) > 0 && json.Unmarshal(f.Host.Attributes, &a) != nil {
			a = rms.Attributes{}
		}
	case asLines, f.IsDirectory(), layout.Format > ods.StreamCR, layout.Organization > ods.Indexed:
	default:
		a.Format, a.Organization = formatNames()[layout.Format], organizationNames()[layout.Organization]
		a.RecordSize, a.ControlSize = layout.RecordSize(), layout.Control()
		a.ObeyFormat = layout.Organization == ods.Sequential
		a.ObeyCarriage = a.ObeyFormat
		for _, carriage := range slices.Backward(carriages[:]) {
			if layout.Flags&carriage.flag == carriage.flag {
				a.Carriage = carriage.name
			}
		}
	}
	a.VersionLimit, a.Expires, a.BackedUp = f.VersionLimit, dates.Expires, dates.BackedUp
	a.NoBackup, a.Erase = f.Characteristics&ods.NoBackup != 0, f.Characteristics&ods.Erase != 0
	return a
}
