package files

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"os"
	"slices"
	"time"

	"dclsh/dcl/internal/budget"
	"dclsh/dcl/internal/cld"
	"dclsh/dcl/internal/interp"
	"dclsh/executive/device"
	"dclsh/executive/rms"
	"dclsh/executive/security"
	"dclsh/executive/status"
)

// selectionQualifiers declares the qualifiers that narrow a list of files, followed by more.
func selectionQualifiers(more ...[]cld.Qualifier) []cld.Qualifier {
	return slices.Concat([]cld.Qualifier{
		{Name: "BEFORE", Kind: cld.Time, Default: "TODAY", Help: "Selects the files dated before a time."},
		{Name: "BY_OWNER", Kind: cld.Text, Optional: true,
			Help: "Selects the files of one owner, by default yourself."},
		{Name: "CREATED", Help: "Makes /BEFORE and /SINCE test the creation date, which is the default."},
		{Name: "EXCLUDE", Kind: cld.File, List: true,
			Help: "Leaves out the files that match any of these specifications."},
		{Name: "MODIFIED", Help: "Makes /BEFORE and /SINCE test the date of the last change."},
		{Name: "SINCE", Kind: cld.Time, Default: "TODAY", Help: "Selects the files dated at or after a time."},
	}, cld.Ignore(fullNames, "STYLE"), slices.Concat(more...))
}

// storedDateQualifiers declares the rest of the dates that files are selected by.
func storedDateQualifiers() []cld.Qualifier {
	return []cld.Qualifier{
		{Name: "BACKUP", Help: "Makes /BEFORE and /SINCE test the backup date."},
		{Name: "EXPIRED", Help: "Makes /BEFORE and /SINCE test the expiration date."},
	}
}

func dateConflicts(more ...[]string) [][]string {
	return append(more, []string{"CREATED", "MODIFIED", "BACKUP", "EXPIRED"})
}

// confirmAndLog declares /CONFIRM and /LOG for a command that does the given thing to files.
func confirmAndLog(done string) []cld.Qualifier {
	return []cld.Qualifier{
		confirmQualifier(done),
		{Name: "LOG", Help: "Names each file as it is " + done + "."},
	}
}

func confirmQualifier(done string) cld.Qualifier {
	return cld.Qualifier{Name: "CONFIRM",
		Help: "Asks before each file is " + done + ". The answers are YES, NO, ALL and QUIT."}
}

// confirmed asks a question if /CONFIRM was given, and reports whether to go ahead.
func (u utility) confirmed(format string, args ...any) (bool, error) {
	if !u.Has("CONFIRM") {
		return true, nil
	}
	return u.Confirm(fmt.Sprintf(format, args...) + " [N]:")
}

// A selection is the files that a command's first parameter and its selection
// qualifiers stand for.
type selection struct {
	utility
	// defaults fills in the first item of the list. A later item takes what it
	// lacks from the one before it, and only its version from here.
	defaults string
	version  string
	// missing is the message for an item that matches nothing.
	missing status.Status
	// onlyData passes over the directories and special files that a wildcard
	// matches, and noSpecial only the latter.
	onlyData, noSpecial bool
	// keepsEntries charges each file for as long as the command runs.
	keepsEntries bool
	// followsLinks gives the file that a symbolic link leads to in its place,
	// and keepsLinks selects a link whatever it leads to.
	followsLinks, keepsLinks bool

	excluded      []*rms.Filter
	before, since *time.Time
	owner         *security.UIC
}

// An item is one name from a list of files.
type item struct {
	rms.Name
	cld.Value
}

// selectFiles reads the selection qualifiers.
func (u utility) selectFiles(defaults string, missing status.Status) (_ *selection, err error) {
	s := &selection{utility: u, defaults: defaults, missing: missing}
	for _, value := range u.Values("EXCLUDE") {
		filter, err := u.Files().NewFilter(value.Text)
		if err != nil {
			return nil, u.failure(status.PARSEFAIL, status.SeverityFatal, value.Text, err)
		}
		if err := u.memory.Take(filter.Footprint()); err != nil {
			return nil, err
		}
		s.excluded = append(s.excluded, filter)
	}
	if s.before, err = u.timeOf(u.List, "BEFORE"); err != nil {
		return nil, err
	}
	if s.since, err = u.timeOf(u.List, "SINCE"); err != nil {
		return nil, err
	}
	if u.Has("BY_OWNER") {
		owner, err := u.uic(u.Text("BY_OWNER"))
		s.owner = &owner
		return s, err
	}
	return s, nil
}

// timeOf returns the time that a qualifier or keyword was given, or nil.
func (u utility) timeOf(list cld.List, name string) (*time.Time, error) {
	if !list.Has(name) {
		return nil, nil
	}
	p := u.Process()
	marks := p.Landmarks()
	moment, ok := marks.Parse(list.Text(name))
	if !ok {
		return nil, status.IVATIME.At(list.Text(name))
	}
	return &moment, nil
}

// items yields the names in the list, each with the defaults that it inherits.
func (s *selection) items() iter.Seq2[int, item] {
	values := s.Params(0)
	if len(values) == 0 {
		values = cld.List{{}}
	}
	return func(yield func(int, item) bool) {
		next := rms.Name{Default: s.defaults + s.version}
		for i, value := range values {
			next.Spec = value.Text
			name := next
			if i < len(values)-1 {
				next = s.defaultsAfter(name)
			}
			if !yield(i, item{name, value}) {
				return
			}
		}
	}
}

// defaultsAfter returns the defaults that a name gives to the next of its list.
func (s *selection) defaultsAfter(name rms.Name) rms.Name {
	parsed, err := s.Files().Parse(name, rms.ParseOptions{})
	if err != nil || !parsed.OnDisk {
		return name
	}
	switch {
	case !parsed.SearchList:
		name.Related = parsed.String()
	case parsed.Given&rms.DeviceField != 0:
		// The expanded name would have only the first member of the list.
		name.Related = name.Spec
	case name.Related == "":
		name.Related = parsed.Directory + parsed.Name + parsed.Type
	}
	name.Default = s.version
	return name
}

// wild reports whether the list can stand for more than one file.
func (s *selection) wild() bool {
	first := rms.Name{Spec: s.Param(0), Default: s.defaults + s.version}
	return len(s.Params(0)) > 1 || s.parse(first).Wild != 0
}

// parse returns the fields of a name, or none if it is not well formed. That
// is reported when the name comes to be used.
func (u utility) parse(name rms.Name) rms.Parsed {
	parsed, _ := u.Files().Parse(name, rms.ParseOptions{})
	return parsed
}

// each calls visit for every selected file, until it returns an error.
func (s *selection) each(visit func(*rms.Entry) error) error {
	for _, item := range s.items() {
		if err := s.eachOf(item.Name, visit); err != nil {
			return err
		}
	}
	return nil
}

// eachOf is each for one item of the list.
func (s *selection) eachOf(name rms.Name, visit func(*rms.Entry) error) error {
	unmatched, err := s.walk(name, visit)
	if unmatched != nil {
		return s.carryOn(s.missing.With(s.Files().Expand(name)).Because(unmatched))
	}
	return err
}

// walk is eachOf, but leaves the reason why the search failed to the caller.
func (s *selection) walk(name rms.Name, visit func(*rms.Entry) error) (unmatched, err error) {
	search, held := s.Files().Search(name), 0
	defer func() { s.memory.Give(held) }()
	if s.keepsEntries {
		// An entry refers to the names that its search began with.
		if err := s.memory.Take(search.Footprint()); err != nil {
			return nil, err
		}
	}
	for {
		entry, unmatched := search.Next(s.Context())
		if errors.Is(unmatched, status.NMF) {
			return nil, nil
		}
		if unmatched != nil {
			return unmatched, nil
		}
		err := cmp.Or(device.Checkpoint(s.Context()), s.memory.Resize(&held, search.Footprint()))
		if err == nil {
			err = s.offer(name, entry, visit)
		}
		if err != nil {
			return nil, err
		}
	}
}

// offer calls visit for a file that a name matches, if it is selected.
func (s *selection) offer(name rms.Name, entry *rms.Entry, visit func(*rms.Entry) error) error {
	passedOver := s.unreadable(entry) && s.parse(name).Wild != 0
	if passedOver || !s.selects(entry) {
		return nil
	}
	if s.followsLinks {
		target, err := s.linkTarget(entry)
		if err != nil {
			return s.carryOn(s.missing.With(entry).Because(err))
		}
		entry = target
	}
	if s.keepsEntries {
		const entryBytes = 320
		if err := s.memory.Take(entryBytes + len(entry.Path())); err != nil {
			return err
		}
	}
	return visit(entry)
}

// unreadable reports whether a file is of a kind that the command reads only
// when it is named. To read a host's named pipe or device may never end.
func (s *selection) unreadable(entry *rms.Entry) bool {
	if entry.IsDirectory() {
		return s.onlyData
	}
	readsFiles := s.onlyData || s.noSpecial
	if !readsFiles || !entry.OnDisk() {
		return false
	}
	if s.keepsLinks {
		if _, isLink := s.linkText(entry); isLink {
			return false
		}
	}
	info, err := os.Stat(entry.Path())
	return err == nil && !info.Mode().IsRegular()
}

// selects reports whether a file passes the selection qualifiers.
func (s *selection) selects(entry *rms.Entry) bool {
	if !entry.OnDisk() {
		return true
	}
	if s.excludes(entry) {
		return false
	}
	if s.before == nil && s.since == nil && s.owner == nil {
		return true
	}
	info, err := s.Files().Stat(entry)
	return err == nil && s.admits(info)
}

func (s *selection) excludes(entry *rms.Entry) bool {
	return slices.ContainsFunc(s.excluded, func(filter *rms.Filter) bool { return filter.Match(entry) })
}

// admits reports whether a file has the date and the owner that are asked for.
func (s *selection) admits(info rms.Info) bool {
	date := s.date(info)
	return (s.before == nil || date.Before(*s.before)) && (s.since == nil || !date.Before(*s.since)) &&
		(s.owner == nil || info.Owner == *s.owner)
}

// date returns the date of a file that /BEFORE and /SINCE test.
func (s *selection) date(info rms.Info) time.Time {
	// The /BACKUP of SET FILE is a setting, and that command has no /EXPIRED.
	selectsByBackup := s.Syntax.Qualifier("EXPIRED") != nil
	switch {
	case s.Has("MODIFIED"), s.Has("DATA_MODIFIED"):
		return info.Modified
	case s.Has("ACCESSED"):
		return info.Accessed
	case s.Has("EXPIRED"):
		return info.Expires
	case s.Has("BACKUP") && selectsByBackup:
		return info.BackedUp
	}
	return info.Created
}

// all returns every selected file, for a command whose own work could
// otherwise change what a wildcard finds.
func (s *selection) all() (entries []*rms.Entry, _ error) {
	s.keepsEntries = true
	err := s.each(func(entry *rms.Entry) error {
		entries = append(entries, entry)
		return nil
	})
	return entries, err
}

// requiredFiles returns the files of the first parameter, for a command that cannot do without any.
func (u utility) requiredFiles(defaults string) (entries []*rms.Entry, _ error) {
	files := &selection{utility: u, defaults: defaults, onlyData: true, keepsEntries: true}
	for _, item := range files.items() {
		before := len(entries)
		unmatched, err := files.walk(item.Name, func(entry *rms.Entry) error {
			entries = append(entries, entry)
			return nil
		})
		if len(entries) == before {
			unmatched = cmp.Or(unmatched, error(status.FNF))
		}
		err = cmp.Or(err, u.failure(status.OPENIN, status.SeverityFatal, u.Files().Expand(item.Name), unmatched))
		if err != nil {
			return nil, err
		}
	}
	return entries, nil
}

// SelectionQualifiers declares /SINCE, /EXCLUDE and the other qualifiers that
// narrow a list of files, for a command of another package.
func SelectionQualifiers() []cld.Qualifier { return selectionQualifiers(storedDateQualifiers()) }

// Selector returns the test that a command's [SelectionQualifiers] amount to.
// What the test holds is taken from memory.
func Selector(c *interp.Call, facility status.Facility, memory *budget.Budget) (func(*rms.Entry) bool, error) {
	s, err := utility{c, facility, memory}.selectFiles("", 0)
	return s.selects, err
}
