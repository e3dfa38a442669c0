package files

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"dclsh/executive/records"
	"dclsh/executive/rms"
	"dclsh/executive/rms/keyed"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// showFull shows one file as DIRECTORY/FULL does.
func (l *lister) showFull(name string, entry *rms.Entry, info rms.Info) {
	const leftWidth = 30
	if l.here.files > 1 || (!l.heading && l.all.files > 1) {
		l.print("")
	}
	if utf8.RuneCountInString(name) >= leftWidth {
		l.print(name)
		name = ""
	}
	l.printf("%-*sFile ID:  %-22s", leftWidth, name, info.ID)
	l.printf("Size: %12s/%-10s Owner:    %s", l.size(info.Blocks()), l.size(blocks(info.Allocated)), l.ownerName(info.Owner))
	layout, _ := l.Files().Layout(entry) // A file that cannot be read is shown as far as it is known.
	info.TakeLayout(&layout)
	l.printAll(
		"Created:   "+l.date(info.Created, noDate),
		"Revised:   "+l.date(info.Modified, noDate),
		"Expires:   "+l.date(info.Expires, noDate),
		"Backup:    "+l.date(info.BackedUp, noBackup),
		"Effective: "+noDate,
		"Recording: "+noDate,
		"Accessed:  "+l.date(info.Accessed, noDate),
		"Attr Mod:  "+l.date(info.Changed, noDate),
		"Data Mod:  "+l.date(info.Modified, noDate),
		fmt.Sprint("Linkcount: ", info.Links))
	l.printAll(describeOrganization(&layout)...)
	l.printAll(
		"Shelved state:      Online ",
		"Caching attribute:  Writethrough",
		"File attributes:    "+fileAttributes(entry, info, &layout))
	if info.Target != "" {
		l.printf("Link contents:      %q", info.Target)
	}
	format, carriage := l.describeRecords(entry, info)
	l.printAll(
		"Record format:      "+format,
		"Record attributes:  "+carriage,
		"RMS attributes:     None",
		"Journaling enabled: None",
		"File protection:    "+spell(info.Protection, func(category security.Category, access string) string {
			return title(category) + ":" + access
		}))
	label := "Access Cntrl List:"
	for _, entry := range l.aclLines(info.ACL) {
		l.printf("%-20s%s", label, strings.TrimSpace(entry))
		label = ""
	}
	if label != "" {
		l.print(label + "  None")
	}
	l.print("Client attributes:  None")
}

func describeOrganization(layout *keyed.Layout) []string {
	line := "File organization:  " + organizationName(layout.Organization)
	switch {
	case layout.BucketSize == 0:
	case layout.Organization == keyed.Relative:
		line += fmt.Sprint(", maximum record number: ", layout.LastCell())
	default:
		line += fmt.Sprintf(", Prolog: %d, Using %s", layout.Prolog, plural(len(layout.Keys), "key"))
	}
	if layout.Areas > 1 {
		return []string{line, fmt.Sprintf("%29sIn %d areas", "", layout.Areas)}
	}
	return []string{line}
}

func fileAttributes(entry *rms.Entry, info rms.Info, layout *keyed.Layout) string {
	text := fmt.Sprintf("Allocation: %d, Extend: 0, ", blocks(info.Allocated))
	switch layout.Organization {
	case keyed.Indexed:
		text += fmt.Sprintf("Maximum bucket size: %d, ", layout.BucketSize)
	case keyed.Relative:
		text += fmt.Sprintf("Bucket size: %d, ", layout.BucketSize)
	}
	text += "Global buffer count: 0, "
	switch {
	case entry.IsDirectory() && info.VersionLimit == 0:
		text += "No default version limit, Directory file"
	case entry.IsDirectory():
		text += fmt.Sprintf("Default version limit: %d, Directory file", info.VersionLimit)
	case info.VersionLimit == 0:
		text += "No version limit"
	default:
		text += fmt.Sprintf("Version limit: %d", info.VersionLimit)
	}
	if info.NoBackup {
		text += ", Backups disabled"
	}
	if info.Erase {
		text += ", Erase on delete"
	}
	return text
}

// recordAttributes returns the codes of the record format and carriage control
// that were set for a file, or else of those that its content shows.
func (u utility) recordAttributes(entry *rms.Entry, info rms.Info) (format, carriage string) {
	var form records.Form
	if info.Mode.IsRegular() {
		if in, err := u.open(entry, status.SeverityWarning); err == nil {
			form = in.form()
			in.close()
		}
	}
	format, carriage = form.Format.String(), "CR"
	switch {
	case form.Binary || !info.Mode.IsRegular():
		format, carriage = "UDF", "NONE"
	case form.Format == records.VFC:
		carriage = "PRN"
	}
	return cmp.Or(info.Format, format), cmp.Or(info.Carriage, carriage)
}

// describeRecords puts a file's record attributes into words.
func (l *lister) describeRecords(entry *rms.Entry, info rms.Info) (format, carriage string) {
	format, carriage = l.recordAttributes(entry, info)
	carriage = cmp.Or(map[string]string{
		"CR": "Carriage return carriage control", "FTN": "Fortran carriage control", "PRN": "Print file carriage control",
		"BLK": "Non-spanned", "MSB": "MSB variable record count",
	}[carriage], "None")
	if format == "FIX" {
		return fmt.Sprintf("Fixed length %d byte records", info.RecordSize), carriage
	}
	format = map[string]string{
		"STM": "Stream", "STMCR": "Stream_CR", "STMLF": "Stream_LF", "UDF": "Undefined", "VAR": "Variable length",
		"VFC": fmt.Sprintf("VFC, %d byte header", cmp.Or(info.ControlSize, 2)),
	}[format]
	longest := 0
	if info.Organization == keyed.Relative.String() {
		longest = info.RecordSize // It is the size of a cell.
	}
	return fmt.Sprintf("%s, maximum %d bytes, longest %d bytes", format, info.RecordSize, longest), carriage
}
