package library

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"

	"dclsh/dcl/internal/budget"
	"dclsh/dcl/internal/cld"
	format "dclsh/dcl/internal/formats/library"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/printable"
	"dclsh/dcl/internal/textfile"
	"dclsh/executive/rms"
	"dclsh/executive/status"
	"dclsh/executive/vmstime"
	"dclsh/executive/wildcard"
)

// A librarian is one run of LIBRARY.
type librarian struct {
	*interp.Call
	kind   kind
	files  textfile.Files
	memory *budget.Budget

	// file holds the library, and entry is its version. While a library is being
	// made, there is neither.
	file  *rms.File
	entry *rms.Entry
	// The Modules of Library include the changes that have not been saved.
	*format.Library
	// name is that of the library which is read, or which will be written.
	name string
	// updates are the changes so far.
	updates []format.Update
}

func (l *librarian) run() error {
	hasInput := len(l.Params(1)) > 0
	updating := hasInput || l.Has("DELETE")
	copying := l.Has("COMPRESS") || l.Has("DATA")
	switch {
	case l.Has("CREATE") && !l.Has(l.kind.String()):
		// Whatever its type, OpenVMS would make it an object library.
		return status.NOVERB.With("LIBRARY")
	case l.Has("EXTRACT") && hasInput:
		return status.MAXPARM
	case !updating && !copying && !l.Has("CREATE") && !l.Has("EXTRACT") && !l.Has("LIST"):
		return status.INSFPRM
	}
	defer l.close()

	name := rms.Name{Spec: l.Param(0), Default: l.kind.libraryType}
	var err error
	switch {
	case l.Has("CREATE") || (hasInput && l.lacksSystemHelp(name)):
		err = l.create(name)
	case copying:
		err = l.compress(name)
	case updating:
		err = l.update(name)
	default:
		err = l.open(name, rms.Read)
	}
	if err == nil && l.Has("EXTRACT") {
		err = l.extract()
	}
	if err == nil && l.Has("LIST") {
		err = l.list()
	}
	if err != nil {
		return err
	}
	// What the index still leads to has been shown first.
	return l.files.Failure(status.READERR, l.name, l.Damage)
}

// lacksSystemHelp reports whether a name is SYS$HELP:HELPLIB.HLB, and there is
// none. Procedures add to that library without making it, as OpenVMS comes with one.
func (l *librarian) lacksSystemHelp(name rms.Name) bool {
	_, err := l.Files().FindOne(name)
	if l.kind.Kind != format.Help || !errors.Is(err, status.FNF) {
		return false
	}
	options := rms.ParseOptions{NoConceal: true}
	given, _ := l.Files().Parse(name, options)
	system, _ := l.Files().Parse(rms.Name{Spec: "SYS$HELP:HELPLIB.HLB"}, options)
	return given.Spec == system.Spec
}

func (l *librarian) now() vmstime.System { return vmstime.ToSystem(l.Process().Now()) }

func (l *librarian) create(name rms.Name) error {
	const defaultHistory, defaultModules = 20, 128
	header := format.Header{Kind: l.kind.Kind, KeySize: l.kind.keySize, MaxHistory: defaultHistory}
	l.Library = &format.Library{Header: header}
	if err := l.configure("CREATE", defaultModules); err != nil {
		return err
	}
	return l.save(name, rms.Options{}, nil)
}

// compress copies a library to a new version, with any changes.
func (l *librarian) compress(name rms.Name) error {
	if err := l.openWhole(name, rms.Read); err != nil {
		return err
	}
	if err := l.configure("COMPRESS", len(l.Modules)); err != nil {
		return err
	}
	var history []format.Update
	if l.Values("COMPRESS").Has("KEEP") {
		history = l.keptHistory()
	}
	from := l.entry.Spec()
	return l.save(rms.Name{Spec: l.Text("OUTPUT"), Default: from.Name + from.Type}, rms.Options{}, history)
}

// update changes a library under the same version number, as OpenVMS does.
func (l *librarian) update(name rms.Name) error {
	if err := l.openWhole(name, rms.Update); err != nil {
		return err
	}
	info, err := l.Files().StatTarget(l.entry)
	if err != nil {
		return l.files.Failure(status.OPENIN, l.name, err)
	}
	options := rms.Options{Supersede: true, Protection: &info.Protection}
	err = l.save(rms.Name{Spec: l.name}, options, l.keptHistory())
	if err != nil || len(l.updates) == 0 {
		return err
	}
	// The modules are safe by now. Not every host stores these, and not everyone may give a file away.
	_ = l.Files().Modify(l.entry, rms.Change{Created: &info.Created, Attributes: &info.Attributes})
	_ = l.Files().Modify(l.entry, rms.Change{Owner: &info.Owner})
	return nil
}

// keptHistory returns as much of the history as can be read. Damage to it is
// no reason to refuse a change to the modules.
func (l *librarian) keptHistory() []format.Update {
	history, _ := l.History()
	return history
}

// configure starts the header of a new library from the options of a qualifier.
func (l *librarian) configure(qualifier string, modules int) error {
	const mostModules = 1 << 16
	options := l.Values(qualifier)
	longest := 1
	for _, m := range l.Modules {
		longest = max(longest, len(m.Name))
	}
	var failure error
	number := func(option string, absent, least, most int) int {
		n := options.Int(option, absent)
		if options.Has(option) && (n < least || n > most) {
			failure = status.INVQUAVAL.In(status.FacilityLIBRAR).With(option+":"+strconv.Itoa(n), qualifier)
			return absent
		}
		return n
	}
	l.KeySize = number("KEYSIZE", l.KeySize, longest, format.MaxKeySize)
	l.MaxHistory = number("HISTORY", l.MaxHistory, 0, format.MaxHistory)
	l.Preallocated = format.IndexBlocksFor(number("MODULES", modules, 0, mostModules), l.KeySize)
	l.Creator, l.Created = "dclsh", l.now()
	return failure
}

// selected returns the modules that the names of a qualifier match, in the
// order of the names, and reports each name that matches none.
func (l *librarian) selected(names cld.List) (modules []format.Module) {
	taken := make([]bool, len(l.Modules))
	for _, name := range names.Texts() {
		matched, pattern := false, format.Key(name)
		for i, m := range l.Modules {
			if !wildcard.Match(pattern, format.Key(m.Name)) {
				continue
			}
			if !taken[i] {
				modules = append(modules, m)
			}
			matched, taken[i] = true, true
		}
		switch {
		case matched:
		case wildcard.In(name):
			l.Report(status.LBRNOMTCHFOU.With(name))
		default:
			l.Report(status.LBRLOOKUPERR.With(name, l.name).Because(status.LBRKEYNOTFND))
		}
	}
	return modules
}

func (l *librarian) delete() {
	for _, m := range l.selected(l.Values("DELETE")) {
		if i, found := format.Find(l.Modules, m.Name); found {
			l.Modules = slices.Delete(l.Modules, i, i+1)
			l.note(format.Deleted, m.Name)
		}
	}
}

// note adds a module to the latest update, or to a new one if that did something else.
func (l *librarian) note(action format.Action, module string) {
	if len(l.updates) == 0 || l.updates[len(l.updates)-1].Action != action {
		l.updates = append(l.updates, format.Update{Time: l.now(), User: l.Process().Username(), Action: action})
	}
	latest := &l.updates[len(l.updates)-1]
	latest.Modules = append(latest.Modules, module)
}

func (l *librarian) log(message status.Status, module string) {
	if l.Has("LOG") {
		l.Report(message.With(printable.Line(module), l.name))
	}
}

// extract copies modules to one file. One that is damaged gives the lines before the damage.
func (l *librarian) extract() error {
	if err := l.CompressionError(); err != nil {
		return l.files.Failure(status.READERR, l.name, err)
	}
	modules := l.selected(l.Values("EXTRACT"))
	if len(modules) == 0 {
		return nil
	}
	name := rms.Name{Spec: l.Text("OUTPUT"), Default: l.entry.Spec().Name + l.kind.sourceType}
	_, err := l.files.Write(name, func(put func(string) error) error {
		for _, m := range modules {
			var damage error
			for line, err := range m.Lines {
				damage = cmp.Or(damage, err)
				if err != nil {
					break
				}
				if err := put(string(line)); err != nil {
					return err
				}
			}
			if damage != nil {
				l.Report(l.unreadable(m, damage))
				continue
			}
			l.log(status.LBREXTRACTED, m.Name)
		}
		return context.Cause(l.Context())
	})
	return err
}

func (l *librarian) unreadable(m format.Module, cause error) error {
	return l.files.Failure(status.READERR, "module "+printable.Line(m.Name)+" of "+l.name, cause)
}
