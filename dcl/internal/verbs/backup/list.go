package backup

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"dclsh/dcl/internal/formats/ods"
	"dclsh/dcl/internal/formats/saveset"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

// A listing is the output of /LIST. A nil one writes nothing.
type listing struct {
	job           *job
	stream        device.Stream
	err           error
	files, blocks int64
}

func (j *job) openListing() error {
	j.listing = &listing{job: j, stream: device.Borrow(j.Output())}
	if text := j.Text("LIST"); text != "" {
		name := rms.Name{Spec: text, Default: "BACKUP.LIS"}
		stream, err := j.OpenOutput(name)
		if err != nil {
			return err
		}
		j.listing.stream = stream
	}
	j.listing.print("Listing of save set(s)", "")
	return nil
}

func (l *listing) close() error {
	return failure(status.CLOSEOUT, l.stream.Name(), l.stream.Close(l.job.Context()))
}

func (l *listing) print(lines ...string) {
	l.job.progress.erase()
	for _, line := range lines {
		if l.err == nil {
			l.err = l.stream.Put(l.job.Context(), line)
		}
	}
}

func (l *listing) printf(format string, args ...any) { l.print(fmt.Sprintf(format, args...)) }

// field writes one line of a summary, unless the archive does not tell.
func (l *listing) field(label, value string, known bool) {
	if known && value != "" {
		l.printf("%-19s%s", label+":", device.Printable(value))
	}
}

func (l *listing) begin(s saveset.Summary) {
	if l == nil {
		return
	}
	l.files, l.blocks = 0, 0
	l.field("Save set", s.Name, true)
	l.field("Written by", s.User, true)
	l.field("UIC", octalUIC(s.UIC), s.UIC != 0)
	l.field("Date", vmstime.Format(s.Date.In(time.UTC)), s.Date != 0)
	l.field("Command", s.Command, true)
	// OpenVMS shows a comment only as a part of the command.
	for line := range strings.Lines(s.Comment) {
		l.field("Comment", strings.TrimRight(line, "\r\n"), !strings.Contains(s.Command, s.Comment))
	}
	system := map[saveset.System]string{saveset.VAX: "VAX ", saveset.Alpha: "Alpha ", saveset.Itanium: "I64 "}[s.System]
	l.field("Operating system", "OpenVMS "+system+"version "+s.SystemVersion, s.SystemVersion != "")
	l.field("BACKUP version", s.Writer, true)
	l.field("CPU ID register", fmt.Sprintf("%08X", s.CPU), s.CPU != 0)
	l.field("Node name", s.Node, true)
	l.field("Written on", s.Drive, true)
	l.field("Block size", strconv.Itoa(s.BlockSize), s.BlockSize != 0)
	l.field("Group size", strconv.Itoa(s.GroupSize), s.GroupSize != 0)
	l.field("Buffer count", strconv.Itoa(s.Buffers), s.Buffers != 0)
	l.print("")
}

func octalUIC(uic security.UIC) string { return fmt.Sprintf("[%06o,%06o]", uic.Group(), uic.Member()) }

func minutes(t vmstime.System, none string) string {
	if t == 0 {
		return none
	}
	return vmstime.FormatMinutes(t.In(time.UTC))
}

const noDate = "<None specified>"

// column returns a name that fits in a column. One that does not gets a line of its own.
func (l *listing) column(name string, width int) string {
	if len(name) >= width {
		l.print(name)
		name = ""
	}
	return fmt.Sprintf("%-*s", width, name)
}

func (l *listing) add(m *member) error {
	if l == nil {
		return nil
	}
	l.files++
	l.blocks += m.Blocks()
	name := m.Name.String()
	if m.BadName {
		name = m.String()
	}
	if l.job.Has("FULL") {
		l.addFull(name, m.File)
	} else {
		l.printf("%s%9d  %s", l.column(name, 52), m.Blocks(), minutes(m.Created, noDate))
	}
	return l.err
}

func (l *listing) addFull(name string, f *ods.File) {
	const indent = "                      "
	a := f.Records
	l.printf("%sSize:%8d/%-10dCreated: %s", l.column(name, len(indent)), f.Blocks(), a.Allocated, minutes(f.Created, noDate))
	l.printf("%sOwner: %-17sRevised: %s (%d)", indent, octalUIC(f.Owner), minutes(f.Revised, noDate), f.Revisions)
	l.printf("%sFile ID: %-14s Expires: %s", indent, f.ID, minutes(f.Expires, noDate))
	l.printf("%s%24sBackup:  %s", indent, "", minutes(f.BackedUp, "<No backup done>"))
	attribute := func(label, value string) { l.printf("  %-20s%s", label+":", value) }
	if f.Protection != nil {
		access := func(c security.Category) string { return f.Protection.Of(c).Format(security.FileLetters) }
		attribute("File protection", fmt.Sprintf("System:%s, Owner:%s, Group:%s, World:%s",
			access(security.System), access(security.Owner), access(security.Group), access(security.World)))
	}
	organizations := map[ods.Organization]string{
		ods.Sequential: "Sequential", ods.Relative: "Relative", ods.Indexed: "Indexed", ods.Special: "Special",
	}
	attribute("File organization", cmp.Or(organizations[a.Organization], "Unknown"))
	attribute("File attributes", fmt.Sprintf("Allocation = %d, Extend = %d", a.Allocated, a.Extend)+
		only(a.BucketSize != 0, fmt.Sprintf(", maximum bucket size = %d", a.BucketSize)))
	l.printf("%sGlobal Buffer Count = %d%s%s", indent, a.GlobalBuffers,
		only(f.Characteristics&ods.Contiguous != 0, ", Contiguous"),
		only(f.Characteristics&ods.ContiguousBestTry != 0, ", Contiguous-best-try"))
	attribute("Record format", formatText(f))
	flags := only(a.Flags&ods.Fortran != 0, ", Fortran") + only(a.Flags&ods.CarriageReturn != 0, ", Carriage return") +
		only(a.Flags&ods.Print != 0, ", Print file format") + only(a.Flags&ods.NoSpan != 0, ", Non-spanned")
	attribute("Record attributes", cmp.Or(strings.TrimPrefix(flags, ", "), "None"))
	l.print("")
}

// only returns a text if a condition holds.
func only(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

func formatText(f *ods.File) string {
	a := f.Records
	maximum := only(a.MaxSize != 0, fmt.Sprintf(", maximum %d bytes", a.MaxSize))
	if f.IsLink() {
		return "Symbolic link"
	}
	switch a.Format {
	case ods.Fixed:
		return fmt.Sprintf("Fixed length %d byte records", a.RecordSize())
	case ods.Variable:
		return "Variable length" + maximum
	case ods.VFC:
		return fmt.Sprintf("VFC, %d byte header", a.Control()) + maximum
	case ods.Stream:
		return "Stream" + maximum
	case ods.StreamLF:
		return "Stream_LF" + maximum
	case ods.StreamCR:
		return "Stream_CR" + maximum
	}
	return "Undefined" + maximum
}

func counted(n int64, noun string) string { return fmt.Sprintf("%d %s", n, noun) + only(n != 1, "s") }

func (l *listing) end() error {
	if l == nil {
		return nil
	}
	l.print("", "Total of "+counted(l.files, "file")+", "+counted(l.blocks, "block"), "End of save set", "")
	return l.err
}
