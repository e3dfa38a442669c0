package help

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"dclsh/dcl/internal/budget"
	"dclsh/dcl/internal/formats/library"
	"dclsh/dcl/internal/interp"
	"dclsh/dcl/internal/printable"
	"dclsh/dcl/internal/textfile"
	"dclsh/executive/logical"
	"dclsh/executive/rms"
	"dclsh/executive/status"
)

// A place is where in a library a request is made: its top, or one of its topics.
type place interface {
	answer(request string) (reply, error)
	prompt() string
	atTop() bool
	// above is not for the top.
	above() place
}

// A reply is the answer to a request.
type reply struct {
	lines []string
	// next is where the next request is made.
	next  place
	found bool
	// listsTop is set if the lines end with the list of the library's first topics.
	listsTop bool
}

func promptAt(names []string) string {
	if len(names) == 0 {
		return "Topic? "
	}
	return printable.Line(strings.Join(names, " ")) + " Subtopic? "
}

// libraries is all the help that one command may show.
type libraries struct {
	*interp.Call
	files textfile.Files
	// memory pays for indexes and modules, and pages for the latest reply.
	memory, pages *budget.Budget
	width         int
	instructions  bool

	main place
	// siteHelp is set if SYS$HELP:HELPLIB.HLB adds to the main library.
	siteHelp bool
	// others holds the libraries that are searched next, once othersOpen is set.
	others     []*libraryFile
	othersOpen bool
	named      map[string]*libraryFile
	open       []*rms.File
}

func newLibraries(c *interp.Call, width int) *libraries {
	return &libraries{
		Call: c, width: width, instructions: c.Flag("INSTRUCTIONS", true),
		files:  textfile.Files{Call: c, Facility: status.FacilityHELP, Severity: status.SeverityError},
		memory: budget.New(c.Process()), pages: budget.New(c.Process()),
		named: map[string]*libraryFile{},
	}
}

func (l *libraries) close() {
	for _, file := range l.open {
		_ = file.Close(l.Context()) // It has only been read.
	}
	l.memory.Close()
	l.pages.Close()
}

func (l *libraries) newPage() *page { return &page{width: l.width, charge: l.pages.Take} }

// chooseMain sets the library that is searched first.
func (l *libraries) chooseMain(builtIn func() Path) error {
	switch {
	case l.Text("LIBRARY") != "":
		file, err := l.openFile(l.Text("LIBRARY"))
		if err == nil {
			l.main = filePlace{file: file}
			return nil
		}
		// On OpenVMS this name is the usual help.
		if !errors.Is(err, status.FNF) || !l.isSiteHelp(l.Text("LIBRARY")) {
			return err
		}
	case l.Negated("LIBRARY") && len(l.otherLibraries()) > 0:
		l.main = filePlace{file: l.others[0]}
		return nil
	}
	l.main, l.siteHelp = builtIn(), true
	return nil
}

const siteHelpName = "HELPLIB"

func libraryName(spec string) rms.Name { return rms.Name{Spec: spec, Default: "SYS$HELP:.HLB"} }

func (l *libraries) isSiteHelp(spec string) bool {
	return l.Files().Expand(libraryName(spec)) == l.Files().Expand(libraryName(siteHelpName))
}

func (l *libraries) openFile(spec string) (*libraryFile, error) {
	name := libraryName(spec)
	expanded := l.Files().Expand(name)
	if file := l.named[expanded]; file != nil {
		return file, nil
	}
	stream, err := l.Files().Open(l.Context(), name, rms.Options{Share: rms.ShareWrite})
	if err != nil {
		return nil, l.files.Failure(status.OPENIN, expanded, err)
	}
	file, onDisk := stream.(*rms.File)
	if !onDisk {
		return nil, l.files.Failure(status.OPENIN, expanded, cmp.Or[error](stream.Close(l.Context()), status.DEV))
	}
	l.open = append(l.open, file)
	contents, err := library.Open(file, file.Size(), l.memory.Take)
	switch {
	case err != nil:
	case contents.Kind != library.Help:
		err = status.LBRNOTHLPLIB
	default:
		err = contents.CompressionError()
	}
	if err != nil {
		return nil, l.files.Failure(status.OPENIN, file.Name(), err)
	}
	if contents.Damage != nil {
		l.Report(l.files.Failure(status.READERR, file.Name(), contents.Damage))
	}
	l.named[expanded] = &libraryFile{
		Library: contents, libraries: l, modules: map[int]*library.Topic{},
		name: library.Key(file.Entry().Spec().Name), spec: file.Name(),
	}
	return l.named[expanded], nil
}

// otherLibraries opens the libraries that HLP$LIBRARY and its like name. One
// that is not there is passed over, as on OpenVMS.
func (l *libraries) otherLibraries() []*libraryFile {
	if l.othersOpen {
		return l.others
	}
	l.othersOpen = true
	var specs []string
	if l.siteHelp {
		specs = append(specs, siteHelpName)
	}
	for _, table := range []string{"PROCESS", "GROUP", "SYSTEM"} {
		chosen := l.Values("USERLIBRARY")
		wanted := len(chosen) == 0 || chosen.Has(table) || chosen.Has("ALL")
		if wanted && !chosen.Has("NONE") && !l.Negated("USERLIBRARY") {
			specs = append(specs, l.librariesIn("LNM$"+table)...)
		}
	}
	for _, spec := range specs {
		if _, err := l.Files().FindOne(libraryName(spec)); err != nil {
			continue
		}
		file, err := l.openFile(spec)
		switch {
		case err != nil:
			l.Report(err)
		case !slices.Contains(l.others, file):
			l.others = append(l.others, file)
		}
	}
	return l.others
}

// librariesIn translates HLP$LIBRARY, HLP$LIBRARY_1 and so on in a table, up to the first gap.
func (l *libraries) librariesIn(table string) (specs []string) {
	const last = 999
	for name := "HLP$LIBRARY"; len(specs) <= last; name = "HLP$LIBRARY_" + strconv.Itoa(len(specs)) {
		definition, _, err := l.Process().Names().Translate(logical.Query{Name: name, Table: table})
		if err != nil {
			break
		}
		specs = append(specs, definition.Text())
	}
	return specs
}

// answer answers a request. At the top, @name turns to another library, and a
// topic that this one lacks is looked for in the others.
func (l *libraries) answer(at place, request string) (reply, error) {
	l.pages.Close()
	if !at.atTop() {
		return at.answer(request)
	}
	chosen, rest := l.libraryFor(request)
	if chosen != nil {
		at, request = filePlace{file: chosen}, rest
	}
	first, err := at.answer(request)
	if err != nil || !first.listsTop {
		return first, err
	}
	if !first.found && chosen == nil && len(requestWords(request)) > 0 {
		for _, other := range l.otherPlaces(at) {
			if r, err := other.answer(request); err != nil || !r.listsTop {
				return r, err
			}
		}
	}
	out := l.newPage()
	l.listLibraries(out)
	first.lines = append(first.lines, out.lines...)
	return first, out.err
}

// otherPlaces returns the top of each library but the one that at is the top of.
func (l *libraries) otherPlaces(at place) []place {
	current, inFile := at.(filePlace)
	var places []place
	if main, isFile := l.main.(filePlace); inFile && (!isFile || main.file != current.file) {
		places = append(places, l.main)
	}
	for _, file := range l.otherLibraries() {
		if file != current.file {
			places = append(places, filePlace{file: file})
		}
	}
	return places
}

// libraryFor returns the library that a request starts with, as @name or @file, and the rest of the request.
func (l *libraries) libraryFor(request string) (file *libraryFile, rest string) {
	word, rest, _ := strings.Cut(strings.TrimSpace(request), " ")
	name, isLibrary := strings.CutPrefix(word, "@")
	if !isLibrary || name == "" {
		return nil, ""
	}
	for _, file := range l.otherLibraries() {
		if strings.HasPrefix(file.name, library.Key(name)) {
			return file, rest
		}
	}
	if _, err := l.Files().FindOne(libraryName(name)); err != nil {
		return nil, ""
	}
	file, err := l.openFile(name)
	if err != nil {
		l.Report(err)
	}
	return file, rest
}

func (l *libraries) listLibraries(out *page) {
	if !l.Flag("LIBLIST", true) || len(l.otherLibraries()) == 0 {
		return
	}
	var names []string
	longest := 0
	for _, file := range l.others {
		names, longest = append(names, file.name), max(longest, len(file.name))
	}
	out.add(2, "Additional help libraries available (type @name for topics):", "")
	out.rows(2, longest+2, names)
	out.add(0, "")
}
