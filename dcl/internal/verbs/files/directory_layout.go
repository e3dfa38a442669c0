package files

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"dclsh/dcl/internal/cld"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
)

// directoryFieldQualifiers declares what DIRECTORY can show of a file.
func directoryFieldQualifiers() []cld.Qualifier {
	dates := keywords("ACCESSED", "ALL", "ATTRIBUTES", "BACKUP", "CREATED", "DATA_MODIFIED", "EXPIRED", "MODIFIED")
	return []cld.Qualifier{
		{Name: "ACL", Help: "Shows the access control list."},
		{Name: "BRIEF", Help: "Shows only names and what other qualifiers ask for, which is the default."},
		{Name: "DATE", Kind: cld.OneOf, List: true, Keywords: dates, Default: "CREATED", Help: "Shows dates."},
		{Name: "FILE_ID", Help: "Shows the file's number, which comes from the host's inode."},
		{Name: "FULL", Help: "Shows all that is known of each file."},
		{Name: "LINK", Help: "Shows how many names the file has."},
		{Name: "OWNER", Help: "Shows the owner."},
		{Name: "PROTECTION", Help: "Shows the access of system, owner, group and world."},
		{Name: "SECURITY", Help: "The same as /OWNER/PROTECTION/ACL."},
		{Name: "SIZE", Kind: cld.OneOf, List: true, Default: "USED",
			Help: "Shows the size, in blocks of 512 bytes unless SET PROCESS/UNITS chose bytes.",
			Keywords: []cld.Keyword{
				{Name: "ALL", Help: "Both of the next."},
				{Name: "ALLOCATION", Help: "The room that the file takes."},
				{Name: "USED", Help: "The size of its data, which is the default."},
				{Name: "UNITS", Kind: cld.OneOf, Default: "BYTES", Keywords: keywords("BLOCKS", "BYTES"),
					Help: "BYTES shows KB, MB or GB."},
			}},
		{Name: "TIME", Kind: cld.OneOf, List: true, Keywords: dates, Default: "CREATED", Help: "The same as /DATE."},
	}
}

// A layout is what DIRECTORY shows of each file, and where.
type layout struct {
	heading, totalsOnly, needsInfo bool
	used, allocated, inBytes       bool // Which sizes are shown, and how.

	columns, lineWidth               int
	nameWidth, ownerWidth, sizeWidth int

	row string // The names that wait for their line to fill.
}

func newLayout(p *printer) (layout, error) {
	widths, size := p.Values("WIDTH"), p.Values("SIZE")
	l := layout{
		heading:    !p.Negated("HEADING"),
		totalsOnly: p.Has("TOTAL") || p.Has("GRAND_TOTAL"),
		allocated:  size.Has("ALL") || size.Has("ALLOCATION") || p.Has("FULL"),
		inBytes:    p.Process().Settings().ByteUnits,
		lineWidth:  widths.Int("DISPLAY", p.naturalWidth()),
		nameWidth:  widths.Int("FILENAME", 19),
		ownerWidth: widths.Int("OWNER", 32),
		sizeWidth:  widths.Int("SIZE", 7),
	}
	if size.Has("UNITS") {
		l.inBytes = size.Text("UNITS") == "BYTES"
	}
	onlyUsed := p.Has("SIZE") && !l.allocated
	l.used = onlyUsed || p.Has("FULL") || size.Has("ALL") || size.Has("USED")
	hasFields := slices.ContainsFunc(directoryFieldQualifiers(),
		func(q cld.Qualifier) bool { return q.Name != "BRIEF" && p.Has(q.Name) })
	l.needsInfo = hasFields || p.Values("SELECT").Has("SIZE") || p.Values("SELECT").Given("ACL")
	for _, width := range widths {
		if n := width.Values.First(); n.Number < 0 || n.Number > widestLine {
			return l, p.badValue("WIDTH", n.Text)
		}
	}
	var err error
	l.columns, err = p.count("COLUMNS", 4, 1, widestLine)
	if hasFields || !l.heading {
		l.columns = 1
	}
	return l, err
}

func (l *lister) show(entry *rms.Entry, info rms.Info, unreadable error) {
	name := l.name(entry.Spec())
	switch {
	case unreadable == status.NOPRIV && l.Has("FULL"):
		l.printf("%-*s %s", l.nameWidth, name, status.NOPRIV.Message().Text)
	case unreadable == status.NOPRIV:
		l.printf("%-*s %s", l.nameWidth-1, name, status.NOPRIV.Message().Text)
	case unreadable != nil:
		l.showFields(name, []string{status.Of(unreadable).Message().Text})
	case l.Has("FULL"):
		l.showFull(name, entry, info)
	case l.columns > 1:
		l.addToRow(name)
	default:
		l.showFields(name, l.fields(info))
		if l.Has("ACL") || l.Has("SECURITY") {
			l.printAll(l.aclLines(info.ACL)...)
		}
	}
}

// name returns the parts of a specification that are shown.
func (l *lister) name(spec rms.Spec) string {
	parts := l.Values("SELECT").Values("FILE")
	named := slices.ContainsFunc(parts, func(part cld.Value) bool { return !part.Negated })
	part := func(keyword, text string, usual bool) string {
		if parts.Flag(keyword, usual && !named) {
			return text
		}
		return ""
	}
	return part("DEVICE", spec.Node+spec.Device, !l.heading) + part("DIRECTORY", spec.Directory, !l.heading) +
		part("NAME", spec.Name, true) + part("TYPE", spec.Type, true) + part("VERSION", spec.Version, true)
}

// addToRow gives a name as many cells as it needs. The blank that ends the last cell of a full row is left off.
func (l *lister) addToRow(name string) {
	cell := l.nameWidth + 1
	full := max(1, min(l.columns, (l.lineWidth+1)/cell)) * cell
	width := utf8.RuneCountInString(name)
	if utf8.RuneCountInString(l.row)+width >= full {
		l.endRow()
	}
	l.row += name + strings.Repeat(" ", cell-width%cell)
	if utf8.RuneCountInString(l.row) >= full {
		l.row = l.row[:len(l.row)-1]
		l.endRow()
	}
}

func (l *lister) endRow() {
	if l.row != "" {
		l.print(l.row)
		l.row = ""
	}
}

// showFields shows a file on one line, or on two if its name is too long for its column.
func (l *lister) showFields(name string, fields []string) {
	if len(fields) == 0 {
		l.print(name)
		return
	}
	if utf8.RuneCountInString(name) > l.nameWidth {
		l.print(name)
		name = ""
	}
	l.print(strings.TrimRight(fmt.Sprintf("%-*s  %s", l.nameWidth, name, strings.Join(fields, "  ")), " "))
}

func (l *lister) fields(info rms.Info) (fields []string) {
	if l.Has("FILE_ID") {
		fields = append(fields, fmt.Sprintf("%-20s", info.ID))
	}
	if l.used || l.allocated {
		fields = append(fields, l.sizes(info.Blocks(), blocks(info.Allocated), l.sizeWidth))
	}
	fields = append(fields, l.dates(info)...)
	if l.Has("OWNER") || l.Has("SECURITY") {
		// The first of the two blanks that part the fields counts as this one's.
		fields = append(fields, fmt.Sprintf("%-*s", max(l.ownerWidth-1, 0), l.ownerName(info.Owner)))
	}
	if l.Has("PROTECTION") || l.Has("SECURITY") {
		fields = append(fields, fmt.Sprintf("%-21s", info.Protection))
	}
	if l.Has("LINK") {
		fields = append(fields, strconv.Itoa(info.Links))
	}
	return fields
}

const (
	noDate   = "<None specified>"
	noBackup = "<No backup recorded>"
)

func (l *lister) dates(info rms.Info) (fields []string) {
	wanted := slices.Concat(l.Values("DATE"), l.Values("TIME"))
	add := func(keyword string, date time.Time, none string) {
		if wanted.Has(keyword) || wanted.Has("ALL") {
			fields = append(fields, fmt.Sprintf("%-23s", l.date(date, none)))
		}
	}
	add("CREATED", info.Created, noDate)
	add("MODIFIED", info.Modified, noDate)
	add("EXPIRED", info.Expires, noDate)
	add("BACKUP", info.BackedUp, noBackup)
	add("ACCESSED", info.Accessed, noDate)
	add("ATTRIBUTES", info.Changed, noDate)
	add("DATA_MODIFIED", info.Modified, noDate)
	return fields
}

func (u utility) date(date time.Time, none string) string {
	if date.IsZero() {
		return none
	}
	return vmstime.Format(date.In(u.Process().Location()))
}

// sizes returns the sizes that were asked for, each in a column of the given width.
func (l *lister) sizes(used, allocated int64, width int) string {
	switch {
	case !l.allocated:
		return fmt.Sprintf("%*s", width, l.size(used))
	case !l.used:
		return fmt.Sprintf("%*s", width, l.size(allocated))
	}
	return fmt.Sprintf("%*s/%-*s", width, l.size(used), width, l.size(allocated))
}

// size returns a number of blocks in the chosen unit.
func (l *lister) size(blocks int64) string {
	if !l.inBytes {
		return strconv.FormatInt(blocks, 10)
	}
	amount, units := float64(blocks)*rms.BlockSize/1024, "KMGTP"
	for ; amount >= 1024 && len(units) > 1; units = units[1:] {
		amount /= 1024
	}
	return strings.TrimSuffix(fmt.Sprintf("%.2f", amount), ".00") + units[:1] + "B"
}

// summary returns the end of a line of totals.
func (l *lister) summary(t total) string {
	files, sizes := plural(t.files, "file"), l.sizes(t.used, t.allocated, 0)
	switch {
	case !l.used && !l.allocated:
		return files + "."
	case l.inBytes:
		return files + ", " + sizes
	case sizes == "1" || strings.HasSuffix(sizes, "/1"):
		return files + ", " + sizes + " block."
	}
	return files + ", " + sizes + " blocks."
}
