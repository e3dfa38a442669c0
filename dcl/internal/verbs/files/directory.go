package files

import (
	"cmp"
	"errors"
	"math"

	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/profile"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

func directoryVerb() interp.Verb {
	files := fileList("File", "The files to list. What is left out is *.*;*.")
	files.Optional = true
	return interp.Verb{
		Syntax: cld.Syntax{
			Name: "DIRECTORY", Data: cld.IgnoresData,
			Synonyms: []string{"DIR"},
			Help:     "Lists files, with their names in order and the newest version first.",
			Example: `$ CREATE/DIRECTORY [.KIT]
$ CREATE [.KIT]SAW.TXT
$ DIRECTORY/SIZE [.KIT]

Directory ....KIT]

SAW.TXT;1                  0

Total of 1 file, 0 blocks.`,
			Params: []cld.Param{files},
			Qualifiers: selectionQualifiers(storedDateQualifiers(), pagerQualifiers(), directoryFieldQualifiers(),
				[]cld.Qualifier{
					{Name: "ACCESSED", Help: "Makes /BEFORE and /SINCE test when a file was last read."},
					{Name: "COLUMNS", Kind: cld.Number, Help: "How many names a line may hold; 4 by default."},
					{Name: "DATA_MODIFIED", Help: "The same as /MODIFIED."},
					{Name: "GRAND_TOTAL", Help: "Shows only the total of all directories."},
					{Name: "HEADING",
						Help: "/NOHEADING leaves out the directory's line, " +
							"and shows each file by its full specification."},
					{Name: "SELECT", Kind: cld.OneOf, List: true, Keywords: selectKeywords(),
						Help: "Selects files by size or version, or the parts of their names to show."},
					{Name: "TOTAL", Help: "Shows only the totals."},
					{Name: "TRAILING", Help: "/NOTRAILING leaves out the totals."},
					{Name: "VERSIONS", Kind: cld.Number, Help: "Shows only so many versions of each file."},
					{Name: "WIDTH", Kind: cld.OneOf, List: true, Help: "The columns that a line and its fields take.",
						Keywords: []cld.Keyword{
							{Name: "DISPLAY", Kind: cld.Number, Help: "The whole line."},
							{Name: "FILENAME", Kind: cld.Number, Help: "The name; 19 by default."},
							{Name: "OWNER", Kind: cld.Number, Help: "The owner; 32 by default."},
							{Name: "SIZE", Kind: cld.Number, Help: "The size; 7 by default."},
						}},
				},
				symlinkQualifier("Describes a symbolic link itself, which is the default. "+
					"/NOSYMLINK shows the size, dates and owner of the file that it leads to."),
				cld.Ignore(hostPlacesFiles, "CACHING_ATTRIBUTE", "SHELVED_STATE"),
				cld.Refuse(noPrinter, "PRINTER"), cld.Refuse(noNetwork, "FTP")),
			Conflicts: [][]string{{"CREATED", "MODIFIED", "BACKUP", "EXPIRED", "ACCESSED", "DATA_MODIFIED"}},
		},
		Image: "DIRECTORY", Listing: "DIRECTORY.LIS",
		Run: as(status.FacilityDIRECT, runDirectory),
	}
}

func selectKeywords() []cld.Keyword {
	bounds := []cld.Keyword{{Name: "MAXIMUM", Kind: cld.Number}, {Name: "MINIMUM", Kind: cld.Number}}
	parts := keywords("DEVICE", "DIRECTORY", "NAME", "NODE", "TYPE", "VERSION")
	for i := range parts {
		parts[i].Negatable = true
	}
	return []cld.Keyword{
		{Name: "ACL", Negatable: true, Help: "The files that have an access control list."},
		{Name: "FILE", Kind: cld.OneOf, List: true, Keywords: parts,
			Help: "The parts of a name to show, or with NO to leave out."},
		{Name: "ONLINE", Negatable: true, Help: "The files that are on line, which is all."},
		{Name: "SIZE", Kind: cld.OneOf, List: true, Keywords: bounds, Help: "The files of so many blocks."},
		{Name: "VERSION", Kind: cld.OneOf, List: true, Keywords: bounds, Help: "The files with such a version number."},
	}
}

// A total counts what was listed.
type total struct{ files, used, allocated int64 }

func (t *total) add(info rms.Info) {
	t.files++
	t.used += info.Blocks()
	t.allocated += blocks(info.Allocated)
}

// A lister writes the listing of one DIRECTORY command.
type lister struct {
	*printer
	layout
	versions int // How many of each file to list.

	directory   string // The one being listed.
	directories int64
	here, all   total
	lastName    string
	sameName    int // How many versions of lastName were listed.
}

func runDirectory(u utility) error {
	files, err := u.selectFiles("*.*", 0)
	if err != nil {
		return err
	}
	files.version = ";*"
	l := &lister{printer: u.newPrinter()}
	if l.layout, err = newLayout(l.printer); err != nil {
		return err
	}
	if l.versions, err = u.count("VERSIONS", math.MaxInt, 1, math.MaxInt); err != nil {
		return err
	}
	var failed error
	for _, item := range files.items() {
		unmatched, err := files.walk(item.Name, l.add)
		if err != nil {
			return err
		}
		if unmatched != nil && !errors.Is(unmatched, status.FNF) {
			l.endRow()
			failed = status.Of(unmatched).Inhibit()
			cause := u.failure(status.OPENIN, status.SeverityError, u.Files().Expand(item.Name), unmatched)
			if err := u.carryOn(cause); err != nil {
				return err
			}
		}
	}
	if l.all.files == 0 && failed == nil {
		return status.NoFilesFound.With().Leaving(status.FNF.WithSeverity(status.SeverityWarning).Inhibit())
	}
	l.finish()
	return cmp.Or(l.err, failed)
}

// add lists one file.
func (l *lister) add(entry *rms.Entry) error {
	if !entry.OnDisk() {
		return l.carryOn(l.failure(status.OPENIN, status.SeverityError, entry, status.DEV))
	}
	var info rms.Info
	var unreadable error
	if l.needsInfo && l.asksForTargets() {
		info, unreadable = l.Files().StatTarget(entry)
	} else if l.needsInfo {
		info, unreadable = l.Files().Stat(entry)
	}
	if profile.IsHidden(info) {
		info, unreadable = rms.Info{}, status.NOPRIV
	}
	spec := entry.Spec()
	if !l.wanted(entry, info) || l.tooOld(spec) {
		return nil
	}
	if directory := spec.Node + spec.Device + spec.Directory; directory != l.directory {
		l.endDirectory()
		l.startDirectory(directory)
	}
	l.here.add(info)
	l.all.add(info)
	if !l.totalsOnly {
		l.show(entry, info, unreadable)
	}
	return l.err
}

// wanted reports whether a file passes /SELECT.
func (l *lister) wanted(entry *rms.Entry, info rms.Info) bool {
	chosen := l.Values("SELECT")
	within := func(keyword string, n int64) bool {
		bounds := chosen.Values(keyword)
		return int64(bounds.Int("MINIMUM", 0)) <= n && n <= int64(bounds.Int("MAXIMUM", math.MaxInt))
	}
	hasACL := info.ACL.Size() > 0
	return chosen.Flag("ACL", hasACL) == hasACL && !chosen.Negated("ONLINE") && within("SIZE", info.Blocks()) &&
		within("VERSION", int64(entry.Version()))
}

// tooOld counts the versions of a file, and reports whether /VERSIONS leaves this one out.
func (l *lister) tooOld(spec rms.Spec) bool {
	spec.Version = ""
	if spec.String() != l.lastName {
		l.lastName, l.sameName = spec.String(), 0
	}
	l.sameName++
	return l.sameName > l.versions
}

func (l *lister) startDirectory(directory string) {
	l.directory, l.here = directory, total{}
	l.directories++
	if l.Has("GRAND_TOTAL") || !l.heading {
		return
	}
	l.printAll("", "Directory "+directory)
	if !l.totalsOnly {
		l.print("")
	}
}

func (l *lister) endDirectory() {
	l.endRow()
	if l.here.files > 0 && l.heading && !l.Negated("TRAILING") && !l.Has("GRAND_TOTAL") {
		l.printAll("", "Total of "+l.summary(l.here))
	}
}

func (l *lister) finish() {
	l.endDirectory()
	switch {
	case l.Negated("TRAILING") || l.all.files == 0:
	case l.directories > 1 && l.heading, l.Has("GRAND_TOTAL"):
		l.printAll("", "Grand total of "+plural(l.directories, "directory")+", "+l.summary(l.all))
	case !l.heading:
		l.printAll("", "Total of "+l.summary(l.all))
	}
}
